// What the model has to say about a block.
//
// The model reads as the most tolerant correct decoder would, and notes on the way everything that
// a stricter one may refuse. That is how one pass yields all three verdicts.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "conformance/story/field.hpp"
#include "conformance/story/instruction.hpp"

namespace hpackcheck::model {

// The size of an entry (RFC 7541, section 4.1), and of a field in a list (RFC 9113, section 6.5.2).
constexpr std::uint32_t kEntryOverhead = 32;
inline std::uint64_t entry_size(const Field& field) {
  return field.name.size() + field.value.size() + kEntryOverhead;
}

// The limits of hpackcheck's own decoders (docs/codec.md). Passing one is an objection.
struct Limits {
  std::uint64_t integer_value = 0xffffffff;
  std::uint32_t integer_octets = 5;
  std::uint64_t string_length = 64 * 1024;
  std::uint64_t header_list = 256 * 1024;
  // Past this list size the model counts fields without keeping them.
  std::uint64_t kept_list = 4 * 1024 * 1024;
};

struct Fault {
  std::string cause{};  // A name from docs/codec.md.
  std::size_t offset = 0;
  std::string section{};
  std::string explanation{};  // One line, with the numbers at hand and no octets of the input.
};

// What is wrong or doubtful in a block.
struct Findings {
  // The specification requires rejection. Nothing is read past it.
  std::optional<Fault> fault{};
  // The first thing before any fault that our own decoders reject though others need not.
  // The header list limit is not among them: see Outcome::over_limit.
  std::optional<Fault> objection{};
  // Why a correct decoder may reject the block; each reason once. An objection implies one.
  std::vector<std::string> latitude{};
  // Some reason concerns how the block is written, so that a decoder may reject it and yet accept
  // the same list in another form. The list's validity, its size and a string's length do not.
  bool form_is_open = false;
  // Correct decoders that accept the block may differ in the fields, or in the state after it.
  bool fields_uncertain = false;
  bool state_uncertain = false;

  // Why our own decoders reject the block, or null.
  const Fault* rejection() const { return objection ? &*objection : fault ? &*fault : nullptr; }
};

// A run of octets and what it means. The spans of a block tile it up to its fault.
struct Span {
  std::size_t offset = 0;
  std::size_t length = 0;
  std::string meaning{};              // "literal with incremental indexing, name index 1"
  std::optional<std::string> text{};  // The string that these octets carry, unescaped.
};

struct ParsedInstruction {
  Instruction instruction{};
  std::size_t offset = 0;  // With the run or block prefix, if the instruction follows one.
  std::size_t length = 0;
};

struct ParsedBlock {
  std::vector<ParsedInstruction> instructions{};  // The complete ones.
  std::vector<Span> spans{};
  Findings findings{};
};

// Something that an instruction, or the end of the block, did.
struct Event {
  enum class Kind { emitted, inserted, evicted, referenced, unreferenced, too_large };
  Kind kind = Kind::emitted;
  Field field{};
  std::size_t offset = 0;  // Of the instruction; the block's length for the end of the block.
};

enum class Verdict { accept, reject, either };

struct Outcome {
  Findings findings{};
  HeaderList fields{};
  std::uint64_t list_size = 0;  // RFC 9113, section 6.5.2.
  bool over_limit = false;      // list_size is above Limits::header_list.

  // Only when a trace was asked for.
  std::vector<Span> spans{};
  std::vector<Event> events{};

  Verdict verdict() const {
    if (findings.fault) return Verdict::reject;
    return findings.latitude.empty() ? Verdict::accept : Verdict::either;
  }
};

// Through this a State reports what it does.
class Recorder {
 public:
  Recorder(Outcome& outcome, const Limits& limits, bool trace)
      : outcome_(outcome), limits_(limits), trace_(trace) {}

  // The offset that later reports carry.
  void move_to(std::size_t offset) { offset_ = offset; }
  std::size_t offset() const { return offset_; }

  void emit(const Field& field);
  void note(Event::Kind kind, const Field& field);
  void fail(std::string cause, std::string section, std::string explanation);
  void object(std::string cause, std::string section, std::string explanation);
  // For the block's form: see Findings::form_is_open.
  void allow_rejection(const std::string& reason);

  Findings& findings() { return outcome_.findings; }
  const Limits& limits() const { return limits_; }

 private:
  Outcome& outcome_;
  Limits limits_;
  bool trace_;
  std::size_t offset_ = 0;
};

}  // namespace hpackcheck::model

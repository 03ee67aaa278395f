// What came of putting one story to one implementation.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "conformance/story/story.hpp"
#include "conformance/subject/subject.hpp"

namespace hpackcheck {

// All its text is safe to print, but for `last_output` and what `evidence` holds.
struct Failure {
  enum class Kind : std::uint8_t {
    accepts_invalid,
    rejects_valid,
    wrong_fields,
    wrong_mark,
    wrong_table,
    wrong_cause,
    invalid_block,
    wrong_bytes,
    crash,
    hang,
    nonsense,
    wrong_blocking,
    wrong_feedback,
  };

  Kind kind = Kind::wrong_fields;
  Role role = Role::decoder;
  std::size_t case_index = 0;
  std::string cause{};  // Of the fault in the block, if it has one (docs/codec.md).
  std::string section{};
  std::string expected{};
  std::string actual{};
  std::string note{};
  bool after_refusal = false;  // It turned an earlier block or list down, and went on.
  std::string last_output{};   // The end of a child's standard error.
  // The connection up to the failing block, as the decoder got it or as the encoder wrote it. If
  // the story was fitted to the subject, `case_index` counts the cases of this.
  Story evidence{};
  std::vector<http2::LoggedFrame> frames{};  // The end of that connection, for a peer.

  // As in "the decoder accepts an invalid block".
  std::string headline() const;
  // Equal for failures that are likely to have one fix.
  std::string signature() const;
};

// As in "accepts-invalid".
std::string_view name_of(Failure::Kind kind);

// What a story would have shown if the subject had offered it.
enum class Aspect : std::uint8_t { marks, fragments, settings, feedback, table };
inline constexpr std::array<std::string_view, 5> kAspectNames{
    "never-indexed marks", "fragments", "table size settings", "the decoder stream",
    "the dynamic table"};

struct Tally {
  std::uint64_t blocks = 0;           // Cases with a wire.
  std::uint64_t lists = 0;            // Cases for the encoder.
  std::uint64_t octets_written = 0;   // For those lists.
  std::uint64_t either_rejected = 0;  // Cases that it was free to reject, and did.
  std::uint64_t fitted = 0;           // Stories that were reshaped to suit its choices.
  std::uint64_t unfitted = 0;         // Stories that are past its limits in any shape.
  std::array<std::uint64_t, kAspectNames.size()> unchecked{};  // Stories, for each aspect.

  void leave_unchecked(Aspect aspect) { unchecked[static_cast<std::size_t>(aspect)] = 1; }

  Tally& operator+=(const Tally& other) {
    blocks += other.blocks;
    lists += other.lists;
    octets_written += other.octets_written;
    either_rejected += other.either_rejected;
    fitted += other.fitted;
    unfitted += other.unfitted;
    for (std::size_t at = 0; at < unchecked.size(); ++at) unchecked[at] += other.unchecked[at];
    return *this;
  }
};

struct Result {
  enum class Verdict : std::uint8_t { passed, failed, skipped };

  std::optional<Failure> failure{};
  // For want of this the story was skipped: a request of the protocol, or for a peer a phrase.
  std::string unsupported{};
  Tally tally{};
  bool met_limit = false;  // Something was rejected for being past a limit of the subject's own.

  Verdict verdict() const {
    if (failure) return Verdict::failed;
    return unsupported.empty() ? Verdict::passed : Verdict::skipped;
  }
};

std::string_view name_of(Result::Verdict verdict);

// To its failure.
void add_note(Result& result, std::string_view note);

// As in "an indexed field has index 0". Empty for a cause that docs/codec.md does not have.
std::string_view rule_broken_by(const std::string& cause);

bool is_appendix(const std::string& section);
// "RFC 7541, section 4.2"
std::string citation(const std::string& format, const std::string& section);

}  // namespace hpackcheck

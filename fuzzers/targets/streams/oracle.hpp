// What our QPACK decoder must do when sections arrive in parts. The model's decoder takes them
// whole, so here it gets only their prefixes, and the model's reader gets each line as it comes.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "conformance/model/rfc9204/decoder.hpp"
#include "fuzzers/targets/field_log.hpp"
#include "hpackcheck/codec/qpack.hpp"

namespace hpackcheck::fuzz {

namespace qpack = model::rfc9204;

class StreamOracle {
 public:
  using State = codec::qpack::Progress::State;
  struct Verdict {
    State state = State::partial;
    std::string cause{};
    std::optional<std::uint64_t> offset{};  // Where the model tells it.

    bool operator==(const Verdict& other) const {
      return state == other.state && cause == other.cause;
    }
  };
  struct Verdicts {
    Verdict due{};
    std::optional<Verdict> allowed{};  // In its place.
  };

  // The model keeps no more of a list, so no list limit is set above it.
  static constexpr std::uint64_t kLargestList = 1024 * 1024;

  StreamOracle(const model::Format& format, const codec::qpack::DecoderOptions& options);

  void set_list_limit(std::uint64_t limit) { options_.limits.header_list = limit; }
  qpack::InsertsOutcome read_inserts(std::string_view octets) {
    return model_.read_inserts(octets);
  }

  // Both log the fields that are due, and must be followed by conclude().
  Verdicts decode(std::uint64_t stream, std::string_view part, bool last, FieldLog& fields);
  Verdicts resume(std::uint64_t stream, FieldLog& fields);
  void conclude(std::uint64_t stream, const Verdict& verdict);

  void cancel(std::uint64_t stream);
  std::string take_feedback();

  const qpack::DynamicTable& table() const { return model_.table(); }
  bool awaits(std::uint64_t stream) const { return sections_.contains(stream); }
  bool is_unblocked(std::uint64_t stream) const { return model_.is_unblocked(stream); }
  std::size_t feedback_length() const { return feedback_.size(); }
  // The octets that are kept for sections: of those that are held, and of the cut lines of others.
  std::uint64_t held_octets() const;
  std::uint64_t cut_octets(std::optional<std::uint64_t> but_for_stream = {}) const;

 private:
  struct Section {
    enum class Stage : std::uint8_t { prefix, held, lines, dropped };

    Stage stage = Stage::prefix;
    bool whole = false;
    std::string prefix{};
    std::uint64_t insert_count = 0;  // When the prefix came.
    std::uint64_t required_insert_count = 0;
    std::string unread{};
    bool was_cut = false;  // Its last part ended inside an element.
    std::uint64_t list_size = 0;
    std::uint64_t read_lines = 0;  // In octets.
    Verdict refusal{};
  };

  std::optional<Verdicts> read_prefix(std::uint64_t stream, Section& section);
  Verdicts read_lines(std::uint64_t stream, Section& section, FieldLog& fields);
  void emit(const qpack::SectionReader::Line& read, std::size_t offset, Section& section,
            FieldLog& fields) const;
  Verdicts judge(std::uint64_t stream, const model::Findings& findings) const;
  Verdict at_a_cut(std::uint64_t stream) const;
  void drop(std::uint64_t stream, const Verdict& refusal);
  void tell(qpack::DecoderInstruction::Kind kind, std::uint64_t number);

  const model::Format& format_;
  codec::qpack::DecoderOptions options_;
  model::Limits limits_;
  qpack::Decoder model_;
  std::map<std::uint64_t, Section> sections_;
  std::string feedback_;
  std::uint64_t known_received_count_ = 0;
};

}  // namespace hpackcheck::fuzz

#include "conformance/model/delta03/parser.hpp"

#include <array>
#include <optional>
#include <string>
#include <utility>

#include "conformance/model/delta03/opcode.hpp"
#include "conformance/model/findings.hpp"

namespace hpackcheck::model::delta03 {
namespace {

constexpr std::array<const char*, kLastOpcode + 1> kOpcodeMeanings = {
    "stoggl: toggle entries in the group",
    "etoggl: toggle entries for this block",
    "strang: toggle ranges in the group",
    "etrang: toggle ranges for this block",
    "sclone: new values under known keys, stored",
    "eclone: new values under known keys, not stored",
    "skvsto: new keys and values, stored",
    "ekvsto: new keys and values, not stored"};

// Each read_ function returns false, or nothing, after it has recorded a fault.
class Parser {
 public:
  Parser(std::string_view wire, const StringCode& code, const Limits& limits, bool annotate)
      : wire_(wire), code_(code), limits_(limits), annotate_(annotate) {}

  // Runs may come in any order (docs/errata.md).
  ParsedBlock read_header_block() {
    bool sound = read_group_id();
    while (sound && position_ < wire_.size()) sound = read_run();
    return std::move(block_);
  }

 private:
  bool read_group_id() {
    const auto id = read_uint(1, "the group id");
    if (!id) return false;
    if (annotate_) add_span("header group " + std::to_string(*id));
    add_instruction({.operation = Operation::select_group, .number = {*id}});
    return true;
  }

  bool read_run() {
    const auto opcode = read_opcode();
    if (!opcode) return false;
    const auto count = read_count();
    if (!count) return false;
    const bool could_have_continued = opcode == unfilled_run_;
    unfilled_run_ = *count < kMostFieldsInRun ? opcode : std::nullopt;
    for (std::size_t field = 0; field < *count; ++field) {
      Instruction instruction{.storage = opcode->ephemeral ? Storage::ephemeral : Storage::stored,
                              .starts_run = field == 0 && could_have_continued};
      if (!read_field(opcode->family, instruction)) return false;
      add_instruction(std::move(instruction));
    }
    return true;
  }

  std::optional<Opcode> read_opcode() {
    const auto octet = read_uint(1, "an opcode");
    if (!octet) return std::nullopt;
    if (*octet > kLastOpcode) {
      if (annotate_) add_span("unknown opcode " + std::to_string(*octet));
      fail("unknown-opcode", position_ - 1, "6",
           "opcode " + std::to_string(*octet) + " is above 7, the last");
      return std::nullopt;
    }
    if (annotate_) add_span(kOpcodeMeanings[*octet]);
    return Opcode::from_octet(*octet);
  }

  // Section 10: 0 means one field.
  std::optional<std::size_t> read_count() {
    const auto octet = read_uint(1, "a run's count");
    if (!octet) return std::nullopt;
    if (annotate_) add_span(*octet == 0 ? "1 field" : std::to_string(*octet + 1) + " fields");
    return *octet + 1;
  }

  bool read_field(Family family, Instruction& instruction) {
    switch (family) {
      case Family::toggl:
        instruction.operation = Operation::indexed;
        return read_lru_idx("index ", instruction.number.value);
      case Family::trang:  // The examples send the high index first (docs/errata.md).
        instruction.operation = Operation::range;
        return read_lru_idx("range, high index ", instruction.last) &&
               read_lru_idx("range, low index ", instruction.number.value);
      case Family::clone:
        instruction.operation = Operation::literal;
        return read_lru_idx("key of index ", instruction.number.value) &&
               read_string("value", instruction.values.emplace_back());
      case Family::kvsto:
        instruction.operation = Operation::literal;
        return read_string("key", instruction.name.emplace(Text{})) &&
               read_string("value", instruction.values.emplace_back());
    }
    return false;
  }

  bool read_lru_idx(const char* role, std::uint64_t& index) {
    const auto value = read_uint(2, "an index");
    if (!value) return false;
    index = *value;
    if (annotate_) add_span(role + std::to_string(index));
    return true;
  }

  // In network byte order.
  std::optional<unsigned> read_uint(std::size_t length, const char* what) {
    if (wire_.size() - position_ < length) {
      const bool begun = position_ < wire_.size();
      position_ = wire_.size();
      if (annotate_ && begun) add_span(std::string(what) + ", cut short");
      fail("truncated", position_, "6",
           std::string(begun ? "the block ends inside " : "the block ends before ") + what);
      return std::nullopt;
    }
    unsigned value = 0;
    for (; length > 0; --length) {
      value = value << 8U | static_cast<unsigned char>(wire_[position_++]);
    }
    return value;
  }

  // Section 7.
  bool read_string(const char* role, Text& text) {
    DecodedString decoded = code_.decode(wire_.substr(position_));
    judge_length(role, decoded);
    position_ += decoded.encoded_length;
    const bool sound = judge_ending(role, decoded.ending);
    if (annotate_ && decoded.encoded_length > 0) {
      add_span(sound ? role : std::string(role) + ", as far as it can be read", decoded.octets);
    }
    text.octets = std::move(decoded.octets);
    return sound;
  }

  // No length is declared, so a string passes the limit before its ending is seen.
  void judge_length(const char* role, const DecodedString& decoded) {
    if (decoded.encoded_length > kUndisputedLength) {
      add_latitude(block_.findings, kLongStringReason);
    }
    if (decoded.octets.size() > limits_.string_length) {
      add_objection(
          block_.findings,
          {"string-too-long", position_, "7",
           std::string("a ") + role + " decodes to " + std::to_string(decoded.octets.size()) +
               " octets, above the limit of " + std::to_string(limits_.string_length)});
    }
  }

  bool judge_ending(const char* role, DecodedString::Ending ending) {
    switch (ending) {
      case DecodedString::Ending::well_formed:
        return true;
      case DecodedString::Ending::no_eof:
        fail("truncated", position_, "6",
             std::string("the block ends before the EOF of a ") + role);
        break;
      case DecodedString::Ending::no_such_code:
        fail("huffman-padding-invalid", position_ - 1, "7",
             std::string("a ") + role + " holds bits that are the code of no octet");
        break;
      case DecodedString::Ending::padding_not_zero:
        fail("huffman-padding-invalid", position_ - 1, "6",
             std::string("the padding after the EOF of a ") + role + " is not zero");
        break;
    }
    return false;
  }

  // Spans and instructions each take in whatever has been read since the one before.
  void add_span(std::string meaning, std::optional<std::string> text = std::nullopt) {
    block_.spans.push_back({span_end_, position_ - span_end_, std::move(meaning), std::move(text)});
    span_end_ = position_;
  }

  void add_instruction(Instruction instruction) {
    block_.instructions.push_back(
        {std::move(instruction), instruction_end_, position_ - instruction_end_});
    instruction_end_ = position_;
  }

  void fail(const char* cause, std::size_t offset, const char* section, std::string explanation) {
    add_fault(block_.findings, {cause, offset, section, std::move(explanation)});
  }

  std::string_view wire_;
  const StringCode& code_;
  const Limits& limits_;
  bool annotate_;

  ParsedBlock block_;
  std::size_t position_ = 0;
  std::size_t span_end_ = 0;
  std::size_t instruction_end_ = 0;
  std::optional<Opcode> unfilled_run_;  // The last run's opcode, if it had room for more.
};

}  // namespace

ParsedBlock parse_header_block(std::string_view wire, const StringCode& code, const Limits& limits,
                               bool annotate) {
  return Parser(wire, code, limits, annotate).read_header_block();
}

}  // namespace hpackcheck::model::delta03

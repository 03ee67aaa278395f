// What the tests of the formats with counted runs, Delta and BOHE, have in common.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "conformance/model/decoder.hpp"

namespace hpackcheck::model::counted_runs {

// From hex, with spaces anywhere between octets.
inline std::string octets(std::string_view hex) {
  std::string result;
  for (std::size_t at = 0; at < hex.size(); ++at) {
    if (hex[at] == ' ') continue;
    result.push_back(static_cast<char>(std::stoi(std::string(hex.substr(at++, 2)), nullptr, 16)));
  }
  return result;
}

inline Instruction index(std::uint64_t number) {
  return {.operation = Operation::indexed, .number = {number}};
}

inline Instruction range(std::uint64_t first, std::uint64_t last) {
  return {.operation = Operation::range, .number = {first}, .last = last};
}

inline Instruction clone(std::uint64_t number, std::string value) {
  return {.operation = Operation::literal, .number = {number}, .values = {Text{std::move(value)}}};
}

inline Instruction literal(std::string name, std::string value) {
  Instruction instruction = clone(0, std::move(value));
  instruction.name = Text{std::move(name)};
  return instruction;
}

inline Instruction ephemeral(Instruction instruction) {
  instruction.storage = Storage::ephemeral;
  return instruction;
}

// As in "a=b|c=d|".
inline std::string listed(const HeaderList& fields) {
  std::string text;
  for (const Field& field : fields) text += field.name + "=" + field.value + "|";
  return text;
}

// As in "truncated@3".
inline std::string located(const std::optional<Fault>& fault) {
  return fault ? fault->cause + "@" + std::to_string(fault->offset) : "none";
}

inline std::string fault_of(const Outcome& outcome) { return located(outcome.findings.fault); }

inline std::string objection_of(const Outcome& outcome) {
  return located(outcome.findings.objection);
}

inline std::string listed(const Outcome& outcome) {
  return outcome.findings.fault ? fault_of(outcome) : listed(outcome.fields);
}

struct Connection {
  explicit Connection(const Format& format, Context context = Context::request)
      : decoder(format, context), encoder(format.new_encoder()) {}

  bool can_write(const Instructions& instructions) const {
    return decoder.format().write(instructions, decoder.context()).has_value();
  }
  std::string written(const Instructions& instructions) const {
    return decoder.format().write(instructions, decoder.context()).value();
  }

  Instructions parsed(std::string_view wire) const {
    Instructions instructions;
    for (auto& read : decoder.format().parse(wire, decoder.context(), {}, false).instructions) {
      instructions.push_back(std::move(read.instruction));
    }
    return instructions;
  }
  std::string rewritten(std::string_view wire) const { return written(parsed(wire)); }

  // How far the spans tile the block; npos if one is empty or out of place.
  std::size_t octets_in_spans(std::string_view wire) const {
    std::size_t end = 0;
    for (const Span& span : decoder.format().parse(wire, decoder.context(), {}, true).spans) {
      if (span.offset != end || span.length == 0) return std::string::npos;
      end += span.length;
    }
    return end;
  }

  Outcome receive(std::string_view hex) { return decoder.decode(octets(hex)); }
  Outcome send(const Instructions& instructions) { return decoder.decode(written(instructions)); }
  Outcome round_trip(const HeaderList& fields) { return send(encoder->encode(fields)); }

  const State& state() const { return decoder.state(); }
  std::string table() const { return listed(state().table()); }

  Decoder decoder;
  std::unique_ptr<Encoder> encoder;
};

}  // namespace hpackcheck::model::counted_runs

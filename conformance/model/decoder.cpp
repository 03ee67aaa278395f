#include "conformance/model/decoder.hpp"

#include <algorithm>
#include <utility>

#include "conformance/model/findings.hpp"

namespace hpackcheck::model {
namespace {

// Whether a decoder meets the parser's objection before it can act on the instruction's index or
// size. It does when the objection lies in an earlier instruction, or is to that very number.
bool precedes(const Fault& objection, const ParsedInstruction& parsed, const Limits& limits) {
  if (objection.offset < parsed.offset) return true;
  if (objection.offset >= parsed.offset + parsed.length) return false;
  if (objection.cause == "integer-too-long") {
    return objection.offset == parsed.offset + limits.integer_octets;
  }
  return objection.cause == "integer-too-large" &&
         parsed.instruction.number.value >= limits.integer_value;
}

// Applies the complete instructions up to the first that the state faults. Returns the offset up
// to which the block has been read.
std::size_t apply_instructions(const ParsedBlock& block, std::size_t block_length, State& state,
                               Recorder& recorder) {
  Findings& findings = recorder.findings();
  const std::optional<Fault>& objection = block.findings.objection;
  if (findings.fault) return 0;
  for (const ParsedInstruction& parsed : block.instructions) {
    if (objection && !findings.objection && precedes(*objection, parsed, recorder.limits())) {
      add_objection(findings, *objection);
    }
    recorder.move_to(parsed.offset);
    state.apply(parsed.instruction, recorder);
    if (findings.fault) return parsed.offset + parsed.length;
  }
  return block_length;
}

// Adds what the parser found. Past a fault of the state's, it has read octets that do not count.
void merge(const Findings& syntax, Findings& findings) {
  if (findings.fault && !findings.objection) return;
  for (const std::string& reason : syntax.latitude) add_latitude(findings, reason);
  findings.form_is_open |= syntax.form_is_open;
  findings.fields_uncertain |= syntax.fields_uncertain;
  findings.state_uncertain |= syntax.state_uncertain;
  if (syntax.objection) add_objection(findings, *syntax.objection);
  if (syntax.fault) add_fault(findings, *syntax.fault);
}

}  // namespace

void judge_list(const Format& format, Context context, Outcome& outcome) {
  // The size comes first because not every field of a long list has been kept.
  if (outcome.list_size > kUndisputedLength) {
    add_latitude(outcome.findings, kLongListReason);
  } else if (const auto reason = list_latitude(format, context, outcome.fields)) {
    add_latitude(outcome.findings, *reason);
  }
}

Decoder::Decoder(const Format& format, Context context, Limits limits)
    : format_(&format), context_(context), limits_(limits), state_(format.new_state()) {}

Decoder::Decoder(const Decoder& other)
    : format_(other.format_),
      context_(other.context_),
      limits_(other.limits_),
      state_(other.state_->clone()) {}

Decoder& Decoder::operator=(const Decoder& other) {
  if (this != &other) *this = Decoder(other);
  return *this;
}

Outcome Decoder::decode(std::string_view wire, bool trace) {
  ParsedBlock block = format_->parse(wire, context_, limits_, trace);
  Outcome outcome;
  outcome.fields.reserve(std::min<std::size_t>(block.instructions.size(), 64));
  Recorder recorder(outcome, limits_, trace);

  state_->begin_block(recorder);
  const std::size_t read = apply_instructions(block, wire.size(), *state_, recorder);
  merge(block.findings, outcome.findings);
  if (!outcome.findings.fault) {
    recorder.move_to(wire.size());
    state_->end_block(recorder);
  }
  if (!outcome.findings.fault) judge_list(*format_, context_, outcome);

  outcome.spans = std::move(block.spans);
  std::erase_if(outcome.spans, [read](const Span& span) { return span.offset >= read; });
  return outcome;
}

}  // namespace hpackcheck::model

// Which is at fault: an example's block, or the things that are printed about it.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "conformance/judge/bare_instructions.hpp"
#include "conformance/revisions/spec/check/attempt.hpp"
#include "conformance/revisions/spec/read/scanner.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::spec {
namespace {

std::uint32_t big_endian(std::string_view octets) {
  std::uint32_t value = 0;
  for (const char octet : octets) value = value << 8 | static_cast<unsigned char>(octet);
  return value;
}

// A length in 16 bits, a type, flags, and a stream id in 31. The length may omit a group id.
PrintedOctets without_frame_header(const PrintedOctets& frame, PrintedNumber stream,
                                   Findings& findings) {
  constexpr std::size_t kLength = 8;
  if (frame.octets.size() < kLength) return frame;
  PrintedOctets block{frame.octets.substr(kLength),
                      {frame.lines.begin() + kLength, frame.lines.end()}};
  const std::size_t length = big_endian(frame.octets.substr(0, 2));
  const std::uint32_t id = big_endian(frame.octets.substr(4, 4)) & 0x7fffffff;
  if (length != block.octets.size() && length + 1 != block.octets.size()) {
    note_misprint(findings, frame.lines[0],
                  "the frame's length is {}, but {} octets follow its header", length,
                  block.octets.size());
  }
  if (id != stream.value) {
    note_misprint(findings, frame.lines[4], "the frame is for stream {}, but line {} says {}", id,
                  stream.line, stream.value);
  }
  return block;
}

// The block as the trace has it, if it has all of it.
std::optional<PrintedOctets> traced_wire(const Example& example, const model::Decoder& decoder) {
  if (!example.trace || !example.trace->intact) return std::nullopt;
  const Trace& trace = *example.trace;
  if (!trace.wire.octets.empty()) return trace.wire;
  if (trace.instructions.empty()) return std::nullopt;
  Instructions instructions;
  for (const PrintedInstruction& each : trace.instructions)
    instructions.push_back(each.instruction);
  const auto octets = decoder.format().write(instructions, decoder.context());
  if (!octets) return std::nullopt;
  PrintedOctets wire{*octets};
  const model::ParsedBlock block = decoder.format().parse(*octets, decoder.context(), {}, false);
  for (std::size_t at = 0; at < std::min(block.instructions.size(), instructions.size()); ++at) {
    wire.lines.resize(block.instructions[at].offset + block.instructions[at].length,
                      trace.instructions[at].line);
  }
  wire.lines.resize(octets->size(), trace.instructions.back().line);
  return wire;
}

void note_disagreement(const PrintedOctets& dump, const PrintedOctets& trace, bool dump_is_right,
                       Findings& findings) {
  const PrintedOctets& wrong = dump_is_right ? trace : dump;
  const PrintedOctets& right = dump_is_right ? dump : trace;
  const std::size_t offset = common_length(wrong.octets, right.octets);
  const std::size_t shown = wrong.octets.size() == right.octets.size() ? 1 : 4;
  const auto show = [&](const PrintedOctets& wire) {
    return fmt::format(
        "the {} has {}", &wire == &dump ? "dump" : "trace",
        offset < wire.octets.size() ? to_hex(wire.octets.substr(offset, shown)) : "nothing more");
  };
  note_misprint(findings, wrong.line_at(offset), "at offset {} {}, but {} (line {})", offset,
                show(wrong), show(right), right.line_at(offset));
}

std::optional<std::uint64_t> index_of_name(const std::string& name, const model::State& state,
                                           const model::Format& format) {
  const std::size_t statics = format.tables().static_entries.size();
  for (std::size_t at = 0; at < statics + state.entry_count(); ++at) {
    const std::uint64_t index =
        at < statics ? state.static_index(at) : state.dynamic_index(at - statics);
    if (const Field* entry = state.entry(index); entry && entry->name == name) return index;
  }
  return std::nullopt;
}

// The name under which a list has the field's value, if it does not have the field itself.
std::optional<std::string> other_name(const Field& field, const HeaderList& list) {
  std::optional<std::string> name;
  for (const Field& each : list) {
    if (each.value != field.value) continue;
    if (each.name == field.name) return std::nullopt;
    name = each.name;
  }
  return name;
}

// Tries the first literal whose value the list has under another name with that name's index.
void mend_name_index(const Example& example, const model::Decoder& before, Attempt& best,
                     Findings& findings) {
  if (best.rejected() || best.gives_a_list || !best.printed.headers) return;
  const model::Format& format = before.format();
  const auto state = before.state().clone();
  model::Outcome ignored;
  model::Recorder recorder(ignored, {}, false);
  state->begin_block(recorder);
  Instructions instructions = bare_instructions(best.parsed);

  for (std::size_t at = 0; at < instructions.size(); state->apply(instructions[at++], recorder)) {
    Instruction& literal = instructions[at];
    const Field* entry = state->entry(literal.number.value);
    if (literal.name || literal.values.size() != 1 || !entry) continue;
    const auto name = other_name({entry->name, literal.values[0].octets}, *best.printed.headers);
    const auto index = name ? index_of_name(*name, *state, format) : std::nullopt;
    if (!name || !index) continue;
    const std::size_t offset = best.parsed.instructions[at].offset;
    const std::uint64_t printed = std::exchange(literal.number.value, *index);
    PrintedOctets wire{format.write(instructions, before.context()).value_or(""), best.wire.lines};
    if (wire.octets.size() <= offset) return;
    Example untraced = example;
    untraced.trace.reset();
    Attempt mended = attempt(untraced, wire, before);
    if (!mended.gives_a_list || mended.misfit() > best.misfit()) return;
    note_misprint(findings, wire.line_at(offset),
                  "the name index {} is \"{}\", but the list has \"{}\", which is index {}: the "
                  "octet {} should be {}",
                  printed, abridged(entry->name), abridged(*name), *index,
                  to_hex(best.wire.octets.substr(offset, 1)),
                  to_hex(wire.octets.substr(offset, 1)));
    best = std::move(mended);
    return;
  }
}

}  // namespace

Verdict judge_example(const Example& example, const model::Decoder& before) {
  Verdict verdict;
  std::optional<PrintedOctets> dump = example.dump_intact ? example.dump : std::nullopt;
  if (dump && example.trace && example.trace->stream) {
    dump = without_frame_header(*dump, *example.trace->stream, verdict.findings);
  }
  const std::optional<PrintedOctets> traced = traced_wire(example, before);
  if (!dump) dump = traced;
  if (!dump) return verdict;
  if (dump->lines.empty()) dump->lines = {example.line};  // An empty block has no line of its own.
  verdict.wire = dump->octets;

  Attempt best = attempt(example, *dump, before);
  const bool agree = traced && traced->octets == dump->octets;
  if (traced && !agree) {
    Attempt other = attempt(example, *traced, before);
    const bool dump_is_right = best.misfit() < other.misfit();
    note_disagreement(*dump, *traced, dump_is_right, verdict.findings);
    if (!dump_is_right) best = std::move(other);
  } else if (!agree) {
    mend_name_index(example, before, best, verdict.findings);
  }
  verdict.findings.insert(verdict.findings.end(), best.findings.begin(), best.findings.end());
  verdict.trusted = !best.rejected() && (agree || best.gives_a_list || !best.printed.headers);
  verdict.attempt = std::move(best);
  return verdict;
}

}  // namespace hpackcheck::spec

// The layouts that are a program's own account of its opcodes.
#include "conformance/revisions/spec/read/parts.hpp"
#include "conformance/revisions/spec/read/scanner.hpp"
#include "conformance/support/hex/hex.hpp"

namespace hpackcheck::spec {
namespace {

// The value after "key:" at `at`, over as many lines as end in a backslash, without its quotes.
std::vector<Cell> read_value(const Lines& lines, std::size_t& at, std::string_view start) {
  std::vector<Cell> parts{{std::string(start), lines[at].number}};
  while (parts.back().text.ends_with('\\') && at + 1 < lines.size() && lines[at + 1].is_text()) {
    parts.back().text.pop_back();
    ++at;
    parts.push_back({lines[at].text, lines[at].number});
  }
  if (start.starts_with('"') || start.starts_with('\'')) {
    parts.front().text.erase(0, 1);
    if (parts.back().text.ends_with(start[0])) parts.back().text.pop_back();
  }
  return parts;
}

// A line may end between the two digits of an octet.
bool add_octets(const std::vector<Cell>& parts, PrintedOctets& wire) {
  std::string digits;
  for (const Cell& part : parts) {
    digits += part.text;
    const auto octets = from_hex(std::string_view(digits).substr(0, digits.size() / 2 * 2));
    if (!octets) return false;
    wire.add(*octets, part.line);
    digits.erase(0, octets->size() * 2);
  }
  return digits.empty();
}

// `subject` is the key that the value is under, as in "name_index".
bool add_claim(std::string_view subject, std::string_view key, const std::vector<Cell>& parts,
               Step& step) {
  Claim claim;
  for (const Cell& part : parts) claim.text.add(part.text, part.line);
  int base = 10;
  if (key == "decoded" && subject.ends_with("_data")) {
    claim.kind = Claim::Kind::string;
  } else if (key == "decoded" && subject.ends_with("_length")) {
    claim.kind = Claim::Kind::length;
  } else if (key == "decoded") {
    claim.kind = subject == "name_index" ? Claim::Kind::name_number : Claim::Kind::index;
  } else if (key == "is_huffman_encoded") {
    claim.kind = Claim::Kind::huffman;
  } else if (key == "discoveredFromPeekingAtByte") {
    claim.kind = Claim::Kind::first_octet;
    base = 16;
  } else {
    return key == "opcodeLengthInBits";
  }
  const auto number = to_number(parts[0].text, base);
  claim.number = number.value_or(0);
  step.push_back(claim);
  return number || claim.kind == Claim::Kind::string;
}

// The first letter of an opcode says whether it is stateful or ephemeral.
std::optional<Instruction> read_opcode(std::string_view text) {
  Scanner words(text);
  Instruction instruction;
  std::string opcode;
  std::optional<std::uint32_t> index;
  std::optional<std::uint32_t> start;
  for (bool more = words.take("{"); more; more = words.take(",")) {
    const auto key = words.quoted();
    if (!key || !words.take(":")) return std::nullopt;
    if (key == "index" || key == "index_start") {
      (key == "index" ? index : start) = words.number();
      continue;
    }
    const auto value = words.quoted();
    if (!value) return std::nullopt;
    if (key == "opcode") opcode = *value;
    if (key == "key") instruction.name = Text{*value};
    if (key == "val") instruction.values = {Text{*value}};
  }
  if (words.rest() != "}" || !(opcode.starts_with('s') || opcode.starts_with('e'))) {
    return std::nullopt;
  }
  instruction.storage = opcode[0] == 's' ? Storage::stored : Storage::ephemeral;
  instruction.number.value = start.value_or(index.value_or(0));
  const std::string verb = opcode.substr(1);
  if (verb == "toggl" && index) return instruction;
  if (verb == "trang" && index && start) {
    instruction.operation = Operation::range;
    instruction.last = *index;
    return instruction;
  }
  instruction.operation = Operation::literal;
  const bool named = (verb == "clone" && index) || (verb == "kvsto" && instruction.name);
  if (!named || instruction.values.empty()) return std::nullopt;
  return instruction;
}

bool read_ids(const SourceLine& line, Trace& trace) {
  Scanner words(line.text);
  const auto stream = words.take("stream_id:") ? words.number() : std::nullopt;
  const auto group = words.take("group_id:") ? words.number() : std::nullopt;
  if (!stream || !group) return false;
  trace.stream = {*stream, line.number};
  trace.instructions.push_back(
      {{.operation = Operation::select_group, .number = {*group}}, line.number});
  return true;
}

}  // namespace

bool starts_opcode_tree(const SourceLine& line) {
  return line.is_text() && line.text.ends_with("_OPCODE:") && !contains(line.text, " ");
}

void read_opcode_tree(const Lines& lines, std::size_t& at, Example& example) {
  Trace& trace = example.trace.emplace();
  std::string_view subject;
  for (; at < lines.size() && lines[at].is_text(); ++at) {
    const SourceLine& line = lines[at];
    if (starts_opcode_tree(line)) {
      trace.steps.push_back({{Claim::Kind::title, {line.text, line.number}}});
      continue;
    }
    Scanner words(line.text);
    const std::string_view key = words.until(": ");
    const bool keyed = words.take(":");
    if (is_label(line) || (!keyed && line.after_gap())) break;
    if (keyed && words.done() && !key.ends_with("coded")) {
      subject = key;
      continue;
    }
    const std::vector<Cell> value = read_value(lines, at, words.rest());
    const bool read = key == "encoded" ? add_octets(value, trace.wire)
                                       : add_claim(subject, key, value, trace.steps.back());
    if (!read) example.give_up_trace(line.number);
  }
}

bool starts_opcode_list(const SourceLine& line) {
  return line.is_text() && (line.text.starts_with("{'opcode':") ||
                            (line.text.starts_with("stream_id:") && contains(line.text, "group")));
}

void read_opcode_list(const Lines& lines, std::size_t& at, Example& example) {
  Trace& trace = example.trace.emplace();
  if (!read_ids(lines[at], trace)) example.give_up_trace(lines[at].number);
  for (++at; at < lines.size() && lines[at].is_text(); ++at) {
    const SourceLine& line = lines[at];
    if (auto instruction = read_opcode(line.text)) {
      trace.instructions.push_back({std::move(*instruction), line.number});
    } else if (line.after_blank || starts_dump(line, false)) {
      break;
    } else {
      example.give_up_trace(line.number);
    }
  }
}

}  // namespace hpackcheck::spec

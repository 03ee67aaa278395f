#include "conformance/judge/broken_block.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "conformance/judge/bare_instructions.hpp"

namespace hpackcheck {
namespace {

class Examiner {
 public:
  Examiner(const model::Decoder& decoder, std::string_view wire, const model::Outcome& outcome)
      : decoder_(decoder),
        wire_(wire),
        findings_(outcome.findings),
        parsed_(parse(wire)),
        result_{.fields = outcome.fields} {}

  BrokenBlock examine() && {
    const model::Fault& fault = *findings_.fault;
    const std::optional<model::Fault>& syntax = parsed_.findings.fault;
    if (syntax && syntax->offset == fault.offset && syntax->cause == fault.cause) {
      examine_unfinished();
    } else {
      for (const model::ParsedInstruction& each : parsed_.instructions) {
        if (each.offset == fault.offset) add_fields_of(each.instruction);
      }
      // Where a size update may stand is known before its integer, or the field, has been read.
      const bool is_about_place =
          fault.cause == "size-update-after-field" || fault.cause == "size-update-missing";
      result_.has_second_fault = findings_.objection && is_about_place;
    }
    return std::move(result_);
  }

 private:
  model::ParsedBlock parse(std::string_view wire) const {
    return decoder_.format().parse(wire, decoder_.context(), {}, true);
  }

  void add_fields_of(const Instruction& instruction) {
    const Field* entry = decoder_.state().entry(instruction.number.value);
    if (instruction.operation == Operation::indexed && entry != nullptr) {
      result_.fields.push_back(*entry);
    }
    for (const Text& value : instruction.values) {
      const std::string unnamed = entry != nullptr ? entry->name : "x";
      result_.fields.push_back(
          {instruction.name ? instruction.name->octets : unnamed, value.octets});
    }
  }

  // The fault is in the syntax of the instruction after the last whole one.
  void examine_unfinished() {
    const auto& whole = parsed_.instructions;
    const std::size_t start = whole.empty() ? 0 : whole.back().offset + whole.back().length;
    std::erase_if(parsed_.spans, [start](const model::Span& span) { return span.offset < start; });
    if (parsed_.spans.empty()) return;
    if (!decoder_.format().properties().prefix_integers) return examine_in_run();

    if (const auto opening = completed(parsed_.spans.front(), 2)) try_to_apply(*opening);
    const std::string text = broken_text();
    std::optional<Instruction> literal = literal_so_far();
    if (!literal) return result_.fields.push_back({text.empty() ? "x" : text});
    literal->values = {Text{text}};
    add_fields_of(*literal);
  }

  // Which of its texts are names is not known, so they are all taken for values.
  void examine_in_run() {
    if (const auto literal = literal_so_far()) try_to_apply(*literal);
    for (const model::Span& span : parsed_.spans) {
      if (span.text) result_.fields.push_back({"x", *span.text});
    }
  }

  // The unfinished instruction, if it is a literal whose name is whole.
  std::optional<Instruction> literal_so_far() const {
    constexpr std::size_t kMostSpansToName = 5;
    for (std::size_t i = 0; i < std::min(parsed_.spans.size(), kMostSpansToName); ++i) {
      std::optional<Instruction> instruction = completed(parsed_.spans[i], 1);
      if (instruction && instruction->operation == Operation::literal) return instruction;
    }
    return std::nullopt;
  }

  // The unfinished instruction up to this span, if that many empty strings finish it.
  std::optional<Instruction> completed(const model::Span& span, std::size_t strings) const {
    std::string octets(wire_.substr(0, span.offset + span.length));
    for (; strings > 0; --strings) octets += empty_value();
    const model::ParsedBlock block = decoder_.format().parse(octets, decoder_.context(), {}, false);
    if (block.instructions.size() <= parsed_.instructions.size()) return std::nullopt;
    return block.instructions[parsed_.instructions.size()].instruction;
  }

  // It is what a literal has more than an indexed field.
  std::string empty_value() const {
    const auto write = [this](const Instruction& instruction) {
      return write_block(decoder_.format(), decoder_.context(), {instruction}).value_or("");
    };
    const std::string literal =
        write({.operation = Operation::literal, .number = {1}, .values = {Text{}}});
    return literal.substr(std::min(literal.size(), write({.number = {1}}).size()));
  }

  void try_to_apply(const Instruction& instruction) {
    model::Outcome outcome;
    model::Recorder recorder(outcome, {}, false);
    decoder_.state().clone()->apply(instruction, recorder);
    result_.has_second_fault |= outcome.findings.fault || outcome.findings.objection;
  }

  // As much as can be read of the string in which the block goes wrong.
  std::string broken_text() {
    const model::Span& last = parsed_.spans.back();
    const bool truncated = findings_.fault->cause == "truncated";
    if (truncated && !last.meaning.ends_with(", cut short")) return "";
    if (last.text || parsed_.spans.size() < 3) return last.text.value_or("");

    // The parser leaves a Huffman string unread if it is cut short.
    const Text value{.huffman = true, .verbatim = std::string(wire_.substr(last.offset))};
    const Instruction literal{
        .operation = Operation::literal, .name = Text{"x"}, .values = {value}};
    const auto wire = decoder_.format().write({literal}, decoder_.context());
    if (!wire) return "";
    const model::ParsedBlock block = parse(*wire);
    for (const auto& flaw : {block.findings.fault, block.findings.objection}) {
      result_.has_second_fault |= flaw && flaw->cause == "huffman-eos";
    }
    return block.spans.back().text.value_or("");
  }

  const model::Decoder& decoder_;
  std::string_view wire_;
  const model::Findings& findings_;
  model::ParsedBlock parsed_;
  BrokenBlock result_;
};

}  // namespace

BrokenBlock examine(const model::Decoder& decoder, std::string_view wire,
                    const model::Outcome& outcome) {
  return Examiner(decoder, wire, outcome).examine();
}

}  // namespace hpackcheck

// What a trace says of each instruction, held against what the model reads there.
#include "conformance/judge/comparison.hpp"
#include "conformance/revisions/spec/check/attempt.hpp"
#include "conformance/revisions/spec/read/scanner.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::spec {
namespace {

using EventKind = model::Event::Kind;

// Some traces drop a space where the list beside them was wrapped.
bool equal_but_for_spaces(std::string left, std::string right) {
  std::erase(left, ' ');
  std::erase(right, ' ');
  return left == right;
}

class StepCheck {
 public:
  StepCheck(const model::ParsedInstruction& parsed, Attempt& attempt)
      : parsed_(parsed), instruction_(parsed.instruction), attempt_(attempt) {
    if (instruction_.name) strings_.push_back(&*instruction_.name);
    for (const Text& value : instruction_.values) strings_.push_back(&value);
    for (const model::Event& event : attempt.outcome.events) {
      if (event.offset != parsed.offset) continue;
      if (event.kind == EventKind::evicted) evicted_.push_back(&event.field);
      if (event.kind == EventKind::emitted) field_ = &event.field;
      if (event.kind == EventKind::unreferenced && !field_) field_ = &event.field;
      emits_ |= event.kind == EventKind::emitted;
    }
  }

  void check(const Claim& claim) {
    switch (claim.kind) {
      case Claim::Kind::title:
        return check_title(claim);
      case Claim::Kind::index:
        return check_number(claim, "the index", instruction_.number.value);
      case Claim::Kind::name_number:
        return check_number(claim, "the name's number",
                            instruction_.name ? 0 : instruction_.number.value + 1);
      case Claim::Kind::first_octet:
        return check_number(claim, "the first octet",
                            static_cast<unsigned char>(attempt_.wire.octets[parsed_.offset]));
      case Claim::Kind::length:
        return check_length(claim);
      case Claim::Kind::huffman:
        if (lengths_ == 0 || lengths_ > strings_.size()) return;
        return check_number(claim, "the Huffman flag", strings_[lengths_ - 1]->huffman ? 1 : 0);
      case Claim::Kind::string:
        return check_string(claim);
      case Claim::Kind::field:
        return check_field(claim, field_, "the block gives");
      case Claim::Kind::eviction:
        ++evictions_;
        return check_field(claim,
                           evictions_ <= evicted_.size() ? evicted_[evictions_ - 1] : nullptr,
                           "the block evicts");
    }
  }

 private:
  // A title in words that it does not know claims nothing.
  bool fits(std::string_view title) const {
    const Operation operation = instruction_.operation;
    if (contains(title, "empty")) return operation == Operation::clear_references;
    if (contains(title, "size")) return operation == Operation::size_update;
    if (contains(title, "literal")) {
      if (operation != Operation::literal) return false;
      if (contains(title, "never")) return instruction_.storage == Storage::never_indexed;
      if (contains_any(title, {"not ", "without", "_no_"})) {
        return instruction_.storage == Storage::ephemeral;
      }
      return !contains_any(title, {"literal indexed", "incremental"}) ||
             instruction_.storage == Storage::stored;
    }
    if (!contains(title, "index")) return true;
    if (contains(title, "remov") && emits_) return false;
    if (contains(title, "add") && !emits_) return false;
    return operation == Operation::indexed || operation == Operation::clear_references;
  }

  void check_title(const Claim& claim) {
    const std::string title = claim.text.joined();
    if (fits(lowered(title))) return;
    note_misprint(attempt_.findings, claim.text.line(),
                  "the trace says \"{}\", which the instruction at line {} is not", abridged(title),
                  attempt_.wire.line_at(parsed_.offset));
  }

  void check_number(const Claim& claim, std::string_view what, std::uint64_t actual) {
    if (claim.number == actual) return;
    note_misprint(attempt_.findings, claim.text.line(),
                  "the trace gives {} as {}, but the block has {} (line {})", what, claim.number,
                  actual, attempt_.wire.line_at(parsed_.offset));
  }

  // Revisions differ in whether they give a Huffman string's length before or after decoding.
  void check_length(const Claim& claim) {
    if (++lengths_ > strings_.size()) {
      return note_misprint(attempt_.findings, claim.text.line(),
                           "the trace has a string that the instruction does not");
    }
    const std::string& octets = strings_[lengths_ - 1]->octets;
    if (claim.number == octets.size()) return;
    std::size_t coded = octets.size();
    for (const model::Span& span : attempt_.parsed.spans) {
      const bool inside =
          span.offset >= parsed_.offset && span.offset < parsed_.offset + parsed_.length;
      if (inside && span.text == octets) coded = span.length;
    }
    check_number(claim, "a length", coded);
  }

  // Before any length, a string is the name that an index stands for.
  void check_string(const Claim& claim) {
    if (!field_ || lengths_ > strings_.size()) return;
    const std::string& actual = lengths_ == 0 ? field_->name : strings_[lengths_ - 1]->octets;
    const auto line = claim.text.departure(actual);
    if (!line || equal_but_for_spaces(claim.text.joined(), actual)) return;
    note_misprint(attempt_.findings, *line,
                  "the trace has \"{}\" from line {}, but the block gives \"{}\"",
                  abridged(claim.text.joined()), claim.text.line(), abridged(actual));
  }

  void check_field(const Claim& claim, const Field* actual, std::string_view verb) {
    if (!actual) {
      note_misprint(attempt_.findings, claim.text.line(), "the trace has {}, but {} nothing there",
                    show_field(claim.text.field()), verb);
    } else if (const auto line = claim.text.departure(*actual)) {
      note_misprint(attempt_.findings, *line, "the trace has {}",
                    show_contrast(claim.text.field(), verb, *actual));
    }
  }

  const model::ParsedInstruction& parsed_;
  const Instruction& instruction_;
  Attempt& attempt_;
  std::vector<const Text*> strings_;
  std::vector<const Field*> evicted_;
  const Field* field_ = nullptr;
  bool emits_ = false;
  // How many of each the trace has mentioned so far.
  std::size_t lengths_ = 0;
  std::size_t evictions_ = 0;
};

}  // namespace

void check_steps(const std::vector<Step>& steps, Attempt& attempt) {
  const auto& instructions = attempt.parsed.instructions;
  const bool titled =
      !steps.empty() && std::all_of(steps.begin(), steps.end(), [](const Step& step) {
        return !step.empty() && step[0].kind == Claim::Kind::title;
      });
  if (!titled) return;
  const std::size_t before = attempt.findings.size();
  const bool in_step = steps.size() == instructions.size();
  for (std::size_t at = 0; at < std::min(steps.size(), instructions.size()); ++at) {
    StepCheck step(instructions[at], attempt);
    for (const Claim& claim : steps[at]) step.check(claim);
    // Past a lost or an extra step, nothing would match.
    if (!in_step && attempt.findings.size() > before) return;
  }
  if (in_step) return;
  note_misprint(attempt.findings, steps.back()[0].text.line(),
                "the trace has {} steps, but the block {} instructions", steps.size(),
                instructions.size());
}

}  // namespace hpackcheck::spec

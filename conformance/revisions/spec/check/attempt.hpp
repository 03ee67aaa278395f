// One block put to the model, and all that its example prints held against the outcome.
#pragma once

#include <algorithm>

#include "conformance/model/decoder.hpp"
#include "conformance/revisions/spec/read/example.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck::spec {

inline constexpr std::size_t kRejectedMisfit = 100000;

struct Attempt {
  PrintedOctets wire;
  model::Decoder decoder;  // After the block.
  model::ParsedBlock parsed{};
  model::Outcome outcome{};
  Findings findings{};
  std::size_t trace_findings = 0;  // How many of them are about the trace.
  bool gives_a_list = false;       // It gives one of the lists that the example prints.
  Case printed{};                  // What the example says, without the wire.

  bool rejected() const { return outcome.findings.fault.has_value(); }
  // How badly it fits the example. A rejected block hides all else that is wrong, and a
  // trace, which is only a commentary, counts for less than a list or a table.
  std::size_t misfit() const {
    if (rejected()) return kRejectedMisfit;
    return 10 * (findings.size() - trace_findings) + std::min<std::size_t>(trace_findings, 9);
  }
};

Attempt attempt(const Example& example, const PrintedOctets& wire, const model::Decoder& before);

// Holds the steps of a trace against the instructions of the block.
void check_steps(const std::vector<Step>& steps, Attempt& attempt);

// Two fields, with where they part if they are too long to show whole.
std::string show_contrast(const Field& printed, std::string_view verb, const Field& actual);

struct Verdict {
  std::optional<Attempt> attempt{};   // With the block that was meant, if that can be told.
  std::optional<std::string> wire{};  // As printed.
  Findings findings{};
  bool trusted = false;  // The state after it is the one that the next example assumes.
};

// Finds out whether an example's block is at fault, or the things that are printed about it.
Verdict judge_example(const Example& example, const model::Decoder& before);

}  // namespace hpackcheck::spec

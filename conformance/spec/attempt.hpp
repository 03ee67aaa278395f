// One block put to the model, and all that its example prints held against the outcome.
#pragma once

#include "conformance/model/decoder.hpp"
#include "conformance/spec/example.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck::spec {

struct Attempt {
  PrintedOctets wire;
  model::Decoder decoder;  // After the block.
  model::ParsedBlock parsed{};
  model::Outcome outcome{};
  Findings findings{};
  bool gives_a_list = false;  // It gives one of the lists that the example prints.
  Case printed{};             // What the example says, without the wire.

  bool rejected() const { return outcome.findings.fault.has_value(); }
  // How badly it fits the example. A rejected block hides all else that is wrong.
  std::size_t misfit() const { return rejected() ? 1000 : findings.size(); }
};

Attempt attempt(const Example& example, const PrintedOctets& wire, const model::Decoder& before);

// Holds the steps of a trace against the instructions of the block.
void check_steps(const std::vector<Step>& steps, Attempt& attempt);

// Two fields, with where they part if they are too long to show whole.
std::string show_contrast(const Field& printed, std::string_view verb, const Field& actual);

}  // namespace hpackcheck::spec

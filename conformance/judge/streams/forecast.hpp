// What the model says a QPACK decoder must make of a story, request by request.
#pragma once

#include <string>
#include <vector>

#include "conformance/model/rfc9204/decoder.hpp"
#include "conformance/subject/subject.hpp"

namespace hpackcheck::streams {

namespace qpack = model::rfc9204;

// One request. A step of the story may take several, since a stream is resumed as soon as it can.
struct Turn {
  Request request{};      // With no cuts.
  std::size_t about = 0;  // The case that says what to expect: for `resume`, that of the section.
  qpack::InsertsOutcome inserts{};
  qpack::SectionOutcome section{};
  // After the request.
  std::uint64_t insert_count = 0;
  std::uint64_t dropped_count = 0;
  std::uint64_t held_octets = 0;  // Of blocked sections.

  // The specification requires an error here. One that is seen in a blocked section may wait.
  const model::Fault* fault() const;
};

struct Forecast {
  std::vector<Turn> turns{};  // Up to the first fault. They point into the story.
  // The table at the end, unless there is a fault or an instruction is unfinished.
  std::optional<HeaderList> table{};
  // A stream is used that is blocked or has been cancelled, which QUIC would not deliver.
  bool is_impossible = false;
};

Forecast forecast(const Story& story, const model::Format& format);

// The settings, and then the request of each turn.
std::vector<Request> requests_of(const Story& story, const model::Format& format);

// Replaces all that a story for a decoder expects by what the model does, and drops the cases after
// its end. Returns false if it is impossible.
bool label(Story& story, const model::Format& format);

}  // namespace hpackcheck::streams

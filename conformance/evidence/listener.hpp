// Evidence is handed over a case at a time, so that a long connection need not fit in memory.
#pragma once

#include <optional>
#include <string>

#include "conformance/http2/frame_reader.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck {

// One direction of one connection.
struct Flow {
  enum class Kind : std::uint8_t {
    story,   // It has expectations of its own.
    blocks,  // Wires as they were recorded. A section may have the list that it was made from.
    lists,   // Header lists alone.
  };
  // What the encoder of recorded streams has heard from its decoder.
  enum class Feedback : std::uint8_t { unknown, none, immediate };

  Kind kind = Kind::blocks;
  Story heading{};             // All but the cases.
  std::size_t connection = 0;  // From 1, where the input may hold several.
  std::optional<http2::Side> sender{};
  bool from_start = true;      // Otherwise earlier blocks may be missing.
  bool knows_settings = true;  // Otherwise the other side may have allowed any table size.
  bool is_whole = true;        // Nothing that followed its start is missing. Known at its end.
  Feedback feedback = Feedback::unknown;

  // No two flows of one input have the same.
  std::size_t key() const { return 2 * connection + (sender == http2::Side::server ? 1 : 0); }
  // "3-responses". Empty for the only flow of an input.
  std::string name() const {
    if (connection == 0) return "";
    return std::to_string(connection) +
           (sender == http2::Side::server ? "-responses" : "-requests");
  }
};

enum class Provenance : std::uint8_t {
  input,
  // The block refers to entries that the input lacks, for which stand-ins have just been supplied.
  input_after_gap,
  supplied,  // It is not the user's: it brings the table to the state that the next one needs.
};

// The readers throw InputError for input that cannot be read, and so may a listener.
class Listener {
 public:
  virtual ~Listener() = default;

  virtual void take(const Flow& flow, Case each, Provenance provenance) = 0;
  // A frame comes before the case that it completes.
  virtual void take_frame(const Flow& /*flow*/, const http2::Frame& /*frame*/) {}
  // Nothing of the flow follows this.
  virtual void take_violation(const Flow& flow, const http2::Violation& violation) = 0;
  virtual void finish(const Flow& /*flow*/) {}
  // What the input was taken for, or why part of it is left out. It is safe to print.
  virtual void note(const std::string& remark) = 0;
};

}  // namespace hpackcheck

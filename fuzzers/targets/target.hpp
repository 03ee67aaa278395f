// What an engine runs, whichever engine it is.
#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/diff/mutate/mutator.hpp"
#include "conformance/model/format.hpp"
#include "conformance/story/fuzz_input.hpp"
#include "conformance/support/exact_copy.hpp"

namespace hpackcheck::fuzz {

using mutation::Recipient;

// An oracle does not hold. The message is safe to print.
class Finding : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* otherwise) {
  if (!holds) throw Finding(otherwise);
}

// A message is not empty, and no terminal would act on it.
void require_printable(std::string_view message);

// An input that starts with this goes on with one for a decoder without streams (endurance.hpp).
inline constexpr std::string_view kEnduranceOpening = "endure ";

struct Target {
  std::string name{};
  std::function<void(std::string_view input)> run{};  // Throws Finding.
  std::optional<Recipient> recipient{};               // If its inputs are stories.
  // An input that takes the place of the engine's next mutation of `parent`, if one is due.
  std::function<std::optional<std::string>(std::string_view parent, Random& random)> invent{};
};

class Connection;

// The bodies of the project's own targets. They throw Finding.
void check_decoder(Connection& connection);
void check_encoder(Connection& connection);
void check_stream_decoder(Connection& connection);
void check_stream_encoder(Connection& connection);
void check_first_line(std::string_view input);
void check_hex_input(std::string_view input);
void check_story_reader(std::string_view input);
void check_spec_reader(std::string_view input);
void check_evidence_reader(std::string_view input);
void check_capture_reader(std::string_view input);
void check_frame_reader(std::string_view input);
void check_protocol_requests(std::string_view input);
void check_protocol_answers(std::string_view input);

// The project's own.
const std::vector<Target>& targets();
// Null if there is none of that name.
const Target* find_target(std::string_view name);

}  // namespace hpackcheck::fuzz

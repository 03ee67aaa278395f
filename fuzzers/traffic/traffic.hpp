// Whole connections from a seed. An input of 2 KiB can only repeat itself to become long, and
// coverage leads to no long one, so these supply what is both long and varied.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "conformance/diff/mutate/mutator.hpp"

namespace hpackcheck::traffic {

enum class Scale : std::uint8_t {
  hundreds,  // Of fields.
  thousands,
  tens_of_thousands,
  many_entries,  // More than 2^16.
  many_blocks,   // Likewise.
  many_octets,   // More than 2^32 pass through a decoder's table.
  one_edge,      // A few fields, and then an integer or a string that may go too far.
};

inline constexpr unsigned kScales = static_cast<unsigned>(Scale::one_edge) + 1;

// As the delay of a generated section: it stalls after its first part, until the connection ends.
inline constexpr std::uint32_t kStalls = 0xffffffff;

struct Recipe {
  Scale scale = Scale::hundreds;
  std::uint64_t seed = 0;

  bool operator==(const Recipe&) const = default;
};

// As a fuzz input. Nothing if the input is an ordinary one.
std::optional<Recipe> read_recipe(std::string_view input);
std::string write_recipe(const Recipe& recipe);

// Shares a fuzzer's time about evenly between ordinary inputs and traffic, and among the scales.
class Schedule {
 public:
  void note_ordinary_input(std::uint64_t microseconds) { now_ += microseconds; }
  // A connection that took longer than its share puts the next one off.
  void note_traffic(Scale scale, std::uint64_t microseconds);
  std::optional<Scale> take_due();

 private:
  std::uint64_t now_ = 0;
  std::array<std::uint64_t, kScales> last_turns_{};
};

// The context, options and stream settings, without cases.
Story heading_of(const Recipe& recipe, const mutation::Recipient& recipient);

// Returns whether the connection goes on.
using Take = std::function<bool(Case each)>;

// The cases have no shorthand for lists. Only a decoder without streams gets repeats, and they end
// in the state that they began in, with the same list each time. The recipient's format must have
// the heading's entry limit.
void play(const Recipe& recipe, const mutation::Recipient& recipient, const Story& heading,
          const Take& take);

}  // namespace hpackcheck::traffic

// The shrinker's own view of a story: instructions in place of octets, and what each index means
// beside its number, so that removing one insertion leaves other references whole.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "conformance/model/format.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck::shrinking {

// What an index points at.
struct Anchor {
  enum class Kind : std::uint8_t {
    none,          // The number stands as it is.
    fixed,         // The static entry at `position`, which may be past the last.
    dynamic,       // An entry equal to `entry`, for choice the one of age `position`.
    past_dynamic,  // The index `position` places after the one just past the oldest entry.
    unborn,  // Where entries keep their numbers, the index `position` places after the newest.
  };

  Kind kind = Kind::none;
  std::size_t position = 0;
  Field entry{};
};

struct Line {
  Instruction instruction{};
  Anchor anchor{};
  Anchor last_anchor{};  // Of a range's end.
};

// A case, taken apart: a block if `is_block`, else `fields` for an encoder.
struct Stage {
  std::vector<std::uint32_t> settings{};
  std::optional<std::uint64_t> header_list_limit{};
  bool is_block = true;
  std::optional<std::uint64_t> group{};
  std::vector<Line> lines{};
  std::string raw{};  // What follows the lines and does not parse.
  std::vector<std::size_t> cuts{};
  Carriage carriage = Carriage::message;
  HeaderList fields{};
  Expectation expect = Expectation::accept;
  std::string error{};
};

struct Draft {
  Context context = Context::request;
  std::optional<EncoderPolicy> policy{};
  std::vector<Stage> stages{};
};

Draft to_draft(const Story& story, const model::Format& format);

// The blocks are not yet labelled. A reference to an entry that is gone is left out, or spells its
// name. Nothing if the format cannot say it, or if an encoder's duty to refuse a list has changed.
std::optional<Story> to_story(const Draft& draft, const model::Format& format);

// Less is simpler. Earlier members weigh more than all later ones.
struct Cost {
  std::size_t stages = 0;
  std::uint64_t bulk = 0;
  std::uint64_t cuts = 0;
  std::uint64_t oddities = 0;
  // The sums of the high and of the low halves of all numbers.
  std::pair<std::uint64_t, std::uint64_t> magnitude{};

  friend bool operator<(const Cost& left, const Cost& right);
};

Cost cost_of(const Draft& draft, const model::Format& format);

// The size of all that the draft may put in the table.
std::uint64_t stored_size(const Draft& draft, const model::Format& format);

}  // namespace hpackcheck::shrinking

// A QPACK story taken apart. It names entries by their absolute index, so that one part can be
// changed or moved and the others keep their meaning.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/judge/streams/forecast.hpp"

namespace hpackcheck::streams {

// With `entry`, the index is worked out, and so is the choice of relative or post-Base. Without,
// the element is written as it stands.
struct Change {
  qpack::EncoderInstruction form{};
  std::optional<std::uint64_t> entry{};

  bool inserts() const { return form.kind != qpack::EncoderInstruction::Kind::set_capacity; }
  bool operator==(const Change&) const = default;
};
struct Line {
  qpack::FieldLine form{};
  std::optional<std::uint64_t> entry{};

  bool is_indexed() const { return form.kind <= qpack::FieldLine::Kind::indexed_post_base; }
  bool operator==(const Line&) const = default;
};

// One case.
struct Move {
  Case heading{};  // For the encoder stream and for a section, its wire is there but empty.

  // The encoder stream: the instructions that start here. So many of the octets up to their end
  // arrive only with its next move.
  std::vector<Change> changes{};
  std::size_t withheld = 0;

  // A section.
  std::vector<Line> lines{};
  std::int64_t count_excess = 0;        // Of the Required Insert Count, over what the lines need.
  std::optional<std::uint64_t> base{};  // If it is not that count.
  std::optional<std::string> prefix{};  // Written in place of the one that those two give.

  std::string tail{};  // Octets after the instructions or lines.

  bool is_inserts() const { return heading.step == Step::inserts; }
  bool is_section() const { return heading.step == Step::block && heading.wire; }
  std::uint64_t required_insert_count() const;
  bool operator==(const Move&) const = default;
};

struct Plot {
  Story heading{};  // Without cases.
  std::vector<Move> moves{};

  bool operator==(const Plot&) const = default;
};

// It stops at the story's first fault.
Plot plot_of(const Story& story, const model::Format& format);
// Labelled by the model. Nothing if the wire has no way to say it, or if it is impossible.
std::optional<Story> story_of(const Plot& plot, const model::Format& format);

// What the change adds, given the entry that it names. Nothing if it adds none, or is invalid.
std::optional<Field> entry_of(const Change& change, const Field* source,
                              const model::Format& format);

// After so many insertions.
std::optional<std::string> write(const Change& change, std::uint64_t insert_count,
                                 const model::Format& format);
std::optional<std::string> write_section(const Move& section, const StreamSettings& settings,
                                         const model::Format& format);

// The plainest ways to say each thing.
Change set_capacity(std::uint64_t capacity);
Change insertion(Text name, Text value);
Change insertion_with_static_name(std::uint64_t index, Text value);
Change insertion_with_name_of(std::uint64_t entry, Text value);
Change duplicate(std::uint64_t entry);
Line static_line(std::uint64_t index);
Line entry_line(std::uint64_t entry);
Line line_with_static_name(std::uint64_t index, Text value);
Line line_with_name_of(std::uint64_t entry, Text value);
Line literal_line(Text name, Text value);

}  // namespace hpackcheck::streams

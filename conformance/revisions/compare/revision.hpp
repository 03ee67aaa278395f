// All that a revision changes: the result of `hpackcheck compare`.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "conformance/revisions/compare/definitions.hpp"
#include "conformance/revisions/compare/rereading.hpp"

namespace hpackcheck::compare {

// What the same header lists take under two formats' built-in encoders.
struct Sizes {
  std::uint64_t lists = 0;
  std::uint64_t left_out = 0;      // Lists that one of the formats cannot carry.
  std::uint64_t plain_octets = 0;  // Of names and values.
  std::uint64_t old_octets = 0;
  std::uint64_t new_octets = 0;

  Sizes& operator+=(const Sizes& other);
};

// Beside a format with streams, whose settings cannot change, both encoders get this table
// throughout. Each section is acknowledged at once.
inline constexpr StreamSettings kMeasuredSettings{.max_table_capacity = 4096,
                                                  .blocked_streams = 100};

// A format that only the model knows has none, and so carries no list.
bool has_encoder(const model::Format& format);

// The story is one connection, with its settings. A list is the one that a case states, or else
// the one that the old format reads in its block.
Sizes measure(const Story& story, const model::Format& old_format, const model::Format& new_format);

struct Revision : Definitions {
  using Definitions::Definitions;

  // Then no decoder of one format ever meets the other's octets, and stories are only measured.
  bool has_streams() const {
    return old_format.properties().streams || new_format.properties().streams;
  }

  // Unless there are streams, the story is taken to be of the old format, whatever it says.
  void add_story(const std::string& id, const Story& story) {
    sizes += measure(story, old_format, new_format);
    if (has_streams()) return;
    const auto place = std::partition_point(stories.begin(), stories.end(),
                                            [&](const Rereading& each) { return each.id < id; });
    stories.insert(place, reread(id, story, old_format, new_format));
  }

  std::size_t count(Rereading::Verdict verdict) const {
    return std::count_if(stories.begin(), stories.end(),
                         [verdict](const Rereading& each) { return each.verdict == verdict; });
  }

  std::vector<Rereading> stories;  // By id.
  Sizes sizes;
};

}  // namespace hpackcheck::compare

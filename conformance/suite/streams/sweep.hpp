// The sweeps for QPACK (RFC 9204). What it shares with HPACK is in ../parts.
#pragma once

#include <array>
#include <functional>

#include "conformance/judge/streams/author.hpp"
#include "conformance/suite/sweep.hpp"

namespace hpackcheck::sweeps {

namespace qpack = model::rfc9204;
using streams::Author;
using streams::Change;
using streams::Line;

inline constexpr StreamSettings kUsualSettings{4096, 16};

// Adds a story for a decoder.
void add_story(const Sweep& sweep, const Title& title, StreamSettings settings,
               const std::function<void(Author&)>& write);
// The same, after a first instruction that sets the largest capacity.
void add_with_table(const Sweep& sweep, const Title& title, StreamSettings settings,
                    const std::function<void(Author&)>& write);

// An entry of that size, which is at least 33. It is unlike its neighbours, where the size allows.
Field entry_number(std::uint64_t number, std::uint64_t size = 40);
Author& fill(Author& author, std::uint64_t count, std::uint64_t size = 40);
Line plain_line();

// The ways in which a section refers to a dynamic entry.
struct Reference {
  std::string_view name;
  std::string_view section;
  bool is_post_base;
  bool is_literal;
  unsigned prefix_bits;

  // Adds the line, and sets the Base that gives it this index.
  void add_to(Author& author, std::uint64_t entry, std::uint64_t index) const;
  // With this index, whatever it leads to.
  Line line(Integer index) const;
};
inline constexpr std::array kReferences{Reference{"relative", "4.5.2", false, false, 6},
                                        Reference{"post-base", "4.5.3", true, false, 4},
                                        Reference{"relative-name", "4.5.4", false, true, 4},
                                        Reference{"post-base-name", "4.5.5", true, true, 3}};

// The values around those at which an integer with this prefix takes a second and a third octet.
std::vector<std::uint64_t> edges_of_prefix(unsigned bits);

void sweep_stream_prefixes(const Sweep& sweep);
void sweep_stream_indices(const Sweep& sweep);
void sweep_stream_primitives(const Sweep& sweep);
void sweep_stream_table(const Sweep& sweep);
void sweep_stream_blocking(const Sweep& sweep);
void sweep_stream_feedback(const Sweep& sweep);
void sweep_stream_encoder(const Sweep& sweep);

// Gives a story of lists a table, and feedback that comes at once.
void acknowledge_each_list(Story& story);

}  // namespace hpackcheck::sweeps

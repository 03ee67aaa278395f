// Changes to a plot that leave the rest of it with its meaning.
#pragma once

#include "conformance/judge/streams/plot.hpp"

namespace hpackcheck::streams {

template <typename Items>
void erase_run(Items& items, std::size_t first, std::size_t length) {
  const auto start = items.begin() + static_cast<std::ptrdiff_t>(first);
  items.erase(start, start + static_cast<std::ptrdiff_t>(length));
}

// Changes are counted through all moves. Later entries are numbered anew, and whatever referred to
// an entry that goes then refers to the one before it.
std::size_t count_changes(const Plot& plot);
void remove_changes(Plot& plot, std::size_t first, std::size_t length);
void remove_moves(Plot& plot, std::size_t first, std::size_t length);

// A move of the encoder stream comes earlier. It joins another that is in its new place.
void bring_forward(Plot& plot, std::size_t from, std::size_t to);

// The same field, with a literal name and value.
void spell_out_line(Plot& plot, std::size_t move, std::size_t index, const model::Format& format);
void spell_out_change(Plot& plot, std::size_t move, std::size_t index, const model::Format& format);

// That is set, up to the setting. The setting, if none is.
std::uint64_t largest_capacity(const Plot& plot);
// The setting, and each capacity that was the setting or is now above it.
void set_maximum_capacity(Plot& plot, std::uint64_t capacity);
// The capacity is the setting: all along, or else from the last section on.
Plot at_full_capacity(Plot plot, bool only_at_the_end);
// 0, 4, 8 and so on, as they first appear.
void number_streams_plainly(Plot& plot);
void replace_in_lists(Plot& plot, std::string Field::*part, const std::string& old,
                      const std::string& octets);

}  // namespace hpackcheck::streams

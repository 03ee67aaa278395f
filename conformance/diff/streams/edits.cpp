#include "conformance/diff/streams/edits.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace hpackcheck::streams {
namespace {

// Every entry that the plot inserts, by its absolute index. One that is invalid is left empty.
HeaderList entries_of(const Plot& plot, const model::Format& format) {
  HeaderList entries;
  for (const Move& move : plot.moves) {
    for (const Change& change : move.changes) {
      const bool has_source = change.entry && *change.entry < entries.size();
      if (change.inserts())
        entries.push_back(entry_of(change, has_source ? &entries[*change.entry] : nullptr, format)
                              .value_or(Field{}));
    }
  }
  return entries;
}

// The entries from `first` on, `count` of them, have gone.
void renumber(Plot& plot, std::uint64_t first, std::uint64_t count) {
  const auto shift = [&](std::optional<std::uint64_t>& entry) {
    if (entry && *entry >= first)
      entry = *entry >= first + count ? *entry - count : first - std::min<std::uint64_t>(first, 1);
  };
  for (Move& move : plot.moves) {
    for (Change& change : move.changes) shift(change.entry);
    for (Line& line : move.lines) shift(line.entry);
    if (move.base && *move.base > first) move.base = std::max(*move.base, first + count) - count;
  }
}

}  // namespace

std::size_t count_changes(const Plot& plot) {
  std::size_t count = 0;
  for (const Move& move : plot.moves) count += move.changes.size();
  return count;
}

void remove_changes(Plot& plot, std::size_t first, std::size_t length) {
  std::size_t position = 0;
  std::uint64_t kept_before = 0;
  std::uint64_t removed = 0;
  for (Move& move : plot.moves) {
    std::erase_if(move.changes, [&](const Change& change) {
      const std::size_t at = position++;
      const bool goes = at >= first && at < first + length;
      kept_before += change.inserts() && at < first ? 1 : 0;
      removed += change.inserts() && goes ? 1 : 0;
      return goes;
    });
  }
  if (removed > 0) renumber(plot, kept_before, removed);
}

void remove_moves(Plot& plot, std::size_t first, std::size_t length) {
  std::size_t before = 0;
  std::size_t within = 0;
  for (std::size_t at = 0; at < first + length; ++at)
    (at < first ? before : within) += plot.moves[at].changes.size();
  remove_changes(plot, before, within);
  erase_run(plot.moves, first, length);
}

void bring_forward(Plot& plot, std::size_t from, std::size_t to) {
  Move moved = std::move(plot.moves[from]);
  erase_run(plot.moves, from, 1);
  Move& there = plot.moves[to];
  if (!there.is_inserts()) {
    plot.moves.insert(plot.moves.begin() + static_cast<std::ptrdiff_t>(to), std::move(moved));
    return;
  }
  there.changes.insert(there.changes.end(), moved.changes.begin(), moved.changes.end());
  there.tail += moved.tail;
  there.withheld = moved.withheld;
}

void spell_out_line(Plot& plot, std::size_t move, std::size_t index, const model::Format& format) {
  using enum qpack::FieldLine::Kind;
  Line& line = plot.moves[move].lines[index];
  const bool is_static = line.form.kind == indexed_static || line.form.kind == static_name;
  const HeaderList entries = is_static ? format.tables().static_entries : entries_of(plot, format);
  const std::uint64_t position =
      is_static ? line.form.index.value : line.entry.value_or(entries.size());
  if (position >= entries.size()) return;
  if (line.is_indexed()) line.form.value = {entries[position].value};
  line = {{literal_name, {}, {entries[position].name}, line.form.value, line.form.never_indexed}};
}

void spell_out_change(Plot& plot, std::size_t move, std::size_t index,
                      const model::Format& format) {
  using enum qpack::EncoderInstruction::Kind;
  Change& change = plot.moves[move].changes[index];
  if (change.form.kind == insert_literal_name) return;
  const HeaderList entries = entries_of(plot, format);
  const bool has_source = change.entry && *change.entry < entries.size();
  if (auto entry = entry_of(change, has_source ? &entries[*change.entry] : nullptr, format))
    change = insertion({entry->name},
                       change.form.kind == duplicate ? Text{entry->value} : change.form.value);
}

std::uint64_t largest_capacity(const Plot& plot) {
  const std::uint64_t setting = plot.heading.stream_settings.max_table_capacity;
  std::uint64_t largest = 0;
  for (const Move& move : plot.moves) {
    for (const Change& change : move.changes)
      largest = std::max(largest, change.inserts() ? 0 : change.form.number.value);
  }
  return largest == 0 ? setting : std::min(largest, setting);
}

void set_maximum_capacity(Plot& plot, std::uint64_t capacity) {
  const std::uint64_t old =
      std::exchange(plot.heading.stream_settings.max_table_capacity, capacity);
  for (Move& move : plot.moves) {
    for (Change& change : move.changes) {
      std::uint64_t& set = change.form.number.value;
      if (!change.inserts() && (set >= old || set > capacity))
        set = capacity + (set - std::min(set, old));
    }
    if (capacity == 0) std::erase(move.changes, set_capacity(0));
  }
}

Plot at_full_capacity(Plot plot, bool only_at_the_end) {
  auto place = only_at_the_end ? plot.moves.end() - 1 : plot.moves.begin();
  while (place != plot.moves.begin() && !place->is_section()) --place;
  for (auto move = place; move != plot.moves.end(); ++move)
    std::erase_if(move->changes, [](const Change& change) { return !change.inserts(); });
  plot.moves.insert(place,
                    {.heading = {.wire = "", .step = Step::inserts},
                     .changes = {set_capacity(plot.heading.stream_settings.max_table_capacity)}});
  return plot;
}

void number_streams_plainly(Plot& plot) {
  std::map<std::uint64_t, std::uint64_t> plain;
  for (Move& move : plot.moves) {
    std::optional<std::uint64_t>& stream = move.heading.number;
    if (stream && move.heading.step != Step::increment)
      stream = plain.try_emplace(*stream, 4 * plain.size()).first->second;
  }
}

void replace_in_lists(Plot& plot, std::string Field::*part, const std::string& old,
                      const std::string& octets) {
  for (Move& move : plot.moves) {
    if (!move.heading.headers) continue;
    for (Field& field : *move.heading.headers) {
      if (field.*part == old) field.*part = octets;
    }
  }
}

}  // namespace hpackcheck::streams

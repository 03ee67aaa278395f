// Edits of a story with streams for a decoder, made on its plot.
#include <functional>

#include "conformance/diff/mutate/edits.hpp"
#include "conformance/diff/mutate/expansion.hpp"
#include "conformance/diff/streams/mutation.hpp"

namespace hpackcheck::mutation {
namespace {

using streams::Change;
using streams::Line;
using streams::Move;
using streams::Plot;

// Only insertions are spelt out, since their repetition changes what later indices mean.
std::optional<Plot> plot_of_input(const Story& input, const model::Format& format) {
  constexpr std::uint64_t kLongest = 4096;
  Story story{
      .context = input.context, .options = input.options, .stream_settings = input.stream_settings};
  std::uint64_t octets = 0;
  std::uint64_t latest_stream = 0;
  for (const Case& given : input.cases) {
    if (!is_for(Role::decoder, given.step)) continue;
    const bool is_spelt_out = given.step == Step::inserts && given.shorthand.reach == 0;
    octets += (given.wire->size() + 1) * (is_spelt_out ? given.shorthand.repeats + 1ULL : 1);
    if (octets > kLongest) return std::nullopt;
    Case& each = story.cases.emplace_back(given);
    each.headers.reset();
    for (; is_spelt_out && each.shorthand.repeats > 0; --each.shorthand.repeats)
      *each.wire += *given.wire;
    if (each.step == Step::block) latest_stream = stream_of(story, story.cases.size() - 1);
    if (each.step == Step::cancel) each.number = each.number.value_or(latest_stream);
  }
  if (story.cases.empty()) return std::nullopt;
  return streams::plot_of(story, format);
}

// What the moves before `end` do to the table. Evicted entries are kept.
struct History {
  History(const Plot& plot, std::size_t end, const model::Format& format) {
    for (std::size_t at = 0; at < end; ++at) {
      for (const Change& change : plot.moves[at].changes) {
        if (!change.inserts()) {
          capacity = change.form.number.value;
          continue;
        }
        const Field* source =
            change.entry && *change.entry < count() ? &entries[*change.entry] : nullptr;
        entries.push_back(entry_of(change, source, format).value_or(Field()));
      }
    }
  }

  std::uint64_t count() const { return entries.size(); }

  std::uint64_t size_of_newest(std::uint64_t number) const {
    std::uint64_t size = 0;
    for (auto entry = entries.rbegin(); entry != entries.rend() && number-- > 0; ++entry)
      size += model::entry_size(*entry);
    return size;
  }

  // Mostly a new one; else the oldest that may be left, or the one before it.
  std::uint64_t draw_entry(Random& random) const {
    std::uint64_t age = random.below(3);
    if (random.one_in(3)) {
      std::uint64_t size = 0;
      for (age = 0; age < count(); ++age) {
        size += model::entry_size(entries[count() - 1 - age]);
        if (size > capacity) break;
      }
      if (age > 0 && !random.one_in(4)) --age;
    }
    return count() - std::min(count(), age + 1);
  }

  HeaderList entries;
  std::uint64_t capacity = 0;
};

// From the move `start` on, every entry from `first` on is so many later.
void shift_entries(Plot& plot, std::size_t start, std::uint64_t first, std::uint64_t by) {
  const auto shift = [&](std::optional<std::uint64_t>& entry) {
    if (entry && *entry >= first) *entry += by;
  };
  for (auto move = place(plot.moves, start); move != plot.moves.end(); ++move) {
    for (Change& change : move->changes) shift(change.entry);
    for (Line& line : move->lines) shift(line.entry);
    shift(move->base);
  }
}

class PlotEditor {
 public:
  PlotEditor(Plot& plot, const model::Format& format, Random& random)
      : plot_(plot),
        format_(format),
        random_(random),
        position_(random.below(plot.moves.size() + 1)),
        history_(plot, position_, format) {}

  void edit() {
    switch (random_.below(12)) {
      case 0:
      case 1:
        return add_line();
      case 2:
      case 3:
        return add_changes({draw_change()});
      case 4:
        return add_exact_fit();
      case 5:
        return add_duplicates();
      case 6:
        return move_a_step();
      default:
        streams::mutate(plot_, random_);
    }
  }

 private:
  Text draw_text() {
    const Field& known = random_.pick(format_.tables().static_entries);
    Text text{random_.one_in(2) ? known.name : known.value};
    if (random_.one_in(2)) edit_octets(text.octets, random_);
    if (random_.one_in(256)) {
      const char filler = random_.pick({'a', '\n'});
      text.octets.resize(draw_number(random_, 16), filler);
    }
    text.huffman = random_.one_in(2);
    return text;
  }

  std::uint64_t draw_static_index() {
    return random_.below(format_.tables().static_entries.size());
  }

  Line draw_line() {
    // An entry that has not come blocks the section.
    const std::uint64_t entry =
        random_.one_in(4) ? history_.count() + random_.below(2) : history_.draw_entry(random_);
    const Text value = draw_text();
    switch (random_.below(6)) {
      case 0:
        return streams::static_line(draw_static_index());
      case 1:
        return streams::line_with_static_name(draw_static_index(), value);
      case 2:
        return streams::literal_line(draw_text(), value);
      case 3:
        return streams::line_with_name_of(entry, value);
      default:
        return streams::entry_line(entry);
    }
  }

  void add_line() {
    std::vector<Move>& moves = plot_.moves;
    if (position_ == moves.size() || !moves[position_].is_section() || random_.one_in(4)) {
      moves.insert(place(moves, position_),
                   Move{{.wire = "", .number = 4 * (moves.size() + random_.below(64))}});
    }
    Line line = draw_line();
    line.form.never_indexed = !line.is_indexed() && random_.one_in(4);
    std::vector<Line>& lines = moves[position_].lines;
    const std::size_t copies = random_.one_in(8) ? draw_count(random_) : 1;
    lines.insert(place(lines, random_.below(lines.size() + 1)), copies, line);
  }

  Change draw_change() {
    const Text value = draw_text();
    switch (random_.below(history_.count() == 0 ? 2 : 4)) {
      case 0:
        return streams::insertion(draw_text(), value);
      case 1:
        return streams::insertion_with_static_name(draw_static_index(), value);
      case 2:
        return streams::insertion_with_name_of(history_.draw_entry(random_), value);
      default:
        return streams::duplicate(history_.draw_entry(random_));
    }
  }

  // Later references keep their entries, unless `first_shifted` says otherwise.
  void add_changes(std::vector<Change> changes, std::optional<std::uint64_t> first_shifted = {}) {
    shift_entries(plot_, position_, first_shifted.value_or(history_.count()),
                  std::count_if(changes.begin(), changes.end(), std::mem_fn(&Change::inserts)));
    std::uint64_t& maximum = plot_.heading.stream_settings.max_table_capacity;
    if (history_.capacity == 0) {
      if (maximum == 0) maximum = random_.pick({64, 256, 4096, 1 << 20});
      changes.insert(changes.begin(), streams::set_capacity(maximum));
    }
    plot_.moves.insert(place(plot_.moves, position_),
                       Move{{.wire = "", .step = Step::inserts}, std::move(changes)});
  }

  // A capacity that just holds the newest entries, or an entry that just fits beside them.
  void add_exact_fit() {
    const std::uint64_t kept = history_.size_of_newest(random_.below(4));
    const std::uint64_t wanted = kept + random_.below(3);
    const std::uint64_t needed = wanted + model::kEntryOverhead;
    if (history_.capacity < needed || history_.capacity > 128 * 1024 || random_.one_in(2)) {
      return add_changes({streams::set_capacity(std::max<std::uint64_t>(wanted, 1) - 1)});
    }
    Text value{std::string(history_.capacity - needed, random_.pick({'a', '\n'}))};
    value.huffman = random_.one_in(2);
    add_changes({streams::insertion({"x"}, value)});
  }

  // Often enough of them to take the encoded insert count to where it wraps (section 4.5.1.1).
  void add_duplicates() {
    if (history_.count() == 0) return add_changes({draw_change()});
    const std::uint64_t range =
        2 * (plot_.heading.stream_settings.max_table_capacity / model::kEntryOverhead);
    std::uint64_t count = draw_count(random_);
    if (range > 0 && range <= 512 && random_.one_in(2))
      count = range - history_.count() % range + random_.below(3) - 1;
    const Change of_the_newest{{streams::qpack::EncoderInstruction::Kind::duplicate}};
    add_changes(std::vector(count, of_the_newest), history_.count() - 1);
  }

  void move_a_step() {
    const auto from = place(plot_.moves, random_.below(plot_.moves.size()));
    Move move = std::move(*from);
    plot_.moves.erase(from);
    insert_anywhere(plot_.moves, std::move(move), random_);
    if (random_.one_in(2)) plot_.heading.stream_settings.blocked_streams = random_.between(1, 4);
  }

  Plot& plot_;
  const model::Format& format_;
  Random& random_;
  std::size_t position_;
  History history_;
};

// Sets one of our limits next to what a section needs.
void aim_a_limit(Story& story, Random& random) {
  Case& each = story.cases[random.below(story.cases.size())];
  if (!each.headers || each.headers->empty()) return;
  const auto near = [step = random.below(3)](std::uint64_t size) {
    return static_cast<std::uint32_t>(size + step - 1);
  };
  const std::uint64_t choice = random.below(4);
  if (choice == 0)
    story.options[CodecOption::string_length] = near(random.pick(*each.headers).value.size());
  if (choice == 1) story.options[CodecOption::held_sections] = near(each.wire->size() - 2);
  if (choice > 1) each.header_list_limit = near(list_size(*each.headers));
}

bool replace_by(const Plot& plot, Story& story, const model::Format& format, Random& random) {
  std::optional<Story> labelled = story_of(plot, format);
  if (!labelled) return false;
  if (random.one_in(12)) aim_a_limit(*labelled, random);
  story = as_input(*labelled, {&format});
  return true;
}

}  // namespace

bool edit_plot(Story& story, const model::Format& format, Random& random) {
  std::optional<Plot> plot = plot_of_input(story, format);
  if (!plot) return false;
  do {
    PlotEditor(*plot, format, random).edit();
  } while (random.one_in(3));
  return replace_by(*plot, story, format, random);
}

// The other's entries are numbered on from these, and its streams come after these.
bool cross_plots(Story& story, const Story& other, const model::Format& format, Random& random) {
  std::optional<Plot> start = plot_of_input(story, format);
  std::optional<Plot> end = plot_of_input(other, format);
  if (!start || !end) return false;
  std::vector<Move>& moves = start->moves;
  moves.resize(random.below(moves.size() + 1));
  shift_entries(*end, 0, 0, History(*start, moves.size(), format).count());
  const std::uint64_t distance = 4 * moves.size();
  for (Move& move : end->moves) {
    std::optional<std::uint64_t>& stream = move.heading.number;
    if (stream) stream = (*stream + distance) & streams::qpack::kLargestInteger;
    moves.push_back(std::move(move));
  }
  auto& [capacity, blocked_streams] = start->heading.stream_settings;
  capacity = std::max(capacity, other.stream_settings.max_table_capacity);
  blocked_streams = std::max(blocked_streams, other.stream_settings.blocked_streams);
  return replace_by(*start, story, format, random);
}

}  // namespace hpackcheck::mutation

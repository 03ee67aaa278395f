#include "conformance/judge/streams/plot.hpp"

#include <algorithm>
#include <utility>

namespace hpackcheck::streams {
namespace {

using ChangeKind = qpack::EncoderInstruction::Kind;
using LineKind = qpack::FieldLine::Kind;

// An index that is larger names no entry, and stays as it is written.
constexpr std::uint64_t kFarthestEntry = std::uint64_t{1} << 32;

bool append(std::string& wire, const std::optional<std::string>& octets) {
  if (octets) wire += *octets;
  return octets.has_value();
}

qpack::FieldLine seen_from(std::uint64_t base, const Line& line) {
  qpack::FieldLine form = line.form;
  if (!line.entry) return form;
  const bool is_relative = *line.entry < base;
  form.index.value = is_relative ? base - 1 - *line.entry : *line.entry - base;
  form.kind = line.is_indexed()
                  ? (is_relative ? LineKind::indexed_relative : LineKind::indexed_post_base)
                  : (is_relative ? LineKind::relative_name : LineKind::post_base_name);
  return form;
}

std::optional<std::uint64_t> absolute_index(const qpack::FieldLine& form, std::uint64_t base) {
  const std::uint64_t index = form.index.value;
  const bool is_relative =
      form.kind == LineKind::indexed_relative || form.kind == LineKind::relative_name;
  const bool is_post_base =
      form.kind == LineKind::indexed_post_base || form.kind == LineKind::post_base_name;
  if (is_relative && index < base && base - 1 - index < kFarthestEntry) return base - 1 - index;
  if (is_post_base && index < kFarthestEntry && base < kFarthestEntry) return base + index;
  return std::nullopt;
}

void take_section_apart(const Turn& turn, const StreamSettings& settings,
                        const model::Format& format, Move& move) {
  const std::string_view wire = turn.request.wire;
  const qpack::ParsedSection parsed = qpack::parse_section(wire, format, qpack::kLimits, false);
  std::size_t end = parsed.prefix ? parsed.prefix->length : wire.size();
  const std::string_view prefix = wire.substr(0, end);
  for (const auto& [form, offset, length] : parsed.elements) {
    move.lines.push_back({form, absolute_index(form, turn.section.base)});
    end = offset + length;
  }
  move.tail = wire.substr(end);
  const std::uint64_t count = turn.section.required_insert_count;
  move.count_excess = static_cast<std::int64_t>(count - move.required_insert_count());
  if (turn.section.base != count) move.base = turn.section.base;
  if (write_section(move, settings, format) != wire) move.prefix = prefix;
}

// Each instruction goes to the move in which it starts.
void take_encoder_stream_apart(const Story& story, const model::Format& format, Plot& plot) {
  std::string octets;
  for (std::size_t index = 0; index < plot.moves.size(); ++index) {
    if (plot.moves[index].is_inserts()) octets += *story.cases[index].wire;
  }
  const auto parsed = qpack::parse_encoder_stream(octets, format, qpack::kLimits, false).elements;
  auto next = parsed.begin();
  std::size_t arrived = 0;
  std::size_t taken = 0;
  std::uint64_t insert_count = 0;
  for (std::size_t index = 0; index < plot.moves.size(); ++index) {
    Move& move = plot.moves[index];
    if (!move.is_inserts()) continue;
    arrived += story.cases[index].wire->size();
    for (; next != parsed.end() && next->offset < arrived; ++next) {
      Change& change = move.changes.emplace_back(Change{next->element});
      const bool is_reference = change.form.kind == ChangeKind::insert_dynamic_name ||
                                change.form.kind == ChangeKind::duplicate;
      if (is_reference && change.form.number.value < insert_count)
        change.entry = insert_count - 1 - change.form.number.value;
      insert_count += change.inserts() ? 1 : 0;
      taken = next->offset + next->length;
    }
    if (taken < arrived) move.tail = octets.substr(taken, arrived - taken);
    taken = std::max(taken, arrived);
    move.withheld = taken - arrived;
  }
}

}  // namespace

std::uint64_t Move::required_insert_count() const {
  std::int64_t needed = 0;
  for (const Line& line : lines) {
    if (line.entry) needed = std::max(needed, static_cast<std::int64_t>(*line.entry) + 1);
  }
  return static_cast<std::uint64_t>(std::max<std::int64_t>(needed + count_excess, 0));
}

std::optional<Field> entry_of(const Change& change, const Field* source,
                              const model::Format& format) {
  const qpack::EncoderInstruction& form = change.form;
  const HeaderList& fixed = format.tables().static_entries;
  if (form.kind == ChangeKind::insert_literal_name)
    return Field{form.name.octets, form.value.octets};
  if (form.kind == ChangeKind::insert_static_name && form.number.value < fixed.size())
    return Field{fixed[form.number.value].name, form.value.octets};
  if (source == nullptr) return std::nullopt;
  return form.kind == ChangeKind::duplicate ? *source : Field{source->name, form.value.octets};
}

std::optional<std::string> write(const Change& change, std::uint64_t insert_count,
                                 const model::Format& format) {
  if (!change.entry) return write(change.form, format);
  if (*change.entry >= insert_count) return std::nullopt;
  qpack::EncoderInstruction form = change.form;
  form.number.value = insert_count - 1 - *change.entry;
  return write(form, format);
}

std::optional<std::string> write_section(const Move& section, const StreamSettings& settings,
                                         const model::Format& format) {
  const std::uint64_t count = section.required_insert_count();
  const std::uint64_t base = section.base.value_or(count);
  std::optional<std::string> wire = section.prefix;
  if (!wire && (count == 0 || settings.max_table_capacity >= kFieldOverhead)) {
    wire =
        write(qpack::SectionPrefix{{qpack::encode_insert_count(count, settings.max_table_capacity)},
                                   base < count,
                                   {base < count ? count - base - 1 : base - count}});
  }
  for (const Line& line : section.lines) {
    if (!wire || !append(*wire, write(seen_from(base, line), format))) return std::nullopt;
  }
  return wire ? std::optional(*wire + section.tail) : std::nullopt;
}

Plot plot_of(const Story& story, const model::Format& format) {
  Plot plot{{.section = story.section,
             .format = format.properties().name,
             .context = story.context,
             .encoder = story.encoder,
             .options = story.options,
             .stream_settings = story.stream_settings}};
  const Forecast foreseen = forecast(story, format);
  const std::size_t count =
      foreseen.turns.empty() ? story.cases.size() : foreseen.turns.back().request.case_index + 1;
  for (std::size_t index = 0; index < count; ++index) {
    Move& move = plot.moves.emplace_back(Move{story.cases[index]});
    move.heading.description.clear();
    if (move.heading.step == Step::block) move.heading.number = stream_of(story, index);
    if (!move.is_inserts() && !move.is_section()) continue;
    move.heading.wire = "";
    move.heading.headers.reset();
  }
  for (const Turn& turn : foreseen.turns) {
    if (turn.request.kind == Request::Kind::section)
      take_section_apart(turn, story.stream_settings, format, plot.moves[turn.about]);
  }
  take_encoder_stream_apart(story, format, plot);
  return plot;
}

std::optional<Story> story_of(const Plot& plot, const model::Format& format) {
  Story story = plot.heading;
  story.cases.reserve(plot.moves.size());
  std::string unsent;
  std::uint64_t insert_count = 0;
  for (const Move& move : plot.moves) {
    Case& each = story.cases.emplace_back(move.heading);
    if (move.is_section()) {
      each.wire = write_section(move, story.stream_settings, format);
      if (!each.wire) return std::nullopt;
    } else if (move.is_inserts()) {
      for (const Change& change : move.changes) {
        if (!append(unsent, write(change, insert_count, format))) return std::nullopt;
        insert_count += change.inserts() ? 1 : 0;
      }
      unsent += move.tail;
      each.wire = unsent.substr(0, unsent.size() - std::min(unsent.size(), move.withheld));
      unsent.erase(0, each.wire->size());
    }
    std::erase_if(each.cuts,
                  [&](std::size_t cut) { return !each.wire || cut > each.wire->size(); });
  }
  if (story.cases.empty() || !label(story, format)) return std::nullopt;
  return story;
}

Change set_capacity(std::uint64_t capacity) { return {{ChangeKind::set_capacity, {capacity}}}; }
Change insertion(Text name, Text value) {
  return {{ChangeKind::insert_literal_name, {}, std::move(name), std::move(value)}};
}
Change insertion_with_static_name(std::uint64_t index, Text value) {
  return {{ChangeKind::insert_static_name, {index}, {}, std::move(value)}};
}
Change insertion_with_name_of(std::uint64_t entry, Text value) {
  return {{ChangeKind::insert_dynamic_name, {}, {}, std::move(value)}, entry};
}
Change duplicate(std::uint64_t entry) { return {{ChangeKind::duplicate}, entry}; }

Line static_line(std::uint64_t index) { return {{LineKind::indexed_static, {index}}}; }
Line entry_line(std::uint64_t entry) { return {{LineKind::indexed_relative}, entry}; }
Line line_with_static_name(std::uint64_t index, Text value) {
  return {{LineKind::static_name, {index}, {}, std::move(value)}};
}
Line line_with_name_of(std::uint64_t entry, Text value) {
  return {{LineKind::relative_name, {}, {}, std::move(value)}, entry};
}
Line literal_line(Text name, Text value) {
  return {{LineKind::literal_name, {}, std::move(name), std::move(value)}};
}

}  // namespace hpackcheck::streams

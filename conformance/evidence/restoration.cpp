#include "conformance/evidence/restoration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "conformance/evidence/stories.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

// A connection that was joined late shows it at once, and larger blocks are dear to try twice.
constexpr std::size_t kWatchedBlocks = 100;
constexpr std::size_t kLargestWatchedBlock = 64 * 1024;
// What browsers allow. A table that is taken to be too large gives no wrong field.
constexpr std::uint32_t kGenerousTable = 64 * 1024;

// `entries` has the newest first.
std::vector<Case> storing(const HeaderList& entries, std::uint64_t size, std::uint32_t setting,
                          const model::Format& format, Context context) {
  constexpr std::uint64_t kListThatAnyoneTakes = 3000;
  std::vector<Case> cases;
  Instructions block{size_update(0), size_update(size)};
  std::uint64_t list = 0;
  const auto send = [&] {
    cases.push_back({.description = "Brings the table to its state",
                     .wire = format.write(std::exchange(block, {}), context)});
    list = 0;
  };
  for (std::size_t left = entries.size(); left > 0; --left) {
    const auto& entry = entries[left - 1];
    if (list >= kListThatAnyoneTakes) send();
    block.push_back(
        {.operation = Operation::literal, .name = Text{entry.name}, .values = {Text{entry.value}}});
    list += field_size(entry.name, entry.value);
  }
  send();
  cases.front().settings = {setting};
  return cases;
}

// Whether the block refers past the table. It is applied in any case.
bool lacks_entry(model::Decoder& decoder, const Case& each) {
  for (const std::uint32_t setting : each.settings) decoder.resize(setting);
  const auto fault = each.wire ? decoder.decode(*each.wire).findings.fault : std::nullopt;
  return fault && fault->cause == "index-out-of-range";
}

// A response shows by its status, unless the direction decides how a block is to be read.
std::optional<Context> direction_shown_by(const Case& each, const model::Format& format) {
  if (each.headers) return direction_of(*each.headers);
  if (!each.wire || format.tables().request_code != format.tables().response_code)
    return std::nullopt;
  return direction_of(model::Decoder(format, Context::request)
                          .decode(std::string_view(*each.wire).substr(0, 1024))
                          .fields);
}

}  // namespace

bool can_restore(const model::Format& format) {
  return format.properties().size_updates && !format.properties().reference_set;
}

std::vector<Case> restoring(const model::Format& format, Context context, const model::State& state,
                            std::uint32_t setting) {
  return storing(state.table(), state.maximum_size(), setting, format, context);
}

Restorer::Watched& Restorer::begin(const Flow& flow, const Case& first) {
  Watched& watched = flows_[flow.key()] = {flow, &format_of(flow.heading, source_.format)};
  const model::Format& format = *watched.format;
  Story& heading = watched.flow.heading;
  heading.format = format.properties().name;
  const bool has_streams = format.properties().streams;
  if (flow.kind != Flow::Kind::story && !flow.sender && !(has_streams && first.wire))
    heading.context = direction_shown_by(first, format).value_or(heading.context);
  if (!flow.sender) heading.context = source_.context.value_or(heading.context);
  if (has_streams) {
    source_.impose_on(heading.stream_settings);
    return watched;
  }
  watched.setting = format.properties().default_table_size.value_or(0);
  if (!flow.from_start && can_restore(format)) watched.decoder.emplace(format, heading.context);

  // A capture or an example may start in a table whose size was agreed earlier.
  if (const auto size = source_.table_size; size && !(flow.connection > 0 && flow.from_start)) {
    Case opening{.description = "Brings the table to its size", .settings = {*size}};
    if (format.properties().size_updates && flow.kind != Flow::Kind::lists)
      opening.wire = format.write({size_update(*size)}, heading.context);
    pass_on(watched, std::move(opening), Provenance::supplied);
  }
  return watched;
}

void Restorer::take(const Flow& flow, Case each, Provenance provenance) {
  const auto found = flows_.find(flow.key());
  Watched& watched = found == flows_.end() ? begin(flow, each) : found->second;
  if (watched.format->properties().streams && !fit_to_streams(watched, each)) return;
  watched.flow.knows_settings = flow.knows_settings || source_.table_size;
  if (!watched.flow.knows_settings) allow_for_unknown_setting(watched, each);
  if (++watched.blocks > kWatchedBlocks || (each.wire && each.wire->size() > kLargestWatchedBlock))
    watched.decoder.reset();
  if (watched.decoder && supply_entries(watched, each)) provenance = Provenance::input_after_gap;
  pass_on(watched, std::move(each), provenance);
}

// A story that names no format may have been written for one without streams. Returns whether
// anything is left of the case.
bool Restorer::fit_to_streams(Watched& watched, Case& each) {
  each.carriage = Carriage::message;
  each.instructions.reset();
  each.reference_set.reset();
  if (each.settings.empty()) return true;
  if (!std::exchange(watched.has_dropped_settings, true)) {
    note(fmt::format("the story's table sizes are left out, as {} has one for a whole connection",
                     watched.format->properties().name));
  }
  each.settings.clear();
  return each.wire || each.headers || each.header_list_limit;
}

void Restorer::allow_for_unknown_setting(Watched& watched, Case& each) {
  constexpr std::size_t kTwoUpdates = 12;
  const std::string start = each.wire->substr(0, kTwoUpdates);
  for (const auto& parsed :
       watched.format->parse(start, Context::request, {}, false).instructions) {
    const std::uint64_t size = parsed.instruction.number.value;
    if (!is_size_update(parsed.instruction) || size > UINT32_MAX) return;
    if (size <= (each.settings.empty() ? watched.setting : each.settings.back())) continue;
    each.settings.push_back(static_cast<std::uint32_t>(size));
    note(fmt::format(
        "the other side's SETTINGS are not in the input, so a table of {} is taken to be allowed",
        grouped(size)));
  }
}

bool Restorer::supply_entries(Watched& watched, const Case& each) {
  if (model::Decoder trial = *watched.decoder; !lacks_entry(trial, each)) return false;
  const model::State& state = watched.decoder->state();
  const bool is_known = watched.flow.knows_settings;
  const std::uint32_t setting =
      is_known ? watched.setting : std::max(watched.setting, kGenerousTable);
  const std::uint64_t size = is_known ? state.maximum_size() : setting;
  HeaderList entries = state.table();
  const std::uint64_t room = std::min<std::uint64_t>(size - state.table_size(), kGenerousTable);
  entries.resize(entries.size() + room / list_size({kUnknownEntry}), kUnknownEntry);
  std::vector<Case> cases =
      storing(entries, size, setting, *watched.format, watched.flow.heading.context);

  // If no table could hold the entry, the block is simply wrong.
  model::Decoder trial(*watched.format, watched.flow.heading.context);
  for (const Case& supplied : cases) lacks_entry(trial, supplied);
  if (lacks_entry(trial, each)) return false;
  watched.decoder.reset();
  for (Case& supplied : cases) pass_on(watched, std::move(supplied), Provenance::supplied);
  return true;
}

void Restorer::pass_on(Watched& watched, Case each, Provenance provenance) {
  if (!each.settings.empty()) watched.setting = each.settings.back();
  if (watched.decoder) {
    for (const std::uint32_t setting : each.settings) watched.decoder->resize(setting);
    if (each.wire && watched.decoder->decode(*each.wire).findings.fault) watched.decoder.reset();
  }
  next_.take(watched.flow, std::move(each), provenance);
}

void Restorer::finish(const Flow& flow) {
  auto watched = flows_.extract(flow.key());
  if (!watched) {
    Flow empty = flow;
    empty.heading.format = format_of(flow.heading, source_.format).properties().name;
    return next_.finish(empty);
  }
  watched.mapped().flow.is_whole = flow.is_whole;
  next_.finish(watched.mapped().flow);
}

}  // namespace hpackcheck

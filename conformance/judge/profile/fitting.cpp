#include "conformance/judge/profile/fitting.hpp"

#include <algorithm>
#include <utility>

#include "conformance/judge/bare_instructions.hpp"
#include "conformance/judge/labeller.hpp"
#include "conformance/judge/oracle.hpp"

namespace hpackcheck {
namespace {

// Each instruction after the size updates gives one field, and can be moved as it stands.
bool has_plain_blocks(const model::Properties& format) {
  return !format.reference_set && !format.runs;
}

Labeller::Detail detail_of(const Story& story) {
  const auto shows_table = [](const Case& each) { return each.table.has_value(); };
  return std::any_of(story.cases.begin(), story.cases.end(), shows_table)
             ? Labeller::Detail::fields_and_state
             : Labeller::Detail::fields;
}

std::size_t end_of_size_updates(const std::string& wire, const model::Format& format,
                                Context context) {
  std::size_t end = 0;
  for (const auto& parsed : format.parse(wire, context, {}, false).instructions) {
    if (!is_size_update(parsed.instruction)) break;
    end = parsed.offset + parsed.length;
  }
  return end;
}

void put_in_front(const HeaderList& fields, const std::string& octets, const model::Format& format,
                  Context context, Case& each) {
  if (each.headers) each.headers->insert(each.headers->begin(), fields.begin(), fields.end());
  if (!each.wire) return;
  const std::size_t start = end_of_size_updates(*each.wire, format, context);
  // After a field, a size update that is cut short would break a second rule.
  if (end_of_size_updates(each.wire->substr(start, 1) + '\0', format, context) > 0) return;
  each.wire->insert(start, octets);
  for (std::size_t& cut : each.cuts) cut += cut > start ? octets.size() : 0;
  each.instructions.reset();
}

void open_with_update(Story& story, const model::Format& format, std::uint32_t size) {
  const auto first = std::find_if(story.cases.begin(), story.cases.end(),
                                  [](const Case& each) { return each.wire; });
  if (first == story.cases.end() || end_of_size_updates(*first->wire, format, story.context) > 0)
    return;
  const std::string update = format.write({size_update(size)}, story.context).value();
  first->wire->insert(0, update);
  for (std::size_t& cut : first->cuts) cut += update.size();
}

// Where the parts of a list end, so that each is within every floor with room for pseudo-headers.
std::vector<std::size_t> ends_of_parts(const HeaderList& fields) {
  const std::uint64_t largest = floor_of(Measure::list) * 7 / 8;
  const std::uint64_t most = floor_of(Measure::fields) * 7 / 8;
  std::vector<std::size_t> ends;
  std::size_t start = 0;
  std::uint64_t size = 0;
  for (std::size_t at = 0; at < fields.size(); ++at) {
    const std::uint64_t next = field_size(fields[at].name, fields[at].value);
    if (at > start && (size + next > largest || at - start == most)) {
      ends.push_back(start = at);
      size = 0;
    }
    size += next;
  }
  ends.push_back(fields.size());
  return ends;
}

void add_parts_of_block(const Case& each, const model::Format& format, Story& story) {
  const Instructions block = bare_instructions(format, story.context, *each.wire);
  const auto first_field = std::find_if_not(block.begin(), block.end(), is_size_update);
  Case next{.settings = each.settings, .header_list_limit = each.header_list_limit};
  auto start = block.begin();
  for (const std::size_t end : ends_of_parts(*each.headers)) {
    const auto stop = first_field + std::min<std::ptrdiff_t>(static_cast<std::ptrdiff_t>(end),
                                                             block.end() - first_field);
    next.wire = format.write({std::exchange(start, stop), stop}, story.context);
    story.cases.push_back(std::exchange(next, {}));
  }
}

void add_parts_of_list(const Case& each, const model::Format& format, const Choices& choices,
                       Story& story) {
  Case next{.settings = each.settings};
  HeaderList kept = *each.headers;
  std::erase_if(kept, [&](const Field& field) {
    return choices.is_past_limits({field}) || encoder_may_refuse(format, story.context, {field});
  });
  std::size_t start = 0;
  for (const std::size_t end : ends_of_parts(kept)) {
    HeaderList part(kept.begin() + static_cast<std::ptrdiff_t>(std::exchange(start, end)),
                    kept.begin() + static_cast<std::ptrdiff_t>(end));
    if (!part.empty() && !encoder_may_refuse(format, story.context, part))
      next.headers = std::move(part);
    if (next.headers || !next.settings.empty()) story.cases.push_back(std::exchange(next, {}));
  }
}

}  // namespace

// Public stories often leave the direction out.
Context direction_of(const Story& story, const Profile& profile) {
  if (profile.of(Role::decoder).peer) return story.context;
  for (const Case& each : story.cases) {
    if (each.headers && !each.headers->empty() && each.headers->front().name == ":status")
      return Context::response;
  }
  return story.context;
}

HeaderList lacking(const HeaderList& fields, Context context, const Choices& choices) {
  const bool passes_as_trailers = choices.wanted_pseudo_headers.empty() &&
                                  std::none_of(fields.begin(), fields.end(), is_pseudo);
  if (passes_as_trailers) return {};
  HeaderList missing = model::missing_pseudo_headers(context, fields);
  // A peer wants its own, where the fields leave a choice.
  const HeaderList usual = model::missing_pseudo_headers(context, {});
  for (Field& field : missing) {
    if (choices.peer && field.value == value_in(usual, field.name))
      field.value = value_in(choices.wanted_pseudo_headers, field.name);
  }
  // The target of a tunnel has a port (RFC 9113, section 8.5).
  const auto is_connect = [](const Field& field) {
    return field.name == ":method" && field.value == "CONNECT";
  };
  if (!missing.empty() && std::any_of(fields.begin(), fields.end(), is_connect) &&
      missing.back().value.find(':') == std::string::npos)
    missing.back().value += ":443";
  return missing;
}

bool encoder_may_refuse(const model::Format& format, Context context, const HeaderList& fields) {
  const auto is_ascii = [](const std::string& text) {
    return std::none_of(text.begin(), text.end(), [](char octet) { return (octet & 0x80) != 0; });
  };
  return model::list_latitude(format, context, fields) ||
         !std::all_of(fields.begin(), fields.end(),
                      [&](const Field& field) { return is_ascii(field.value); });
}

std::optional<Story> as_whole_messages(const Story& story, const model::Format& format,
                                       const Profile& profile) {
  const auto wants = [&](Role role) {
    return profile.of(role, direction_of(story, profile)).wants_messages;
  };
  if (!has_plain_blocks(format.properties()) || !(wants(Role::decoder) || wants(Role::encoder)))
    return std::nullopt;
  Story fitted = story;
  fitted.context = direction_of(story, profile);
  Oracle oracle(story, format);
  std::optional<std::uint64_t> limit;
  for (std::size_t index = 0; index < story.cases.size(); ++index) {
    Case& each = fitted.cases[index];
    if (each.header_list_limit) limit = each.header_list_limit;
    const Role role = each.wire ? Role::decoder : Role::encoder;
    const bool is_trailers =
        each.carriage == Carriage::trailers || each.carriage == Carriage::trailers_after_reset;
    if (is_trailers && profile.of(role).peer) continue;
    if (!wants(role) || (!each.wire && !each.headers)) continue;
    const model::Outcome* outcome = each.headers ? nullptr : oracle.outcome_of(index);
    if (!each.headers && outcome == nullptr) break;
    const Choices& choices = profile.of(role, fitted.context);
    const HeaderList missing =
        lacking(each.headers ? *each.headers : outcome->fields, fitted.context, choices);
    // Whoever reads about a peer sees every octet, so there they are few.
    const std::string octets = choices.peer
                                   ? block_outside_table(missing)
                                   : plain_block(format, fitted.context, missing).value_or("");
    put_in_front(missing, octets, format, fitted.context, each);
    // The list stays just as far from its limit.
    if (limit) each.header_list_limit = std::max(*limit, *limit + list_size(missing));
  }
  return fitted == story ? std::nullopt : std::optional(std::move(fitted));
}

std::optional<Story> under_setting(const Story& story, const model::Format& format,
                                   std::uint32_t size) {
  Story fitted = story;
  for (Case& each : fitted.cases) {
    each.settings.clear();
    if (!each.wire || each.expect == Expectation::reject || !format.properties().size_updates)
      continue;
    Instructions block = bare_instructions(format, story.context, *each.wire);
    for (Instruction& instruction : block) {
      if (is_size_update(instruction) && instruction.number.value > size)
        instruction.number = {size};
    }
    each.wire = format.write(block, story.context).value_or(*each.wire);
    for (std::size_t& cut : each.cuts) cut = std::min(cut, each.wire->size());
    each.instructions.reset();
  }
  const std::uint32_t usual = format.properties().default_table_size.value_or(0);
  if (size != usual) start_with_setting(fitted, size);
  if (size < usual) open_with_update(fitted, format, size);
  if (!relabel(fitted, format, detail_of(story))) return std::nullopt;
  // What is wrong only under a setting cannot be shown without one.
  const Case& last = story.cases.back();
  const bool loses_its_point = last.expect == Expectation::reject &&
                               last.error.starts_with("size-update") &&
                               fitted.cases.back().error != last.error;
  return loses_its_point ? std::nullopt : std::optional(std::move(fitted));
}

std::optional<Story> within_limits(const Story& story, const model::Format& format,
                                   const Profile& profile) {
  if (!has_plain_blocks(format.properties())) return std::nullopt;
  const Choices& decoder = profile.of(Role::decoder, story.context);
  const Choices& encoder = profile.of(Role::encoder, story.context);
  Story fitted{.description = story.description,
               .section = story.section,
               .format = story.format,
               .context = story.context};
  bool changed = false;
  for (const Case& each : story.cases) {
    if (each.tests_encoder() && (encoder.is_past_limits(*each.headers) ||
                                 encoder_may_refuse(format, story.context, *each.headers))) {
      add_parts_of_list(each, format, encoder, fitted);
      changed = true;
    } else if (each.wire && each.headers && decoder.is_past_limits(*each.headers) &&
               ends_of_parts(*each.headers).size() > 1) {
      add_parts_of_block(each, format, fitted);
      changed = true;
    } else {
      fitted.cases.push_back(each);
    }
  }
  if (!changed || fitted.cases.empty() || !relabel(fitted, format, detail_of(story)))
    return std::nullopt;
  return fitted;
}

}  // namespace hpackcheck

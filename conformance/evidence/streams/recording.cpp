#include "conformance/evidence/streams/recording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "conformance/evidence/paste/paste.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/model/rfc9204/decoder.hpp"

namespace hpackcheck {
namespace {

namespace qpack = model::rfc9204;

bool has_inserts(const Case& each) { return each.step == Step::inserts && !each.wire->empty(); }

// What the encoder stream sets before all else.
std::optional<std::uint64_t> opening_capacity(const std::vector<Case>& cases) {
  constexpr std::size_t kLongestInstruction = 16;
  std::string start;
  for (auto each = cases.begin(); each != cases.end() && start.size() < kLongestInstruction;
       ++each) {
    if (has_inserts(*each)) start += each->wire->substr(0, kLongestInstruction);
  }
  const auto read =
      qpack::parse_encoder_stream(start, format_with_streams(), qpack::kLimits, false);
  if (read.elements.empty()) return std::nullopt;
  const qpack::EncoderInstruction& first = read.elements.front().element;
  if (first.kind != qpack::EncoderInstruction::Kind::set_capacity) return std::nullopt;
  return first.number.value;
}

void supply_capacity(std::vector<Case>& cases, std::uint64_t capacity) {
  const auto first = std::find_if(cases.begin(), cases.end(), has_inserts);
  if (capacity == 0 || first == cases.end() || opening_capacity(cases)) return;
  const qpack::EncoderInstruction setting{qpack::EncoderInstruction::Kind::set_capacity,
                                          {capacity}};
  cases.insert(first, {.description = "not in the input, whose table starts at this capacity",
                       .wire = write(setting, format_with_streams()),
                       .step = Step::inserts});
}

// The first section shows it, once the entries that it needs have come.
Context direction_of_recording(const std::vector<Case>& cases, const StreamSettings& settings) {
  qpack::Decoder decoder(format_with_streams(), settings, Context::request);
  bool has_section = false;
  for (const Case& each : cases) {
    qpack::SectionOutcome first{};
    if (each.step == Step::inserts) {
      decoder.read_inserts(*each.wire);
      if (!decoder.is_unblocked(0)) continue;
      first = decoder.resume(0);
    } else if (std::exchange(has_section, true) ||
               (first = decoder.read_section(0, *each.wire)).blocked) {
      continue;
    }
    return direction_of(first.fields).value_or(Context::request);
  }
  return Context::request;
}

}  // namespace

void play_recording(Flow flow, std::vector<Case> cases, Listener& listener) {
  Story& heading = flow.heading;
  supply_capacity(cases, heading.stream_settings.max_table_capacity);
  heading.format = format_with_streams().properties().name;
  heading.context = direction_of_recording(cases, heading.stream_settings);
  for (Case& each : cases) listener.take(flow, std::move(each), Provenance::input);
  listener.finish(flow);
}

void play_pasted_steps(std::vector<Case> cases, std::optional<StreamSettings> stated,
                       const Source& source, Listener& listener) {
  std::vector<Case> inserts;
  for (const std::string& text : source.inserts) {
    for (std::string& piece :
         read_paste(text, "--inserts", {.is_one_piece = true}, format_with_streams()).pieces)
      inserts.push_back({.wire = std::move(piece), .step = Step::inserts});
  }
  cases.insert(cases.begin(), inserts.begin(), inserts.end());

  const auto uses_table = [](const Case& each) {
    return !each.wire->empty() && (each.step == Step::inserts || each.wire->front() != 0);
  };
  Flow flow{.from_start = false};
  StreamSettings& settings = flow.heading.stream_settings = stated.value_or(StreamSettings{});
  if (!stated && std::any_of(cases.begin(), cases.end(), uses_table)) {
    constexpr std::uint64_t kUsualCapacity = 4096;
    settings = {std::max(kUsualCapacity, opening_capacity(cases).value_or(0)),
                kUsualBlockedStreams};
    if (!source.max_table_capacity()) {
      listener.note(
          fmt::format("the maximum table capacity is taken to be {}; --table-size gives another",
                      settings.max_table_capacity));
    }
  }
  source.impose_on(settings);
  play_recording(std::move(flow), std::move(cases), listener);
}

std::uint64_t required_insert_count(std::string_view section, const StreamSettings& settings,
                                    std::uint64_t insert_count) {
  const auto prefix = qpack::parse_section(section, format_with_streams(), kNoLimits, false).prefix;
  if (!prefix) return 0;
  return qpack::decode_insert_count(prefix->element.encoded_insert_count.value,
                                    settings.max_table_capacity, insert_count)
      .value_or(0);
}

std::vector<std::size_t> sections_by_stream(const Story& story) {
  std::vector<std::size_t> places;
  for (std::size_t index = 0; index < story.cases.size(); ++index) {
    if (story.cases[index].step == Step::block) places.push_back(index);
  }
  std::stable_sort(places.begin(), places.end(), [&story](std::size_t left, std::size_t right) {
    return stream_of(story, left) < stream_of(story, right);
  });
  return places;
}

}  // namespace hpackcheck

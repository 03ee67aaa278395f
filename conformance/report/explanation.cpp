#include "conformance/report/explanation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "conformance/evidence/pieces.hpp"
#include "conformance/model/decoder.hpp"
#include "conformance/report/listing.hpp"
#include "conformance/report/stream_explanation.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

std::string show_event(const model::Event& event) {
  return fmt::format("-> {} {}", verb_of(event), show_entry(event.field));
}

Lines list_piece(std::string_view piece, std::size_t offset, const model::Outcome& outcome,
                 const std::vector<model::ParsedInstruction>& instructions) {
  Listing listing(piece, outcome.findings.rejection(), offset);
  for (const model::ParsedInstruction& each : instructions)
    listing.mark_instruction(each.offset, each.length);
  for (const model::Event& event : outcome.events) {
    if (event.kind != model::Event::Kind::evicted || event.field != kUnknownEntry)
      listing.add_effect(event.offset, show_event(event));
  }
  return std::move(listing).lines(outcome.spans);
}

class BlockExplainer final : public Explainer {
 public:
  BlockExplainer(const model::Format& format, Context context, const ExplanationOptions& options,
                 Write write)
      : decoder_(format, context), options_(options), write_(std::move(write)) {}

  void add_case(const Case& each, std::size_t index, bool shown) override;

 private:
  void add_heading(const Case& each, std::size_t index);
  void add_setting(std::uint32_t setting, bool shown);
  model::Outcome add_block(std::string_view wire, bool shown);
  void add_state();
  Lines table_lines() const;

  model::Decoder decoder_;
  ExplanationOptions options_;
  Write write_;
  std::string text_;  // That is yet to be written.
  std::uint64_t list_limit_ = model::Limits{}.header_list;
};

void BlockExplainer::add_case(const Case& each, std::size_t index, bool shown) {
  if (has_ended_) return;
  if (shown) add_heading(each, index);
  for (const std::uint32_t setting : each.settings) add_setting(setting, shown);
  if (each.header_list_limit) {
    decoder_.set_list_limit(list_limit_ = *each.header_list_limit);
    if (shown) text_ += fmt::format("  header list limit: {}\n", *each.header_list_limit);
  }
  if (each.wire) {
    const model::Outcome outcome = add_block(*each.wire, shown);
    has_ended_ = outcome.findings.rejection() != nullptr;
    if (has_ended_ && !shown) add_heading(each, index);
    if (has_ended_ || shown)
      text_ +=
          verdict_on_list(outcome, decoder_.format(), decoder_.context(), options_.keeps_direction);
    if (shown && !has_ended_) add_state();
    rejected_ |= has_ended_ || (shown && outcome.over_limit);
  }
  write_(std::exchange(text_, {}));
}

model::Outcome BlockExplainer::add_block(std::string_view wire, bool shown) {
  const TraceOfPiece list = [this](std::string_view piece, std::size_t offset,
                                   const model::Outcome& outcome) {
    const model::ParsedBlock parsed = decoder_.format().parse(piece, decoder_.context(), {}, false);
    append_listing(text_, list_piece(piece, offset, outcome, parsed.instructions),
                   options_.longest_listing);
    write_(std::exchange(text_, {}));
  };
  model::Outcome outcome = decode_in_pieces(decoder_, wire, shown ? list : nullptr);
  outcome.over_limit = outcome.list_size > list_limit_;
  // A stand-in is no field that anyone would refuse.
  const auto is_unknown = [](const Field& field) { return field.name == kUnknownEntry.name; };
  if (!outcome.findings.form_is_open &&
      std::any_of(outcome.fields.begin(), outcome.fields.end(), is_unknown))
    outcome.findings.latitude.clear();
  return outcome;
}

void BlockExplainer::add_heading(const Case& each, std::size_t index) {
  text_ += fmt::format("Case {}", index + 1);
  if (each.wire) text_ += ", " + counted(each.wire->size(), "octet", "octets");
  if (!each.description.empty()) text_ += ": " + abridged(each.description, 160);
  text_ += "\n";
}

void BlockExplainer::add_setting(std::uint32_t setting, bool shown) {
  const HeaderList before = shown ? decoder_.state().table() : HeaderList{};
  decoder_.resize(setting);
  if (!shown) return;
  text_ += fmt::format("  SETTINGS_HEADER_TABLE_SIZE: {}\n", setting);
  Lines evictions;
  const std::size_t kept = decoder_.state().table().size();
  for (std::size_t count = before.size(); count > kept; --count) {
    evictions.push_back(
        listing_row("", "", show_event({model::Event::Kind::evicted, before[count - 1]})));
  }
  append_listing(text_, evictions, options_.longest_listing);
}

void BlockExplainer::add_state() {
  const model::State& state = decoder_.state();
  std::string& text = text_;
  text += fmt::format("  Table: {}, {}", counted(state.entry_count(), "entry", "entries"),
                      counted(state.table_size(), "octet", "octets"));
  const bool bounded = state.maximum_size() != std::numeric_limits<std::uint64_t>::max();
  text += bounded ? fmt::format(" of {}\n", state.maximum_size()) : "\n";
  append_listing(text, table_lines(), options_.longest_listing);

  const model::Properties& properties = decoder_.format().properties();
  if (!properties.reference_set) return;
  Lines members;
  for (const Field& field : state.reference_set()) {
    members.push_back(fmt::format("{:>6}  {}", "", show_entry(field)));
  }
  text += fmt::format("  {}: {}\n", properties.groups ? "Header group" : "Reference set",
                      counted(members.size(), "field", "fields"));
  append_listing(text, members, options_.longest_listing);
}

// Later instances of a multi-instance value go under the index of their first.
Lines BlockExplainer::table_lines() const {
  const model::State& state = decoder_.state();
  const HeaderList fields = state.table();
  Lines lines;
  std::size_t age = 0;
  for (const Field& field : fields) {
    if (field == kUnknownEntry && fields.back() == kUnknownEntry) {
      if (&field == &fields.back())
        lines.push_back(fmt::format("{:>6}  (stand-ins for entries that the input lacks)", "..."));
      ++age;
      continue;
    }
    const bool opens = age < state.entry_count() && *state.entry(state.dynamic_index(age)) == field;
    const std::string index = opens ? std::to_string(state.dynamic_index(age++)) : "";
    lines.push_back(fmt::format("{:>6}  {}", index, show_entry(field)));
  }
  return lines;
}

}  // namespace

std::unique_ptr<Explainer> explainer_for(const Story& heading, const model::Format& format,
                                         const ExplanationOptions& options,
                                         Explainer::Write write) {
  if (format.properties().streams)
    return stream_explainer(heading, format, options, std::move(write));
  return std::make_unique<BlockExplainer>(format, heading.context, options, std::move(write));
}

std::string explain(const Story& story, const model::Format& format, std::size_t first_case,
                    const ExplanationOptions& options) {
  std::string text;
  const auto explainer =
      explainer_for(story, format, options, [&](std::string_view more) { text += more; });
  for (std::size_t index = 0; index < story.cases.size() && !explainer->has_ended(); ++index) {
    if (!text.empty()) text += "\n";
    explainer->add_case(story.cases[index], index, index >= first_case);
  }
  explainer->finish();
  return text;
}

std::string explain_frame(const http2::Frame& frame) {
  std::string text = fmt::format("Frame: {}\n", describe(frame));
  const std::string header = write_frame(frame.type, frame.flags, frame.stream);
  const auto add = [&](std::size_t offset, std::string_view octets, std::string_view meaning) {
    if (octets.empty()) return;
    const bool is_long = octets.size() > kOctetsInRow;
    text += listing_row(std::to_string(offset),
                        spaced_hex(octets.substr(0, kOctetsInRow - (is_long ? 1 : 0))) +
                            (is_long ? "..." : ""),
                        meaning) +
            "\n";
  };
  add(0, http2::write_number(frame.length, 3), fmt::format("length {}", frame.length));
  add(3, header.substr(3, 2), "type and flags");
  add(5, header.substr(5), fmt::format("stream {}", frame.stream));
  const bool has_content = frame.carries_block() || frame.type == http2::Type::data;
  const std::string_view content = has_content ? content_of(frame) : frame.payload;
  const auto start = static_cast<std::size_t>(content.data() - frame.payload.data());
  const std::size_t end = start + content.size();
  const bool has_priority = frame.type == http2::Type::headers && frame.has(http2::kPriority);
  const std::size_t extra = has_priority ? 5 : frame.type == http2::Type::push_promise ? 4 : 0;
  add(http2::kFrameHeaderSize, frame.payload.substr(0, start - extra), "length of the padding");
  add(http2::kFrameHeaderSize + start - extra, frame.payload.substr(start - extra, extra),
      has_priority ? "priority" : "promised stream");
  add(http2::kFrameHeaderSize + start, content,
      fmt::format("{}, {}", frame.carries_block() ? "fragment of a block" : "payload",
                  counted(content.size(), "octet", "octets")));
  add(http2::kFrameHeaderSize + end, frame.payload.substr(end), "padding");
  return text;
}

}  // namespace hpackcheck

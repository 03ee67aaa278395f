#include "conformance/judge/streams/forecast.hpp"
#include "conformance/revisions/spec/check/streams/streams.hpp"
#include "conformance/subject/in_process.hpp"

namespace hpackcheck::spec {
namespace {

using StoryStep = hpackcheck::Step;

std::optional<HeaderList> fields_of_section(const Exchange& exchange) {
  HeaderList fields;
  for (const PrintedElement& element : exchange.elements) {
    if (element.form == &kSectionPrefix) continue;
    const std::optional<Field> field = stated_field(element);
    // Print does not show whether a break has swallowed a space.
    if (!field || element.field.line_count() > 1) return std::nullopt;
    fields.push_back(*field);
  }
  return fields;
}

void add_exchange(const Exchange& exchange, const model::Format& format, Story& story) {
  std::string wire;
  for (const PrintedElement& element : exchange.elements) wire += element.wire.octets;
  Case each{.section = exchange.section, .wire = wire, .step = StoryStep::inserts};
  if (exchange.channel == Channel::request) {
    each.step = StoryStep::block;
    each.number = exchange.stream;
    each.headers = fields_of_section(exchange);
  } else if (exchange.channel == Channel::decoder) {
    each.step = StoryStep::feedback;
    for (const auto& read :
         qpack::parse_decoder_stream(wire, format, qpack::kLimits, false).elements) {
      const std::uint64_t stream = std::min(read.element.number.value, qpack::kLargestInteger);
      if (read.element.kind != DecoderKind::cancellation) continue;
      story.cases.push_back(
          {.section = exchange.section, .step = StoryStep::cancel, .number = stream});
    }
  }
  if (const auto& drawing = exchange.drawing) {
    HeaderList& table = each.table.emplace();
    for (const DrawnEntry& entry : drawing->entries) table.insert(table.begin(), entry.field);
    if (drawing->size) each.table_size = drawing->size->value;
  }
  story.cases.push_back(std::move(each));
}

// Feedback in a story binds our own decoder, which has choices that the document's need not share.
// Returns in how many places they differ.
std::size_t leave_other_feedback_open(Story& story, const model::Format& format) {
  const std::vector<Request> requests = streams::requests_of(story, format);
  const std::vector<Answer> answers =
      make_model(&format)->converse({Role::decoder, story.format}, requests).answers;
  std::size_t count = 0;
  for (std::size_t at = 0; at < std::min(requests.size(), answers.size()); ++at) {
    if (requests[at].kind != Request::Kind::feedback) continue;
    std::optional<std::string>& wire = story.cases[requests[at].case_index].wire;
    if (wire == answers[at].wire) continue;
    wire.reset();
    ++count;
  }
  return count;
}

// The inserts since the decoder last spoke arrive only after it has cancelled a stream.
Story with_late_inserts(Story story) {
  std::vector<Case>& cases = story.cases;
  auto start = cases.begin();
  for (auto each = cases.begin(); each != cases.end(); ++each) {
    if (each->step != StoryStep::feedback) continue;
    if (each != start && each[-1].step == StoryStep::cancel) {
      const Case last = *each;
      for (auto moved = start; moved <= each; ++moved) {
        moved->table.reset();
        moved->table_size.reset();
      }
      std::stable_partition(start, each + 1,
                            [](const Case& c) { return c.step != StoryStep::inserts; });
      each->table = last.table;
      each->table_size = last.table_size;
    }
    start = each + 1;
  }
  story.description += ", with inserts that arrive after a cancellation";
  return story;
}

}  // namespace

std::vector<Story> stories_of(const std::vector<Exchange>& exchanges, const model::Format& format,
                              const StreamSettings& settings) {
  const std::string& first = exchanges[0].section;
  Story story{
      .description = "The document's examples",
      .section = first == exchanges.back().section ? first : first.substr(0, first.rfind('.')),
      .format = format.properties().name,
      .stream_settings = settings};
  for (const Exchange& exchange : exchanges) {
    if (exchange.channel && !exchange.elements.empty()) add_exchange(exchange, format, story);
  }
  if (story.cases.empty()) return {};
  std::vector<Story> stories{story, with_late_inserts(story)};
  if (leave_other_feedback_open(stories[0], format) <=
      leave_other_feedback_open(stories[1], format))
    stories.pop_back();
  return stories;
}

}  // namespace hpackcheck::spec

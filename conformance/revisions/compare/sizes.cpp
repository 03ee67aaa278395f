#include <optional>
#include <vector>

#include "conformance/judge/oracle.hpp"
#include "conformance/judge/streams/trials.hpp"
#include "conformance/revisions/compare/revision.hpp"
#include "conformance/subject/in_process.hpp"

namespace hpackcheck::compare {
namespace {

// One for each case.
using Lists = std::vector<std::optional<HeaderList>>;

Lists lists_on_streams(const Story& story, const model::Format& format) {
  Lists lists;
  for (const Case& each : story.cases) lists.push_back(each.headers);
  for (const streams::Turn& turn : streams::forecast(story, format).turns) {
    const Request::Kind kind = turn.request.kind;
    if ((kind == Request::Kind::section || kind == Request::Kind::resume) && !lists[turn.about] &&
        !turn.section.blocked && turn.section.findings.rejection() == nullptr) {
      lists[turn.about] = turn.section.fields;
    }
  }
  return lists;
}

Lists lists_of(const Story& story, const model::Format& format) {
  if (format.properties().streams) return lists_on_streams(story, format);
  Oracle oracle(story, format);
  Lists lists;
  for (const Case& each : story.cases) {
    std::optional<HeaderList> list = each.headers;
    if (!list && each.wire) {
      const model::Outcome* outcome = oracle.outcome_of(lists.size());
      if (outcome != nullptr && outcome->findings.rejection() == nullptr) list = outcome->fields;
    }
    lists.push_back(std::move(list));
  }
  return lists;
}

struct Encoding {
  std::uint64_t octets = 0;
  std::vector<std::size_t> refused{};  // By case.
};

// The sections and the encoder stream count. The decoder stream goes the other way.
Encoding encode_on_streams(Context context, const Lists& lists, const model::Format& format) {
  Story plain{.context = context, .stream_settings = kMeasuredSettings};
  for (std::size_t index = 0; index < lists.size(); ++index) {
    if (!lists[index]) continue;
    plain.cases.push_back({.headers = lists[index], .number = 4 * index});
    plain.cases.push_back({.step = hpackcheck::Step::acknowledgment, .number = 4 * index});
    plain.cases.push_back(
        {.step = hpackcheck::Step::increment, .number = model::kUndisputedInteger});
  }
  Story written;
  const Result result = streams::try_encoder(plain, {*make_codec(), format}, false, &written);
  std::vector<bool> is_written(lists.size());
  for (const Case& each : written.cases) {
    if (each.headers && each.wire) is_written[each.number.value_or(0) / 4] = true;
  }
  Encoding encoding{result.tally.octets_written};
  for (std::size_t index = 0; index < lists.size() && encoding.refused.empty(); ++index) {
    if (lists[index] && !is_written[index]) encoding.refused.push_back(index);
  }
  return encoding;
}

// A list that an encoder refuses leaves its state as it was.
Encoding encode(const Story& story, const Lists& lists, const model::Format& format) {
  if (format.properties().streams) return encode_on_streams(story.context, lists, format);
  Story plain;
  for (std::size_t index = 0; index < lists.size(); ++index) {
    plain.cases.push_back({.settings = story.cases[index].settings, .headers = lists[index]});
  }
  const std::vector<Request> requests = requests_for(plain, Role::encoder);
  const std::vector<Answer> answers =
      make_codec()
          ->converse({Role::encoder, format.properties().name, story.context}, requests)
          .answers;
  Encoding encoding;
  for (std::size_t at = 0; at < requests.size(); ++at) {
    if (at < answers.size() && answers[at].status == Answer::Status::ok) {
      encoding.octets += answers[at].wire.size();
    } else if (requests[at].fields != nullptr) {
      encoding.refused.push_back(requests[at].case_index);
    }
  }
  return encoding;
}

}  // namespace

Sizes& Sizes::operator+=(const Sizes& other) {
  lists += other.lists;
  left_out += other.left_out;
  plain_octets += other.plain_octets;
  old_octets += other.old_octets;
  new_octets += other.new_octets;
  return *this;
}

bool has_encoder(const model::Format& format) {
  return make_codec()->open({Role::encoder, format.properties().name}) != nullptr;
}

Sizes measure(const Story& story, const model::Format& old_format,
              const model::Format& new_format) {
  const bool has_streams = old_format.properties().streams || new_format.properties().streams;
  const model::Format* own = has_streams ? model::find_format(story.format) : nullptr;
  Lists lists = lists_of(story, own != nullptr ? *own : old_format);
  const Story without_settings{.context = story.context, .cases = std::vector<Case>(lists.size())};
  Sizes sizes;
  const auto octets_under = [&](const model::Format& format) {
    const Encoding encoding = encode(has_streams ? without_settings : story, lists, format);
    for (const std::size_t index : encoding.refused) lists[index].reset();
    sizes.left_out += encoding.refused.size();
    return encoding.octets;
  };
  // What one encoder refuses must leave no trace in the other's table, so both start again.
  for (std::optional<std::uint64_t> left_out; left_out != sizes.left_out;) {
    left_out = sizes.left_out;
    sizes.old_octets = octets_under(old_format);
    sizes.new_octets = octets_under(new_format);
  }
  for (const std::optional<HeaderList>& list : lists) {
    if (!list) continue;
    ++sizes.lists;
    for (const Field& field : *list) sizes.plain_octets += field.name.size() + field.value.size();
  }
  return sizes;
}

}  // namespace hpackcheck::compare

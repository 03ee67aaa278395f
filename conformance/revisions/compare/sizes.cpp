#include <optional>
#include <vector>

#include "conformance/judge/oracle.hpp"
#include "conformance/revisions/compare/revision.hpp"
#include "conformance/subject/in_process.hpp"

namespace hpackcheck::compare {
namespace {

// One for each case.
using Lists = std::vector<std::optional<HeaderList>>;

Lists lists_of(const Story& story, const model::Format& format) {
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

// A list that an encoder refuses leaves its state as it was.
Encoding encode(const Story& story, const Lists& lists, const model::Format& format) {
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
  Lists lists = lists_of(story, old_format);
  Sizes sizes;
  const auto octets_under = [&](const model::Format& format) {
    const Encoding encoding = encode(story, lists, format);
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

#include "conformance/compare/sizes.hpp"

#include <optional>
#include <vector>

#include "conformance/compare/steps.hpp"
#include "conformance/implementation/in_process.hpp"
#include "conformance/runner/oracle.hpp"

namespace hpackcheck::compare {
namespace {

// One for each case.
using Lists = std::vector<std::optional<HeaderList>>;

std::unique_ptr<Endpoint> open_encoder(const model::Format& format, Context context) {
  static const std::unique_ptr<InProcess> builtin = make_builtin();
  return builtin->open(
      {.role = Role::encoder, .format = format.properties().name, .context = context});
}

Lists lists_of(const Story& story, const model::Format& format) {
  Oracle oracle(story, format);
  Lists lists;
  for (const Case& each : story.cases) {
    std::optional<HeaderList> list = each.headers;
    if (!list && each.wire) {
      const model::Outcome* outcome = oracle.outcome_of(lists.size());
      if (outcome != nullptr && rejection_of(*outcome) == nullptr) list = outcome->fields;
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
  const std::unique_ptr<Endpoint> encoder = open_encoder(format, story.context);
  Encoding encoding;
  for (std::size_t index = 0; index < lists.size(); ++index) {
    for (const std::uint32_t setting : story.cases[index].settings) {
      if (encoder) encoder->answer({.kind = Request::Kind::resize, .number = setting});
    }
    if (!lists[index]) continue;
    const Answer answer =
        encoder ? encoder->answer({.kind = Request::Kind::encode, .fields = &*lists[index]})
                : Answer{.status = Answer::Status::unsupported};
    if (answer.status != Answer::Status::ok) encoding.refused.push_back(index);
    encoding.octets += answer.wire.size();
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
  return open_encoder(format, Context::request) != nullptr;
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

#include "conformance/judge/warnings/warnings.hpp"

#include <fmt/format.h>

#include <utility>

#include "conformance/story/words.hpp"
#include "conformance/support/process/signals.hpp"

namespace hpackcheck {

std::vector<Finding> find_warnings(const Examinee& examinee,
                                   const std::function<bool(const std::string& id)>& wants) {
  std::vector<Finding> found;
  const model::Properties& format = examinee.format.properties();
  if (!format.ordered || format.runs) return found;
  const auto inquire = [&](std::string_view name, auto inquiry) {
    const std::string id = fmt::format("{}/warning/{}", format.name, name);
    const std::size_t before = found.size();
    if (wants(id) && !interrupted()) inquiry(examinee, found);
    for (std::size_t at = before; at < found.size(); ++at) found[at].origins = {id};
  };
  const Traits& traits = examinee.subject.traits();
  if (!examinee.profile.of(Role::decoder).supported && traits.peer) return found;
  if (traits.peer) inquire("error-code", warnings::inquire_into_error_codes);
  if (traits.peer && !traits.peer->bears_cost) return found;
  inquire("list-limit",
          format.streams ? warnings::inquire_into_stream_limits : warnings::inquire_into_limits);
  const bool is_server = traits.peer && traits.peer->side == http2::Side::server;
  if (traits.has_own_process || is_server) inquire("time", warnings::inquire_into_time);
  if (traits.has_own_process) inquire("memory", warnings::inquire_into_memory);
  return found;
}

bool names_inquiries(std::string_view pattern) {
  return pattern.find("/warning") != std::string_view::npos;
}

bool depends_on_machine(std::string_view finding_id) {
  return finding_id.find("-quadratic-") != std::string_view::npos ||
         finding_id.ends_with("-memory-grows");
}

namespace warnings {

Finding warning(const Examinee& examinee, Role role, Wording wording, Story story) {
  story.format = examinee.format.properties().name;
  story.section = wording.section;
  return {.id = fmt::format("{}-{}-{}", story.format, word_for(role), wording.name),
          .level = Finding::Level::warning,
          .title = fmt::format("the {} {}", word_for(role), wording.title),
          .advice = std::move(wording.advice),
          .story = story,
          .failure = {.role = role,
                      .section = std::move(wording.section),
                      .expected = std::move(wording.expected),
                      .actual = std::move(wording.actual),
                      .evidence = story},
          .stories = 1};
}

Instruction literal(std::string name, Text value, Storage storage) {
  return {.operation = Operation::literal,
          .storage = storage,
          .name = Text{std::move(name)},
          .values = {std::move(value)}};
}

Case block_of(const Examinee& examinee, const Instructions& instructions) {
  const HeaderList& wanted = examinee.profile.of(Role::decoder).wanted_pseudo_headers;
  Instructions block;
  for (const Field& field : wanted) block.push_back(literal(field.name, {field.value}));
  block.insert(block.end(), instructions.begin(), instructions.end());
  return {.wire = examinee.format.write(block, Context::request).value()};
}

Transcript converse(const Examinee& examinee, Role role, const std::vector<Request>& requests) {
  return ask_afresh(examinee.subject, examinee.format, role, Context::request, requests);
}

}  // namespace warnings
}  // namespace hpackcheck

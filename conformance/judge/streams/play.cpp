#include "conformance/judge/streams/play.hpp"

#include <algorithm>
#include <utility>

#include "conformance/judge/profile/fitting.hpp"
#include "conformance/judge/streams/trials.hpp"

namespace hpackcheck::streams {
namespace {

void put_in_front(const HeaderList& fields, const model::Format& format, Case& each) {
  if (each.headers) each.headers->insert(each.headers->begin(), fields.begin(), fields.end());
  if (!each.wire) return;
  const auto prefix = qpack::parse_section(*each.wire, format, qpack::kLimits, false).prefix;
  if (!prefix) return;
  std::string lines;
  for (const Field& field : fields)
    lines += write(qpack::FieldLine{.name = {field.name}, .value = {field.value}}, format).value();
  each.wire->insert(prefix->length, lines);
  for (std::size_t& cut : each.cuts) cut += cut > prefix->length ? lines.size() : 0;
}

// Each list gains the mandatory pseudo-headers that it lacks. The cases keep their places.
Story as_whole_messages(const Story& story, const Examinee& examinee, Role role) {
  Story fitted = story;
  fitted.context = direction_of(story, examinee.profile);
  std::vector<std::optional<HeaderList>> lists(story.cases.size());
  for (Turn& turn : forecast(story, examinee.format).turns) {
    if (turn.request.kind != Request::Kind::table)
      lists[turn.about] = std::move(turn.section.fields);
  }
  std::optional<std::uint64_t> limit;
  for (std::size_t index = 0; index < story.cases.size(); ++index) {
    Case& each = fitted.cases[index];
    if (each.header_list_limit) limit = each.header_list_limit;
    const std::optional<HeaderList>& list = each.headers ? each.headers : lists[index];
    if (each.step != Step::block || !list) continue;
    const HeaderList missing =
        lacking(*list, fitted.context, examinee.profile.of(role, fitted.context));
    put_in_front(missing, examinee.format, each);
    // The list stays just as far from its limit.
    if (limit) each.header_list_limit = std::max(*limit, *limit + list_size(missing));
  }
  return fitted;
}

Result decode_every_way(const Story& story, const Examinee& examinee,
                        const ReplayOptions& options) {
  const Forecast foreseen = forecast(story, examinee.format);
  if (foreseen.is_impossible) return {.unsupported = "a stream that is not blocked or cancelled"};
  std::vector<Cutting> cuttings{Cutting::whole, Cutting::as_written};
  if (options.every_cutting && !examinee.subject.traits().whole_blocks)
    cuttings.insert(cuttings.end(), {Cutting::octet_by_octet, Cutting::random});
  std::optional<Result> first;
  for (const Cutting cutting : cuttings) {
    Result result = try_decoder(story, examinee, foreseen, cutting, options.seed);
    if (result.verdict() != Result::Verdict::passed) return result;
    if (!first) first = std::move(result);
  }
  return std::move(*first);
}

// Our own decoder must also read what our own encoder writes.
Result read_back(Story written, const Examinee& examinee) {
  std::erase_if(written.cases, [](const Case& each) { return each.tests_encoder(); });
  if (written.cases.empty() || !label(written, examinee.format)) return {};
  Result read =
      try_decoder(written, examinee, forecast(written, examinee.format), Cutting::as_written, 0);
  if (read.failure) add_note(read, "The sections are those that its own encoder wrote.");
  return read;
}

Result encode_every_way(const Story& story, const Examinee& examinee) {
  Story written;
  Result result = try_encoder(story, examinee, false, &written);
  if (result.unsupported == name_of(Request::Kind::settings) &&
      story.stream_settings != StreamSettings{}) {
    Story without_table = story;
    without_table.stream_settings = {};
    result = encode_every_way(without_table, examinee);
    result.tally.fitted = 1;
    result.tally.leave_unchecked(Aspect::table);
    return result;
  }
  if (result.verdict() != Result::Verdict::passed) return result;
  const auto can_be_cut = [](const Case& each) {
    return each.step == Step::acknowledge && each.wire->size() > 1;
  };
  if (std::any_of(written.cases.begin(), written.cases.end(), can_be_cut)) {
    if (Result cut = try_encoder(story, examinee, true); cut.failure) {
      add_note(cut, "It happens only when the feedback arrives in fragments.");
      return cut;
    }
  }
  if (!examinee.subject.traits().follows_policy) return result;
  Result read = read_back(std::move(written), examinee);
  return read.failure ? read : result;
}

}  // namespace

Result play(const Story& story, const Examinee& examinee, const ReplayOptions& options) {
  if (story.cases.empty()) return {.unsupported = "a story without blocks or lists"};
  const Role role = role_of(story);
  const auto play_side = [&](const Story& played) {
    return role == Role::decoder ? decode_every_way(played, examinee, options)
                                 : encode_every_way(played, examinee);
  };
  const bool wants_messages =
      examinee.profile.of(role, direction_of(story, examinee.profile)).wants_messages;
  Result result =
      wants_messages ? play_side(as_whole_messages(story, examinee, role)) : play_side(story);
  result.tally.fitted |= wants_messages ? 1 : 0;
  result.tally.unfitted = result.met_limit ? 1 : 0;
  for (const Case& each : story.cases) {
    if (each.step != Step::block) continue;
    result.tally.blocks += each.wire ? 1 : 0;
    result.tally.lists += each.tests_encoder() ? 1 : 0;
  }
  return result;
}

}  // namespace hpackcheck::streams

#include "conformance/judge/replay.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "conformance/judge/decoder_trial.hpp"
#include "conformance/judge/encoder_trial.hpp"
#include "conformance/judge/peer/fitting.hpp"
#include "conformance/judge/profile/fitting.hpp"
#include "conformance/judge/streams/play.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

Result decode_every_way(const Story& story, const Examinee& examinee,
                        const ReplayOptions& options) {
  Oracle oracle(story, examinee.format);
  std::optional<Result> first;
  for (const Cutting cutting :
       cuttings_for(story, examinee.subject.traits(), options.every_cutting)) {
    Result result = try_decoder(story, examinee, oracle, cutting, options.seed);
    if (result.failure && first) {
      add_note(result, "It happens only when blocks arrive in fragments.");
      if (result.failure->cause.empty()) result.failure->cause = "fragments";
    }
    if (result.verdict() != Result::Verdict::passed) return result;
    if (!first) first = std::move(result);
  }
  return std::move(*first);
}

// Our own decoder must also read what our own encoder writes.
Result encode_and_read_back(const Story& story, const Examinee& examinee,
                            const ReplayOptions& options) {
  const bool reads_back = examinee.subject.traits().follows_policy;
  Story written{.section = story.section, .context = story.context};
  Result result = try_encoder(story, examinee, reads_back ? &written : nullptr);
  if (result.verdict() != Result::Verdict::passed || written.cases.empty()) return result;

  Result read = decode_every_way(written, examinee, options);
  if (!read.failure) return result;
  add_note(read, "The blocks are those that its own encoder wrote.");
  return read;
}

// The model's writer must turn each case's instructions into its wire.
std::optional<Failure> check_instructions(const Story& story, const model::Format& format) {
  for (std::size_t index = 0; index < story.cases.size(); ++index) {
    const Case& each = story.cases[index];
    if (!each.wire || !each.instructions) continue;
    const std::optional<std::string> wire = format.write(*each.instructions, story.context);
    if (wire == each.wire) continue;
    return Failure{.kind = Failure::Kind::wrong_bytes,
                   .role = Role::encoder,
                   .case_index = index,
                   .section = escaped(each.section.empty() ? story.section : each.section),
                   .expected = abridged(to_hex(*each.wire), 200),
                   .actual = wire ? abridged(to_hex(*wire), 200) : "instructions with no wire form",
                   .note = "This is what the model writes for the case's instructions.",
                   .evidence = {.format = format.properties().name, .cases = {Case{}}}};
  }
  return std::nullopt;
}

void note_unchecked(const Story& story, const Traits& traits, Tally& tally) {
  const auto is_marked = [](const Field& field) { return field.never_indexed; };
  for (const Case& each : story.cases) {
    if (traits.whole_blocks && !each.cuts.empty()) tally.leave_unchecked(Aspect::fragments);
    if (!traits.never_indexed && each.headers &&
        std::any_of(each.headers->begin(), each.headers->end(), is_marked)) {
      tally.leave_unchecked(Aspect::marks);
    }
  }
}

Result play(const Story& story, const Examinee& examinee, const ReplayOptions& options) {
  const Traits& traits = examinee.subject.traits();
  Result total;
  for (const Case& each : story.cases) {
    total.tally.blocks += each.wire ? 1 : 0;
    total.tally.lists += each.tests_encoder() ? 1 : 0;
  }
  const bool decodes = total.tally.blocks > 0;
  const bool encodes = total.tally.lists > 0 || (story.encoder && traits.follows_policy);
  if (!decodes && !encodes) return {.unsupported = "a story without blocks or lists"};

  for (const auto part :
       {decodes ? decode_every_way : nullptr, encodes ? encode_and_read_back : nullptr}) {
    if (part == nullptr) continue;
    Result result = part(story, examinee, options);
    if (result.verdict() != Result::Verdict::passed) return result;
    total.tally += result.tally;
    total.met_limit |= result.met_limit;
  }
  if (traits.predictable && options.every_cutting)
    total.failure = check_instructions(story, examinee.format);
  return total;
}

Result play_as_messages(const Story& story, const Examinee& examinee,
                        const ReplayOptions& options) {
  const std::optional<Story> whole = as_whole_messages(story, examinee.format, examinee.profile);
  Result result = play(whole ? *whole : story, examinee, options);
  result.tally.fitted = whole ? 1 : 0;
  return result;
}

Result play_within_limits(const Story& story, const Examinee& examinee,
                          const ReplayOptions& options) {
  Result result = play_as_messages(story, examinee, options);
  if (result.failure || result.tally.either_rejected == 0 || !options.refit ||
      examinee.subject.traits().predictable)
    return result;
  if (const std::optional<Story> smaller =
          within_limits(story, examinee.format, examinee.profile)) {
    Result again = play_as_messages(*smaller, examinee, options);
    if (again.failure) {
      add_note(again, "The story has been fitted to its limits, and the cases are counted anew.");
      return again;
    }
    result.tally.fitted = 1;
    result.met_limit = again.met_limit;
  }
  result.tally.unfitted = result.met_limit ? 1 : 0;
  return result;
}

Result play_to_library(const Story& story, const Examinee& examinee, const ReplayOptions& options) {
  Result result = play_within_limits(story, examinee, options);
  if (!result.unsupported.starts_with(name_of(Request::Kind::resize))) return result;
  const std::uint32_t usual = examinee.format.properties().default_table_size.value_or(0);
  if (const std::optional<Story> fixed = under_setting(story, examinee.format, usual)) {
    result = play_within_limits(*fixed, examinee, options);
    result.tally.fitted = 1;
    result.tally.leave_unchecked(Aspect::settings);
  }
  return result;
}

// A server has other things on its mind, so a failure counts only if it comes every time.
bool recurs(const Failure& failure, const std::function<Result()>& play_again) {
  constexpr int kRepeats = 2;
  if (failure.kind == Failure::Kind::crash) return true;
  for (int repeat = failure.kind == Failure::Kind::hang ? 1 : 0; repeat < kRepeats; ++repeat) {
    const Result again = play_again();
    if (again.failure && again.failure->kind == Failure::Kind::crash) return true;
    if (!again.failure || again.failure->case_index != failure.case_index) return false;
  }
  return true;
}

Result play_to_peer(const Story& story, const Examinee& examinee, const ReplayOptions& options) {
  if (&examinee.format != &http2_format() || story.cases.empty())
    return play(story, examinee, options);
  PeerStory fitted = fit_to_peer(story, examinee);
  if (!fitted.story) return {.unsupported = fitted.want};
  if (options.probe) fitted.story = with_probes(*fitted.story, examinee);

  const auto play_once = [&] { return play_within_limits(*fitted.story, examinee, options); };
  Result result = play_once();
  if (result.failure && !recurs(*result.failure, play_once) && !examinee.subject.loss())
    return {.unsupported = "the same answer each time"};
  if (fitted.has_lost_settings) result.tally.leave_unchecked(Aspect::settings);
  return result;
}

}  // namespace

Result replay(const Story& story, const Examinee& examinee, const ReplayOptions& options) {
  for (const Story& earlier : story.earlier) replay(earlier, examinee, {.seed = options.seed});
  const auto play_to = examinee.format.properties().streams ? streams::play
                       : examinee.subject.traits().peer     ? play_to_peer
                                                            : play_to_library;
  Result result = play_to(story, examinee, options);
  note_unchecked(story, examinee.subject.traits(), result.tally);
  return result;
}

}  // namespace hpackcheck

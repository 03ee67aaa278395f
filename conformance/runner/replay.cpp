#include "conformance/runner/replay.hpp"

#include <algorithm>
#include <utility>

#include "conformance/runner/decoder_trial.hpp"
#include "conformance/runner/encoder_trial.hpp"
#include "conformance/story/hex.hpp"
#include "conformance/story/text.hpp"

namespace hpackcheck {
namespace {

std::vector<Cutting> cuttings_for(const Story& story, const Traits& traits,
                                  const ReplayOptions& options) {
  if (traits.whole_blocks) return {Cutting::whole};
  if (!options.every_cutting) return {Cutting::as_written};
  std::vector<Cutting> cuttings{Cutting::whole, Cutting::octet_by_octet, Cutting::random};
  const auto has_cuts = [](const Case& each) { return !each.cuts.empty(); };
  if (std::any_of(story.cases.begin(), story.cases.end(), has_cuts)) {
    cuttings.insert(cuttings.begin() + 1, Cutting::as_written);
  }
  return cuttings;
}

void add_note(Result& result, std::string_view note) {
  std::string& notes = result.failure->note;
  notes += (notes.empty() ? "" : " ") + std::string(note);
}

Result decode_every_way(const Story& story, const model::Format& format,
                        Implementation& implementation, const ReplayOptions& options) {
  Oracle oracle(story, format);
  std::optional<Result> first;
  for (const Cutting cutting : cuttings_for(story, implementation.traits(), options)) {
    Result result = try_decoder(story, format, implementation, oracle, cutting, options.seed);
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
Result encode_and_read_back(const Story& story, const model::Format& format,
                            Implementation& implementation, const ReplayOptions& options) {
  const bool reads_back = implementation.traits().origin == Traits::Origin::builtin;
  Story written{.section = story.section, .context = story.context};
  Result result = try_encoder(story, format, implementation, reads_back ? &written : nullptr);
  if (result.verdict() != Result::Verdict::passed || written.cases.empty()) return result;

  Result read = decode_every_way(written, format, implementation, options);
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

}  // namespace

Result replay(const Story& story, const model::Format& format, Implementation& implementation,
              const ReplayOptions& options) {
  const Traits& traits = implementation.traits();
  Tally tally;
  for (const Case& each : story.cases) {
    tally.blocks += each.wire ? 1 : 0;
    tally.lists += each.tests_encoder() ? 1 : 0;
  }
  if (tally.blocks + tally.lists == 0) return {.unsupported = "a story without blocks or lists"};

  if (tally.blocks > 0) {
    Result result = decode_every_way(story, format, implementation, options);
    if (result.verdict() != Result::Verdict::passed) return result;
    tally += result.tally;
  }
  if (tally.lists > 0 || (story.encoder && traits.origin == Traits::Origin::builtin)) {
    Result result = encode_and_read_back(story, format, implementation, options);
    if (result.verdict() != Result::Verdict::passed) return result;
    tally += result.tally;
  }
  if (traits.is_ours() && options.every_cutting) {
    if (auto failure = check_instructions(story, format)) return {.failure = std::move(failure)};
  }
  return {.tally = tally};
}

}  // namespace hpackcheck

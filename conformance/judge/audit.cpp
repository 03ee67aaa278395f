#include "conformance/judge/audit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "conformance/evidence/pieces.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/judge/comparison.hpp"
#include "conformance/judge/labeller.hpp"
#include "conformance/judge/malformed.hpp"
#include "conformance/judge/profile/profile.hpp"
#include "conformance/judge/streams/forecast.hpp"
#include "conformance/story/words.hpp"

namespace hpackcheck {
namespace {

std::string_view sender_of(const Flow& flow) {
  return flow.sender ? name_of(*flow.sender) : "sender";
}

Finding finding_against(const Flow& flow, Role role, std::string_view name, std::string_view deed,
                        Failure failure) {
  failure.role = role;
  const std::string format =
      flow.heading.format.empty() ? http2_format().properties().name : flow.heading.format;
  return {.id = fmt::format("{}-{}-{}-{}", format, word_for(role), sender_of(flow), name),
          .title = fmt::format("the {} {}", sender_of(flow), deed),
          .story = {.format = format},
          .failure = std::move(failure)};
}

bool has_ordinary_fields(const HeaderList& fields) {
  const auto is_long = [](const Field& field) {
    return field.name.size() > floor_of(Measure::name) ||
           field.name.size() + field.value.size() > floor_of(Measure::field);
  };
  return fields.size() <= floor_of(Measure::fields) &&
         std::none_of(fields.begin(), fields.end(), is_long);
}

// Some rules of QPACK bind only the encoder, so the codec has no words for them.
std::string deed_for(const std::string& cause) {
  constexpr std::pair<std::string_view, std::string_view> kDeeds[] = {
      {"", "writes a section with other fields than its list has"},
      {"instruction-without-table", "uses the encoder stream, though it may have no table"},
      {"evicts-unacknowledged", "evicts an entry before its arrival is acknowledged"},
      {"evicts-referenced", "evicts an entry that a section still needs"},
      {"insert-count-too-large", "writes a Required Insert Count that is larger than needed"},
      {"inserts-missing", "writes a section whose entries never come"},
      {"too-many-blocked-streams", "lets more streams block than the setting allows"}};
  for (const auto& [name, deed] : kDeeds) {
    if (name == cause) return std::string(deed);
  }
  return fmt::format("writes an invalid section or instruction: {}", rule_broken_by(cause));
}

}  // namespace

Audit::Hearing& Audit::hearing_of(const std::string& id, const Flow& flow) {
  const auto [place, is_new] =
      open_.try_emplace(id, Hearing{{id, http2_format().properties().name}});
  if (is_new) ids_by_key_[flow.key()] = id;
  return place->second;
}

void Audit::take(const std::string& id, const Flow& flow, const Case& each, Provenance provenance) {
  Hearing& hearing = hearing_of(id, flow);
  if (hearing.is_over) return;
  if (has_streams(flow.heading)) return take_step(hearing, flow, each);
  if (!hearing.decoder) {
    const model::Format& format = format_named(hearing.verdict.format = flow.heading.format);
    hearing.decoder.emplace(format, flow.heading.context, kNoLimits);
    hearing.recent = flow.heading;
    hearing.setting = format.properties().default_table_size.value_or(0);
  }
  forget_old_cases(hearing);
  hearing.recent.cases.push_back(each);
  for (const std::uint32_t setting : each.settings)
    hearing.decoder->resize(hearing.setting = setting);
  if (!each.wire) return;
  if (provenance == Provenance::supplied) {
    hearing.decoder->decode(*each.wire);
    return;
  }
  ++hearing.verdict.result.tally.blocks;
  judge_block(hearing, flow, each);
}

void Audit::forget_old_cases(Hearing& hearing) {
  constexpr std::size_t kMostKept = 32;
  const model::Decoder& decoder = *hearing.decoder;
  if (hearing.recent.cases.size() < kMostKept + 2 * hearing.cases_when_restored ||
      !can_restore(decoder.format()))
    return;
  hearing.recent.cases =
      restoring(decoder.format(), decoder.context(), decoder.state(), hearing.setting);
  hearing.cases_when_restored = hearing.recent.cases.size();
}

void Audit::judge_block(Hearing& hearing, const Flow& flow, const Case& each) {
  const model::Outcome outcome = decode_in_pieces(*hearing.decoder, *each.wire);
  const model::Findings& found = outcome.findings;
  Failure failure{.case_index = hearing.verdict.result.tally.blocks - 1};
  const std::optional<model::Fault>& fault = found.fault ? found.fault : found.objection;
  if (!fault) {
    const Context direction = direction_of(outcome.fields).value_or(flow.heading.context);
    hearing.is_beyond_doubt =
        hearing.is_beyond_doubt && !found.form_is_open &&
        outcome.list_size <= floor_of(Measure::list) && has_ordinary_fields(outcome.fields) &&
        !model::list_latitude(hearing.decoder->format(), direction, outcome.fields);
    if (!hearing.decoder->format().properties().ordered || !is_malformed(outcome.fields)) return;
    failure.section = "RFC 9113, section 8.2.1";
    failure.expected =
        "names in lower case, values without NUL, CR or LF, and each pseudo-header once and first";
    failure.actual = show_list(outcome.fields);
    Finding warning = finding_against(flow, Role::encoder, "malformed", "sends a malformed list",
                                      std::move(failure));
    warning.level = Finding::Level::warning;
    warning.advice = "The block is valid, but the other side must refuse the message.";
    add_finding(hearing, std::move(warning));
    return;
  }
  // A connection that was joined late may have any entry, in a table of any size.
  if (!flow.from_start && flow.connection > 0 && fault->cause == "index-out-of-range") {
    hearing.is_over = true;
    hearing.verdict.result.unsupported = "the start of the connection";
    return;
  }
  failure.kind = Failure::Kind::invalid_block;
  failure.cause = fault->cause;
  failure.section = fault->section;
  failure.expected = "a valid block";
  failure.actual = fmt::format("{} (offset {})", fault->explanation, fault->offset);
  fail(hearing,
       finding_against(flow, Role::encoder, fault->cause,
                       fmt::format("writes an invalid block: {}", rule_broken_by(fault->cause)),
                       std::move(failure)));
}

void Audit::take_step(Hearing& hearing, const Flow& flow, const Case& each) {
  if (!hearing.streams) {
    hearing.streams.emplace(format_named(hearing.verdict.format = flow.heading.format), flow);
    hearing.recent = flow.heading;
  }
  hearing.recent.cases.push_back(each);
  hearing.verdict.result.tally.blocks += each.step == Step::block ? 1 : 0;
  if (auto breach = hearing.streams->take(hearing.recent))
    judge_breach(hearing, flow, std::move(*breach));
}

void Audit::finish_steps(Hearing& hearing, const Flow& flow) {
  if (auto breach = hearing.streams->finish(hearing.recent))
    return judge_breach(hearing, flow, std::move(*breach));
  const std::optional<Failure>& oddity = hearing.streams->oddity();
  if (!oddity) return;
  const bool is_cut = oddity->cause == "truncated";
  Finding warning = finding_against(flow, Role::encoder, oddity->cause + "-input",
                                    is_cut ? "leaves an instruction unfinished"
                                           : "has its sections too far ahead of their entries",
                                    *oddity);
  warning.level = Finding::Level::warning;
  warning.advice = is_cut ? "The input may be cut short."
                          : "They may have been written in a valid order, but a decoder with these "
                            "settings must reject them in this one.";
  hearing.recent.cases.resize(oddity->case_index + 1);
  add_finding(hearing, std::move(warning));
}

void Audit::judge_breach(Hearing& hearing, const Flow& flow, Failure breach) {
  const std::string cause = breach.cause;
  if (!flow.from_start && (cause == "inserts-missing" || cause == "insert-count-invalid")) {
    hearing.is_over = true;
    hearing.verdict.result.unsupported = "all of the encoder stream";
    return;
  }
  const std::string name = cause.empty() ? std::string(name_of(breach.kind)) : cause;
  Finding finding = finding_against(flow, Role::encoder, name, deed_for(cause), std::move(breach));
  if (flow.feedback == Flow::Feedback::none && finding.failure.section.starts_with("2.1."))
    finding.advice = "The file's name ends in 0, which says that nothing is ever acknowledged.";
  fail(hearing, std::move(finding));
}

void Audit::take_frame(const std::string& id, const Flow& flow, const http2::Frame& frame) {
  Hearing& hearing = hearing_of(id, flow);
  if (frame.type == http2::Type::goaway && error_of(frame) == http2::ErrorCode::compression_error)
    hearing.complaint = describe(frame);
}

void Audit::take_violation(const std::string& id, const Flow& flow,
                           const http2::Violation& violation) {
  Hearing& hearing = hearing_of(id, flow);
  if (hearing.is_over) return;
  hearing.recent = flow.heading;
  fail(hearing, finding_against(flow, Role::encoder, "framing", "breaks a rule of framing",
                                {.kind = Failure::Kind::invalid_block,
                                 .case_index = hearing.verdict.result.tally.blocks,
                                 .section = "RFC 9113, section " + violation.section(),
                                 .expected = "a valid frame",
                                 .actual = violation.what()}));
}

// The decoder is at fault if all that it was sent is known, and none of it can be objected to.
void Audit::judge_complaint(Hearing& plaintiff, const Hearing& other) {
  const Flow& sent = *other.finished;
  if (!plaintiff.complaint || plaintiff.is_over || other.is_over || !other.decoder) return;
  const bool is_sure =
      other.is_beyond_doubt && sent.from_start && sent.is_whole && sent.knows_settings;
  Finding finding = finding_against(
      *plaintiff.finished, Role::decoder, is_sure ? "rejects-valid" : "complains",
      is_sure ? "rejects valid blocks"
              : "reports a decoding error, though no block that can be seen is invalid",
      {.kind = Failure::Kind::rejects_valid,
       .case_index = other.verdict.result.tally.blocks - 1,
       .section = "RFC 9113, section 4.3",
       .expected = fmt::format("no error: each block that the {} sent is valid", sender_of(sent)),
       .actual = *plaintiff.complaint});
  finding.advice = is_sure
                       ? "`import` makes a story of the blocks, to replay against its decoder."
                       : "A block may be past one of its limits, or be missing from the capture.";
  plaintiff.recent = other.recent;
  if (is_sure) return fail(plaintiff, std::move(finding));
  finding.level = Finding::Level::warning;
  add_finding(plaintiff, std::move(finding));
}

void Audit::finish(const std::string& id, const Flow& flow) {
  Hearing& hearing = hearing_of(id, flow);
  hearing.finished = flow;
  if (hearing.streams && !hearing.is_over) finish_steps(hearing, flow);
  const auto other_id = ids_by_key_.find(flow.key() ^ 1);
  const auto other = other_id == ids_by_key_.end() ? open_.end() : open_.find(other_id->second);
  if (other != open_.end()) {
    if (!other->second.finished) return;
    judge_complaint(hearing, other->second);
    judge_complaint(other->second, hearing);
    verdicts.push_back(std::move(other->second.verdict));
    open_.erase(other);
    ids_by_key_.erase(other_id);
  }
  verdicts.push_back(std::move(hearing.verdict));
  open_.erase(id);
  ids_by_key_.erase(flow.key());
}

void Audit::fail(Hearing& hearing, Finding finding) {
  hearing.is_over = true;
  hearing.verdict.result.failure = finding.failure;
  hearing.verdict.finding = add_finding(hearing, std::move(finding));
  Story& evidence = hearing.verdict.result.failure->evidence = {.format = hearing.verdict.format};
  if (hearing.recent.cases.empty()) return;
  evidence.stream_settings = hearing.recent.stream_settings;
  evidence.cases = {hearing.streams
                        ? hearing.recent.cases[hearing.verdict.result.failure->case_index]
                        : hearing.recent.cases.back()};
}

// One finding stands for all the connections that show the same.
std::size_t Audit::add_finding(const Hearing& hearing, Finding finding) {
  auto same = std::find_if(findings.begin(), findings.end(),
                           [&](const Finding& each) { return each.id == finding.id; });
  if (same == findings.end()) {
    finding.origins = {hearing.verdict.id};
    finding.failure.note =
        hearing.recent.description.empty() ? "" : hearing.recent.description + ".";
    if (!hearing.recent.cases.empty()) {
      finding.story = finding.failure.evidence = hearing.recent;
      const model::Format& format = format_named(finding.story.format);
      hearing.streams ? streams::label(finding.story, format)
                      : relabel(finding.story, format, Labeller::Detail::fields);
    }
    same = findings.insert(same, std::move(finding));
  }
  ++same->stories;
  return static_cast<std::size_t>(same - findings.begin());
}

}  // namespace hpackcheck

#include "conformance/cli/intake.hpp"

#include <fmt/format.h>

#include <utility>

#include "conformance/evidence/restoration.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

// Judging a story takes several times its own memory.
constexpr std::size_t kMostHeldWhole = std::size_t{48} << 20;
constexpr std::size_t kPartSize = std::size_t{4} << 20;

std::size_t memory_of(const Case& each) {
  std::size_t size = sizeof each + (each.wire ? each.wire->size() : 0);
  for (const auto* list : {&each.headers, &each.table}) {
    if (*list) size += list_size(**list) + sizeof(Field) * (*list)->size();
  }
  return size;
}

}  // namespace

std::string id_of_flow(const std::string& input, const std::string& flow_name) {
  return flow_name.empty() ? input : input + "#" + flow_name;
}

std::vector<std::string> inputs_behind(std::vector<std::string> ids) {
  for (std::string& id : ids) {
    if ((id.ends_with("-requests") || id.ends_with("-responses")) && !is_regular_file(id))
      id = id.substr(0, id.rfind('#'));
  }
  return ids;
}

void add_audit(Audit audit, Run& run) {
  if (audit.verdicts.empty()) return;
  if (run.records.empty()) run.implementations.clear();
  const std::size_t implementation = run.implementations.size();
  run.implementations.push_back({{.name = "traffic", .predictable = true}});
  for (Audit::Verdict& verdict : audit.verdicts) {
    run.records.push_back({.id = std::move(verdict.id),
                           .format = std::move(verdict.format),
                           .implementation = implementation,
                           .result = std::move(verdict.result)});
    if (verdict.finding) run.records.back().finding = run.findings.size() + *verdict.finding;
  }
  for (Finding& finding : audit.findings) {
    std::string origin = finding.origins.back();
    run.findings.push_back({std::move(finding), implementation, std::move(origin)});
  }
}

Intake::Pending::Pending(const Flow& flow)
    : name(flow.name()),
      story(flow.heading),
      labeller(flow),
      can_divide(!has_streams(flow.heading)) {}

void Intake::take(const Flow& flow, Case each, Provenance provenance) {
  // A capture that has the start of a connection has its settings too.
  const bool has_own = flow.kind == Flow::Kind::blocks && flow.connection > 0 && flow.from_start;
  if (!std::exchange(has_begun_[flow.key()], true) && options_.first_setting && !has_own &&
      !has_streams(flow.heading))
    each.settings.insert(each.settings.begin(), *options_.first_setting);
  if (flow.kind == Flow::Kind::blocks) {
    if (provenance == Provenance::input_after_gap)
      note(fmt::format("{}: {}", escaped(id_of(flow)), kEarlierBlocksMissing));
    audit_.take(id_of(flow), flow, each, provenance);
    if (!options_.replays_blocks) return;
  }
  Pending& pending = pending_.try_emplace(flow.key(), flow).first->second;
  if (!pending.labeller.label(each)) return;
  const std::size_t size = memory_of(each);
  pending.story.cases.push_back(std::move(each));
  pending.memory += size;
  if (options_.keeps_whole || !pending.can_divide ||
      (memory_ += size) < (is_dividing_ ? kPartSize : kMostHeldWhole))
    return;

  if (!std::exchange(is_dividing_, true))
    note(escaped(id_) +
         ": it is so long that it is played in parts, each to a new context; see --whole");
  for (auto& [key, waiting] : pending_) send_parts(waiting, false);
  memory_ = 0;
}

// The cases that bring a new context to where the part has left one. Nothing if there are none
// such.
std::optional<std::vector<Case>> Intake::next_opening(Pending& pending, const Story& part) {
  const model::Format& format = format_named(part.format);
  const bool has_blocks = role_of(part) == Role::decoder;
  if (part.encoder || (has_blocks && !can_restore(format))) return std::nullopt;
  model::Decoder decoder(format, part.context);
  std::optional<std::uint32_t> setting = format.properties().default_table_size;
  bool is_settled = true;
  for (const Case& each : part.cases) {
    for (const std::uint32_t value : each.settings) decoder.resize(*(setting = value));
    if (each.header_list_limit) pending.list_limit = each.header_list_limit;
    is_settled = each.wire || (is_settled && each.settings.empty());
    if (each.wire && decoder.decode(*each.wire).findings.rejection() != nullptr)
      return std::nullopt;
  }
  if (!has_blocks)
    return setting ? std::vector<Case>{{.settings = {*setting}}} : std::vector<Case>();
  if (!is_settled) return std::nullopt;
  std::vector<Case> cases = restoring(format, part.context, decoder.state(), setting.value_or(0));
  Story opening{.context = part.context, .cases = std::move(cases)};
  relabel(opening, format, Labeller::Detail::fields);
  if (pending.list_limit) opening.cases.push_back({.header_list_limit = pending.list_limit});
  return std::move(opening.cases);
}

void Intake::send_parts(Pending& pending, bool is_last) {
  std::vector<Case> all = std::exchange(pending.story.cases, {});
  std::vector<Case> cases;
  std::size_t memory = 0;
  for (std::size_t at = 0; at < all.size(); ++at) {
    memory += memory_of(cases.emplace_back(std::move(all[at])));
    const bool ends = at + 1 == all.size();
    if (cases.size() <= pending.supplied || (!ends && (memory < kPartSize || !pending.can_divide)))
      continue;

    Story part = pending.story;
    part.cases = std::move(cases);
    std::optional<std::vector<Case>> opening =
        is_last && ends ? std::vector<Case>() : next_opening(pending, part);
    cases = opening ? std::move(*opening) : std::move(part.cases);
    pending.can_divide = opening.has_value();
    if (!opening) continue;
    const auto shift = static_cast<std::ptrdiff_t>(pending.cases_before) -
                       static_cast<std::ptrdiff_t>(pending.supplied);
    pending.cases_before += part.cases.size() - std::exchange(pending.supplied, cases.size());
    examination_.add_part(id_of_flow(id_, pending.name), std::move(part), shift);
    memory = 0;
  }
  pending.story.cases = std::move(cases);
}

void Intake::take_frame(const Flow& flow, const http2::Frame& frame) {
  audit_.take_frame(id_of(flow), flow, frame);
}

void Intake::take_violation(const Flow& flow, const http2::Violation& violation) {
  audit_.take_violation(id_of(flow), flow, violation);
}

void Intake::finish(const Flow& flow) {
  if (flow.kind == Flow::Kind::blocks) audit_.finish(id_of(flow), flow);
  has_begun_.erase(flow.key());
  auto whole = pending_.extract(flow.key());
  if (!whole) {
    if (flow.kind == Flow::Kind::story) examination_.add(id_of(flow), flow.heading);
    return;
  }
  Pending& pending = whole.mapped();
  memory_ -= std::min(memory_, pending.memory);
  if (pending.cases_before > 0) return send_parts(pending, true);
  pending.labeller.complete(pending.story);
  examination_.add(id_of(flow), std::move(pending.story));
}

}  // namespace hpackcheck

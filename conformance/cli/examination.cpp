#include "conformance/cli/examination.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "conformance/cli/output.hpp"
#include "conformance/diff/findings/triage.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/judge/replay.hpp"
#include "conformance/judge/warnings/warnings.hpp"
#include "conformance/support/process/signals.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

// Each batch gets a new process, so that what a story leaves behind reaches the same later stories
// however many jobs there are.
constexpr std::size_t kStoriesInBatch = 600;
constexpr std::uint64_t kHeaviestBatch = 16'000'000;

bool is_all_valid(const Story& story) {
  return std::all_of(story.cases.begin(), story.cases.end(),
                     [](const Case& each) { return each.expect == Expectation::accept; });
}

}  // namespace

Examination::Examination(std::vector<Subject*> subjects, std::size_t jobs, std::uint64_t seed,
                         Recall recall)
    : subjects_(std::move(subjects)),
      seed_(seed),
      recall_(std::move(recall)),
      breakdowns_(subjects_.size()),
      team_(subjects_, jobs) {
  for (const Subject* subject : subjects_) run_.implementations.push_back({subject->traits()});
}

const Profile& Examination::profile_of(std::size_t subject, const model::Format& format) {
  const auto [place, is_new] = profiles_.try_emplace({subject, format.properties().name});
  Profile& profile = place->second;
  Tested& tested = run_.implementations[subject];
  // A predictable subject is not judged by its profile, which is then only for the report.
  if (!is_new || (tested.predictable && tested.profile)) return profile;
  progress_.show([&] { return "measuring the profile of " + abridged(tested.name, 40); }, true);
  profile = measure_profile(*subjects_[subject], format);
  subjects_[subject]->rest();
  if (!tested.profile &&
      (profile.of(Role::decoder).supported || profile.of(Role::encoder).supported))
    tested.profile = profile;
  return profile;
}

void Examination::add(const std::string& id, Story story, std::optional<std::size_t> only) {
  enqueue({{id, std::move(story)}, !only}, only);
}

// Each is a batch by itself, so that few are held at a time.
void Examination::add_part(const std::string& id, Story part, std::ptrdiff_t shift) {
  enqueue({.named = {id, std::move(part)}, .refit = true, .shift = shift}, {});
  if (!batch_.empty()) submit_batch();
}

void Examination::enqueue(Item next, std::optional<std::size_t> only) {
  constexpr std::size_t kTriesOfBroken = 3;
  Item& item = batch_.emplace_back(std::move(next));
  const Story& story = item.named.story;
  const model::Format& format = format_named(story.format);
  const Role role = role_of(story);
  batch_weight_ += weight_of(story);
  for (std::size_t subject = 0; subject < subjects_.size(); ++subject) {
    if (only.value_or(subject) != subject) continue;
    const Profile& profile = profile_of(subject, format);
    item.takers.emplace_back(subject, &profile);
    if (profile.of(role).broken && ++tries_of_broken_[{&profile, role}] > kTriesOfBroken)
      item.spared.push_back(subject);
  }
  if (batch_.size() == kStoriesInBatch || batch_weight_ >= kHeaviestBatch) submit_batch();
}

bool Examination::is_supported_by_none(const model::Format& format) {
  for (std::size_t subject = 0; subject < subjects_.size(); ++subject) {
    const Profile& profile = profile_of(subject, format);
    for (const Role role : {Role::decoder, Role::encoder}) {
      if (profile.of(role, Context::request).supported ||
          profile.of(role, Context::response).supported)
        return false;
    }
  }
  return true;
}

void Examination::pass_over(const std::string& id, const model::Format& format) {
  finish_stories();  // Records stay in the order of their stories.
  const std::string& name = format.properties().name;
  for (std::size_t subject = 0; subject < subjects_.size(); ++subject) {
    run_.records.push_back({.id = id,
                            .format = name,
                            .implementation = subject,
                            .result = {.unsupported = "new decoder " + name}});
  }
}

void Examination::submit_batch() {
  const auto batch = std::make_shared<std::vector<Item>>(std::exchange(batch_, {}));
  batch_weight_ = 0;
  team_.submit([this, batch](std::size_t worker) {
    return [this, batch, records = play(*batch, worker)]() mutable {
      const std::size_t first = run_.records.size();
      auto item = batch->begin();
      for (std::size_t taken = 0; Record & record : records) {
        const auto has_failed_before = [&](const Failed& failed) {
          const Record& earlier = run_.records[failed.record];
          return earlier.id == record.id && earlier.implementation == record.implementation;
        };
        if (item->shift) shifts_[run_.records.size()] = *item->shift;
        // A story ends at its first failure.
        if (item->shift && std::any_of(failed_.begin(), failed_.end(), has_failed_before))
          record.result = {};
        if (record.result.failure)
          failed_.push_back({run_.records.size(), first, item->named.story});
        run_.records.push_back(std::move(record));
        if (++taken < item->takers.size()) continue;
        taken = 0;
        ++item;
      }
    };
  });
}

std::vector<Record> Examination::play(const std::vector<Item>& batch, std::size_t worker) {
  std::vector<Record> records;
  for (auto item = batch.begin(); item != batch.end() && !interrupted(); ++item) {
    const Story& story = item->named.story;
    for (const auto& [subject, profile] : item->takers) {
      const Stopwatch stopwatch;
      const bool spared = std::count(item->spared.begin(), item->spared.end(), subject) > 0;
      const Examinee examinee{team_.instance(worker, subject), format_named(story.format),
                              *profile};
      records.push_back(
          {.id = item->named.id,
           .format = story.format,
           .section = story.section,
           .description = story.description,
           .implementation = subject,
           .result = spared ? Result{.unsupported = "an answer to the simplest input"}
                            : replay(story, examinee, {.refit = item->refit, .seed = seed_}),
           .all_valid = is_all_valid(story),
           .seconds = stopwatch.seconds()});
      if (records.back().result.failure) note_failure(records.back());
    }
    ++played_;
    progress_.show([this] {
      return fmt::format("{}, {} failed", counted(played_, "story", "stories"), grouped(failures_));
    });
  }
  for (std::size_t subject = 0; subject < subjects_.size(); ++subject)
    team_.instance(worker, subject).rest();
  return records;
}

// Breakdowns are slow, so the user hears of them long before the end.
void Examination::note_failure(const Record& record) {
  constexpr std::size_t kWorthTelling = 10;
  const Failure& failure = *record.result.failure;
  ++failures_;
  if (harm_rank(failure.kind) > 0 || ++breakdowns_[record.implementation] != kWorthTelling) return;
  progress_.clear();
  complain(fmt::format("{} keeps breaking down, and is started again each time: {}",
                       abridged(subjects_[record.implementation]->traits().name), failure.actual));
}

void Examination::finish_stories() {
  if (!batch_.empty()) submit_batch();
  team_.finish_all();
}

void Examination::conclude() {
  finish_stories();
  std::stable_sort(failed_.begin(), failed_.end(), [this](const Failed& left, const Failed& right) {
    const auto weight = [this](const Failed& each) {
      return weight_of(run_.records[each.record].result.failure->evidence);
    };
    return weight(left) < weight(right);
  });
  for (std::size_t subject = 0; subject < subjects_.size(); ++subject) {
    for (const model::Format* format : model::all_formats()) {
      const auto profile = profiles_.find({subject, format->properties().name});
      if (profile != profiles_.end()) gather(subject, *format, profile->second);
    }
  }
}

void Examination::gather(std::size_t subject, const model::Format& format, const Profile& profile) {
  const auto is_its_own = [&](const Record& record) {
    return record.implementation == subject && record.format == format.properties().name;
  };
  const auto history = [&](const std::string& id) {
    const auto failed = std::find_if(failed_.begin(), failed_.end(), [&](const Failed& each) {
      return is_its_own(run_.records[each.record]) && run_.records[each.record].id == id;
    });
    std::vector<std::string> ids;
    for (std::size_t at = failed->first_of_batch; at <= failed->record; ++at) {
      if (is_its_own(run_.records[at])) ids.push_back(run_.records[at].id);
    }
    return recall_(ids, format, profile);
  };
  const auto triage = make_triage({*subjects_[subject], format, profile},
                                  {.give_up = [] { return interrupted(2); }, .history = history});
  std::vector<std::pair<Record*, std::size_t>> tickets;
  for (const Failed& failed : failed_) {
    Record& record = run_.records[failed.record];
    if (!is_its_own(record)) continue;
    progress_.show([&] {
      return fmt::format("shrinking, {} of {} failures done", tickets.size(), failed_.size());
    });
    tickets.emplace_back(&record, triage->add(record.id, failed.story, *record.result.failure));
  }
  Triage::Findings findings = triage->conclude();
  for (const auto& [record, ticket] : tickets)
    record->finding = run_.findings.size() + findings.places[ticket];
  for (Finding& finding : findings.all) {
    std::string origin = finding.origins.back();
    run_.findings.push_back({std::move(finding), subject, std::move(origin)});
  }
}

void Examination::add_warnings(const model::Format& format, const IdFilter& wants) {
  for (std::size_t subject = 0; subject < subjects_.size(); ++subject) {
    if (subjects_[subject]->traits().predictable) continue;
    const Examinee examinee{*subjects_[subject], format, profile_of(subject, format)};
    progress_.show([] { return "looking for what is legal but dangerous"; }, true);
    for (Finding& warning : find_warnings(examinee, wants))
      run_.findings.push_back({std::move(warning), subject});
  }
}

void Examination::join_parts() {
  std::vector<Record> records;
  std::map<std::pair<std::string, std::size_t>, std::size_t> places;
  for (std::size_t at = 0; at < run_.records.size(); ++at) {
    Record& record = run_.records[at];
    const auto shift = shifts_.find(at);
    if (shift != shifts_.end() && record.result.failure) {
      std::size_t& index = record.result.failure->case_index;
      index = static_cast<std::size_t>(
          std::max<std::ptrdiff_t>(static_cast<std::ptrdiff_t>(index) + shift->second, 0));
    }
    const auto [place, is_first] =
        shift == shifts_.end()
            ? std::pair(places.end(), true)
            : places.try_emplace({record.id, record.implementation}, records.size());
    if (is_first) {
      records.push_back(std::move(record));
      continue;
    }
    Record& whole = records[place->second];
    whole.seconds += record.seconds;
    whole.result.tally += record.result.tally;
    if (whole.result.verdict() != Result::Verdict::passed ||
        record.result.verdict() == Result::Verdict::passed)
      continue;
    whole.result = std::move(record.result);
    whole.finding = record.finding;
  }
  run_.records = std::move(records);
}

Run Examination::take_run() {
  if (!shifts_.empty()) join_parts();
  progress_.clear();
  run_.interrupted = interrupted();
  return std::move(run_);
}

}  // namespace hpackcheck

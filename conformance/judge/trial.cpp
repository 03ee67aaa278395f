#include "conformance/judge/trial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "conformance/judge/peer/record.hpp"
#include "conformance/model/findings.hpp"

namespace hpackcheck {
namespace {

bool is_setting(const Request& request) {
  return request.kind == Request::Kind::resize || request.kind == Request::Kind::limit;
}

bool is_block(const Request& request) {
  return request.kind == Request::Kind::decode || request.kind == Request::Kind::encode;
}

}  // namespace

Result Trial::run() {
  requests_ = script();
  const Transcript transcript = examinee_.subject.converse(opening(), requests_);
  hear(transcript);
  if (transcript.breakdown && !result_.failure) {
    if (!requests_.empty())
      case_index_ = requests_[std::min(transcript.answers.size(), requests_.size() - 1)].case_index;
    note_breakdown(*transcript.breakdown);
  }
  if (!result_.failure) return std::move(result_);
  Failure& failure = *result_.failure;
  if (failure.evidence.cases.empty()) gather_evidence(failure);
  if (traits().peer) failure.frames = frames_up_to(failure.case_index, transcript, requests_);
  return std::move(result_);
}

void Trial::hear(const Transcript& transcript) {
  if (judge_opening(transcript.opened) == Next::stop) return;
  for (std::size_t i = 0; i < transcript.answers.size(); ++i) {
    const Request& request = requests_[i];
    const Answer& answer = transcript.answers[i];
    case_index_ = request.case_index;
    if (traits().peer) {
      result_.failure = failure_of_own_blocks(transcript, requests_, i, *traits().peer);
      if (result_.failure) return;
    }
    if (may_be_dead_ && answer.status == Answer::Status::error) return;
    if (answer.status == Answer::Status::unsupported) {
      // A story does not need to see the table.
      if (!is_setting(request) && !is_block(request)) continue;
      result_.unsupported = traits().peer ? answer.text : name_of(request.kind);
      return;
    }
    const Next next = is_setting(request) ? judge_setting(request, answer) : judge(request, answer);
    if (next == Next::stop) return;
  }
}

Trial::Next Trial::judge_setting(const Request& request, const Answer& answer) {
  if (answer.status == Answer::Status::ok) return Next::go_on;
  // A library need not offer every limit, nor hold a size beyond a signed 32-bit integer. A
  // decoder's own side chooses its setting, so it need not offer a larger table, or any other.
  const bool is_own_choice =
      role_ == Role::decoder &&
      (!choices_.takes_settings || request.number > properties().default_table_size);
  if (request.kind == Request::Kind::limit || request.number > model::kUndisputedInteger ||
      is_own_choice) {
    result_.unsupported = fmt::format("{} {}", name_of(request.kind), request.number);
    return Next::stop;
  }
  return fail(Failure::Kind::rejects_valid,
              {fmt::format("the setting {} is taken", request.number), show_refusal(answer)});
}

Trial::Next Trial::fail(Objection objection) {
  fail(Failure::Kind::wrong_fields, std::move(objection.mismatch));
  result_.failure->note = std::move(objection.note);
  return Next::stop;
}

void Trial::gather_evidence(Failure& failure) const {
  Story& evidence = failure.evidence;
  evidence.format = properties().name;
  evidence.context = story_.context;
  std::size_t next = 0;
  for (std::size_t index = 0; index <= failure.case_index; ++index) {
    const Request* block = nullptr;
    for (; next < requests_.size() && requests_[next].case_index == index; ++next) {
      if (is_block(requests_[next])) block = &requests_[next];
    }
    const Case& original = story_.cases[index];
    Case& shown = evidence.cases.emplace_back();
    shown.settings = original.settings;
    shown.header_list_limit = original.header_list_limit;
    show_block(index, block, shown);
  }
  evidence.description = story_.description;
  evidence.cases.back().description = story_.cases[failure.case_index].description;
}

}  // namespace hpackcheck

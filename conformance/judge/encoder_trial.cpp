#include "conformance/judge/encoder_trial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "conformance/judge/trial.hpp"
#include "conformance/model/decoder.hpp"
#include "conformance/model/findings.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

using Kind = Failure::Kind;
using Status = Answer::Status;

// Only what a few octets can be made to expand to is bounded.
model::Limits no_limits(const Story& story) {
  model::Limits limits = kNoLimits;
  for (const Case& each : story.cases) {
    if (each.headers) limits.kept_list = std::max(limits.kept_list, 2 * list_size(*each.headers));
  }
  return limits;
}

class EncoderTrial final : public Trial {
 public:
  EncoderTrial(const Story& story, const Examinee& examinee, Story* written)
      : Trial(story, examinee, Role::encoder),
        peer_(format_, story.context, no_limits(story)),
        blocks_(story.cases.size()),
        written_(written) {}

 private:
  std::vector<Request> script() override {
    std::vector<Request> requests = requests_for(story_, Role::encoder);
    std::erase_if(requests, [this](const Request& request) {
      const Case& each = story_.cases[request.case_index];
      return request.fields != nullptr && !each.tests_encoder() && !wants_exact_bytes(each);
    });
    for (Request& request : requests) {
      if (request.fields == nullptr || traits().predictable) continue;
      HeaderList& plain = plain_lists_.emplace_back(*request.fields);
      for (Field& field : plain) {
        field.type = ValueType::unstated;
        field.never_indexed &= traits().never_indexed;
      }
      request.fields = &plain;
    }
    return requests;
  }

  bool wants_exact_bytes(const Case& each) const {
    return story_.encoder && traits().follows_policy && each.wire && each.headers &&
           each.expect != Expectation::reject;
  }

  void show_block(std::size_t case_index, const Request* request, Case& shown) const override {
    shown.wire = blocks_[case_index];
    if (request != nullptr) shown.headers = *request->fields;
  }

  Next judge(const Request& request, const Answer& answer) override {
    if (traits().peer) return judge_peer(*request.fields, answer);
    catch_up_with_settings();
    const HeaderList& fields = *request.fields;
    if (answer.status != Status::ok) return judge_refusal(fields, answer);
    blocks_[case_index_] = answer.wire;
    may_be_dead_ = false;
    if (current().expect == Expectation::reject && traits().predictable) {
      return fail(Kind::accepts_invalid, {"an error", "a block"});
    }
    if (current().wire && answer.wire != *current().wire) {
      return fail(Kind::wrong_bytes,
                  {abridged(to_hex(*current().wire), 200), abridged(to_hex(answer.wire), 200)});
    }
    if (!current().wire) result_.tally.octets_written += answer.wire.size();
    // A library may see no block in an empty list, and keep its size update for the next.
    if (!traits().predictable && properties().size_updates && fields.empty() &&
        answer.wire.empty()) {
      return Next::go_on;
    }
    return judge_block(fields, answer.wire);
  }

  // Its blocks are known to be valid. A proxy may turn down any response of its origin's.
  Next judge_peer(const HeaderList& fields, const Answer& answer) {
    if (answer.status == Status::error) return Next::stop;
    if (answer.status == Status::refused) allow_rejection(choices_.is_past_limits(fields));
    if (!answer.wire.empty()) blocks_[case_index_] = answer.wire;
    result_.tally.octets_written += answer.wire.size();
    if (!answer.sighting->shows_fields) return Next::go_on;
    auto objection = PeerTwins(examinee_, Role::encoder).objection_to_service(fields, answer);
    return objection ? fail(std::move(*objection)) : Next::go_on;
  }

  void catch_up_with_settings() {
    for (; settings_seen_ <= case_index_; ++settings_seen_) {
      for (const std::uint32_t setting : story_.cases[settings_seen_].settings) {
        peer_.resize(setting);
        unrecorded_settings_.push_back(setting);
      }
    }
  }

  Next judge_refusal(const HeaderList& fields, const Answer& answer) {
    if (!traits().predictable && may_refuse(fields)) {
      may_be_dead_ |= answer.status == Status::error;
      return Next::go_on;
    }
    const std::string& error = current().error;
    if (!traits().predictable || (current().expect != Expectation::reject && error.empty())) {
      return fail(Kind::rejects_valid, {"a block for " + show_list(fields), show_refusal(answer)});
    }
    if (traits().names_causes && !error.empty() && answer.cause != error) {
      return fail(Kind::wrong_cause, {fmt::format("the error {}", error), show_refusal(answer)});
    }
    return Next::go_on;
  }

  Next judge_block(const HeaderList& fields, const std::string& wire) {
    model::Outcome outcome = peer_.decode(wire);
    // With no limits in force, an objection is to something that only decoders may overlook.
    const model::Findings& findings = outcome.findings;
    if (const auto& fault = findings.fault ? findings.fault : findings.objection) {
      return fail(Kind::invalid_block,
                  {"a valid block for " + show_list(fields),
                   fmt::format("{} (offset {})", fault->explanation, fault->offset)},
                  &*fault);
    }

    if (judge_written_fields(fields, outcome.fields) == Next::stop) return Next::stop;
    record(wire, std::move(outcome));
    return Next::go_on;
  }

  // The record ends where a decoder's limits might come into play.
  void record(const std::string& wire, model::Outcome outcome) {
    if (outcome.list_size > model::kUndisputedLength) written_ = nullptr;
    if (written_ == nullptr) return;
    written_->cases.resize(case_index_);
    written_->cases.push_back({.settings = std::exchange(unrecorded_settings_, {}),
                               .wire = wire,
                               .headers = std::move(outcome.fields)});
  }

  model::Decoder peer_;
  std::size_t settings_seen_ = 0;
  std::vector<std::uint32_t> unrecorded_settings_;
  std::deque<HeaderList> plain_lists_;
  std::vector<std::optional<std::string>> blocks_;
  Story* written_;
};

}  // namespace

Result try_encoder(const Story& story, const Examinee& examinee, Story* written) {
  return EncoderTrial(story, examinee, written).run();
}

}  // namespace hpackcheck

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/judge/comparison.hpp"
#include "conformance/judge/peer/twins.hpp"
#include "conformance/judge/profile/profile.hpp"
#include "conformance/judge/result.hpp"
#include "conformance/model/format.hpp"
#include "conformance/story/story.hpp"
#include "conformance/subject/subject.hpp"

namespace hpackcheck {

// One conversation about one story: what judging a decoder and judging an encoder have in common.
class Trial {
 public:
  virtual ~Trial() = default;

  Result run();

 protected:
  enum class Next { go_on, stop };

  Trial(const Story& story, const Examinee& examinee, Role role)
      : story_(story),
        examinee_(examinee),
        format_(examinee.format),
        choices_(examinee.profile.of(role, story.context)),
        role_(role) {}

  // The requests, in the order of their cases.
  virtual std::vector<Request> script() = 0;
  // Judges an answer to one of them that is not `unsupported`.
  virtual Next judge(const Request& request, const Answer& answer) = 0;
  // Makes the copy of a case in a failure's evidence show the block that really travelled.
  virtual void show_block(std::size_t case_index, const Request* request, Case& shown) const = 0;

  Next fail(Failure::Kind kind, Mismatch mismatch, const model::Fault* fault = nullptr);
  Next fail(Objection objection);
  // "an error (its own words)"
  static std::string show_refusal(const Answer& answer);

  // Counts a rejection that is no fault.
  void allow_rejection(bool for_a_limit);
  // Whether a fresh context takes the list in its plainest form, which is called its twin.
  bool accepts_twin(const HeaderList& fields, std::optional<std::uint64_t> limit = {});
  // Overlooks all that the subject is free to do to a list.
  Equality equality() const;

  const Traits& traits() const { return examinee_.subject.traits(); }
  const model::Properties& properties() const { return format_.properties(); }
  const Case& current() const { return story_.cases[case_index_]; }

  const Story& story_;
  const Examinee& examinee_;
  const model::Format& format_;
  const Choices& choices_;
  std::size_t case_index_ = 0;
  Result result_;
  bool has_refused_ = false;
  bool may_be_dead_ = false;  // An encoder has given an error, after which it need not go on.

 private:
  void hear(const Transcript& transcript);
  Next judge_setting(const Request& request, const Answer& answer);
  void note_breakdown(const Transcript& transcript);
  void gather_evidence(Failure& failure) const;

  Role role_;
  std::vector<Request> requests_;
};

}  // namespace hpackcheck

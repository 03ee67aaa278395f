#pragma once

#include <optional>
#include <string>

#include "conformance/judge/comparison.hpp"
#include "conformance/judge/profile/profile.hpp"
#include "conformance/judge/result.hpp"

namespace hpackcheck {

// The verdict on one conversation about one story, and the rules that hold for every format.
class Judgement {
 protected:
  enum class Next { go_on, stop };

  Judgement(const Story& story, const Examinee& examinee, Role role)
      : story_(story),
        examinee_(examinee),
        format_(examinee.format),
        choices_(examinee.profile.of(role, story.context)),
        role_(role) {}

  Opening opening() const;
  Next judge_opening(const Answer& opened);
  // It counts even where the story had already ended well.
  void note_breakdown(const Breakdown& breakdown);

  Next fail(Failure::Kind kind, Mismatch mismatch, const model::Fault* fault = nullptr);
  // "an error (its own words)"
  static std::string show_refusal(const Answer& answer);

  // Counts a rejection that is no fault.
  void allow_rejection(bool for_a_limit);
  // Whether a fresh context takes the list in its plainest form, which is called its twin.
  bool accepts_twin(const HeaderList& fields, std::optional<std::uint64_t> limit = {});
  // Overlooks all that the subject is free to do to a list.
  Equality equality() const;

  // The twin rule, for an encoder. If it goes on, its table must still be as the decoder's.
  bool may_refuse(const HeaderList& list);
  // `decoded` is what the model makes of an encoder's output for the list.
  Next judge_written_fields(const HeaderList& list, const HeaderList& decoded);

  const Traits& traits() const { return examinee_.subject.traits(); }
  const model::Properties& properties() const { return format_.properties(); }
  const Case& current() const { return story_.cases[case_index_]; }

  const Story& story_;
  const Examinee& examinee_;
  const model::Format& format_;
  const Choices& choices_;
  const Role role_;
  std::size_t case_index_ = 0;
  Result result_;
  bool has_refused_ = false;

 private:
  Next judge_written_marks(const HeaderList& list, const HeaderList& decoded);
  bool is_disputable(const HeaderList& fields) const;
};

}  // namespace hpackcheck

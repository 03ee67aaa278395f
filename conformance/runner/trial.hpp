#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/implementation/implementation.hpp"
#include "conformance/model/format.hpp"
#include "conformance/runner/comparison.hpp"
#include "conformance/runner/result.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck {

// One conversation about one story: what judging a decoder and judging an encoder have in common.
class Trial {
 public:
  virtual ~Trial() = default;

  Result run();

 protected:
  enum class Next { go_on, stop };

  Trial(const Story& story, const model::Format& format, Implementation& implementation, Role role)
      : story_(story), format_(format), implementation_(implementation), role_(role) {}

  // Adds the requests for a case, which follow those for its settings.
  virtual void ask(const Case& each, std::vector<Request>& requests) = 0;
  // Judges an answer to one of them that is not `unsupported`.
  virtual Next judge(const Request& request, const Answer& answer) = 0;
  // Makes the copy of a case in a failure's evidence show the block that really travelled.
  virtual void show_block(std::size_t case_index, const Request* request, Case& shown) const = 0;

  Next fail(Failure::Kind kind, Mismatch mismatch, const model::Fault* fault = nullptr);
  // "an error (its own words)"
  static std::string show_refusal(const Answer& answer);

  const Traits& traits() const { return implementation_.traits(); }
  const model::Properties& properties() const { return format_.properties(); }
  const Case& current() const { return story_.cases[case_index_]; }

  const Story& story_;
  const model::Format& format_;
  std::size_t case_index_ = 0;
  Result result_;

 private:
  void script();
  void hear(const Transcript& transcript);
  Next judge_setting(const Request& request, const Answer& answer);
  void note_breakdown(const Transcript& transcript);
  void gather_evidence(Failure& failure) const;

  Implementation& implementation_;
  Role role_;
  std::vector<Request> requests_;
  std::vector<std::size_t> case_of_request_;
};

}  // namespace hpackcheck

#pragma once

#include <vector>

#include "conformance/judge/judgement.hpp"
#include "conformance/judge/peer/twins.hpp"

namespace hpackcheck {

// A conversation of blocks: what judging a decoder and judging an encoder have in common.
class Trial : protected Judgement {
 public:
  virtual ~Trial() = default;

  Result run();

 protected:
  using Judgement::Judgement;

  // The requests, in the order of their cases.
  virtual std::vector<Request> script() = 0;
  // Judges an answer to one of them that is not `unsupported`.
  virtual Next judge(const Request& request, const Answer& answer) = 0;
  // Makes the copy of a case in a failure's evidence show the block that really travelled.
  virtual void show_block(std::size_t case_index, const Request* request, Case& shown) const = 0;

  using Judgement::fail;
  Next fail(Objection objection);

  bool may_be_dead_ = false;  // An encoder has given an error, after which it need not go on.

 private:
  void hear(const Transcript& transcript);
  Next judge_setting(const Request& request, const Answer& answer);
  void gather_evidence(Failure& failure) const;

  std::vector<Request> requests_;
};

}  // namespace hpackcheck

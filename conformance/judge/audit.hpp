// Judges recorded traffic: each side's blocks, under the other side's settings. Here the sender is
// on trial, and no implementation is run.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "conformance/evidence/listener.hpp"
#include "conformance/judge/finding.hpp"
#include "conformance/judge/stream_audit.hpp"
#include "conformance/model/decoder.hpp"

namespace hpackcheck {

class Audit {
 public:
  // Of one flow.
  struct Verdict {
    std::string id{};
    std::string format{};
    Result result{};
    std::optional<std::size_t> finding{};  // Of a failure.
  };

  // `id` names the flow, and stays the same until it is finished.
  void take(const std::string& id, const Flow& flow, const Case& each, Provenance provenance);
  void take_frame(const std::string& id, const Flow& flow, const http2::Frame& frame);
  void take_violation(const std::string& id, const Flow& flow, const http2::Violation& violation);
  // The two flows of a connection must be finished one after the other.
  void finish(const std::string& id, const Flow& flow);

  std::vector<Verdict> verdicts;
  std::vector<Finding> findings;

 private:
  struct Hearing {
    Verdict verdict;
    std::optional<model::Decoder> decoder{};
    std::optional<StreamAudit> streams{};  // Instead of the decoder.
    Story recent{};  // Enough to bring a context to the state of the next block.
    std::uint32_t setting = 0;
    std::size_t cases_when_restored = 0;
    bool is_over = false;
    // No decoder has cause to reject any of its blocks.
    bool is_beyond_doubt = true;
    std::optional<std::string> complaint{};  // Its GOAWAY with COMPRESSION_ERROR.
    std::optional<Flow> finished{};
  };

  Hearing& hearing_of(const std::string& id, const Flow& flow);
  void judge_block(Hearing& hearing, const Flow& flow, const Case& each);
  void take_step(Hearing& hearing, const Flow& flow, const Case& each);
  void finish_steps(Hearing& hearing, const Flow& flow);
  void judge_breach(Hearing& hearing, const Flow& flow, Failure breach);
  void judge_complaint(Hearing& plaintiff, const Hearing& other);
  std::size_t add_finding(const Hearing& hearing, Finding finding);
  void fail(Hearing& hearing, Finding finding);
  static void forget_old_cases(Hearing& hearing);

  std::map<std::string, Hearing> open_;

  std::map<std::size_t, std::string> ids_by_key_;  // To find the other side of a connection.
};

}  // namespace hpackcheck

// Takes one input of `check`. Stories and lists go to the subjects, and recorded blocks to the
// audit.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "conformance/cli/examination.hpp"
#include "conformance/cli/gathering.hpp"
#include "conformance/judge/audit.hpp"

namespace hpackcheck {

// "outage.pcap#2-responses", or the input's own id for its only flow.
std::string id_of_flow(const std::string& input, const std::string& flow_name);
// The files that those ids come from.
std::vector<std::string> inputs_behind(std::vector<std::string> ids);

// The audit's verdicts become those of one more implementation, called "traffic".
void add_audit(Audit audit, Run& run);

class Intake final : public TalkativeListener {
 public:
  struct Options {
    std::optional<std::uint32_t> first_setting;
    bool keeps_whole;     // Even a story that is very long.
    bool replays_blocks;  // Recorded blocks go to the subjects too.
  };

  Intake(std::string id, const Options& options, Examination& examination, Audit& audit)
      : id_(std::move(id)), options_(options), examination_(examination), audit_(audit) {}

  void take(const Flow& flow, Case each, Provenance provenance) override;
  void take_frame(const Flow& flow, const http2::Frame& frame) override;
  void take_violation(const Flow& flow, const http2::Violation& violation) override;
  void finish(const Flow& flow) override;

 private:
  // A story that is being gathered, or the next part of one.
  struct Pending {
    explicit Pending(const Flow& flow);

    std::string name;
    Story story;
    FlowLabeller labeller;
    std::size_t memory = 0;
    std::size_t cases_before = 0;  // In earlier parts.
    std::size_t supplied = 0;      // Cases at the start of this part that restore the table.
    std::optional<std::uint64_t> list_limit;
    bool can_divide;
  };

  std::string id_of(const Flow& flow) const { return id_of_flow(id_, flow.name()); }
  void send_parts(Pending& pending, bool is_last);
  static std::optional<std::vector<Case>> next_opening(Pending& pending, const Story& part);

  std::string id_;
  Options options_;
  Examination& examination_;
  Audit& audit_;
  std::map<std::size_t, Pending> pending_;
  std::map<std::size_t, bool> has_begun_;
  std::size_t memory_ = 0;
  bool is_dividing_ = false;
};

}  // namespace hpackcheck

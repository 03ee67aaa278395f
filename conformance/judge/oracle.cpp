#include "conformance/judge/oracle.hpp"

namespace hpackcheck {

const model::Outcome* Oracle::outcome_of(std::size_t case_index) {
  if (!decoder_) decoder_.emplace(format_, story_.context);
  while (outcomes_.size() <= case_index) {
    if (!outcomes_.empty() && outcomes_.back().findings.fault) return nullptr;
    const Case& next = story_.cases[outcomes_.size()];
    for (const std::uint32_t setting : next.settings) decoder_->resize(setting);
    if (next.header_list_limit) decoder_->set_list_limit(*next.header_list_limit);
    outcomes_.push_back(next.wire ? decoder_->decode(*next.wire) : model::Outcome{});
  }
  return &outcomes_[case_index];
}

}  // namespace hpackcheck

#include "fuzzers/targets/target.hpp"

namespace hpackcheck::fuzz {

const std::vector<Target>& targets() {
  static const std::vector<Target> kTargets = [] {
    std::vector<Target> all;
    for (const Recipient& recipient : mutation::recipients()) {
      const auto run = [recipient](std::string_view input) {
        const auto check = recipient.role == Role::decoder ? check_decoder : check_encoder;
        check(*recipient.format, read_fuzz_input(input));
      };
      all.push_back({recipient.name(), run, recipient});
    }
    all.push_back({"first_line", check_first_line});
    all.push_back({"hex_input", check_hex_input});
    all.push_back({"story_reader", check_story_reader});
#ifndef HPACKCHECK_WITHOUT_SPEC
    all.push_back({"spec_reader", check_spec_reader});
#endif
    all.push_back({"protocol_requests", check_protocol_requests});
    all.push_back({"protocol_answers", check_protocol_answers});
    return all;
  }();
  return kTargets;
}

const Target* find_target(std::string_view name) {
  for (const Target& target : targets()) {
    if (target.name == name) return &target;
  }
  return nullptr;
}

}  // namespace hpackcheck::fuzz

#include "conformance/support/unicode.hpp"
#include "fuzzers/targets/connection.hpp"
#include "fuzzers/targets/target.hpp"

namespace hpackcheck::fuzz {

void require_printable(std::string_view message) {
  require(!message.empty(), "a message is empty");
  while (!message.empty()) {
    const CodePoint next = first_code_point(message);
    require(next.size > 0 && (next.value == '\n' || !is_control(next.value)),
            "a message is not safe to print");
    message.remove_prefix(next.size);
  }
}

const std::vector<Target>& targets() {
  static const std::vector<Target> kTargets = [] {
    std::vector<Target> all;
    for (const Recipient& recipient : mutation::recipients()) {
      const bool decoding = recipient.role == Role::decoder;
      auto check = decoding ? check_decoder : check_encoder;
      if (recipient.has_streams()) check = decoding ? check_stream_decoder : check_stream_encoder;
      const auto run = [recipient, check](std::string_view input) {
        Connection connection(recipient, input);
        check(connection);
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
    all.push_back({"frame_reader", check_frame_reader});
    all.push_back({"evidence_reader", check_evidence_reader});
    all.push_back({"capture_reader", check_capture_reader});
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

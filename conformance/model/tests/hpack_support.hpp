// Lets the HPACK tests speak in hex and in one-line lists.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "conformance/model/decoder.hpp"

namespace hpackcheck::model::hpack_test {

// Spaces are for the reader.
inline std::string octets(std::string hex) {
  std::erase(hex, ' ');
  std::string wire;
  for (std::size_t i = 0; i < hex.size(); i += 2) {
    wire.push_back(static_cast<char>(std::stoi(hex.substr(i, 2), nullptr, 16)));
  }
  return wire;
}

// "a=b c=d", with "!" after a never-indexed field.
inline std::string show(const HeaderList& fields) {
  std::string text;
  for (const Field& field : fields) {
    text += (text.empty() ? "" : " ") + field.name + "=" + field.value;
    if (field.never_indexed) text += "!";
  }
  return text;
}

inline std::string show_sorted(HeaderList fields) {
  std::sort(fields.begin(), fields.end(), [](const Field& a, const Field& b) {
    return a.name != b.name ? a.name < b.name : a.value < b.value;
  });
  return show(fields);
}

// "accept", "either", "either, CAUSE at N" or "reject, CAUSE at N". An objection that comes before
// a fault is shown as well.
inline std::string verdict(const Outcome& outcome) {
  std::string text = outcome.verdict() == Verdict::accept   ? "accept"
                     : outcome.verdict() == Verdict::either ? "either"
                                                            : "reject";
  for (const auto* finding : {&outcome.findings.objection, &outcome.findings.fault}) {
    if (!finding->has_value()) continue;
    text += ", " + (*finding)->cause + " at " + std::to_string((*finding)->offset);
  }
  return text;
}

struct Connection {
  explicit Connection(std::string_view format, Limits limits = {})
      : decoder(*find_format(format), Context::request, limits) {}

  Outcome decode(const std::string& hex) { return decoder.decode(octets(hex), true); }
  // A fault shows in place of the fields, so that it cannot pass for the end of the list.
  std::string fields(const std::string& hex) {
    const Outcome outcome = decode(hex);
    return outcome.findings.fault ? verdict(outcome) : show(outcome.fields);
  }
  std::string judge(const std::string& hex) { return verdict(decode(hex)); }
  std::string table() const { return show(decoder.state().table()); }
  std::string references() const { return show(decoder.state().reference_set()); }

  Decoder decoder;
};

}  // namespace hpackcheck::model::hpack_test

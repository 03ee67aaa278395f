#include "conformance/model/findings.hpp"

#include <algorithm>
#include <utility>

namespace hpackcheck::model {

void add_fault(Findings& findings, Fault fault) {
  if (!findings.fault) findings.fault = std::move(fault);
}

void add_objection(Findings& findings, Fault objection) {
  if (findings.fault) return;
  // Also behind an earlier objection: a decoder without that limit comes to this one.
  if (objection.cause != "string-too-long") findings.form_is_open = true;
  if (findings.objection) return;
  add_latitude(findings, objection.explanation);
  findings.objection = std::move(objection);
}

void add_latitude(Findings& findings, std::string_view reason) {
  auto& reasons = findings.latitude;
  if (std::find(reasons.begin(), reasons.end(), reason) == reasons.end()) {
    reasons.emplace_back(reason);
  }
}

void add_form_latitude(Findings& findings, std::string_view reason) {
  add_latitude(findings, reason);
  findings.form_is_open = true;
}

}  // namespace hpackcheck::model

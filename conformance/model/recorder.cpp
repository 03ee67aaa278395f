#include <utility>

#include "conformance/model/findings.hpp"
#include "conformance/model/outcome.hpp"

namespace hpackcheck::model {

void Recorder::emit(const Field& field) {
  outcome_.list_size += entry_size(field);
  outcome_.over_limit = outcome_.list_size > limits_.header_list;
  if (outcome_.list_size > limits_.kept_list) {
    outcome_.findings.fields_uncertain = true;
    return;
  }
  outcome_.fields.push_back(field);
  note(Event::Kind::emitted, field);
}

void Recorder::note(Event::Kind kind, const Field& field) {
  if (trace_ && outcome_.list_size <= limits_.kept_list) {
    outcome_.events.push_back({kind, field, offset_});
  }
}

void Recorder::fail(std::string cause, std::string section, std::string explanation) {
  add_fault(findings(), {std::move(cause), offset_, std::move(section), std::move(explanation)});
}

void Recorder::object(std::string cause, std::string section, std::string explanation) {
  add_objection(findings(),
                {std::move(cause), offset_, std::move(section), std::move(explanation)});
}

void Recorder::allow_rejection(const std::string& reason) { add_form_latitude(findings(), reason); }

}  // namespace hpackcheck::model

// What is legal but dangerous in a decoder or an encoder (docs/verdicts.md).
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "conformance/judge/finding.hpp"
#include "conformance/judge/profile/profile.hpp"

namespace hpackcheck {

// Each inquiry has an id like a story's, such as "rfc7541/warning/time", and is made if that is
// wanted. Those about time need a quiet machine most, so nothing else should run beside this.
std::vector<Finding> find_warnings(const Examinee& examinee,
                                   const std::function<bool(const std::string& id)>& wants);

// Whether a pattern of --run is for those ids.
bool names_inquiries(std::string_view pattern);
// A warning about cost may not show on every machine.
bool depends_on_machine(std::string_view finding_id);

namespace warnings {

void inquire_into_error_codes(const Examinee& examinee, std::vector<Finding>& found);
void inquire_into_limits(const Examinee& examinee, std::vector<Finding>& found);
void inquire_into_stream_limits(const Examinee& examinee, std::vector<Finding>& found);
void inquire_into_time(const Examinee& examinee, std::vector<Finding>& found);
void inquire_into_memory(const Examinee& examinee, std::vector<Finding>& found);

struct Wording {
  std::string name;
  std::string title;
  std::string section;
  std::string expected;
  std::string actual;
  std::string advice;
};
Finding warning(const Examinee& examinee, Role role, Wording wording, Story story = {});

Instruction literal(std::string name, Text value, Storage storage = Storage::ephemeral);
// A block of a request, with the pseudo-headers that the decoder wants.
Case block_of(const Examinee& examinee, const Instructions& instructions);
Transcript converse(const Examinee& examinee, Role role, const std::vector<Request>& requests);

}  // namespace warnings
}  // namespace hpackcheck

// The one reader behind every command. It tells the forms apart by their content.
#pragma once

#include <string>
#include <vector>

#include "conformance/evidence/form.hpp"
#include "conformance/evidence/listener.hpp"

namespace hpackcheck {

// Several inputs must all be blocks, or all frames, and make one flow. Each flow's format is filled
// in. Throws InputError.
void read_evidence(const Source& source, Listener& listener);
// The same for octets in hand, which `name` stands for in messages. They are no capture.
void read_evidence(std::string octets, const std::string& name, const Source& source,
                   Listener& listener);

// Whether an argument is the evidence itself, and not the name of a file.
bool is_paste(const std::string& argument, const Source& source);

}  // namespace hpackcheck

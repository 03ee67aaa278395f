// What a QPACK decoder is sent, as lines of text in the words of the adapter protocol:
// "settings CAPACITY BLOCKED", "inserts HEX" and "section STREAM HEX".
#pragma once

#include <string>
#include <string_view>

#include "conformance/evidence/form.hpp"
#include "conformance/evidence/listener.hpp"

namespace hpackcheck {

bool looks_like_steps(std::string_view text);
// Throws InputError.
void read_steps(std::string_view text, const std::string& name, const Source& source,
                Listener& listener);
std::string write_steps(const Story& story);

}  // namespace hpackcheck

// The forms that hold header lists and no blocks.
#pragma once

#include <string>
#include <string_view>

#include "conformance/evidence/form.hpp"
#include "conformance/evidence/listener.hpp"

namespace hpackcheck {

bool looks_like_qif(std::string_view text);
// HTTP/1 message heads, what `curl -v` prints, a curl command, or a copy from a browser's tools.
bool looks_like_messages(std::string_view text);

// Each returns what it has read, as in "QIF with 18 lists", and throws InputError.
std::string read_lists(Form form, std::string_view text, const std::string& name,
                       const Source& source, Listener& listener);
std::string read_har(std::string_view text, const std::string& name, Listener& listener);
std::string read_messages(std::string_view text, const std::string& name, const Source& source,
                          Listener& listener);

std::vector<HeaderList> read_qif_lists(std::string_view text, const std::string& name);
// One list, with the blank line after it. QIF has no escapes, so this throws InputError for a list
// that would not be read back, or that is not safe to print.
std::string write_qif(const HeaderList& fields);

}  // namespace hpackcheck

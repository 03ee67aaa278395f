// The result for a reader. All of it is safe to print.
#pragma once

#include <string>

#include "conformance/revisions/compare/revision.hpp"

namespace hpackcheck::compare {

// Unless `verbose`, long lists are cut short and each group of stories shows only its smallest.
std::string terminal_report(const Revision& revision, bool verbose);

// Its parts.
std::string show_definitions(const Revision& revision, bool verbose);
std::string show_stories(const Revision& revision, bool verbose);

// A line for each format, after its name. A line break in a text continues under its start.
std::string side_by_side(const Revision& revision, std::size_t indent, std::string_view old_text,
                         std::string_view new_text);

}  // namespace hpackcheck::compare

// Tells the forms of input apart.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "conformance/evidence/form.hpp"
#include "conformance/model/format.hpp"

namespace hpackcheck {

bool starts_as_capture(std::string_view octets);
// As opposed to text, even text that is damaged. Throws InputError for a kind of file that is
// known not to be evidence.
bool is_binary(std::string_view octets, std::string_view name, const model::Format& format);
// Of octets that are no text. Whole frames are taken for an interop file only if it is named like
// one and starts like one, and a valid block also if it is whole records.
bool is_interop(std::string_view octets, bool is_named, const model::Format& format);
// Form::blocks stands for any paste of octets.
Form form_of_text(std::string_view text, bool wants_lists);

// The pieces, end to end, are HTTP/2 frames, of which the last may be cut short.
bool starts_as_frames(const std::vector<std::string>& pieces);
// They are frames, and the first is no valid block of this format.
bool are_only_frames(const std::vector<std::string>& pieces, const model::Format& format);
// The octets are frames, or a block that is valid but perhaps for its indices. Where a paste can be
// read in two ways, this picks the right one.
bool makes_sense(std::string_view octets, const model::Format& format);

}  // namespace hpackcheck

// What every report says about a finding, a failure or a profile. All of it is safe to print.
#pragma once

#include <string>
#include <vector>

#include "conformance/report/run.hpp"

namespace hpackcheck {

struct Detail {
  std::string label;
  std::string text;
};

// "RFC 7541, section 4.2: the decoder accepts an invalid block"
std::string title_of(const Record& record);
std::string title_of(const Finding& finding);
// "The decoder accepts an invalid block"
std::string sentence_of(const Finding& finding);

std::vector<Detail> details_of(const Record& record);
std::vector<Detail> details_of(const Reported& finding);
std::vector<Detail> details_of(const Profile& profile);

// The last blocks that led to the failure, octet by octet.
std::string annotated_bytes(const Finding& finding, std::size_t longest_listing);

// As in "never-indexed marks (12 stories)". Empty if all was checked.
std::string unchecked_aspects(const Tally& tally);

}  // namespace hpackcheck

// Adds to the findings of a block, for parsers and states alike.
#pragma once

#include <cstdint>
#include <string_view>

#include "conformance/model/outcome.hpp"

namespace hpackcheck::model {

// Every correct decoder takes integers, strings and header lists up to these (docs/verdicts.md).
constexpr std::uint64_t kUndisputedInteger = 0x7fffffff;
constexpr std::uint64_t kUndisputedLength = 64 * 1024;
// QPACK asks for more (RFC 9204, section 4.1.1).
constexpr std::uint64_t kUndisputedWideInteger = (std::uint64_t{1} << 62) - 1;

constexpr std::string_view kLongListReason = "the header list is above 64 KiB";
constexpr std::string_view kLongStringReason = "a string's encoded length is above 64 KiB";
constexpr std::string_view kLargeIntegerReason = "an integer is above 2^31-1";
constexpr std::string_view kLargeWideIntegerReason = "an integer is above 2^62-1";
constexpr std::string_view kPaddedIntegerReason = "an integer has padding octets";

// For explanations: "1 octet", "2 octets".
inline std::string count_of(std::uint64_t count, const std::string& unit) {
  return std::to_string(count) + " " + unit + (count == 1 ? "" : "s");
}

// The first fault stands.
void add_fault(Findings& findings, Fault fault);
// The first objection stands, unless a fault came before it. Its explanation becomes latitude.
void add_objection(Findings& findings, Fault objection);
// The first is for the fields and their sizes, the second for how the block is written.
void add_latitude(Findings& findings, std::string_view reason);
void add_form_latitude(Findings& findings, std::string_view reason);

}  // namespace hpackcheck::model

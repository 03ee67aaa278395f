// Integer representation (RFC 7541, section 5.1).
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>

#include "conformance/model/cursor.hpp"
#include "conformance/story/instruction.hpp"

namespace hpackcheck::model::hpack {

// Stands for itself and for anything larger.
constexpr std::uint64_t kHugeInteger = std::numeric_limits<std::uint64_t>::max();

// The cursor is at the octet that holds the prefix. Nothing, and a fault, if the block ends first.
std::optional<Integer> read_integer(Cursor& cursor, unsigned prefix_bits);

// `pattern` holds the bits above the prefix. False if there is no room for the padding asked for.
bool write_integer(const Integer& integer, unsigned pattern, unsigned prefix_bits,
                   std::string& wire);

// For explanations: "62", or "62 (with 2 octets of padding)".
std::string describe(const Integer& integer);

}  // namespace hpackcheck::model::hpack

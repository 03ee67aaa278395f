// Unsigned variable length integers: seven bits an octet, the least significant first.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "conformance/model/cursor.hpp"
#include "conformance/story/instruction.hpp"

namespace hpackcheck::model::bohe09 {

// Only lengths are held to the Limits.
enum class UvarintUse { value, length };

// The octets of the shortest form. Zero takes one (docs/formats.md).
std::size_t uvarint_size(std::uint64_t value);

// Adds a span only at a fault.
std::optional<Integer> read_uvarint(Cursor& cursor, UvarintUse use);

// There is no prefix, so Integer::verbatim stands for the whole uvarint.
void write_uvarint(const Integer& integer, std::string& wire);

}  // namespace hpackcheck::model::bohe09

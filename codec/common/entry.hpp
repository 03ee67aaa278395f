#pragma once

#include <cstdint>
#include <string_view>

namespace hpackcheck::codec {

// A row of a static or dynamic table.
struct Entry {
  std::string_view name;
  std::string_view value;
};

// What a field counts for in HPACK's table (RFC 7541, section 4.1), and in the header list of any
// format (RFC 9113, section 6.5.2).
constexpr std::uint64_t size_of(const Entry& entry) {
  return std::uint64_t{entry.name.size()} + entry.value.size() + 32;
}

}  // namespace hpackcheck::codec

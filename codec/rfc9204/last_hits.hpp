#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "codec/common/words.hpp"
#include "codec/rfc9204/section_writer.hpp"

namespace hpackcheck::codec::qpack {

// For each rough shape of a field, the entry that last held one. Trying that entry first finds most
// fields without hashing them. Of the value, only the length has a say (section 7.1).
class LastHits {
 public:
  using Shape = std::uint8_t;

  static Shape shape_of(std::string_view name, std::string_view value) {
    const std::size_t ending = name.empty() ? 0 : octet_of(name.back());
    return static_cast<Shape>(value.size() + 37 * name.size() + 9 * ending);
  }

  Line& operator[](Shape shape) { return lines_[shape]; }

 private:
  std::array<Line, 256> lines_{};
};

}  // namespace hpackcheck::codec::qpack

#pragma once

#include <array>
#include <cstdint>

#include "codec/common/prefix_code.hpp"

namespace hpackcheck::codec {

// A PrefixCode that matches a code of up to kLookupBits in one look-up.
template <unsigned kLookupBits>
class QuickCode : public PrefixCode {
 public:
  consteval explicit QuickCode(const Lengths& lengths) : PrefixCode(lengths) {
    for (std::uint64_t bits = 0; bits < short_codes_.size(); ++bits) {
      const Match found = PrefixCode::match(bits << (64 - kLookupBits));
      if (found.length > kLookupBits) break;
      short_codes_[bits] = {static_cast<std::uint16_t>(found.symbol),
                            static_cast<std::uint16_t>(found.length)};
    }
  }

  Match match(std::uint64_t window) const {
    const ShortCode found = short_codes_[window >> (64 - kLookupBits)];
    return found.length > 0 ? Match{found.symbol, found.length} : PrefixCode::match(window);
  }

 private:
  struct ShortCode {
    std::uint16_t symbol = 0;
    std::uint16_t length = 0;  // 0 if the code is longer than a look-up.
  };

  std::array<ShortCode, 1U << kLookupBits> short_codes_{};
};

}  // namespace hpackcheck::codec

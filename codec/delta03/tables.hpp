#pragma once

#include <array>
#include <cstdint>

#include "codec/common/entry.hpp"
#include "codec/delta03/string_code.hpp"
#include "hpackcheck/codec/field.hpp"

namespace hpackcheck::codec::delta03 {

// Appendix A prints 64 entries. The examples of section 11.2 need one more (docs/formats.md).
inline constexpr std::uint32_t kPrintedStaticEntries = 64;
inline constexpr std::uint32_t kStaticEntries = 65;
extern const std::array<Entry, kStaticEntries> kStaticTable;

extern const StringCode kRequestCode;   // Appendix B.
extern const StringCode kResponseCode;  // Appendix C.

inline const StringCode& code_for(Context context) {
  return context == Context::request ? kRequestCode : kResponseCode;
}

}  // namespace hpackcheck::codec::delta03

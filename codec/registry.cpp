#include "codec/bohe09/format.hpp"
#include "codec/delta03/format.hpp"
#include "codec/hpack_drafts/format.hpp"
#include "codec/rfc7541/format.hpp"
#include "hpackcheck/codec/format.hpp"

namespace hpackcheck::codec {

std::span<const Format* const> formats() {
  // clang-format off
  static constexpr const Format* kFormats[] = {
      &rfc7541::kFormat,
      &hpack_drafts::kFormat05,
      &hpack_drafts::kFormat04,
      &hpack_drafts::kFormat20131016,
      &delta03::kFormat,
      &bohe09::kFormat,
  };
  // clang-format on
  return kFormats;
}

const Format* find_format(std::string_view name) {
  for (const Format* format : formats()) {
    if (format->name == name) return format;
  }
  return nullptr;
}

}  // namespace hpackcheck::codec

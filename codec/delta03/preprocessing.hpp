// Section 4.2: names in lower case, and cookies in crumbs.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "codec/common/buffer.hpp"
#include "hpackcheck/codec/field.hpp"

namespace hpackcheck::codec::delta03 {

inline constexpr std::string_view kCookie = "cookie";

class Preprocessor {
 public:
  // The result lasts until the next call, and while the values of `fields` do.
  std::span<const Field> run(std::span<const Field> fields);

 private:
  void add_crumbs(Field cookie);

  Buffer names_;
  std::vector<Field> fields_;
};

}  // namespace hpackcheck::codec::delta03

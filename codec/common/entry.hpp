#pragma once

#include <string_view>

namespace hpackcheck::codec {

// A row of a static or dynamic table.
struct Entry {
  std::string_view name;
  std::string_view value;
};

}  // namespace hpackcheck::codec

// XML's references. pugixml knows no declared entities, and would lose count of the lines if it
// replaced the others.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace hpackcheck::spec {

class Entities {
 public:
  // Reads the declarations in a DOCTYPE.
  void declare(std::string_view doctype);

  // Replaces references. Those to other files, to markup, or past the limits on expansion are
  // dropped, and the first is named in `refused`. Undeclared ones stay as they are.
  std::string expand(std::string_view text, std::optional<std::string>& refused,
                     std::size_t depth = 0);

 private:
  // No value: the entity is not plain text in this file.
  std::map<std::string, std::optional<std::string>, std::less<>> declared_;
  std::size_t budget_ = std::size_t{1} << 20;  // For the whole document, in octets.
};

}  // namespace hpackcheck::spec

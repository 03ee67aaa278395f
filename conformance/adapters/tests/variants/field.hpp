// What the decoder and the encoder both speak of.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace hpackcheck::variants {

struct Field {
  std::string name, value;
  bool never_indexed = false;

  size_t size() const { return name.size() + value.size() + 32; }
};

using Fields = std::vector<Field>;

// Thrown when the context is dead.
struct Error {
  const char* reason;
};

inline std::string lowercase(std::string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c;
  return text;
}

}  // namespace hpackcheck::variants

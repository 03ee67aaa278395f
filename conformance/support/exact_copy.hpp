#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

namespace hpackcheck {

// A heap copy of the exact size, so that a sanitizer sees a read outside it or after its end.
class ExactCopy {
 public:
  explicit ExactCopy(std::string_view octets)
      : data_(new char[octets.size()]), size_(octets.size()) {
    octets.copy(data_.get(), size_);
  }

  std::string_view view() const { return {data_.get(), size_}; }
  const std::uint8_t* octets() const { return reinterpret_cast<const std::uint8_t*>(data_.get()); }

 private:
  std::unique_ptr<char[]> data_;
  std::size_t size_;
};

}  // namespace hpackcheck

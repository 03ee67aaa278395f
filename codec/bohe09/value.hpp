// "Header Values": up to 32 instances of one type, which the cache treats as one value.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "codec/common/words.hpp"
#include "hpackcheck/codec/field.hpp"

namespace hpackcheck::codec::bohe09 {

// A view of the text of each instance, packed behind its length.
class Instances {
 public:
  using Length = std::size_t;

  explicit Instances(std::string_view packed) : packed_(packed) {}

  bool empty() const { return packed_.empty(); }
  std::string_view take() {
    const std::string_view text = packed_.substr(sizeof(Length), load<Length>(packed_.data()));
    packed_.remove_prefix(sizeof(Length) + text.size());
    return text;
  }

 private:
  std::string_view packed_;
};

// A value on its way into the cache. Reuse it, and it stops allocating.
class Value {
 public:
  void start(ValueType type) {
    type_ = type;
    size_ = 0;
    packed_.clear();
  }

  // `size` is what the instance counts for. A value above the cache's `cap` is never stored, so
  // only its size is kept.
  void add(std::string_view text, std::uint64_t size, std::uint64_t cap) {
    size_ += size;
    if (size_ > cap) return;
    const Instances::Length length = text.size();
    packed_.append(reinterpret_cast<const char*>(&length), sizeof length).append(text);
  }

  ValueType type() const { return type_; }
  std::uint64_t size() const { return size_; }
  std::string_view packed() const { return packed_; }

 private:
  ValueType type_ = ValueType::text;
  std::uint64_t size_ = 0;
  std::string packed_;
};

}  // namespace hpackcheck::codec::bohe09

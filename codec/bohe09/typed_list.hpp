#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "codec/bohe09/numeric.hpp"
#include "codec/bohe09/uvarint.hpp"
#include "codec/common/buffer.hpp"
#include "hpackcheck/codec/error.hpp"
#include "hpackcheck/codec/field.hpp"

namespace hpackcheck::codec::bohe09 {

// A field that the format can carry: its name is in lower case, and its type is stated.
struct TypedField : Field {
  std::uint64_t number = 0;  // If the type is numeric.

  // "Storage Size".
  std::uint64_t value_size() const {
    return is_numeric(type) ? uvarint_size(number) : value.size();
  }
};

// A header list, checked and typed before the encoder changes anything.
class TypedList {
 public:
  // Says which field the format cannot carry, if any. Keeps views of the names and values.
  Error assign(std::span<const Field> fields);
  std::span<const TypedField> fields() const { return fields_; }
  // Of all its names and values.
  std::uint64_t size() const { return size_; }

 private:
  std::vector<TypedField> fields_;
  std::uint64_t size_ = 0;
  Buffer names_;
};

}  // namespace hpackcheck::codec::bohe09

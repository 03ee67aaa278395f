#include "codec/bohe09/typed_list.hpp"

#include <algorithm>

#include "codec/bohe09/grammar.hpp"
#include "codec/bohe09/text.hpp"
#include "codec/common/lower_case.hpp"

namespace hpackcheck::codec::bohe09 {
namespace {

bool holds_eof(std::string_view text) { return text.find(kEof) != std::string_view::npos; }

// Both return whether the value comes back exactly with the type that the field then has.
bool give_type(TypedField& field, ValueType type) {
  field.type = type;
  if (type == ValueType::binary) return true;
  if (type == ValueType::text) return is_utf8(field.value) && !holds_eof(field.value);
  const auto number = parse_numeric(type, field.value);
  field.number = number.value_or(0);
  return number.has_value();
}

// A number or a timestamp is always shorter than its text. "Typed Fields" makes an entity tag
// opaque, whatever it looks like.
bool choose_type(TypedField& field) {
  if (field.name != "etag" &&
      (give_type(field, ValueType::number) || give_type(field, ValueType::timestamp))) {
    return true;
  }
  field.type = is_utf8(field.value) ? ValueType::text : ValueType::binary;
  return field.type == ValueType::binary || !holds_eof(field.value);
}

}  // namespace

Error TypedList::assign(std::span<const Field> fields) {
  if (fields.empty()) return {Cause::empty_list, 0};
  std::size_t room = 0;
  for (const Field& field : fields) room += std::min(field.name.size(), kLongestName);
  char* out = names_.reserve(room);

  fields_.clear();
  size_ = 0;
  for (const Field& given : fields) {
    const std::size_t position = fields_.size();
    if (given.name.size() > kLongestName) return {Cause::name_invalid, position};
    TypedField field{given};
    field.name = write_lower_case(given.name, out);
    if (!is_name(field.name)) return {Cause::name_invalid, position};
    if (!(given.type == ValueType::unstated ? choose_type(field) : give_type(field, given.type))) {
      return {Cause::value_not_representable, position};
    }
    fields_.push_back(field);
    size_ += field.name.size() + field.value_size();
  }
  return {};
}

}  // namespace hpackcheck::codec::bohe09

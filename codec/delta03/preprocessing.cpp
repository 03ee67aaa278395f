#include "codec/delta03/preprocessing.hpp"

#include "codec/common/lower_case.hpp"

namespace hpackcheck::codec::delta03 {
namespace {

std::string_view trimmed(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  return text;
}

}  // namespace

std::span<const Field> Preprocessor::run(std::span<const Field> fields) {
  std::size_t room = 0;
  for (const Field& field : fields) room += field.name.size();
  char* out = names_.reserve(room);

  fields_.clear();
  for (Field field : fields) {
    field.name = write_lower_case(field.name, out);
    if (field.name == kCookie) {
      add_crumbs(field);
    } else {
      fields_.push_back(field);
    }
  }
  return fields_;
}

void Preprocessor::add_crumbs(Field cookie) {
  for (std::string_view rest = cookie.value;;) {
    const std::size_t end = rest.find(';');
    cookie.value = trimmed(rest.substr(0, end));
    fields_.push_back(cookie);
    if (end == std::string_view::npos) return;
    rest.remove_prefix(end + 1);
  }
}

}  // namespace hpackcheck::codec::delta03

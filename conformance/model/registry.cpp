#include "conformance/model/bohe09/format.hpp"
#include "conformance/model/delta03/format.hpp"
#include "conformance/model/format.hpp"
#include "conformance/model/hpack_drafts/format.hpp"
#include "conformance/model/rfc7541/format.hpp"
#include "conformance/model/rfc9204/format.hpp"

namespace hpackcheck::model {

const std::vector<const Format*>& formats() {
  // clang-format off
  static const std::vector<const Format*> all{
      &rfc7541::format(),
      &hpack_drafts::draft_05(),
      &hpack_drafts::draft_04(),
      &hpack_drafts::draft_2013_10_16(),
      &delta03::format(),
      &bohe09::format(),
  };
  // clang-format on
  return all;
}

const std::vector<const Format*>& all_formats() {
  static const std::vector<const Format*> all = [] {
    std::vector<const Format*> list = formats();
    list.push_back(&rfc9204::format());
    return list;
  }();
  return all;
}

const Format* find_format(std::string_view name) {
  for (const Format* format : all_formats()) {
    if (format->properties().name == name) return format;
  }
  return nullptr;
}

}  // namespace hpackcheck::model

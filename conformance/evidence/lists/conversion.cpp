#include "conformance/evidence/lists/conversion.hpp"

#include <algorithm>
#include <set>

#include "conformance/story/connection_fields.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

HeaderList with_pseudo_headers(const HeaderList& wanted, HeaderList fields) {
  HeaderList list;
  for (const Field& field : wanted) {
    if (!field.value.empty() && value_in(fields, field.name).empty()) list.push_back(field);
  }
  list.insert(list.end(), std::make_move_iterator(fields.begin()),
              std::make_move_iterator(fields.end()));
  return list;
}

}  // namespace

HeaderList as_http2_fields(HeaderList fields) {
  for (Field& field : fields) field.name = lowered(field.name);
  const std::set<std::string> dropped = connection_specific_names(fields);
  // Section 8.2.2: of TE, only "trailers" may stay.
  for (Field& field : fields) {
    if (field.name == "te" && lowered(field.value).find("trailers") != std::string::npos)
      field.value = "trailers";
  }
  std::erase_if(fields, [&](const Field& field) {
    return field.name == "te" ? field.value != "trailers"
                              : dropped.contains(field.name) && !is_pseudo(field);
  });
  std::stable_partition(fields.begin(), fields.end(), is_pseudo);
  return fields;
}

HeaderList as_http2_request(std::string_view method, std::string_view target, HeaderList fields) {
  fields = as_http2_fields(std::move(fields));
  std::string scheme = "https";
  std::string authority = value_in(fields, "host");
  std::string path(target.substr(0, target.find('#')));
  std::erase_if(fields, [](const Field& field) { return field.name == "host"; });
  if (method == "CONNECT" && target.find("://") == std::string_view::npos)
    return with_pseudo_headers({{":method", "CONNECT"}, {":authority", path}}, std::move(fields));

  if (const std::size_t mark = path.find("://");
      mark != std::string::npos && !path.starts_with('/')) {
    scheme = lowered(path.substr(0, mark));
    const std::size_t end = std::min(path.find_first_of("/?", mark + 3), path.size());
    authority = path.substr(mark + 3, end - (mark + 3));
    authority.erase(0, authority.rfind('@') + 1);
    path.erase(0, end);
    if (!path.starts_with('/')) path.insert(0, 1, '/');
  }
  return with_pseudo_headers({{":method", std::string(method)},
                              {":scheme", scheme},
                              {":path", path},
                              {":authority", authority}},
                             std::move(fields));
}

HeaderList as_http2_response(std::string_view status, HeaderList fields) {
  return with_pseudo_headers({{":status", std::string(status)}},
                             as_http2_fields(std::move(fields)));
}

}  // namespace hpackcheck

#include "conformance/model/format.hpp"

#include <utility>

#include "conformance/model/cursor.hpp"

namespace hpackcheck::model {

Format::Format(Properties properties, Tables tables)
    : properties_(std::move(properties)),
      tables_(std::move(tables)),
      request_code_(tables_.request_code),
      response_code_(tables_.response_code) {}

ParsedBlock Format::parse(std::string_view wire, Context context, const Limits& limits,
                          bool annotate) const {
  Cursor cursor(wire, properties_.sections, code(context), limits, annotate);
  read_block(cursor);
  return cursor.finish();
}

}  // namespace hpackcheck::model

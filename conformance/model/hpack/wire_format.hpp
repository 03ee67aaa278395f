// The binary format (RFC 7541, section 6): the half of a Format that needs no state.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include "conformance/model/format.hpp"
#include "conformance/model/hpack/syntax.hpp"

namespace hpackcheck::model::hpack {

// Names and values are opaque octets, so no list is refused.
class WireFormat : public Format {
 public:
  WireFormat(Properties properties, Syntax syntax, Tables tables)
      : Format(std::move(properties), std::move(tables)), syntax_(std::move(syntax)) {}

  std::optional<std::string> write(const Instructions& instructions,
                                   Context context) const override;

 private:
  void read_block(Cursor& cursor) const override;

  Syntax syntax_;
};

}  // namespace hpackcheck::model::hpack

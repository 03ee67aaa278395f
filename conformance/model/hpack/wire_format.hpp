// The binary format (RFC 7541, section 6): the half of a Format that needs no state.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "conformance/model/format.hpp"
#include "conformance/model/hpack/string_literal.hpp"
#include "conformance/model/hpack/syntax.hpp"

namespace hpackcheck::model::hpack {

class WireFormat : public Format {
 public:
  WireFormat(Properties properties, Syntax syntax, Tables tables);

  const Properties& properties() const override { return properties_; }
  const Tables& tables() const override { return tables_; }

  ParsedBlock parse(std::string_view wire, Context context, const Limits& limits,
                    bool annotate) const override;
  std::optional<std::string> write(const Instructions& instructions,
                                   Context context) const override;

  // Names and values are opaque octets, so every list can be encoded.
  std::optional<std::string> refusal(const HeaderList& /*fields*/) const override {
    return std::nullopt;
  }

 private:
  const StringLiterals& strings(Context context) const {
    return context == Context::request ? request_strings_ : response_strings_;
  }

  Properties properties_;
  Syntax syntax_;
  Tables tables_;
  StringLiterals request_strings_;
  StringLiterals response_strings_;
};

}  // namespace hpackcheck::model::hpack

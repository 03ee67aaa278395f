// Names and values for the sweeps. Unless it says otherwise, each is valid in HTTP/2.
// What is inline also serves the generator, which does not link the suite.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "conformance/model/format.hpp"

namespace hpackcheck::sweeps {

// Lower-case letters and digits, so it serves as a name too. Each `variant` gives another text.
std::string sample_text(std::size_t size, std::size_t variant = 0);
// Three octets, and no name that HTTP knows.
std::string short_name(std::size_t number);
std::string repeated(std::string_view text, std::size_t times);

// A value that suits the name. Each `variant` gives another.
std::string value_for(std::string_view name, std::size_t variant = 0);
Context context_for(std::string_view name);

// May a library refuse a value with this octet inside it?
bool is_control(unsigned octet);
ValueType type_for(std::string_view value);

// Names that libraries treat specially, though RFC 7541's static table lacks them.
inline std::span<const std::string_view> common_names() {
  static constexpr std::string_view kNames[] = {
      "accept-patch", "access-control-allow-credentials", "access-control-allow-headers",
      "access-control-allow-methods", "access-control-expose-headers", "access-control-max-age",
      "access-control-request-headers", "access-control-request-method", "alt-svc", "alt-used",
      "content-md5", "content-security-policy", "dnt", "early-data", "expect-ct", "forwarded",
      "grpc-accept-encoding", "grpc-encoding", "grpc-message", "grpc-status", "grpc-timeout",
      "grpc-trace-bin", "http2-settings", "origin", "p3p", "pragma", "priority", "purpose",
      "referrer-policy", "sec-fetch-mode", "sec-websocket-version", "set-cookie2", "status", "te",
      "timing-allow-origin", "traceparent", "trailer", "upgrade-insecure-requests", "warning",
      "x-content-type-options", "x-forwarded-for", "x-forwarded-proto", "x-frame-options",
      "x-powered-by", "x-request-id", "x-requested-with", "x-xss-protection",
      // A map that is also an object has these already.
      "__proto__", "constructor", "prototype", "length", "null", "undefined", "0", "1", "62"};
  return kNames;
}

// Values that a library might be tempted to tidy.
std::span<const std::string_view> awkward_values();
// Valid fields that a library may parse, and would then print another way.
HeaderList unusual_spellings();

std::size_t coded_bits(const model::HuffmanTable& code, std::string_view text);
// The shortest text of at least one octet whose code ends this many bits into an octet.
std::string text_ending_at_bit(const model::HuffmanTable& code, std::size_t bit);
// A text whose code takes exactly this many octets, and fewer than the text has where it can.
std::string text_coded_in(const model::HuffmanTable& code, std::size_t octets);

}  // namespace hpackcheck::sweeps

// Turns the fields of a message of any version of HTTP into a list that HTTP/2 allows (RFC 9113,
// sections 8.2 and 8.3). Pseudo-headers that are there stay, and those that are missing are added.
#pragma once

#include <string_view>

#include "conformance/story/field.hpp"

namespace hpackcheck {

// `target` is a URL, or any other form of RFC 9112, section 3.2. A path is taken to be under https.
HeaderList as_http2_request(std::string_view method, std::string_view target, HeaderList fields);
HeaderList as_http2_response(std::string_view status, HeaderList fields);
// With no pseudo-header added.
HeaderList as_http2_fields(HeaderList fields);

}  // namespace hpackcheck

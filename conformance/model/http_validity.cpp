// The header lists that a library which validates HTTP may refuse (RFC 9113, sections 8.1 to 8.3).
// Doubt goes to the library: a list wrongly let through here would blame a correct one.
#include <algorithm>
#include <charconv>

#include "conformance/model/decoder.hpp"
#include "conformance/model/findings.hpp"

namespace hpackcheck::model {
namespace {

using Reason = std::optional<std::string_view>;
constexpr std::size_t kNowhere = std::string_view::npos;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
bool is_alphanumeric(char c) { return is_lower(c) || is_upper(c) || is_digit(c); }
bool is_one_of(char c, std::string_view set) { return set.find(c) != kNowhere; }
bool is_hex_digit(char c) { return is_digit(c) || is_one_of(c, "abcdefABCDEF"); }
bool is_blank(char c) { return c == ' ' || c == '\t'; }

template <typename Predicate>
bool consists_of(std::string_view text, Predicate predicate) {
  return !text.empty() && std::all_of(text.begin(), text.end(), predicate);
}

// RFC 9110, section 5.6.2.
bool is_token_character(char c) { return is_alphanumeric(c) || is_one_of(c, "-!#$%&'*+.^_`|~"); }

bool is_pseudo_header(const Field& field) { return field.name.starts_with(':'); }

// Section 8.2.1.
bool is_valid_name(std::string_view name) {
  if (name.starts_with(':')) name.remove_prefix(1);
  return consists_of(name, [](char c) { return is_token_character(c) && !is_upper(c); });
}

// Section 8.2.1.
bool is_valid_value(std::string_view value) {
  if (value.empty()) return true;
  if (is_blank(value.front()) || is_blank(value.back())) return false;
  return consists_of(value, [](unsigned char c) { return c == '\t' || (c >= 0x20 && c != 0x7f); });
}

// Section 8.2.2.
bool is_connection_specific(std::string_view name, std::string_view value) {
  return name == "connection" || name == "proxy-connection" || name == "keep-alive" ||
         name == "transfer-encoding" || name == "upgrade" || (name == "te" && value != "trailers");
}

// RFC 3986, section 2: unreserved characters, sub-delimiters, percent-encodings, and `others`.
bool is_uri_text(std::string_view text, std::string_view others) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '%') {
      if (i + 2 >= text.size() || !consists_of(text.substr(i + 1, 2), is_hex_digit)) return false;
    } else if (!is_alphanumeric(c) && !is_one_of(c, "-._~!$&'()*+,;=") && !is_one_of(c, others)) {
      return false;
    }
  }
  return true;
}

// RFC 3986, section 3.1. Libraries differ on upper case.
bool is_valid_scheme(std::string_view scheme) {
  const auto allowed = [](char c) { return is_lower(c) || is_digit(c) || is_one_of(c, "+-."); };
  return consists_of(scheme, allowed) && is_lower(scheme.front());
}

bool is_valid_port(std::string_view port) {
  return consists_of(port, is_digit) && (port.size() < 5 || (port.size() == 5 && port <= "65535"));
}

// RFC 3986, section 3.2.2.
bool is_valid_host(std::string_view host) {
  if (host.starts_with('[') && host.ends_with(']')) {
    const std::string_view address = host.substr(1, host.size() - 2);
    return std::count(address.begin(), address.end(), ':') >= 2 &&
           consists_of(address, [](char c) { return is_hex_digit(c) || is_one_of(c, ":."); });
  }
  return !host.empty() && is_uri_text(host, "");
}

// Section 8.3.1: a host and perhaps a port, with no userinfo.
bool is_valid_authority(std::string_view authority) {
  const std::size_t colon = authority.rfind(':');
  if (colon == kNowhere || authority.ends_with(']')) return is_valid_host(authority);
  return is_valid_host(authority.substr(0, colon)) && is_valid_port(authority.substr(colon + 1));
}

// Section 8.3.1.
bool is_valid_path(std::string_view path) {
  return path == "*" || (path.starts_with('/') && is_uri_text(path, "/?:@"));
}

// Sections 8.3.2 and 8.6.
bool is_valid_status(std::string_view status) {
  return status.size() == 3 && consists_of(status, is_digit) && status >= "100" &&
         status <= "599" && status != "101";
}

// RFC 9110, section 8.6: 1*DIGIT, which a recipient must keep from overflowing.
bool is_valid_content_length(std::string_view length) {
  std::int64_t value = 0;
  return consists_of(length, is_digit) &&
         std::from_chars(length.data(), length.data() + length.size(), value).ec == std::errc{};
}

bool is_valid_pseudo_value(std::string_view name, std::string_view value) {
  if (name == ":method") return consists_of(value, is_token_character);
  if (name == ":scheme") return is_valid_scheme(value);
  if (name == ":path") return is_valid_path(value);
  if (name == ":status") return is_valid_status(value);
  return is_valid_authority(value);  // Drafts call it ":host" as well.
}

// Section 8.3. A draft's static table may name others; only responses have a status.
bool is_known_pseudo_header(const Format& format, Context context, std::string_view name) {
  if (context == Context::response || name == ":status") {
    return context == Context::response && name == ":status";
  }
  if (name == ":method" || name == ":scheme" || name == ":authority" || name == ":path") {
    return true;
  }
  const HeaderList& entries = format.tables().static_entries;
  return std::any_of(entries.begin(), entries.end(),
                     [name](const Field& entry) { return entry.name == name; });
}

const Field* find_field(const HeaderList& fields, std::string_view name) {
  const auto found = std::find_if(fields.begin(), fields.end(),
                                  [name](const Field& field) { return field.name == name; });
  return found == fields.end() ? nullptr : &*found;
}

bool is_repeated(const HeaderList& fields, std::string_view name) {
  return std::count_if(fields.begin(), fields.end(),
                       [name](const Field& field) { return field.name == name; }) > 1;
}

// Section 8.2.
Reason check_fields(const HeaderList& fields) {
  for (const Field& field : fields) {
    if (!is_valid_name(field.name)) return "a name is not a lower-case token";
    if (!is_valid_value(field.value)) return "a value has a control octet, or a blank at an end";
    if (is_connection_specific(field.name, field.value)) return "a field is connection-specific";
  }
  return std::nullopt;
}

// Section 8.3.
Reason check_pseudo_headers(const Format& format, Context context, const HeaderList& fields) {
  bool after_regular_field = false;
  for (const Field& field : fields) {
    if (!is_pseudo_header(field)) {
      after_regular_field = true;
      continue;
    }
    if (!is_known_pseudo_header(format, context, field.name)) return "a pseudo-header is unknown";
    if (find_field(fields, field.name) != &field) return "a pseudo-header is repeated";
    if (after_regular_field && format.properties().ordered) {
      return "a pseudo-header follows a regular field";
    }
    if (!is_valid_pseudo_value(field.name, field.value)) return "a pseudo-header is ill-valued";
  }
  return std::nullopt;
}

// Sections 8.3.1 and 8.5: what the method rules out.
Reason check_request_target(const HeaderList& fields) {
  const Field* method = find_field(fields, ":method");
  if (method == nullptr) return std::nullopt;
  const Field* path = find_field(fields, ":path");
  if (method->value == "CONNECT" && (path != nullptr || find_field(fields, ":scheme") != nullptr)) {
    return "a CONNECT request has a scheme or a path";
  }
  if (path != nullptr && path->value == "*" && method->value != "OPTIONS") {
    return "the path is an asterisk but the method is not OPTIONS";
  }
  return std::nullopt;
}

// Section 8.3.1, and RFC 9110, section 7.2.
Reason check_host(const HeaderList& fields) {
  const Field* host = find_field(fields, "host");
  if (host == nullptr) return std::nullopt;
  if (is_repeated(fields, "host")) return "host is repeated";
  const Field* authority = find_field(fields, ":authority");
  if (authority != nullptr && host->value != authority->value)
    return "host differs from :authority";
  if (!is_valid_authority(host->value)) return "host is not a valid authority";
  return std::nullopt;
}

// Section 8.1.1, and RFC 9110, section 8.6. The first lets a response without content state a
// length, but the second forbids it in 1xx and 204.
Reason check_content_length(const HeaderList& fields) {
  const Field* length = find_field(fields, "content-length");
  if (length == nullptr) return std::nullopt;
  if (is_repeated(fields, "content-length")) return "content-length is repeated";
  if (!is_valid_content_length(length->value)) return "content-length is not a number below 2^63";
  const Field* status = find_field(fields, ":status");
  if (status != nullptr && (status->value.starts_with('1') || status->value == "204")) {
    return "a 1xx or 204 response has a content-length";
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> list_latitude(const Format& format, Context context,
                                         const HeaderList& fields) {
  std::uint64_t size = 0;
  for (const Field& field : fields) size += entry_size(field);
  if (size > kUndisputedLength) return std::string(kLongListReason);
  Reason reason = check_fields(fields);
  if (!reason) reason = check_pseudo_headers(format, context, fields);
  if (!reason) reason = check_request_target(fields);
  if (!reason) reason = check_host(fields);
  if (!reason) reason = check_content_length(fields);
  if (!reason) return std::nullopt;
  return std::string(*reason);
}

// Sections 8.3.1, 8.3.2 and 8.5. The values agree with the fields that are there.
HeaderList missing_pseudo_headers(Context context, const HeaderList& fields) {
  const auto value_or = [&fields](std::string_view name, const char* otherwise) {
    const Field* field = find_field(fields, name);
    return field == nullptr ? otherwise : field->value;
  };
  HeaderList missing;
  const auto require = [&](const char* name, const std::string& value) {
    if (find_field(fields, name) == nullptr) missing.push_back({name, value});
  };
  if (context == Context::response) {
    require(":status", "200");
    return missing;
  }
  if (value_or(":method", "") != "CONNECT") {
    require(":method", value_or(":path", "") == "*" ? "OPTIONS" : "GET");
    require(":scheme", "https");
    require(":path", "/");
  }
  require(":authority", value_or("host", "example.com"));
  return missing;
}

}  // namespace hpackcheck::model

// What HTTP adds to HPACK: validation and cookies (RFC 9113, sections 8.2 and 8.3).
#pragma once

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <map>
#include <string_view>

#include "conformance/adapters/tests/variants/field.hpp"
#include "conformance/adapters/tests/variants/variants.hpp"

namespace hpackcheck::variants {

inline bool among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

inline bool blank(char c) { return c == ' ' || c == '\t'; }

inline bool bad_in_name(uint8_t c) {
  if (c <= ' ' || c >= 127 || c == ':' || std::isupper(c)) return true;
  constexpr std::string_view delimiters = "\"(),/;<=>?@[\\]{}";
  return on(validate_strictly) && delimiters.find(static_cast<char>(c)) != delimiters.npos;
}

inline bool bad_in_value(uint8_t c) {
  if (on(invalid_high_octets) && c > 127) return true;
  if (on(validate_strictly)) return (c < ' ' && c != '\t') || c == 127;
  return c == 0 || c == '\n' || c == '\r';
}

inline bool connection_specific(const Field& field) {
  if (field.name == "te") return on(invalid_te_trailers) || lowercase(field.value) != "trailers";
  return among(field.name,
               {"connection", "proxy-connection", "keep-alive", "transfer-encoding", "upgrade"});
}

inline bool known_method(std::string_view method) {
  return among(method,
               {"GET", "HEAD", "POST", "PUT", "DELETE", "CONNECT", "OPTIONS", "TRACE", "PATCH"});
}

// Whether the octets are of those that the chosen validation allows.
inline bool well_formed(const Field& field) {
  if (!on(validate) && !on(validate_strictly)) return true;
  std::string_view name = field.name, value = field.value;
  if (name.starts_with(':')) name.remove_prefix(1);
  if (name.empty() || std::ranges::any_of(name, bad_in_name)) return false;
  if (!value.empty() && (blank(value.front()) || blank(value.back()))) return false;
  return std::ranges::none_of(value, bad_in_value);
}

// Follows one list, and applies the chosen rules for a message.
class Message {
 public:
  bool accepts(const Field& field) {
    const std::string &name = field.name, &value = field.value;
    if (on(connection_fields) && connection_specific(field)) return false;
    if (on(invalid_method) && name == ":method" && !known_method(value)) return false;
    if (on(content_length) && name == "content-length") {
      if (value.empty() || value.find_first_not_of("0123456789") != value.npos) return false;
      if (on(invalid_length_zero) && value == "0") return false;
      if (!length_.empty() && length_ != value) return false;
      length_ = value;
    }
    if (!name.starts_with(':')) {
      seen_regular_ = true;
      return true;
    }
    if (!on(pseudo_order) && !on(whole_messages)) return true;
    return among(name, {":method", ":scheme", ":authority", ":path", ":protocol", ":status"}) &&
           !seen_regular_ && pseudo_.emplace(name, value).second;
  }

  bool is_whole(bool request) const {
    const auto has = [this](const char* name) { return pseudo_.contains(name); };
    if (!request) return has(":status") && pseudo_.size() == 1;
    if (has(":status") || !has(":method")) return false;
    if (pseudo_.at(":method") == "CONNECT" && !has(":protocol")) return has(":authority");
    return has(":scheme") && has(":path");
  }

 private:
  std::map<std::string, std::string> pseudo_;
  std::string length_;
  bool seen_regular_ = false;
};

inline Fields with_cookies_joined(Fields fields) {
  Fields joined;
  std::map<std::string, size_t> places;
  for (Field& field : fields) {
    if (field.name == "cookie" || (on(cookie_joins_set_cookie) && field.name == "set-cookie")) {
      const auto [place, first] = places.emplace(field.name, joined.size());
      if (!first) {
        Field& cookie = joined[place->second];
        cookie.value += (on(cookie_no_space) ? ";" : "; ") + field.value;
        cookie.never_indexed |= field.never_indexed;
        continue;
      }
    }
    joined.push_back(std::move(field));
  }
  return joined;
}

inline Fields with_cookies_split(const Fields& fields) {
  Fields split;
  for (const Field& field : fields) {
    const std::string& value = field.value;
    bool mark = field.never_indexed;
    size_t start = 0;
    for (size_t at = 1; field.name == "cookie" && at + 2 < value.size(); ++at) {
      if (value[at] != ';') continue;
      const bool spaced = value[at + 1] == ' ';
      if (!spaced && !on(enc_crumb_semicolon)) continue;
      // A crumb that is empty, or has a blank at either end, would not be valid.
      if (at == start || blank(value[at - 1]) || blank(value[at + 1 + spaced])) continue;
      split.push_back({field.name, value.substr(start, at - start), mark});
      start = at + 1 + spaced;
      if (on(enc_crumb_mark)) mark = false;
    }
    split.push_back({field.name, value.substr(start), mark});
  }
  return split;
}

}  // namespace hpackcheck::variants

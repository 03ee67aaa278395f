// RFC 3986, section 3, as far as RFC 9110, section 4.2 uses it.
#include "conformance/support/net/url.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {

Url parse_url(std::string_view text) {
  const auto refusal = [text](std::string_view why) {
    return InputError(fmt::format("the URL `{}` {}", abridged(text, 200), why));
  };
  if (std::any_of(text.begin(), text.end(), [](unsigned char c) { return c <= ' ' || c > '~'; }))
    throw refusal("has a blank, a control octet or one outside ASCII; write that as %XX");

  const std::size_t mark = text.find("://");
  Url url{.scheme = lowered(text.substr(0, mark))};
  if (mark == std::string_view::npos || (url.scheme != "http" && url.scheme != "https"))
    throw refusal("must start with http:// (HTTP/2 without TLS) or https://");

  const std::string_view rest = text.substr(mark + 3, text.find('#', mark) - (mark + 3));
  url.authority = rest.substr(0, rest.find_first_of("/?"));
  url.path = rest.substr(url.authority.size());
  if (!url.path.starts_with('/')) url.path.insert(0, 1, '/');
  if (url.authority.find('@') != std::string::npos)
    throw refusal("has a user name, which HTTP/2 does not carry (RFC 9113, section 8.3.1)");

  const std::string_view authority = url.authority;
  const bool bracketed = authority.starts_with('[');
  const std::size_t end = authority.find(bracketed ? ']' : ':');
  if (bracketed && end == std::string_view::npos) throw refusal("has a [ that is not closed");
  url.host = bracketed ? authority.substr(1, end - 1) : authority.substr(0, end);
  if (url.host.empty()) throw refusal("has no host");

  url.port = url.has_tls() ? 443 : 80;
  const std::string_view port = authority.substr(url.host.size() + (bracketed ? 2 : 0));
  if (port.empty()) return url;
  const auto [stop, error] = std::from_chars(port.data() + 1, port.data() + port.size(), url.port);
  if (port[0] != ':' || error != std::errc{} || stop != port.data() + port.size() || url.port == 0)
    throw refusal("has a port that is not a number from 1 to 65535");
  return url;
}

}  // namespace hpackcheck

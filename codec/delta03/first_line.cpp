#include "hpackcheck/codec/first_line.hpp"

#include <algorithm>

#include "codec/common/words.hpp"

namespace hpackcheck::codec {
namespace {

bool is_digit(char octet) { return octet >= '0' && octet <= '9'; }
bool is_visible(char octet) { return octet_of(octet) > ' ' && octet != '\x7f'; }

// RFC 9110, section 5.6.2.
bool is_token_octet(char octet) {
  constexpr std::string_view kDelimiters = "\"(),/:;<=>?@[\\]{}";
  return is_visible(octet) && octet_of(octet) < 0x80 &&
         kDelimiters.find(octet) == std::string_view::npos;
}

bool is_method(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_token_octet);
}

bool is_path(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_visible);
}

bool is_version(std::string_view text) {
  return text.size() == 8 && text.starts_with("HTTP/") && is_digit(text[5]) && text[6] == '.' &&
         is_digit(text[7]);
}

bool is_status(std::string_view text) {
  return text.size() == 3 && std::all_of(text.begin(), text.end(), is_digit);
}

bool is_phrase(std::string_view text) {
  return std::all_of(text.begin(), text.end(),
                     [](char octet) { return is_visible(octet) || octet == ' ' || octet == '\t'; });
}

struct Part {
  std::string_view name;
  bool (*is_valid)(std::string_view text);
  FirstLineError error;
};
using Parts = std::array<Part, 3>;

constexpr Part kVersion{":version", is_version, FirstLineError::version};
constexpr Parts kRequestLine{{{":method", is_method, FirstLineError::method},
                              {":path", is_path, FirstLineError::path},
                              kVersion}};
constexpr Parts kStatusLine{{kVersion,
                             {":status", is_status, FirstLineError::status},
                             {":status-text", is_phrase, FirstLineError::phrase}}};

}  // namespace

FirstLine map_first_line(std::string_view line, Context context) {
  if (line.ends_with('\n')) line.remove_suffix(line.ends_with("\r\n") ? 2 : 1);
  const Parts& parts = context == Context::request ? kRequestLine : kStatusLine;
  FirstLine mapped;
  std::size_t offset = 0;
  for (std::size_t at = 0; at < parts.size(); ++at) {
    std::string_view text = line.substr(offset);
    if (at + 1 < parts.size()) text = text.substr(0, text.find(' '));
    if (!parts[at].is_valid(text)) return {.error = parts[at].error, .error_offset = offset};
    mapped.fields[at] = {parts[at].name, text};
    offset = std::min(offset + text.size() + 1, line.size());
  }
  return mapped;
}

std::string_view describe(FirstLineError error) {
  switch (error) {
    case FirstLineError::none:
      break;
    case FirstLineError::method:
      return "the method is not a token";
    case FirstLineError::path:
      return "the path is empty or holds a control octet";
    case FirstLineError::version:
      return "the version is not of the form HTTP/1.1";
    case FirstLineError::status:
      return "the status code is not three digits";
    case FirstLineError::phrase:
      return "the reason phrase holds a control octet";
  }
  return "no error";
}

}  // namespace hpackcheck::codec

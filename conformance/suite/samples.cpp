#include "conformance/suite/samples.hpp"

#include <array>
#include <deque>

#include "conformance/support/random.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::sweeps {
namespace {

constexpr std::string_view kAlphabet = "abcdefghijklmnopqrstuvwxyz0123456789";

}  // namespace

std::string sample_text(std::size_t size, std::size_t variant) {
  Random random(variant);
  std::string text(size, ' ');
  for (char& octet : text) octet = random.pick(kAlphabet);
  // A digit second rules out the names that HTTP knows.
  if (size > 1) text[1] = static_cast<char>('0' + variant % 10);
  return text;
}

std::string short_name(std::size_t number) {
  return {kAlphabet[number % 26], kAlphabet[26 + number / 26 % 10], kAlphabet[number / 260 % 36]};
}

std::string repeated(std::string_view text, std::size_t times) {
  std::string result;
  while (times-- > 0) result += text;
  return result;
}

std::string value_for(std::string_view name, std::size_t variant) {
  std::string number = std::to_string(variant + 1);
  if (name == ":method") return std::array{"PUT", "HEAD", "DELETE", "PATCH"}[variant % 4];
  if (name == ":scheme") return std::array{"https", "http"}[variant % 2];
  if (name == ":path") return "/page" + number;
  if (name == ":status") return std::array{"201", "302", "403", "503"}[variant % 4];
  if (name == ":authority" || name == ":host" || name == "host") return "h" + number + ".example";
  if (name == "content-length" || name == "age" || name == "max-forwards") return number;
  return name == "te" ? "trailers" : "v" + number;
}

Context context_for(std::string_view name) {
  return name.starts_with(":status") ? Context::response : Context::request;
}

bool is_control(unsigned octet) { return (octet < 0x20 && octet != '\t') || octet == 0x7f; }

ValueType type_for(std::string_view value) {
  const bool is_text = is_utf8(value) && value.find('\x7f') == std::string_view::npos;
  return is_text ? ValueType::text : ValueType::binary;
}

std::span<const std::string_view> awkward_values() {
  static constexpr std::string_view kValues[] = {
      "", "MiXeD", "mixed", "a  b", "a\tb", "a, b", "a;b", "a: b", "\"quoted\"", "%41%00", "a+b",
      "back\\slash", "0", "007", "-1", "1.0", "1e3", "null", "false", "undefined", "__proto__",
      "%s%n", "18446744073709551616", "Sun, 06 Nov 1994 08:49:37 GMT",
      // UTF-8 of each length, a byte-order mark, blanks beyond ASCII, and what is no UTF-8.
      "caf\xc3\xa9", "\xe2\x82\xac", "\xf0\x9f\x98\x80", "\xef\xbb\xbfx", "\xc2\xa0x\xc2\xa0",
      "\xa0x\x85", "caf\xe9", "\xc0\x80", "\xed\xa0\x80", "\xff\xfe", "\xe2\x82"};
  return kValues;
}

HeaderList unusual_spellings() {
  return {{"content-length", "007"},
          {"content-length", "4294967296"},
          {"age", "00"},
          {"max-forwards", "010"},
          {"date", "Sunday, 06-Nov-94 08:49:37 GMT"},
          {"last-modified", "Sun Nov  6 08:49:37 1994"},
          {"content-type", "Text/HTML;Charset=\"UTF-8\""},
          {"accept-encoding", "gzip,deflate"},
          {"accept-encoding", "GZIP, Deflate"},
          {"content-encoding", "GZip"},
          {"cache-control", "No-Cache ,max-age=00"},
          {"host", "EXAMPLE.com:443"},
          {"location", "HTTP://Example.com:80/a/../%7e"}};
}

std::size_t coded_bits(const model::HuffmanTable& code, std::string_view text) {
  std::size_t bits = 0;
  for (const char octet : text) bits += code[static_cast<unsigned char>(octet)].length;
  return bits;
}

std::string text_ending_at_bit(const model::HuffmanTable& code, std::size_t bit) {
  std::array<bool, 8> reached{};
  for (std::deque<std::string> texts{""}; !texts.empty(); texts.pop_front()) {
    for (const char octet : kAlphabet) {
      std::string longer = texts.front() + octet;
      const std::size_t end = coded_bits(code, longer) % 8;
      if (end == bit) return longer;
      if (!reached[end]) texts.push_back(std::move(longer));
      reached[end] = true;
    }
  }
  return "a";
}

std::string text_coded_in(const model::HuffmanTable& code, std::size_t octets) {
  constexpr std::string_view kShortCodes = "aeiost012c";
  std::string text;
  for (std::size_t bits = 0; (bits + 7) / 8 < octets;) {
    text += kShortCodes[text.size() % kShortCodes.size()];
    bits += code[static_cast<unsigned char>(text.back())].length;
  }
  return text;
}

}  // namespace hpackcheck::sweeps

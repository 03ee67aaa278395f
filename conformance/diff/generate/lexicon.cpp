#include "conformance/diff/generate/lexicon.hpp"

#include <algorithm>
#include <limits>
#include <vector>

#include "conformance/model/findings.hpp"
#include "conformance/model/huffman.hpp"
#include "conformance/suite/samples.hpp"

namespace hpackcheck::generate {
namespace {

using namespace std::string_view_literals;

constexpr auto kWordOctets = "abcdefghijklmnopqrstuvwxyz0123456789"sv;
constexpr auto kTokenOctets = "abcdefghijklmnopqrstuvwxyz0123456789-!#$%&'*+.^_`|~"sv;
// These have the shortest and the longest codes that a valid ASCII value can hold.
constexpr auto kCommonOctets = "012aceiost"sv;
constexpr auto kRareOctets = "\\{}<>^`~|$@[]#\t"sv;
// Longer text keeps to short codes, or its encoded length would pass 64 KiB.
constexpr std::size_t kLongestRareText = 17000;
constexpr std::size_t kLongestToken = 255;

// Encoders have special cases for many of these. Few are in any static table.
const std::vector<std::string_view> kCommonNames = [] {
  std::vector names(sweeps::common_names().begin(), sweeps::common_names().end());
  names.insert(names.end(), {"cookie", "set-cookie", "authorization", "proxy-authorization",
                             "content-length", "etag"});
  return names;
}();

// Values of static entries, and others that an encoder may take apart or give a type.
constexpr std::string_view kCommonValues[] = {"GET",
                                              "POST",
                                              "/",
                                              "/index.html",
                                              "http",
                                              "https",
                                              "404",
                                              "gzip, deflate",
                                              "0",
                                              "1",
                                              "007",
                                              "-1",
                                              "200",
                                              "4294967296",
                                              "18446744073709551616",
                                              "gzip",
                                              "gzip,deflate",
                                              "*/*",
                                              "a=b; c=d",
                                              "a=b;c=d; a=b",
                                              "a, b",
                                              "no-cache",
                                              "null",
                                              "trailers",
                                              "application/grpc",
                                              "text/html; charset=utf-8",
                                              "Mon, 21 Oct 2013 20:13:21 GMT",
                                              "Thu, 01 Jan 1970 00:00:00 GMT"};

std::string octets_between(unsigned low, unsigned high) {
  std::string octets;
  for (unsigned octet = low; octet <= high; ++octet) octets.push_back(static_cast<char>(octet));
  return octets;
}

const std::string kPrintableOctets = octets_between(0x20, 0x7e);
const std::string kHighOctets = octets_between(0x80, 0xff);
const std::string kValueOctets = kPrintableOctets + kHighOctets + "\t";
const std::string kControlOctets = octets_between(0, 0x1f);
const std::string kTextOctets = octets_between(0, 0x7e);
const std::string kAllOctets = octets_between(0, 0xff);

std::string without_outer_blanks(std::string value) {
  if (value.empty()) return value;
  for (char* end : {&value.front(), &value.back()}) {
    if (*end == ' ' || *end == '\t') *end = '~';
  }
  return value;
}

bool is_letter(char octet) { return (octet | 0x20) >= 'a' && (octet | 0x20) <= 'z'; }

// Makes another text with the same polynomial hash, if two neighbours can stay printable.
void collide(std::string& text, int multiplier) {
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (text[i - 1] >= '~' || text[i] - multiplier <= ' ') continue;
    ++text[i - 1];
    text[i] = static_cast<char>(text[i] - multiplier);
    return;
  }
}

}  // namespace

Lexicon::Lexicon(const model::Format& format, Context context, Swarm& swarm)
    : properties_(format.properties()),
      code_(format.tables().code(context)),
      context_(context),
      swarm_(swarm) {}

std::string Lexicon::spell(std::size_t length, std::string_view alphabet) {
  std::string text(length, '\0');
  for (char& octet : text) octet = alphabet[(swarm_.next() >> 32) * alphabet.size() >> 32];
  return text;
}

std::string Lexicon::word(std::size_t shortest, std::size_t longest) {
  return spell(swarm_.between(shortest, longest), kWordOctets);
}

// Where a length gains an octet, or outgrows a small integer type or a likely buffer.
std::size_t Lexicon::edge_length() {
  if (swarm_.draws(Feature::long_strings)) {
    return swarm_.pick<std::size_t>(
        {1024, 2048, 4096, 4097, 8192, 16383, 16384, 16385, 16510, 16511, 32768, 65400});
  }
  if (!swarm_.draws(Feature::edge_lengths)) return 0;
  if (swarm_.one_in(4)) return swarm_.between(15, 300);
  return swarm_.pick<std::size_t>({63, 64, 126, 127, 127, 128, 129, 254, 255, 256, 257});
}

std::string Lexicon::name() {
  if (swarm_.draws(Feature::odd_names)) return odd_name();
  if (swarm_.draws(Feature::common_names)) return std::string(swarm_.pick(kCommonNames));
  if (const std::size_t length = edge_length()) {
    const std::size_t longest = properties_.token_names ? kLongestToken : kLongestRareText;
    return spell(std::min(length, longest), kWordOctets);
  }
  if (swarm_.draws(Feature::extreme_codes)) return spell(swarm_.between(1, 12), kTokenOctets);
  return word(1, swarm_.one_in(3) ? 1 : 10);
}

std::string Lexicon::pseudo_name() {
  if (context_ == Context::response) return ":status";
  return swarm_.pick({":method", ":scheme", ":authority", ":path"});
}

std::string Lexicon::pseudo_value(std::string_view name) {
  if (name == ":method") return swarm_.pick({"GET", "POST", "PUT", "HEAD", "get", "GE", "POSTS"});
  if (name == ":scheme") return swarm_.pick({"http", "https", "htt", "httpss", "ftp"});
  if (name == ":status") {
    return std::to_string(swarm_.one_in(2) ? swarm_.pick({200U, 204U, 206U, 304U, 400U, 404U, 500U})
                                           : swarm_.between(200, 599));
  }
  if (name != ":path") return word(1, 8) + ".example";
  if (const std::size_t length = edge_length()) return "/" + spell(length - 1, kCommonOctets);
  return swarm_.one_in(3) ? swarm_.pick({"/", "/index.html", "/index.htm"}) : "/" + word(1, 12);
}

std::string Lexicon::value_for(std::string_view name) {
  if (swarm_.draws(Feature::huge_lists)) {
    return word(model::kUndisputedLength - 1, model::kUndisputedLength + 1);
  }
  if (swarm_.draws(Feature::odd_values)) return odd_value();
  if (name.starts_with(':')) return pseudo_value(name);
  if (swarm_.draws(Feature::empty_values)) return "";
  if (swarm_.draws(Feature::borrowed_values)) return std::string(swarm_.pick(kCommonValues));
  if (const std::size_t length = edge_length()) {
    const bool may_be_coded =
        !code_.empty() && length <= kLongestRareText && swarm_.has(Feature::huffman);
    return may_be_coded && swarm_.one_in(2) ? value_coded_in(length) : value_of_length(length);
  }
  return value_of_length(swarm_.between(1, swarm_.one_in(6) ? 40 : 10));
}

std::string Lexicon::value_of_length(std::size_t length) {
  if (length > kLongestRareText) return spell(length, kCommonOctets);
  if (swarm_.draws(Feature::unicode)) return unicode(length);
  std::string_view alphabet = swarm_.one_in(3) ? std::string_view(kPrintableOctets) : kWordOctets;
  if (!properties_.typed_values && swarm_.draws(Feature::high_octets)) {
    alphabet = swarm_.one_in(2) ? kHighOctets : kValueOctets;
  } else if (swarm_.draws(Feature::extreme_codes)) {
    alphabet = swarm_.one_in(2) ? kCommonOctets : kRareOctets;
  }
  if (swarm_.one_in(12)) alphabet = alphabet.substr(swarm_.below(alphabet.size()), 1);
  return without_outer_blanks(spell(length, alphabet));
}

// A value whose Huffman form has that many octets.
std::string Lexicon::value_coded_in(std::size_t length) {
  const std::string_view alphabet = swarm_.pick({kCommonOctets, kWordOctets, kTokenOctets});
  std::string value;
  for (std::size_t bits = 0; bits + 7 < length * 8;) {
    const bool near_end = bits + 32 > length * 8;
    value.push_back(swarm_.pick(near_end ? kCommonOctets : alphabet));
    const auto symbol = static_cast<unsigned char>(value.back());
    bits += model::has_code(code_, symbol) ? code_[symbol].length : 8;
  }
  return value;
}

// Well-formed UTF-8, with the first and last characters of each length.
std::string Lexicon::unicode(std::size_t length) {
  std::string text;
  while (text.size() < length) {
    const std::string_view character =
        swarm_.pick({"a"sv, "\u0080"sv, "\u00e9"sv, "\u07ff"sv, "\u0800"sv, "\u20ac"sv, "\ud7ff"sv,
                     "\ue000"sv, "\ufffd"sv, "\U00010000"sv, "\U0001f600"sv, "\U0010ffff"sv});
    text += text.size() + character.size() <= length ? character : "z";
  }
  return text;
}

std::string Lexicon::near_miss(std::string text, bool is_name) {
  // Changing an octet of a longer character would spoil the UTF-8.
  const auto is_ascii = [](char octet) { return (octet & 0x80) == 0; };
  if (text.size() < 2 || !std::all_of(text.begin(), text.end(), is_ascii)) return text + word(1, 1);
  const std::size_t place = swarm_.below(text.size());
  switch (swarm_.below(7)) {
    case 0:
      text.pop_back();
      break;
    case 1:
      if (!is_name || text.size() < kLongestToken) text += word(1, 1);
      break;
    case 2:
      text.back() = swarm_.pick(kWordOctets);
      break;
    case 3:
      text[place] = swarm_.pick(kWordOctets);
      break;
    case 4:
      std::swap(text[place], text.back());
      break;
    case 5:
      if (!is_name) collide(text, swarm_.pick({31, 33}));
      break;
    default:
      if (is_name && !swarm_.has(Feature::odd_names)) return text.substr(0, place + 1);
      if (is_letter(text[place])) text[place] ^= 0x20;
  }
  return without_outer_blanks(std::move(text));
}

std::uint64_t Lexicon::number(ValueType type) {
  constexpr std::uint64_t kSecondsToYear10000 = 253402300800;
  if (type == ValueType::timestamp && !swarm_.one_in(4)) {
    return swarm_.below(swarm_.one_in(2) ? kSecondsToYear10000 : 1ULL << 32) * 1000;
  }
  if (swarm_.one_in(16)) return std::numeric_limits<std::uint64_t>::max();
  if (swarm_.one_in(2)) return swarm_.below(1000);
  const std::uint64_t power = 1ULL << swarm_.pick({7, 14, 21, 28, 31, 32, 35, 53, 56, 63});
  return power - swarm_.below(2);
}

std::string Lexicon::odd_name() {
  switch (swarm_.below(5)) {
    case 0:
      return "";
    case 1:
      return swarm_.pick({"Cookie", "Content-Type", "ACCEPT", "X-Custom"});
    case 2:
      return swarm_.pick({"connection", "keep-alive", "upgrade", "transfer-encoding"});
    case 3:
      return swarm_.pick({":", ":protocol", ":unknown", ":status", ":path", "a:b", "a b"});
    default:
      return spell(swarm_.between(1, 8), kAllOctets);
  }
}

std::string Lexicon::odd_value() {
  const std::string& every_octet = properties_.typed_values ? kTextOctets : kAllOctets;
  if (swarm_.one_in(32)) return every_octet;
  if (swarm_.one_in(2)) {
    const std::size_t length = std::min(edge_length(), kLongestRareText);
    const std::string& alphabet = swarm_.one_in(3) ? kControlOctets : every_octet;
    return spell(length > 0 ? length : swarm_.between(1, 16), alphabet);
  }
  // Up to eight short codes bring the odd octet to every bit offset.
  std::string value = word(0, 8);
  value += swarm_.pick("\0\0\r\n\x16\x7f\t "sv);
  return value + word(0, 2);
}

}  // namespace hpackcheck::generate

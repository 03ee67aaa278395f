#include "conformance/benchmarks/traffic/pattern.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ctime>
#include <vector>

#include "conformance/benchmarks/require.hpp"
#include "conformance/support/random.hpp"

namespace hpackcheck::benchmarks {
namespace {

constexpr std::string_view kWords[] = {
    "account", "api",      "app",     "article",   "banner",  "blue",   "board",   "bundle",
    "cart",    "catalog",  "chunk",   "city",      "comment", "common", "content", "core",
    "daily",   "detail",   "editor",  "event",     "feed",    "files",  "gallery", "garden",
    "group",   "guide",    "header",  "hero",      "home",    "icon",   "inbox",   "invoice",
    "item",    "kitchen",  "large",   "layout",    "list",    "logo",   "main",    "market",
    "media",   "member",   "message", "mobile",    "news",    "order",  "photo",   "player",
    "price",   "product",  "profile", "project",   "report",  "review", "runtime", "search",
    "shop",    "settings", "summer",  "thumbnail", "travel",  "vendor", "weather", "widget"};
constexpr std::string_view kEscapes[] = {"%20", "%20", "%2C", "%2F", "%3A", "%22%3A%22", "%C3%A9"};
constexpr std::string_view kHex = "0123456789abcdef";
constexpr std::string_view kBase64 =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
constexpr std::string_view kBase64Url =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
constexpr std::uint64_t kFirstModification = 1'700'000'000;

std::string http_date(std::uint64_t seconds) {
  const auto time = static_cast<std::time_t>(seconds);
  std::tm parts{};
  char text[32];
  return {text,
          std::strftime(text, sizeof text, "%a, %d %b %Y %H:%M:%S GMT", gmtime_r(&time, &parts))};
}

std::string time_as(std::string_view form, std::uint64_t millis) {
  if (form == "date") return http_date(millis / 1000);
  return std::to_string(form == "seconds" ? millis / 1000 : millis);
}

std::string drawn_from(std::string_view alphabet, std::uint64_t size, Random& random) {
  std::string text;
  while (text.size() < size) text += random.pick(alphabet);
  return text;
}

std::string some_words(std::uint64_t most, bool percent_encoded, Random& random) {
  std::string text(random.pick(kWords));
  for (std::uint64_t more = random.below(most); more > 0; --more) {
    text += percent_encoded ? random.pick(kEscapes) : "-";
    text += random.pick(kWords);
  }
  return text;
}

std::string random_text(std::string_view form, std::uint64_t size, Random random) {
  if (form == "hex") return drawn_from(kHex, size, random);
  if (form == "digits") return drawn_from(kHex.substr(0, 10), size, random);
  if (form == "base64") return drawn_from(kBase64, size, random);
  if (form == "base64url") return drawn_from(kBase64Url, size, random);
  if (form == "words" || form == "query") return some_words(size, form == "query", random);
  if (form == "below") return std::to_string(random.below(size));
  if (form == "days") return http_date(kFirstModification + random.below(size * 86400));
  if (form == "bits") {  // A length: each of the eight magnitudes up to this is as likely.
    const std::uint64_t least = std::uint64_t{1} << random.between(size - 8, size - 1);
    return std::to_string(random.between(least, 2 * least));
  }
  require(form == "uuid", "a pattern has an unknown form");
  const std::string hex = drawn_from(kHex, 30, random);
  return fmt::format("{}-{}-{}{}-{}{}-{}", hex.substr(0, 8), hex.substr(8, 4), size,
                     hex.substr(12, 3), random.pick({'8', '9', 'a', 'b'}), hex.substr(15, 3),
                     hex.substr(18));
}

// Takes what comes before the first `end` outside brackets, and that too.
std::string_view take_until(char end, std::string_view& text) {
  std::size_t size = 0;
  for (int depth = 0; size < text.size() && (depth > 0 || text[size] != end); ++size) {
    depth += (text[size] == '[') - (text[size] == ']');
  }
  const std::string_view taken = text.substr(0, size);
  text.remove_prefix(std::min(size + 1, text.size()));
  return taken;
}

std::string_view chosen(std::string_view choices, std::uint64_t seed) {
  std::vector<std::string_view> each;
  const bool last_is_empty = choices.ends_with('|');
  for (choices.remove_prefix(1); !choices.empty();) each.push_back(take_until('|', choices));
  if (last_is_empty) each.emplace_back();
  return each[seed % each.size()];
}

std::string substitute(std::string_view words, const Phrases& phrases, const Moment& moment) {
  std::string_view rest = words;
  const std::string_view first = take_until(' ', rest);
  if (rest.empty()) return expanded(phrases.at(first), phrases, moment);
  if (rest.starts_with('|')) return expanded(chosen(rest, moment.seeds.at(first)), phrases, moment);
  const std::string_view form = take_until(' ', rest);
  const std::uint64_t number = std::stoull(std::string(rest));
  if (first == "now") return time_as(form, moment.millis + 1000 * number);
  return random_text(form, number, Random(mixed(moment.seeds.at(first), words)));
}

}  // namespace

std::uint64_t mixed(std::uint64_t seed, std::uint64_t other) {
  return Random(Random(seed).next() + other).next();
}

std::uint64_t mixed(std::uint64_t seed, std::string_view text) {
  for (const unsigned char octet : text) seed = mixed(seed, octet);
  return seed;
}

std::string expanded(std::string_view pattern, const Phrases& phrases, const Moment& moment) {
  std::string text;
  while (!pattern.empty()) {
    const char next = pattern.front();
    pattern.remove_prefix(1);
    if (next == '[') {
      text += substitute(take_until(']', pattern), phrases, moment);
    } else if (next == '\\') {
      pattern.remove_prefix(std::min(pattern.find_first_not_of("\n "), pattern.size()));
    } else {
      text += next;
    }
  }
  return text;
}

}  // namespace hpackcheck::benchmarks

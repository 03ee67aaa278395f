#include "fuzzers/traffic/words.hpp"

#include <algorithm>
#include <bit>
#include <chrono>
#include <numeric>
#include <tuple>
#include <utility>

#include "conformance/diff/mutate/edits.hpp"
#include "conformance/model/huffman.hpp"
#include "fuzzers/traffic/collisions.hpp"

namespace hpackcheck::traffic {
namespace {

constexpr std::string_view kToken = "abcdefghijklmnopqrstuvwxyz0123456789-_";
constexpr std::size_t kLongestTokenName = 255;
constexpr std::size_t kTextEof = 0x7f;  // In a format with typed values.

}  // namespace

Words::Words(const model::Format& format, Context context, Random& random)
    : format_(format), code_(format.tables().code(context)), random_(random) {
  by_code_length_.resize(256);
  std::iota(by_code_length_.begin(), by_code_length_.end(), '\0');
  std::stable_sort(by_code_length_.begin(), by_code_length_.end(), [&](char left, char right) {
    const unsigned bits = bits_of(left);
    return bits < bits_of(right);
  });
}

// An octet that has no code by itself counts as one with a middling code.
unsigned Words::bits_of(char octet) const {
  const auto row = static_cast<unsigned char>(octet);
  const bool is_coded =
      model::has_code(code_, row) && (!format_.properties().typed_values || row < kTextEof);
  return is_coded ? code_[row].length : 8;
}

void Words::change_habits(std::uint64_t work, std::uint64_t table_size) {
  alphabets_.shuffle(random_);
  if (work == 0 || random_.one_in(2)) alphabets_.add(Alphabet::token, 256);
  longest_ = work == 0 ? random_.pick({2, 6, 12}) : random_.pick({1, 4, 12, 20, 40, 80, 160, 300});
  shortest_ = 0;
  if (random_.one_in(4)) shortest_ = longest_ = random_.below(longest_ + 1);
  if (const std::uint64_t share = table_size / random_.pick({1, 2, 3, 32, 128});
      share < work && random_.one_in(6)) {
    shortest_ = share / 2;
    longest_ = share;
  }
  fewest_long_bits_ = 7;
  long_bits_ = std::min(16U, static_cast<unsigned>(std::bit_width(work)) + 4);
  long_strings_ = work == 0 ? Odds() : draw_odds(random_, {0, 0, 0, 128, 16, 2});

  new_names_ = draw_odds(random_, {0, 0, 16, 2, 1});
  if (!names_.empty() && random_.one_in(2)) return;
  names_.resize(random_.pick({1, 1, 2, 4, 16, 64}));
  for (std::string& each : names_) {
    each = random_.one_in(2) ? static_entry().name : token(spread(random_, 0, 5));
    if (random_.one_in(format_.properties().crumbles_cookies ? 4 : 32)) each = "cookie";
  }
  // Where a name is paid for once, even a decoder looks it up.
  if (format_.properties().token_names && names_.size() > 1 && random_.one_in(16))
    std::tie(names_[0], names_[1]) = draw_colliding_pair(random_);
}

void Words::favour_giants() {
  fewest_long_bits_ = random_.pick({12, 12, 15});
  long_bits_ = fewest_long_bits_ + 1 + (random_.one_in(4) ? 15 - fewest_long_bits_ : 0);
  long_strings_ = draw_odds(random_, {1, 2, 4, 8});
  if (random_.one_in(2)) new_names_ = {1};
}

const Field& Words::static_entry() {
  for (;;) {
    const Field& entry = random_.pick(format_.tables().static_entries);
    if (!entry.name.empty()) return entry;
  }
}

std::string Words::name() {
  if (!new_names_.come_up(random_)) return random_.pick(names_);
  const bool is_long = long_strings_.come_up(random_);
  if (format_.properties().token_names) {
    return token(is_long ? kLongestTokenName - random_.below(3)
                         : std::clamp<std::size_t>(draw_length(), 1, kLongestTokenName));
  }
  return is_long ? long_text() : text(draw_length());
}

std::string Words::value() {
  return long_strings_.come_up(random_) ? long_text() : text(draw_length());
}

std::size_t Words::draw_length() { return random_.between(shortest_, longest_); }

// Its length or that of its coding is often where a prefix, a buffer or a limit ends.
std::string Words::long_text() {
  if (long_bits_ == 16 && random_.one_in(8)) return text(model::Limits().string_length);
  std::size_t length = near_a_power(random_, fewest_long_bits_, long_bits_);
  if (random_.one_in(2)) {
    length = random_.one_in(2) ? spread(random_, fewest_long_bits_ - 1, long_bits_)
                               : length + random_.pick({-16, -8, -4, 7, 31, 127});
  }
  std::string result = text(length);
  if (code_.empty() || random_.one_in(2)) return result;
  std::size_t bits = 0;
  std::size_t end = 0;
  for (; end < 2 * length && bits + 8 <= 8 * length; ++end) {
    if (end == result.size()) result += result;
    bits += bits_of(result[end]);
  }
  result.resize(std::min<std::size_t>(end, model::Limits().string_length));
  return result;
}

std::string Words::text(std::size_t length) {
  const std::string_view octets = by_code_length_;
  switch (alphabets_.draw(random_)) {
    case Alphabet::digits:
      return spell(length, "0123456789");
    case Alphabet::separators:
      return spell(length, {"ab;; \0@AZ[", 10});
    case Alphabet::unicode:
      return unicode(length);
    case Alphabet::shortest_codes:
      return spell(length, octets.substr(0, random_.pick({1, 3, 10, 40})));
    case Alphabet::longest_codes:
      return spell(length, octets.substr(256 - random_.pick({1, 3, 30, 160})));
    case Alphabet::any_octet:
      return spell(length, octets);
    case Alphabet::one_octet:
      return std::string(length, random_.pick(octets));  // NOLINT: braces would make a list.
    case Alphabet::token_with_any: {
      std::string result = token(length);
      for (std::size_t left = std::min<std::size_t>(length, random_.between(1, 3)); left > 0;
           --left) {
        const std::size_t at = random_.one_in(4) ? length - 1 : random_.below(length);
        result[at] = random_.pick(octets);
      }
      return result;
    }
    default:
      return token(length);
  }
}

std::string Words::token(std::size_t length) { return spell(length, kToken); }

Text Words::monotone(bool is_flawed) {
  const unsigned most_bits = random_.pick({8, 10, 13, 13, 14});
  const std::size_t size = random_.one_in(2) ? near_a_power(random_, most_bits - 3, most_bits)
                                             : spread(random_, most_bits - 3, most_bits);
  const std::size_t any = random_.below(256);
  const char symbol = by_code_length_[random_.pick<std::size_t>({0, 0, 0, 0, 1, 2, 254, 255, any})];
  const auto row = static_cast<unsigned char>(symbol);
  if (!model::has_code(code_, row)) return {std::string(size, symbol)};
  const std::size_t count = random_.one_in(4) ? size : 8 * size / code_[row].length;
  if (!is_flawed) return {std::string(count, symbol), true};

  model::BitWriter bits;
  bits.write_octets(code_, std::string(count, symbol));
  if (random_.one_in(4))
    bits.write_symbol(code_, format_.properties().typed_values ? kTextEof : code_.size() - 1);
  if (random_.one_in(2)) bits.write_bits(0xff, bits.spare_bits());
  std::string coding = bits.octets();
  const char filler = random_.pick({'\0', '\xff'});
  coding.resize(coding.size() + random_.pick({-1, 0, 0, 0, 1, 4}), filler);
  return {.huffman = true, .verbatim = std::move(coding)};
}

std::string Words::serial() {
  std::string result;
  for (std::uint64_t rest = ++serial_; rest > 0; rest /= 16) result += kToken[rest % 16];
  return result;
}

std::string Words::spell(std::size_t length, std::string_view alphabet) {
  std::string result(length, '\0');
  std::uint64_t bits = 0;
  for (std::size_t at = 0; at < length; ++at, bits >>= 8) {
    if (at % 8 == 0) bits = random_.next();
    result[at] = alphabet[bits % 256 * alphabet.size() / 256];
  }
  return result;
}

// Valid UTF-8, from all over each length's range.
std::string Words::unicode(std::size_t length) {
  constexpr std::uint32_t kStarts[] = {0x20, 0x80, 0x800, 0x10000, 0x110000};
  constexpr unsigned kLeads[] = {0x00, 0xc0, 0xe0, 0xf0};
  std::string result;
  while (result.size() < length) {
    std::uint64_t more = random_.below(std::min<std::size_t>(4, length - result.size()));
    const std::uint64_t last = kStarts[more + 1] - 1;
    std::uint64_t point = random_.between(kStarts[more], last);
    if (random_.one_in(4)) point = random_.pick<std::uint64_t>({kStarts[more], last});
    if (point >= 0xd800 && point < 0xe000) point = random_.pick({0xd7ff, 0xe000});
    if (point == 0x7f) --point;
    result += static_cast<char>(kLeads[more] | point >> 6 * more);
    while (more-- > 0) result += static_cast<char>(0x80 | (point >> 6 * more & 0x3f));
  }
  return result;
}

// Calendars go wrong on a few days of some years.
std::uint64_t Words::number() {
  constexpr std::uint64_t kDay = 86'400'000;
  if (random_.one_in(2)) return mutation::draw_number(random_, 64);
  std::uint64_t day = random_.below(random_.pick({1 << 15, 1 << 18, 1 << 22}));
  if (random_.one_in(2)) {
    const int year = random_.pick({1970, 2000});
    const int later = static_cast<int>(random_.below(24));
    const std::chrono::year chosen(year + later * random_.pick({1, 100, 400}));
    const std::chrono::sys_days first = chosen / random_.pick({1, 3}) / 1;
    day = first.time_since_epoch().count() - random_.below(3);
  }
  const std::uint64_t midnight = kDay * day;
  const std::uint64_t time = random_.below(kDay);
  return midnight + random_.pick<std::uint64_t>({0, kDay - 1, time, time - time % 1000});
}

ValueType Words::type_for(const std::string& value) const {
  const bool is_ascii =
      std::all_of(value.begin(), value.end(), [](unsigned char octet) { return octet < 0x7f; });
  return is_ascii || !format_.refusal({{"name", value, false, ValueType::text}})
             ? ValueType::text
             : ValueType::binary;
}

}  // namespace hpackcheck::traffic

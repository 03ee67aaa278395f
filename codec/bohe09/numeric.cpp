#include "codec/bohe09/numeric.hpp"

#include <algorithm>
#include <charconv>
#include <chrono>

namespace hpackcheck::codec::bohe09 {
namespace {

constexpr std::string_view kWeekdays = "SunMonTueWedThuFriSat";
constexpr std::string_view kMonths = "JanFebMarAprMayJunJulAugSepOctNovDec";
constexpr std::string_view kShortestDate = "Thu, 01 Jan 1970 00:00:00 GMT";
constexpr std::uint64_t kMillisecondsPerDay = 86'400'000;

// std::chrono stops at the year 32767, but dates and weekdays repeat every 400 years.
constexpr std::uint64_t kYearsPerCycle = 400;
constexpr std::uint64_t kDaysPerCycle = 146'097;

// Each write_ function returns the end of what it wrote.
char* write_text(char* out, std::string_view text) { return std::ranges::copy(text, out).out; }

char* write_decimal(char* out, std::uint64_t value) {
  constexpr std::size_t kMostDigits = 20;
  return std::to_chars(out, out + kMostDigits, value).ptr;
}

char* write_digits(char* out, std::string_view before, std::uint64_t value, int width) {
  out = write_text(out, before);
  for (int at = width - 1; at >= 0; --at, value /= 10) {
    out[at] = static_cast<char>('0' + value % 10);
  }
  return out + width;
}

char* write_date(char* out, std::uint64_t days) {
  const std::chrono::sys_days day{std::chrono::days(days % kDaysPerCycle)};
  const std::chrono::year_month_day date(day);
  out = write_text(out, kWeekdays.substr(3 * std::chrono::weekday(day).c_encoding(), 3));
  out = write_digits(out, ", ", static_cast<unsigned>(date.day()), 2);
  *out++ = ' ';
  out = write_text(out, kMonths.substr(3 * (static_cast<unsigned>(date.month()) - 1), 3));
  *out++ = ' ';
  return write_decimal(out, static_cast<int>(date.year()) + days / kDaysPerCycle * kYearsPerCycle);
}

char* write_timestamp(char* out, std::uint64_t milliseconds) {
  const std::uint64_t seconds = milliseconds / 1000;
  out = write_date(out, milliseconds / kMillisecondsPerDay);
  out = write_digits(out, " ", seconds / 3600 % 24, 2);
  out = write_digits(out, ":", seconds / 60 % 60, 2);
  out = write_digits(out, ":", seconds % 60, 2);
  if (milliseconds % 1000 != 0) out = write_digits(out, ".", milliseconds % 1000, 3);
  return write_text(out, " GMT");
}

// Takes the digits that open `text`, and the separator after them. No digits count as 0.
std::uint64_t take_decimal(std::string_view& text) {
  std::uint64_t value = 0;
  const char* end = std::from_chars(text.data(), text.data() + text.size(), value).ptr;
  text.remove_prefix(std::min(text.size(), static_cast<std::size_t>(end - text.data()) + 1));
  return value;
}

// The two guesses are right for any text that format_numeric writes, and arbitrary otherwise.
std::optional<std::uint64_t> guess_number(std::string_view text) {
  if (text.empty() || text[0] < '0' || text[0] > '9') return std::nullopt;
  return take_decimal(text);
}

std::optional<std::uint64_t> guess_timestamp(std::string_view text) {
  if (text.size() < kShortestDate.size() || !text.ends_with(" GMT")) return std::nullopt;
  const auto month = static_cast<unsigned>(kMonths.find(text.substr(8, 3)) / 3 % 12 + 1);
  std::string_view rest = text.substr(5, 2);
  const auto day = static_cast<unsigned>(take_decimal(rest));
  rest = text.substr(12);
  const std::uint64_t years = take_decimal(rest) - 1970;
  const std::chrono::sys_days date =
      std::chrono::year(1970 + static_cast<int>(years % kYearsPerCycle)) /
      std::chrono::month(month) / std::chrono::day(day);

  std::uint64_t value = years / kYearsPerCycle * kDaysPerCycle + date.time_since_epoch().count();
  for (const unsigned units : {24, 60, 60, 1000}) value = value * units + take_decimal(rest);
  return value;
}

}  // namespace

std::string_view format_numeric(ValueType type, std::uint64_t value, NumericText& room) {
  char* const out = room.data();
  return {out, type == ValueType::number ? write_decimal(out, value) : write_timestamp(out, value)};
}

std::optional<std::uint64_t> parse_numeric(ValueType type, std::string_view text) {
  const auto guess = type == ValueType::number ? guess_number(text) : guess_timestamp(text);
  NumericText room;
  if (guess && format_numeric(type, *guess, room) == text) return guess;
  return std::nullopt;
}

}  // namespace hpackcheck::codec::bohe09

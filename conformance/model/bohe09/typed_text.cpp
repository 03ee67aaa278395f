#include "conformance/model/bohe09/typed_text.hpp"

#include <algorithm>
#include <array>

namespace hpackcheck::model::bohe09 {
namespace {

constexpr std::uint64_t kSecond = 1000;
constexpr std::uint64_t kMinute = 60 * kSecond;
constexpr std::uint64_t kHour = 60 * kMinute;
constexpr std::uint64_t kDay = 24 * kHour;

constexpr std::uint64_t kEpochYear = 1970;
// The epoch fell on a Thursday.
constexpr std::array<const char*, 7> kWeekdays = {"Thu", "Fri", "Sat", "Sun", "Mon", "Tue", "Wed"};
constexpr std::array<const char*, 12> kMonths = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                                 "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};

// std::chrono's calendar ends with the year 32767; timestamps go on for 584 million years.
std::uint64_t leap_years_up_to(std::uint64_t year) { return year / 4 - year / 100 + year / 400; }

// From the epoch to the first day of a month; January is 0.
std::uint64_t days_before(std::uint64_t year, std::size_t month) {
  constexpr std::array<std::uint64_t, 12> kDaysBefore = {0,   31,  59,  90,  120, 151,
                                                         181, 212, 243, 273, 304, 334};
  const std::uint64_t last_february = month < 2 ? year - 1 : year;
  const std::uint64_t leap_days = leap_years_up_to(last_february) - leap_years_up_to(kEpochYear);
  return (year - kEpochYear) * 365 + kDaysBefore[month] + leap_days;
}

std::string padded(std::uint64_t value, std::size_t width) {
  const std::string digits = std::to_string(value);
  return std::string(width - std::min(width, digits.size()), '0') + digits;
}

std::string date_text(std::uint64_t days) {
  constexpr std::uint64_t kDaysIn400Years = 146097;
  std::uint64_t year = kEpochYear + days * 400 / kDaysIn400Years + 1;  // Never too early.
  while (days_before(year, 0) > days) --year;
  std::size_t month = kMonths.size() - 1;
  while (days_before(year, month) > days) --month;
  const std::uint64_t day = days - days_before(year, month) + 1;
  return std::string(kWeekdays[days % 7]) + ", " + padded(day, 2) + " " + kMonths[month] + " " +
         std::to_string(year);
}

std::string time_text(std::uint64_t time) {
  std::string text = padded(time / kHour, 2) + ":" + padded(time / kMinute % 60, 2) + ":" +
                     padded(time / kSecond % 60, 2);
  if (time % kSecond != 0) text += "." + padded(time % kSecond, 3);
  return text;
}

// Takes the next run of digits, and all that comes before it, off the text.
std::uint64_t take_number(std::string_view& text) {
  const auto starts_with_digit = [&] { return text.front() >= '0' && text.front() <= '9'; };
  while (!text.empty() && !starts_with_digit()) text.remove_prefix(1);
  std::uint64_t number = 0;
  for (; !text.empty() && starts_with_digit(); text.remove_prefix(1)) {
    number = number * 10 + static_cast<std::uint64_t>(text.front() - '0');
  }
  return number;
}

std::uint64_t take_timestamp(std::string_view& text) {
  const std::uint64_t day = take_number(text);
  std::size_t month = kMonths.size() - 1;
  while (month > 0 && text.substr(0, 4).find(kMonths[month]) == std::string_view::npos) --month;
  const std::uint64_t year = take_number(text);
  std::uint64_t time = (days_before(year, month) + day - 1) * kDay;
  for (const std::uint64_t unit : {kHour, kMinute, kSecond}) time += take_number(text) * unit;
  return time + take_number(text);
}

}  // namespace

std::string typed_text(ValueType type, std::uint64_t value) {
  if (type != ValueType::timestamp) return std::to_string(value);
  return date_text(value / kDay) + " " + time_text(value % kDay) + " GMT";
}

// The reading is loose and may wrap around: only a right guess gives the text back.
std::optional<std::uint64_t> typed_value(ValueType type, std::string_view text) {
  std::string_view rest = text;
  const std::uint64_t guess =
      type == ValueType::timestamp ? take_timestamp(rest) : take_number(rest);
  if (typed_text(type, guess) != text) return std::nullopt;
  return guess;
}

}  // namespace hpackcheck::model::bohe09

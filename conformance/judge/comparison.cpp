#include "conformance/judge/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <set>
#include <tuple>

#include "conformance/story/connection_fields.hpp"
#include "conformance/story/words.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

bool same_octets(const Field& left, const Field& right) {
  return left.name == right.name && left.value == right.value;
}

bool octets_before(const Field& left, const Field& right) {
  return std::tie(left.name, left.value) < std::tie(right.name, right.value);
}

bool typed_before(const Field& left, const Field& right) {
  return std::tie(left.name, left.value, left.type) < std::tie(right.name, right.value, right.type);
}

std::string_view trim_spaces(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  return text;
}

void append_parts(HeaderList& list, const Field& field, char separator) {
  std::string_view rest = field.value;
  for (bool more = true; more;) {
    const std::size_t end = rest.find(separator);
    const std::string_view part = rest.substr(0, end);
    list.push_back({field.name, std::string(separator == ';' ? trim_spaces(part) : part)});
    more = end != std::string_view::npos;
    if (more) rest.remove_prefix(end + 1);
  }
}

HeaderList with_one_cookie(const HeaderList& fields, bool without_empty_crumbs) {
  HeaderList list;
  for (Field& field : with_crumbs_last(fields, without_empty_crumbs)) {
    if (field.name == "cookie" && !list.empty() && list.back().name == "cookie") {
      list.back().value += "; " + field.value;
    } else {
      list.push_back(std::move(field));
    }
  }
  return list;
}

HeaderList normalised(const HeaderList& fields, const Equality& equality,
                      const std::set<std::string>& overlooked) {
  HeaderList list;
  list.reserve(fields.size());
  for (Field field : fields) {
    if (equality.any_case_names) field.name = lowered(field.name);
    if (overlooked.contains(field.name)) continue;
    if (equality.by_cookie_crumbs && field.name == "cookie") {
      append_parts(list, field, ';');
    } else if (equality.by_nul_separated_values) {
      append_parts(list, field, '\0');
    } else {
      list.push_back(std::move(field));
    }
  }
  if (equality.by_joined_cookies) list = with_one_cookie(list, equality.without_empty_crumbs);
  if (!equality.ordered) std::sort(list.begin(), list.end(), typed_before);
  return list;
}

std::string show_type(const Field& field) {
  return fmt::format("{} as {}", show_field(field), word_for(field.type));
}

// Two long values may differ only where an abridgement would not show it.
Mismatch show_difference(const Field& expected, const Field& actual) {
  if (same_octets(expected, actual)) return {show_type(expected), show_type(actual)};
  Mismatch mismatch{show_field(expected), show_field(actual)};
  const bool in_name = expected.name != actual.name;
  const std::string& left = in_name ? expected.name : expected.value;
  const std::string& right = in_name ? actual.name : actual.value;
  const auto at = static_cast<std::size_t>(
      std::mismatch(left.begin(), left.end(), right.begin(), right.end()).first - left.begin());
  if (at >= 40) {
    mismatch.expected += fmt::format("; from octet {}: \"{}\"", at, escaped(left.substr(at, 16)));
    mismatch.actual += fmt::format("; from octet {}: \"{}\"", at, escaped(right.substr(at, 16)));
  }
  return mismatch;
}

std::optional<Mismatch> compare_in_order(const HeaderList& expected, const HeaderList& actual,
                                         bool types) {
  const auto [left, right] = std::mismatch(
      expected.begin(), expected.end(), actual.begin(), actual.end(),
      [types](const Field& wanted, const Field& got) {
        return same_octets(wanted, got) &&
               (!types || wanted.type == ValueType::unstated || wanted.type == got.type);
      });
  if (left == expected.end() && right == actual.end()) return std::nullopt;

  const auto position = left - expected.begin() + 1;
  Mismatch shown{left == expected.end() ? "" : show_field(*left),
                 right == actual.end() ? "" : show_field(*right)};
  if (left != expected.end() && right != actual.end()) shown = show_difference(*left, *right);
  const auto place = [position](const std::string& field, std::size_t count) {
    if (field.empty()) return fmt::format("no field {}; the list has {}", position, count);
    return fmt::format("field {} of {} is {}", position, count, field);
  };
  return Mismatch{place(shown.expected, expected.size()), place(shown.actual, actual.size())};
}

template <typename Order>
HeaderList without(const HeaderList& all, const HeaderList& unwanted, Order order) {
  HeaderList rest;
  std::set_difference(all.begin(), all.end(), unwanted.begin(), unwanted.end(),
                      std::back_inserter(rest), order);
  return rest;
}

// Both lists are sorted.
std::optional<Mismatch> compare_as_multisets(HeaderList expected, const HeaderList& actual,
                                             bool types) {
  const HeaderList missing = without(expected, actual, octets_before);
  const HeaderList extra = without(actual, expected, octets_before);
  if (missing.size() == 1 && extra.size() == 1) return show_difference(missing[0], extra[0]);
  if (!missing.empty() || !extra.empty()) {
    const auto among = [](const HeaderList& all, const HeaderList& some) {
      return fmt::format("{} in all, with {} that the other lacks", all.size(), show_list(some));
    };
    return Mismatch{among(expected, missing), among(actual, extra)};
  }
  if (!types) return std::nullopt;
  std::erase_if(expected, [](const Field& field) { return field.type == ValueType::unstated; });
  const HeaderList mistyped = without(expected, actual, typed_before);
  if (mistyped.empty()) return std::nullopt;
  return Mismatch{show_type(mistyped.front()), "that field with another type"};
}

}  // namespace

Equality exact_equality(const model::Properties& format) {
  return {.ordered = format.ordered, .types = format.typed_values};
}

Equality loose_equality(const model::Properties& format) {
  return {.ordered = format.ordered,
          .by_cookie_crumbs = format.crumbles_cookies,
          .by_joined_cookies = format.ordered,
          .by_nul_separated_values = format.splits_nul_values};
}

HeaderList with_crumbs_last(const HeaderList& fields, bool without_empty_crumbs) {
  HeaderList list;
  HeaderList crumbs;
  for (const Field& field : fields) {
    if (field.name != "cookie") {
      list.push_back(field);
      continue;
    }
    for (std::size_t start = 0; start <= field.value.size();) {
      const std::size_t end = std::min(field.value.find("; ", start), field.value.size());
      if (end > start || !without_empty_crumbs) {
        crumbs.push_back({field.name, field.value.substr(start, end - start), field.never_indexed});
      }
      start = end + 2;
    }
  }
  list.insert(list.end(), crumbs.begin(), crumbs.end());
  return list;
}

std::optional<Mismatch> compare_lists(const HeaderList& expected, const HeaderList& actual,
                                      const Equality& equality) {
  // Lists that are equal as they stand need no copies.
  if (!compare_in_order(expected, actual, equality.types)) return std::nullopt;
  std::set<std::string> overlooked;
  if (equality.without_connection_fields) overlooked = connection_specific_names(expected);
  HeaderList left = normalised(expected, equality, overlooked);
  const HeaderList right = normalised(actual, equality, overlooked);
  if (equality.ordered) return compare_in_order(left, right, equality.types);
  return compare_as_multisets(std::move(left), right, equality.types);
}

std::string show_field(const Field& field) {
  return fmt::format("\"{}: {}\"", abridged(field.name, 48), abridged(field.value, 64));
}

std::string show_list(const HeaderList& fields) {
  constexpr std::size_t kShown = 3;
  if (fields.empty()) return "no fields";
  std::string text;
  for (std::size_t i = 0; i < std::min(fields.size(), kShown); ++i) {
    text += (i > 0 ? ", " : "") + show_field(fields[i]);
  }
  if (fields.size() > kShown) text += fmt::format(" and {} more", fields.size() - kShown);
  return text;
}

}  // namespace hpackcheck

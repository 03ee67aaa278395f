// When two header lists are equal (docs/formats.md), and how to say where they are not.
#pragma once

#include <optional>
#include <string>

#include "conformance/model/properties.hpp"
#include "conformance/story/field.hpp"

namespace hpackcheck {

// What a comparison looks at beyond names and values, and what it overlooks.
struct Equality {
  bool ordered = true;
  bool types = false;  // Where the expected field states one.
  bool by_cookie_crumbs = false;
  // Cookies count as one field after the others, joined with "; " (RFC 9113, section 8.2.3).
  bool by_joined_cookies = false;
  bool without_empty_crumbs = false;  // Those that join or split cookies differ on these.
  bool by_nul_separated_values = false;
  bool any_case_names = false;
  bool without_connection_fields = false;  // RFC 9113, section 8.2.2.
};

// As strict as the format's own decoder is predictable.
Equality exact_equality(const model::Properties& format);
// Overlooks all that the format leaves to an implementation.
Equality loose_equality(const model::Properties& format);

// The cookies as crumbs, each with its field's mark, after all the other fields.
HeaderList with_crumbs_last(const HeaderList& fields, bool without_empty_crumbs);

// Both are safe to print.
struct Mismatch {
  std::string expected;
  std::string actual;
};

std::optional<Mismatch> compare_lists(const HeaderList& expected, const HeaderList& actual,
                                      const Equality& equality);

// "name: value", escaped and abridged.
std::string show_field(const Field& field);
// "3 fields: a: 1, b: 2, c: 3", with only the first few.
std::string show_list(const HeaderList& fields);

}  // namespace hpackcheck

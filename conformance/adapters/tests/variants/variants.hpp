// The ways in which the codec can be made to differ from the correct one.
#pragma once

#include <bitset>
#include <cstddef>
#include <string_view>

namespace hpackcheck::variants {

enum Variant {
#define LEGAL(name, ...) name,
#define FAULT LEGAL
#define WARNING LEGAL
#include "conformance/adapters/tests/variants/variants.inc"
#undef LEGAL
#undef FAULT
#undef WARNING
  none  // Last, so that it is also their number.
};

inline std::bitset<none + 1> chosen;

inline bool on(Variant variant) { return chosen[variant]; }

// Switches on the names joined by `+`. Exits on an unknown name, and after answering `list`.
void choose(std::string_view names);

}  // namespace hpackcheck::variants

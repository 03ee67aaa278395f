// Finds fields and names in the table of appendix A, without hashing them.
#pragma once

#include <array>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <string_view>

#include "codec/common/entry.hpp"
#include "codec/common/matching.hpp"

namespace hpackcheck::codec::rfc7541 {

// No two names of the static table have the same shape.
constexpr std::uint8_t shape_of(std::string_view name) {
  if (name.empty()) return 0;
  return static_cast<std::uint8_t>(33 * name.size() + octet_of(name.front()) +
                                   4 * std::size_t{octet_of(name.back())});
}

class StaticSearch {
 public:
  // Indices, of which 0 is none.
  struct Match {
    std::uint32_t name = 0;
    std::uint32_t field = 0;
  };

  consteval explicit StaticSearch(std::span<const Entry> table) {
    for (std::size_t position = 0; position < table.size(); ++position) {
      Run& run = runs_[shape_of(table[position].name)];
      if (run.count == 0) run = {&table[position], static_cast<std::uint32_t>(position + 1)};
      // Two names of one shape would stop the compiler here.
      if (run.entries[run.count++].name != run.entries->name) std::abort();
    }
  }

  std::uint32_t find_name(std::string_view name) const {
    const Run& run = runs_[shape_of(name)];
    return equal_in_constant_time(run.entries->name, name) ? run.first_index : 0;
  }

  Match find(std::string_view name, std::string_view value) const {
    const Run& run = runs_[shape_of(name)];
    if (!equal_in_constant_time(run.entries->name, name)) return {};
    for (std::uint32_t at = 0; at < run.count; ++at) {
      if (equal_in_constant_time(run.entries[at].value, value))
        return {run.first_index, run.first_index + at};
    }
    return {run.first_index};
  }

 private:
  static constexpr Entry kNothing{};

  // The entries of one name are adjacent.
  struct Run {
    const Entry* entries = &kNothing;
    std::uint32_t first_index = 0;
    std::uint32_t count = 0;
  };

  std::array<Run, 256> runs_{};
};

}  // namespace hpackcheck::codec::rfc7541

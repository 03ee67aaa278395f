// What encoder instructions and field lines have in common when they name an entry.
#pragma once

#include <cstdint>
#include <string>

#include "conformance/model/findings.hpp"
#include "conformance/model/format.hpp"
#include "conformance/model/hpack/integer.hpp"

namespace hpackcheck::model::rfc9204 {

// Section 3.1. Null, and a fault, if there is no such entry.
inline const Field* static_entry(const Format& format, const Integer& index, std::size_t offset,
                                 Findings& findings) {
  const HeaderList& entries = format.tables().static_entries;
  if (index.value < entries.size()) return &entries[index.value];
  add_fault(findings, {"index-out-of-range", offset, "3.1",
                       "static index " + hpack::describe(index) + " is beyond the " +
                           std::to_string(entries.size()) + " static entries"});
  return nullptr;
}

// Section 3.2.5. `origin` names the number that the index counts down from.
inline Fault before_first_entry(const Integer& index, const char* origin, std::uint64_t count,
                                std::size_t offset) {
  return {"index-out-of-range", offset, "3.2.5",
          "relative index " + hpack::describe(index) + " lies before the first entry, as the " +
              origin + " is " + std::to_string(count)};
}

// Section 2.2.3.
inline Fault evicted_entry(std::uint64_t absolute, std::uint64_t dropped_count,
                           std::size_t offset) {
  return {"entry-evicted", offset, "2.2.3",
          "absolute index " + std::to_string(absolute) + " is evicted, like every entry below " +
              std::to_string(dropped_count)};
}

}  // namespace hpackcheck::model::rfc9204

#pragma once

#include <set>
#include <string>

#include "conformance/story/field.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {

// RFC 9113, section 8.2.2: those that always belong to one connection, and those that its
// Connection field names. All are in lower case.
inline std::set<std::string> connection_specific_names(const HeaderList& fields) {
  std::set<std::string> names{"connection", "keep-alive",        "proxy-connection",
                              "te",         "transfer-encoding", "upgrade"};
  for (const Field& field : fields) {
    if (lowered(field.name) != "connection") continue;
    for (std::string_view rest = field.value; !rest.empty();)
      names.insert(lowered(trimmed(take_until(rest, ','))));
  }
  return names;
}

}  // namespace hpackcheck

#include "conformance/subject/peer.hpp"

#include <algorithm>

namespace hpackcheck {

std::string block_outside_table(const HeaderList& fields) {
  const HeaderList& entries = http2_format().tables().static_entries;
  Instructions block;
  for (const Field& field : fields) {
    const auto is_namesake = [&](const Field& entry) { return entry.name == field.name; };
    const auto equal = std::find(entries.begin(), entries.end(), field);
    const auto entry =
        equal != entries.end() ? equal : std::find_if(entries.begin(), entries.end(), is_namesake);
    Instruction& added = block.emplace_back();
    if (entry != entries.end()) added.number.value = 1 + (entry - entries.begin());
    if (equal != entries.end()) continue;
    added.operation = Operation::literal;
    added.storage = Storage::ephemeral;
    if (entry == entries.end()) added.name = Text{field.name};
    added.values = {Text{field.value}};
  }
  return http2_format().write(block, Context::request).value();
}

}  // namespace hpackcheck

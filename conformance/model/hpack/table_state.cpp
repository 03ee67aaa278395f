#include "conformance/model/hpack/table_state.hpp"

#include <string>

#include "conformance/model/hpack/integer.hpp"

namespace hpackcheck::model::hpack {

bool TableState::is_dynamic(std::uint64_t index) const {
  return index >= dynamic_index(0) && index < dynamic_index(entry_count());
}

// Section 2.3.3.
const Field* TableState::entry(std::uint64_t index) const {
  if (is_dynamic(index)) return &table_.entries()[index - dynamic_index(0)];
  const HeaderList& static_entries = format_.tables().static_entries;
  if (index < static_index(0) || index >= static_index(static_entries.size())) return nullptr;
  return &static_entries[index - static_index(0)];
}

const Field* TableState::look_up(const Integer& index, Recorder& recorder) const {
  const Field* found = entry(index.value);
  if (found == nullptr) {
    recorder.fail("index-out-of-range", format_.properties().sections.index_space,
                  "index " + describe(index) + " is beyond the " +
                      std::to_string(format_.tables().static_entries.size()) + " static and " +
                      std::to_string(entry_count()) + " dynamic entries");
  }
  return found;
}

// Section 6.2. The name is copied, so it outlives the eviction of its entry (section 4.4).
std::optional<Field> TableState::field_of(const Instruction& literal, Recorder& recorder) const {
  Field field;
  if (literal.name) {
    field.name = literal.name->octets;
  } else if (const Field* named = look_up(literal.number, recorder)) {
    field.name = named->name;
  } else {
    return std::nullopt;
  }
  if (!literal.values.empty()) field.value = literal.values.front().octets;
  return field;
}

}  // namespace hpackcheck::model::hpack

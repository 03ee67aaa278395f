#include "conformance/model/rfc7541/decoding_context.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "conformance/model/hpack/integer.hpp"

namespace hpackcheck::model::rfc7541 {
namespace {

// After any setting below the table's current size, the next block must start with a size update
// within that setting, and a decoder must insist on it. A later, higher setting does not undo this.
constexpr const char* kCompressionState = "RFC 9113, section 4.3.1";

}  // namespace

// Section 4.2: a setting only bounds the maximum size. It takes a size update to change it.
void DecodingContext::resize(std::uint32_t setting) {
  setting_ = setting;
  smallest_setting_ = std::min(setting, smallest_setting_.value_or(setting));
}

void DecodingContext::begin_block(Recorder& /*recorder*/) { block_ = {}; }

// Section 3.2.
void DecodingContext::apply(const Instruction& instruction, Recorder& recorder) {
  if (instruction.operation == Operation::size_update) {
    size_update(instruction.number, recorder);
    return;
  }
  leave_beginning(recorder);
  if (recorder.findings().fault) return;
  if (instruction.operation == Operation::indexed) indexed_field(instruction.number, recorder);
  if (instruction.operation == Operation::literal) literal_field(instruction, recorder);
}

void DecodingContext::end_block(Recorder& recorder) {
  leave_beginning(recorder);
  smallest_setting_.reset();
}

// Section 6.1.
void DecodingContext::indexed_field(const Integer& index, Recorder& recorder) {
  if (index.value == 0) {
    recorder.fail("index-zero", "6.1", "an indexed field has index 0");
  } else if (const Field* field = look_up(index, recorder)) {
    note_use_of(index.value, recorder);
    recorder.emit(*field);
  }
}

// Section 6.2.
void DecodingContext::literal_field(const Instruction& literal, Recorder& recorder) {
  std::optional<Field> field = field_of(literal, recorder);
  if (!field) return;
  if (!literal.name) note_use_of(literal.number.value, recorder);
  field->never_indexed = literal.storage == Storage::never_indexed;
  recorder.emit(*field);
  if (literal.storage == Storage::stored) dynamic_table().add(std::move(*field), recorder);
}

// Sections 6.3 and 4.2.
void DecodingContext::size_update(const Integer& size, Recorder& recorder) {
  if (block_.past_beginning) {
    recorder.fail("size-update-after-field", "4.2", "a size update follows a field of its block");
    return;
  }
  if (size.value > setting_) {
    recorder.fail("size-update-above-setting", "6.3",
                  "a size update to " + hpack::describe(size) + " is above the setting of " +
                      std::to_string(setting_));
    return;
  }
  ++block_.size_updates;
  if (block_.size_updates == 1) check_smallest_is_signaled(size.value, recorder);
  if (recorder.findings().fault) return;
  if (block_.size_updates == 3) recorder.allow_rejection("a block has more than two size updates");
  dynamic_table().set_maximum_size(size.value, &recorder);
}

// Section 4.2: of several sizes between two blocks, the smallest is signaled first. RFC 9113,
// section 4.3.1 has a decoder insist on it only if the entries did not fit that size.
void DecodingContext::check_smallest_is_signaled(std::uint64_t size, Recorder& recorder) {
  if (!smallest_setting_ || size <= *smallest_setting_) return;
  if (*smallest_setting_ >= maximum_size()) {
    // The table never had to shrink, so all who accept the block agree on it.
    recorder.allow_rejection("a size update skips the smallest of several settings");
    return;
  }
  const std::string explanation = "the first size update is to " + std::to_string(size) +
                                  ", but the setting has been as low as " +
                                  std::to_string(*smallest_setting_);
  if (table_size() > *smallest_setting_) {
    recorder.fail("size-update-skips-smallest", kCompressionState, explanation);
    return;
  }
  recorder.object("size-update-skips-smallest", "4.2", explanation);
  doubt_table(recorder);
}

// Section 4.2: a setting below the maximum size calls for a size update before the first field,
// or before the end of a block without one. RFC 9113, section 4.3.1 has a decoder insist on it
// only if the entries did not fit one of the settings.
void DecodingContext::leave_beginning(Recorder& recorder) {
  if (std::exchange(block_.past_beginning, true) || block_.size_updates > 0) return;
  if (!smallest_setting_ || *smallest_setting_ >= maximum_size()) return;
  if (table_size() > *smallest_setting_) {
    recorder.fail("size-update-missing", kCompressionState,
                  "the block has no size update, though the table's " +
                      std::to_string(table_size()) + " octets do not fit the setting of " +
                      std::to_string(*smallest_setting_));
    return;
  }
  // The field's first octet shows this, before its integer can be objected to.
  recorder.findings().objection.reset();
  recorder.object("size-update-missing", "4.2",
                  "the block has no size update, though the setting fell to " +
                      std::to_string(*smallest_setting_) + ", below the maximum size of " +
                      std::to_string(maximum_size()));
  doubt_table(recorder);
  // A tolerant decoder keeps its maximum or adopts the setting. The larger evicts the least.
  dynamic_table().set_maximum_size(std::max<std::uint64_t>(maximum_size(), setting_), &recorder);
}

void DecodingContext::doubt_table(Recorder& recorder) {
  block_.table_in_doubt = true;
  recorder.findings().state_uncertain = true;
}

// Another decoder may have evicted an entry that is still here.
void DecodingContext::note_use_of(std::uint64_t index, Recorder& recorder) const {
  if (block_.table_in_doubt && is_dynamic(index)) recorder.findings().fields_uncertain = true;
}

}  // namespace hpackcheck::model::rfc7541

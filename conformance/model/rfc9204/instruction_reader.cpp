#include "conformance/model/rfc9204/instruction_reader.hpp"

#include <algorithm>
#include <memory>
#include <string>
#include <utility>

#include "conformance/model/hpack/string_literal.hpp"
#include "conformance/model/rfc9204/parser.hpp"
#include "conformance/model/rfc9204/references.hpp"

namespace hpackcheck::model::rfc9204 {
namespace {

// A Huffman-coded string is shortest when every symbol has the longest code.
std::uint64_t least_decoded_length(const hpack::StringHead& head, const HuffmanCode& code) {
  const std::uint64_t length = head.length.value;
  if (!head.huffman) return length;
  const std::uint64_t longest = std::max(code.longest_code(), 8U);
  return length / longest * 8 + length % longest * 8 / longest;
}

}  // namespace

std::optional<EncoderInstruction> InstructionReader::read() {
  std::optional<EncoderInstruction> instruction = read_encoder_opening(cursor_);
  if (!instruction) return std::nullopt;
  if (instruction->kind == EncoderInstruction::Kind::set_capacity) {
    check_capacity(instruction->number);
  } else if (instruction->kind == EncoderInstruction::Kind::duplicate) {
    entry_ = relative_entry(instruction->number);  // Section 4.3.4. What is in the table fits it.
  } else {
    read_insertion(*instruction);
  }
  if (cursor_.findings().fault) return std::nullopt;
  return instruction;
}

// Section 4.3.1.
void InstructionReader::check_capacity(const Integer& capacity) {
  if (capacity.value > max_table_capacity_) {
    cursor_.fail({"capacity-above-setting", offset_, "4.3.1",
                  "a capacity of " + hpack::describe(capacity) + " is above the maximum of " +
                      std::to_string(max_table_capacity_)});
  } else if (max_table_capacity_ == 0) {
    // Section 3.2.3 forbids it to the encoder, but requires nothing of the decoder.
    cursor_.allow_rejection_of_form("an encoder instruction comes under a maximum capacity of 0");
  }
}

// Section 3.2.5.
DynamicTable::Entry InstructionReader::relative_entry(const Integer& index) {
  if (index.value >= table_.insert_count()) {
    cursor_.fail(before_first_entry(index, "Insert Count", table_.insert_count(), offset_));
    return nullptr;
  }
  const std::uint64_t absolute = table_.insert_count() - 1 - index.value;
  DynamicTable::Entry found = table_.share(absolute);
  if (!found) cursor_.fail(evicted_entry(absolute, table_.dropped_count(), offset_));
  return found;
}

// Sections 4.3.2 and 4.3.3.
void InstructionReader::read_insertion(EncoderInstruction& instruction) {
  const std::string* name = read_entry_name(instruction);
  if (name == nullptr) return;
  if (name->empty()) add_latitude(cursor_.findings(), "an entry has an empty name");
  size_so_far_ += name->size();
  if (!read_text("value", 8, instruction.value)) return;
  size_so_far_ += instruction.value.octets.size();
  if (!has_room_for(0, "")) return;
  entry_ = std::make_shared<const Field>(Field{*name, instruction.value.octets});
}

const std::string* InstructionReader::read_entry_name(EncoderInstruction& instruction) {
  const Layout& layout = layout_of(instruction.kind);
  if (layout.has_name()) {
    if (!read_text("name", layout.free_bits, instruction.name)) return nullptr;
    return &instruction.name.octets;
  }
  const Field* named = instruction.kind == EncoderInstruction::Kind::insert_static_name
                           ? static_entry(format_, instruction.number, offset_, cursor_.findings())
                           : relative_entry(instruction.number).get();
  return named == nullptr ? nullptr : &named->name;
}

bool InstructionReader::read_text(const char* role, unsigned first_bits, Text& text) {
  constexpr hpack::Strings kStrings = hpack::Strings::strict_huffman;
  const auto head = hpack::read_string_head(cursor_, kStrings, role, first_bits);
  if (!head) return false;
  const bool is_exact = !head->huffman && first_bits == 8;
  if (!has_room_for(least_decoded_length(*head, cursor_.code()), is_exact ? "" : "at least ")) {
    return false;
  }
  std::optional<Text> data = hpack::read_string_data(cursor_, kStrings, role, *head);
  if (data) text = std::move(*data);
  return data.has_value();
}

// Section 3.2.2.
bool InstructionReader::has_room_for(std::uint64_t more, const char* qualifier) {
  const std::uint64_t size = size_so_far_ + std::min(more, hpack::kHugeInteger - size_so_far_);
  if (size <= table_.capacity()) return true;
  cursor_.fail({"entry-too-large", offset_, "3.2.2",
                std::string("an entry of ") + qualifier + count_of(size, "octet") +
                    " is larger than the capacity of " + std::to_string(table_.capacity())});
  return false;
}

}  // namespace hpackcheck::model::rfc9204

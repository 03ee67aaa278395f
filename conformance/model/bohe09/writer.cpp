// Writes the header-block of "Wire Format".
#include <algorithm>

#include "conformance/model/bohe09/grammar.hpp"
#include "conformance/model/bohe09/header_block.hpp"
#include "conformance/model/bohe09/text_code.hpp"
#include "conformance/model/bohe09/uvarint.hpp"

namespace hpackcheck::model::bohe09 {
namespace {

// Each write_ function returns false if the wire has no way to say what it is given.

// The prefix of a group that holds this header alone.
std::optional<Prefix> group_prefix(const Instruction& header) {
  if (header.storage == Storage::never_indexed) return std::nullopt;
  const auto prefix = [&](GroupType type) {
    return Prefix{static_cast<unsigned>(type), header.storage == Storage::ephemeral};
  };
  switch (header.operation) {
    case Operation::indexed:
      return prefix(GroupType::index);
    case Operation::range:
      return prefix(GroupType::index_range);
    case Operation::literal:
      return prefix(header.name ? GroupType::literal : GroupType::cloned_index);
    default:
      return std::nullopt;
  }
}

bool write_cache_index(const Integer& index, std::string& wire) {
  if (index.value > 0xff || index.padding > 0 || !index.verbatim.empty()) return false;
  wire.push_back(static_cast<char>(index.value));
  return true;
}

bool write_name(const std::string& name, std::string& wire) {
  if (name.size() > kLongestName) return false;
  wire.push_back(static_cast<char>(name.size()));
  wire += name;
  return true;
}

bool write_value_prefix(ValueType type, std::size_t instances, std::string& wire) {
  if (instances == 0 || instances > kMostInstances) return false;
  const auto identifier = static_cast<unsigned>(
      std::find(kValueTypes.begin(), kValueTypes.end(), type) - kValueTypes.begin());
  wire.push_back(Prefix{identifier, false, instances}.octet());
  return true;
}

// One instance of a text or a binary value.
bool write_string(const Text& text, ValueType type, const HuffmanTable& code, std::string& wire) {
  std::optional<std::string> encoded = text.verbatim;
  if (!encoded) encoded = type == ValueType::binary ? text.octets : encode_text(code, text.octets);
  if (!encoded) return false;
  write_uvarint(text.length.value_or(Integer{encoded->size()}), wire);
  wire += *encoded;
  return true;
}

// "Header Values".
bool write_value(const Instruction& literal, const HuffmanTable& code, std::string& wire) {
  const ValueType type = value_type(literal);
  const bool mistyped = is_uvarint_type(type) ? !literal.values.empty() : !literal.numbers.empty();
  if (mistyped) return false;
  if (!write_value_prefix(type, literal.values.size() + literal.numbers.size(), wire)) return false;
  for (const Integer& number : literal.numbers) write_uvarint(number, wire);
  return std::all_of(literal.values.begin(), literal.values.end(),
                     [&](const Text& text) { return write_string(text, type, code, wire); });
}

bool write_header(const Instruction& header, const HuffmanTable& code, std::string& wire) {
  if (header.operation == Operation::indexed) return write_cache_index(header.number, wire);
  if (header.operation == Operation::range) {
    return write_cache_index(header.number, wire) && write_cache_index({header.last}, wire);
  }
  const bool name_written =
      header.name ? write_name(header.name->octets, wire) : write_cache_index(header.number, wire);
  return name_written && write_value(header, code, wire);
}

}  // namespace

std::optional<std::string> write_header_block(const Instructions& instructions,
                                              const HuffmanTable& code) {
  std::string wire(1, '\0');
  std::size_t groups = 0;
  Prefix group{.instances = kMostInstances};  // So that the first header opens a group.
  std::size_t prefix_offset = 0;
  for (const Instruction& header : instructions) {
    const auto prefix = group_prefix(header);
    if (!prefix) return std::nullopt;
    if (header.starts_run || !group.has_room_for(*prefix)) {
      ++groups;
      group = *prefix;
      prefix_offset = wire.size();
      wire.push_back('\0');
    } else {
      ++group.instances;
    }
    wire[prefix_offset] = group.octet();
    if (!write_header(header, code, wire)) return std::nullopt;
  }
  if (groups == 0 || groups > kMostGroups) return std::nullopt;
  wire.front() = static_cast<char>(groups - 1);
  return wire;
}

}  // namespace hpackcheck::model::bohe09

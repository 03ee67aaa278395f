// Reads the header groups of "Wire Format".
#include <algorithm>
#include <array>
#include <utility>

#include "conformance/model/bohe09/cache.hpp"
#include "conformance/model/bohe09/grammar.hpp"
#include "conformance/model/bohe09/header_block.hpp"

namespace hpackcheck::model::bohe09 {
namespace {

// "Header Serialization": 0 means one group.
std::optional<std::size_t> read_group_count(Cursor& cursor) {
  const auto octet = read_octet(cursor, "its group count");
  if (!octet) return std::nullopt;
  if (cursor.annotating()) cursor.add_span(count_of(*octet + 1, "header group"));
  return *octet + 1;
}

// Only the groups that can store anything have an ephemeral flag.
std::optional<Prefix> read_group_prefix(Cursor& cursor) {
  constexpr std::array<const char*, 4> kNames = {"index", "index range", "cloned index", "literal"};
  const auto octet = read_octet(cursor, "a header group prefix");
  if (!octet) return std::nullopt;
  const Prefix prefix = Prefix::from_octet(*octet);
  const bool can_store = GroupType{prefix.type} >= GroupType::cloned_index;
  if (cursor.annotating()) {
    std::string meaning = kNames[prefix.type] + (" group of " + count_of(prefix.instances, "item"));
    if (can_store) meaning += prefix.flag ? ", ephemeral" : ", stored";
    if (!can_store && prefix.flag) meaning += ", reserved bit set";
    cursor.add_span(std::move(meaning));
  }
  if (can_store || !prefix.flag) return prefix;
  cursor.fail(
      {"reserved-bit-set", cursor.offset() - 1, topic::kWireFormat,
       std::string("the third bit of an ") + kNames[prefix.type] + " group's prefix is set"});
  return std::nullopt;
}

bool read_cache_index(Cursor& cursor, const char* role, std::uint64_t& index) {
  const auto octet = read_octet(cursor, "a cache index");
  if (!octet) return false;
  index = *octet;
  if (cursor.annotating()) {
    cursor.add_span(role + std::to_string(index) +
                    (index < kCachePositions ? " (dynamic)" : " (static)"));
  }
  return true;
}

std::optional<std::size_t> read_name_length(Cursor& cursor) {
  const std::size_t offset = cursor.offset();
  const auto length = read_octet(cursor, "the length of a name");
  if (!length) return std::nullopt;
  if (cursor.annotating()) cursor.add_span("name length " + std::to_string(*length));
  if (*length == 0) {
    cursor.fail({"name-invalid", offset, topic::kWireFormat, "a name is empty"});
    return std::nullopt;
  }
  if (*length > cursor.limits().string_length) {
    cursor.object({"string-too-long", offset, topic::kLiteralGroup,
                   "a name of " + count_of(*length, "octet") + " is above the limit of " +
                       std::to_string(cursor.limits().string_length)});
  }
  return *length;
}

// "Wire Format", name: OCTET 1*namechar.
bool read_name(Cursor& cursor, Text& name) {
  const auto length = read_name_length(cursor);
  if (!length) return false;
  const auto octets = read_octets(cursor, *length, "a name");
  if (!octets) return false;
  name.octets = *octets;
  cursor.add_span("name", name.octets);
  const auto valid = static_cast<std::size_t>(
      std::find_if_not(octets->begin(), octets->end(), is_namechar) - octets->begin());
  if (valid == *length) return true;
  cursor.fail({"name-invalid", cursor.offset() - *length + valid, topic::kWireFormat,
               "octet " + std::to_string(valid + 1) + " of a name is no namechar"});
  return false;
}

bool read_header(Cursor& cursor, GroupType type, Instruction& header) {
  switch (type) {
    case GroupType::index:
      header.operation = Operation::indexed;
      return read_cache_index(cursor, "index ", header.number.value);
    case GroupType::index_range:
      header.operation = Operation::range;
      return read_cache_index(cursor, "range, first index ", header.number.value) &&
             read_cache_index(cursor, "range, last index ", header.last);
    case GroupType::cloned_index:
      header.operation = Operation::literal;
      return read_cache_index(cursor, "name of index ", header.number.value) &&
             read_value(cursor, header);
    case GroupType::literal:
      header.operation = Operation::literal;
      return read_name(cursor, header.name.emplace(Text{})) && read_value(cursor, header);
  }
  return false;
}

bool read_header_groups(Cursor& cursor) {
  const auto count = read_group_count(cursor);
  if (!count) return false;
  Prefix previous{.instances = kMostInstances};  // Nothing to continue.
  for (std::size_t group = 0; group < *count; ++group) {
    const auto prefix = read_group_prefix(cursor);
    if (!prefix) return false;
    for (std::size_t instance = 0; instance < prefix->instances; ++instance) {
      Instruction header{.storage = prefix->flag ? Storage::ephemeral : Storage::stored,
                         .starts_run = instance == 0 && previous.has_room_for(*prefix)};
      if (!read_header(cursor, GroupType{prefix->type}, header)) return false;
      cursor.add_instruction(std::move(header));
    }
    previous = *prefix;
  }
  return true;
}

}  // namespace

std::optional<std::string_view> read_octets(Cursor& cursor, std::uint64_t length,
                                            const char* what) {
  if (length <= cursor.remaining()) return cursor.take(length);
  const std::size_t found = cursor.take(cursor.remaining()).size();
  std::string explanation = std::string("the block ends short of ") + what;
  if (length > 1)
    explanation += ", with " + std::to_string(found) + " of its " + count_of(length, "octet");
  cursor.add_span(std::string(what) + ", cut short");
  cursor.fail({"truncated", cursor.offset(), topic::kWireFormat, std::move(explanation)});
  return std::nullopt;
}

std::optional<unsigned> read_octet(Cursor& cursor, const char* what) {
  const auto octets = read_octets(cursor, 1, what);
  if (!octets) return std::nullopt;
  return static_cast<unsigned char>(octets->front());
}

void read_header_block(Cursor& cursor) {
  if (!read_header_groups(cursor) || cursor.at_end()) return;
  cursor.fail({"trailing-octets", cursor.offset(), topic::kSerialization,
               "the last header group is followed by " + count_of(cursor.remaining(), "octet")});
  cursor.take(cursor.remaining());
  cursor.add_span("left over after the last header group");
}

}  // namespace hpackcheck::model::bohe09

// Header fields as the harness holds them: owned octets, with no limit on their content.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hpackcheck {

// The direction of a connection. Some formats have a Huffman code for each.
enum class Context { request, response };

// Formats without typed values leave this unstated. So does a story that does not care.
enum class ValueType : std::uint8_t { unstated, text, number, timestamp, binary };

// Whether an encoder adds a field to its table.
enum class Indexing : std::uint8_t { adaptive, always, never };

struct Field {
  std::string name{};
  // A number is held in decimal and a timestamp as an HTTP date (docs/formats.md).
  std::string value{};
  bool never_indexed = false;
  ValueType type = ValueType::unstated;
  // The story spelt `never_indexed` out, so that false binds as well as true.
  bool mark_stated = false;
  Indexing indexing = Indexing::adaptive;  // Only fuzz inputs say so of a single field.

  bool operator==(const Field&) const = default;
};

using HeaderList = std::vector<Field>;

inline constexpr std::uint32_t kFieldOverhead = 32;

// What a field adds to the size of a list (RFC 9113, section 6.5.2) or, with the overhead of a
// format's entries, to that of a table.
inline std::uint64_t field_size(std::string_view name, std::string_view value,
                                std::uint32_t overhead = kFieldOverhead) {
  return name.size() + value.size() + overhead;
}

inline std::uint64_t list_size(const HeaderList& fields) {
  std::uint64_t size = 0;
  for (const Field& field : fields) size += field_size(field.name, field.value);
  return size;
}

inline bool is_pseudo(const Field& field) { return field.name.starts_with(':'); }

// The direction that a list shows by its pseudo-headers, if it does.
inline std::optional<Context> direction_of(const HeaderList& fields) {
  for (const Field& field : fields) {
    if (field.name == ":status") return Context::response;
    if (field.name == ":method" || field.name == ":scheme" || field.name == ":path" ||
        field.name == ":authority")
      return Context::request;
  }
  return std::nullopt;
}

// The value of the first field of that name. Empty if there is none.
inline std::string value_in(const HeaderList& fields, std::string_view name) {
  for (const Field& field : fields) {
    if (field.name == name) return field.value;
  }
  return {};
}

}  // namespace hpackcheck

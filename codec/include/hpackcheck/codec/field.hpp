#pragma once

#include <cstdint>
#include <string_view>

namespace hpackcheck::codec {

// The direction of a connection. Some formats have a Huffman code for each.
enum class Context : std::uint8_t { request, response };

// Only formats with typed values state a type. A number travels here in decimal, and a timestamp
// as an HTTP date.
enum class ValueType : std::uint8_t { unstated, text, number, timestamp, binary };

// Whether an encoder adds a field to its table. It may refer to one that is there in any case.
enum class Indexing : std::uint8_t {
  adaptive,  // If the field seems likely to come again. In a Field: as the encoder's policy says.
  always,
  never,
};

struct Field {
  std::string_view name{};
  std::string_view value{};
  // The field is sensitive (RFC 7541, section 7.1.3). An encoder of any format neither stores it
  // nor looks its value up. Only RFC 7541 carries the mark to the decoder.
  bool never_indexed = false;
  ValueType type = ValueType::unstated;
  Indexing indexing = Indexing::adaptive;
};

// Receives fields. Their views last only for the call, which must not use the decoder.
class FieldSink {
 public:
  virtual void on_field(const Field& field) = 0;

 protected:
  ~FieldSink() = default;
};

}  // namespace hpackcheck::codec

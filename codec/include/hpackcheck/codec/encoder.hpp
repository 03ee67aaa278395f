#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "hpackcheck/codec/error.hpp"
#include "hpackcheck/codec/field.hpp"

namespace hpackcheck::codec {

enum class Huffman : std::uint8_t { never, always, when_shorter };

struct Policy {
  Huffman huffman = Huffman::when_shorter;
  Indexing indexing = Indexing::adaptive;
};

// An option that a format has no use for is ignored.
struct EncoderOptions {
  Context context = Context::request;
  Policy policy{};
  // The largest table to use, whatever the peer offers (RFC 7541, section 7.3).
  std::uint32_t table_size_limit = 64 * 1024;
  // Delta: the header group to use, and the decoder's entry limit.
  std::uint8_t group = 0;
  std::optional<std::uint32_t> entry_limit{};
};

struct Encoded {
  std::string_view block{};  // Lasts until the encoder is next used.
  Error error{};             // The format cannot carry the list. The encoder is as it was.
};

// The encoding context of one direction of one connection. Blocks must be sent in order.
class Encoder {
 public:
  virtual ~Encoder() = default;

  [[nodiscard]] virtual Encoded encode(std::span<const Field> fields) = 0;

  // The peer has sent this value of SETTINGS_HEADER_TABLE_SIZE.
  virtual void set_table_size_setting(std::uint32_t setting) = 0;
  virtual void set_policy(Policy policy) = 0;
};

}  // namespace hpackcheck::codec

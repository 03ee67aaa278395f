#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string_view>

#include "hpackcheck/codec/error.hpp"
#include "hpackcheck/codec/field.hpp"

namespace hpackcheck::codec {

struct Limits {
  std::uint32_t integer_value = 0xffffffff;
  std::uint32_t integer_octets = 5;         // After the prefix.
  std::uint32_t string_length = 64 * 1024;  // One name or value, decoded.
  std::uint64_t header_list = 256 * 1024;   // As RFC 9113, section 6.5.2 counts it.
};

// An option that a format has no use for is ignored.
struct DecoderOptions {
  Context context = Context::request;
  Limits limits{};
  // Emit a NUL-joined value as several fields, where the format defines such lists.
  bool split_nul_values = false;
  // Delta's other settings. The encoder must be given the same entry limit.
  std::optional<std::uint32_t> group_limit{};
  std::optional<std::uint32_t> entry_limit{};
};

// The decoding context of one direction of one connection. Bad input never makes it throw.
class Decoder {
 public:
  virtual ~Decoder() = default;

  // Takes the next fragment of a block, which may be cut anywhere; `last` ends the block. Fields
  // reach the sink as they are completed, so discard those of a block that goes on to fail.
  //
  // Cause::header_list_too_large comes with the last fragment, and the decoder is still in step.
  // Any other error is final: every later call returns it again.
  [[nodiscard]] virtual Error decode(std::string_view fragment, bool last, FieldSink& sink) = 0;

  template <std::invocable<const Field&> Callback>
  [[nodiscard]] Error decode(std::string_view fragment, bool last, Callback&& callback) {
    struct Sink final : FieldSink {
      explicit Sink(Callback& target) : call(target) {}
      void on_field(const Field& field) override { call(field); }
      Callback& call;
    } sink(callback);
    return decode(fragment, last, sink);
  }

  // Call these two between blocks only.
  // The peer has acknowledged this value of SETTINGS_HEADER_TABLE_SIZE.
  virtual void set_table_size_setting(std::uint32_t setting) = 0;
  virtual void set_header_list_limit(std::uint64_t limit) = 0;

  // The dynamic table, newest first, and its size by the format's own accounting.
  virtual void visit_table(FieldSink& sink) const = 0;
  virtual std::uint64_t table_size() const = 0;
  // The reference set, or the group that the last block used. Nothing if the format has neither.
  virtual void visit_references(FieldSink& sink) const = 0;
};

}  // namespace hpackcheck::codec

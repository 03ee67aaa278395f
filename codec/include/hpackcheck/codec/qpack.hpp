// QPACK (RFC 9204). Its three streams do not fit Decoder and Encoder, so formats() leaves it out.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "hpackcheck/codec/encoder.hpp"
#include "hpackcheck/codec/error.hpp"
#include "hpackcheck/codec/field.hpp"

namespace hpackcheck::codec::qpack {

inline constexpr std::string_view kName = "rfc9204";
inline constexpr std::string_view kTitle = "QPACK, RFC 9204";

// Section 5: what the decoder has announced.
struct Settings {
  std::uint64_t max_table_capacity = 0;
  std::uint64_t blocked_streams = 0;
};

struct Limits {
  std::uint64_t integer_value = (std::uint64_t{1} << 62) - 1;  // Section 4.1.1. Never more.
  std::uint32_t integer_octets = 9;                            // After the prefix.
  std::uint32_t string_length = 64 * 1024;                     // One name or value, decoded.
  std::uint64_t header_list = 256 * 1024;  // As RFC 9114, section 4.2.2 counts it.
  // The octets of all blocked sections together, less their prefixes.
  std::uint64_t held_sections = 1024 * 1024;
  // The octets of the field lines that fragments have cut, on all streams together. A stream that
  // is alone in holding any may pass it.
  std::uint64_t cut_field_lines = 1024 * 1024;
};

struct DecoderOptions {
  Settings settings{};
  Limits limits{};
};

// How far a field section has come.
struct Progress {
  enum class State : std::uint8_t {
    partial,  // Its next fragment is awaited.
    blocked,  // It is held until its entries have come. Any further fragments are held with it.
    decoded,
    refused,  // It is past a limit. The stream has failed, and the connection goes on (7.4).
    failed,   // The connection has failed: every later call gives the same error.
  };

  State state = State::partial;
  Error error{};  // If refused or failed. Its offset counts from the start of the section.
};

// The decoding context of one connection. Bad input never makes it throw.
class Decoder {
 public:
  virtual ~Decoder() = default;

  // Takes the next octets of the encoder stream, cut anywhere. An error is final, and its offset
  // counts from the start of that stream.
  [[nodiscard]] virtual Error read_encoder_stream(std::string_view octets) = 0;

  // Takes the next fragment of a stream's field section; `last` ends the section. Fields reach the
  // sink as they are completed, so discard those of a section that is not `decoded` in the end.
  //
  // A section that is refused before its last fragment gives the same answer to the rest of them,
  // unless the stream is cancelled. A stream holds one section at most: if another starts behind a
  // held one, both are dropped and refused with Cause::held_sections_too_large.
  [[nodiscard]] virtual Progress decode(std::uint64_t stream, std::string_view fragment, bool last,
                                        FieldSink& sink) = 0;

  // A blocked stream whose entries have now come, if there is one.
  virtual std::optional<std::uint64_t> next_unblocked() const = 0;
  // Goes on with the section that a stream holds, which may still be blocked. If it holds none,
  // nothing happens and the answer is `partial`.
  [[nodiscard]] virtual Progress resume(std::uint64_t stream, FieldSink& sink) = 0;
  // The stream has been reset, or is no longer read.
  virtual void cancel(std::uint64_t stream) = 0;

  // What is now to be written to the decoder stream. It lasts until the decoder is next used.
  [[nodiscard]] virtual std::string_view take_feedback() = 0;

  virtual void set_header_list_limit(std::uint64_t limit) = 0;

  // The dynamic table, newest first.
  virtual void visit_table(FieldSink& sink) const = 0;
  virtual std::uint64_t table_size() const = 0;
};

struct EncoderOptions {
  Settings settings{};
  Policy policy{};
  // The largest table to use, whatever the peer offers (section 7.3).
  std::uint32_t capacity_limit = 64 * 1024;
};

// Both last until the encoder is next used.
struct Encoded {
  std::string_view section{};
  std::string_view inserts{};  // For the encoder stream.
};

// The encoding context of one connection.
class Encoder {
 public:
  virtual ~Encoder() = default;

  [[nodiscard]] virtual Encoded encode(std::uint64_t stream, std::span<const Field> fields) = 0;
  // Takes the next octets of the decoder stream, cut anywhere. An error is final, and its offset
  // counts from the start of that stream.
  [[nodiscard]] virtual Error read_decoder_stream(std::string_view octets) = 0;

  virtual void set_policy(Policy policy) = 0;
};

std::unique_ptr<Decoder> make_decoder(const DecoderOptions& options = {});
std::unique_ptr<Encoder> make_encoder(const EncoderOptions& options = {});

}  // namespace hpackcheck::codec::qpack

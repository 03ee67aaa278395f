// The frames of HTTP/2. Sections are those of RFC 9113.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hpackcheck::http2 {

// Section 3.4.
inline constexpr std::string_view kClientPreface = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n";
// Sections 4.1, 4.2 and 6.5.2.
inline constexpr std::size_t kFrameHeaderSize = 9;
inline constexpr std::size_t kDefaultFrameSize = 16384;
inline constexpr std::uint32_t kDefaultTableSize = 4096;

enum class Side : std::uint8_t { client, server };

// Section 6. A frame may also have any other type, and is then ignored.
enum class Type : std::uint8_t {
  data,
  headers,
  priority,
  rst_stream,
  settings,
  push_promise,
  ping,
  goaway,
  window_update,
  continuation,
};

inline constexpr std::uint8_t kEndStream = 0x01;
inline constexpr std::uint8_t kAck = 0x01;
inline constexpr std::uint8_t kEndHeaders = 0x04;
inline constexpr std::uint8_t kPadded = 0x08;
inline constexpr std::uint8_t kPriority = 0x20;

// Section 7, as far as it is used here.
enum class ErrorCode : std::uint32_t {
  no_error = 0,
  protocol_error = 1,
  refused_stream = 7,
  cancel = 8,
  compression_error = 9,
  enhance_your_calm = 11,
};

// Section 6.5.2.
struct Setting {
  enum class Id : std::uint16_t { header_table_size = 1, enable_push, max_concurrent_streams };

  Id id;
  std::uint32_t value;
};

// Section 4.1.
struct FrameHeader {
  std::uint32_t length = 0;
  Type type = Type::data;
  std::uint8_t flags = 0;
  std::uint32_t stream = 0;

  bool has(std::uint8_t flag) const { return (flags & flag) != 0; }
  bool carries_block() const {
    return type == Type::headers || type == Type::push_promise || type == Type::continuation;
  }
};

// It points into the octets that it was read from.
struct Frame : FrameHeader {
  std::string_view payload{};
};

// There must be kFrameHeaderSize octets at least.
FrameHeader read_header(std::string_view octets);
std::string write_frame(Type type, std::uint8_t flags, std::uint32_t stream,
                        std::string_view payload = {});

// Numbers of up to four octets, the most significant first.
std::uint32_t read_number(std::string_view octets);
std::string write_number(std::uint32_t number, std::size_t octets = 4);

// The rest are for frames that a FrameReader has let through.

// What a DATA frame carries, or a frame's fragment of a block.
std::string_view content_of(const Frame& frame);
std::vector<Setting> settings_of(const Frame& frame);
std::vector<std::uint32_t> table_sizes_in(const Frame& frame);
std::string write_settings(const std::vector<Setting>& settings);
// Of RST_STREAM or GOAWAY.
ErrorCode error_of(const Frame& frame);

// "HEADERS", "COMPRESSION_ERROR", "client"
std::string name_of(Type type);
std::string name_of(ErrorCode code);
std::string_view name_of(Side side);
// "HEADERS, stream 1, END_HEADERS". Safe to print. The payload may have lost its end.
std::string describe(const Frame& frame);

}  // namespace hpackcheck::http2

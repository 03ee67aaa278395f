#include "conformance/http2/frame.hpp"

#include <fmt/format.h>

#include <span>

#include "conformance/support/text.hpp"

namespace hpackcheck::http2 {
namespace {

constexpr std::uint32_t kStreamMask = 0x7fffffff;
constexpr std::size_t kSettingSize = 6;

std::string name_among(std::span<const std::string_view> names, std::uint32_t number,
                       std::string_view kind) {
  return number < names.size() && !names[number].empty() ? std::string(names[number])
                                                         : fmt::format("{} {:#x}", kind, number);
}

std::string name_of(Setting::Id id) {
  constexpr std::string_view kNames[] = {"",
                                         "HEADER_TABLE_SIZE",
                                         "ENABLE_PUSH",
                                         "MAX_CONCURRENT_STREAMS",
                                         "INITIAL_WINDOW_SIZE",
                                         "MAX_FRAME_SIZE",
                                         "MAX_HEADER_LIST_SIZE"};
  return name_among(kNames, static_cast<std::uint32_t>(id), "setting");
}

std::string describe_flags(const FrameHeader& frame) {
  using enum Type;
  const Type type = frame.type;
  std::string text;
  if (frame.has(kEndStream) && (type == data || type == headers)) text += ", END_STREAM";
  if (frame.has(kAck) && (type == settings || type == ping)) text += ", ACK";
  if (frame.has(kEndHeaders) && frame.carries_block()) text += ", END_HEADERS";
  if (frame.has(kPadded) && (type == data || type == headers || type == push_promise))
    text += ", PADDED";
  if (frame.has(kPriority) && type == headers) text += ", PRIORITY";
  return text;
}

}  // namespace

std::uint32_t read_number(std::string_view octets) {
  std::uint32_t number = 0;
  for (const char octet : octets.substr(0, 4))
    number = number << 8 | static_cast<std::uint8_t>(octet);
  return number;
}

std::string write_number(std::uint32_t number, std::size_t octets) {
  std::string text;
  while (octets-- > 0) text += static_cast<char>(number >> 8 * octets);
  return text;
}

FrameHeader read_header(std::string_view octets) {
  return {read_number(octets.substr(0, 3)), static_cast<Type>(octets[3]),
          static_cast<std::uint8_t>(octets[4]), read_number(octets.substr(5)) & kStreamMask};
}

std::string write_frame(Type type, std::uint8_t flags, std::uint32_t stream,
                        std::string_view payload) {
  std::string frame = write_number(static_cast<std::uint32_t>(payload.size()), 3);
  frame += {static_cast<char>(type), static_cast<char>(flags)};
  return frame.append(write_number(stream)).append(payload);
}

std::string_view content_of(const Frame& frame) {
  std::string_view content = frame.payload;
  if (frame.type == Type::continuation) return content;
  if (frame.has(kPadded))
    content = content.substr(1, content.size() - 1 - read_number(content.substr(0, 1)));
  if (frame.type == Type::headers && frame.has(kPriority)) content.remove_prefix(5);
  if (frame.type == Type::push_promise) content.remove_prefix(4);
  return content;
}

std::vector<Setting> settings_of(const Frame& frame) {
  std::vector<Setting> settings;
  for (auto rest = frame.payload; rest.size() >= kSettingSize; rest.remove_prefix(kSettingSize)) {
    settings.push_back(
        {static_cast<Setting::Id>(read_number(rest.substr(0, 2))), read_number(rest.substr(2))});
  }
  return settings;
}

std::vector<std::uint32_t> table_sizes_in(const Frame& frame) {
  std::vector<std::uint32_t> sizes;
  for (const auto& [id, value] : settings_of(frame)) {
    if (id == Setting::Id::header_table_size) sizes.push_back(value);
  }
  return sizes;
}

std::string write_settings(const std::vector<Setting>& settings) {
  std::string payload;
  for (const auto& [id, value] : settings)
    payload += write_number(static_cast<std::uint32_t>(id), 2) + write_number(value);
  return payload;
}

ErrorCode error_of(const Frame& frame) {
  return static_cast<ErrorCode>(
      read_number(frame.payload.substr(frame.type == Type::goaway ? 4 : 0)));
}

std::string name_of(Type type) {
  constexpr std::string_view kNames[] = {"DATA",          "HEADERS",      "PRIORITY", "RST_STREAM",
                                         "SETTINGS",      "PUSH_PROMISE", "PING",     "GOAWAY",
                                         "WINDOW_UPDATE", "CONTINUATION"};
  return name_among(kNames, static_cast<std::uint32_t>(type), "type");
}

std::string name_of(ErrorCode code) {
  constexpr std::string_view kNames[] = {"NO_ERROR",
                                         "PROTOCOL_ERROR",
                                         "INTERNAL_ERROR",
                                         "FLOW_CONTROL_ERROR",
                                         "SETTINGS_TIMEOUT",
                                         "STREAM_CLOSED",
                                         "FRAME_SIZE_ERROR",
                                         "REFUSED_STREAM",
                                         "CANCEL",
                                         "COMPRESSION_ERROR",
                                         "CONNECT_ERROR",
                                         "ENHANCE_YOUR_CALM",
                                         "INADEQUATE_SECURITY",
                                         "HTTP_1_1_REQUIRED"};
  return name_among(kNames, static_cast<std::uint32_t>(code), "the error code");
}

std::string_view name_of(Side side) { return side == Side::client ? "client" : "server"; }

std::string describe(const Frame& frame) {
  std::string text = name_of(frame.type);
  if (frame.stream != 0) text += fmt::format(", stream {}", frame.stream);
  text += describe_flags(frame);
  if (frame.type == Type::settings) {
    for (const auto& [id, value] : settings_of(frame))
      text += fmt::format(", {} {}", name_of(id), value);
  }
  if (frame.type == Type::rst_stream || frame.type == Type::goaway)
    text += ", " + name_of(error_of(frame));
  if (frame.type == Type::goaway && frame.payload.size() > 8)
    text += fmt::format(", \"{}\"", abridged(frame.payload.substr(8)));
  return text;
}

}  // namespace hpackcheck::http2

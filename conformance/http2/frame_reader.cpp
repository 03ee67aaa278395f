#include "conformance/http2/frame_reader.hpp"

#include <fmt/format.h>

#include <utility>

#include "conformance/support/text.hpp"

namespace hpackcheck::http2 {
namespace {

std::string section_of(Type type) { return fmt::format("6.{}", static_cast<unsigned>(type) + 1); }

bool is_padded(const FrameHeader& header) {
  return header.has(kPadded) && (header.type == Type::data || header.type == Type::headers ||
                                 header.type == Type::push_promise);
}

// What comes before the content of a frame that may be padded.
std::size_t prefix_size(const FrameHeader& header) {
  return (is_padded(header) ? 1 : 0) + (header.type == Type::push_promise ? 4 : 0) +
         (header.type == Type::headers && header.has(kPriority) ? 5 : 0);
}

bool has_valid_length(const FrameHeader& header) {
  switch (header.type) {
    case Type::priority:
      return header.length == 5;
    case Type::rst_stream:
    case Type::window_update:
      return header.length == 4;
    case Type::settings:
      return header.has(kAck) ? header.length == 0 : header.length % 6 == 0;
    case Type::ping:
      return header.length == 8;
    case Type::goaway:
      return header.length >= 8;
    default:
      return header.length >= prefix_size(header);
  }
}

bool has_valid_stream(const FrameHeader& header) {
  if (header.type == Type::window_update || header.type > Type::continuation) return true;
  const bool is_for_connection =
      header.type == Type::settings || header.type == Type::ping || header.type == Type::goaway;
  return is_for_connection == (header.stream == 0);
}

void check_padding(const Frame& frame) {
  if (is_padded(frame) &&
      read_number(frame.payload.substr(0, 1)) > frame.length - prefix_size(frame)) {
    throw Violation(section_of(frame.type),
                    fmt::format("a {} frame has more padding than room", name_of(frame.type)));
  }
}

}  // namespace

void check_header(const FrameHeader& header) {
  if (!has_valid_length(header)) {
    throw Violation(section_of(header.type), fmt::format("a {} frame has a length of {}",
                                                         name_of(header.type), header.length));
  }
  if (!has_valid_stream(header)) {
    throw Violation(section_of(header.type),
                    fmt::format("a {} frame is on stream {}", name_of(header.type), header.stream));
  }
}

void FrameReader::feed(std::string_view octets) {
  octets_.erase(0, std::exchange(read_, 0)).append(octets);
}

std::optional<Frame> FrameReader::next() {
  if (std::exchange(block_is_whole_, false)) block_.reset();
  if (unread().size() < kFrameHeaderSize) return std::nullopt;
  const FrameHeader header = read_header(unread());
  if (header.length > limits_.frame) {
    throw Violation("4.2", fmt::format("a frame has {} octets, where {} are allowed",
                                       grouped(header.length), grouped(limits_.frame)));
  }
  check_header(header);
  check_order(header);
  if (unread().size() < kFrameHeaderSize + header.length) return std::nullopt;

  const Frame frame{header, unread().substr(kFrameHeaderSize, header.length)};
  read_ += kFrameHeaderSize + header.length;
  check_padding(frame);
  if (frame.carries_block()) add_fragment(frame);
  return frame;
}

void FrameReader::check_order(const FrameHeader& header) const {
  const bool continues = header.type == Type::continuation;
  if (!block_ && continues) throw Violation("6.10", "a CONTINUATION frame continues no block");
  if (block_ && (!continues || header.stream != block_->opening.stream)) {
    throw Violation("4.3",
                    fmt::format("a {} frame on stream {} interrupts the block of stream {}",
                                name_of(header.type), header.stream, block_->opening.stream));
  }
}

void FrameReader::add_fragment(const Frame& frame) {
  if (block_) {
    block_->cuts.push_back(block_->wire.size());
  } else {
    block_.emplace(Block{frame});
  }
  block_->wire += content_of(frame);
  block_is_whole_ = frame.has(kEndHeaders);
  if (block_->wire.size() + kFrameHeaderSize * block_->cuts.size() > limits_.block) {
    throw Violation("10.5.1", fmt::format("a block goes on without end: its frames pass {} octets",
                                          grouped(limits_.block)));
  }
}

std::optional<Block> FrameReader::take_block() {
  return block_is_whole_ ? std::exchange(block_, std::nullopt) : std::nullopt;
}

}  // namespace hpackcheck::http2

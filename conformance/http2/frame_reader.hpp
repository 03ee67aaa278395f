// Takes one direction of a connection apart into frames, and joins the fragments of each block.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "conformance/http2/frame.hpp"

namespace hpackcheck::http2 {

// The sender has broken a rule of framing, or passed a limit. The message is safe to print.
class Violation : public std::runtime_error {
 public:
  Violation(std::string section, const std::string& what)
      : std::runtime_error(what), section_(std::move(section)) {}

  // Of RFC 9113.
  const std::string& section() const { return section_; }
  std::string cited() const { return what() + (" (RFC 9113, section " + section_ + ")"); }

 private:
  std::string section_;
};

// A field block (section 4.3).
struct Block {
  FrameHeader opening{};  // Of its HEADERS or PUSH_PROMISE frame.
  std::string wire{};
  std::vector<std::size_t> cuts{};  // Where each fragment after the first starts.
};

// Throws Violation unless a frame may have this header, whatever came before it.
void check_header(const FrameHeader& header);

class FrameReader {
 public:
  struct Limits {
    std::size_t frame = kDefaultFrameSize;
    std::size_t block = std::size_t{1} << 20;  // With the headers of its frames.
  };

  explicit FrameReader(Limits limits) : limits_(limits) {}

  // This ends the life of the frames that have been returned.
  void feed(std::string_view octets);
  // Nothing if more octets are needed. Throws Violation, and is then of no more use.
  std::optional<Frame> next();
  // The block that the last frame has completed, if it has.
  std::optional<Block> take_block();

  // The start of a frame that is not yet whole.
  std::string_view unread() const { return std::string_view(octets_).substr(read_); }
  bool is_inside_block() const { return block_ && !block_is_whole_; }

 private:
  void check_order(const FrameHeader& header) const;
  void add_fragment(const Frame& frame);

  Limits limits_;
  std::string octets_;
  std::size_t read_ = 0;
  std::optional<Block> block_;
  bool block_is_whole_ = false;
};

}  // namespace hpackcheck::http2

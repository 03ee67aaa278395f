// A position in a block, and the place to put what is found there.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "conformance/model/outcome.hpp"
#include "conformance/model/properties.hpp"

namespace hpackcheck::model::hpack {

class Cursor {
 public:
  Cursor(std::string_view wire, const Sections& sections, const Limits& limits, bool annotating,
         ParsedBlock& block)
      : wire_(wire), sections_(sections), limits_(limits), annotating_(annotating), block_(block) {}

  std::size_t offset() const { return offset_; }
  std::size_t remaining() const { return wire_.size() - offset_; }
  bool at_end() const { return remaining() == 0; }

  // The octets must be there.
  unsigned peek() const { return static_cast<unsigned char>(wire_[offset_]); }
  unsigned take_octet() { return static_cast<unsigned char>(wire_[offset_++]); }
  std::string_view take(std::size_t count) {
    offset_ += count;
    return since(offset_ - count);
  }

  std::string_view since(std::size_t start) const { return wire_.substr(start, offset_ - start); }

  const Sections& sections() const { return sections_; }
  const Limits& limits() const { return limits_; }
  Findings& findings() { return block_.findings; }

  // Ask this before wording a meaning.
  bool annotating() const { return annotating_; }
  // Says what the octets taken since `start` mean, if there are any.
  void annotate(std::size_t start, std::string meaning, std::optional<std::string> text = {}) {
    if (start == offset_) return;
    block_.spans.push_back({start, offset_ - start, std::move(meaning), std::move(text)});
  }

 private:
  std::string_view wire_;
  const Sections& sections_;
  const Limits& limits_;
  bool annotating_;
  ParsedBlock& block_;
  std::size_t offset_ = 0;
};

}  // namespace hpackcheck::model::hpack

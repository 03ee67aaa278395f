#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "codec/common/input.hpp"

namespace hpackcheck::codec {

// Takes octets that are cut anywhere, and joins the element that a fragment has cut.
class ElementReader {
 public:
  // parse(input) reads and commits elements until the input ends or one stops it (see Input).
  // `last` says that no more is coming. The reader is of no use after an error.
  template <typename Parse>
  Error read(std::string_view fragment, bool last, Parse parse) {
    while (!fragment.empty()) {
      const bool joining = !cut_element_.empty();
      if (joining && !extend_cut_element(fragment)) break;
      Input input(joining ? std::string_view(cut_element_) : fragment, offset_);
      parse(input);
      if (input.error()) return input.error();
      missing_ = input.missing();
      offset_ = input.element_offset();
      const std::string_view rest = input.uncommitted();
      if (joining) {
        cut_element_.erase(0, cut_element_.size() - rest.size());
        continue;
      }
      if (rest.empty()) return {};
      if (last) return {Cause::truncated, offset_ + rest.size()};
      cut_element_ = rest;
      break;
    }
    return last && !cut_element_.empty() ? Error{Cause::truncated, octets_read()} : Error{};
  }

  std::uint64_t octets_read() const { return offset_ + cut_element_.size(); }
  std::size_t octets_kept() const { return cut_element_.size(); }

  // The next octet starts an element, and has this offset.
  void restart_at(std::uint64_t offset) {
    cut_element_.clear();
    offset_ = offset;
  }

  // Gives back memory if most of it is idle.
  void trim() {
    if (cut_element_.capacity() > 2 * cut_element_.size() + 64) cut_element_.shrink_to_fit();
  }

 private:
  // Returns whether the element is worth parsing again.
  bool extend_cut_element(std::string_view& fragment) {
    const std::size_t count = std::min(missing_, fragment.size());
    cut_element_ += fragment.substr(0, count);
    fragment.remove_prefix(count);
    missing_ -= count;
    return missing_ == 0;
  }

  std::uint64_t offset_ = 0;  // Of the first octet that no committed element holds.
  // The start of an element, and the least number of octets that it still needs. Parsing it again
  // only when those have come keeps the work linear in the smallest fragments.
  std::string cut_element_;
  std::size_t missing_ = 0;
};

}  // namespace hpackcheck::codec

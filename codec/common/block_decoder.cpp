#include "codec/common/block_decoder.hpp"

#include <algorithm>
#include <utility>

namespace hpackcheck::codec {

Error BlockDecoder::decode(std::string_view fragment, bool last, FieldSink& sink) {
  sink_ = &sink;
  while (!cut_element_.empty() && !fragment.empty() && !error_) complete_cut_element(fragment);
  if (!fragment.empty() && !error_) {
    const std::string_view rest = read(fragment);
    if (!rest.empty() && !error_) {
      // No more is coming, so the rest is not worth keeping.
      if (last) return error_ = {Cause::truncated, offset_ + rest.size()};
      cut_element_ = rest;
    }
  }
  return last && !error_ ? finish_block() : error_;
}

void BlockDecoder::complete_cut_element(std::string_view& fragment) {
  const std::size_t count = std::min(missing_, fragment.size());
  cut_element_ += fragment.substr(0, count);
  fragment.remove_prefix(count);
  missing_ -= count;
  if (missing_ == 0) cut_element_.erase(0, cut_element_.size() - read(cut_element_).size());
}

// Returns the octets that are not yet part of a whole element.
std::string_view BlockDecoder::read(std::string_view octets) {
  Input input(octets, offset_);
  read_elements(input);
  error_ = input.error();
  missing_ = input.missing();
  offset_ = input.element_offset();
  return input.uncommitted();
}

Error BlockDecoder::finish_block() {
  const Cause cause = cut_element_.empty() ? end_block() : Cause::truncated;
  if (cause != Cause::none) return error_ = {cause, offset_ + cut_element_.size()};
  offset_ = list_size_ = 0;
  return std::exchange(refusal_, {});
}

}  // namespace hpackcheck::codec

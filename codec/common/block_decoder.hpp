#pragma once

#include <cstdint>
#include <string_view>

#include "codec/common/element_reader.hpp"
#include "codec/common/entry.hpp"
#include "codec/common/input.hpp"
#include "hpackcheck/codec/decoder.hpp"

namespace hpackcheck::codec {

// What the decoders of all formats share: joining an element that a fragment has cut, the header
// list limit, and errors that stick.
class BlockDecoder : public Decoder {
 public:
  Error decode(std::string_view fragment, bool last, FieldSink& sink) final;
  void set_header_list_limit(std::uint64_t limit) final { limits_.header_list = limit; }

 protected:
  explicit BlockDecoder(const Limits& limits) : limits_(limits) {}

  // Reads and commits elements until the input ends or one stops it (see Input).
  virtual void read_elements(Input& input) = 0;
  // The block has ended between two elements. Returns what is wrong with that, if anything.
  virtual Cause end_block() = 0;

  // `offset` is that of the element that the field comes from.
  void emit(const Field& field, std::uint64_t offset) {
    list_size_ += size_of({field.name, field.value});
    if (list_size_ <= limits_.header_list) [[likely]] {
      sink_->on_field(field);
    } else if (!refusal_) {
      refusal_ = {Cause::header_list_too_large, offset};
    }
  }

  // Nothing more of this block will be emitted, so work that only emits can be left out.
  bool list_refused() const { return static_cast<bool>(refusal_); }
  const Limits& limits() const { return limits_; }
  // In end_block, the length of the block.
  std::uint64_t octets_read() const { return reader_.octets_read(); }

 private:
  Error finish_block();

  Limits limits_;
  FieldSink* sink_ = nullptr;
  Error error_;
  Error refusal_;
  std::uint64_t list_size_ = 0;
  ElementReader reader_;
};

}  // namespace hpackcheck::codec

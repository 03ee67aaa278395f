#include "codec/common/block_decoder.hpp"

#include <utility>

namespace hpackcheck::codec {

Error BlockDecoder::decode(std::string_view fragment, bool last, FieldSink& sink) {
  if (error_) return error_;
  sink_ = &sink;
  error_ = reader_.read(fragment, last, [this](Input& input) { read_elements(input); });
  return last && !error_ ? finish_block() : error_;
}

Error BlockDecoder::finish_block() {
  if (const Cause cause = end_block(); cause != Cause::none) return error_ = {cause, octets_read()};
  reader_.restart_at(0);
  list_size_ = 0;
  return std::exchange(refusal_, {});
}

}  // namespace hpackcheck::codec

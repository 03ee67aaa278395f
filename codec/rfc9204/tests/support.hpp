#pragma once

#include <string>

#include "codec/rfc9204/wire.hpp"
#include "codec/tests/support.hpp"

namespace hpackcheck::codec::qpack::test {

using testing::from_hex;
using testing::outcome;
using testing::repeated;

inline constexpr std::uint64_t kLargestInteger = (std::uint64_t{1} << 62) - 1;

inline std::string integer(Prefix prefix, std::uint64_t value) {
  char octets[hpack::kLongestInteger];
  return {octets, hpack::write_integer(octets, prefix, value)};
}

// As in "a=b c!=d ", where ! marks a field that is never indexed.
struct Text final : FieldSink {
  void on_field(const Field& field) override {
    text.append(field.name).append(field.never_indexed ? "!=" : "=").append(field.value) += ' ';
  }
  std::string text;
};

inline std::string text_of(std::span<const Field> fields) {
  Text sink;
  for (const Field& field : fields) sink.on_field(field);
  return sink.text;
}

// The fields if it is decoded, or else as in "blocked" or "failed truncated at 3".
inline std::string outcome(const Progress& progress, const Text& fields) {
  switch (progress.state) {
    case Progress::State::partial:
      return "partial";
    case Progress::State::blocked:
      return "blocked";
    case Progress::State::decoded:
      return fields.text;
    case Progress::State::refused:
      return "refused " + outcome(progress.error);
    case Progress::State::failed:
      break;
  }
  return "failed " + outcome(progress.error);
}

inline std::string decode(Decoder& decoder, std::uint64_t stream, std::string_view fragment,
                          bool last = true) {
  Text fields;
  return outcome(decoder.decode(stream, fragment, last, fields), fields);
}

inline std::string resume(Decoder& decoder, std::uint64_t stream) {
  Text fields;
  return outcome(decoder.resume(stream, fields), fields);
}

}  // namespace hpackcheck::codec::qpack::test

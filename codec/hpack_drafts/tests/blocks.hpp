#pragma once

#include <boost/test/unit_test.hpp>
#include <string>

#include "codec/hpack_drafts/draft.hpp"
#include "codec/tests/support.hpp"

namespace hpackcheck::codec::hpack_drafts::test {

inline constexpr std::uint32_t kTinyEntrySize = 32;

inline std::string indexed(std::uint64_t index) {
  char octets[hpack::kLongestInteger];
  return {octets, hpack::write_integer(octets, kIndexedField, index)};
}

// The entries are empty, and all of them are referenced.
inline std::unique_ptr<Decoder> full_of_tiny_entries(const Format& format, std::uint32_t entries) {
  auto decoder = format.make_decoder({});
  decoder->set_table_size_setting(entries * kTinyEntrySize);
  testing::replay(*decoder, testing::repeated(testing::from_hex("00 00 00"), entries));
  BOOST_REQUIRE_EQUAL(decoder->table_size(), entries * kTinyEntrySize);
  return decoder;
}

}  // namespace hpackcheck::codec::hpack_drafts::test

#include "codec/hpack/huffman_encoding.hpp"

#include <boost/test/unit_test.hpp>
#include <random>
#include <string>
#include <vector>

#include "codec/hpack_drafts/tables.hpp"
#include "codec/rfc7541/tables.hpp"

namespace hpackcheck::codec::hpack {
namespace {

std::string coded_bit_by_bit(const PrefixCode& code, std::string_view text) {
  std::string coded;
  std::size_t at = 0;
  for (const char symbol : text) {
    const PrefixCode::Code each = code.code_of(octet_of(symbol));
    for (unsigned bit = each.length; bit-- > 0; ++at) {
      if (at % 8 == 0) coded += '\xff';
      if ((each.bits >> bit & 1) != 0) continue;
      coded.back() = static_cast<char>(octet_of(coded.back()) ^ 0x80U >> at % 8);
    }
  }
  return coded;
}

// encode() takes the vector instructions that this processor has. Buffers have their exact sizes.
bool every_way_agrees(const HuffmanCode& code, const std::vector<char>& octets) {
  const std::string_view text(octets.data(), octets.size());
  const std::string expected = coded_bit_by_bit(code.prefix_code(), text);
  std::vector<char> room(HuffmanEncoding::room_for(text.size()));
  char* const out = room.data();
  if (std::string(out, code.encoding().encode(text, out)) != expected) return false;
  return std::string(out, code.encoding().encode_portably(text, out)) == expected;
}

const HuffmanCode* const kCodes[] = {&rfc7541::kHuffmanCode, &hpack_drafts::kRequestCode,
                                     &hpack_drafts::kResponseCode};

BOOST_AUTO_TEST_SUITE(huffman_encoding)

BOOST_AUTO_TEST_CASE(every_octet_is_coded_in_every_lane) {
  for (const HuffmanCode* code : kCodes) {
    for (unsigned octet = 0; octet < 256; ++octet) {
      for (std::size_t lane = 0; lane < 45; ++lane) {
        std::vector<char> text(45, 'e');
        text[lane] = static_cast<char>(octet);
        if (!every_way_agrees(*code, text)) BOOST_FAIL("octet " << octet << " in lane " << lane);
      }
    }
  }
}

// The alphabets put groups of four and eight codes on both sides of what a lane and a write hold.
BOOST_AUTO_TEST_CASE(every_length_is_coded) {
  std::mt19937 random(1);
  for (const std::string_view alphabet :
       {"012aeiost", "Xj", "&*,;XZ", "aZ!+e", "a0{\\", "\n\x80"}) {
    for (std::size_t size = 0; size <= 100; ++size) {
      std::vector<char> text(size);
      for (char& symbol : text) symbol = alphabet[random() % alphabet.size()];
      for (const HuffmanCode* code : kCodes) BOOST_TEST(every_way_agrees(*code, text));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::codec::hpack

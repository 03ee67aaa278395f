#include "conformance/model/delta03/string_code.hpp"

#include <utility>

namespace hpackcheck::model::delta03 {
namespace {

using Ending = DecodedString::Ending;

constexpr std::uint32_t kEof = 256;

Ending read_string(const HuffmanTree& tree, BitReader& bits, std::string& octets) {
  while (true) {
    const auto [status, symbol] = tree.read_symbol(bits);
    if (status == HuffmanTree::Status::out_of_bits) return Ending::no_eof;
    if (status == HuffmanTree::Status::unassigned || symbol > kEof) return Ending::no_such_code;
    if (symbol == kEof) break;
    octets.push_back(static_cast<char>(symbol));
  }
  // Section 6, padding-to-nearest-byte-boundary.
  const auto padding_length = static_cast<unsigned>(bits.remaining() % 8);
  return bits.read_bits(padding_length) == 0 ? Ending::well_formed : Ending::padding_not_zero;
}

}  // namespace

StringCode::StringCode(HuffmanTable table) : table_(std::move(table)), tree_(table_) {}

DecodedString StringCode::decode(std::string_view wire) const {
  BitReader bits(wire);
  DecodedString decoded;
  decoded.ending = read_string(tree_, bits, decoded.octets);
  decoded.encoded_length = (bits.position() + 7) / 8;
  return decoded;
}

std::optional<std::string> StringCode::encode(std::string_view octets) const {
  BitWriter bits;
  for (const char octet : octets) {
    if (!bits.write_symbol(table_, static_cast<unsigned char>(octet))) return std::nullopt;
  }
  if (!bits.write_symbol(table_, kEof)) return std::nullopt;
  return bits.octets();
}

}  // namespace hpackcheck::model::delta03

#include "conformance/model/huffman.hpp"

#include <algorithm>

namespace hpackcheck::model {

std::uint32_t BitReader::read_bits(unsigned count) {
  std::uint32_t bits = 0;
  for (; count > 0; --count) bits = (bits << 1) | read_bit();
  return bits;
}

void BitWriter::write_bits(std::uint32_t bits, unsigned count) {
  while (count > 0) {
    if (spare_bits_ == 0) {
      octets_.push_back('\0');
      spare_bits_ = 8;
    }
    const unsigned taken = std::min(count, spare_bits_);
    count -= taken;
    spare_bits_ -= taken;
    const unsigned piece = (bits >> count) & ((1U << taken) - 1);
    const unsigned octet = static_cast<unsigned char>(octets_.back());
    octets_.back() = static_cast<char>(octet | (piece << spare_bits_));
  }
}

bool BitWriter::write_symbol(const HuffmanTable& table, std::size_t symbol) {
  if (!has_code(table, symbol)) return false;
  write_bits(table[symbol].bits, table[symbol].length);
  return true;
}

bool BitWriter::write_octets(const HuffmanTable& table, std::string_view octets) {
  return std::all_of(octets.begin(), octets.end(),
                     [&](unsigned char octet) { return write_symbol(table, octet); });
}

bool has_code(const HuffmanTable& table, std::size_t symbol) {
  return symbol < table.size() && table[symbol].length >= 1 && table[symbol].length <= 32;
}

HuffmanCode::HuffmanCode(const HuffmanTable& table) : table_(table), nodes_(1) {
  for (std::uint32_t symbol = 0; symbol < table.size(); ++symbol) {
    if (has_code(table, symbol)) add(symbol, table[symbol]);
  }
}

void HuffmanCode::add(std::uint32_t symbol, HuffmanSymbol code) {
  std::size_t node = 0;
  for (unsigned left = code.length; left > 0; --left) {
    const unsigned bit = (code.bits >> (left - 1)) & 1;
    if (nodes_[node].children[bit] == 0) {
      nodes_[node].children[bit] = static_cast<std::uint32_t>(nodes_.size());
      nodes_.emplace_back();
    }
    node = nodes_[node].children[bit];
  }
  if (!nodes_[node].symbol) nodes_[node].symbol = symbol;
  longest_code_ = std::max(longest_code_, code.length);
}

HuffmanCode::Result HuffmanCode::read_symbol(BitReader& bits) const {
  std::size_t node = 0;
  while (bits.remaining() > 0) {
    node = nodes_[node].children[bits.read_bit()];
    if (node == 0) return {Status::unassigned};
    if (const auto& symbol = nodes_[node].symbol) return {Status::symbol, *symbol};
  }
  return {Status::out_of_bits};
}

}  // namespace hpackcheck::model

#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <bitset>
#include <cstdint>
#include <string_view>

#include "conformance/model/format.hpp"
#include "fuzzers/targets/heap_meter.hpp"
#include "fuzzers/targets/target.hpp"
#include "hpackcheck/codec/decoder.hpp"

namespace hpackcheck::fuzz {

// What a block may make its decoder hold.
struct BlockShape {
  std::size_t longest_element = 0;  // An instruction, or an end that cannot be read.
  std::size_t stores = 0;

  static BlockShape at_most(std::string_view wire) { return {wire.size(), wire.size()}; }

  static BlockShape of(std::string_view wire, const model::ParsedBlock& block) {
    BlockShape shape;
    std::size_t end = 0;
    for (const auto& [instruction, offset, length] : block.instructions) {
      shape.longest_element = std::max(shape.longest_element, length);
      if (stores_a_literal(instruction)) ++shape.stores;
      end = offset + length;
    }
    shape.longest_element = std::max(shape.longest_element, wire.size() - end);
    return shape;
  }
};

// The heap that a decoder or an encoder may hold. It follows the entries held and the longest
// string within the limit, and never a setting, a declared length or the number of blocks. A buffer
// may keep its largest size, so the allowance does not shrink.
class HeapAllowance {
 public:
  HeapAllowance(const model::Properties& format, const codec::DecoderOptions& options)
      : format_(format),
        longest_coding_(4 * std::uint64_t{options.limits.string_length}),
        entry_limit_(std::max(options.entry_limit.value_or(0), format.entry_limit.value_or(0))) {}

  void require_to_cover(const HeapMeter& heap) const {
    const std::uint64_t octets = for_list_ == 0 ? octets_ : 2 * octets_ + for_list_ + for_history_;
    if (heap.peak <= static_cast<std::int64_t>(octets)) return;
    throw Finding(fmt::format("{} octets of heap were held; {} should do", heap.peak, octets));
  }

  // An encoder holds its table twice over, to search it, and room to plan and write a list.
  void after_list(const HeaderList& fields) {
    std::uint64_t size = list_size(fields);
    if (format_.crumbles_cookies) {  // Each crumb is a field.
      for (const Field& field : fields) {
        size += kFieldOverhead * std::count(field.value.begin(), field.value.end(), ';');
      }
    }
    for_list_ = std::max(for_list_, kIdle + 16 * size);
  }

  // Its memory of past fields may follow the table's maximum size, so far.
  void allow_history(std::uint64_t maximum_size) {
    for_history_ = std::max(for_history_, std::min<std::uint64_t>(maximum_size, 64 * 1024));
  }

  void know_list_limit(std::uint64_t limit) { list_limit_ = limit; }
  void know_table(std::uint64_t size_as_list) { table_ = size_as_list; }

  void after_block(std::string_view wire, BlockShape shape, std::uint64_t list_size,
                   std::uint64_t maximum_before, const model::State& state) {
    // The members of a group are stored again.
    const std::uint64_t stores = shape.stores + (format_.groups ? most_entries_ : 0);
    const std::uint64_t entries = std::max(most_entries_ + stores, state.entry_count());
    // Whatever is stored has been emitted, though a joined cookie is shorter than its crumbs.
    table_ += list_size + (format_.crumbles_cookies ? kFieldOverhead * stores : 0);
    most_entries_ = std::max<std::uint64_t>(most_entries_, state.entry_count());
    const std::uint64_t table =
        std::min(table_, full_table(std::max(maximum_before, state.maximum_size()), entries));
    const std::uint64_t string = std::min<std::uint64_t>(shape.longest_element, longest_coding_);
    const std::uint64_t groups =
        format_.groups ? for_groups(wire) + 3 * std::min(list_size, list_limit_) : 0;
    octets_ = std::max(octets_, kIdle + 8 * table + 16 * string + groups);
  }

 private:
  static constexpr std::uint64_t kIdle = 8192;  // Every buffer at its smallest.

  // Where an entry has no overhead, its size says little of the room that it takes.
  std::uint64_t full_table(std::uint64_t maximum_size, std::uint64_t entries) const {
    constexpr std::uint64_t kUnchargedEntry = 512;
    return std::min<std::uint64_t>(maximum_size, 0xffffffff) +
           (format_.entry_overhead == 0 ? std::min(entries, entry_limit_) * kUnchargedEntry : 0);
  }

  // Any entry may be a member of each group in use, and a vector that grows is there thrice.
  std::uint64_t for_groups(std::string_view wire) {
    constexpr std::uint64_t kGroup = 3 * 32;
    constexpr std::uint64_t kMember = 3 * 16;
    constexpr std::uint64_t kStaticMembers = 65;
    if (!wire.empty()) groups_used_.set(static_cast<std::uint8_t>(wire[0]));
    return groups_used_.size() * kGroup +
           groups_used_.count() * (kStaticMembers + most_entries_) * kMember;
  }

  const model::Properties& format_;
  std::uint64_t longest_coding_;
  std::uint64_t entry_limit_;

  std::uint64_t octets_ = kIdle;
  std::uint64_t for_list_ = 0;
  std::uint64_t for_history_ = 0;
  std::uint64_t list_limit_ = codec::Limits().header_list;
  std::uint64_t table_ = 0;  // The table, counted as a list, is no larger.
  std::uint64_t most_entries_ = 0;
  std::bitset<256> groups_used_;
};

}  // namespace hpackcheck::fuzz

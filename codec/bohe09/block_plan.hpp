#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "codec/bohe09/grammar.hpp"
#include "codec/bohe09/typed_list.hpp"
#include "codec/common/buffer.hpp"

namespace hpackcheck::codec::bohe09 {

// The items of a block, in order. It finds the ranges among them, groups them and writes them.
class BlockPlan {
 public:
  struct Item {
    GroupType type;
    std::span<const TypedField> fields;  // Those that it stands for.
    std::uint8_t index = 0;              // Of an entry, or of the first in a range.
    bool ephemeral = false;
    std::uint8_t last = 0;  // Of a range.
  };

  void clear() { items_.clear(); }
  void add(const Item& item) { items_.push_back(item); }

  // Turns consecutive indices into a range wherever that shortens the block.
  void form_ranges();
  // The first field past the 256th group. Null if they all fit.
  const TypedField* first_left_over() const;
  // They all fit. The block lasts until the next is written.
  std::string_view write();

 private:
  // Indices that could be one range, or else any single item.
  struct Run {
    std::size_t first;
    int length;
    int saving = 0;  // By a range here, if the best is made of what follows.
  };

  void find_runs();
  void weigh_runs();

  std::vector<Item> items_;
  std::vector<Run> runs_;
  Buffer block_;
};

}  // namespace hpackcheck::codec::bohe09

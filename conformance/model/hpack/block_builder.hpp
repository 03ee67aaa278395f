// Collects an encoder's instructions, and applies each to its copy of the decoder's state, so that
// the next choice sees the indices that the decoder will.
#pragma once

#include <cstdint>
#include <optional>

#include "conformance/model/hpack/table_state.hpp"

namespace hpackcheck::model::hpack {

class BlockBuilder {
 public:
  explicit BlockBuilder(TableState& state);
  BlockBuilder(const BlockBuilder&) = delete;
  BlockBuilder& operator=(const BlockBuilder&) = delete;

  // The index of an entry with this name and value.
  std::optional<std::uint64_t> find(const Field& field) const;
  // Whether storing the field would do more than empty the table.
  bool fits(const Field& field) const { return entry_size(field) <= state_.maximum_size(); }

  void add(Operation operation, std::uint64_t number = 0);
  // With a name index if there is one, and with Huffman coding where that is shorter.
  void add_literal(const Field& field, Storage storage);
  Instructions finish();

 private:
  void append(Instruction instruction);

  TableState& state_;
  Outcome ignored_;
  Recorder recorder_;
  Instructions instructions_;
};

}  // namespace hpackcheck::model::hpack

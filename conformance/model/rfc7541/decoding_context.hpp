// The decoding context (RFC 7541, section 2.2) and what each representation does to it.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "conformance/model/hpack/table_state.hpp"

namespace hpackcheck::model::rfc7541 {

class DecodingContext final : public hpack::TableState {
 public:
  using TableState::TableState;
  std::unique_ptr<State> clone() const override { return std::make_unique<DecodingContext>(*this); }

  void resize(std::uint32_t setting) override;
  void begin_block(Recorder& recorder) override;
  void apply(const Instruction& instruction, Recorder& recorder) override;
  void end_block(Recorder& recorder) override;

  // Section 2.3.3: the static table from index 1, then the dynamic table.
  std::uint64_t static_index(std::size_t position) const override { return 1 + position; }
  std::uint64_t dynamic_index(std::size_t age) const override {
    return static_index(format().tables().static_entries.size()) + age;
  }

  // The last setting, and the smallest since the last block, if there has been one since.
  std::uint32_t setting() const { return setting_; }
  std::optional<std::uint32_t> smallest_setting() const { return smallest_setting_; }

 private:
  // What is known of the block in hand.
  struct Block {
    std::uint64_t size_updates = 0;
    bool past_beginning = false;
    bool table_in_doubt = false;
  };

  void indexed_field(const Integer& index, Recorder& recorder);
  void literal_field(const Instruction& literal, Recorder& recorder);
  void size_update(const Integer& size, Recorder& recorder);

  void check_smallest_is_signaled(std::uint64_t size, Recorder& recorder);
  void leave_beginning(Recorder& recorder);
  void doubt_table(Recorder& recorder);
  void note_use_of(std::uint64_t index, Recorder& recorder) const;

  std::uint32_t setting_ = hpack::kDefaultTableSize;
  std::optional<std::uint32_t> smallest_setting_;
  Block block_;
};

}  // namespace hpackcheck::model::rfc7541

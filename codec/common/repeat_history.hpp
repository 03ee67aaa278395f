#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "codec/common/matching.hpp"
#include "hpackcheck/codec/field.hpp"

namespace hpackcheck::codec {

// The field's own choice, or else the encoder's.
inline Indexing indexing_of(const Field& field, Indexing policy) {
  if (field.never_indexed) return Indexing::never;
  return field.indexing == Indexing::adaptive ? policy : field.indexing;
}

// The memory behind Indexing::adaptive. Once the table is full, storing a field evicts others, so
// it pays only for a field that will come again. That is likely if it came a short while ago, or
// if other values of its name have been repeating. It knows no names in advance.
class RepeatHistory {
 public:
  // The field was found in a table.
  void note_hit(const HashedField& field) { adjust(field, +1); }

  // The field was not found. Returns whether it is likely to come again.
  bool note_miss(const HashedField& field) {
    std::uint16_t& recent = recent_fields_[field.hash % recent_fields_.size()];
    const auto tag = static_cast<std::uint16_t>(field.hash >> 16);
    const bool seen = recent == tag;
    recent = tag;
    return adjust(field, seen ? +1 : -1) >= kWorthStoring || seen;
  }

 private:
  static constexpr int kSurest = 6;
  static constexpr int kWorthStoring = -1;

  int adjust(const HashedField& field, int change) {
    std::int8_t& score = name_scores_[field.name_hash % name_scores_.size()];
    score = static_cast<std::int8_t>(std::clamp(score + change, -kSurest, kSurest));
    return score;
  }

  std::array<std::uint16_t, 256> recent_fields_{};
  std::array<std::int8_t, 1024> name_scores_{};
};

}  // namespace hpackcheck::codec

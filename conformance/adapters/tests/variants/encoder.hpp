// An encoder that indexes whatever it may.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "conformance/adapters/tests/variants/http.hpp"
#include "conformance/adapters/tests/variants/huffman.hpp"
#include "conformance/adapters/tests/variants/table.hpp"

namespace hpackcheck::variants {

constexpr size_t largest_table = 16384;  // It bounds the search, which keeps time linear.
constexpr size_t largest_list = 16384;

inline bool ascii(const std::string& text) {
  return std::ranges::all_of(text, [](uint8_t c) { return c < 128; });
}

// The number of fields before the first that the encoder will not take.
inline size_t count_acceptable(const Fields& fields) {
  size_t count = 0, size = 0;
  for (const Field& field : fields) {
    if (on(enc_list_16k) && (size += field.size()) > largest_list) break;
    if ((on(enc_ascii) || on(enc_ascii_fatal)) && !(ascii(field.name) && ascii(field.value))) {
      if (on(enc_ascii_fatal)) throw Error{"not ASCII"};
      break;
    }
    ++count;
  }
  return count;
}

inline bool same_value(const std::string& a, const std::string& b) {
  if (a.size() != b.size()) return false;
  if (on(enc_match_any_case)) return lowercase(a) == lowercase(b);
  return on(enc_match_64_octets) ? a.compare(0, 64, b, 0, 64) == 0 : a == b;
}

inline bool secret(const Field& field) {
  return field.name == "authorization" || (field.name == "cookie" && field.value.size() < 20);
}

class Encoder {
 public:
  // Nothing means refused. Throws Error.
  std::optional<std::string> encode(Fields fields) {
    block_.clear();
    if (const size_t count = count_acceptable(fields); count < fields.size()) {
      if (on(enc_update_lost)) put_updates();
      for (size_t i = 0; on(enc_refusal_inserts) && i < count; ++i) put_field(fields[i]);
      return std::nullopt;
    }
    if (on(enc_split_cookies)) fields = with_cookies_split(fields);
    put_updates();
    for (const Field& field : fields) put_field(field);
    return std::exchange(block_, {});
  }

  void resize(size_t setting) {
    setting_ = setting;
    smallest_setting_ = std::min(smallest_setting_.value_or(setting), setting);
  }

 private:
  struct Match {
    size_t name = 0, field = 0;  // Indices, or 0.
  };

  void put_integer(unsigned pattern, unsigned mask, uint64_t value) {
    block_ += static_cast<char>(pattern | std::min<uint64_t>(value, mask));
    if (value < mask + on(enc_int_prefix)) return;
    for (value -= mask; value >= 128u + on(enc_int_128); value >>= 7) {
      block_ += static_cast<char>(value | 0x80);
    }
    block_ += static_cast<char>(value);
  }

  void put_string(const std::string& text) {
    const std::string coded = huffman_encode(text);
    const bool huffman =
        on(enc_always_huffman) || (!on(enc_never_huffman) && coded.size() < text.size());
    put_integer(huffman ? 0x80 : 0, 0x7f, (huffman ? coded : text).size());
    block_ += huffman ? coded : text;
  }

  void put_update(size_t size) {
    const bool silent = on(enc_no_update) || (on(enc_grows_silently) && size > table_.capacity());
    if (!silent) put_integer(0x20, 0x1f, size);
    table_.set_capacity(size);
  }

  // RFC 7541, section 4.2: the smallest setting, then the final size.
  void put_updates() {
    const size_t size = std::min(setting_, on(enc_small_table) ? 256 : largest_table);
    const std::optional<size_t> smallest = std::exchange(smallest_setting_, std::nullopt);
    if (smallest && *smallest < size && !on(enc_last_update_only)) put_update(*smallest);
    if (smallest || size != table_.capacity() || on(enc_always_updates)) put_update(size);
  }

  void put_field(const Field& field) {
    const bool marked =
        (field.never_indexed && !on(no_marks)) || (on(enc_guards_secrets) && secret(field));
    const Match match = search(field);
    if (match.field != 0 && (!marked || on(enc_mark_indexed))) {
      return put_integer(0x80, 0x7f, match.field);
    }
    const bool large = field.size() > table_.capacity() * 3 / 4;
    const bool indexing = !marked && !on(enc_no_indexing) && !(on(enc_skips_large) && large);
    if (indexing) {
      put_integer(0x40, 0x3f, match.name);
    } else {
      put_integer(marked && !on(enc_mark_unindexed) ? 0x10 : 0, 0x0f, match.name);
    }
    if (match.name == 0) put_string(field.name);
    put_string(field.value);
    if (!indexing || (on(enc_oversize_keeps) && field.size() > table_.capacity())) return;
    table_.insert({field, field.size() - on(enc_overhead_31)}, match.name);
  }

  Match search(const Field& field) const {
    Match match;
    for (size_t index = 1; const Entry* entry = table_.find(index); ++index) {
      if (entry->field.name != field.name) continue;
      size_t sent = index;
      if (on(enc_serial_16_bits) && index >= first_dynamic) {
        // An index is the distance between two serial numbers, and the entry's has wrapped.
        const uint64_t serial = table_.insertions() - 1 - (index - first_dynamic);
        sent += serial - static_cast<uint16_t>(serial);
      }
      if (match.name == 0) match.name = sent;
      if (same_value(entry->field.value, field.value)) return {match.name, sent};
    }
    return match;
  }

  Table table_{Table::encoder};
  size_t setting_ = default_table_size;
  std::optional<size_t> smallest_setting_;  // Since the last block.
  std::string block_;
};

}  // namespace hpackcheck::variants

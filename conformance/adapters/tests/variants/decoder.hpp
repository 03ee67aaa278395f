// A streaming decoder: it looks at each octet once, wherever the fragments are cut.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string_view>
#include <utility>

#include "conformance/adapters/tests/variants/http.hpp"
#include "conformance/adapters/tests/variants/huffman.hpp"
#include "conformance/adapters/tests/variants/table.hpp"

namespace hpackcheck::variants {

constexpr size_t kib = 1024;

// What wrongly outlives a context.
inline size_t last_table_size = default_table_size;
inline std::string last_scratch;

// The longest string that is not an error.
inline size_t longest_string() {
  return on(string_4k) ? 4 * kib : on(string_16k) ? 16 * kib : SIZE_MAX;
}

// Stands in for work done again. Callers bound it, so that slow never becomes a hang.
inline void waste(uint64_t steps) {
  [[maybe_unused]] volatile uint64_t sink = 0;
  for (uint64_t step = 0; step < steps; ++step) sink = step;
}

class Decoder {
 public:
  explicit Decoder(bool request) : request_(request), limit_(on(list_8k) ? 8 * kib : kib * kib) {
    if (on(shared_table_size)) table_.set_capacity(std::min(last_table_size, setting_));
    if (on(shared_scratch)) text_ = std::exchange(last_scratch, {});
    last_table_size = default_table_size;
  }

  ~Decoder() {
    if (on(crash_on_free) && part_ == Part::value && step_ == Step::prefix && raw_name_)
      std::abort();
  }

  // Gives the fields that the fragment completes. False means refused. Throws Error.
  bool decode(std::string_view fragment, bool last, Fields& out) {
    start_fragment();
    while (!fragment.empty()) {
      if (step_ == Step::text) {
        const size_t taken = std::min(missing_, fragment.size());
        text_ += fragment.substr(0, taken);
        fragment.remove_prefix(taken);
        if ((missing_ -= taken) == 0) end_string();
        continue;
      }
      const uint8_t octet = fragment.front();
      fragment.remove_prefix(1);
      step_ == Step::prefix ? read_prefix(octet) : read_continuation(octet);
    }
    const bool accepted = last ? end_block() : !(on(refuse_early) && block_.refused());
    // Joining has to wait for the last cookie.
    if (!on(join_cookies)) out = std::exchange(ready_, {});
    if (on(join_cookies) && last) out = with_cookies_joined(std::exchange(ready_, {}));
    return accepted;
  }

  void resize(size_t setting) {
    raised_ |= setting > setting_;
    if (on(update_implied) && setting > setting_ && !update_due()) table_.set_capacity(setting);
    setting_ = setting;
    if (on(update_not_required)) table_.set_capacity(std::min(table_.capacity(), setting));
    smallest_setting_ =
        on(update_smallest_forgotten) ? setting : std::min(smallest_setting_, setting);
  }

  // False if the decoder cannot have this limit.
  bool limit(uint64_t size) {
    if (on(list_16k) && size > 16 * kib) return false;
    if (!on(limit_ignored)) limit_ = size;
    return true;
  }

  const Table& table() const { return table_; }

 private:
  enum class Form { indexed, incremental, update, never_indexed, unindexed };
  enum class Part { index, name, value };          // Of a representation.
  enum class Step { prefix, continuation, text };  // Within a part.

  void start_fragment() {
    if (block_.fragments++ == 0) return;
    if (on(slow_fragments) && block_.fragments < 128 * kib) waste(block_.fragments / 4);
    if (on(frag_third) && block_.fragments > 2 && !text_.empty()) text_.pop_back();
    if (on(frag_integer)) continuations_ = 0;
    if (on(frag_huffman_flag) && step_ == Step::text && text_.empty()) huffman_ = false;
    if (on(frag_name_dangles) && part_ == Part::value && raw_name_) std::ranges::fill(name_, 'x');
    if (on(frag_update_allowed) && part_ == Part::index) block_.past_updates = false;
  }

  void read_prefix(uint8_t octet) {
    unsigned mask = 0x7f;
    if (part_ != Part::index) {
      huffman_ = octet & 0x80;
    } else if (octet & 0x80) {
      form_ = Form::indexed;
    } else if (octet & 0x40) {
      form_ = Form::incremental, mask = 0x3f;
    } else if (octet & 0x20) {
      form_ = Form::update, mask = 0x1f;
    } else {
      form_ = octet & 0x10 ? Form::never_indexed : Form::unindexed, mask = 0x0f;
    }
    integer_ = octet & mask;
    continuations_ = 0;
    step_ = Step::continuation;
    if (integer_ < mask) end_integer();
  }

  void read_continuation(uint8_t octet) {
    const uint64_t group = octet & 0x7f, shift = 7 * continuations_++;
    const size_t most = on(int_continuation_3) ? 3
                        : on(continuation_4)   ? 4
                        : on(continuation_5)   ? 5
                                               : SIZE_MAX;
    if (continuations_ > most) throw Error{"integer too long"};
    if (on(slow_integers) && continuations_ < 256 * kib) waste(continuations_ / 16);
    if (shift <= 28) {
      integer_ += group << shift;
    } else if (group != 0 && !on(int_wraps_32) && !(on(int_drops_high_bits) && shift >= 64)) {
      throw Error{"integer too large"};
    }
    if (on(int_wraps_32)) integer_ &= UINT32_MAX;
    if (integer_ > UINT32_MAX) throw Error{"integer too large"};
    if (octet < 0x80 || (on(int_stops_at_zero) && group == 0)) end_integer();
  }

  void end_integer() {
    step_ = Step::prefix;
    if (part_ != Part::index) {
      if (on(crash_huge_length) && integer_ > INT32_MAX) std::abort();
      if (integer_ > longest_string()) throw Error{"string too long"};
      step_ = Step::text;
      if ((missing_ = integer_) == 0) end_string();
      return;
    }
    if (form_ == Form::update)
      return update_size(on(int_update_16_bits) ? integer_ & 0xffff : integer_);
    if (update_due()) throw Error{"size update missing"};
    if (table_.capacity() > setting_) table_.set_capacity(setting_);  // If none was demanded.
    block_.past_updates = true;
    if (form_ == Form::indexed) return indexed_field(integer_);
    name_index_ = on(index_8_bits) ? integer_ & 0xff : integer_;
    if (on(static_name_61) && name_index_ == static_count) name_index_ = first_dynamic;
    raw_name_ = false;
    part_ = name_index_ == 0 ? Part::name : Part::value;
  }

  void end_string() {
    std::string text = std::exchange(text_, {});
    step_ = Step::prefix;
    if (huffman_) text = huffman_decode(text);
    const size_t length = text.size();
    if (length > longest_string()) throw Error{"string too long"};
    if (on(slow_strings)) waste(std::min(length, kib * kib) * std::min(length, kib * kib) / 512);
    if (on(string_cut_near_limit)) text.resize(std::min(length, longest_string() - 4));
    if (part_ == Part::name) {
      name_ = std::move(text);
      raw_name_ = !huffman_;
      part_ = Part::value;
      return;
    }
    if (on(string_nul_ends) && !huffman_) text.resize(std::min(text.size(), text.find('\0')));
    part_ = Part::index;
    literal_field(std::move(text));
  }

  void update_size(size_t size) {
    if (block_.past_updates && !on(update_after_field)) throw Error{"size update after a field"};
    const size_t most = on(update_only_one) ? 1 : on(two_updates) ? 2 : SIZE_MAX;
    if (++block_.updates > most) throw Error{"too many size updates"};
    const size_t largest = std::max(setting_, on(update_above_setting) ? default_table_size : 0);
    if (size > largest) throw Error{"size update above the setting"};
    raised_ = false;
    if (update_due() && size > smallest_setting_ && !on(update_smallest_unchecked)) {
      throw Error{"size update above the smallest setting"};
    }
    smallest_setting_ = SIZE_MAX;
    table_.set_capacity(last_table_size = size);
  }

  void indexed_field(size_t index) {
    if (on(index_zero_skipped) && index == 0) return;
    if (on(refusal_hides_index) && block_.refused()) return;
    const Entry* entry = table_.find(index);
    if (!entry) throw Error{"no such index"};
    const Field& field = entry->field;
    if (!admit(field.name.size(), field.value.size())) return;
    deliver({field.name, field.value, on(mark_sticks) && block_.last_mark}, false);
  }

  void literal_field(std::string value) {
    const Entry* source = name_index_ == 0 ? nullptr : &look_up_name();
    const std::string& name = source ? source->field.name : name_;
    const bool dynamic = name_index_ >= first_dynamic, marked = form_ == Form::never_indexed;
    const bool refused_earlier = block_.refused();
    if (admit(name.size(), value.size())) {
      deliver({name, value, marked && !(on(mark_lost) && dynamic)},
              on(invalid_remembered) && source && source->invalid);
    }
    if (form_ != Form::incremental && !(on(mark_inserted) && marked)) return;
    if (on(refusal_stops_inserts) && refused_earlier) return;
    if (on(refusal_skips_cause) && !refused_earlier && block_.refused()) return;

    Entry entry{{name, std::move(value)}};
    entry.size = entry.field.size() - on(size_overhead_31);
    if (on(size_on_wire) && huffman_) entry.size += integer_ - entry.field.value.size();
    if (on(size_static_name_free) && source && !dynamic) entry.size -= name.size();
    entry.invalid = on(invalid_remembered) && !well_formed(entry.field);
    table_.insert(std::move(entry), name_index_);
  }

  const Entry& look_up_name() const {
    static const Entry nameless;
    const Entry* entry = table_.find(name_index_);
    if (!entry && !on(index_name_unchecked)) throw Error{"no such name index"};
    return entry ? *entry : nameless;
  }

  // Counts a field against the limits before anything is copied, so that a bomb costs little.
  bool admit(size_t name_length, size_t value_length) {
    block_.size += name_length + value_length + (on(limit_without_32) ? 0 : 32);
    const bool one_form = form_ == Form::unindexed && name_index_ >= first_dynamic;
    const bool off_by_one = on(limit_exact) || (on(limit_exact_one_form) && one_form);
    const bool over = block_.size + off_by_one > limit_;
    if ((over && on(limit_fatal)) || (on(list_16k) && block_.size > 16 * kib)) {
      throw Error{"list too large"};
    }
    block_.too_large |= over;
    ++block_.fields;
    block_.invalid |= (on(fields_100) && block_.fields > 100) ||
                      (on(name_256) && name_length > 256) ||
                      (on(string_8k) && std::max(name_length, value_length) > 8 * kib);
    return !block_.refused();
  }

  void deliver(Field field, bool tainted) {
    if (on(repair_lowercases)) field.name = lowercase(field.name);
    if (on(repair_trims)) field.value.erase(field.value.find_last_not_of(' ') + 1);
    if (on(no_marks)) field.never_indexed = false;
    block_.invalid = tainted || !well_formed(field);
    if (block_.invalid && on(validate_strictly)) throw Error{"invalid field"};
    block_.invalid |= !block_.message.accepts(field);
    block_.last_mark = field.never_indexed;
    if (!block_.invalid) ready_.push_back(std::move(field));
  }

  bool end_block() {
    if (on(shared_scratch)) last_scratch = text_;
    const bool overlooked = (on(truncated_string) && step_ == Step::text) ||
                            (on(truncated_integer) && part_ == Part::index);
    if ((part_ != Part::index || step_ != Step::prefix) && !overlooked) throw Error{"truncated"};
    if (step_ == Step::text) text_.clear();
    part_ = Part::index;
    step_ = Step::prefix;
    if (block_.fields == 0 && update_due()) throw Error{"size update missing"};
    if (on(update_alone) && block_.updates > 0 && block_.fields == 0) throw Error{"no fields"};
    smallest_setting_ = SIZE_MAX;

    const Block block = std::exchange(block_, {});
    if (on(limit_accumulates)) block_.size = block.size;
    if (std::exchange(refused_before_, block.refused()) && on(refusal_sticks)) return false;
    if (on(whole_messages) && !block.message.is_whole(request_)) return false;
    return on(limit_drops_fields) ? !block.invalid : !block.refused();
  }

  // RFC 9113, section 4.3.1.
  bool update_due() const {
    if (on(update_after_raise) && raised_) return true;
    return smallest_setting_ < (on(update_if_evicting) ? table_.size() : table_.capacity());
  }

  bool request_;
  Table table_{Table::decoder};
  size_t setting_ = default_table_size;
  size_t smallest_setting_ = SIZE_MAX;  // Since the last size update or block.
  bool raised_ = false, refused_before_ = false;
  uint64_t limit_;

  struct Block {
    size_t fragments = 0, updates = 0, fields = 0;
    uint64_t size = 0;
    bool past_updates = false, too_large = false, invalid = false, last_mark = false;
    Message message;

    bool refused() const { return too_large || invalid; }
  } block_;
  Fields ready_;

  // The representation being read.
  Form form_ = Form::indexed;
  Part part_ = Part::index;
  Step step_ = Step::prefix;
  uint64_t integer_ = 0;
  size_t continuations_ = 0, name_index_ = 0, missing_ = 0;
  bool huffman_ = false, raw_name_ = false;
  std::string name_, text_;
};

}  // namespace hpackcheck::variants

// The static and the dynamic table.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <deque>
#include <string_view>

#include "conformance/adapters/tests/variants/field.hpp"
#include "conformance/adapters/tests/variants/variants.hpp"

namespace hpackcheck::variants {

constexpr size_t static_count = 61;
constexpr size_t first_dynamic = static_count + 1;
constexpr size_t default_table_size = 4096;

// RFC 7541, appendix A. A value follows its name after `=`.
// clang-format off
constexpr std::string_view static_lines[static_count] = {
    ":authority", ":method=GET", ":method=POST", ":path=/", ":path=/index.html", ":scheme=http",
    ":scheme=https", ":status=200", ":status=204", ":status=206", ":status=304", ":status=400",
    ":status=404", ":status=500", "accept-charset", "accept-encoding=gzip, deflate",
    "accept-language", "accept-ranges", "accept", "access-control-allow-origin", "age", "allow",
    "authorization", "cache-control", "content-disposition", "content-encoding",
    "content-language", "content-length", "content-location", "content-range", "content-type",
    "cookie", "date", "etag", "expect", "expires", "from", "host", "if-match",
    "if-modified-since", "if-none-match", "if-range", "if-unmodified-since", "last-modified",
    "link", "location", "max-forwards", "proxy-authenticate", "proxy-authorization", "range",
    "referer", "refresh", "retry-after", "server", "set-cookie", "strict-transport-security",
    "transfer-encoding", "user-agent", "vary", "via", "www-authenticate"};
// clang-format on

struct Entry {
  Field field;
  size_t size = 0;  // As its owner counted it, rightly or not.
  bool invalid = false;
};

// Entry 1 comes first.
inline const std::vector<Entry>& static_table() {
  static const std::vector<Entry> entries = [] {
    std::vector<Entry> parsed;
    for (const std::string_view line : static_lines) {
      const size_t equals = line.find('=');
      const std::string value(equals == line.npos ? "" : line.substr(equals + 1));
      parsed.push_back({{std::string(line.substr(0, equals)), value}});
    }
    return parsed;
  }();
  return entries;
}

class Table {
 public:
  // The faults in this class are the decoder's, and must leave the encoder's table alone.
  enum Owner { decoder, encoder };
  explicit Table(Owner owner) : owner_(owner) {}

  // `name_index` is where the entry's name came from, or 0.
  void insert(Entry entry, size_t name_index) {
    Field& field = entry.field;
    if (faulty(crash_zero_table) && capacity_ == 0) std::abort();
    if (faulty(duplicate_skipped) && !entries_.empty()) {
      if (entries_[0].field.name == field.name && entries_[0].field.value == field.value) return;
    }
    if (entry.size > capacity_) {
      if (faulty(oversize_error)) throw Error{"entry larger than the table"};
      const size_t before = size_;
      if (!faulty(oversize_keeps_table)) evict_to(0);
      if (faulty(oversize_keeps_size)) size_ = before;
      return;
    }
    size_t room = capacity_ - entry.size;
    if (faulty(evict_exact_fit) && room > 0) --room;
    if (faulty(evict_once) && !entries_.empty())
      room = std::max(room, size_ - entries_.back().size);
    evict_to(room);
    if (faulty(evict_own_name) && name_index >= first_dynamic + entries_.size()) {
      std::ranges::fill(field.name, 'x');
    }
    imitate_ring(field);
    size_ += entry.size;
    ++insertions_;
    entries_.push_front(std::move(entry));
  }

  void set_capacity(size_t capacity) {
    capacity_ = capacity;
    if (!faulty(update_evicts_late)) evict_to(capacity);
  }

  // By its index in the whole index space. Null if there is none.
  const Entry* find(size_t index) const {
    static const Entry value_typo{{"accept-encoding", "gzip,deflate"}}, name_typo{{"referrer", ""}};
    if (index == 0) return nullptr;
    if (faulty(static_value_typo) && index == 16) return &value_typo;
    if (faulty(static_name_typo) && index == 51) return &name_typo;
    if (index <= static_count) return &static_table()[index - 1];
    const size_t position = index - first_dynamic;
    if (position < entries_.size()) return &entries_[position];
    if (faulty(crash_empty_table) && position == 0) std::abort();
    const bool stale = faulty(index_stale) && position == entries_.size() && !evicted_.empty();
    return stale ? &evicted_.back() : nullptr;
  }

  const std::deque<Entry>& entries() const { return entries_; }  // Newest first.
  size_t size() const { return size_; }
  size_t capacity() const { return capacity_; }
  uint64_t insertions() const { return insertions_; }

 private:
  bool faulty(Variant variant) const { return owner_ == decoder && on(variant); }

  void evict_oldest() {
    size_ -= entries_.back().size;
    if (!faulty(keeps_evicted)) evicted_.clear();
    evicted_.push_back(std::move(entries_.back()));
    entries_.pop_back();
  }

  void evict_to(size_t size) {
    while (size_ > size && !entries_.empty()) evict_oldest();
  }

  // Does to the deque what a broken ring buffer would, without its undefined behaviour.
  void imitate_ring(Field& added) {
    const uint64_t evictions = insertions_ - entries_.size();
    if (faulty(ring_128_slots) && entries_.size() == 128) evict_oldest();
    if (faulty(ring_empty_entry) && evictions > 0 && !entries_.empty()) {
      if (added.name.empty() && added.value.empty()) entries_[0].field.value.clear();
    }
    if (faulty(ring_grows_wrapped) && entries_.size() == slots_) {
      std::rotate(entries_.begin(),
                  entries_.begin() + static_cast<std::ptrdiff_t>(evictions % slots_),
                  entries_.end());
      slots_ *= 2;
    }
    if (faulty(ring_seam)) {
      const size_t start = (ring_offset_ + added.name.size()) % capacity_;
      if (start + added.value.size() > capacity_) added.value[capacity_ - start] ^= 1;
      ring_offset_ = start + added.value.size();
    }
  }

  Owner owner_;
  std::deque<Entry> entries_;
  size_t size_ = 0, capacity_ = default_table_size;
  uint64_t insertions_ = 0;
  // Only variants need these.
  std::vector<Entry> evicted_;
  size_t slots_ = 16, ring_offset_ = 0;
};

}  // namespace hpackcheck::variants

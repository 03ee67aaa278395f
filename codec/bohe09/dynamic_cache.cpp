#include "codec/bohe09/dynamic_cache.hpp"

#include <utility>

#include "codec/common/matching.hpp"

namespace hpackcheck::codec::bohe09 {
namespace {

// Less room than this is not worth giving back.
constexpr std::size_t kModestRoom = 256 * 1024;

}  // namespace

// The size depends on the answer, so this search cannot give up early as HashChains does.
std::optional<std::uint64_t> DynamicCache::find_name(std::string_view name,
                                                     std::uint32_t name_hash) const {
  for (std::uint64_t number = next_number(); number-- != oldest_number();) {
    if (entries_[number].name_hash == name_hash && numbered(number).name == name) return number;
  }
  return std::nullopt;
}

void DynamicCache::set_cap(std::uint32_t cap) {
  cap_ = cap;
  while (size_ > cap_) evict_oldest();
  make_room(0);
}

bool DynamicCache::store(std::string_view name, const Value& value) {
  if (name.size() + value.size() > cap_) {
    while (!entries_.empty()) evict_oldest();
    make_room(0);
    return false;
  }

  const std::uint32_t name_hash = hash_of(name);
  if (const auto namesake = find_name(name, name_hash)) {
    entries_[*namesake].pays_for_name = false;
  } else {
    size_ += name.size();
  }
  size_ += value.size();
  while (full() || size_ > cap_) evict_oldest();

  const std::string_view packed = value.packed();
  make_room(name.size() + packed.size());
  entries_.push({octets_start_ + octets_.size(), packed.size(), value.size(), name_hash,
                 static_cast<std::uint8_t>(name.size()), value.type()});
  octets_.insert(octets_.end(), name.begin(), name.end());
  octets_.insert(octets_.end(), packed.begin(), packed.end());
  return true;
}

void DynamicCache::evict_oldest() {
  const Stored& oldest = entries_[oldest_number()];
  size_ -= oldest.value_size + (oldest.pays_for_name ? oldest.name_length : 0);
  entries_.pop();
}

// Drops the octets of evicted entries when the room runs out or is mostly idle. A third of it is
// then left free, so each octet stored pays for moving two at most.
void DynamicCache::make_room(std::size_t length) {
  const std::size_t evicted =
      entries_.empty() ? octets_.size() : entries_[oldest_number()].start - octets_start_;
  const std::size_t needed = octets_.size() - evicted + length;
  const std::size_t room = octets_.capacity();
  const bool idle = room > kModestRoom && room / 8 > needed;
  if (octets_.size() + length <= room && !idle) return;

  octets_.erase(octets_.begin(), octets_.begin() + static_cast<std::ptrdiff_t>(evicted));
  octets_start_ += evicted;
  if (idle) octets_.shrink_to_fit();
  if (needed + needed / 2 > octets_.capacity()) octets_.reserve(2 * needed);
}

}  // namespace hpackcheck::codec::bohe09

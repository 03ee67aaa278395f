#include "codec/bohe09/block_plan.hpp"

#include <algorithm>

#include "codec/bohe09/tables.hpp"
#include "codec/common/bit_writer.hpp"

namespace hpackcheck::codec::bohe09 {
namespace {

using Item = BlockPlan::Item;

// A range has two octets, and changing between indices and ranges costs a group prefix.
constexpr int kRangeCost = 2;
constexpr int kPrefixCost = 1;

// Takes as many of the first items as can share a prefix.
std::span<const Item> take_group(std::span<const Item>& items) {
  std::size_t count = 1;
  while (count < std::min<std::size_t>(items.size(), kLargestCount) &&
         items[count].type == items[0].type && items[count].ephemeral == items[0].ephemeral) {
    ++count;
  }
  const std::span<const Item> group = items.first(count);
  items = items.subspan(count);
  return group;
}

std::size_t room_for(std::span<const Item> items) {
  constexpr std::size_t kGroupPrefixAndTwoOctets = 3;
  std::size_t room = 1 + BitWriter::kSlack + items.size() * kGroupPrefixAndTwoOctets;
  for (const Item& item : items) {
    if (!carries_values(item.type)) continue;
    room += item.fields[0].name.size();
    for (const TypedField& field : item.fields) {
      room += kLongestUvarint + kTextCode.longest_coding(field.value.size());
    }
  }
  return room;
}

// Each write_ function takes the place to write at, and returns the end of what it wrote.
char* write_instance(char* out, const TypedField& field) {
  if (is_numeric(field.type)) return write_uvarint(out, field.number);
  if (field.type == ValueType::text) {
    return kTextCode.encode(field.value, write_uvarint(out, kTextCode.coded_size(field.value)));
  }
  return std::ranges::copy(field.value, write_uvarint(out, field.value.size())).out;
}

// "Header Values".
char* write_value(char* out, std::span<const TypedField> fields) {
  *out++ = Prefix{bits_of(fields[0].type), false, static_cast<unsigned>(fields.size())}.octet();
  for (const TypedField& field : fields) out = write_instance(out, field);
  return out;
}

char* write_item(char* out, const Item& item) {
  if (item.type == GroupType::literal) {
    const std::string_view name = item.fields[0].name;
    *out++ = static_cast<char>(name.size());
    out = std::ranges::copy(name, out).out;
  } else {
    *out++ = static_cast<char>(item.index);
  }
  if (item.type == GroupType::range) *out++ = static_cast<char>(item.last);
  return carries_values(item.type) ? write_value(out, item.fields) : out;
}

// "Header Group Prefix".
char* write_group(char* out, std::span<const Item> group) {
  const auto type = static_cast<unsigned>(group[0].type);
  *out++ = Prefix{type, group[0].ephemeral, static_cast<unsigned>(group.size())}.octet();
  for (const Item& item : group) out = write_item(out, item);
  return out;
}

Item range_of(const Item& first, const Item& last) {
  const TypedField* end = last.fields.data() + last.fields.size();
  return {GroupType::range, {first.fields.data(), end}, first.index, false, last.index};
}

// What a range saves on prefixes, compared with indices, after an item of this type.
int prefix_saving_after(GroupType type) {
  if (carries_values(type)) return 0;
  return type == GroupType::range ? kPrefixCost : -kPrefixCost;
}

}  // namespace

void BlockPlan::form_ranges() {
  find_runs();
  weigh_runs();
  std::size_t kept = 0;
  for (const Run& run : runs_) {
    const int saving = run.saving + (kept > 0 ? prefix_saving_after(items_[kept - 1].type) : 0);
    if (run.length > 1 && saving > 0) {
      items_[kept++] = range_of(items_[run.first], items_[run.first + run.length - 1]);
    } else {
      for (int i = 0; i < run.length; ++i) items_[kept++] = items_[run.first + i];
    }
  }
  items_.resize(kept);
}

void BlockPlan::find_runs() {
  runs_.clear();
  for (std::size_t at = 0; at < items_.size(); ++at) {
    if (at > 0 && items_[at].type == GroupType::index && items_[at - 1].type == GroupType::index &&
        items_[at].index == items_[at - 1].index + 1) {
      ++runs_.back().length;
    } else {
      runs_.push_back({at, 1});
    }
  }
}

// From the last run back. Whatever the next run prefers, it can have for one prefix.
void BlockPlan::weigh_runs() {
  int following = 0;
  for (std::size_t at = runs_.size(); at-- > 0;) {
    Run& run = runs_[at];
    if (run.length == 1) {
      following = prefix_saving_after(items_[run.first].type);
    } else {
      run.saving = run.length - kRangeCost + following;
      following = std::clamp(run.saving, -kPrefixCost, kPrefixCost);
    }
  }
}

const TypedField* BlockPlan::first_left_over() const {
  std::span<const Item> rest = items_;
  for (std::size_t groups = 0; groups < kMostGroups && !rest.empty(); ++groups) take_group(rest);
  return rest.empty() ? nullptr : rest[0].fields.data();
}

// "Header Serialization".
std::string_view BlockPlan::write() {
  char* const block = block_.reserve(room_for(items_));
  char* out = block + 1;
  std::size_t groups = 0;
  for (std::span<const Item> rest = items_; !rest.empty(); ++groups) {
    out = write_group(out, take_group(rest));
  }
  block[0] = static_cast<char>(groups - 1);
  return {block, out};
}

}  // namespace hpackcheck::codec::bohe09

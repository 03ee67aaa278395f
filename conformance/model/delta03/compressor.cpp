// Chooses operations much as section 10 does, always for header group 0.
#include <algorithm>
#include <iterator>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "conformance/model/delta03/decompressor.hpp"
#include "conformance/model/delta03/format.hpp"
#include "conformance/model/peer_encoder.hpp"

namespace hpackcheck::model::delta03 {
namespace {

std::string trim_spaces(std::string_view crumb) {
  while (crumb.starts_with(' ')) crumb.remove_prefix(1);
  while (crumb.ends_with(' ')) crumb.remove_suffix(1);
  return std::string(crumb);
}

// Section 4.2.
HeaderList map_key_values(const HeaderList& fields) {
  HeaderList pairs;
  for (const Field& field : fields) {
    const std::string key = lower_case(field.name);
    if (key != "cookie") {
      pairs.push_back({key, field.value, field.never_indexed});
      continue;
    }
    const std::string_view cookie = field.value;
    for (std::size_t start = 0; start <= cookie.size();) {
      const std::size_t end = std::min(cookie.find(';', start), cookie.size());
      pairs.push_back({key, trim_spaces(cookie.substr(start, end - start)), field.never_indexed});
      start = end + 1;
    }
  }
  return pairs;
}

class Compressor final : public PeerEncoder<Decompressor> {
 public:
  using PeerEncoder::PeerEncoder;

 private:
  // Section 10, MakeOperations. A group holds an index only once, so a duplicate is spelt out.
  void send_list(const HeaderList& fields) override {
    const HeaderList pairs = map_key_values(fields);
    IndexSet wanted;
    Instructions literals;
    std::set<std::pair<std::string_view, std::string_view>> seen;
    for (const Field& pair : pairs) {
      if (pair.never_indexed || !seen.emplace(pair.name, pair.value).second) {
        literals.push_back(clone_or_kvsto(pair, Storage::ephemeral));
      } else if (const auto index = find_pair(pair)) {
        wanted.insert(*index);
      } else {
        literals.push_back(clone_or_kvsto(pair, storage_for(pair)));
      }
    }
    send(Operation::select_group);
    send_toggles(wanted);
    for (Instruction& literal : literals) send(std::move(literal));
  }

  // Section 10, ComputeTrangsFromRawToggles: what turns the current group into `to`.
  void send_toggles(const IndexSet& to) {
    const IndexSet& from = peer_.current_header_group();
    std::vector<std::uint64_t> toggles;
    std::set_symmetric_difference(from.begin(), from.end(), to.begin(), to.end(),
                                  std::back_inserter(toggles));
    Instructions trangs;
    for (std::size_t next = 0; next < toggles.size();) {
      const std::uint64_t low = toggles[next++];
      std::uint64_t high = low;
      while (next < toggles.size() && toggles[next] == high + 1) high = toggles[next++];
      if (high == low) {
        send(Operation::indexed, low);
      } else {
        trangs.push_back({.operation = Operation::range, .number = {low}, .last = high});
      }
    }
    for (Instruction& trang : trangs) send(std::move(trang));
  }

  // Section 10, FindEntryIdx, but static entries come first: they last, and their keys are free.
  template <typename Predicate>
  std::optional<std::uint64_t> find_entry(Predicate matches) const {
    const Lru& lru = peer_.lru();
    for (std::uint64_t index = 0; index < lru.static_size() && index < kPrintedStaticEntries;
         ++index) {
      if (matches(*peer_.entry(index))) return index;
    }
    std::size_t age = 0;
    for (auto pair = lru.queue().rbegin(); pair != lru.queue().rend(); ++pair, ++age) {
      if (matches(*pair->field)) return lru.index_at_age(age);
    }
    return std::nullopt;
  }

  // A member of the group costs nothing to keep.
  std::optional<std::uint64_t> find_pair(const Field& pair) const {
    const auto matches = [&](const Field& entry) {
      return entry.name == pair.name && entry.value == pair.value;
    };
    for (const std::uint64_t index : peer_.current_header_group()) {
      if (matches(*peer_.entry(index))) return index;
    }
    return find_entry(matches);
  }

  // Section 10: a path is seldom seen again. Nor is a pair worth emptying the LRU for.
  Storage storage_for(const Field& pair) const {
    const bool worth_storing = pair.name != ":path" && peer_.lru().can_ever_hold(pair);
    return worth_storing ? Storage::stored : Storage::ephemeral;
  }

  Instruction clone_or_kvsto(const Field& pair, Storage storage) const {
    Instruction literal{.operation = Operation::literal, .storage = storage};
    if (const auto index =
            find_entry([&](const Field& entry) { return entry.name == pair.name; })) {
      literal.number.value = *index;
    } else {
      literal.name = Text{pair.name};
    }
    literal.values.push_back({pair.value});
    return literal;
  }
};

}  // namespace

std::unique_ptr<Encoder> new_compressor(const Decompressor& peer) {
  return std::make_unique<Compressor>(peer);
}

}  // namespace hpackcheck::model::delta03

// Chooses header groups and value types for header lists.
#include <algorithm>
#include <array>
#include <string_view>
#include <utility>
#include <vector>

#include "conformance/model/bohe09/cache.hpp"
#include "conformance/model/bohe09/grammar.hpp"
#include "conformance/model/bohe09/typed_text.hpp"
#include "conformance/model/bohe09/utf8.hpp"
#include "conformance/model/peer_encoder.hpp"

namespace hpackcheck::model::bohe09 {
namespace {

// The fields that the document proposes for these types. An etag stays text (docs/formats.md).
constexpr std::array<std::string_view, 4> kNumericFields = {"age", "content-length", "max-forwards",
                                                            "retry-after"};
constexpr std::array<std::string_view, 6> kTimestampFields = {
    "date", "expires", "if-modified-since", "if-unmodified-since", "last-modified", "retry-after"};

bool is_name(std::string_view name) {
  return !name.empty() && name.size() <= kLongestName &&
         std::all_of(name.begin(), name.end(), is_namechar);
}

// The type that a field states, or else the most compact one that gives its value back.
ValueType choose_type(const std::string& name, const Field& field) {
  if (field.type != ValueType::unstated) return field.type;
  const auto suits = [&](const auto& names, ValueType type) {
    return std::find(names.begin(), names.end(), name) != names.end() &&
           typed_value(type, field.value);
  };
  if (suits(kNumericFields, ValueType::number)) return ValueType::number;
  if (suits(kTimestampFields, ValueType::timestamp)) return ValueType::timestamp;
  return is_valid_utf8(field.value) ? ValueType::text : ValueType::binary;
}

// Text cannot hold U+007F, whose code is HUFFMAN_EOF.
bool is_representable(ValueType type, std::string_view value) {
  if (is_uvarint_type(type)) return typed_value(type, value).has_value();
  if (type == ValueType::binary) return true;
  return is_valid_utf8(value) && value.find('\x7f') == std::string_view::npos;
}

// A name with its value, as an instance of an ephemeral Literal Header Group.
struct Header {
  Instruction literal{};
  bool sensitive = false;

  bool has_room_for(const std::string& name, ValueType type, bool is_sensitive) const {
    return literal.name && literal.name->octets == name && literal.type == type &&
           sensitive == is_sensitive &&
           literal.values.size() + literal.numbers.size() < kMostInstances;
  }
};

// "Header Values": neighbours of one name and one type become the instances of one value.
std::vector<Header> gather_headers(const HeaderList& fields) {
  std::vector<Header> headers;
  for (const Field& field : fields) {
    const std::string name = lower_case(field.name);
    const ValueType type = choose_type(name, field);
    if (headers.empty() || !headers.back().has_room_for(name, type, field.never_indexed)) {
      Instruction literal{.operation = Operation::literal,
                          .storage = Storage::ephemeral,
                          .name = Text{name},
                          .type = type};
      headers.push_back({std::move(literal), field.never_indexed});
    }
    Instruction& literal = headers.back().literal;
    if (is_uvarint_type(type)) {
      literal.numbers.push_back({typed_value(type, field.value).value_or(0)});
    } else {
      literal.values.push_back({field.value});
    }
  }
  return headers;
}

class Compressor final : public PeerEncoder<Cache> {
 public:
  using PeerEncoder::PeerEncoder;

 private:
  void send_list(const HeaderList& fields) override {
    std::vector<Header> headers = gather_headers(fields);
    // With the cache, each header may open a group of its own. Plain literals fill every group.
    const bool groups_suffice = headers.size() <= kMostGroups;
    for (Header& header : headers) {
      Instruction next = std::move(header.literal);
      if (groups_suffice) next = use_cache(std::move(next), header.sensitive);
      if (!extend_range(next)) send(std::move(next));
    }
  }

  // "Index Range Header Group": an index that follows on from the one before joins it in a range.
  // The peer need not see it, since an index changes no cache.
  bool extend_range(const Instruction& next) {
    if (next.operation != Operation::indexed || block_.empty()) return false;
    Instruction& previous = block_.back();
    if (previous.operation == Operation::literal) return false;
    if (next.number.value != std::max(previous.number.value, previous.last) + 1) return false;
    previous.operation = Operation::range;
    previous.last = next.number.value;
    return true;
  }

  // Static items first, since they last; then the newest.
  template <typename Predicate>
  std::optional<std::uint64_t> find_item(Predicate matches) const {
    for (std::size_t position = 0; position < kCachePositions; ++position) {
      const std::uint64_t index = peer_.static_index(position);
      const Item* item = peer_.item(index);
      if (item != nullptr && matches(index, *item)) return index;
    }
    for (std::size_t age = 0; age < peer_.entry_count(); ++age) {
      const std::uint64_t index = peer_.dynamic_index(age);
      if (matches(index, *peer_.item(index))) return index;
    }
    return std::nullopt;
  }

  // Turns an ephemeral literal into an index if it can, or else clones its name and stores it.
  Instruction use_cache(Instruction literal, bool sensitive) const {
    const Item wanted = make_item(literal.name.value_or(Text{}).octets, literal);
    const auto has_name = [&](std::uint64_t /*index*/, const Item& item) {
      return item.name() == wanted.name();
    };
    // Not every decoder need take a static NIL for empty text, so those lend only their names.
    const auto has_value = [&](std::uint64_t index, const Item& item) {
      const bool nil = index >= kCachePositions && item.value_size == 0;
      return !nil && item.instances == wanted.instances;
    };

    if (!sensitive) {
      if (const auto index = find_item(has_value)) {
        return {.operation = Operation::indexed, .number = {*index}};
      }
      if (peer_.can_ever_hold(wanted)) literal.storage = Storage::stored;
    }
    if (const auto index = find_item(has_name)) {
      literal.name.reset();
      literal.number.value = *index;
    }
    return literal;
  }
};

}  // namespace

std::optional<std::string> why_not_serializable(const HeaderList& fields) {
  if (fields.empty()) return "empty-list";
  for (const Field& field : fields) {
    const std::string name = lower_case(field.name);
    if (!is_name(name)) return "name-invalid";
    if (!is_representable(choose_type(name, field), field.value)) return "value-not-representable";
  }
  constexpr std::size_t kMostHeaders = kMostGroups * kMostInstances;
  if (fields.size() > kMostHeaders && gather_headers(fields).size() > kMostHeaders) {
    return "too-many-groups";
  }
  return std::nullopt;
}

std::unique_ptr<Encoder> new_compressor(const Cache& peer) {
  return std::make_unique<Compressor>(peer);
}

}  // namespace hpackcheck::model::bohe09

// Parsed JSON whose values know their lines. Asking a value for what it is not throws InputError.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace hpackcheck::json {

inline constexpr std::size_t kDeepest = 32;

enum class Kind : std::uint8_t { null, boolean, number, string, array, object };

// Nodes lie in the order of the text. A member is the node of its key, then those of its value.
struct Node {
  Kind kind;
  std::uint32_t offset;
  std::uint32_t size;    // Of a string or number in octets, or in elements, or 1 for true.
  std::uint32_t extent;  // The number of nodes in this value, its own included.
};

class Value;

// An array that may be too long to keep. Each element is handed over as it ends, and then dropped.
struct LongArray {
  std::vector<std::string_view> path{};  // The keys that lead to it.
  std::function<void(const Value& element)> take{};
  // Another program wrote the document, which may then nest deeply, repeat keys and split
  // surrogates.
  bool is_foreign = false;
};

class Document {
 public:
  // Both must outlive the document, which must outlive its values.
  Document(std::string_view text, std::string_view source, const LongArray& long_array = {});
  Value root() const;

 private:
  friend class Value;
  class Builder;

  [[noreturn]] void fail(std::size_t offset, std::string_view cause) const;

  std::string_view text_;
  std::string_view source_;
  std::string unescaped_;  // The text, with each string decoded where it starts.
  std::vector<Node> nodes_;
};

class Value {
 public:
  Value(const Document& document, const Node& node, const Node* key, bool element = false)
      : document_(&document), node_(&node), key_(key), element_(element) {}

  Kind kind() const { return node_->kind; }
  std::size_t size() const { return node_->size; }
  // Of a member of an object.
  std::string_view key() const { return text(*key_); }
  // What to call it in a message.
  std::string subject() const;
  [[noreturn]] void fail(std::string_view cause) const;
  void require(Kind wanted) const;

  bool boolean() const;
  std::uint64_t number(std::uint64_t largest = std::numeric_limits<std::uint64_t>::max()) const;
  std::string_view string() const;
  // A string, or a number as it is written. Empty for null.
  std::string_view scalar() const;
  // A string of pasted hex.
  std::string hex() const;
  // The position of a string among the allowed words.
  std::size_t choice(std::span<const std::string_view> words) const;

  template <typename Read>
  auto elements(Read read) const {
    require(Kind::array);
    std::vector<decltype(read(*this))> results;
    results.reserve(size());
    for (const Node* node = node_ + 1; node != node_ + node_->extent; node += node->extent) {
      results.push_back(read(Value(*document_, *node, key_, true)));
    }
    return results;
  }
  // Of an array or object that is not empty.
  Value front() const;

  // Requires an object, with no key that looks like a misspelling of a known one.
  void check_keys(std::span<const std::string_view> known) const;
  std::optional<Value> find(std::string_view key) const;
  Value at(std::string_view key) const;

 private:
  std::string_view text(const Node& node) const {
    return {document_->unescaped_.data() + node.offset, node.size};
  }
  Value member(const Node* key) const { return {*document_, key[1], key}; }

  const Document* document_;
  const Node* node_;
  const Node* key_;  // The nearest one above it, if any.
  bool element_;
};

}  // namespace hpackcheck::json

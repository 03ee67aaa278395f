// Section 5's reference-counted strings. Storing an entry again copies no octets.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace hpackcheck::codec::delta03 {

class SharedString {
 public:
  SharedString() = default;
  // A string of the static table, which needs no owner.
  explicit SharedString(std::string_view text) : text_(text) {}

  SharedString(const SharedString& other) : text_(other.text_), node_(other.node_) {
    if (node_) ++node_->owners;
  }
  SharedString(SharedString&& other) noexcept
      : text_(other.text_), node_(std::exchange(other.node_, nullptr)) {}
  SharedString& operator=(SharedString other) noexcept {
    std::swap(text_, other.text_);
    std::swap(node_, other.node_);
    return *this;
  }
  ~SharedString() {
    if (node_ && --node_->owners == 0) node_->next_spare = std::exchange(*node_->spares, node_);
  }

  std::string_view text() const { return text_; }
  std::size_t size() const { return text_.size(); }

  // A name counts once however many entries of the LRU have it, and a static one not at all. Both
  // return the octets by which the LRU's size changes.
  std::size_t enter_lru() { return node_ && node_->entries++ == 0 ? size() : 0; }
  std::size_t leave_lru() { return node_ && --node_->entries == 0 ? size() : 0; }

 private:
  friend class StringPool;

  struct Node {
    std::string room;
    std::uint32_t owners = 0;
    std::uint32_t entries = 0;
    Node** spares = nullptr;  // The list that takes it back.
    Node* next_spare = nullptr;
  };

  explicit SharedString(Node* node) : text_(node->room), node_(node) { ++node->owners; }

  std::string_view text_;
  Node* node_ = nullptr;
};

// Makes shared strings, and must outlive them. Their memory is used again for strings of about the
// same size, so a short one never holds on to the room of a long one.
class StringPool {
 public:
  StringPool() = default;
  StringPool(const StringPool&) = delete;
  StringPool& operator=(const StringPool&) = delete;
  ~StringPool() { free_spares(); }

  SharedString share(std::string_view text) {
    const std::size_t size_class = std::bit_width(text.size() / kSmallestRoom);
    Node*& spares = spares_[size_class];
    if (!spares) {
      auto node = std::make_unique<Node>();
      node->room.reserve((kSmallestRoom << size_class) - 1);
      node->spares = &spares;
      spares = node.release();
    }
    spares->room = text;
    return SharedString(std::exchange(spares, spares->next_spare));
  }

  void free_spares() {
    for (Node*& spares : spares_) {
      while (spares) delete std::exchange(spares, spares->next_spare);
    }
  }

 private:
  using Node = SharedString::Node;
  static constexpr std::size_t kSmallestRoom = 16;

  std::array<Node*, 64> spares_{};
};

}  // namespace hpackcheck::codec::delta03

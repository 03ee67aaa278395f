#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "conformance/support/hex/hex.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/json/json.hpp"
#include "conformance/support/spelling.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::json {
namespace {

std::string_view kind_name(Kind kind) {
  constexpr std::array<std::string_view, 6> kNames = {"null",     "true or false", "a number",
                                                      "a string", "an array",      "an object"};
  return kNames[static_cast<std::size_t>(kind)];
}

const Node* next_key(const Node* key) { return key + 1 + key[1].extent; }

}  // namespace

std::string Value::subject() const {
  const std::string name = key_ ? fmt::format("\"{}\"", abridged(text(*key_))) : "the JSON";
  return element_ ? "an element of " + name : name;
}

void Value::fail(std::string_view cause) const { document_->fail(node_->offset, cause); }

void Value::require(Kind wanted) const {
  if (kind() == wanted) return;
  fail(fmt::format("{} must be {}, not {}", subject(), kind_name(wanted), kind_name(kind())));
}

bool Value::boolean() const {
  require(Kind::boolean);
  return size() == 1;
}

std::uint64_t Value::number(std::uint64_t largest) const {
  require(Kind::number);
  const std::string_view digits = text(*node_);
  const char* const end = digits.data() + digits.size();
  std::uint64_t value = 0;
  const auto [stop, error] = std::from_chars(digits.data(), end, value);
  if (error != std::errc() || stop != end || value > largest) {
    fail(fmt::format("{} must be a whole number from 0 to {}, not {}", subject(), largest,
                     abridged(digits)));
  }
  return value;
}

std::string_view Value::string() const {
  require(Kind::string);
  return text(*node_);
}

std::string_view Value::scalar() const {
  if (kind() == Kind::null) return "";
  return kind() == Kind::number ? text(*node_) : string();
}

std::string Value::hex() const {
  const std::string_view pasted = string();
  try {
    return read_hex_block(pasted, "");
  } catch (const InputError& error) {
    fail(fmt::format("in {}, {}", subject(), error.cause()));
  }
}

std::size_t Value::choice(std::span<const std::string_view> words) const {
  const std::string_view word = string();
  const auto found = std::find(words.begin(), words.end(), word);
  if (found != words.end()) return found - words.begin();
  std::string allowed;
  for (const std::string_view each : words) allowed.append(allowed.empty() ? "" : ", ") += each;
  const auto meant = near_miss(word, words);
  fail(fmt::format("{} cannot be \"{}\"{}; use one of: {}", subject(), abridged(word),
                   meant ? fmt::format(" (did you mean \"{}\"?)", *meant) : "", allowed));
}

Value Value::front() const {
  return kind() == Kind::object ? member(node_ + 1) : Value(*document_, node_[1], key_, true);
}

void Value::check_keys(std::span<const std::string_view> known) const {
  require(Kind::object);
  for (const Node* key = node_ + 1; key != node_ + node_->extent; key = next_key(key)) {
    if (std::find(known.begin(), known.end(), text(*key)) != known.end()) continue;
    if (const auto meant = near_miss(text(*key), known)) {
      document_->fail(key->offset, fmt::format("unknown key \"{}\"; did you mean \"{}\"?",
                                               abridged(text(*key)), *meant));
    }
  }
}

std::optional<Value> Value::find(std::string_view key) const {
  require(Kind::object);
  for (const Node* node = node_ + 1; node != node_ + node_->extent; node = next_key(node)) {
    if (text(*node) == key) return member(node);
  }
  return std::nullopt;
}

Value Value::at(std::string_view key) const {
  const auto value = find(key);
  if (!value) fail(fmt::format("{} lacks the key \"{}\"", subject(), key));
  return *value;
}

}  // namespace hpackcheck::json

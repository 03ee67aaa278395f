// The input of every decoder and encoder target: one direction of one connection.
// docs/fuzzing.md describes its binary form, in which any string of octets means something.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/story/story.hpp"

namespace hpackcheck::fuzz {

// The numbers are part of the binary form.
enum class Option : std::uint8_t {
  response = 0,
  split_nul_values = 1,
  integer_value = 2,
  integer_octets = 3,
  string_length = 4,
  group_limit = 5,
  entry_limit = 6,
  table_size_limit = 7,
  group = 8,
};
inline constexpr std::size_t kOptionCount = 9;

struct ListedField {
  Field field{};
  EncoderPolicy::Indexing indexing = EncoderPolicy::Indexing::adaptive;

  bool operator==(const ListedField&) const = default;
};

// A block for a decoder or a list for an encoder, with what happens just before it.
struct Step {
  std::vector<std::uint32_t> settings{};
  std::uint32_t repeats = 0;  // How many more times the block or the list is sent.

  std::optional<std::uint32_t> list_limit{};
  std::vector<std::uint32_t> fragment_lengths{};  // Taken in turn, again and again.
  std::string wire{};

  std::optional<EncoderPolicy> policy{};
  std::vector<ListedField> fields{};
  std::uint32_t copies = 0;  // How many more times the list holds those fields.
  bool numbered = false;     // A serial number ends each value, so that none comes twice.

  // As Case::cuts.
  std::vector<std::size_t> cuts() const;
  // The list of that round, counted from 0. It ends early rather than pass kLargestExpansion.
  std::vector<ListedField> list(std::uint32_t round) const;

  bool operator==(const Step&) const = default;
};

struct Connection {
  std::optional<std::uint32_t> options[kOptionCount]{};
  std::vector<Step> steps{};

  auto& operator[](Option option) { return options[static_cast<std::size_t>(option)]; }
  auto operator[](Option option) const { return options[static_cast<std::size_t>(option)]; }
  bool has(Option flag) const { return (*this)[flag].value_or(0) % 2 == 1; }
  Context context() const { return has(Option::response) ? Context::response : Context::request; }

  bool operator==(const Connection&) const = default;
};

// What repetition may add to the strings of one input, and the largest size of one list.
inline constexpr std::size_t kLargestExpansion = 512 * 1024;

Connection read_connection(std::string_view input);
std::string write_connection(const Connection& connection);

}  // namespace hpackcheck::fuzz

// A story: one direction of one connection. docs/stories.md describes its JSON form.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "conformance/story/field.hpp"
#include "conformance/story/instruction.hpp"

namespace hpackcheck {

enum class Expectation : std::uint8_t { accept, reject, either };

struct Case {
  std::string description{};
  std::string section{};

  // The values of SETTINGS_HEADER_TABLE_SIZE acknowledged since the last case, in order.
  std::vector<std::uint32_t> settings{};
  std::optional<std::uint64_t> header_list_limit{};

  std::optional<std::string> wire{};
  // Offsets in `wire`, never descending, at which it is cut into fragments.
  std::vector<std::size_t> cuts{};
  std::optional<Instructions> instructions{};
  std::optional<HeaderList> headers{};

  Expectation expect = Expectation::accept;
  std::string error{};  // A cause from docs/errors.md.

  std::optional<HeaderList> table{};
  std::optional<std::uint64_t> table_size{};
  std::optional<HeaderList> reference_set{};

  bool tests_encoder() const { return headers && !wire; }
  bool operator==(const Case&) const = default;
};

struct EncoderPolicy {
  enum class Huffman : std::uint8_t { never, always, when_shorter };
  enum class Indexing : std::uint8_t { adaptive, always, never };

  Huffman huffman = Huffman::when_shorter;
  Indexing indexing = Indexing::adaptive;

  bool operator==(const EncoderPolicy&) const = default;
};

struct Story {
  std::string description{};
  std::string section{};
  std::string format{};  // Empty if the file names neither a format nor a draft.
  Context context = Context::request;
  // Under this policy the built-in encoder must write exactly each case's wire.
  std::optional<EncoderPolicy> encoder{};
  std::vector<Case> cases{};

  bool operator==(const Story&) const = default;
};

}  // namespace hpackcheck

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/story/story.hpp"
#include "conformance/story/words.hpp"

namespace hpackcheck {

// What an input may be (docs/evidence.md). The first five say how octets are written, and leave it
// open whether they are blocks or frames. The next two say that, and leave the writing open.
enum class Form : std::uint8_t {
  hex,
  decimal,
  literal,
  base64,
  binary,
  blocks,
  frames,
  capture,
  har,
  qif,
  http1,
  lists,
  story,
  interop,
  steps,
};

constexpr auto words_for(Form) {
  return word_list("hex", "decimal", "literal", "base64", "binary", "blocks", "frames", "capture",
                   "har", "qif", "http1", "lists", "story", "interop", "steps");
}

// What to read, and what the user has said of it.
struct Source {
  std::vector<std::string> inputs{};  // Files, or pastes. None: standard input.
  std::optional<Form> form{};
  std::string keylog{};
  std::string format{};
  std::optional<Context> context{};
  std::optional<std::uint32_t> table_size{};  // In force before the first block.
  bool block_per_line = false;
  bool wants_lists = false;  // Text that could be either is header lists, not hex.

  // For a format with streams.
  std::optional<std::uint32_t> capacity{};  // As `table_size`, but for no other format.
  std::optional<std::uint32_t> blocked_streams{};
  std::vector<std::string> inserts{};  // Pastes of the encoder stream, which come first.
  std::string qif{};                   // The lists that an interop file was made from.
  bool seeks_qif = false;              // Without `qif`, the file's name may lead to them.

  std::optional<std::uint32_t> max_table_capacity() const {
    return capacity ? capacity : table_size;
  }
  void impose_on(StreamSettings& settings) const {
    if (const auto given = max_table_capacity()) settings.max_table_capacity = *given;
    if (blocked_streams) settings.blocked_streams = *blocked_streams;
  }
};

}  // namespace hpackcheck

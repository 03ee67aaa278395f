#pragma once

#include <optional>
#include <string>
#include <vector>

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
};

constexpr auto words_for(Form) {
  return word_list("hex", "decimal", "literal", "base64", "binary", "blocks", "frames", "capture",
                   "har", "qif", "http1", "lists", "story");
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
};

}  // namespace hpackcheck

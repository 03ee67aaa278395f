// What the same header lists take under two formats' built-in encoders.
#pragma once

#include <cstdint>

#include "conformance/model/format.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck::compare {

struct Sizes {
  std::uint64_t lists = 0;
  std::uint64_t left_out = 0;      // Lists that one of the formats cannot carry.
  std::uint64_t plain_octets = 0;  // Of names and values.
  std::uint64_t old_octets = 0;
  std::uint64_t new_octets = 0;

  Sizes& operator+=(const Sizes& other);
};

// A format that only the model knows has none, and so carries no list.
bool has_encoder(const model::Format& format);

// The story is one connection, with its settings. A list is the one that a case states, or else
// the one that the old format reads in its block.
Sizes measure(const Story& story, const model::Format& old_format, const model::Format& new_format);

}  // namespace hpackcheck::compare

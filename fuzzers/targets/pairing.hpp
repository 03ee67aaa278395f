// The codec and the model of one format, set up alike for a connection.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "conformance/judge/comparison.hpp"
#include "conformance/model/format.hpp"
#include "conformance/story/fuzz_input.hpp"
#include "conformance/support/exact_copy.hpp"
#include "hpackcheck/codec.hpp"

namespace hpackcheck::fuzz {

struct Pairing {
  Pairing(const model::Format& format, const Story& story);

  const codec::Format& codec;
  codec::Context context;
  std::optional<std::uint32_t> entry_limit;
  const model::Format& model;  // With that limit.
};

// A list for our encoder, with each string in a heap buffer of its exact size.
struct ExactList {
  explicit ExactList(const HeaderList& list);

  std::vector<ExactCopy> copies;
  std::vector<codec::Field> fields;
};

// As in "truncated at 3 (the block ends too soon)".
std::string show(const codec::Error& error);

// Throws Finding if the lists differ. `what` is as in "the table".
void require_equal(const char* what, const HeaderList& expected, const HeaderList& actual,
                   const Equality& equality);

}  // namespace hpackcheck::fuzz

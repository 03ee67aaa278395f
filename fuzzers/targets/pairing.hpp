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
  // What is done for other fields must not depend on a sensitive value (RFC 7541, section 7.1.3).
  enum class Secrets : std::uint8_t { as_given, altered };

  explicit ExactList(const HeaderList& list, Secrets secrets = Secrets::as_given);

  std::vector<ExactCopy> copies;
  std::vector<codec::Field> fields;
};

bool has_secrets(const HeaderList& list);

codec::Policy policy_of(const EncoderPolicy& policy);
// Throws Finding if the string is not coded as the policy says.
void require_coding(const Text& text, const EncoderPolicy& policy, const model::HuffmanTable& code);

// Throws Finding unless the error is at an offset from `first` to `last`.
void require_offset(const codec::Error& error, std::uint64_t first, std::uint64_t last);

// As in "truncated at 3 (the block ends too soon)".
std::string show(const codec::Error& error);

// Throws Finding if the lists differ. `what` is as in "the table".
void require_equal(const char* what, const HeaderList& expected, const HeaderList& actual,
                   const Equality& equality);

}  // namespace hpackcheck::fuzz

// What came of putting one story to one implementation.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "conformance/implementation/implementation.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck {

// All its text is safe to print, but for `last_output` and what `evidence` holds.
struct Failure {
  enum class Kind : std::uint8_t {
    accepts_invalid,
    rejects_valid,
    wrong_fields,
    wrong_mark,
    wrong_table,
    wrong_cause,
    invalid_block,
    wrong_bytes,
    crash,
    hang,
    nonsense,
  };

  Kind kind = Kind::wrong_fields;
  Role role = Role::decoder;
  std::size_t case_index = 0;
  std::string cause{};  // Of the fault in the block, if it has one (docs/errors.md).
  std::string section{};
  std::string expected{};
  std::string actual{};
  std::string note{};
  std::string last_output{};  // The end of a child's standard error.
  // The connection up to the failing block, as the decoder got it or as the encoder wrote it.
  Story evidence{};

  // As in "the decoder accepts an invalid block".
  std::string headline() const;
  // Equal for failures that are likely to have one fix.
  std::string signature() const;
};

// As in "accepts-invalid".
std::string_view name_of(Failure::Kind kind);

struct Tally {
  std::uint64_t blocks = 0;           // Cases with a wire.
  std::uint64_t lists = 0;            // Cases for the encoder.
  std::uint64_t octets_written = 0;   // For those lists.
  std::uint64_t either_rejected = 0;  // Cases that it was free to reject, and did.

  Tally& operator+=(const Tally& other) {
    blocks += other.blocks;
    lists += other.lists;
    octets_written += other.octets_written;
    either_rejected += other.either_rejected;
    return *this;
  }
};

struct Result {
  enum class Verdict : std::uint8_t { passed, failed, skipped };

  std::optional<Failure> failure{};
  std::string unsupported{};  // The request for want of which the story was skipped.
  Tally tally{};

  Verdict verdict() const {
    if (failure) return Verdict::failed;
    return unsupported.empty() ? Verdict::passed : Verdict::skipped;
  }
};

std::string_view name_of(Result::Verdict verdict);

}  // namespace hpackcheck

// A story of one format, read by another.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "conformance/judge/comparison.hpp"
#include "conformance/revisions/compare/steps.hpp"
#include "conformance/story/words.hpp"

namespace hpackcheck::compare {

struct Rejection {
  std::size_t case_index = 0;
  model::Fault fault{};
  bool required = false;  // If not, it is our decoders' choice.
};

struct Rereading {
  // The most harmful first. The first block on which the formats disagree decides.
  enum class Verdict : std::uint8_t { different_fields, rejected, accepted, same, no_blocks };

  std::string id{};  // The user's, unescaped.
  Verdict verdict = Verdict::no_blocks;
  std::optional<std::size_t> case_index{};  // Of that block.
  std::uint64_t octets = 0;                 // Of all blocks up to it.

  // For different fields: how the lists differ, and a fingerprint of the new one.
  std::optional<Mismatch> mismatch{};
  std::string fields_digest{};

  // Where each format ends the connection, as far as the story was read.
  std::optional<Rejection> old_rejection{};
  std::optional<Rejection> new_rejection{};

  // The first step that the formats read differently, even if nothing comes of it.
  std::optional<Parting> parting{};
  // The step of the deciding block at which the output parts, if that is a later one.
  std::optional<Parting> symptom{};
};

// As baselines spell them.
constexpr auto words_for(Rereading::Verdict) {
  return word_list("different-fields", "rejected", "accepted", "same", "no-blocks");
}

Rereading reread(std::string id, const Story& story, const model::Format& old_format,
                 const model::Format& new_format);

}  // namespace hpackcheck::compare

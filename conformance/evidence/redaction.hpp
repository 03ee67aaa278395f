#pragma once

#include <map>
#include <string>

#include "conformance/model/decoder.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck {

// Cookies, authorization, keys, tokens, and any field that its sender has marked as sensitive.
bool is_credential(const Field& field);

// Replaces the values of credentials in one flow, in its lists and in its blocks. Each gets a
// stand-in of its own length, so the table fills and evicts just as it did.
class Redactor {
 public:
  // can_restore must hold for the format.
  Redactor(const model::Format& format, Context context) : decoder_(format, context) {}

  // An invalid block loses what follows its fault, and later blocks are emptied.
  void redact(Case& each);

 private:
  void redact_block(Case& each);
  std::string stand_in(const std::string& secret);

  model::Decoder decoder_;  // Of the blocks as they were, to know each literal's name.
  bool has_ended_ = false;
  std::map<std::size_t, std::size_t> serials_;  // By the hash of a secret.
};

}  // namespace hpackcheck

// All that a revision changes: the result of `hpackcheck compare`.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "conformance/compare/definitions.hpp"
#include "conformance/compare/rereading.hpp"
#include "conformance/compare/sizes.hpp"

namespace hpackcheck::compare {

struct Revision {
  // Both must outlive it.
  Revision(const model::Format& from, const model::Format& to);

  // The story is taken to be of the old format, whatever it says.
  void add_story(const std::string& id, const Story& story);

  const std::string& old_name() const { return old_format.properties().name; }
  const std::string& new_name() const { return new_format.properties().name; }
  std::size_t count(Rereading::Verdict verdict) const;

  const model::Format& old_format;
  const model::Format& new_format;
  std::vector<EntryChange> entries;
  std::map<Context, std::vector<CodeChange>> codes;
  std::vector<Disagreement> rules;
  std::vector<Disagreement> properties;
  std::vector<Rereading> stories;  // By id.
  Sizes sizes;
};

}  // namespace hpackcheck::compare

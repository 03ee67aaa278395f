// Chooses the valid instructions of a block, one at a time, by what the table then holds.
#pragma once

#include <optional>

#include "conformance/diff/generate/block.hpp"
#include "conformance/diff/generate/lexicon.hpp"
#include "conformance/diff/generate/swarm.hpp"

namespace hpackcheck::generate {

constexpr std::uint64_t kAboveUsualTable = 4200;

class Composer {
 public:
  // Blocks for an encoder are never written: they only give lists that suit a likely table.
  enum class Audience { decoder, encoder };
  // An entry within one octet of filling the table, or larger than all of it.
  enum class Fit { close, oversize };

  Composer(Block& block, Swarm& swarm, Audience audience)
      : block_(block), swarm_(swarm), audience_(audience) {}

  // Begins a block with what must come before its fields.
  void open(bool first_block);
  // Fills it in one of the ways that the story's features allow.
  void fill();

  void add_fields(std::size_t count);
  // Stores many tiny entries.
  void add_flood(std::size_t count);
  // Refers to both ends of the table and much of the rest, for libraries that do not show theirs.
  void add_probes();
  // Stores an entry sized by the table, unless it would have to be larger than `largest`.
  void add_sized_entry(Fit fit, std::uint64_t largest);

  // A valid literal with a new name, which is not added.
  Instruction plain_literal();

 private:
  void add_pseudo_headers();
  void add_field();
  void add_reference(std::uint64_t index);
  void add_range(std::uint64_t first);
  void add_literal(Instruction literal, const std::string& name, std::string value);
  void add_literal_like(std::uint64_t index);
  void add_new_name(const std::string& name);
  void add_named_by(std::uint64_t index);
  void add(Instruction instruction);

  bool admits(const std::string& name, const std::string& value);
  bool admits_entry(std::uint64_t index);
  std::uint64_t static_index();
  std::uint64_t dynamic_index();
  std::uint64_t any_index();
  std::optional<std::uint64_t> look_for(const std::string& name);
  std::uint64_t affordable_size();
  Storage storage();
  Text text(std::string octets);
  Instruction literal_named(std::string name);
  void vary_type(Instruction& literal);

  Block& block_;
  Swarm& swarm_;
  Lexicon lexicon_{block_.format(), block_.context(), swarm_};
  Audience audience_;
  bool probes_due_ = false;
};

}  // namespace hpackcheck::generate

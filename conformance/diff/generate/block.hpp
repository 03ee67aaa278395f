// A block under construction, with the state that its instructions have led to so far. The
// state stands still after a fault.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "conformance/model/format.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck::generate {

// Whether the instruction refers to a static entry that the document leaves to guesswork.
bool refers_to_guess(const model::Format& format, const Instruction& instruction);

class Block {
 public:
  Block(const model::Format& format, Context context);
  // The same connection, before its next block.
  Block(const Block& other);

  // Between blocks.
  void resize(const std::vector<std::uint32_t>& settings);
  void adopt(const model::State& state);

  // Takes the settings and the block of a case. Returns whether the block is valid.
  bool follow(const Case& each);

  void begin();
  void add(Instruction instruction);
  void end();

  // Whether the list, with this field next, is still one that no library may refuse.
  bool admits(const std::string& name, const std::string& value);
  // The same of the whole list, which by its end may have gained members of a reference set.
  bool has_valid_list() const;

  const model::Format& format() const { return format_; }
  const model::Properties& properties() const { return format_.properties(); }
  Context context() const { return context_; }
  const model::State& state() const { return *state_; }
  const Instructions& instructions() const { return instructions_; }
  const model::Outcome& outcome() const { return outcome_; }

  // The last setting, and the smallest since the block before.
  std::uint32_t setting() const { return setting_; }
  std::optional<std::uint32_t> smallest_setting() const { return smallest_setting_; }

 private:
  bool alive() const { return !outcome_.findings.fault; }
  void remember(const Field& field);
  void remember_members();

  const model::Format& format_;
  Context context_;
  std::unique_ptr<model::State> state_;
  std::uint32_t setting_;
  std::optional<std::uint32_t> smallest_setting_;

  Instructions instructions_;
  model::Outcome outcome_;
  // Those fields of the list on which the validity of a later one can depend.
  HeaderList bearing_;
  bool has_regular_field_ = false;
};

}  // namespace hpackcheck::generate

#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "conformance/judge/labeller.hpp"

namespace hpackcheck::sweeps {

enum class Form { indexed, stored, ephemeral, never_indexed };
enum class Coding { raw, huffman };

// For ids and reasons.
std::string_view name_of(Form form);
std::string_view describe(Form form);
std::string_view name_of(Coding coding);

Text coded(std::string octets, Coding coding = Coding::raw);
Instruction literal(Form form, Text name, Text value);
Instruction literal(Form form, Integer name_index, Text value);
// An indexed field, or a literal with the value "v" under that entry's name.
Instruction reference(Form form, Integer index);

// Writes one story, step by step. Instructions gather in a block until it is sent, and the model
// then says what is expected of it. Steps after the end of the story are ignored. In a format with
// streams nothing is stored, and so there is nothing to probe.
class Script {
 public:
  Script(const model::Format& format, Context context, std::string section);

  // These precede the next block or list.
  Script& setting(std::uint32_t size);
  Script& list_limit(std::uint64_t limit);
  // Sets the limit for the block in hand to the size of its list so far, less this much.
  Script& limit_to_list(std::uint64_t less = 0);
  // A setting and, where the format has them, the size update that takes it up.
  Script& table_size(std::uint32_t size);

  Script& add(Instruction instruction);
  Script& size_update(std::uint64_t size);
  Script& store(const Field& field, Coding coding = Coding::raw);
  // A field that is valid in any list, and leaves the table alone.
  Script& plain_field();

  // Of the block in hand.
  Script& carriage(Carriage how);
  Script& send(std::vector<std::size_t> cuts = {});
  Script& send_truncated(std::size_t kept);
  // Sends the block if it has anything, or if it has much.
  Script& flush();
  Script& send_if_long();

  // Stores this many new entries, each of this size by the format's accounting.
  Script& fill(std::size_t count, std::size_t entry_size);
  // Refers to every entry, and then to the index past them, which ends the story.
  Script& probe_entries();
  Script& probe_past(Form form = Form::indexed);
  Script& probe() { return probe_entries().probe_past(); }

  // A case for the encoder.
  Script& list(HeaderList fields);

  // Sends a list that an encoder may refuse, with new fields and a new setting before its culprits.
  // The lists around it show whether the encoder's table is still the decoder's.
  Script& list_to_refuse(const HeaderList& culprits, bool with_setting);

  // A field unlike those before it. Its name is three octets long where the size allows.
  Field fresh_field(std::size_t entry_size);
  bool has_table() const { return !format_.properties().streams; }
  // As the instructions so far leave the table.
  std::size_t entry_count() const { return state_->entry_count(); }
  Integer dynamic(std::size_t age) const { return {state_->dynamic_index(age)}; }
  Integer fixed(std::size_t position) const { return {state_->static_index(position)}; }

  std::optional<std::string> unsent_octets() const;
  std::optional<Story> finish();

 private:
  template <typename Step>
  void drive(Step step);
  void open_block();
  void close_case();

  const model::Format& format_;
  Story story_;
  Labeller labeller_;
  std::unique_ptr<model::State> state_;  // It runs ahead of the labeller's, within the block.
  bool state_is_dead_ = false;
  bool unsayable_ = false;
  Case next_;
  bool block_is_open_ = false;
  Instructions block_;
  std::uint64_t block_list_size_ = 0;
  std::size_t fresh_fields_ = 0;
};

}  // namespace hpackcheck::sweeps

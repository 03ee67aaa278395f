// The model's view of a format: parse the wire to instructions, write instructions to the wire,
// apply an instruction to the state. Everything above these three steps is shared (decoder.hpp).
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/model/huffman.hpp"
#include "conformance/model/outcome.hpp"
#include "conformance/model/properties.hpp"
#include "conformance/story/field.hpp"
#include "conformance/story/instruction.hpp"

namespace hpackcheck::model {

class Cursor;

struct Tables {
  HeaderList static_entries{};
  HuffmanTable request_code{};
  HuffmanTable response_code{};

  const HuffmanTable& code(Context context) const {
    return context == Context::request ? request_code : response_code;
  }
};

// The decoding context of one direction of one connection.
class State {
 public:
  virtual ~State() = default;
  virtual std::unique_ptr<State> clone() const = 0;

  // SETTINGS_HEADER_TABLE_SIZE has been acknowledged. Only between blocks.
  virtual void resize(std::uint32_t setting) = 0;

  // A block is begin_block, apply for each instruction, then end_block. After a fault the state
  // may be queried but not driven further.
  virtual void begin_block(Recorder& /*recorder*/) {}
  virtual void apply(const Instruction& instruction, Recorder& recorder) = 0;
  virtual void end_block(Recorder& /*recorder*/) {}

  // The dynamic table, newest first. A multi-instance value gives one field for each instance.
  virtual HeaderList table() const = 0;
  virtual std::uint64_t table_size() const = 0;
  // The size at which entries are evicted; 2^64-1 where there is none.
  virtual std::uint64_t maximum_size() const = 0;
  // The reference set, or the members of the group that the last block used, by ascending index.
  virtual HeaderList reference_set() const { return {}; }

  virtual std::size_t entry_count() const = 0;
  // The index of a dynamic entry; age 0 is the newest. Age entry_count() gives the index that an
  // entry one older would have.
  virtual std::uint64_t dynamic_index(std::size_t age) const = 0;
  // The index of a static entry. The position just past the last gives the index after it.
  virtual std::uint64_t static_index(std::size_t position) const = 0;
  // The entry at an index (its first instance), or null. Valid until the state changes.
  virtual const Field* entry(std::uint64_t index) const = 0;
};

// Chooses instructions for header lists. It is plain, not thrifty, but uses the table.
class Encoder {
 public:
  virtual ~Encoder() = default;
  virtual void resize(std::uint32_t setting) = 0;
  // The list must be one that Format::refusal lets through.
  virtual Instructions encode(const HeaderList& fields) = 0;
};

class Format {
 public:
  Format(Properties properties, Tables tables);
  virtual ~Format() = default;

  const Properties& properties() const { return properties_; }
  const Tables& tables() const { return tables_; }
  // The same rules over other tables, which may be incomplete or ambiguous.
  virtual std::unique_ptr<Format> with_tables(Tables tables) const = 0;

  // Reads as far as the syntax holds. Writing the instructions of a block that has no syntax fault
  // gives that block again. `annotate` asks for the spans too.
  ParsedBlock parse(std::string_view wire, Context context, const Limits& limits,
                    bool annotate) const;
  // Writes what it is told, valid or not. Nothing if the wire has no way to say it.
  virtual std::optional<std::string> write(const Instructions& instructions,
                                           Context context) const = 0;

  // States and encoders refer to their format, which must outlive them.
  virtual std::unique_ptr<State> new_state() const = 0;
  virtual std::unique_ptr<Encoder> new_encoder() const = 0;
  // The cause for which an encoder must refuse this list, if there is one.
  virtual std::optional<std::string> refusal(const HeaderList& /*fields*/) const { return {}; }

  const HuffmanCode& code(Context context) const {
    return context == Context::request ? request_code_ : response_code_;
  }

 private:
  virtual void read_block(Cursor& cursor) const = 0;

  Properties properties_;
  Tables tables_;
  HuffmanCode request_code_;
  HuffmanCode response_code_;
};

// The registry, with the default format first. The first list has the formats in which a block is
// all that there is, and the second goes on to those with streams.
const std::vector<const Format*>& formats();
const std::vector<const Format*>& all_formats();
const Format* find_format(std::string_view name);

}  // namespace hpackcheck::model

#include "conformance/model/rfc9204/format.hpp"

#include <utility>

#include "conformance/model/rfc7541/format.hpp"
#include "conformance/model/rfc9204/encoder.hpp"
#include "conformance/model/rfc9204/references.hpp"
#include "conformance/model/rfc9204/section_reader.hpp"

namespace hpackcheck::model::rfc9204 {
namespace {

std::vector<Rule> qpack_rules() {
  return {
      {"index space", "static entries from 0; dynamic ones apart, counted from a section's Base"},
      {"indexed field", "emits the entry; a section waits for entries that have not come"},
      {"literals", "never stored, and never indexed if N is set; the encoder stream adds entries"},
      {"name index", "the entry's own index, under an opcode of its own"},
      {"strings",
       "an H bit and a length with a 7-bit prefix, or a shorter one for a name; one Huffman code "
       "for both directions"},
      {"Huffman padding", "up to 7 bits of EOS; other padding, or a whole EOS, is an error"},
      {"reference set", "none"},
      {"table size change", "by an instruction on the encoder stream, within the setting"},
      {"entry size", "name + value + 32 octets"},
      {"field order", "preserved"},
      {"NUL in a value", "an octet like any other"},
  };
}

Properties qpack_properties() {
  return {
      .name = "rfc9204",
      .document = "RFC 9204",
      .sections = {.integers = "4.1.1",
                   .strings = "4.1.2",
                   .indexed = "4.5.2",
                   .literals = "4.5.4",
                   .index_space = "3",
                   .static_table = "A",
                   .table_size = "3.2.3",
                   .eviction = "3.2.2",
                   .block = "4.5"},
      .rules = qpack_rules(),
      .ordered = true,
      .streams = true,
      .never_indexed = true,
      .optional_huffman = true,
      .length_prefixes = true,
      .prefix_integers = true,
      .default_table_size = 0,
      .entry_overhead = kEntryOverhead,
  };
}

// The line must not refer to the dynamic table.
Instruction instruction_of(FieldLine line) {
  Instruction instruction{.number = std::move(line.index)};
  if (line.kind == FieldLine::Kind::indexed_static) return instruction;
  instruction.operation = Operation::literal;
  instruction.storage = line.never_indexed ? Storage::never_indexed : Storage::ephemeral;
  if (line.kind == FieldLine::Kind::literal_name) instruction.name = std::move(line.name);
  instruction.values.push_back(std::move(line.value));
  return instruction;
}

std::optional<FieldLine> line_of(const Instruction& instruction) {
  const bool is_stored = instruction.storage == Storage::stored;
  if (instruction.operation == Operation::indexed && is_stored) {
    return FieldLine{.kind = FieldLine::Kind::indexed_static, .index = instruction.number};
  }
  if (instruction.operation != Operation::literal || is_stored) return std::nullopt;
  if (instruction.values.size() != 1 || !instruction.numbers.empty()) return std::nullopt;
  return FieldLine{
      .kind = instruction.name ? FieldLine::Kind::literal_name : FieldLine::Kind::static_name,
      .index = instruction.number,
      .name = instruction.name.value_or(Text{}),
      .value = instruction.values.front(),
      .never_indexed = instruction.storage == Storage::never_indexed};
}

class StaticState final : public State {
 public:
  explicit StaticState(const Format& format) : format_(format) {}
  std::unique_ptr<State> clone() const override { return std::make_unique<StaticState>(*this); }

  void resize(std::uint32_t /*setting*/) override {}
  void apply(const Instruction& instruction, Recorder& recorder) override {
    Field field{.name = instruction.name ? instruction.name->octets : ""};
    if (has_index(instruction)) {
      const Field* named =
          static_entry(format_, instruction.number, recorder.offset(), recorder.findings());
      if (named == nullptr) return;
      field = *named;
    }
    if (!instruction.values.empty()) field.value = instruction.values.front().octets;
    field.never_indexed = instruction.storage == Storage::never_indexed;
    recorder.emit(field);
  }

  HeaderList table() const override { return {}; }
  std::uint64_t table_size() const override { return 0; }
  std::uint64_t maximum_size() const override { return 0; }
  std::size_t entry_count() const override { return 0; }
  // No index names a dynamic entry, and neither do these.
  std::uint64_t dynamic_index(std::size_t age) const override { return entries().size() + age; }
  std::uint64_t static_index(std::size_t position) const override { return position; }
  const Field* entry(std::uint64_t index) const override {
    return index < entries().size() ? &entries()[index] : nullptr;
  }

 private:
  const HeaderList& entries() const { return format_.tables().static_entries; }

  const Format& format_;
};

class StaticEncoder final : public Encoder {
 public:
  explicit StaticEncoder(const Format& format) : format_(format) {}

  void resize(std::uint32_t /*setting*/) override {}
  Instructions encode(const HeaderList& fields) override {
    Instructions block;
    for (const Field& field : fields) {
      block.push_back(instruction_of(static_line_for(field, format_.tables())));
    }
    return block;
  }

 private:
  const Format& format_;
};

class Rfc9204 final : public Format {
 public:
  explicit Rfc9204(Tables tables) : Format(qpack_properties(), std::move(tables)) {}

  std::unique_ptr<Format> with_tables(Tables tables) const override {
    return std::make_unique<Rfc9204>(std::move(tables));
  }
  std::unique_ptr<State> new_state() const override { return std::make_unique<StaticState>(*this); }
  std::unique_ptr<Encoder> new_encoder() const override {
    return std::make_unique<StaticEncoder>(*this);
  }

  std::optional<std::string> write(const Instructions& instructions,
                                   Context context) const override {
    std::optional<std::string> wire = rfc9204::write(SectionPrefix{});
    for (const Instruction& instruction : instructions) {
      const std::optional<FieldLine> line = line_of(instruction);
      const auto octets = line ? rfc9204::write(*line, *this, context) : std::nullopt;
      if (!octets) return std::nullopt;
      *wire += *octets;
    }
    return wire;
  }

 private:
  // Without a table the wire alone shows every fault, so all are found here, in wire order.
  void read_block(Cursor& cursor) const override {
    cursor.use_wide_integers();
    const DynamicTable no_table;
    SectionReader reader(cursor, *this, no_table, 0);
    if (!reader.read_prefix(0)) return;
    while (std::optional<SectionReader::Line> read = reader.read_line()) {
      cursor.add_instruction(instruction_of(std::move(read->line)));
    }
  }
};

}  // namespace

const Format& format() {
  static const Rfc9204 instance({static_table(), rfc7541::huffman_code(), rfc7541::huffman_code()});
  return instance;
}

}  // namespace hpackcheck::model::rfc9204

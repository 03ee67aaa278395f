#include "codec/common/block_decoder.hpp"
#include "codec/hpack/dynamic_table.hpp"
#include "codec/hpack/string_literal.hpp"
#include "codec/hpack_drafts/draft.hpp"
#include "codec/hpack_drafts/reference_set.hpp"

namespace hpackcheck::codec::hpack_drafts {
namespace {

class DraftDecoder final : public BlockDecoder {
 public:
  DraftDecoder(const Draft& draft, const DecoderOptions& options)
      : BlockDecoder(options.limits),
        draft_(draft),
        code_(draft.huffman_code(options.context)),
        split_values_(draft.nul_joins_values && options.split_nul_values) {}

  // Section 3.3.2: a setting takes effect at once.
  void set_table_size_setting(std::uint32_t setting) override {
    table_.set_maximum_size(setting);
    follow_table();
  }

  void visit_table(FieldSink& sink) const override { table_.visit(sink); }
  std::uint64_t table_size() const override { return table_.size(); }
  void visit_references(FieldSink& sink) const override {
    references_.walk([&](Reference reference) {
      const Entry entry = entry_of(reference);
      sink.on_field({entry.name, entry.value});
      return true;
    });
  }

 private:
  // Section 3.2.1.
  void read_elements(Input& input) override {
    hpack::StringRoom name_room(long_name_);
    hpack::StringRoom value_room(long_value_);
    const hpack::StringReader strings(code_, limits(), name_room, value_room);
    while (!input.at_end() && read_representation(input, strings)) input.commit();
  }

  // Section 3.2.2. It gives no order; ascending indices are what the examples of -05 print.
  Cause end_block() override {
    references_.walk([&](Reference reference) {
      if (!emitted_.contains(reference)) emit_entry(entry_of(reference), octets_read());
      return !list_refused();
    });
    emitted_.clear();
    return Cause::none;
  }

  bool read_representation(Input& input, const hpack::StringReader& strings) {
    return kIndexedField.matches(input.peek()) ? read_indexed_field(input)
                                               : read_literal(input, strings);
  }

  // Section 4.2.
  bool read_indexed_field(Input& input) {
    std::uint32_t index = 0;
    if (!hpack::read_integer(input, kIndexedField, limits(), index)) return false;
    if (index == 0 && draft_.index_zero_empties_references) {
      references_.clear();
      return true;
    }
    Reference reference{};
    if (!look_up(input, index - draft_.first_index(), reference)) return false;
    toggle(reference, input.element_offset());
    return true;
  }

  // Section 3.2.1.
  void toggle(Reference reference, std::uint64_t offset) {
    if (references_.contains(reference)) {
      references_.remove(reference);
      return;
    }
    const Entry entry = entry_of(reference);
    emit_entry(entry, offset);
    if (reference.is_static && draft_.copies_static_entries) {
      insert(entry);
    } else {
      add_emitted(reference);
    }
  }

  // Section 4.3.
  bool read_literal(Input& input, const hpack::StringReader& strings) {
    const bool indexing = kLiteralWithIndexing.matches(input.peek());
    Entry entry;
    if (!read_entry(input, strings, entry)) return false;
    emit_entry(entry, input.element_offset());
    if (indexing) insert(entry);
    return true;
  }

  // In every draft, 0 announces a new name and 1 is the first entry. Both literals have 6 bits.
  bool read_entry(Input& input, const hpack::StringReader& strings, Entry& entry) {
    std::uint32_t index = 0;
    if (!hpack::read_integer(input, kLiteralWithIndexing, limits(), index)) return false;
    if (index == 0) return strings.read_name_and_value(input, entry.name, entry.value);
    Reference reference{};
    if (!look_up(input, index - 1, reference)) return false;
    entry.name = entry_of(reference).name;
    return strings.read_value(input, entry.value);
  }

  // Section 3.1.4.
  bool look_up(Input& input, std::uint32_t position, Reference& reference) const {
    if (position >= table_.count() + draft_.static_table.size()) {
      return input.fail(Cause::index_out_of_range);
    }
    reference = reference_at(position, table_);
    return true;
  }

  Entry entry_of(Reference reference) const {
    return reference.is_static ? draft_.static_table[reference.number]
                               : table_.numbered(reference.number);
  }

  // Section 3.1.5.
  void emit_entry(Entry entry, std::uint64_t offset) {
    while (split_values_ && !list_refused()) {
      const std::size_t nul = entry.value.find('\0');
      if (nul == std::string_view::npos) break;
      emit({entry.name, entry.value.substr(0, nul)}, offset);
      entry.value.remove_prefix(nul + 1);
    }
    emit({entry.name, entry.value}, offset);
  }

  // Section 3.3.3. An entry that does not fit gets no reference.
  void insert(Entry entry) {
    const bool stored = table_.insert(entry.name, entry.value);
    follow_table();
    if (stored) add_emitted(reference_at(0, table_));
  }

  void add_emitted(Reference reference) {
    references_.add(reference);
    emitted_.add(reference);
  }

  void follow_table() {
    references_.follow(table_);
    emitted_.follow(table_);
  }

  const Draft& draft_;
  const hpack::HuffmanCode* code_;
  bool split_values_;
  hpack::DynamicTable table_;
  ReferenceSet references_;
  ReferenceSet emitted_;  // In this block.
  Buffer long_name_;
  Buffer long_value_;
};

}  // namespace

std::unique_ptr<Decoder> make_decoder(const Draft& draft, const DecoderOptions& options) {
  return std::make_unique<DraftDecoder>(draft, options);
}

}  // namespace hpackcheck::codec::hpack_drafts

#include <optional>
#include <vector>

#include "codec/common/buffer.hpp"
#include "codec/common/repeat_history.hpp"
#include "codec/common/static_index.hpp"
#include "codec/hpack/searchable_table.hpp"
#include "codec/hpack/string_literal.hpp"
#include "codec/hpack_drafts/draft.hpp"
#include "codec/hpack_drafts/reference_set.hpp"

namespace hpackcheck::codec::hpack_drafts {
namespace {

// A field that no reference can stand for when its block begins.
struct NewField {
  HashedField hashed;  // Of the name alone, if the field is sensitive.
  const Field* field;
};

// How a list differs from the reference set.
struct Difference {
  std::vector<Reference> kept;      // In both, and so emitted for nothing.
  std::vector<Reference> unwanted;  // Only in the reference set.
  std::vector<Reference> recalled;  // Only in the list, or there once more; but in a table.
  std::vector<NewField> added;

  void clear() {
    kept.clear();
    unwanted.clear();
    recalled.clear();
    added.clear();
  }
};

class DraftEncoder final : public Encoder {
 public:
  DraftEncoder(const Draft& draft, const EncoderOptions& options)
      : draft_(draft),
        code_(draft.huffman_code(options.context)),
        policy_(options.policy),
        size_limit_(options.table_size_limit),
        static_index_(draft.static_table) {}

  // Entries are used before insertions can evict them, and references are removed last, when
  // evictions have removed some for nothing.
  Encoded encode(std::span<const Field> fields) override {
    compare_with_references(fields);
    char* const block = out_ = block_.reserve(room());
    if (emptying_is_shorter()) empty_references();
    for (const Reference reference : difference_.recalled) emit(reference);
    for (const NewField& added : difference_.added) emit(added);
    for (const Reference reference : difference_.unwanted) {
      if (reference.is_static || reference.number >= entries().oldest_number()) toggle(reference);
    }
    return {{block, static_cast<std::size_t>(out_ - block)}};
  }

  // Section 3.3.2: the decoder's table has this size at once, whatever our own limit is.
  void set_table_size_setting(std::uint32_t setting) override {
    table_.set_maximum_size(setting);
    follow_table();
  }

  void set_policy(Policy policy) override { policy_ = policy; }

 private:
  void compare_with_references(std::span<const Field> fields) {
    difference_.clear();
    owed_.clear();
    for (const Field& field : fields) classify(field);
    references_.walk([&](Reference reference) {
      if (!owed_.contains(reference)) difference_.unwanted.push_back(reference);
      return true;
    });
  }

  void classify(const Field& field) {
    // Nothing that is done for a sensitive field depends on its value.
    if (field.never_indexed) {
      difference_.added.push_back({{field.name, {}}, &field});
      return;
    }
    const HashedField hashed(field.name, field.value);
    const std::optional<Reference> reference = find(hashed);
    if (!reference) {
      difference_.added.push_back({hashed, &field});
      return;
    }
    history_.note_hit(hashed);
    if (references_.contains(*reference) && !owed_.contains(*reference)) {
      owed_.add(*reference);
      difference_.kept.push_back(*reference);
    } else {
      difference_.recalled.push_back(*reference);
    }
  }

  // A field takes two indices at most, or a literal.
  std::size_t room() const {
    const std::size_t indices = 1 + difference_.unwanted.size() +
                                2 * (difference_.kept.size() + difference_.recalled.size());
    std::size_t room = indices * hpack::kLongestInteger;
    for (const NewField& added : difference_.added) {
      room += hpack::kLongestInteger + hpack::string_room(added.field->name.size()) +
              hpack::string_room(added.field->value.size());
    }
    return room;
  }

  bool emptying_is_shorter() const {
    return draft_.index_zero_empties_references &&
           1 + size_of_indices(difference_.kept) < size_of_indices(difference_.unwanted);
  }

  std::size_t size_of_indices(std::span<const Reference> references) const {
    std::size_t size = 0;
    for (const Reference each : references) size += integer_size(kIndexedField, index_of(each));
    return size;
  }

  void empty_references() {
    write_index(0);
    references_.clear();
    owed_.clear();
    difference_.unwanted.clear();
    for (const Reference reference : difference_.kept) toggle(reference);
  }

  // Section 3.2.1: only joining the reference set emits an entry, so a member has to leave first.
  void emit(Reference reference) {
    emit_if_owed(reference);
    if (references_.contains(reference)) toggle(reference);
    toggle(reference);
  }

  // For an entry that the end of the block will no longer emit.
  void emit_if_owed(Reference reference) {
    if (!owed_.contains(reference)) return;
    owed_.remove(reference);
    toggle(reference);
    toggle(reference);
  }

  void emit(const NewField& added) {
    if (added.field->never_indexed) return write_literal(kLiteralWithoutIndexing, added);
    const HashedField& hashed = added.hashed;
    // This block may have stored it already.
    if (const auto number = table_.find(hashed)) return emit(Reference::to_dynamic(*number));

    const Indexing indexing = indexing_of(*added.field, policy_.indexing);
    const std::optional<std::uint32_t> row = static_index_.find(hashed);
    if (!(row ? may_copy(hashed, indexing) : should_store(hashed, indexing))) {
      return write_literal(kLiteralWithoutIndexing, added);
    }
    emit_owed_before_eviction(hashed);
    if (row) {
      write_index(index_of(Reference::to_static(*row)));
    } else {
      write_literal(kLiteralWithIndexing, added);
    }
    insert(hashed);
  }

  // Section 3.3.3: a reference goes with its entry, unemitted.
  void emit_owed_before_eviction(const HashedField& newcomer) {
    std::uint64_t size = entries().size() + size_of(newcomer);
    for (std::uint64_t number = entries().oldest_number();
         size > entries().maximum_size() && number != entries().next_number(); ++number) {
      emit_if_owed(Reference::to_dynamic(number));
      size -= codec::size_of(entries().numbered(number));
    }
  }

  // Indexing a static entry stores it, unless it is too large.
  bool may_copy(const HashedField& field, Indexing indexing) const {
    if (size_of(field) > entries().maximum_size()) return entries().count() == 0;
    return indexing != Indexing::never && within_limit(field);
  }

  bool should_store(const HashedField& field, Indexing indexing) {
    if (!within_limit(field)) return false;
    if (indexing != Indexing::adaptive) return indexing == Indexing::always;
    const bool likely_again = history_.note_miss(field);
    const std::uint64_t maximum = entries().maximum_size();
    const bool evicts = entries().size() + size_of(field) > maximum;
    if (evicts && size_of(field) > maximum * 3 / 4) return false;
    // Even where there is room, an entry is not free: it takes an octet to remove its reference.
    return likely_again || !find_name(field);
  }

  // Nothing on the wire makes a table smaller than the setting, so it can only be left unfilled.
  bool within_limit(const HashedField& field) const {
    return entries().maximum_size() <= size_limit_ ||
           entries().size() + size_of(field) <= size_limit_;
  }

  // Section 4.2.
  void toggle(Reference reference) {
    write_index(index_of(reference));
    if (references_.contains(reference)) {
      references_.remove(reference);
    } else {
      references_.add(reference);
    }
  }

  void write_index(std::uint64_t index) { out_ = hpack::write_integer(out_, kIndexedField, index); }

  // Section 4.3. In every draft, 0 announces a new name and 1 is the first entry.
  void write_literal(hpack::Prefix prefix, const NewField& added) {
    const std::optional<Reference> name = find_name(added.hashed);
    out_ = hpack::write_integer(out_, prefix, name ? position_of(*name, entries()) + 1 : 0);
    if (!name) out_ = hpack::write_string(out_, added.field->name, code_, policy_.huffman);
    out_ = hpack::write_string(out_, added.field->value, code_, policy_.huffman);
  }

  void insert(const HashedField& field) {
    const bool stored = table_.insert(field);
    follow_table();
    if (stored) references_.add(reference_at(0, entries()));
  }

  void follow_table() {
    references_.follow(entries());
    owed_.follow(entries());
  }

  // An entry that the reference set can hold.
  std::optional<Reference> find(const HashedField& field) const {
    if (const auto number = table_.find(field)) return Reference::to_dynamic(*number);
    if (draft_.copies_static_entries) return std::nullopt;
    if (const auto row = static_index_.find(field)) return Reference::to_static(*row);
    return std::nullopt;
  }

  // The header table has the smaller indices.
  std::optional<Reference> find_name(const HashedField& field) const {
    if (const auto number = table_.find_name(field)) return Reference::to_dynamic(*number);
    if (const auto row = static_index_.find_name(field)) return Reference::to_static(*row);
    return std::nullopt;
  }

  std::uint64_t index_of(Reference reference) const {
    return draft_.first_index() + position_of(reference, entries());
  }
  static std::uint64_t size_of(const HashedField& field) {
    return codec::size_of({field.name, field.value});
  }
  const hpack::DynamicTable& entries() const { return table_.entries(); }

  const Draft& draft_;
  const hpack::HuffmanCode* code_;
  Policy policy_;
  std::uint32_t size_limit_;
  StaticIndex static_index_;
  hpack::SearchableTable table_;
  ReferenceSet references_;
  RepeatHistory history_;

  // The block being written.
  Difference difference_;
  ReferenceSet owed_;  // Kept references that are left to the end of the block to emit.
  Buffer block_;
  char* out_ = nullptr;
};

}  // namespace

std::unique_ptr<Encoder> make_encoder(const Draft& draft, const EncoderOptions& options) {
  return std::make_unique<DraftEncoder>(draft, options);
}

}  // namespace hpackcheck::codec::hpack_drafts

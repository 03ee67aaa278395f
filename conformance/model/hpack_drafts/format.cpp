#include "conformance/model/hpack_drafts/format.hpp"

#include <string>
#include <utility>

#include "conformance/model/hpack/wire_format.hpp"
#include "conformance/model/hpack_drafts/draft.hpp"
#include "conformance/model/hpack_drafts/encoding_context.hpp"
#include "conformance/model/hpack_drafts/tables.hpp"

namespace hpackcheck::model::hpack_drafts {
namespace {

// Sections 4.2, 4.3.2 and 4.3.1, in that order.
hpack::Syntax detailed_format(const Draft& draft) {
  return {
      .representations =
          {
              {0x80, 7, Operation::indexed, Storage::stored, "indexed field"},
              {0x00, 6, Operation::literal, Storage::stored, "literal with incremental indexing"},
              {0x40, 6, Operation::literal, Storage::ephemeral, "literal without indexing"},
          },
      .first_index = draft.first_index,
      .index_zero_clears_references = draft.index_zero_clears_references,
      .strings = draft.strings,
  };
}

Properties describe(const Draft& draft) {
  Properties properties{
      .name = std::string(draft.name),
      .document = std::string(draft.document),
      .sections = {.integers = "4.1.1",
                   .strings = "4.1.2",
                   .indexed = "4.2",
                   .literals = "4.3",
                   .index_space = "3.1.4",
                   .static_table = "B",
                   .table_size = "3.3.1",
                   .eviction = "3.3.3",
                   .block = "3.2"},
      .splits_nul_values = draft.splits_nul_values,
      .reference_set = true,
      .clears_references = draft.index_zero_clears_references,
      .optional_huffman = draft.strings != hpack::Strings::raw,
      .length_prefixes = true,
      .prefix_integers = true,
      .default_table_size = hpack::kDefaultTableSize,
      .entry_overhead = kEntryOverhead,
  };
  properties.rules = hpack::rules_of(properties, detailed_format(draft), draft.static_entries);
  return properties;
}

class DraftFormat final : public hpack::WireFormat {
 public:
  DraftFormat(const Draft& draft, Tables tables)
      : WireFormat(describe(draft), detailed_format(draft), std::move(tables)), draft_(draft) {}

  std::unique_ptr<Format> with_tables(Tables tables) const override {
    return std::make_unique<DraftFormat>(draft_, std::move(tables));
  }
  std::unique_ptr<State> new_state() const override {
    return std::make_unique<EncodingContext>(*this, draft_);
  }
  std::unique_ptr<Encoder> new_encoder() const override {
    return new_set_encoder(EncodingContext(*this, draft_));
  }

 private:
  const Draft& draft_;
};

}  // namespace

const Format& draft_05() {
  static const DraftFormat format(kDraft05, {static_table_05(), request_code(), response_code()});
  return format;
}

const Format& draft_04() {
  static const DraftFormat format(kDraft04, {static_table_04(), request_code(), response_code()});
  return format;
}

const Format& draft_2013_10_16() {
  static const DraftFormat format(kDraft20131016, {static_table_2013_10_16()});
  return format;
}

}  // namespace hpackcheck::model::hpack_drafts

#include "conformance/model/delta03/format.hpp"

#include <utility>

#include "conformance/model/delta03/compressor.hpp"
#include "conformance/model/delta03/decompressor.hpp"
#include "conformance/model/delta03/parser.hpp"
#include "conformance/model/delta03/tables.hpp"
#include "conformance/model/delta03/writer.hpp"

namespace hpackcheck::model::delta03 {
namespace {

std::vector<Rule> rules() {
  return {
      {"index space", "16 bits, static entries from 0, then dynamic ones, which keep their index"},
      {"indexed field", "toggles an entry or a range, in the header group or for one block"},
      {"literals", "stored at the end of the block, or ephemeral"},
      {"name index", "the entry's own index, under an opcode of its own"},
      {"strings", "always Huffman-coded, with a code for each direction; ended by EOF, no length"},
      {"Huffman padding", "EOF, then zero bits to the end of the octet"},
      {"reference set", "one for each header group; its members are stored again after each block"},
      {"table size change", "by the setting alone, which evicts at once"},
      {"entry size", "the value, plus the name once for all entries that share a stored one"},
      {"field order", "not preserved"},
      {"NUL in a value", "an octet like any other"},
  };
}

Properties make_properties(std::uint32_t entry_limit) {
  return {
      .name = "delta-03",
      .document = "draft-rpeon-httpbis-header-compression-03",
      .sections = {.integers = "6",
                   .strings = "7",
                   .indexed = "8",
                   .literals = "8",
                   .index_space = "5",
                   .static_table = "Appendix A",
                   .table_size = "5",
                   .eviction = "5",
                   .block = "6"},
      .rules = rules(),
      .ordered = false,
      .crumbles_cookies = true,
      .splits_nul_values = false,
      .lowers_names = true,
      .size_updates = false,
      .never_indexed = false,
      .reference_set = true,
      .clears_references = false,
      .ranges = true,
      .groups = true,
      .ephemeral_toggles = true,
      .typed_values = false,
      .runs = true,
      .optional_huffman = false,
      .length_prefixes = false,
      .prefix_integers = false,
      .token_names = false,
      .default_table_size = kDefaultMaxByteSize,
      .entry_limit = entry_limit,
      .entry_overhead = 0,
  };
}

StaticEntries make_static_entries(const HeaderList& rows) {
  StaticEntries entries;
  for (const Field& row : rows) {
    entries.push_back({std::make_shared<const Field>(Field{row.name, row.value}), kStaticKey});
  }
  return entries;
}

class Delta final : public Format {
 public:
  Delta(Tables tables, std::uint32_t max_lru_entries)
      : tables_(std::move(tables)),
        max_lru_entries_(max_lru_entries),
        static_entries_(make_static_entries(tables_.static_entries)),
        request_code_(tables_.request_code),
        response_code_(tables_.response_code),
        properties_(make_properties(Lru(static_entries_, max_lru_entries).max_lru_entries())) {}

  const Properties& properties() const override { return properties_; }
  const Tables& tables() const override { return tables_; }
  std::unique_ptr<Format> with_tables(Tables tables) const override {
    return std::make_unique<Delta>(std::move(tables), max_lru_entries_);
  }

  ParsedBlock parse(std::string_view wire, Context context, const Limits& limits,
                    bool annotate) const override {
    return parse_header_block(wire, code(context), limits, annotate);
  }
  std::optional<std::string> write(const Instructions& instructions,
                                   Context context) const override {
    return serialize_instructions(instructions, code(context));
  }

  std::unique_ptr<State> new_state() const override {
    return std::make_unique<Decompressor>(static_entries_, max_lru_entries_);
  }
  std::unique_ptr<Encoder> new_encoder() const override {
    return std::make_unique<Compressor>(static_entries_, max_lru_entries_);
  }
  // Section 7: any octet can be encoded.
  std::optional<std::string> refusal(const HeaderList& /*fields*/) const override {
    return std::nullopt;
  }

 private:
  const StringCode& code(Context context) const {
    return context == Context::request ? request_code_ : response_code_;
  }

  Tables tables_;
  std::uint32_t max_lru_entries_;
  StaticEntries static_entries_;
  StringCode request_code_;
  StringCode response_code_;
  Properties properties_;
};

}  // namespace

const Format& format() {
  static const Delta kFormat(appendix_tables(), kDefaultMaxLruEntries);
  return kFormat;
}

std::unique_ptr<Format> format_with_entry_limit(std::uint32_t max_lru_entries) {
  return std::make_unique<Delta>(appendix_tables(), max_lru_entries);
}

}  // namespace hpackcheck::model::delta03

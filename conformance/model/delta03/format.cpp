#include "conformance/model/delta03/format.hpp"

#include <utility>

#include "conformance/model/delta03/decompressor.hpp"
#include "conformance/model/delta03/header_block.hpp"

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
      .crumbles_cookies = true,
      .lowers_names = true,
      .reference_set = true,
      .ranges = true,
      .groups = true,
      .ephemeral_toggles = true,
      .runs = true,
      .default_table_size = kDefaultMaxByteSize,
      .entry_limit = entry_limit,
  };
}

StaticEntries make_static_entries(const HeaderList& rows) {
  StaticEntries entries;
  for (const Field& row : rows) {
    entries.push_back({std::make_shared<const Field>(Field{row.name, row.value}), kStaticKey});
  }
  return entries;
}

// Section 7: any octet can be encoded, so no list is refused.
class Delta final : public Format {
 public:
  Delta(const Tables& tables, std::uint32_t max_lru_entries)
      : Delta(tables, make_static_entries(tables.static_entries), max_lru_entries) {}

  std::unique_ptr<Format> with_tables(Tables tables) const override {
    return std::make_unique<Delta>(tables, max_lru_entries_);
  }
  std::optional<std::string> write(const Instructions& instructions,
                                   Context context) const override {
    return serialize_instructions(instructions, code(context).table());
  }
  std::unique_ptr<State> new_state() const override {
    return std::make_unique<Decompressor>(static_entries_, max_lru_entries_);
  }
  std::unique_ptr<Encoder> new_encoder() const override {
    return new_compressor(Decompressor(static_entries_, max_lru_entries_));
  }

 private:
  Delta(const Tables& tables, StaticEntries entries, std::uint32_t max_lru_entries)
      : Format(make_properties(Lru(entries, max_lru_entries).max_lru_entries()), tables),
        static_entries_(std::move(entries)),
        max_lru_entries_(max_lru_entries) {}

  void read_block(Cursor& cursor) const override { read_header_block(cursor); }

  StaticEntries static_entries_;
  std::uint32_t max_lru_entries_;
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

#include "conformance/model/bohe09/format.hpp"

#include "conformance/model/bohe09/cache.hpp"
#include "conformance/model/bohe09/grammar.hpp"
#include "conformance/model/bohe09/header_block.hpp"

namespace hpackcheck::model::bohe09 {
namespace {

std::vector<Rule> rules() {
  return {
      {"index space", "8 bits, dynamic entries from 0, which keep their index, static from 128"},
      {"indexed field", "emits an entry or a range"},
      {"literals", "stored at once, or ephemeral; values have a type and up to 32 instances"},
      {"name index", "the entry's own index, under an opcode of its own"},
      {"strings", "names raw; text always Huffman-coded UTF-8, with both a length and EOF"},
      {"Huffman padding", "EOF, then zero bits to the end of the octet"},
      {"reference set", "none"},
      {"table size change", "by the setting alone, which evicts at once"},
      {"entry size", "the value, plus the name once for all entries that have it"},
      {"field order", "not preserved"},
      {"NUL in a value", "an octet like any other"},
  };
}

Properties make_properties() {
  return {
      .name = "bohe-09",
      .document = "draft-snell-httpbis-bohe-09",
      .sections = {.integers = topic::kUvarint,
                   .strings = topic::kHuffman,
                   .indexed = topic::kIndexGroup,
                   .literals = topic::kLiteralGroup,
                   .index_space = topic::kCache,
                   .static_table = topic::kStaticCache,
                   .table_size = topic::kCache,
                   .eviction = topic::kCache,
                   .block = topic::kSerialization},
      .rules = rules(),
      .lowers_names = true,
      .ranges = true,
      .typed_values = true,
      .runs = true,
      .length_prefixes = true,
      .token_names = true,
      .entry_limit = kCachePositions,
  };
}

StaticCache make_static_cache(const HeaderList& rows) {
  StaticCache cache;
  for (const Field& row : rows) cache.push_back(make_item(row.name, {.values = {Text{row.value}}}));
  return cache;
}

class StoredHeaderEncoding final : public Format {
 public:
  explicit StoredHeaderEncoding(const Tables& tables)
      : Format(make_properties(), tables),
        static_cache_(make_static_cache(tables.static_entries)) {}

  std::unique_ptr<Format> with_tables(Tables tables) const override {
    return std::make_unique<StoredHeaderEncoding>(tables);
  }
  std::optional<std::string> write(const Instructions& instructions,
                                   Context context) const override {
    return write_header_block(instructions, code(context).table());
  }
  std::unique_ptr<State> new_state() const override {
    return std::make_unique<Cache>(static_cache_);
  }
  std::unique_ptr<Encoder> new_encoder() const override {
    return new_compressor(Cache(static_cache_));
  }
  std::optional<std::string> refusal(const HeaderList& fields) const override {
    return why_not_serializable(fields);
  }

 private:
  void read_block(Cursor& cursor) const override { read_header_block(cursor); }

  StaticCache static_cache_;
};

}  // namespace

const Format& format() {
  static const StoredHeaderEncoding kFormat(appendix_tables());
  return kFormat;
}

}  // namespace hpackcheck::model::bohe09

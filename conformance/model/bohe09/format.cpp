#include "conformance/model/bohe09/format.hpp"

#include <utility>

#include "conformance/model/bohe09/cache.hpp"
#include "conformance/model/bohe09/compressor.hpp"
#include "conformance/model/bohe09/parser.hpp"
#include "conformance/model/bohe09/tables.hpp"
#include "conformance/model/bohe09/topics.hpp"
#include "conformance/model/bohe09/writer.hpp"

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
      .ordered = false,
      .crumbles_cookies = false,
      .splits_nul_values = false,
      .lowers_names = true,
      .size_updates = false,
      .never_indexed = false,
      .reference_set = false,
      .clears_references = false,
      .ranges = true,
      .groups = false,
      .ephemeral_toggles = false,
      .typed_values = true,
      .runs = true,
      .optional_huffman = false,
      .length_prefixes = true,
      .prefix_integers = false,
      .token_names = true,
      .default_table_size = std::nullopt,
      .entry_limit = kCachePositions,
      .entry_overhead = 0,
  };
}

StaticCache make_static_cache(const HeaderList& rows) {
  StaticCache cache;
  for (const Field& row : rows) cache.push_back(make_item(row.name, {.values = {Text{row.value}}}));
  return cache;
}

class StoredHeaderEncoding final : public Format {
 public:
  explicit StoredHeaderEncoding(Tables tables)
      : tables_(std::move(tables)),
        static_cache_(make_static_cache(tables_.static_entries)),
        request_code_(tables_.request_code),
        response_code_(tables_.response_code) {}

  const Properties& properties() const override { return properties_; }
  const Tables& tables() const override { return tables_; }
  std::unique_ptr<Format> with_tables(Tables tables) const override {
    return std::make_unique<StoredHeaderEncoding>(std::move(tables));
  }

  ParsedBlock parse(std::string_view wire, Context context, const Limits& limits,
                    bool annotate) const override {
    return parse_header_block(wire, code(context), limits, annotate);
  }
  std::optional<std::string> write(const Instructions& instructions,
                                   Context context) const override {
    return write_header_block(instructions, code(context));
  }

  std::unique_ptr<State> new_state() const override {
    return std::make_unique<Cache>(static_cache_);
  }
  std::unique_ptr<Encoder> new_encoder() const override {
    return std::make_unique<Compressor>(static_cache_);
  }
  std::optional<std::string> refusal(const HeaderList& fields) const override {
    return why_not_serializable(fields);
  }

 private:
  const TextCode& code(Context context) const {
    return context == Context::request ? request_code_ : response_code_;
  }

  Properties properties_ = make_properties();
  Tables tables_;
  StaticCache static_cache_;
  TextCode request_code_;
  TextCode response_code_;
};

}  // namespace

const Format& format() {
  static const StoredHeaderEncoding kFormat(appendix_tables());
  return kFormat;
}

}  // namespace hpackcheck::model::bohe09

#include "conformance/model/rfc7541/format.hpp"

#include <utility>

#include "conformance/model/hpack/wire_format.hpp"
#include "conformance/model/rfc7541/decoding_context.hpp"

namespace hpackcheck::model::rfc7541 {
namespace {

// Sections 6.1, 6.2.1, 6.2.2, 6.2.3 and 6.3, in that order.
hpack::Syntax binary_format() {
  return {
      .representations =
          {
              {0x80, 7, Operation::indexed, Storage::stored, "indexed field"},
              {0x40, 6, Operation::literal, Storage::stored, "literal with incremental indexing"},
              {0x00, 4, Operation::literal, Storage::ephemeral, "literal without indexing"},
              {0x10, 4, Operation::literal, Storage::never_indexed, "literal never indexed"},
              {0x20, 5, Operation::size_update, Storage::stored, "dynamic table size update"},
          },
      .first_index = 1,
      .strings = hpack::Strings::strict_huffman,
  };
}

Properties describe() {
  Properties properties{
      .name = "rfc7541",
      .document = "RFC 7541",
      .sections = {.integers = "5.1",
                   .strings = "5.2",
                   .indexed = "6.1",
                   .literals = "6.2",
                   .index_space = "2.3.3",
                   .static_table = "A",
                   .table_size = "4.2",
                   .eviction = "4.4",
                   .block = "3.1"},
      .ordered = true,
      .size_updates = true,
      .never_indexed = true,
      .optional_huffman = true,
      .length_prefixes = true,
      .prefix_integers = true,
      .default_table_size = hpack::kDefaultTableSize,
      .entry_overhead = kEntryOverhead,
  };
  properties.rules = hpack::rules_of(properties, binary_format(), hpack::StaticEntries::emitted);
  return properties;
}

class Rfc7541 final : public hpack::WireFormat {
 public:
  explicit Rfc7541(Tables tables) : WireFormat(describe(), binary_format(), std::move(tables)) {}

  std::unique_ptr<Format> with_tables(Tables tables) const override {
    return std::make_unique<Rfc7541>(std::move(tables));
  }
  std::unique_ptr<State> new_state() const override {
    return std::make_unique<DecodingContext>(*this);
  }
  std::unique_ptr<Encoder> new_encoder() const override { return new_list_encoder(*this); }
};

}  // namespace

const Format& format() {
  static const Rfc7541 instance({static_table(), huffman_code(), huffman_code()});
  return instance;
}

}  // namespace hpackcheck::model::rfc7541

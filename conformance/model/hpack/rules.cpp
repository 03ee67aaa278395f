// The rules of a revision, in words.
#include <string>

#include "conformance/model/hpack/syntax.hpp"

namespace hpackcheck::model::hpack {
namespace {

std::string index_space(const Properties& properties, const Syntax& syntax) {
  return "from " + std::to_string(syntax.first_index) +
         (properties.reference_set ? "; dynamic entries, then static ones"
                                   : "; static entries, then dynamic ones");
}

std::string indexed_field(const Syntax& syntax, StaticEntries static_entries) {
  if (static_entries == StaticEntries::emitted) return "emits the entry; index 0 is an error";
  std::string rule = "emits and references the entry, or only drops its reference; ";
  rule += static_entries == StaticEntries::copied ? "a static entry is copied to the dynamic table"
                                                  : "a static entry is referenced in place";
  if (syntax.index_zero_clears_references) rule += "; index 0 empties the reference set";
  return rule;
}

std::string literals(const Syntax& syntax) {
  std::string rule;
  for (const Representation& each : syntax.representations) {
    if (each.operation != Operation::literal) continue;
    if (!rule.empty()) rule += "; ";
    for (unsigned bit = 7; bit >= each.prefix_bits; --bit) {
      rule += std::to_string((each.pattern >> bit) & 1);
    }
    rule += std::string(each.prefix_bits, 'x') + " " + std::string(each.title);
  }
  return rule;
}

std::string strings(const Properties& properties, const Syntax& syntax) {
  if (syntax.strings == Strings::raw) return "a length with an 8-bit prefix, then raw octets";
  return std::string("an H bit and a length with a 7-bit prefix; one Huffman code for ") +
         (properties.reference_set ? "each direction" : "both directions");
}

std::string huffman_padding(const Syntax& syntax) {
  if (syntax.strings == Strings::raw) return "no Huffman coding";
  return std::string("up to 7 bits of EOS; other padding, or a whole EOS, ") +
         (syntax.strings == Strings::strict_huffman ? "is an error" : "has no defined outcome");
}

std::string reference_set(StaticEntries static_entries) {
  if (static_entries == StaticEntries::emitted) return "none";
  return std::string(static_entries == StaticEntries::copied ? "dynamic" : "dynamic and static") +
         " entries; those not yet emitted are emitted at the end of each block";
}

}  // namespace

std::vector<Rule> rules_of(const Properties& properties, const Syntax& syntax,
                           StaticEntries static_entries) {
  return {
      {"index space", index_space(properties, syntax)},
      {"indexed field", indexed_field(syntax, static_entries)},
      {"literals", literals(syntax)},
      {"name index", syntax.first_index == 0 ? "the index plus one; 0 announces a new name"
                                             : "the index itself; 0 announces a new name"},
      {"strings", strings(properties, syntax)},
      {"Huffman padding", huffman_padding(syntax)},
      {"reference set", reference_set(static_entries)},
      {"table size change", properties.size_updates
                                ? "by a size update at the start of a block, within the setting"
                                : "by the setting alone, which evicts at once"},
      {"entry size", "name + value + " + std::to_string(properties.entry_overhead) + " octets"},
      {"field order", properties.ordered ? "preserved" : "not preserved"},
      {"NUL in a value", properties.splits_nul_values
                             ? "separates values, which a decoder may emit as several fields"
                             : "an octet like any other"},
  };
}

}  // namespace hpackcheck::model::hpack

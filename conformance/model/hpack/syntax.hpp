// What sets one HPACK revision apart from another. Sections cited in this folder are RFC 7541's;
// a fault cites the revision's own.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "conformance/model/properties.hpp"
#include "conformance/story/instruction.hpp"

namespace hpackcheck::model::hpack {

// A first octet: a bit pattern, and after it the prefix of an integer.
struct Representation {
  unsigned pattern = 0;  // In place, with the prefix zero.
  unsigned prefix_bits = 0;
  Operation operation = Operation::indexed;
  Storage storage = Storage::stored;
  std::string_view title{};
};

enum class Strings {
  raw,              // An 8-bit length prefix and no H bit.
  lenient_huffman,  // The document defines no error for bad padding or EOS.
  strict_huffman,
};

struct Syntax {
  std::vector<Representation> representations{};  // Exactly one matches each octet.
  // 0 or 1. Zero on the wire announces a new name, so an index space that starts at 0 has the
  // indices of names sent plus one.
  std::uint64_t first_index = 1;
  bool index_zero_clears_references = false;
  Strings strings = Strings::strict_huffman;
};

// What indexing an entry of the static table does.
enum class StaticEntries {
  emitted,     // There is no reference set.
  referenced,  // The entry joins the reference set where it is.
  copied,      // A copy enters the header table, and that joins the reference set.
};

// Words the rules of a revision for `hpackcheck compare`. They are derived from the data that the
// model runs on, so equal rules come out equal.
std::vector<Rule> rules_of(const Properties& properties, const Syntax& syntax,
                           StaticEntries static_entries);

}  // namespace hpackcheck::model::hpack

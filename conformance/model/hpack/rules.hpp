// Words the rules of a revision for `hpackcheck compare`. They are derived from the data that the
// model runs on, so equal rules come out equal.
#pragma once

#include <vector>

#include "conformance/model/hpack/syntax.hpp"
#include "conformance/model/properties.hpp"

namespace hpackcheck::model::hpack {

// What indexing an entry of the static table does.
enum class StaticEntries {
  emitted,     // There is no reference set.
  referenced,  // The entry joins the reference set where it is.
  copied,      // A copy enters the header table, and that joins the reference set.
};

std::vector<Rule> rules_of(const Properties& properties, const Syntax& syntax,
                           StaticEntries static_entries);

}  // namespace hpackcheck::model::hpack

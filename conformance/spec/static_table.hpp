// The static table that a document prints.
#pragma once

#include <vector>

#include "conformance/model/format.hpp"
#include "conformance/spec/grid.hpp"

namespace hpackcheck::spec {

// Static tables in the form of program text: ('name', 'value') or 0x80 "name" = "value".
std::vector<Grid> read_static_listings(const Lines& lines, Findings& findings);

// Checks a table that has rows against itself and against the format's, and returns its entries.
HeaderList check_static_table(const Grid& rows, const model::Format& format, Findings& findings);

}  // namespace hpackcheck::spec

// QPACK as published: RFC 9204. Sections cited in this folder are that document's.
#pragma once

#include "conformance/model/format.hpp"

namespace hpackcheck::model::rfc9204 {

// What it parses and writes are the sections of a connection whose maximum capacity is 0. An index
// is a static one. A section is written with a Base of 0, whichever it was parsed with.
const Format& format();

HeaderList static_table();  // Appendix A.

}  // namespace hpackcheck::model::rfc9204

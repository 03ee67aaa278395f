// The tables that the drafts print.
#pragma once

#include "conformance/model/format.hpp"

namespace hpackcheck::model::hpack_drafts {

// Appendix B of each.
HeaderList static_table_05();
HeaderList static_table_04();
HeaderList static_table_2013_10_16();

// Appendices C and D, which are the same in -04 and -05.
HuffmanTable request_code();
HuffmanTable response_code();

}  // namespace hpackcheck::model::hpack_drafts

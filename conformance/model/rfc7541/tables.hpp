// The tables that RFC 7541 prints.
#pragma once

#include "conformance/model/format.hpp"

namespace hpackcheck::model::rfc7541 {

HeaderList static_table();    // Appendix A.
HuffmanTable huffman_code();  // Appendix B.

}  // namespace hpackcheck::model::rfc7541

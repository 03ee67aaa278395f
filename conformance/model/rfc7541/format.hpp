// HPACK as published: RFC 7541.
#pragma once

#include "conformance/model/format.hpp"

namespace hpackcheck::model::rfc7541 {

const Format& format();

// What it is made of.
HeaderList static_table();    // Appendix A.
HuffmanTable huffman_code();  // Appendix B.
std::unique_ptr<Encoder> new_list_encoder(const Format& format);

}  // namespace hpackcheck::model::rfc7541

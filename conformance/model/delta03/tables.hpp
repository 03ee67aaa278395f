// The tables of draft-rpeon-httpbis-header-compression-03, appendices A to C.
#pragma once

#include "conformance/model/format.hpp"

namespace hpackcheck::model::delta03 {

// Appendix A prints one entry fewer than the examples need (docs/errata.md).
inline constexpr std::size_t kPrintedStaticEntries = 64;

Tables appendix_tables();

}  // namespace hpackcheck::model::delta03

// HPACK as published: RFC 7541.
#pragma once

#include "conformance/model/format.hpp"

namespace hpackcheck::model::rfc7541 {

const Format& format();

}  // namespace hpackcheck::model::rfc7541

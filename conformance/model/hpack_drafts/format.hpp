// Three drafts of HPACK from 2013. They number their sections alike.
#pragma once

#include "conformance/model/format.hpp"

namespace hpackcheck::model::hpack_drafts {

const Format& draft_05();
const Format& draft_04();
const Format& draft_2013_10_16();

}  // namespace hpackcheck::model::hpack_drafts

#pragma once

namespace hpackcheck::fuzz {

// While this is set, neither boundaries.cpp nor libFuzzer hears of a comparison.
inline bool comparisons_muted = false;

}  // namespace hpackcheck::fuzz

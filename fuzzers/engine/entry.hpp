#pragma once

#include <string_view>

#include "fuzzers/targets/target.hpp"

namespace hpackcheck::fuzz {

// A program that links entry.cpp defines this. It is called once, with the name that the program
// was started under, less its folder.
const Target& choose_target(std::string_view program);

}  // namespace hpackcheck::fuzz

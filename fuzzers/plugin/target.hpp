#pragma once

#include <string>
#include <string_view>

#include "fuzzers/targets/target.hpp"
#include "hpackcheck/plugin.h"

namespace hpackcheck::fuzz {

// Judges a plug-in as `check` judges another library. It takes both roles where the plug-in has
// them, unless the program's name ends in _decoder or _encoder. With a `story_file`, each input is
// written there as a story, shrunk if it fails. Throws InputError if nothing is left to test.
Target plugin_target(const hpackcheck_plugin& plugin, std::string_view program,
                     const std::string& story_file = "");

}  // namespace hpackcheck::fuzz

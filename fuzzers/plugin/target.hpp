#pragma once

#include <string>
#include <string_view>

#include "fuzzers/targets/target.hpp"
#include "hpackcheck/plugin.h"

namespace hpackcheck::fuzz {

struct PluginOptions {
  // Each input is written there as a story, shrunk if it fails.
  std::string story_file{};
  // Phrases with "|" between them. A failure is passed over if its report would have one.
  std::string ignored{};
};

// Judges a plug-in as `check` judges another library. It takes both roles where the plug-in has
// them, unless the program's name ends in _decoder or _encoder. Throws InputError if nothing is
// left to test.
Target plugin_target(const hpackcheck_plugin& plugin, std::string_view program,
                     const PluginOptions& options = {});

}  // namespace hpackcheck::fuzz

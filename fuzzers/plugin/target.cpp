#include "fuzzers/plugin/target.hpp"

#include <algorithm>
#include <memory>
#include <sstream>

#include "conformance/report/terminal.hpp"
#include "conformance/runner/differential_reduction.hpp"
#include "conformance/runner/replay.hpp"
#include "conformance/story/files.hpp"
#include "conformance/story/input_error.hpp"
#include "conformance/story/writer.hpp"
#include "fuzzers/plugin/plugin.hpp"
#include "fuzzers/tool/stories.hpp"

namespace hpackcheck::fuzz {
namespace {

// A decoder's own side chooses the setting, so it may allocate that much at once. An engine would
// report gigabytes as a fault.
constexpr std::uint32_t kLargestDecoderSetting = 16 * 1024 * 1024;
constexpr double kSecondsToShrink = 2;

Subject subject_of(const hpackcheck_plugin& plugin, std::string_view program) {
  const bool decodes = has_role(plugin, Role::decoder) && !program.ends_with("_encoder");
  const bool encodes = has_role(plugin, Role::encoder) && !program.ends_with("_decoder");
  if (!decodes && !encodes) {
    throw InputError("the plug-in lacks the decoder or encoder that the program's name ends with");
  }
  return {.format = &format_of(plugin),
          .role = decodes ? Role::decoder : Role::encoder,
          .has_options = false,
          .also_encodes = decodes && encodes};
}

bool mentions_any(const Failure& failure, const std::string& phrases) {
  const std::string words = failure.expected + "\n" + failure.actual;
  std::istringstream list(phrases);
  for (std::string phrase; std::getline(list, phrase, '|');) {
    if (!phrase.empty() && words.find(phrase) != std::string::npos) return true;
  }
  return false;
}

struct PluginCheck {
  hpackcheck_plugin plugin;
  std::shared_ptr<Implementation> implementation;
  Subject subject;
  PluginOptions options;

  void operator()(std::string_view input) const {
    Connection connection = read_connection(input);
    const Subject taker = subject.taking(connection);
    for (Step& step : connection.steps) fit(step, taker.role);
    const Story story = story_of(connection, taker);
    save(story);  // The library may not survive it.
    const Result result = replay(story, *subject.format, *implementation, {.every_cutting = false});
    if (!result.failure || mentions_any(*result.failure, options.ignored)) return;
    throw Finding(report(story, *result.failure));
  }

  // A request that the plug-in does not support would end the story.
  void fit(Step& step, Role role) const {
    const auto resize = role == Role::decoder ? plugin.resize_decoder : plugin.resize_encoder;
    if (resize == nullptr) step.settings.clear();
    if (plugin.limit == nullptr) step.list_limit.reset();
    if (role == Role::encoder) return;
    for (std::uint32_t& setting : step.settings)
      setting = std::min(setting, kLargestDecoderSetting);
  }

  std::string report(const Story& story, const Failure& failure) const {
    Reduction small = reduce(story, failure, *subject.format, *implementation,
                             RunClock(kSecondsToShrink), TableEvidence::table);
    // Shrinking may slip from a new fault to one that is known.
    if (mentions_any(small.failure, options.ignored)) small = {story, failure};
    save(small.story);
    const bool saved = !options.story_file.empty();
    return show_failure({.id = saved ? options.story_file : "the input, shrunk",
                         .format = story.format,
                         .result = {.failure = small.failure}},
                        {}) +
           (saved ? "" : "To keep the story, run the input again with HPACKCHECK_STORY=FILE.\n");
  }

  void save(const Story& story) const {
    if (!options.story_file.empty()) write_file(options.story_file, write_story(story));
  }
};

}  // namespace

Target plugin_target(const hpackcheck_plugin& plugin, std::string_view program,
                     const PluginOptions& options) {
  const PluginCheck check{plugin, make_plugin(plugin), subject_of(plugin, program), options};
  return {check.implementation->traits().name, check, check.subject};
}

}  // namespace hpackcheck::fuzz

#include "fuzzers/plugin/target.hpp"

#include <algorithm>
#include <memory>
#include <sstream>
#include <utility>

#include "conformance/diff/findings/triage.hpp"
#include "conformance/diff/mutate/expansion.hpp"
#include "conformance/report/terminal.hpp"
#include "conformance/story/writer.hpp"
#include "conformance/subject/adapter/protocol.hpp"
#include "conformance/support/clock.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "fuzzers/plugin/plugin.hpp"
#include "fuzzers/plugin/streams.hpp"

namespace hpackcheck::fuzz {
namespace {

// A decoder's own side chooses the setting, so it may allocate that much at once. An engine would
// report gigabytes as a fault.
constexpr std::uint32_t kLargestDecoderSetting = 16 * 1024 * 1024;
constexpr std::uint64_t kMostBlockedStreams = 4096;
constexpr double kSecondsToShrink = 2;

Recipient recipient_of(const hpackcheck_plugin& plugin, std::string_view program) {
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

bool mentions(const std::string& words, const std::string& phrases) {
  std::istringstream list(phrases);
  for (std::string phrase; std::getline(list, phrase, '|');) {
    if (!phrase.empty() && words.find(phrase) != std::string::npos) return true;
  }
  return false;
}

bool mentions_any(const Failure& failure, const std::string& phrases) {
  return mentions(failure.expected + "\n" + failure.actual, phrases);
}

// Saves each question as a story first, since the library may not survive it.
class Witness final : public Subject {
 public:
  Witness(Subject& library, std::string path) : library_(library), path_(std::move(path)) {}

  const Traits& traits() const override { return library_.traits(); }
  std::unique_ptr<Subject> another() override { return nullptr; }

  Transcript converse(const Opening& opening, const std::vector<Request>& requests) override {
    Story story{.format = std::string(opening.format), .context = opening.context};
    for (const Request& request : requests) {
      if (request.kind == Request::Kind::settings) {
        story.stream_settings = request.settings;
        continue;
      }
      Case& each = story.cases.emplace_back();
      if (request.kind == Request::Kind::resize)
        each.settings = {static_cast<std::uint32_t>(request.number)};
      if (request.kind == Request::Kind::limit) each.header_list_limit = request.number;
      if (request.kind == Request::Kind::inserts) each.step = Step::inserts;
      if (request.kind == Request::Kind::section || request.kind == Request::Kind::send)
        each.number = request.number;
      if (protocol::has_octets(request.kind)) each.wire = request.wire;
      if (protocol::has_fields(request.kind)) each.headers = *request.fields;
    }
    if (!path_.empty()) write_file(path_, write_story(story));
    return library_.converse(opening, requests);
  }

 private:
  Subject& library_;
  std::string path_;
};

// A request that the plug-in does not support would end the story.
void fit_to_decoder(Story& story, const hpackcheck_qpack_callbacks& callbacks) {
  auto& [capacity, blocked_streams] = story.stream_settings;
  capacity =
      std::min<std::uint64_t>(capacity, callbacks.inserts != nullptr ? kLargestDecoderSetting : 0);
  blocked_streams = std::min(blocked_streams, kMostBlockedStreams);
  std::erase_if(story.cases, [&](const Case& each) {
    return (each.step == Step::inserts && callbacks.inserts == nullptr) ||
           (each.step == Step::cancel && callbacks.cancel == nullptr);
  });
  for (Case& each : story.cases) {
    if (callbacks.limit == nullptr) each.header_list_limit.reset();
  }
}

struct PluginCheck {
  hpackcheck_plugin plugin;
  std::shared_ptr<Subject> implementation;
  Recipient recipient;
  PluginOptions options;
  Profile profile;

  void operator()(std::string_view input) const {
    Story given = recipient.read(input);
    const Recipient taker = recipient.taking(given);
    if (const hpackcheck_qpack_callbacks* callbacks = qpack_callbacks_of(plugin)) {
      if (taker.role == Role::decoder) fit_to_decoder(given, *callbacks);
    } else {
      for (Case& each : given.cases) fit(each, taker.role);
    }
    const Story story = spelt_out(given, taker);
    save(story);  // The library may not survive it.
    const Examinee examinee{*implementation, *recipient.format, profile};
    const std::optional<Failure> failure = failure_of(story, examinee);
    if (!failure || mentions_any(*failure, options.ignored)) return;
    report(story, *failure, examinee);
  }

  // A request that the plug-in does not support would end the story.
  void fit(Case& each, Role role) const {
    const auto resize = role == Role::decoder ? plugin.resize_decoder : plugin.resize_encoder;
    if (resize == nullptr) each.settings.clear();
    if (plugin.limit == nullptr) each.header_list_limit.reset();
    if (role == Role::encoder) return;
    for (std::uint32_t& setting : each.settings)
      setting = std::min(setting, kLargestDecoderSetting);
  }

  // Throws Finding, unless the finding's id is among those to pass over.
  void report(const Story& story, const Failure& failure, const Examinee& examinee) const {
    const Stopwatch stopwatch;
    const auto triage =
        make_triage(examinee, {.evidence = ReductionOptions::Evidence::table,
                               .give_up = [&] { return stopwatch.seconds() > kSecondsToShrink; }});
    triage->add("", story, failure);
    Reported finding{triage->conclude().all.front()};
    if (mentions(finding.id, options.ignored)) return;
    // Shrinking may slip from a new fault to one that is known.
    if (mentions_any(finding.failure, options.ignored)) {
      finding = {
          {.id = finding.id, .title = failure.headline(), .story = story, .failure = failure}};
    }
    save(finding.story);
    const bool saved = !options.story_file.empty();
    finding.origin = saved ? options.story_file : "the input";
    throw Finding(
        show_finding(finding, {}) +
        (saved ? "" : "To keep the story, run the input again with HPACKCHECK_STORY=FILE.\n"));
  }

  void save(const Story& story) const {
    if (!options.story_file.empty()) write_file(options.story_file, write_story(story));
  }
};

}  // namespace

Target plugin_target(const hpackcheck_plugin& plugin, std::string_view program,
                     const PluginOptions& options) {
  PluginCheck check{plugin, make_plugin(plugin), recipient_of(plugin, program), options, {}};
  Witness witness(*check.implementation, options.story_file);
  check.profile = measure_profile(witness, *check.recipient.format, kLargestDecoderSetting);
  return {check.implementation->traits().name, check, check.recipient};
}

}  // namespace hpackcheck::fuzz

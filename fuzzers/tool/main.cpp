// What can be done with the fuzz targets without an engine.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <set>

#include "conformance/diff/mutate/expansion.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/story/reader.hpp"
#include "conformance/story/writer.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"
#include "fuzzers/engine/input_files.hpp"
#include "fuzzers/targets/connection.hpp"
#include "fuzzers/tool/seeds.hpp"

namespace hpackcheck::fuzz {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kUsage =
    R"(usage: fuzz_tool replay TARGET PATH...  Runs files, or folders of them.
       fuzz_tool corpus FOLDER           Runs every target on its seeds/ and regressions/.
       fuzz_tool story TARGET FILE       Prints an input as a story.
       fuzz_tool input TARGET FILE       Prints a story as an input.
       fuzz_tool seeds TARGET FOLDER     Writes candidates for seeds.)";

constexpr std::size_t kLargestSeed = 2048;

const Target& target_named(std::string_view name) {
  if (const Target* target = find_target(name)) return *target;
  std::string names;
  for (const Target& target : targets()) names += " " + target.name;
  throw InputError(fmt::format("there is no target \"{}\"; there are:{}", abridged(name), names));
}

// Returns whether every input passes.
bool replay(const Target& target, const std::vector<std::string>& paths) {
  const std::set<std::string> files = input_files(paths);
  if (files.empty()) throw InputError("there are no inputs for " + target.name);
  std::size_t failed = 0;
  for (const std::string& file : files) {
    try {
      target.run(ExactCopy(read_file(file)).view());
    } catch (const Finding& finding) {
      fmt::print("{}: {}\n", escaped(file), finding.what());
      ++failed;
    }
  }
  fmt::print("{}: {} passed, {} failed\n", target.name, files.size() - failed, failed);
  return failed == 0;
}

bool replay_corpus(const fs::path& corpus) {
  bool passed = true;
  for (const Target& target : targets()) {
    std::vector<std::string> folders{corpus / "seeds" / target.name};
    const fs::path regressions = corpus / "regressions" / target.name;
    if (fs::exists(regressions)) folders.push_back(regressions);
    passed &= replay(target, folders);
  }
  return passed;
}

const Recipient& recipient_of(const Target& target) {
  if (!target.recipient) throw InputError("the inputs of " + target.name + " are text already");
  return *target.recipient;
}

void print_story(const Target& target, const std::string& file) {
  Connection connection(recipient_of(target), read_file(file));
  Story input = connection.story();
  if (connection.is_generated()) {
    connection.for_each_case([&](const Case& each) {
      input.cases.push_back(each);
      return true;
    });
  }
  fmt::print("{}", write_story(spelt_out(input, *target.recipient)));
  for (const auto& [option, value] : input.options) {
    fmt::print(stderr, "The input also sets option {} to {}, which a story cannot say.\n",
               static_cast<int>(option), value);
  }
  const auto is_timed = [](const Case& each) {
    return each.shorthand.pace > 0 || each.shorthand.delay > 0;
  };
  if (std::any_of(input.cases.begin(), input.cases.end(), is_timed)) {
    fmt::print(stderr,
               "The input also spreads a section over steps or resumes one late, which a story "
               "cannot say.\n");
  }
}

void print_input(const Target& target, const std::string& file) {
  const Recipient& recipient = recipient_of(target);
  const Story story = read_story(decode_text(read_file(file), file), file, vocabulary());
  const std::string& format = recipient.format->properties().name;
  if (!story.format.empty() && story.format != format) {
    throw InputError(
        fmt::format("{} is a story of {}, not of {}", escaped(file), story.format, format));
  }
  const Story input = mutation::as_input(story, recipient);
  if (input.cases.empty()) throw InputError(escaped(file) + " has no case for " + target.name);
  const std::string octets = write_fuzz_input(input);
  std::fwrite(octets.data(), 1, octets.size(), stdout);
}

void write_seeds(const Target& target, const fs::path& folder) {
  std::set<std::string> seeds;
  for_each_seed(target, [&](const std::string& seed) {
    if (seed.size() <= kLargestSeed) seeds.insert(seed);
  });
  std::size_t number = 0;
  for (const std::string& seed : seeds) write_file(folder / std::to_string(number++), seed);
}

int run(const std::vector<std::string>& words) {
  const std::string command = words.empty() ? "" : words[0];
  if (command == "corpus" && words.size() == 2) return replay_corpus(words[1]) ? 0 : 1;
  if (command == "replay" && words.size() >= 3) {
    return replay(target_named(words[1]), {words.begin() + 2, words.end()}) ? 0 : 1;
  }
  if ((command != "story" && command != "input" && command != "seeds") || words.size() != 3) {
    throw InputError(std::string(kUsage));
  }
  if (command == "story") print_story(target_named(words[1]), words[2]);
  if (command == "input") print_input(target_named(words[1]), words[2]);
  if (command == "seeds") write_seeds(target_named(words[1]), words[2]);
  return 0;
}

}  // namespace
}  // namespace hpackcheck::fuzz

int main(int argc, char** argv) {
  try {
    return hpackcheck::fuzz::run({argv + 1, argv + argc});
  } catch (const hpackcheck::InputError& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
  }
}

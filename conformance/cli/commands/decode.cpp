#include <fmt/format.h>

#include "conformance/cli/command.hpp"
#include "conformance/cli/conversion.hpp"
#include "conformance/cli/output.hpp"
#include "conformance/cli/subjects.hpp"
#include "conformance/evidence/blocks.hpp"
#include "conformance/story/field_line.hpp"
#include "conformance/story/writer.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

struct DecodeOptions {
  BlockSource source;
  Subjects subjects;
  bool split_nul_values = false;
  std::string json;

  void declare(Arguments& arguments) {
    arguments.block_source(source);
    subjects.declare(arguments);
    arguments.flag("--split-nul", split_nul_values,
                   "Split NUL-joined values, where the format defines them");
    arguments.text("--json", "FILE", json, "Write the result as a story");
  }
};

// The case as it went, with nothing that its story had expected.
Case as_decoded(const Case& given, Answer answer) {
  Case decoded{.description = given.description,
               .settings = given.settings,
               .header_list_limit = given.header_list_limit,
               .wire = given.wire};
  if (answer.status == Answer::Status::ok) {
    decoded.headers = std::move(answer.fields);
  } else {
    // That one decoder rejects a block does not say that all must.
    decoded.expect = Expectation::either;
    decoded.error = answer.cause;
  }
  return decoded;
}

int run_decode(const DecodeOptions& options) {
  const Blocks blocks = read_blocks(options.source);
  const Story& story = blocks.story;
  Story decoded{.description = story.description, .format = story.format, .context = story.context};
  std::string lists;
  std::vector<std::string> complaints;
  std::size_t block_number = 0;

  const bool answered =
      convert(story, {Role::decoder, story.format, story.context, {}, options.split_nul_values},
              *start_subject(options.subjects), [&](std::size_t index, Answer answer) {
                for (std::size_t passed = decoded.cases.size(); passed < index; ++passed) {
                  decoded.cases.push_back(story.cases[passed]);
                }
                const bool users = index > 0 || !blocks.has_preamble;
                if (users && ++block_number > 1) lists += '\n';
                for (const Field& field : answer.fields) lists += write_field_line(field) + '\n';
                if (answer.status != Answer::Status::ok) {
                  complaints.push_back(
                      fmt::format("block {}: {}", block_number,
                                  answer.text.empty() ? "rejected" : escaped(answer.text)));
                }
                decoded.cases.push_back(as_decoded(story.cases[index], std::move(answer)));
              });

  if (options.json != "-") write_file("-", lists);
  if (!options.json.empty()) write_file(options.json, write_story(decoded));
  for (const std::string& complaint : complaints) complain(complaint);
  if (!complaints.empty() && options.source.inputs.size() > 1) {
    complain("each argument is a block of its own; put quotes around the words of one block");
  }
  return answered && complaints.empty() ? kExitHeld : kExitFailed;
}

}  // namespace

Command decode_command() {
  return Command{"decode",
                 "Turn blocks into header lists",
                 {"hpackcheck decode 828684418cf1e3c2e5f23a6ba0ab90f4ff",
                  "hpackcheck decode --json - 4001610162 be"}}
      .running(run_decode);
}

}  // namespace hpackcheck

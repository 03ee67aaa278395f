#include <fmt/core.h>

#include "conformance/commands/block_source.hpp"
#include "conformance/commands/commands.hpp"
#include "conformance/commands/conversion.hpp"
#include "conformance/commands/output.hpp"
#include "conformance/commands/subjects.hpp"
#include "conformance/story/files.hpp"
#include "conformance/story/text.hpp"
#include "conformance/story/writer.hpp"

namespace hpackcheck {
namespace {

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

}  // namespace

int decode_command(const DecodeOptions& options) {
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

}  // namespace hpackcheck

#include "conformance/evidence/blocks.hpp"

#include <algorithm>
#include <filesystem>

#include "conformance/evidence/stories.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

// An argument that is no file, and could be hex, is meant as hex.
bool is_hex_argument(const std::string& argument) {
  std::error_code ignored;
  if (argument == "-" || std::filesystem::exists(argument, ignored)) return false;
  return argument.find_first_of("|\n") != std::string::npos ||
         argument.find_first_not_of("0123456789abcdefABCDEFxX\\:, \t\r") == std::string::npos;
}

void add_lines_as_blocks(std::string_view text, const std::string& source, Story& story) {
  for (std::size_t line = 1; !text.empty(); ++line) {
    std::string block = read_hex_block(take_line(text), source, line);
    if (!block.empty()) story.cases.push_back({.wire = std::move(block)});
  }
}

void add_input(const std::string& input, const BlockSource& source, Story& story) {
  if (is_hex_argument(input)) {
    story.cases.push_back({.wire = read_hex_block(input, "the argument")});
    return;
  }
  const std::string text = read_text_file(input);
  const std::string name = display_name(input);
  if (looks_like_json(text)) {
    if (source.inputs.size() > 1) throw InputError(name + ": a story must be the only input");
    story = read_story(text, name, vocabulary());
  } else if (source.block_per_line) {
    add_lines_as_blocks(text, name, story);
  } else {
    for (std::string& block : read_hex_blocks(text, name)) {
      story.cases.push_back({.wire = std::move(block)});
    }
  }
  if (std::none_of(story.cases.begin(), story.cases.end(),
                   [](const Case& each) { return each.wire; })) {
    throw InputError(name + ": there is no block in it");
  }
}

// A capture or an example may start in a table whose size was agreed earlier.
Case preamble(const model::Format& format, Context context, std::uint32_t size) {
  Case opening{.description = "Brings the table to its size", .settings = {size}};
  if (format.properties().size_updates) {
    opening.wire = format.write({size_update(size)}, context);
  }
  return opening;
}

}  // namespace

Blocks read_blocks(const BlockSource& source) {
  format_named(source.format);
  Story story;
  if (source.inputs.empty()) add_input("-", source, story);
  for (const std::string& input : source.inputs) add_input(input, source, story);

  const model::Format& format = format_of(story, source.format);
  story.format = format.properties().name;
  story.context = source.context.value_or(story.context);
  if (source.table_size) {
    story.cases.insert(story.cases.begin(), preamble(format, story.context, *source.table_size));
  }
  return {std::move(story), source.table_size.has_value()};
}

}  // namespace hpackcheck

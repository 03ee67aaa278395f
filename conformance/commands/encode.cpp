#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "conformance/commands/commands.hpp"
#include "conformance/commands/conversion.hpp"
#include "conformance/commands/output.hpp"
#include "conformance/commands/subjects.hpp"
#include "conformance/generate/labeller.hpp"
#include "conformance/runner/comparison.hpp"
#include "conformance/runner/suite.hpp"
#include "conformance/story/files.hpp"
#include "conformance/story/hex.hpp"
#include "conformance/story/input_error.hpp"
#include "conformance/story/lines.hpp"
#include "conformance/story/text.hpp"
#include "conformance/story/writer.hpp"
#include "hpackcheck/codec/first_line.hpp"

namespace hpackcheck {
namespace {

bool is_status_line(std::string_view line) { return line.starts_with("HTTP/"); }

codec::FirstLine map_first_line(std::string_view line) {
  return codec::map_first_line(
      line, is_status_line(line) ? codec::Context::response : codec::Context::request);
}

// Turns the line that opens each list into a field, so that later lines keep their numbers.
std::string with_first_lines_as_fields(std::string_view text, const std::string& source) {
  std::string result;
  bool opens_list = true;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = take_line(text);
    const bool blank = line.find_first_not_of(" \t") == std::string_view::npos;
    if (opens_list && !blank && !line.starts_with('#')) {
      if (const auto error = map_first_line(line).error; error != codec::FirstLineError::none) {
        throw InputError(source, number, std::string(describe(error)));
      }
      result += write_field_line({"first-line", std::string(line)});
      opens_list = false;
    } else {
      result += line;
      opens_list |= blank;
    }
    result += '\n';
  }
  return result;
}

// HTTP/1 message heads, each first line as Delta's section 4.1 maps it.
Story read_message_heads(std::string_view text, const std::string& source) {
  Story story = read_header_lists(with_first_lines_as_fields(text, source), source, vocabulary());
  for (Case& each : story.cases) {
    HeaderList& fields = *each.headers;
    const std::string line = fields.front().value;
    if (is_status_line(line)) story.context = Context::response;
    fields.erase(fields.begin());
    auto position = fields.begin();
    for (const codec::Field& field : map_first_line(line).fields) {
      position = fields.insert(position, {std::string(field.name), std::string(field.value)}) + 1;
    }
  }
  return story;
}

// The lists and settings of the input. Its blocks and tables were another encoder's.
Story read_lists(const EncodeOptions& options) {
  const std::string name = display_name(options.input);
  const std::string text = read_text_file(options.input);
  const std::string_view first_line = std::string_view(text).substr(0, text.find('\n'));
  if (!options.http1 && map_first_line(first_line).error == codec::FirstLineError::none) {
    throw InputError(name, 1, "this is an HTTP/1 first line, which needs --http1");
  }
  Story story =
      options.http1 ? read_message_heads(text, name) : read_header_lists(text, name, vocabulary());
  for (Case& each : story.cases) {
    each = {.description = std::move(each.description),
            .settings = std::move(each.settings),
            .headers = std::move(each.headers)};
  }
  std::erase_if(story.cases,
                [](const Case& each) { return !each.headers && each.settings.empty(); });
  if (std::none_of(story.cases.begin(), story.cases.end(), std::mem_fn(&Case::tests_encoder))) {
    throw InputError(name + ": there is no header list in it");
  }
  if (options.table_size) {
    std::vector<std::uint32_t>& settings = story.cases.front().settings;
    settings.insert(settings.begin(), *options.table_size);
  }
  return story;
}

// Makes the story one that `check` passes. A format may lower names or reorder cookie crumbs, and
// a list may be over a decoder's limits.
void state_expectations(Story& story, const model::Format& format) {
  Labeller labeller(format, story.context, Labeller::Detail::fields);
  const Equality exact = exact_equality(format.properties());
  Equality loose = loose_equality(format.properties());
  loose.any_case_names = format.properties().lowers_names;
  for (Case& each : story.cases) {
    if (labeller.ended()) return;
    Case labelled = each;
    labeller.label(labelled);
    if (!labelled.error.empty()) {
      each.expect = Expectation::either;
      each.error = labelled.error;
    } else if (labelled.headers && compare_lists(*each.headers, *labelled.headers, exact) &&
               !compare_lists(*each.headers, *labelled.headers, loose)) {
      each.headers = std::move(labelled.headers);
    }
  }
}

std::string as_hex(const Story& story) {
  std::string text;
  for (const Case& each : story.cases) {
    if (!each.wire) continue;
    text += (text.empty() ? "" : "\n") + to_hex(*each.wire) + "\n";
  }
  return text;
}

}  // namespace

int encode_command(const EncodeOptions& options) {
  format_named(options.format);
  Story story = read_lists(options);
  // Here the flag names the output, so it wins over the format that the lists came in.
  const model::Format& format =
      format_named(options.format.empty() ? story.format : options.format);
  story.format = format.properties().name;
  story.context = options.context.value_or(story.context);
  EncoderPolicy policy = std::exchange(story.encoder, std::nullopt).value_or(EncoderPolicy{});
  policy.huffman = options.huffman.value_or(policy.huffman);
  policy.indexing = options.indexing.value_or(policy.indexing);

  bool refused = false;
  const bool answered =
      convert(story, {Role::encoder, story.format, story.context, policy},
              *start_subject(options.subjects), [&](std::size_t index, Answer answer) {
                story.cases[index].wire = std::move(answer.wire);
                refused = answer.status != Answer::Status::ok;
                if (refused) complain(fmt::format("list {}: {}", index + 1, escaped(answer.text)));
              });
  if (!answered || refused) return kExitFailed;

  state_expectations(story, format);
  write_file(options.output, options.hex ? as_hex(story) : write_story(story));
  return kExitHeld;
}

}  // namespace hpackcheck

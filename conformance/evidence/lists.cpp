#include "conformance/evidence/lists.hpp"

#include <algorithm>
#include <functional>

#include "conformance/evidence/stories.hpp"
#include "conformance/story/field_line.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/lines.hpp"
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

}  // namespace

Story read_lists(const std::string& path, bool http1) {
  const std::string name = display_name(path);
  const std::string text = read_text_file(path);
  const std::string_view first_line = std::string_view(text).substr(0, text.find('\n'));
  if (!http1 && map_first_line(first_line).error == codec::FirstLineError::none) {
    throw InputError(name, 1, "this is an HTTP/1 first line, which needs --http1");
  }
  Story story =
      http1 ? read_message_heads(text, name) : read_header_lists(text, name, vocabulary());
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
  return story;
}

}  // namespace hpackcheck

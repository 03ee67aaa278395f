// The readers of users' text. Each either refuses it with a message that is safe to print, or
// gives something that can be written and read again.
#include <algorithm>

#include "conformance/evidence/stories.hpp"
#include "conformance/revisions/spec/spec.hpp"
#include "conformance/story/field_line.hpp"
#include "conformance/story/reader.hpp"
#include "conformance/story/writer.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"
#include "fuzzers/targets/target.hpp"
#include "hpackcheck/codec/first_line.hpp"

namespace hpackcheck::fuzz {
namespace {

constexpr std::string_view kSource = "input";

// Nothing if the text is refused.
template <typename Read>
auto attempt(Read read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const InputError& error) {
    require_printable(error.what());
    return std::nullopt;
  }
}

std::optional<ExactCopy> text_of(std::string_view input) {
  const auto text = attempt([&] { return decode_text(std::string(input), kSource); });
  if (!text) return std::nullopt;
  require(is_utf8(*text), "decoded text is not UTF-8");
  return ExactCopy(*text);
}

void check_hex_blocks(std::string_view text) {
  const auto blocks = attempt([&] { return read_hex_blocks(text, kSource); });
  for (const std::string& block : blocks.value_or(std::vector<std::string>())) {
    require(attempt([&] { return read_hex_block(to_hex(block), kSource); }) == block,
            "a block changes when it is written and read again");
  }
}

void check_field_lines(std::string_view text) {
  const auto lists = attempt([&] { return read_field_lines(text, kSource); });
  for (const HeaderList& list : lists.value_or(std::vector<HeaderList>())) {
    std::string lines;
    for (const Field& field : list) lines += write_field_line(field) + "\n";
    if (list.empty()) continue;
    require_printable(lines);
    require(attempt([&] { return read_field_lines(lines, kSource); }) == std::vector(1, list),
            "a list changes when it is written and read again");
  }
}

void check_round_trip(const Story& story) {
  const std::string json = write_story(story);
  require_printable(json);
  const auto again = attempt([&] { return read_story(json, kSource, vocabulary()); });
  require(again.has_value(), "a story that was written cannot be read");
  require(*again == story, "a story changes when it is written and read again");
}

}  // namespace

void check_first_line(std::string_view input) {
  for (const codec::Context context : {codec::Context::request, codec::Context::response}) {
    const codec::FirstLine line = codec::map_first_line(input, context);
    require_printable(describe(line.error));
    require(line.error_offset <= input.size(), "the error's offset is outside the line");
    if (line.error != codec::FirstLineError::none) continue;
    std::string joined;
    for (const codec::Field& field : line.fields) joined.append(field.value) += ' ';
    require(joined.find_first_of("\r\n\x7f") == std::string::npos, "a field holds a control octet");
    const auto trimmed = [](std::string_view text) {
      return text.substr(0, text.find_last_not_of(" \r\n") + 1);
    };
    require(trimmed(joined) == trimmed(input), "the fields are not the line");
  }
}

void check_hex_input(std::string_view input) {
  if (const auto octets = from_hex(input)) {
    require(octets->size() * 2 == input.size(), "strict hex has skipped something");
  }
  attempt([&] { return read_hex_block(input, kSource); });  // An argument need not be UTF-8.
  if (const auto text = text_of(input)) {
    check_hex_blocks(text->view());
    check_field_lines(text->view());
  }
}

void check_story_reader(std::string_view input) {
  const auto text = text_of(input);
  if (!text) return;
  if (const auto story = attempt([&] { return read_story(text->view(), kSource, vocabulary()); })) {
    check_round_trip(*story);
  } else {
    attempt([&] { return read_header_lists(text->view(), kSource, vocabulary()); });
  }
}

#ifndef HPACKCHECK_WITHOUT_SPEC
// The format is the last of the registry that the document names, or else the default.
void check_spec_reader(std::string_view input) {
  const model::Format* format = model::formats().front();
  for (const model::Format* each : model::all_formats()) {
    if (input.find(each->properties().name) != std::string_view::npos) format = each;
  }
  const auto report = attempt([&] { return spec::check_document(input, *format, kSource); });
  if (!report) return;
  const auto check_findings = [&](const spec::Findings& findings) {
    for (const spec::Finding& finding : findings) {
      require_printable(finding.message);
      require(finding.line >= 1 && finding.line <= input.size(), "a finding is at no line");
    }
  };
  check_findings(report->findings);
  for (const spec::CheckedExample& example : report->examples) check_findings(example.findings);
  for (const Story& story : report->stories) {
    require(story.cases.empty() ||
                attempt([&] { return read_story(write_story(story), kSource, vocabulary()); }),
            "the examples make a story that cannot be read");
  }
}
#endif

}  // namespace hpackcheck::fuzz

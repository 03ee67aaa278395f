#include "conformance/evidence/stories.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"
#include "hpackcheck/codec/error.hpp"

namespace hpackcheck {

const Vocabulary& vocabulary() {
  static const Vocabulary words = [] {
    Vocabulary all;
    for (const model::Format* format : model::all_formats()) {
      all.formats.push_back(format->properties().name);
      if (format->properties().streams) all.format_with_streams = all.formats.back();
    }
    for (const codec::Cause cause : codec::causes()) all.causes.emplace_back(name_of(cause));
    return all;
  }();
  return words;
}

Story load_story(const std::string& path) {
  return read_story(read_text_file(path), display_name(path), vocabulary());
}

const model::Format& format_named(std::string_view name) {
  if (name.empty()) return *model::formats().front();
  if (const model::Format* format = model::find_format(name)) return *format;
  const bool is_document = name.ends_with(".xml") || name.ends_with(".txt");
  throw InputError(fmt::format("there is no format \"{}\"; the formats are {}{}", abridged(name),
                               fmt::join(vocabulary().formats, ", "),
                               is_document ? ". `spec` checks a document against one" : ""));
}

const model::Format& format_with_streams() {
  static const model::Format& format = format_named(vocabulary().format_with_streams);
  return format;
}

const model::Format& format_of(const Story& story, std::string_view fallback) {
  return format_named(story.format.empty() ? fallback : story.format);
}

}  // namespace hpackcheck

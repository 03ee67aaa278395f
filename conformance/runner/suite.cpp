#include "conformance/runner/suite.hpp"

#include <fmt/format.h>

#include "conformance/generate/sweeps/sweeps.hpp"
#include "conformance/runner/embedded_vectors.hpp"
#include "conformance/story/files.hpp"
#include "conformance/story/input_error.hpp"
#include "conformance/story/text.hpp"
#include "hpackcheck/codec/error.hpp"

namespace hpackcheck {

void for_each_vector(const model::Format& format, const StoryVisitor& visit) {
  const std::string folder = format.properties().name + "/";
  for (const EmbeddedVector& vector : embedded_vectors()) {
    if (!vector.id.starts_with(folder)) continue;
    visit(std::string(vector.id), read_story(vector.json, vector.id, vocabulary()));
  }
}

void for_each_builtin_story(const model::Format& format, const IdFilter& wants,
                            const StoryVisitor& visit) {
  for_each_vector(format, [&](const std::string& id, Story story) {
    if (wants(id)) visit(id, std::move(story));
  });
  sweeps::for_each_story(format, {wants, [&](const std::string& id, Story story, sweeps::Intent) {
                                    visit(id, std::move(story));
                                  }});
}

const Vocabulary& vocabulary() {
  static const Vocabulary words = [] {
    Vocabulary all;
    for (const model::Format* format : model::formats()) {
      all.formats.push_back(format->properties().name);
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

const model::Format& format_of(const Story& story, std::string_view fallback) {
  return format_named(story.format.empty() ? fallback : story.format);
}

}  // namespace hpackcheck

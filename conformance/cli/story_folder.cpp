#include "conformance/cli/story_folder.hpp"

#include <fmt/format.h>

#include "conformance/cli/overwriting.hpp"
#include "conformance/story/writer.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

namespace fs = std::filesystem;

// "../a/b.json" and "/a/b.json" both give "a/b".
fs::path stem_of(const std::string& id) {
  fs::path stem;
  for (const fs::path& part : fs::path(id).lexically_normal().relative_path()) {
    if (part != "..") stem /= part;
  }
  return stem.extension() == ".json" ? stem.replace_extension() : stem;
}

}  // namespace

void StoryFolder::write(const std::string& id, const Story& story) {
  write_file(path_for(id), write_story(story));
}

std::string StoryFolder::path_for(const std::string& id) {
  const std::string stem = stem_of(id);
  fs::path name = stem + ".json";
  for (int copy = 2; !written_.insert(name).second; ++copy) {
    name = fmt::format("{}-{}.json", stem, copy);
  }

  std::error_code ignored;
  fs::path path = root_;
  for (const fs::path& part : name) {
    if (!fs::is_symlink(path /= part, ignored)) continue;
    throw InputError(escaped(path.string()) + ": a story is not written through a symbolic link");
  }
  require_replaceable(path, FileKind::story);
  return path;
}

}  // namespace hpackcheck

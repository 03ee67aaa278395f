#pragma once

#include <filesystem>
#include <set>
#include <string>

#include "conformance/story/story.hpp"

namespace hpackcheck {

// A folder that receives stories as ID.json, and outside which nothing is written.
class StoryFolder {
 public:
  explicit StoryFolder(const std::string& path) : root_(path) {}

  // The id may be any path. Throws InputError.
  void write(const std::string& id, const Story& story);
  // Where to write that story, which nothing forbids.
  std::string path_for(const std::string& id);

 private:
  std::filesystem::path root_;
  std::set<std::filesystem::path> written_;
};

}  // namespace hpackcheck

#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

namespace hpackcheck::fuzz {

// Each file as given, and what each folder holds.
inline std::set<std::string> input_files(const std::vector<std::string>& paths) {
  namespace fs = std::filesystem;
  std::set<std::string> files;
  for (const std::string& path : paths) {
    if (!fs::is_directory(path)) {
      files.insert(path);
      continue;
    }
    for (const auto& entry : fs::directory_iterator(path)) files.insert(entry.path());
  }
  return files;
}

}  // namespace hpackcheck::fuzz

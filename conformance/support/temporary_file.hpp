#pragma once

#include <string>
#include <string_view>

namespace hpackcheck {

// A file that only this user can read. It goes with this object, or with this program if a signal
// ends that.
class TemporaryFile {
 public:
  // Throws InputError.
  explicit TemporaryFile(std::string_view content);
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace hpackcheck

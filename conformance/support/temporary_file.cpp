#include "conformance/support/temporary_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <fstream>

#include "conformance/support/descriptor.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/process/signals.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {

TemporaryFile::TemporaryFile(std::string_view content) {
  const char* chosen = std::getenv("TMPDIR");
  const std::string folder = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  path_ = folder + "/hpackcheck-XXXXXX";
  const Descriptor file(mkstemp(path_.data()));
  if (file.is_open() && (std::ofstream(path_, std::ios::binary) << content).flush()) {
    remove_at_signal(path_.c_str());
    return;
  }
  const int error = errno;
  if (file.is_open()) unlink(path_.c_str());
  throw InputError(fmt::format("cannot write a temporary file in {}: {}", escaped(folder),
                               std::strerror(error)));
}

TemporaryFile::~TemporaryFile() {
  unlink(path_.c_str());
  keep_at_signal(path_.c_str());
}

}  // namespace hpackcheck

#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

namespace hpackcheck {

// Something that the user gave cannot be used: exit status 2. The message is complete, reads
// "FILE:LINE: cause" where there is a file, and is safe to print.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  // Escapes `source`. Users' text in `cause` must be escaped already.
  InputError(std::string_view source, std::size_t line, std::string_view cause);

  // The message without its file and line.
  std::string_view cause() const { return what() + cause_start_; }

 private:
  std::size_t cause_start_ = 0;
};

}  // namespace hpackcheck

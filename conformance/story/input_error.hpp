#pragma once

#include <stdexcept>

namespace hpackcheck {

// Something that the user gave cannot be used: exit status 2. The message is complete, reads
// "FILE:LINE: cause" where there is a file, and is safe to print.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace hpackcheck

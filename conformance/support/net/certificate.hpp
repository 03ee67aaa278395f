#pragma once

#include <string>

namespace hpackcheck {

// Both are in PEM form.
struct Certificate {
  std::string chain;
  std::string key;
};

// A new, self-signed one for localhost and 127.0.0.1, which is valid for a day.
Certificate throw_away_certificate();

}  // namespace hpackcheck

// What an engine runs, whichever engine it is.
#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "fuzzers/mutator/mutator.hpp"

namespace hpackcheck::fuzz {

// An oracle does not hold. The message is safe to print.
class Finding : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* otherwise) {
  if (!holds) throw Finding(otherwise);
}

// A copy with nothing before or after it, so that a sanitizer sees any read outside.
class ExactCopy {
 public:
  explicit ExactCopy(std::string_view octets) : octets_(octets.begin(), octets.end()) {}
  std::string_view view() const { return {octets_.data(), octets_.size()}; }

 private:
  std::vector<char> octets_;
};

struct Target {
  std::string name{};
  std::function<void(std::string_view input)> run{};  // Throws Finding.
  std::optional<Subject> subject{};                   // If its inputs are connections.
};

// The project's own.
const std::vector<Target>& targets();
// Null if there is none of that name.
const Target* find_target(std::string_view name);

}  // namespace hpackcheck::fuzz

#pragma once

#include <boost/test/unit_test.hpp>
#include <cstddef>
#include <random>
#include <string>
#include <string_view>

#include "conformance/support/input_error.hpp"

namespace hpackcheck {

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  std::size_t below(std::size_t bound) { return engine_() % bound; }
  bool flip() { return below(2) == 1; }
  std::uint64_t number() { return engine_() >> below(64); }

  // Any octets, or only those of the alphabet.
  std::string octets(std::size_t size, std::string_view alphabet = "") {
    std::string result(size, '\0');
    for (char& octet : result) {
      octet = alphabet.empty() ? static_cast<char>(engine_()) : alphabet[below(alphabet.size())];
    }
    return result;
  }

 private:
  std::mt19937_64 engine_;
};

template <typename Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

// An input that must be refused, at which line, and some words of the cause.
struct Refusal {
  std::string input;
  int line;
  std::string words;
};

// `read` must call its source "in".
template <typename Read>
void check_refusals(Read read, std::initializer_list<Refusal> refusals) {
  for (const Refusal& refusal : refusals) {
    const std::string message = error_of([&] { read(refusal.input); });
    const bool right = message.starts_with("in:" + std::to_string(refusal.line) + ": ") &&
                       message.find(refusal.words) != std::string::npos;
    BOOST_CHECK_MESSAGE(right, refusal.input.substr(0, 200) << " gave " << message);
  }
}

}  // namespace hpackcheck

// A small language for header lists. A pattern is lines of "name: value", in which these expand:
//
//   [PHRASE]            another pattern
//   [SCOPE |A|B|C]      one of the patterns. Choices of one scope and length fall alike.
//   [SCOPE FORM SIZE]   random text. The same words give the same text for as long as SCOPE lasts.
//   [now FORM OFFSET]   the time, so many seconds on, as a `date`, in `seconds` or in `millis`
//
// A backslash joins a line to the next, without its indent.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

namespace hpackcheck::benchmarks {

using Phrases = std::map<std::string_view, std::string_view>;

// The circumstances of one message.
struct Moment {
  std::map<std::string_view, std::uint64_t> seeds{};  // By scope.
  std::uint64_t millis = 0;                           // Since 1970.
};

std::uint64_t mixed(std::uint64_t seed, std::uint64_t other);
std::uint64_t mixed(std::uint64_t seed, std::string_view text);

std::string expanded(std::string_view pattern, const Phrases& phrases, const Moment& moment);

}  // namespace hpackcheck::benchmarks

// Mutates a connection as a whole: its steps, its settings, the instructions of its blocks and
// the fields of its lists. The model writes each block again, so lengths and counts stay right.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/implementation/implementation.hpp"
#include "conformance/model/format.hpp"
#include "fuzzers/mutator/connection.hpp"

namespace hpackcheck::fuzz {

// What a connection is fed to.
struct Subject {
  const model::Format* format = nullptr;
  Role role = Role::decoder;
  // Whether it has the options of our own codec. Of those, other libraries get only the context.
  bool has_options = true;
  // Whether a connection with lists goes to an encoder instead.
  bool also_encodes = false;

  // With the one role that takes the connection.
  Subject taking(const Connection& connection) const;

  // As in "rfc7541_decoder".
  std::string name() const { return format->properties().name + "_" + std::string(name_of(role)); }
};

// The decoder and the encoder of every format.
std::vector<Subject> subjects();

// All give the same result for the same arguments, and it may be longer than they are.
std::string mutate(const Subject& subject, std::string_view input, std::uint64_t seed);
std::string cross(std::string_view first, std::string_view second, std::uint64_t seed);
// For what an engine's own mutations give: most inputs that would be slow lose their repetitions.
std::string lightened(std::string_view input, std::uint64_t seed);

}  // namespace hpackcheck::fuzz

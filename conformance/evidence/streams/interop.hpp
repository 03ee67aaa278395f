// QPACK's "offline interop" files. A record is a stream id of 64 bits and a length of 32, both
// big-endian, and then that many octets. Stream 0 is the encoder stream.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "conformance/evidence/form.hpp"
#include "conformance/evidence/listener.hpp"

namespace hpackcheck {

// NAME.out.CAPACITY.BLOCKED.ACK
struct InteropName {
  std::string stem;
  StreamSettings settings;
  bool acknowledges;
};
std::optional<InteropName> interop_name(const std::string& path);

// The first record is a likely one, though it may be cut short.
bool starts_as_records(std::string_view octets);
bool are_whole_records(std::string_view octets);

// Throws InputError.
void read_interop(std::string_view octets, const std::string& path, const Source& source,
                  Listener& listener);
// The encoder stream and the sections of a story, none of which may be on stream 0.
std::string write_interop(const Story& story);

}  // namespace hpackcheck

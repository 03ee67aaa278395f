#pragma once

#include <string>

#include "conformance/evidence/listener.hpp"

namespace hpackcheck {

// Reads every HTTP/2 connection of a pcap or pcapng file, and returns what it has found, as in "a
// capture with 2 HTTP/2 connections". `keylog` may be empty. Throws InputError if there is none.
std::string read_capture(const std::string& path, const std::string& name,
                         const std::string& keylog, Listener& listener);

}  // namespace hpackcheck

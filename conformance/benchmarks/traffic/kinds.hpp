// The kinds of generated traffic, as patterns (pattern.hpp). These are their scopes:
//
//   site    the connection
//   user    whoever the message is from or for
//   page    a user's page view, or a trace
//   spell   a shorter while, for which a rolling cookie or a counter holds
//   type    a number below 8 for the type of resource or call, which tends to come in runs
//   object  a resource of that type, a few of which are popular
//   list    the message
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "conformance/benchmarks/traffic/pattern.hpp"

namespace hpackcheck::benchmarks {

struct TrafficKind {
  std::string_view name;
  // A field with no value is left out. The line "--" comes before trailers.
  std::string_view pattern;
  std::vector<unsigned> connections;  // How many messages each has.
  std::uint64_t users = 1;            // On each connection.
  std::uint64_t objects = 0;  // Of each type. 0: none comes twice, as behind a browser's cache.
  std::uint64_t page_length = 30;  // In messages, on average.
  std::uint64_t pause = 200;       // Between messages, in milliseconds on average.
  bool has_crumbs = false;         // RFC 9113, section 8.2.3.
};

const std::vector<TrafficKind>& traffic_kinds();
const Phrases& traffic_phrases();

}  // namespace hpackcheck::benchmarks

// Wireshark's tshark reads the formats of captures, their link layers and TLS. It is not asked
// about HTTP/2, where it would be one more implementation and not the judge.
#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string>

namespace hpackcheck {

struct Segment {
  std::string sender;  // "127.0.0.1:443"
  std::string receiver;
  std::uint16_t receiving_port = 0;
  std::uint32_t sequence = 0;
  bool syn = false;
  bool ack = false;
  bool fin = false;
  std::string octets;
};

using SegmentVisitor = std::function<void(Segment&)>;

struct CaptureFile {
  std::string path;
  std::string name;  // For messages.
};

// Both throw InputError, also for want of tshark. They return its remark on a file that is cut
// short.
std::string for_each_segment(const CaptureFile& file, const SegmentVisitor& visit);
// The octets are then the plaintext of the TLS records that a segment completes, in order.
std::string for_each_decrypted(const CaptureFile& file, const std::string& keylog,
                               const std::set<std::uint16_t>& server_ports,
                               const SegmentVisitor& visit);

}  // namespace hpackcheck

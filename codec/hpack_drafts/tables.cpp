#include "codec/hpack_drafts/tables.hpp"

#include <algorithm>

namespace hpackcheck::codec::hpack_drafts {

// clang-format off
constexpr std::array<Entry, 60> kStaticTable05 = {{
    {":authority", ""},                       // 1
    {":method", "GET"},                       // 2
    {":method", "POST"},                      // 3
    {":path", "/"},                           // 4
    {":path", "/index.html"},                 // 5
    {":scheme", "http"},                      // 6
    {":scheme", "https"},                     // 7
    {":status", "200"},                       // 8
    {":status", "500"},                       // 9
    {":status", "404"},                       // 10
    {":status", "403"},                       // 11
    {":status", "400"},                       // 12
    {":status", "401"},                       // 13
    {"accept-charset", ""},                   // 14
    {"accept-encoding", ""},                  // 15
    {"accept-language", ""},                  // 16
    {"accept-ranges", ""},                    // 17
    {"accept", ""},                           // 18
    {"access-control-allow-origin", ""},      // 19
    {"age", ""},                              // 20
    {"allow", ""},                            // 21
    {"authorization", ""},                    // 22
    {"cache-control", ""},                    // 23
    {"content-disposition", ""},              // 24
    {"content-encoding", ""},                 // 25
    {"content-language", ""},                 // 26
    {"content-length", ""},                   // 27
    {"content-location", ""},                 // 28
    {"content-range", ""},                    // 29
    {"content-type", ""},                     // 30
    {"cookie", ""},                           // 31
    {"date", ""},                             // 32
    {"etag", ""},                             // 33
    {"expect", ""},                           // 34
    {"expires", ""},                          // 35
    {"from", ""},                             // 36
    {"host", ""},                             // 37
    {"if-match", ""},                         // 38
    {"if-modified-since", ""},                // 39
    {"if-none-match", ""},                    // 40
    {"if-range", ""},                         // 41
    {"if-unmodified-since", ""},              // 42
    {"last-modified", ""},                    // 43
    {"link", ""},                             // 44
    {"location", ""},                         // 45
    {"max-forwards", ""},                     // 46
    {"proxy-authenticate", ""},               // 47
    {"proxy-authorization", ""},              // 48
    {"range", ""},                            // 49
    {"referer", ""},                          // 50
    {"refresh", ""},                          // 51
    {"retry-after", ""},                      // 52
    {"server", ""},                           // 53
    {"set-cookie", ""},                       // 54
    {"strict-transport-security", ""},        // 55
    {"transfer-encoding", ""},                // 56
    {"user-agent", ""},                       // 57
    {"vary", ""},                             // 58
    {"via", ""},                              // 59
    {"www-authenticate", ""},                 // 60
}};
// clang-format on

// The same without `host`.
constexpr std::array<Entry, 59> kStaticTable04 = [] {
  std::array<Entry, 59> table;
  std::copy_if(kStaticTable05.begin(), kStaticTable05.end(), table.begin(),
               [](const Entry& entry) { return entry.name != "host"; });
  return table;
}();

// That of -04, before `:authority` got its name.
constexpr std::array<Entry, 59> kStaticTable20131016 = [] {
  std::array<Entry, 59> table = kStaticTable04;
  table.front().name = ":host";
  return table;
}();

// The codes are canonical, so the length of each symbol's code defines them.
// clang-format off
constexpr hpack::HuffmanCode kRequestCode({
    27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27,  // 0x00
    27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27,  // 0x10
     8, 12, 14, 15, 15,  6,  7, 15, 11, 11, 10, 11,  8,  6,  5,  4,  // 0x20
     5,  5,  5,  6,  6,  6,  6,  6,  6,  6,  9,  8, 18,  6, 17,  9,  // 0x30
    14,  7,  8,  8,  8,  8,  7,  9,  9,  9,  9, 10,  9,  8,  9,  9,  // 0x40
     9,  9,  9,  8,  8,  9,  9,  9,  9,  9, 10, 14, 27, 13, 14,  6,  // 0x50
    19,  5,  6,  5,  6,  4,  6,  6,  6,  5,  7,  7,  5,  6,  5,  5,  // 0x60
     5,  8,  5,  5,  5,  6,  7,  6,  8,  8,  8, 17, 11, 17, 12, 27,  // 0x70
    27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27,  // 0x80
    27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27, 27,  // 0x90
    27, 27, 27, 27, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26,  // 0xa0
    26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26,  // 0xb0
    26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26,  // 0xc0
    26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26,  // 0xd0
    26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26,  // 0xe0
    26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26, 26,  // 0xf0
    26,  // EOS
});

constexpr hpack::HuffmanCode kResponseCode({
    25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25,  // 0x00
    25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25,  // 0x10
     4, 12,  7, 13, 14,  9, 10, 13,  9,  9, 12, 11,  6,  6,  6,  7,  // 0x20
     4,  4,  4,  5,  5,  5,  6,  6,  5,  5,  5,  9, 16,  7, 13, 12,  // 0x30
    16,  7,  8,  8,  8,  8,  8,  6,  9,  8,  8, 10,  9,  6,  8,  8,  // 0x40
     9, 10,  9,  6,  5,  9,  9,  8, 10,  9, 10, 11, 13, 11, 15,  9,  // 0x50
    17,  5,  7,  6,  6,  5,  7,  7,  7,  6,  9,  9,  7,  6,  6,  6,  // 0x60
     6,  9,  6,  6,  6,  6,  7,  8,  7,  8,  9, 16, 14, 16, 16, 25,  // 0x70
    25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25,  // 0x80
    25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25, 25,  // 0x90
    25, 25, 25, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24,  // 0xa0
    24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24,  // 0xb0
    24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24,  // 0xc0
    24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24,  // 0xd0
    24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24,  // 0xe0
    24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24,  // 0xf0
    24,  // EOS
});
// clang-format on

}  // namespace hpackcheck::codec::hpack_drafts

#include "codec/bohe09/tables.hpp"

namespace hpackcheck::codec::bohe09 {

// clang-format off
constexpr std::array<Entry, kStaticEntries> kStaticCache = {{
    {"date", ""},                             // 0x80
    {":scheme", "https"},                     // 0x81
    {":scheme", "http"},                      // 0x82
    {":scheme", "ftp"},                       // 0x83
    {":method", "get"},                       // 0x84
    {":method", "post"},                      // 0x85
    {":method", "put"},                       // 0x86
    {":method", "delete"},                    // 0x87
    {":method", "options"},                   // 0x88
    {":method", "patch"},                     // 0x89
    {":method", "connect"},                   // 0x8a
    {":path", "/"},                           // 0x8b
    {":host", ""},                            // 0x8c
    {"cookie", ""},                           // 0x8d
    {":status", ""},                          // 0x8e
    {":status-text", ""},                     // 0x8f
    {":version", ""},                         // 0x90
    {"accept", ""},                           // 0x91
    {"accept-charset", ""},                   // 0x92
    {"accept-encoding", ""},                  // 0x93
    {"accept-language", ""},                  // 0x94
    {"accept-ranges", ""},                    // 0x95
    {"allow", ""},                            // 0x96
    {"authorization", ""},                    // 0x97
    {"cache-control", ""},                    // 0x98
    {"content-base", ""},                     // 0x99
    {"content-encoding", ""},                 // 0x9a
    {"content-length", ""},                   // 0x9b
    {"content-location", ""},                 // 0x9c
    {"content-md5", ""},                      // 0x9d
    {"content-range", ""},                    // 0x9e
    {"content-type", ""},                     // 0x9f
    {"content-disposition", ""},              // 0xa0
    {"content-language", ""},                 // 0xa1
    {"etag", ""},                             // 0xa2
    {"expect", ""},                           // 0xa3
    {"expires", ""},                          // 0xa4
    {"from", ""},                             // 0xa5
    {"if-match", ""},                         // 0xa6
    {"if-modified-since", ""},                // 0xa7
    {"if-none-match", ""},                    // 0xa8
    {"if-range", ""},                         // 0xa9
    {"if-unmodified-since", ""},              // 0xaa
    {"last-modified", ""},                    // 0xab
    {"location", ""},                         // 0xac
    {"max-forwards", ""},                     // 0xad
    {"origin", ""},                           // 0xae
    {"pragma", ""},                           // 0xaf
    {"proxy-authenticate", ""},               // 0xb0
    {"proxy-authorization", ""},              // 0xb1
    {"range", ""},                            // 0xb2
    {"referer", ""},                          // 0xb3
    {"retry-after", ""},                      // 0xb4
    {"server", ""},                           // 0xb5
    {"set-cookie", ""},                       // 0xb6
    {"status", ""},                           // 0xb7
    {"te", ""},                               // 0xb8
    {"trailer", ""},                          // 0xb9
    {"transfer-encoding", ""},                // 0xba
    {"upgrade", ""},                          // 0xbb
    {"user-agent", ""},                       // 0xbc
    {"vary", ""},                             // 0xbd
    {"via", ""},                              // 0xbe
    {"warning", ""},                          // 0xbf
    {"www-authenticate", ""},                 // 0xc0
    {"access-control-allow-origin", ""},      // 0xc1
    {"get-dictionary", ""},                   // 0xc2
    {"p3p", ""},                              // 0xc3
    {"link", ""},                             // 0xc4
    {"prefer", ""},                           // 0xc5
    {"preference-applied", ""},               // 0xc6
    {"accept-patch", ""},                     // 0xc7
}};

// The code is canonical, so the length of each symbol's code defines it.
constexpr TextCode kTextCode({
    25, 25, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24,  // 0x00
    24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24,  // 0x10
    12, 12, 14, 15, 15,  6,  7, 15, 12, 12, 12, 12, 10,  6,  5,  5,  // 0x20
     6,  6,  6,  6,  7,  7,  7,  7,  7,  7,  6, 10, 18,  6, 17,  9,  // 0x30
    13,  8,  9,  8,  8,  9,  8, 10, 10,  9, 10, 11, 10,  9, 10, 10,  // 0x40
     9, 10,  9,  9,  9, 10, 10, 10, 10, 10, 10, 14, 24, 14, 14,  7,  // 0x50
    19,  5,  7,  5,  6,  4,  6,  6,  6,  5,  8,  8,  6,  6,  6,  5,  // 0x60
     5,  9,  5,  5,  5,  6,  8,  6,  8,  8,  9, 17, 12, 17, 12,  6,  // 0x70
     0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  // 0x80
     0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  // 0x90
     0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  // 0xa0
     0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  // 0xb0
     0,  0,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  // 0xc0
     8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  // 0xd0
     8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  8,  // 0xe0
     8,  8,  8,  8,  8,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  0,  // 0xf0
});
// clang-format on

}  // namespace hpackcheck::codec::bohe09

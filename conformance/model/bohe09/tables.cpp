#include "conformance/model/bohe09/format.hpp"

namespace hpackcheck::model::bohe09 {
namespace {

// clang-format off

// A NIL value is empty text. The slots from 0xc8 on have no name either, and are unallocated.
HeaderList static_cache() {
  return {
    /* 0x80 */ {"date"},                   {":scheme", "https"},       {":scheme", "http"},
    /* 0x83 */ {":scheme", "ftp"},         {":method", "get"},         {":method", "post"},
    /* 0x86 */ {":method", "put"},         {":method", "delete"},      {":method", "options"},
    /* 0x89 */ {":method", "patch"},       {":method", "connect"},     {":path", "/"},
    /* 0x8c */ {":host"},                  {"cookie"},                 {":status"},
    /* 0x8f */ {":status-text"},           {":version"},               {"accept"},
    /* 0x92 */ {"accept-charset"},         {"accept-encoding"},        {"accept-language"},
    /* 0x95 */ {"accept-ranges"},          {"allow"},                  {"authorization"},
    /* 0x98 */ {"cache-control"},          {"content-base"},           {"content-encoding"},
    /* 0x9b */ {"content-length"},         {"content-location"},       {"content-md5"},
    /* 0x9e */ {"content-range"},          {"content-type"},           {"content-disposition"},
    /* 0xa1 */ {"content-language"},       {"etag"},                   {"expect"},
    /* 0xa4 */ {"expires"},                {"from"},                   {"if-match"},
    /* 0xa7 */ {"if-modified-since"},      {"if-none-match"},          {"if-range"},
    /* 0xaa */ {"if-unmodified-since"},    {"last-modified"},          {"location"},
    /* 0xad */ {"max-forwards"},           {"origin"},                 {"pragma"},
    /* 0xb0 */ {"proxy-authenticate"},     {"proxy-authorization"},    {"range"},
    /* 0xb3 */ {"referer"},                {"retry-after"},            {"server"},
    /* 0xb6 */ {"set-cookie"},             {"status"},                 {"te"},
    /* 0xb9 */ {"trailer"},                {"transfer-encoding"},      {"upgrade"},
    /* 0xbc */ {"user-agent"},             {"vary"},                   {"via"},
    /* 0xbf */ {"warning"},                {"www-authenticate"},   {"access-control-allow-origin"},
    /* 0xc2 */ {"get-dictionary"},         {"p3p"},                    {"link"},
    /* 0xc5 */ {"prefer"},                 {"preference-applied"},     {"accept-patch"},
  };
}

HuffmanTable ascii_codes() {
  return {
    /* 0x00 */ {0x1fffffe, 25}, {0x1ffffff, 25}, {0xffffe0, 24},  {0xffffe1, 24},  {0xffffe2, 24},
    /* 0x05 */ {0xffffe3, 24},  {0xffffe4, 24},  {0xffffe5, 24},  {0xffffe6, 24},  {0xffffe7, 24},
    /* 0x0a */ {0xffffe8, 24},  {0xffffe9, 24},  {0xffffea, 24},  {0xffffeb, 24},  {0xffffec, 24},
    /* 0x0f */ {0xffffed, 24},  {0xffffee, 24},  {0xffffef, 24},  {0xfffff0, 24},  {0xfffff1, 24},
    /* 0x14 */ {0xfffff2, 24},  {0xfffff3, 24},  {0xfffff4, 24},  {0xfffff5, 24},  {0xfffff6, 24},
    /* 0x19 */ {0xfffff7, 24},  {0xfffff8, 24},  {0xfffff9, 24},  {0xfffffa, 24},  {0xfffffb, 24},
    /* 0x1e */ {0xfffffc, 24},  {0xfffffd, 24},  {0xff6, 12},     {0xff7, 12},     {0x3ffa, 14},
    /* 0x23 */ {0x7ffc, 15},    {0x7ffd, 15},    {0x18, 6},       {0x54, 7},       {0x7ffe, 15},
    /* 0x28 */ {0xff8, 12},     {0xff9, 12},     {0xffa, 12},     {0xffb, 12},     {0x3ee, 10},
    /* 0x2d */ {0x19, 6},       {0x2, 5},        {0x3, 5},        {0x1a, 6},       {0x1b, 6},
    /* 0x32 */ {0x1c, 6},       {0x1d, 6},       {0x55, 7},       {0x56, 7},       {0x57, 7},
    /* 0x37 */ {0x58, 7},       {0x59, 7},       {0x5a, 7},       {0x1e, 6},       {0x3ef, 10},
    /* 0x3c */ {0x3fffe, 18},   {0x1f, 6},       {0x1fffc, 17},   {0x1ec, 9},      {0x1ffc, 13},
    /* 0x41 */ {0xba, 8},       {0x1ed, 9},      {0xbb, 8},       {0xbc, 8},       {0x1ee, 9},
    /* 0x46 */ {0xbd, 8},       {0x3f0, 10},     {0x3f1, 10},     {0x1ef, 9},      {0x3f2, 10},
    /* 0x4b */ {0x7fa, 11},     {0x3f3, 10},     {0x1f0, 9},      {0x3f4, 10},     {0x3f5, 10},
    /* 0x50 */ {0x1f1, 9},      {0x3f6, 10},     {0x1f2, 9},      {0x1f3, 9},      {0x1f4, 9},
    /* 0x55 */ {0x3f7, 10},     {0x3f8, 10},     {0x3f9, 10},     {0x3fa, 10},     {0x3fb, 10},
    /* 0x5a */ {0x3fc, 10},     {0x3ffb, 14},    {0xfffffe, 24},  {0x3ffc, 14},    {0x3ffd, 14},
    /* 0x5f */ {0x5b, 7},       {0x7fffe, 19},   {0x4, 5},        {0x5c, 7},       {0x5, 5},
    /* 0x64 */ {0x20, 6},       {0x0, 4},        {0x21, 6},       {0x22, 6},       {0x23, 6},
    /* 0x69 */ {0x6, 5},        {0xbe, 8},       {0xbf, 8},       {0x24, 6},       {0x25, 6},
    /* 0x6e */ {0x26, 6},       {0x7, 5},        {0x8, 5},        {0x1f5, 9},      {0x9, 5},
    /* 0x73 */ {0xa, 5},        {0xb, 5},        {0x27, 6},       {0xc0, 8},       {0x28, 6},
    /* 0x78 */ {0xc1, 8},       {0xc2, 8},       {0x1f6, 9},      {0x1fffd, 17},   {0xffc, 12},
    /* 0x7d */ {0x1fffe, 17},   {0xffd, 12},     {0x29, 6},
  };
}

HuffmanTable leading_octet_codes() {
  return {
    /* 0xc2 */ {0xc3, 8},       {0xc4, 8},       {0xc5, 8},       {0xc6, 8},       {0xc7, 8},
    /* 0xc7 */ {0xc8, 8},       {0xc9, 8},       {0xca, 8},       {0xcb, 8},       {0xcc, 8},
    /* 0xcc */ {0xcd, 8},       {0xce, 8},       {0xcf, 8},       {0xd0, 8},       {0xd1, 8},
    /* 0xd1 */ {0xd2, 8},       {0xd3, 8},       {0xd4, 8},       {0xd5, 8},       {0xd6, 8},
    /* 0xd6 */ {0xd7, 8},       {0xd8, 8},       {0xd9, 8},       {0xda, 8},       {0xdb, 8},
    /* 0xdb */ {0xdc, 8},       {0xdd, 8},       {0xde, 8},       {0xdf, 8},       {0xe0, 8},
    /* 0xe0 */ {0xe1, 8},       {0xe2, 8},       {0xe3, 8},       {0xe4, 8},       {0xe5, 8},
    /* 0xe5 */ {0xe6, 8},       {0xe7, 8},       {0xe8, 8},       {0xe9, 8},       {0xea, 8},
    /* 0xea */ {0xeb, 8},       {0xec, 8},       {0xed, 8},       {0xee, 8},       {0xef, 8},
    /* 0xef */ {0xf0, 8},       {0xf1, 8},       {0xf2, 8},       {0xf3, 8},       {0xf4, 8},
    /* 0xf4 */ {0xf5, 8},
  };
}

// clang-format on

// The request table and the response table are printed alike.
HuffmanTable huffman_table() {
  constexpr std::size_t kFirstLeadingOctet = 0xc2;
  HuffmanTable table = ascii_codes();
  table.resize(kFirstLeadingOctet);
  for (const HuffmanSymbol& code : leading_octet_codes()) table.push_back(code);
  return table;
}

}  // namespace

Tables appendix_tables() { return {static_cache(), huffman_table(), huffman_table()}; }

}  // namespace hpackcheck::model::bohe09

#include "conformance/model/delta03/format.hpp"

namespace hpackcheck::model::delta03 {
namespace {

// clang-format off

// Appendix A.
HeaderList static_entries() {
  return {
    /*  0 */ {":path", "/"},             {":scheme", "http"},        {":scheme", "https"},
    /*  3 */ {":method", "get"},         {":host"},                  {"cookie"},
    /*  6 */ {":status", "200"},         {":status-text", "OK"},     {":version", "1.1"},
    /*  9 */ {"accept"},                 {"accept-charset"},         {"accept-encoding"},
    /* 12 */ {"accept-language"},        {"accept-ranges"},          {"allow"},
    /* 15 */ {"authorizations"},         {"cache-control"},          {"content-base"},
    /* 18 */ {"content-encoding"},       {"content-length"},         {"content-location"},
    /* 21 */ {"content-md5"},            {"content-range"},          {"content-type"},
    /* 24 */ {"date"},                   {"etag"},                   {"expect"},
    /* 27 */ {"expires"},                {"from"},                   {"if-match"},
    /* 30 */ {"if-modified-since"},      {"if-none-match"},          {"if-range"},
    /* 33 */ {"if-unmodified-since"},    {"last-modified"},          {"location"},
    /* 36 */ {"max-forwards"},           {"origin"},                 {"pragma"},
    /* 39 */ {"proxy-authenticate"},     {"proxy-authorization"},    {"range"},
    /* 42 */ {"referer"},                {"retry-after"},            {"server"},
    /* 45 */ {"set-cookie"},             {"status"},                 {"te"},
    /* 48 */ {"trailer"},                {"transfer-encoding"},      {"upgrade"},
    /* 51 */ {"user-agent"},             {"vary"},                   {"via"},
    /* 54 */ {"warning"},                {"www-authenticate"},   {"access-control-allow-origin"},
    /* 57 */ {"content-disposition"},    {"get-dictionary"},         {"p3p"},
    /* 60 */ {"x-content-type-options"}, {"x-frame-options"},        {"x-powered-by"},
    /* 63 */ {"x-xss-protection"},
    // Not printed, but section 11.2 stores its first entry at 65 (docs/formats.md).
    /* 64 */ {"connection", "keep-alive"},
  };
}

// Appendix B.
HuffmanTable request_code() {
  return {
    /*   0 */ {0x7ffffbc, 27}, {0x7ffffbd, 27}, {0x7ffffbe, 27}, {0x7ffffbf, 27}, {0x7ffffc0, 27},
    /*   5 */ {0x7ffffc1, 27}, {0x7ffffc2, 27}, {0x7ffffc3, 27}, {0x7ffffc4, 27}, {0x7ffffc5, 27},
    /*  10 */ {0x7ffffc6, 27}, {0x7ffffc7, 27}, {0x7ffffc8, 27}, {0x7ffffc9, 27}, {0x7ffffca, 27},
    /*  15 */ {0x7ffffcb, 27}, {0x7ffffcc, 27}, {0x7ffffcd, 27}, {0x7ffffce, 27}, {0x7ffffcf, 27},
    /*  20 */ {0x7ffffd0, 27}, {0x7ffffd1, 27}, {0x7ffffd2, 27}, {0x7ffffd3, 27}, {0x7ffffd4, 27},
    /*  25 */ {0x7ffffd5, 27}, {0x7ffffd6, 27}, {0x7ffffd7, 27}, {0x7ffffd8, 27}, {0x7ffffd9, 27},
    /*  30 */ {0x7ffffda, 27}, {0x7ffffdb, 27}, {0xff6, 12},     {0xff7, 12},     {0x3ffa, 14},
    /*  35 */ {0x7ffc, 15},    {0x7ffd, 15},    {0x26, 6},       {0x70, 7},       {0x7ffe, 15},
    /*  40 */ {0xff8, 12},     {0xff9, 12},     {0xffa, 12},     {0xffb, 12},     {0x3f8, 10},
    /*  45 */ {0x27, 6},       {0x6, 5},        {0x0, 4},        {0x7, 5},        {0x8, 5},
    /*  50 */ {0x9, 5},        {0x28, 6},       {0x71, 7},       {0x29, 6},       {0x72, 7},
    /*  55 */ {0x2a, 6},       {0x73, 7},       {0x2b, 6},       {0x2c, 6},       {0x1e8, 9},
    /*  60 */ {0x3fffe, 18},   {0x2d, 6},       {0x1fffc, 17},   {0x1e9, 9},      {0x1ffc, 13},
    /*  65 */ {0xec, 8},       {0xed, 8},       {0xee, 8},       {0xef, 8},       {0x1ea, 9},
    /*  70 */ {0x74, 7},       {0x1eb, 9},      {0x1ec, 9},      {0x1ed, 9},      {0x3f9, 10},
    /*  75 */ {0x7fa, 11},     {0x1ee, 9},      {0x1ef, 9},      {0x1f0, 9},      {0x1f1, 9},
    /*  80 */ {0x1f2, 9},      {0x3fa, 10},     {0x1f3, 9},      {0x1f4, 9},      {0x1f5, 9},
    /*  85 */ {0x1f6, 9},      {0x1f7, 9},      {0x1f8, 9},      {0x1f9, 9},      {0x3fb, 10},
    /*  90 */ {0x3fc, 10},     {0x3ffb, 14},    {0x7ffffdc, 27}, {0x3ffc, 14},    {0x3ffd, 14},
    /*  95 */ {0x2e, 6},       {0x7fffe, 19},   {0xa, 5},        {0x2f, 6},       {0xb, 5},
    /* 100 */ {0x30, 6},       {0x1, 4},        {0x31, 6},       {0x32, 6},       {0x33, 6},
    /* 105 */ {0xc, 5},        {0x75, 7},       {0xf0, 8},       {0x34, 6},       {0x35, 6},
    /* 110 */ {0xd, 5},        {0xe, 5},        {0xf, 5},        {0x1fa, 9},      {0x10, 5},
    /* 115 */ {0x11, 5},       {0x2, 4},        {0x36, 6},       {0xf1, 8},       {0x37, 6},
    /* 120 */ {0xf2, 8},       {0xf3, 8},       {0x1fb, 9},      {0x1fffd, 17},   {0xffc, 12},
    /* 125 */ {0x1fffe, 17},   {0xffd, 12},     {0x7ffffdd, 27}, {0x7ffffde, 27}, {0x7ffffdf, 27},
    /* 130 */ {0x7ffffe0, 27}, {0x7ffffe1, 27}, {0x7ffffe2, 27}, {0x7ffffe3, 27}, {0x7ffffe4, 27},
    /* 135 */ {0x7ffffe5, 27}, {0x7ffffe6, 27}, {0x7ffffe7, 27}, {0x7ffffe8, 27}, {0x7ffffe9, 27},
    /* 140 */ {0x7ffffea, 27}, {0x7ffffeb, 27}, {0x7ffffec, 27}, {0x7ffffed, 27}, {0x7ffffee, 27},
    /* 145 */ {0x7ffffef, 27}, {0x7fffff0, 27}, {0x7fffff1, 27}, {0x7fffff2, 27}, {0x7fffff3, 27},
    /* 150 */ {0x7fffff4, 27}, {0x7fffff5, 27}, {0x7fffff6, 27}, {0x7fffff7, 27}, {0x7fffff8, 27},
    /* 155 */ {0x7fffff9, 27}, {0x7fffffa, 27}, {0x7fffffb, 27}, {0x7fffffc, 27}, {0x7fffffd, 27},
    /* 160 */ {0x7fffffe, 27}, {0x7ffffff, 27}, {0x3ffff80, 26}, {0x3ffff81, 26}, {0x3ffff82, 26},
    /* 165 */ {0x3ffff83, 26}, {0x3ffff84, 26}, {0x3ffff85, 26}, {0x3ffff86, 26}, {0x3ffff87, 26},
    /* 170 */ {0x3ffff88, 26}, {0x3ffff89, 26}, {0x3ffff8a, 26}, {0x3ffff8b, 26}, {0x3ffff8c, 26},
    /* 175 */ {0x3ffff8d, 26}, {0x3ffff8e, 26}, {0x3ffff8f, 26}, {0x3ffff90, 26}, {0x3ffff91, 26},
    /* 180 */ {0x3ffff92, 26}, {0x3ffff93, 26}, {0x3ffff94, 26}, {0x3ffff95, 26}, {0x3ffff96, 26},
    /* 185 */ {0x3ffff97, 26}, {0x3ffff98, 26}, {0x3ffff99, 26}, {0x3ffff9a, 26}, {0x3ffff9b, 26},
    /* 190 */ {0x3ffff9c, 26}, {0x3ffff9d, 26}, {0x3ffff9e, 26}, {0x3ffff9f, 26}, {0x3ffffa0, 26},
    /* 195 */ {0x3ffffa1, 26}, {0x3ffffa2, 26}, {0x3ffffa3, 26}, {0x3ffffa4, 26}, {0x3ffffa5, 26},
    /* 200 */ {0x3ffffa6, 26}, {0x3ffffa7, 26}, {0x3ffffa8, 26}, {0x3ffffa9, 26}, {0x3ffffaa, 26},
    /* 205 */ {0x3ffffab, 26}, {0x3ffffac, 26}, {0x3ffffad, 26}, {0x3ffffae, 26}, {0x3ffffaf, 26},
    /* 210 */ {0x3ffffb0, 26}, {0x3ffffb1, 26}, {0x3ffffb2, 26}, {0x3ffffb3, 26}, {0x3ffffb4, 26},
    /* 215 */ {0x3ffffb5, 26}, {0x3ffffb6, 26}, {0x3ffffb7, 26}, {0x3ffffb8, 26}, {0x3ffffb9, 26},
    /* 220 */ {0x3ffffba, 26}, {0x3ffffbb, 26}, {0x3ffffbc, 26}, {0x3ffffbd, 26}, {0x3ffffbe, 26},
    /* 225 */ {0x3ffffbf, 26}, {0x3ffffc0, 26}, {0x3ffffc1, 26}, {0x3ffffc2, 26}, {0x3ffffc3, 26},
    /* 230 */ {0x3ffffc4, 26}, {0x3ffffc5, 26}, {0x3ffffc6, 26}, {0x3ffffc7, 26}, {0x3ffffc8, 26},
    /* 235 */ {0x3ffffc9, 26}, {0x3ffffca, 26}, {0x3ffffcb, 26}, {0x3ffffcc, 26}, {0x3ffffcd, 26},
    /* 240 */ {0x3ffffce, 26}, {0x3ffffcf, 26}, {0x3ffffd0, 26}, {0x3ffffd1, 26}, {0x3ffffd2, 26},
    /* 245 */ {0x3ffffd3, 26}, {0x3ffffd4, 26}, {0x3ffffd5, 26}, {0x3ffffd6, 26}, {0x3ffffd7, 26},
    /* 250 */ {0x3ffffd8, 26}, {0x3ffffd9, 26}, {0x3ffffda, 26}, {0x3ffffdb, 26}, {0x3ffffdc, 26},
    /* 255 */ {0x3ffffdd, 26}, {0x12, 5},
  };
}

// Appendix C.
HuffmanTable response_code() {
  return {
    /*   0 */ {0x3ffffbe, 26}, {0x3ffffbf, 26}, {0x3ffffc0, 26}, {0x3ffffc1, 26}, {0x3ffffc2, 26},
    /*   5 */ {0x3ffffc3, 26}, {0x3ffffc4, 26}, {0x3ffffc5, 26}, {0x3ffffc6, 26}, {0x3ffffc7, 26},
    /*  10 */ {0x3ffffc8, 26}, {0x3ffffc9, 26}, {0x3ffffca, 26}, {0x3ffffcb, 26}, {0x3ffffcc, 26},
    /*  15 */ {0x3ffffcd, 26}, {0x3ffffce, 26}, {0x3ffffcf, 26}, {0x3ffffd0, 26}, {0x3ffffd1, 26},
    /*  20 */ {0x3ffffd2, 26}, {0x3ffffd3, 26}, {0x3ffffd4, 26}, {0x3ffffd5, 26}, {0x3ffffd6, 26},
    /*  25 */ {0x3ffffd7, 26}, {0x3ffffd8, 26}, {0x3ffffd9, 26}, {0x3ffffda, 26}, {0x3ffffdb, 26},
    /*  30 */ {0x3ffffdc, 26}, {0x3ffffdd, 26}, {0x0, 4},        {0xffa, 12},     {0x68, 7},
    /*  35 */ {0x3ffa, 14},    {0x7ffc, 15},    {0x1ea, 9},      {0x3f8, 10},     {0x1ffc, 13},
    /*  40 */ {0x1eb, 9},      {0x1ec, 9},      {0xffb, 12},     {0x3f9, 10},     {0x26, 6},
    /*  45 */ {0x27, 6},       {0x69, 7},       {0xe8, 8},       {0x1, 4},        {0x2, 4},
    /*  50 */ {0x3, 4},        {0x8, 5},        {0x9, 5},        {0xa, 5},        {0x28, 6},
    /*  55 */ {0xb, 5},        {0xc, 5},        {0xd, 5},        {0xe, 5},        {0x1ed, 9},
    /*  60 */ {0xfffc, 16},    {0x6a, 7},       {0x3ffb, 14},    {0xffc, 12},     {0x1fffc, 17},
    /*  65 */ {0x6b, 7},       {0x1ee, 9},      {0xe9, 8},       {0xea, 8},       {0xeb, 8},
    /*  70 */ {0xec, 8},       {0x29, 6},       {0x1ef, 9},      {0x1f0, 9},      {0xed, 8},
    /*  75 */ {0x3fa, 10},     {0x1f1, 9},      {0x2a, 6},       {0xee, 8},       {0xef, 8},
    /*  80 */ {0x1f2, 9},      {0x1f3, 9},      {0x1f4, 9},      {0x6c, 7},       {0xf, 5},
    /*  85 */ {0x1f5, 9},      {0x1f6, 9},      {0xf0, 8},       {0x3fb, 10},     {0x3fc, 10},
    /*  90 */ {0x3fd, 10},     {0xffd, 12},     {0x3ffc, 14},    {0x7fc, 11},     {0x7ffd, 15},
    /*  95 */ {0x1f7, 9},      {0x3fffe, 18},   {0x10, 5},       {0x6d, 7},       {0x2b, 6},
    /* 100 */ {0x2c, 6},       {0x11, 5},       {0x6e, 7},       {0x6f, 7},       {0x70, 7},
    /* 105 */ {0x2d, 6},       {0x1f8, 9},      {0x1f9, 9},      {0x71, 7},       {0x72, 7},
    /* 110 */ {0x2e, 6},       {0x2f, 6},       {0x30, 6},       {0x1fa, 9},      {0x31, 6},
    /* 115 */ {0x73, 7},       {0x32, 6},       {0x33, 6},       {0xf1, 8},       {0xf2, 8},
    /* 120 */ {0xf3, 8},       {0xf4, 8},       {0x1fb, 9},      {0x1fffd, 17},   {0x3ffd, 14},
    /* 125 */ {0x1fffe, 17},   {0xfffd, 16},    {0x3ffffde, 26}, {0x3ffffdf, 26}, {0x3ffffe0, 26},
    /* 130 */ {0x3ffffe1, 26}, {0x3ffffe2, 26}, {0x3ffffe3, 26}, {0x3ffffe4, 26}, {0x3ffffe5, 26},
    /* 135 */ {0x3ffffe6, 26}, {0x3ffffe7, 26}, {0x3ffffe8, 26}, {0x3ffffe9, 26}, {0x3ffffea, 26},
    /* 140 */ {0x3ffffeb, 26}, {0x3ffffec, 26}, {0x3ffffed, 26}, {0x3ffffee, 26}, {0x3ffffef, 26},
    /* 145 */ {0x3fffff0, 26}, {0x3fffff1, 26}, {0x3fffff2, 26}, {0x3fffff3, 26}, {0x3fffff4, 26},
    /* 150 */ {0x3fffff5, 26}, {0x3fffff6, 26}, {0x3fffff7, 26}, {0x3fffff8, 26}, {0x3fffff9, 26},
    /* 155 */ {0x3fffffa, 26}, {0x3fffffb, 26}, {0x3fffffc, 26}, {0x3fffffd, 26}, {0x3fffffe, 26},
    /* 160 */ {0x3ffffff, 26}, {0x1ffff80, 25}, {0x1ffff81, 25}, {0x1ffff82, 25}, {0x1ffff83, 25},
    /* 165 */ {0x1ffff84, 25}, {0x1ffff85, 25}, {0x1ffff86, 25}, {0x1ffff87, 25}, {0x1ffff88, 25},
    /* 170 */ {0x1ffff89, 25}, {0x1ffff8a, 25}, {0x1ffff8b, 25}, {0x1ffff8c, 25}, {0x1ffff8d, 25},
    /* 175 */ {0x1ffff8e, 25}, {0x1ffff8f, 25}, {0x1ffff90, 25}, {0x1ffff91, 25}, {0x1ffff92, 25},
    /* 180 */ {0x1ffff93, 25}, {0x1ffff94, 25}, {0x1ffff95, 25}, {0x1ffff96, 25}, {0x1ffff97, 25},
    /* 185 */ {0x1ffff98, 25}, {0x1ffff99, 25}, {0x1ffff9a, 25}, {0x1ffff9b, 25}, {0x1ffff9c, 25},
    /* 190 */ {0x1ffff9d, 25}, {0x1ffff9e, 25}, {0x1ffff9f, 25}, {0x1ffffa0, 25}, {0x1ffffa1, 25},
    /* 195 */ {0x1ffffa2, 25}, {0x1ffffa3, 25}, {0x1ffffa4, 25}, {0x1ffffa5, 25}, {0x1ffffa6, 25},
    /* 200 */ {0x1ffffa7, 25}, {0x1ffffa8, 25}, {0x1ffffa9, 25}, {0x1ffffaa, 25}, {0x1ffffab, 25},
    /* 205 */ {0x1ffffac, 25}, {0x1ffffad, 25}, {0x1ffffae, 25}, {0x1ffffaf, 25}, {0x1ffffb0, 25},
    /* 210 */ {0x1ffffb1, 25}, {0x1ffffb2, 25}, {0x1ffffb3, 25}, {0x1ffffb4, 25}, {0x1ffffb5, 25},
    /* 215 */ {0x1ffffb6, 25}, {0x1ffffb7, 25}, {0x1ffffb8, 25}, {0x1ffffb9, 25}, {0x1ffffba, 25},
    /* 220 */ {0x1ffffbb, 25}, {0x1ffffbc, 25}, {0x1ffffbd, 25}, {0x1ffffbe, 25}, {0x1ffffbf, 25},
    /* 225 */ {0x1ffffc0, 25}, {0x1ffffc1, 25}, {0x1ffffc2, 25}, {0x1ffffc3, 25}, {0x1ffffc4, 25},
    /* 230 */ {0x1ffffc5, 25}, {0x1ffffc6, 25}, {0x1ffffc7, 25}, {0x1ffffc8, 25}, {0x1ffffc9, 25},
    /* 235 */ {0x1ffffca, 25}, {0x1ffffcb, 25}, {0x1ffffcc, 25}, {0x1ffffcd, 25}, {0x1ffffce, 25},
    /* 240 */ {0x1ffffcf, 25}, {0x1ffffd0, 25}, {0x1ffffd1, 25}, {0x1ffffd2, 25}, {0x1ffffd3, 25},
    /* 245 */ {0x1ffffd4, 25}, {0x1ffffd5, 25}, {0x1ffffd6, 25}, {0x1ffffd7, 25}, {0x1ffffd8, 25},
    /* 250 */ {0x1ffffd9, 25}, {0x1ffffda, 25}, {0x1ffffdb, 25}, {0x1ffffdc, 25}, {0x1ffffdd, 25},
    /* 255 */ {0x1ffffde, 25}, {0x12, 5},
  };
}

// clang-format on

}  // namespace

Tables appendix_tables() { return {static_entries(), request_code(), response_code()}; }

}  // namespace hpackcheck::model::delta03

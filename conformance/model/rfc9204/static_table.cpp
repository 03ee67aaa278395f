// Each line opens with the index of its first row.
#include "conformance/model/rfc9204/format.hpp"

namespace hpackcheck::model::rfc9204 {

HeaderList static_table() {
  // clang-format off
  return {
      /*  0 */ {":authority"}, {":path", "/"}, {"age", "0"}, {"content-disposition"},
      /*  4 */ {"content-length", "0"}, {"cookie"}, {"date"}, {"etag"}, {"if-modified-since"},
      /*  9 */ {"if-none-match"}, {"last-modified"}, {"link"}, {"location"}, {"referer"},
      /* 14 */ {"set-cookie"}, {":method", "CONNECT"}, {":method", "DELETE"}, {":method", "GET"},
      /* 18 */ {":method", "HEAD"}, {":method", "OPTIONS"}, {":method", "POST"}, {":method", "PUT"},
      /* 22 */ {":scheme", "http"}, {":scheme", "https"}, {":status", "103"}, {":status", "200"},
      /* 26 */ {":status", "304"}, {":status", "404"}, {":status", "503"}, {"accept", "*/*"},
      /* 30 */ {"accept", "application/dns-message"}, {"accept-encoding", "gzip, deflate, br"},
      /* 32 */ {"accept-ranges", "bytes"}, {"access-control-allow-headers", "cache-control"},
      /* 34 */ {"access-control-allow-headers", "content-type"},
      /* 35 */ {"access-control-allow-origin", "*"}, {"cache-control", "max-age=0"},
      /* 37 */ {"cache-control", "max-age=2592000"}, {"cache-control", "max-age=604800"},
      /* 39 */ {"cache-control", "no-cache"}, {"cache-control", "no-store"},
      /* 41 */ {"cache-control", "public, max-age=31536000"}, {"content-encoding", "br"},
      /* 43 */ {"content-encoding", "gzip"}, {"content-type", "application/dns-message"},
      /* 45 */ {"content-type", "application/javascript"}, {"content-type", "application/json"},
      /* 47 */ {"content-type", "application/x-www-form-urlencoded"}, {"content-type", "image/gif"},
      /* 49 */ {"content-type", "image/jpeg"}, {"content-type", "image/png"},
      /* 51 */ {"content-type", "text/css"}, {"content-type", "text/html; charset=utf-8"},
      /* 53 */ {"content-type", "text/plain"}, {"content-type", "text/plain;charset=utf-8"},
      /* 55 */ {"range", "bytes=0-"}, {"strict-transport-security", "max-age=31536000"},
      /* 57 */ {"strict-transport-security", "max-age=31536000; includesubdomains"},
      /* 58 */ {"strict-transport-security", "max-age=31536000; includesubdomains; preload"},
      /* 59 */ {"vary", "accept-encoding"}, {"vary", "origin"},
      /* 61 */ {"x-content-type-options", "nosniff"}, {"x-xss-protection", "1; mode=block"},
      /* 63 */ {":status", "100"}, {":status", "204"}, {":status", "206"}, {":status", "302"},
      /* 67 */ {":status", "400"}, {":status", "403"}, {":status", "421"}, {":status", "425"},
      /* 71 */ {":status", "500"}, {"accept-language"},
      /* 73 */ {"access-control-allow-credentials", "FALSE"},
      /* 74 */ {"access-control-allow-credentials", "TRUE"}, {"access-control-allow-headers", "*"},
      /* 76 */ {"access-control-allow-methods", "get"},
      /* 77 */ {"access-control-allow-methods", "get, post, options"},
      /* 78 */ {"access-control-allow-methods", "options"},
      /* 79 */ {"access-control-expose-headers", "content-length"},
      /* 80 */ {"access-control-request-headers", "content-type"},
      /* 81 */ {"access-control-request-method", "get"}, {"access-control-request-method", "post"},
      /* 83 */ {"alt-svc", "clear"}, {"authorization"},
      /* 85 */ {"content-security-policy", "script-src 'none'; object-src 'none'; base-uri 'none'"},
      /* 86 */ {"early-data", "1"}, {"expect-ct"}, {"forwarded"}, {"if-range"}, {"origin"},
      /* 91 */ {"purpose", "prefetch"}, {"server"}, {"timing-allow-origin", "*"},
      /* 94 */ {"upgrade-insecure-requests", "1"}, {"user-agent"}, {"x-forwarded-for"},
      /* 97 */ {"x-frame-options", "deny"}, {"x-frame-options", "sameorigin"},
  };
  // clang-format on
}

}  // namespace hpackcheck::model::rfc9204

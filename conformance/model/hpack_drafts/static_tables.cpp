// Each line opens with the index that its first row has while the header table is empty.
#include "conformance/model/hpack_drafts/tables.hpp"

namespace hpackcheck::model::hpack_drafts {

HeaderList static_table_05() {
  // clang-format off
  return {
      /*  1 */ {":authority"}, {":method", "GET"}, {":method", "POST"}, {":path", "/"},
      /*  5 */ {":path", "/index.html"}, {":scheme", "http"}, {":scheme", "https"},
      /*  8 */ {":status", "200"}, {":status", "500"}, {":status", "404"}, {":status", "403"},
      /* 12 */ {":status", "400"}, {":status", "401"}, {"accept-charset"}, {"accept-encoding"},
      /* 16 */ {"accept-language"}, {"accept-ranges"}, {"accept"},
      /* 19 */ {"access-control-allow-origin"}, {"age"}, {"allow"}, {"authorization"},
      /* 23 */ {"cache-control"}, {"content-disposition"}, {"content-encoding"},
      /* 26 */ {"content-language"}, {"content-length"}, {"content-location"}, {"content-range"},
      /* 30 */ {"content-type"}, {"cookie"}, {"date"}, {"etag"}, {"expect"}, {"expires"},
      /* 36 */ {"from"}, {"host"}, {"if-match"}, {"if-modified-since"}, {"if-none-match"},
      /* 41 */ {"if-range"}, {"if-unmodified-since"}, {"last-modified"}, {"link"}, {"location"},
      /* 46 */ {"max-forwards"}, {"proxy-authenticate"}, {"proxy-authorization"}, {"range"},
      /* 50 */ {"referer"}, {"refresh"}, {"retry-after"}, {"server"}, {"set-cookie"},
      /* 55 */ {"strict-transport-security"}, {"transfer-encoding"}, {"user-agent"}, {"vary"},
      /* 59 */ {"via"}, {"www-authenticate"},
  };
  // clang-format on
}

// As in -05, but without "host".
HeaderList static_table_04() {
  HeaderList table = static_table_05();
  std::erase(table, Field{"host"});
  return table;
}

// As in -04, but the first entry has its earlier name.
HeaderList static_table_2013_10_16() {
  HeaderList table = static_table_04();
  table.front().name = ":host";
  return table;
}

}  // namespace hpackcheck::model::hpack_drafts

#pragma once

// clang-format off
#include "conformance/support/json/rapidjson_stack.hpp"
// clang-format on

#include <rapidjson/prettywriter.h>
#include <rapidjson/stringbuffer.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "conformance/support/text.hpp"

namespace hpackcheck {

// RapidJSON's writer, for reports. Whatever it is given, it writes valid UTF-8.
class JsonWriter {
 public:
  JsonWriter() { writer_.SetIndent(' ', 2); }

  // Without a key, at the top or inside an array.
  template <typename Body>
  void object(std::string_view key, Body body) {
    write_key(key);
    writer_.StartObject();
    body();
    writer_.EndObject();
  }
  template <typename Body>
  void array(std::string_view key, Body body) {
    write_key(key);
    writer_.StartArray();
    body();
    writer_.EndArray();
  }

  void text(std::string_view key, std::string_view value) {
    write_key(key);
    const std::string valid = is_utf8(value) ? std::string(value) : escaped(value);
    writer_.String(valid.data(), static_cast<rapidjson::SizeType>(valid.size()));
  }
  void number(std::string_view key, std::uint64_t value) {
    write_key(key);
    writer_.Uint64(value);
  }
  void number_or_null(std::string_view key, std::optional<std::uint64_t> value) {
    write_key(key);
    value ? writer_.Uint64(*value) : writer_.Null();
  }
  // `json` is an object already.
  void verbatim(std::string_view key, std::string_view json) {
    write_key(key);
    writer_.RawValue(json.data(), json.size(), rapidjson::kObjectType);
  }
  void flag(std::string_view key, bool value) {
    write_key(key);
    writer_.Bool(value);
  }

  std::string finish() const { return std::string(buffer_.GetString(), buffer_.GetSize()) + "\n"; }

 private:
  void write_key(std::string_view key) {
    if (!key.empty()) writer_.Key(key.data(), static_cast<rapidjson::SizeType>(key.size()));
  }

  rapidjson::StringBuffer buffer_;
  rapidjson::PrettyWriter<rapidjson::StringBuffer> writer_{buffer_};
};

}  // namespace hpackcheck

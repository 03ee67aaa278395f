// The first line of an HTTP/1 message as fields (Header Delta-Compression, section 4.1).
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "hpackcheck/codec/field.hpp"

namespace hpackcheck::codec {

// The part of a line that is missing, or is not as RFC 9112, sections 3 and 4 have it.
enum class FirstLineError : std::uint8_t { none, method, path, version, status, phrase };

struct FirstLine {
  // A request's :method, :path and :version, or a response's :version, :status and :status-text.
  // Their values are views of the line, letter for letter. All are empty after an error.
  std::array<Field, 3> fields{};
  FirstLineError error = FirstLineError::none;
  std::size_t error_offset = 0;  // Where that part starts.
};

// Takes "METHOD PATH VERSION" or "VERSION STATUS-CODE PHRASE", with or without its line ending.
// The phrase may be missing.
[[nodiscard]] FirstLine map_first_line(std::string_view line, Context context);

// As in "the status code is not three digits".
std::string_view describe(FirstLineError error);

}  // namespace hpackcheck::codec

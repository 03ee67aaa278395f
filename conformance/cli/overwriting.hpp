// No command writes over an input, or over a file that is not of the kind that it writes, unless
// it is forced to.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace hpackcheck {

enum class FileKind : std::uint8_t {
  story,
  hex,
  interop,
  json_report,
  junit_report,
  html_report,
  comparison,
  // These two are read in order to be written again.
  known_failures,
  baseline,
};

void allow_overwriting();

// As far as its start shows.
bool is_of_kind(const std::string& path, FileKind kind);
// Throws InputError. An empty path, a stream and an empty file may always be written.
void require_replaceable(const std::string& path, FileKind kind);
void write_output(const std::string& path, FileKind kind, std::string_view content);

}  // namespace hpackcheck

// Users' files. The path "-" is standard input or output. Failures throw InputError.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace hpackcheck {

inline constexpr std::size_t kLargestFile = std::size_t{256} * 1024 * 1024;

// What to call a path in a message. It is not yet escaped.
std::string display_name(const std::string& path);

// The octets of a file of at most kLargestFile.
std::string read_file(const std::string& path);
// The same through decode_text.
std::string read_text_file(const std::string& path);

// Writes the file whole or not at all, and makes its folder if that is missing.
void write_file(const std::string& path, std::string_view content);

// Each file as given, and for each folder the *.json files under it, sorted. None is listed twice.
std::vector<std::string> find_json_files(const std::vector<std::string>& paths);

}  // namespace hpackcheck

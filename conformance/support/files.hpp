// Users' files. The path "-" is standard input or output. Failures throw InputError.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <exception>
#include <utility>
#include "conformance/support/descriptor.hpp"

namespace hpackcheck {

inline constexpr std::size_t kLargestFile = std::size_t{256} * 1024 * 1024;

// What to call a path in a message. It is not yet escaped.
std::string display_name(const std::string& path);

// The octets of a file of at most kLargestFile.
std::string read_file(const std::string& path);
// The same through decode_text.
std::string read_text_file(const std::string& path);

bool is_regular_file(const std::string& path);
// Its first few thousand octets. Empty if it cannot be read.
std::string start_of_file(const std::string& path);

// Every file that is read or found is noted, so that it is not written over, by whatever name.
void note_input(const std::string& path);
bool is_input(const std::string& path);

// Whoever was reading standard output has stopped, as `head` does.
struct OutputClosed : std::exception {};

// A file that is written a part at a time, and takes the place of the old one only when it is
// whole. It keeps no file open, so there may be thousands.
class FileWriter {
 public:
  explicit FileWriter(std::string path) : path_(std::move(path)) {}
  FileWriter(const FileWriter&) = delete;
  FileWriter& operator=(const FileWriter&) = delete;
  ~FileWriter();

  void append(std::string_view content);
  // A stream gets what has been appended so far.
  void flush() { write_out(std::exchange(buffer_, {})); }
  void commit();

 private:
  void write_out(std::string_view content);

  std::string path_;
  std::string temporary_;
  Descriptor device_;  // Or a FIFO, which is written directly.
  std::string buffer_;
};

// Writes the file whole or not at all, and makes its folder if that is missing.
void write_file(const std::string& path, std::string_view content);

// Each file as given, and for each folder the *.json files under it, sorted. None is listed twice.
std::vector<std::string> find_json_files(const std::vector<std::string>& paths);

}  // namespace hpackcheck

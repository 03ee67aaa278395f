#include "conformance/support/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <optional>
#include <random>
#include <set>
#include <system_error>
#include <utility>

#include "conformance/support/descriptor.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/process/signals.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const std::string& name, std::string_view action, int number = errno) {
  throw InputError(fmt::format("{}: cannot {}: {}", escaped(name), action,
                               std::generic_category().message(number)));
}

// While it lives, the signal that a write would die of becomes that write's error.
class IgnoredSignal {
 public:
  explicit IgnoredSignal(int number) : number_(number) {
    struct sigaction ignore {};
    ignore.sa_handler = SIG_IGN;
    ::sigaction(number_, &ignore, &before_);
  }
  IgnoredSignal(const IgnoredSignal&) = delete;
  IgnoredSignal& operator=(const IgnoredSignal&) = delete;
  ~IgnoredSignal() { ::sigaction(number_, &before_, nullptr); }

 private:
  int number_;
  struct sigaction before_ {};
};

void check_size(std::size_t size, const std::string& name) {
  if (size <= kLargestFile) return;
  throw InputError(
      fmt::format("{}: larger than the limit of {} MiB", escaped(name), kLargestFile >> 20));
}

std::string read_all(int descriptor, const std::string& name) {
  std::string octets;
  struct stat status {};
  if (::fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) {
    check_size(static_cast<std::size_t>(status.st_size), name);
    octets.reserve(static_cast<std::size_t>(status.st_size));
  }
  std::array<char, 65536> buffer;
  while (const ssize_t count = ::read(descriptor, buffer.data(), buffer.size())) {
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) fail(name, "read");
    check_size(octets.size() + static_cast<std::size_t>(count), name);
    octets.append(buffer.data(), static_cast<std::size_t>(count));
  }
  return octets;
}

void write_all(int descriptor, std::string_view content, const std::string& name) {
  const IgnoredSignal closed_pipe(SIGPIPE);
  const IgnoredSignal size_limit(SIGXFSZ);
  while (!content.empty()) {
    const ssize_t count = ::write(descriptor, content.data(), content.size());
    if (count < 0 && errno == EINTR) continue;
    if (count < 0 && errno == EPIPE && descriptor == STDOUT_FILENO) throw OutputClosed();
    if (count < 0) fail(name, "write");
    content.remove_prefix(static_cast<std::size_t>(count));
  }
}

void write_stream(std::FILE* stream, std::string_view content, const std::string& name) {
  const IgnoredSignal closed_pipe(SIGPIPE);
  if (std::fflush(stream) != 0) fail(name, "write");
  write_all(::fileno(stream), content, name);
}

// `path` is what to call the file.
void append_to(const std::string& target, std::string_view content, const std::string& path) {
  Descriptor file(::open(target.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
  if (!file.is_open()) fail(path, "write");
  write_all(file.get(), content, path);
  if (!file.close()) fail(path, "write");
}

// Where the symbolic links at `path` lead, whether or not a file is there yet.
fs::path link_target(const std::string& path) {
  constexpr int kMostLinks = 40;
  fs::path target = path;
  for (int links = 0; links < kMostLinks; ++links) {
    std::error_code no_link;
    const fs::path next = fs::read_symlink(target, no_link);
    if (no_link) return target;
    target = target.parent_path() / next;
  }
  fail(path, "write", ELOOP);
}

// Makes an empty file beside the target, with its permissions.
std::string make_temporary_for(const std::string& path) {
  const fs::path target = link_target(path);
  if (!target.has_filename()) fail(path, "write", path.empty() ? ENOENT : EISDIR);
  std::error_code error;
  if (target.has_parent_path()) fs::create_directories(target.parent_path(), error);
  if (error) fail(path, "make its folder", error.value());
  struct stat old {};
  const bool exists = ::stat(target.c_str(), &old) == 0;
  if (exists && ::access(target.c_str(), W_OK) != 0) fail(path, "write");

  const fs::path temporary =
      target.parent_path() / fmt::format(".hpackcheck-{}-{:x}", ::getpid(), std::random_device()());
  const Descriptor file(::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (!file.is_open()) fail(path, "write");
  if (exists) ::fchmod(file.get(), old.st_mode & 0777);
  return temporary;
}

using Identity = std::pair<dev_t, ino_t>;

std::optional<Identity> identity_of(const std::string& path) {
  struct stat status {};
  const int outcome = path == "-" ? ::fstat(STDIN_FILENO, &status) : ::stat(path.c_str(), &status);
  if (outcome != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return Identity(status.st_dev, status.st_ino);
}

std::mutex inputs_mutex;
std::set<Identity> inputs;

// Knows files and folders by their inodes, so that links bring neither loops nor repeats.
class JsonFinder {
 public:
  void add(const std::string& path) {
    struct stat status {};
    if (path != "-" && ::stat(path.c_str(), &status) != 0) fail(path, "read");
    if (!seen_.emplace(status.st_dev, status.st_ino).second) return;
    if (S_ISDIR(status.st_mode)) {
      add_folder(path);
    } else {
      note_input(files_.emplace_back(path));
    }
  }

  const std::vector<std::string>& files() const { return files_; }

 private:
  // A broken link with such a name is kept, to be reported. A FIFO would never end.
  static bool is_wanted(const fs::directory_entry& entry) {
    std::error_code ignored;
    if (entry.is_directory(ignored)) return true;
    return ::strcasecmp(entry.path().extension().c_str(), ".json") == 0 && !entry.is_other(ignored);
  }

  void add_folder(const std::string& folder) {
    std::vector<std::string> paths;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
      if (is_wanted(*entry)) paths.push_back(entry->path());
    }
    if (error) fail(folder, "list", error.value());
    std::sort(paths.begin(), paths.end());
    for (const std::string& path : paths) add(path);
  }

  std::set<Identity> seen_;
  std::vector<std::string> files_;
};

}  // namespace

std::string display_name(const std::string& path) { return path == "-" ? "standard input" : path; }

std::string read_file(const std::string& path) {
  note_input(path);
  if (path == "-") return read_all(STDIN_FILENO, display_name(path));
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.is_open()) fail(path, "read");
  return read_all(file.get(), path);
}

std::string read_text_file(const std::string& path) {
  return decode_text(read_file(path), display_name(path));
}

bool is_regular_file(const std::string& path) { return path != "-" && identity_of(path); }

std::string start_of_file(const std::string& path) {
  std::string start(4096, '\0');
  std::ifstream file(path, std::ios::binary);
  start.resize(static_cast<std::size_t>(file.read(start.data(), std::ssize(start)).gcount()));
  return start;
}

void note_input(const std::string& path) {
  const std::lock_guard lock(inputs_mutex);
  if (const auto identity = identity_of(path)) inputs.insert(*identity);
}

bool is_input(const std::string& path) {
  const std::lock_guard lock(inputs_mutex);
  const auto identity = path == "-" ? std::nullopt : identity_of(path);
  return identity && inputs.contains(*identity);
}

FileWriter::~FileWriter() {
  if (temporary_.empty()) return;
  ::unlink(temporary_.c_str());
  keep_at_signal(temporary_.c_str());
}

void FileWriter::append(std::string_view content) {
  constexpr std::size_t kMostBuffered = 32 * 1024;
  if (buffer_.empty() && content.size() >= kMostBuffered) return write_out(content);
  if (buffer_.append(content).size() >= kMostBuffered) flush();
}

void FileWriter::write_out(std::string_view content) {
  // These lead to whatever the shell has opened, which is not ours to replace.
  if (path_ == "-" || path_ == "/dev/stdout")
    return write_stream(stdout, content, "standard output");
  if (path_ == "/dev/stderr") return write_stream(stderr, content, "standard error");
  struct stat status {};
  const bool special = ::stat(path_.c_str(), &status) == 0 && !S_ISREG(status.st_mode);
  if (special || path_.starts_with("/dev/fd/")) {
    if (!device_.is_open()) device_.reset(::open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
    if (!device_.is_open()) fail(path_, "write");
    return write_all(device_.get(), content, path_);
  }
  if (temporary_.empty()) remove_at_signal((temporary_ = make_temporary_for(path_)).c_str());
  append_to(temporary_, content, path_);
}

void FileWriter::commit() {
  flush();
  if (device_.is_open() && !device_.close()) fail(path_, "write");
  if (temporary_.empty()) return;
  if (::rename(temporary_.c_str(), link_target(path_).c_str()) != 0) fail(path_, "write");
}

void write_file(const std::string& path, std::string_view content) {
  FileWriter file(path);
  file.append(content);
  file.commit();
}

std::vector<std::string> find_json_files(const std::vector<std::string>& paths) {
  JsonFinder finder;
  for (const std::string& path : paths) finder.add(path);
  return finder.files();
}

}  // namespace hpackcheck

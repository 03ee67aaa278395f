#include <fmt/format.h>

#include "conformance/cli/command.hpp"
#include "conformance/support/files.hpp"
#include "hpackcheck/codec/format.hpp"
#include "hpackcheck/codec/qpack.hpp"

namespace hpackcheck {
namespace {

int list_formats() {
  std::string text;
  for (const codec::Format* format : codec::formats()) {
    text += fmt::format("{:<17} {}\n", format->name, format->title);
  }
  text += fmt::format("{:<17} {}\n", codec::qpack::kName, codec::qpack::kTitle);
  write_file("-", text);
  return kExitHeld;
}

}  // namespace

Command formats_command() {
  return {"formats", "List the formats", {"hpackcheck formats"}, {}, list_formats};
}

}  // namespace hpackcheck

#include <fmt/core.h>

#include "conformance/commands/commands.hpp"
#include "conformance/story/files.hpp"
#include "hpackcheck/codec/format.hpp"

namespace hpackcheck {

int formats_command() {
  std::string text;
  for (const codec::Format* format : codec::formats()) {
    text += fmt::format("{:<17} {}\n", format->name, format->title);
  }
  write_file("-", text);
  return kExitHeld;
}

}  // namespace hpackcheck

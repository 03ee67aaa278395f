#include <fmt/format.h>

#include <utility>

#include "conformance/support/input_error.hpp"
#include "conformance/support/process/process.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {

std::vector<std::string> split_command(std::string_view command) {
  const auto refuse = [command](std::string_view why) {
    return InputError(fmt::format("the command `{}` {}", abridged(command), why));
  };
  std::vector<std::string> words;
  std::string word;
  bool in_word = false;
  char quote = 0;
  for (std::size_t at = 0; at < command.size(); ++at) {
    const char c = command[at];
    if (quote == 0 && (c == ' ' || c == '\t' || c == '\n')) {
      if (std::exchange(in_word, false)) words.push_back(std::exchange(word, {}));
      continue;
    }
    if (c == '\\' && quote != '\'') {
      if (++at == command.size()) throw refuse("ends in a backslash");
      if (command[at] == '\n') continue;
      // Between double quotes a backslash escapes only these.
      if (quote == '"' && std::string_view("\"\\$`").find(command[at]) == std::string::npos)
        word += c;
      word += command[at];
    } else if (quote == 0 ? c == '\'' || c == '"' : c == quote) {
      quote = quote == 0 ? c : '\0';
    } else {
      word += c;
    }
    in_word = true;
  }
  if (quote != 0) throw refuse("has a quote that is not closed");
  if (in_word) words.push_back(word);
  if (words.empty()) throw refuse("is empty");
  return words;
}

}  // namespace hpackcheck

// A command of the program, and its arguments. Only main.cpp sees CLI11, which is slow to compile.
#pragma once

#include <algorithm>
#include <charconv>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "conformance/evidence/form.hpp"
#include "conformance/story/words.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {

inline constexpr int kExitHeld = 0;
inline constexpr int kExitFailed = 1;
inline constexpr int kExitUnusable = 2;

struct Argument {
  enum class Count { none, at_most_one, one, any };

  std::string names;  // As in "-v,--verbose". A name without dashes is positional.
  std::string kind;   // What its value is called in the help.
  std::string help;
  Count count;
  std::function<void(const std::string& value)> take;  // Throws InputError.
};

// Each function adds an argument that sets `target`.
class Arguments {
 public:
  void flag(std::string names, bool& target, std::string help);
  void text(std::string names, std::string kind, std::string& target, std::string help);
  void required(std::string name, std::string& target, std::string help);
  void texts(std::string names, std::string kind, std::vector<std::string>& target,
             std::string help);
  void seconds(const std::string& name, std::optional<double>& target, std::string help);
  void format(std::string& target, std::string help) {
    text("--format", "NAME", target, std::move(help));
  }
  void context(std::optional<Context>& target);
  // What every command that reads evidence has; and the rest, for one that reads nothing else.
  void form_of(Source& source);
  void source(Source& source);
  void force();

  // CLI11 would read "010" as octal, and "-1" as the largest number.
  template <typename Number>
  void number(const std::string& name, auto& target, const std::string& help) {
    add(name, "N", help, [name, &target](const std::string& text) {
      Number number = 0;
      const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
      if (error != std::errc{} || end != text.data() + text.size()) {
        refuse(name, text,
               "a whole number from 0 to " + std::to_string(std::numeric_limits<Number>::max()));
      }
      target = number;
    });
  }

  template <typename Enum>
  void choice(const std::string& name, std::optional<Enum>& target, const std::string& help) {
    std::string words;
    for (const std::string_view word : words_for(Enum{}))
      words.append(words.empty() ? "" : "|") += word;
    add(name, words, help, [name, words, &target](const std::string& text) {
      constexpr auto kWords = words_for(Enum{});
      const auto found = std::find(kWords.begin(), kWords.end(), text);
      if (found == kWords.end()) refuse(name, text, "one of " + words);
      target = static_cast<Enum>(found - kWords.begin());
    });
  }

  const std::vector<Argument>& all() const { return all_; }

 private:
  void add(std::string names, std::string kind, std::string help,
           std::function<void(const std::string&)> take,
           Argument::Count count = Argument::Count::at_most_one);
  [[noreturn]] static void refuse(const std::string& name, const std::string& text,
                                  const std::string& wanted);

  std::vector<Argument> all_;
};

struct Command {
  std::string name;
  std::string purpose;
  std::vector<std::string> examples;
  Arguments arguments{};
  std::function<int()> run{};  // Returns the exit status, or throws InputError for status 2.

  // `Options` has a function `declare(Arguments&)`.
  template <typename Options>
  Command&& running(int (*body)(const Options&)) && {
    const auto options = std::make_shared<Options>();
    options->declare(arguments);
    run = [options, body] { return body(*options); };
    return std::move(*this);
  }
};

Command check_command();
Command diff_command();
Command decode_command();
Command encode_command();
Command explain_command();
Command import_command();
Command spec_command();
Command compare_command();
Command adapter_command();
Command formats_command();

}  // namespace hpackcheck

#include <sys/resource.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <new>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "conformance/cli/command.hpp"
#include "conformance/cli/output.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/process/signals.hpp"
#include "conformance/support/spelling.hpp"

namespace hpackcheck {
namespace {

// CLI11 takes "[1, 2]" for two arguments, unless something follows the bracket.
constexpr char kGuard = '\x01';

std::vector<std::string> guarded_words(int argc, char** argv) {
  std::vector<std::string> words;
  for (int at = argc - 1; at > 0; --at) {
    if (words.emplace_back(argv[at]).starts_with('[')) words.back() += kGuard;
  }
  return words;
}

void add_argument(CLI::App& app, const Argument& argument) {
  using Count = Argument::Count;
  const auto& [names, kind, help, count, unguarded] = argument;
  const auto take = [&argument](const std::string& value) {
    argument.take(value.starts_with('[') && value.ends_with(kGuard)
                      ? value.substr(0, value.size() - 1)
                      : value);
  };
  if (count == Count::none) {
    app.add_flag_callback(
        names, [&argument] { argument.take(""); }, help);
  } else if (count == Count::any && !names.starts_with('-')) {
    const auto take_all = [take](const std::vector<std::string>& values) {
      std::for_each(values.begin(), values.end(), take);
    };
    app.add_option_function<std::vector<std::string>>(names, take_all, help)->type_name(kind);
  } else {
    // Each use of a repeated flag takes one value, so that a path after it is not swallowed.
    app.add_option_function<std::string>(names, take, help)
        ->type_name(kind)
        ->required(count == Count::one)
        ->trigger_on_parse(count == Count::any);
  }
}

// After a usage error: the command or flag that a stray word probably meant.
std::string advice(CLI::App& program) {
  const std::vector<CLI::App*> chosen = program.get_subcommands();
  CLI::App& app = chosen.empty() ? program : *chosen.front();
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands(nullptr)) names.push_back(command->get_name());
  for (const CLI::Option* option : app.get_options()) names.push_back(option->get_name());
  const std::vector<std::string_view> known(names.begin(), names.end());
  for (const std::string& word : program.remaining(true)) {
    if (const auto meant = near_miss(word, known))
      return "did you mean " + std::string(*meant) + "?";
  }
  return "--help lists the arguments";
}

// glibc sets 64 MiB of addresses aside for each thread, which counts against `ulimit -v`.
void spare_address_space() {
#ifdef __GLIBC__
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
    mallopt(M_ARENA_MAX, 1);
#endif
}

int run(int argc, char** argv) {
  CLI::App program("Conformance, differential testing and fuzzing for HTTP/2 header compression.",
                   "hpackcheck");
  program.set_version_flag("--version", "hpackcheck " HPACKCHECK_VERSION);
  program.footer(
      "Exit status: 0 all held; 1 something under test failed; 2 wrong usage or unusable input.\n"
      "`hpackcheck COMMAND --help` has examples.");
  program.require_subcommand(0, 1);

  int status = kExitUnusable;
  const Command commands[] = {
      check_command(),  diff_command(), decode_command(),  encode_command(),  explain_command(),
      import_command(), spec_command(), compare_command(), adapter_command(), formats_command()};
  for (const Command& command : commands) {
    std::string footer = "Examples:";
    for (const std::string& example : command.examples) footer += "\n  " + example;
    CLI::App* app = program.add_subcommand(command.name, command.purpose)->footer(footer);
    for (const Argument& argument : command.arguments.all()) add_argument(*app, argument);
    app->callback([&command, &status] { status = command.run(); });
  }

  try {
    program.parse(guarded_words(argc, argv));
  } catch (const CLI::Success& request) {
    return program.exit(request);
  } catch (const CLI::ParseError& error) {
    throw InputError(escaped(error.what()) + " (" + advice(program) + ")");
  }
  if (program.get_subcommands().empty()) std::cerr << program.help();
  return status;
}

}  // namespace
}  // namespace hpackcheck

int main(int argc, char** argv) {
  if (argc > 0) hpackcheck::set_program_name(argv[0]);
  hpackcheck::catch_ending_signals();
  hpackcheck::spare_address_space();
  try {
    return hpackcheck::run(argc, argv);
  } catch (const hpackcheck::OutputClosed&) {
    std::signal(SIGPIPE, SIG_DFL);
    std::raise(SIGPIPE);
  } catch (const std::bad_alloc&) {
    hpackcheck::complain("out of memory");
  } catch (const std::exception& error) {
    hpackcheck::complain(error.what());
  }
  return hpackcheck::kExitUnusable;
}

// The command line. It is one file because CLI11 is slow to compile.
#include <CLI/CLI.hpp>
#include <charconv>
#include <map>
#include <new>

#include "conformance/commands/commands.hpp"
#include "conformance/commands/output.hpp"
#include "conformance/story/input_error.hpp"
#include "conformance/story/spelling.hpp"
#include "conformance/story/text.hpp"

namespace hpackcheck {
namespace {

// Adds a subcommand that runs `command` on options of its own.
template <typename Options>
std::pair<CLI::App&, Options&> add_command(CLI::App& program, int& status, const std::string& name,
                                           int (*command)(const Options&),
                                           const std::string& purpose,
                                           const std::string& examples) {
  const auto options = std::make_shared<Options>();
  CLI::App* app = program.add_subcommand(name, purpose)->footer("Examples:\n" + examples);
  app->callback([options, command, &status] { status = command(*options); });
  return {*app, *options};
}

// CLI11 would read "010" as octal, and "-1" as the largest number.
template <typename Number, typename Target>
CLI::Option* add_number(CLI::App& app, const std::string& name, Target& target,
                        const std::string& help) {
  const auto parse = [name, &target](const std::string& text) {
    Number number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc{} || end != text.data() + text.size()) {
      throw InputError(name + ": \"" + abridged(text) + "\" is not a whole number from 0 to " +
                       std::to_string(std::numeric_limits<Number>::max()));
    }
    target = number;
  };
  return app.add_option_function<std::string>(name, parse, help)->type_name("N");
}

void add_seconds(CLI::App& app, const std::string& name, std::optional<double>& target,
                 const std::string& help) {
  const auto parse = [name, &target](const std::string& text) {
    char* end = nullptr;
    target = std::strtod(text.c_str(), &end);
    if (*end != '\0' || !(*target > 0 && *target < 1e9)) {
      throw InputError(name + ": \"" + abridged(text) + "\" is not a positive number of seconds");
    }
  };
  app.add_option_function<std::string>(name, parse, help)->type_name("SECONDS");
}

template <typename Choice>
void add_choice(CLI::App& app, const std::string& name, std::optional<Choice>& target,
                const std::map<std::string, Choice>& choices, const std::string& help) {
  std::string words;
  for (const auto& [word, choice] : choices) words += (words.empty() ? "" : "|") + word;
  const auto parse = [name, words, choices, &target](const std::string& word) {
    if (!choices.contains(word)) {
      throw InputError(name + ": \"" + abridged(word) + "\" is not one of " + words);
    }
    target = choices.at(word);
  };
  app.add_option_function<std::string>(name, parse, help)->type_name(words);
}

void add_text(CLI::App& app, const std::string& name, std::string& target, const std::string& kind,
              const std::string& help) {
  app.add_option(name, target, help)->type_name(kind);
}

// Each use takes one value, so that a path after it is not swallowed.
void add_repeatable(CLI::App& app, const std::string& name, std::vector<std::string>& target,
                    const std::string& kind, const std::string& help) {
  const auto add = [&target](const std::string& value) { target.push_back(value); };
  app.add_option_function<std::string>(name, add, help)->type_name(kind)->trigger_on_parse();
}

void add_format(CLI::App& app, std::string& format, const std::string& help) {
  add_text(app, "--format", format, "NAME", help);
}

void add_context(CLI::App& app, std::optional<Context>& context) {
  add_choice(app, "--context", context,
             {{"request", Context::request}, {"response", Context::response}},
             "The direction, which selects a draft's Huffman code");
}

void add_subjects(CLI::App& app, Subjects& subjects) {
  add_repeatable(app, "--impl", subjects.commands, "COMMAND",
                 "Use the adapter that this command starts");
  add_seconds(app, "--timeout", subjects.timeout_seconds,
              "How long an adapter may take over one answer (default: 10)");
  app.add_flag("--builtin", subjects.builtin, "Use the built-in codec (the default)");
  app.add_flag("--model", subjects.model, "Use the model");
}

void add_reports(CLI::App& app, ReportPaths& reports) {
  add_text(app, "--json", reports.json, "FILE", "Write a JSON report");
  add_text(app, "--junit", reports.junit, "FILE", "Write a JUnit XML report");
  add_text(app, "--html", reports.html, "FILE", "Write a report as one web page");
}

void add_block_source(CLI::App& app, BlockSource& source) {
  app.add_option("INPUT", source.inputs,
                 "A story, a file of hex, or blocks in hex (default: standard input)")
      ->type_name("");
  add_format(app, source.format, "The format, unless the story names one (default: rfc7541)");
  add_context(app, source.context);
  add_number<std::uint32_t>(app, "--table-size", source.table_size,
                            "The table's maximum size before the first block");
  app.add_flag("--lines", source.block_per_line,
               "Each line of hex is a block (default: a blank line ends a block)");
}

void add_check(CLI::App& program, int& status) {
  auto [app, options] = add_command(
      program, status, "check", check_command, "Replay stories, or the built-in suite",
      "  hpackcheck check\n"
      "  hpackcheck check --run 'rfc7541/examples/*' --json -\n"
      "  hpackcheck check --impl ./adapter --known-failures known.txt --html report.html");
  app.add_option("PATH", options.paths, "Story files, or folders of *.json")->type_name("");
  add_format(app, options.format,
             "The part of the suite to run, or the format of stories that name none");
  add_subjects(app, options.subjects);
  add_repeatable(app, "--run", options.run, "GLOB", "Run only the stories that match");
  add_repeatable(app, "--skip", options.skip, "GLOB", "Leave out the stories that match");
  add_number<std::uint32_t>(app, "--table-size", options.table_size,
                            "Start each story with this SETTINGS_HEADER_TABLE_SIZE");
  add_number<std::uint64_t>(app, "--seed", options.seed, "Seed of the random fragments");
  add_reports(app, options.reports);
  add_text(app, "--known-failures", options.known_failures, "FILE",
           "Let the stories listed there fail; an entry that now passes fails the run");
  add_text(app, "--write-known-failures", options.write_known_failures, "FILE",
           "List this run's failures there, and exit with 0");
  app.add_flag("--update-known-failures", options.update_known_failures,
               "The same for the file of --known-failures");
  app.add_flag("--list", options.list, "Print each story's id, section and reason; run nothing");
  add_text(app, "--export", options.export_folder, "DIR",
           "Write each story as DIR/ID.json; run nothing");
  app.add_flag("-v,--verbose", options.verbose, "Show every failure, not one for each rule");
}

void add_diff(CLI::App& program, int& status) {
  auto [app, options] =
      add_command(program, status, "diff", diff_command,
                  "Compare with the model on generated stories, and shrink each difference",
                  "  hpackcheck diff --format rfc7541 --seed 7 --stories 1000\n"
                  "  hpackcheck diff --impl ./adapter --seconds 60 --out differences");
  add_format(app, options.format, "The format (default: all that are supported, in turn)");
  add_subjects(app, options.subjects);
  add_number<std::uint64_t>(app, "--seed", options.seed, "Seed of the stories (default: 1)");
  add_number<std::uint64_t>(app, "--stories", options.stories,
                            "Stop after this many stories of each format");
  add_seconds(app, "--seconds", options.seconds,
              "Stop after this long (default: 10, unless --stories is given)");
  add_text(app, "--out", options.out, "DIR", "Save each shrunk story there");
  add_reports(app, options.reports);
}

void add_decode(CLI::App& program, int& status) {
  auto [app, options] =
      add_command(program, status, "decode", decode_command, "Turn blocks into header lists",
                  "  hpackcheck decode 828684418cf1e3c2e5f23a6ba0ab90f4ff\n"
                  "  hpackcheck decode --json - 4001610162 be");
  add_block_source(app, options.source);
  add_subjects(app, options.subjects);
  app.add_flag("--split-nul", options.split_nul_values,
               "Split NUL-joined values, where the format defines them");
  add_text(app, "--json", options.json, "FILE", "Write the result as a story");
}

void add_explain(CLI::App& program, int& status) {
  auto [app, options] =
      add_command(program, status, "explain", explain_command, "Annotate blocks octet by octet",
                  "  hpackcheck explain 4001610162 be8220\n"
                  "  hpackcheck explain --format hpack-05 828786");
  add_block_source(app, options.source);
  add_number<std::uint64_t>(app, "--case", options.only_case, "Show only this case, from 1");
}

void add_encode(CLI::App& program, int& status) {
  using Huffman = EncoderPolicy::Huffman;
  using Indexing = EncoderPolicy::Indexing;
  auto [app, options] =
      add_command(program, status, "encode", encode_command, "Turn header lists into a story",
                  "  echo 'cache-control: no-cache' | hpackcheck encode --hex");
  add_text(app, "INPUT", options.input, "",
           "A story, JSON lists, or \"name: value\" lines (default: standard input)");
  add_text(app, "-o,--out,--json", options.output, "FILE", "Where to write (default: -)");
  add_format(app, options.format, "The format to write (default: the story's, or rfc7541)");
  add_context(app, options.context);
  add_number<std::uint32_t>(app, "--table-size", options.table_size,
                            "SETTINGS_HEADER_TABLE_SIZE before the first list");
  add_choice(app, "--huffman", options.huffman,
             {{"never", Huffman::never},
              {"always", Huffman::always},
              {"when-shorter", Huffman::when_shorter}},
             "When to Huffman-code a string (default: when-shorter)");
  add_choice(
      app, "--indexing", options.indexing,
      {{"never", Indexing::never}, {"always", Indexing::always}, {"adaptive", Indexing::adaptive}},
      "When to add a field to the table (default: adaptive)");
  add_subjects(app, options.subjects);
  app.add_flag("--http1", options.http1, "Each list opens with an HTTP/1 request or status line");
  app.add_flag("--hex", options.hex, "Write the blocks in hex instead of a story");
}

void add_spec(CLI::App& program, int& status) {
  auto [app, options] = add_command(
      program, status, "spec", spec_command, "Check a specification's own tables and examples",
      "  hpackcheck spec rfc7541.xml\n"
      "  hpackcheck spec draft-05.txt --format hpack-05 --out examples --junit spec.xml");
  app.add_option("DOCUMENT", options.document, "An xml2rfc source, or the text of a draft or RFC")
      ->type_name("")
      ->required();
  add_format(app, options.format, "The format whose rules it follows (default: rfc7541)");
  add_text(app, "--out", options.out, "DIR", "Write the examples there as stories");
  add_text(app, "--json", options.reports.json, "FILE", "Write a JSON report");
  add_text(app, "--junit", options.reports.junit, "FILE", "Write a JUnit XML report");
  app.add_flag("-v,--verbose", options.verbose,
               "Show every example and vector that a table breaks");
}

void add_compare(CLI::App& program, int& status) {
  auto [app, options] =
      add_command(program, status, "compare", compare_command,
                  "Show what changes from one format to another, and what that breaks",
                  "  hpackcheck compare hpack-04 hpack-05\n"
                  "  hpackcheck compare hpack-05 rfc7541 --write-baseline baseline.json\n"
                  "  hpackcheck compare hpack-05 rfc7541 --baseline baseline.json");
  app.add_option("OLD", options.old_format, "The earlier format")->type_name("")->required();
  app.add_option("NEW", options.new_format, "The later format")->type_name("")->required();
  app.add_option("PATH", options.paths, "Stories of OLD, or folders of them (default: its vectors)")
      ->type_name("");
  add_text(app, "--json", options.json, "FILE", "Write the whole result");
  add_text(app, "--baseline", options.baseline, "FILE", "Fail if the result differs from this one");
  add_text(app, "--write-baseline", options.write_baseline, "FILE", "Write a baseline");
  app.add_flag("-v,--verbose", options.verbose, "Show every entry, code and story");
}

void add_adapter(CLI::App& program, int& status) {
  auto [app, options] =
      add_command(program, status, "adapter", adapter_command,
                  "Serve the built-in codec over the adapter protocol",
                  "  hpackcheck check --impl 'hpackcheck adapter'\n"
                  "  printf 'new decoder rfc7541 request\\ndecode 82\\n' | hpackcheck adapter");
  app.add_flag("--model", options.model, "Serve the model instead");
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

int run(int argc, char** argv) {
  CLI::App program("Conformance, differential testing and fuzzing for HTTP/2 header compression.",
                   "hpackcheck");
  program.set_version_flag("--version", "hpackcheck " HPACKCHECK_VERSION);
  program.footer(
      "Exit status: 0 all held; 1 something under test failed; 2 wrong usage or unusable input.\n"
      "`hpackcheck COMMAND --help` has examples.");
  program.require_subcommand(0, 1);

  int status = kExitUnusable;
  add_check(program, status);
  add_diff(program, status);
  add_decode(program, status);
  add_encode(program, status);
  add_explain(program, status);
  add_spec(program, status);
  add_compare(program, status);
  add_adapter(program, status);
  program.add_subcommand("formats", "List the formats")
      ->footer("Examples:\n  hpackcheck formats")
      ->callback([&status] { status = formats_command(); });

  try {
    program.parse(argc, argv);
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
  try {
    return hpackcheck::run(argc, argv);
  } catch (const std::bad_alloc&) {
    hpackcheck::complain("out of memory");
  } catch (const std::exception& error) {
    hpackcheck::complain(error.what());
  }
  return hpackcheck::kExitUnusable;
}

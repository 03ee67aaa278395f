#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "conformance/cli/command.hpp"
#include "conformance/cli/conversion.hpp"
#include "conformance/cli/gathering.hpp"
#include "conformance/cli/output.hpp"
#include "conformance/cli/subjects.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/judge/comparison.hpp"
#include "conformance/judge/labeller.hpp"
#include "conformance/story/writer.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

struct EncodeOptions {
  std::string input = "-";
  std::string output = "-";
  std::string format;
  std::optional<Context> context;
  std::optional<Form> form;
  std::optional<std::uint32_t> table_size;
  std::optional<EncoderPolicy::Huffman> huffman;
  std::optional<Indexing> indexing;
  Subjects subjects;
  bool http1 = false;
  bool hex = false;

  void declare(Arguments& arguments) {
    arguments.text("INPUT", "", input,
                   "A story, JSON lists, \"name: value\" lines, HTTP messages or QIF (default: "
                   "standard input)");
    arguments.text("-o,--out,--json", "FILE", output, "Where to write (default: -)");
    arguments.format(format, "The format to write (default: the story's, or rfc7541)");
    arguments.context(context);
    arguments.number<std::uint32_t>("--table-size", table_size,
                                    "SETTINGS_HEADER_TABLE_SIZE before the first list");
    arguments.choice("--huffman", huffman, "When to Huffman-code a string (default: when-shorter)");
    arguments.choice("--indexing", indexing,
                     "When to add a field to the table (default: adaptive)");
    subjects.declare(arguments);
    arguments.flag("--http1", http1, "Each list opens with an HTTP/1 request or status line");
    arguments.choice("--from", form, "What the input is (default: as its content shows)");
    arguments.force();
    arguments.flag("--hex", hex, "Write the blocks in hex instead of a story");
  }
};

// Makes the story one that `check` passes. A format may lower names or reorder cookie crumbs, and
// a list may be over a decoder's limits.
void state_expectations(Story& story, const model::Format& format) {
  Labeller labeller(format, story.context, Labeller::Detail::fields);
  const Equality exact = exact_equality(format.properties());
  Equality loose = loose_equality(format.properties());
  loose.any_case_names = format.properties().lowers_names;
  for (Case& each : story.cases) {
    if (labeller.ended()) return;
    Case labelled = each;
    labeller.label(labelled);
    if (!labelled.error.empty()) {
      each.expect = Expectation::either;
      each.error = labelled.error;
    } else if (labelled.headers && compare_lists(*each.headers, *labelled.headers, exact) &&
               !compare_lists(*each.headers, *labelled.headers, loose)) {
      each.headers = std::move(labelled.headers);
    }
  }
}

std::string as_hex(const Story& story) {
  std::string text;
  for (const Case& each : story.cases) {
    if (!each.wire) continue;
    text += (text.empty() ? "" : "\n") + to_hex(*each.wire) + "\n";
  }
  return text;
}

// Any blocks and tables in the input were another encoder's.
Story read_lists_to_encode(const EncodeOptions& options) {
  std::vector<Story> stories = gather_stories({.inputs = {options.input},
                                               .form = options.http1 ? Form::http1 : options.form,
                                               .format = options.format,
                                               .wants_lists = true});
  const std::string name = escaped(display_name(options.input));
  if (stories.size() > 1) {
    const Context wanted = options.context.value_or(Context::request);
    std::erase_if(stories, [wanted](const Story& story) { return story.context != wanted; });
    if (stories.size() > 1)
      throw InputError(name + ": it has several connections; `import` makes a story of each");
    if (!options.context)
      complain("only the requests are encoded; --context response takes the responses");
  }
  Story story = stories.empty() ? Story{} : std::move(stories.front());
  for (Case& each : story.cases) {
    each = {.description = std::move(each.description),
            .settings = std::move(each.settings),
            .headers = std::move(each.headers)};
  }
  std::erase_if(story.cases,
                [](const Case& each) { return !each.headers && each.settings.empty(); });
  if (std::none_of(story.cases.begin(), story.cases.end(), std::mem_fn(&Case::tests_encoder)))
    throw InputError(name + ": there is no header list in it");
  return story;
}

int run_encode(const EncodeOptions& options) {
  Story story = read_lists_to_encode(options);
  const FileKind kind = options.hex ? FileKind::hex : FileKind::story;
  require_replaceable(options.output, kind);
  if (options.table_size) start_with_setting(story, *options.table_size);
  // Here the flag names the output, so it wins over the format that the lists came in.
  const model::Format& format =
      format_named(options.format.empty() ? story.format : options.format);
  story.format = format.properties().name;
  story.context = options.context.value_or(story.context);
  EncoderPolicy policy = std::exchange(story.encoder, std::nullopt).value_or(EncoderPolicy{});
  policy.huffman = options.huffman.value_or(policy.huffman);
  policy.indexing = options.indexing.value_or(policy.indexing);

  bool refused = false;
  const bool answered =
      convert(story, {Role::encoder, story.format, story.context, policy},
              *start_subject(options.subjects), [&](std::size_t index, Answer answer) {
                story.cases[index].wire = std::move(answer.wire);
                refused = answer.status != Answer::Status::ok;
                if (refused) complain(fmt::format("list {}: {}", index + 1, escaped(answer.text)));
              });
  if (!answered || refused) return kExitFailed;

  state_expectations(story, format);
  write_file(options.output, options.hex ? as_hex(story) : write_story(story));
  return kExitHeld;
}

}  // namespace

Command encode_command() {
  return Command{"encode",
                 "Turn header lists into a story",
                 {"echo 'cache-control: no-cache' | hpackcheck encode --hex"}}
      .running(run_encode);
}

}  // namespace hpackcheck

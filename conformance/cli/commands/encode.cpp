#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "conformance/cli/command.hpp"
#include "conformance/cli/conversion.hpp"
#include "conformance/cli/gathering.hpp"
#include "conformance/cli/output.hpp"
#include "conformance/cli/stream_conversion.hpp"
#include "conformance/cli/subjects.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/evidence/streams/interop.hpp"
#include "conformance/evidence/streams/recording.hpp"
#include "conformance/evidence/streams/steps.hpp"
#include "conformance/judge/comparison.hpp"
#include "conformance/judge/labeller.hpp"
#include "conformance/judge/streams/forecast.hpp"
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
  std::optional<std::uint32_t> blocked_streams;
  std::optional<EncoderPolicy::Huffman> huffman;
  std::optional<Indexing> indexing;
  Subjects subjects;
  bool http1 = false;
  bool hex = false;
  bool interop = false;
  bool acknowledges = false;

  void declare(Arguments& arguments) {
    arguments.text("INPUT", "", input,
                   "A story, JSON lists, \"name: value\" lines, HTTP messages or QIF (default: "
                   "standard input)");
    arguments.text("-o,--out,--json", "FILE", output, "Where to write (default: -)");
    arguments.format(format, "The format to write (default: the story's, or rfc7541)");
    arguments.context(context);
    arguments.number<std::uint32_t>("--table-size", table_size,
                                    "SETTINGS_HEADER_TABLE_SIZE before the first list");
    arguments.number<std::uint32_t>("--blocked-streams", blocked_streams,
                                    "For QPACK, the setting of how many streams may be blocked");
    arguments.flag("--acknowledge", acknowledges,
                   "For QPACK, acknowledge each section and all insertions at once");
    arguments.choice("--huffman", huffman, "When to Huffman-code a string (default: when-shorter)");
    arguments.choice("--indexing", indexing,
                     "When to add a field to the table (default: adaptive)");
    subjects.declare(arguments);
    arguments.flag("--http1", http1, "Each list opens with an HTTP/1 request or status line");
    arguments.choice("--from", form, "What the input is (default: as its content shows)");
    arguments.force();
    arguments.flag("--hex", hex, "Write the blocks in hex instead of a story");
    arguments.flag("--interop", interop,
                   "Write a QPACK interop file (default if FILE is NAME.out.CAPACITY.BLOCKED.ACK)");
  }
};

// Makes the case one that `check` passes. A format may lower names or reorder cookie crumbs, and
// a list may be over a decoder's limits.
void state_expectation(Case& each, Case labelled, const model::Properties& format) {
  Equality loose = loose_equality(format);
  loose.any_case_names = format.lowers_names;
  if (!labelled.error.empty()) {
    each.expect = Expectation::either;
    each.error = labelled.error;
  } else if (labelled.headers &&
             compare_lists(*each.headers, *labelled.headers, exact_equality(format)) &&
             !compare_lists(*each.headers, *labelled.headers, loose)) {
    each.headers = std::move(labelled.headers);
  }
}

void state_expectations(Story& story, const model::Format& format) {
  if (format.properties().streams) {
    Story labelled = story;
    streams::label(labelled, format);
    for (std::size_t index = 0; index < labelled.cases.size(); ++index)
      state_expectation(story.cases[index], std::move(labelled.cases[index]), format.properties());
    return;
  }
  Labeller labeller(format, story.context, Labeller::Detail::fields);
  for (Case& each : story.cases) {
    if (labeller.ended()) return;
    Case labelled = each;
    labeller.label(labelled);
    state_expectation(each, std::move(labelled), format.properties());
  }
}

std::string as_hex(const Story& story) {
  const auto is_no_section = [](const Case& each) { return each.step != Step::block; };
  if (story.stream_settings != StreamSettings{} ||
      std::any_of(story.cases.begin(), story.cases.end(), is_no_section))
    return write_steps(story);
  std::string text;
  for (const Case& each : story.cases) {
    if (!each.wire) continue;
    text += (text.empty() ? "" : "\n") + to_hex(*each.wire) + "\n";
  }
  return text;
}

void keep_lists_by_stream(Story& story, const std::string& name) {
  const auto is_lost = [](const Case& each) {
    return each.wire && !each.tests_encoder() &&
           (each.expect == Expectation::reject || (each.step == Step::block && !each.headers));
  };
  if (std::any_of(story.cases.begin(), story.cases.end(), is_lost))
    complain(name + ": sections that give no list are left out");
  std::vector<Case> lists;
  for (const std::size_t index : sections_by_stream(story)) lists.push_back(story.cases[index]);
  story.cases = std::move(lists);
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
  if (has_streams(story)) keep_lists_by_stream(story, name);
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

// An interop file's name says how it is to be written.
EncodeOptions with_name_of_output(EncodeOptions options) {
  if (options.hex && options.interop) throw InputError("--hex and --interop exclude each other");
  const std::optional<InteropName> named = interop_name(options.output);
  const std::string& with_streams = format_with_streams().properties().name;
  options.interop |=
      named && !options.hex && (options.format.empty() || options.format == with_streams);
  if (!options.interop) return options;
  if (options.format.empty()) options.format = with_streams;
  if (options.output == "-" && isatty(STDOUT_FILENO) != 0)
    throw InputError("an interop file is binary, so it is not written to a terminal; use -o FILE");
  if (!named) return options;
  const auto agree = [&](std::optional<std::uint32_t>& flag, std::uint64_t in_name) {
    return in_name <= UINT32_MAX &&
           (flag = flag.value_or(static_cast<std::uint32_t>(in_name))) == in_name;
  };
  if (!agree(options.table_size, named->settings.max_table_capacity) ||
      !agree(options.blocked_streams, named->settings.blocked_streams) ||
      (options.acknowledges && !named->acknowledges)) {
    throw InputError(escaped(options.output) +
                     ": its name has other settings than the flags, or one above 2^32-1");
  }
  options.acknowledges = named->acknowledges;
  return options;
}

bool encode_blocks(Story& story, const Opening& opening, const EncodeOptions& options) {
  if (options.blocked_streams || options.acknowledges || options.interop) {
    throw InputError("--blocked-streams, --acknowledge and --interop need --format " +
                     format_with_streams().properties().name);
  }
  story.stream_settings = {};
  if (options.table_size) start_with_setting(story, *options.table_size);
  bool refused = false;
  const bool answered = convert(
      story, opening, *start_subject(options.subjects), [&](std::size_t index, Answer answer) {
        story.cases[index].wire = std::move(answer.wire);
        refused = answer.status != Answer::Status::ok;
        if (refused) complain(fmt::format("list {}: {}", index + 1, escaped(answer.text)));
      });
  return answered && !refused;
}

bool encode_sections(Story& story, const Opening& opening, const EncodeOptions& options) {
  std::erase_if(story.cases, [](const Case& each) { return !each.headers; });
  for (std::size_t index = 0; index < story.cases.size(); ++index) {
    story.cases[index].settings.clear();
    // In an interop file, stream 0 is the encoder stream.
    story.cases[index].number = options.interop ? index + 1 : 4 * index;
  }
  Source{.table_size = options.table_size, .blocked_streams = options.blocked_streams}.impose_on(
      story.stream_settings);
  return encode_streams(story, opening, *start_subject(options.subjects), options.acknowledges);
}

int run_encode(const EncodeOptions& given) {
  const EncodeOptions options = with_name_of_output(given);
  Story story = read_lists_to_encode(options);
  require_replaceable(options.output, options.hex       ? FileKind::hex
                                      : options.interop ? FileKind::interop
                                                        : FileKind::story);
  // Here the flag names the output, so it wins over the format that the lists came in.
  const model::Format& format =
      format_named(options.format.empty() ? story.format : options.format);
  story.format = format.properties().name;
  story.context = options.context.value_or(story.context);
  EncoderPolicy policy = std::exchange(story.encoder, std::nullopt).value_or(EncoderPolicy{});
  policy.huffman = options.huffman.value_or(policy.huffman);
  policy.indexing = options.indexing.value_or(policy.indexing);

  const auto encode = format.properties().streams ? encode_sections : encode_blocks;
  if (!encode(story, {Role::encoder, story.format, story.context, policy}, options))
    return kExitFailed;

  if (!options.hex && !options.interop) state_expectations(story, format);
  write_file(options.output, options.hex       ? as_hex(story)
                             : options.interop ? write_interop(story)
                                               : write_story(story));
  return kExitHeld;
}

}  // namespace

Command encode_command() {
  return Command{"encode",
                 "Turn header lists into a story",
                 {"echo 'cache-control: no-cache' | hpackcheck encode --hex",
                  "hpackcheck encode --format rfc9204 netbsd.qif -o netbsd.out.4096.100.1"}}
      .running(run_encode);
}

}  // namespace hpackcheck

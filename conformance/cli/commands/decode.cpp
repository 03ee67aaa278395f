#include <fmt/format.h>

#include <map>

#include "conformance/cli/command.hpp"
#include "conformance/cli/conversion.hpp"
#include "conformance/cli/gathering.hpp"
#include "conformance/cli/output.hpp"
#include "conformance/cli/stream_conversion.hpp"
#include "conformance/cli/subjects.hpp"
#include "conformance/evidence/lists/lists.hpp"
#include "conformance/evidence/reader.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/evidence/streams/recording.hpp"
#include "conformance/story/field_line.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

struct DecodeOptions {
  Source source;
  Subjects subjects;
  bool split_nul_values = false;
  bool qif = false;
  std::string json;

  void declare(Arguments& arguments) {
    arguments.source(source);
    subjects.declare(arguments);
    arguments.flag("--split-nul", split_nul_values,
                   "Split NUL-joined values, where the format defines them");
    arguments.flag("--qif", qif, "Print the lists as QIF");
    arguments.text("--json", "FILE", json, "Write the result as a story");
    arguments.force();
  }
};

// The case as it went, with nothing that its story had expected.
Case as_decoded(const Case& given, Answer answer) {
  Case decoded{.description = given.description,
               .settings = given.settings,
               .header_list_limit = given.header_list_limit,
               .wire = given.wire,
               .step = given.step,
               .number = given.number};
  if (answer.status == Answer::Status::ok) {
    decoded.headers = std::move(answer.fields);
  } else {
    // That one decoder rejects a block does not say that all must.
    decoded.expect = Expectation::either;
    decoded.error = answer.cause;
  }
  return decoded;
}

class Decoding final : public TalkativeListener {
 public:
  explicit Decoding(const DecodeOptions& options)
      : options_(options), subject_(start_subject(options.subjects)) {}

  void take(const Flow& flow, Case each, Provenance provenance) override {
    const auto [place, is_new] = flows_.try_emplace(flow.key());
    Progress& progress = place->second;
    if (is_new) begin(flow, progress);
    if (progress.has_ended) return;
    if (flow.kind == Flow::Kind::lists)
      return show(flow, progress, each, provenance,
                  {.fields = each.headers.value_or(HeaderList{})});
    if (!progress.endpoint) {
      progress.held.cases.push_back(std::move(each));
      return progress.provenances.push_back(provenance);
    }
    const Story single{.cases = {std::move(each)}};
    for (const Request& request : requests_for(single, Role::decoder)) {
      Answer answer = progress.endpoint->answer(request);
      if (request.kind == Request::Kind::decode)
        show(flow, progress, single.cases.front(), provenance, std::move(answer));
    }
    if (story_ && !single.cases.front().wire) story_->add(single.cases.front());
  }

  // An adapter is given a whole connection at once.
  void finish(const Flow& flow) override {
    auto finished = flows_.extract(flow.key());
    if (!finished || finished.mapped().held.cases.empty()) return;
    Progress& progress = finished.mapped();
    const std::vector<Case>& cases = progress.held.cases;
    if (has_streams(flow.heading)) return finish_streams(flow, std::move(progress.held.cases));
    std::size_t next = 0;
    has_failed_ |= !convert(
        progress.held, opening_for(flow), *subject_, [&](std::size_t index, Answer answer) {
          for (; next < index; ++next) {
            if (story_) story_->add(cases[next]);
          }
          show(flow, progress, cases[next++], progress.provenances[index], std::move(answer));
        });
  }

  void note(const std::string& remark) override {
    output_.flush();
    TalkativeListener::note(remark);
  }

  int conclude() {
    if (shown_ == 0 && !has_failed_ && !has_heard_violation())
      throw InputError("there is no block in the input");
    output_.commit();
    if (story_) story_->commit();
    if (was_rejected_ && options_.source.inputs.size() > 1)
      complain("each argument is a block of its own; put quotes around the words of one block");
    return has_failed_ || has_heard_violation() ? kExitFailed : kExitHeld;
  }

 private:
  struct Progress {
    std::unique_ptr<Endpoint> endpoint;
    Story held;  // For a subject without one.
    std::vector<Provenance> provenances;
    std::size_t blocks = 0;
    bool has_ended = false;
  };

  Opening opening_for(const Flow& flow) const {
    return {
        Role::decoder, flow.heading.format, flow.heading.context, {}, options_.split_nul_values};
  }

  void begin(const Flow& flow, Progress& progress) {
    if (!has_streams(flow.heading)) progress.endpoint = subject_->open(opening_for(flow));
    if (options_.json.empty()) return;
    if (story_)
      throw InputError("--json writes one story, and the input has several; use `import`");
    require_replaceable(options_.json, FileKind::story);
    const Story& heading = flow.heading;
    story_.emplace(options_.json, Story{.description = heading.description,
                                        .format = heading.format,
                                        .context = heading.context,
                                        .stream_settings = heading.stream_settings});
  }

  // Each list is printed as soon as those of all lower streams have been.
  void finish_streams(const Flow& flow, std::vector<Case> cases) {
    Story story = flow.heading;
    story.cases = std::move(cases);
    std::vector<std::size_t> order = sections_by_stream(story);
    std::erase_if(order, [&story](std::size_t index) { return !story.cases[index].wire; });
    auto next = order.begin();
    std::map<std::size_t, Answer> answers;
    const auto print_next = [&](const Answer& answer) {
      if (answer.status == Answer::Status::ok) print(flow, story.cases[*next], answer.fields);
      if (!story_) answers.erase(*next);
    };
    const auto take = [&](std::size_t index, Answer answer) {
      if (answer.status != Answer::Status::ok) note_failure(story, index, answer);
      answers[index] = std::move(answer);
      for (; next != order.end() && answers.contains(*next); ++next) print_next(answers[*next]);
    };
    has_failed_ |= !decode_streams(story, opening_for(flow), *subject_, take);
    for (; next != order.end(); ++next) {
      if (answers.contains(*next)) print_next(answers[*next]);
    }
    if (story_) write_streams(story, std::move(answers));
  }

  void note_failure(const Story& story, std::size_t index, const Answer& answer) {
    constexpr std::size_t kMostTold = 10;
    const bool is_blocked = answer.status == Answer::Status::blocked;
    has_failed_ = true;
    was_rejected_ |= !is_blocked;
    if (is_blocked && ++still_blocked_ > kMostTold) {
      if (still_blocked_ == kMostTold + 1) note("more sections are still blocked");
      return;
    }
    const Case& each = story.cases[index];
    std::string place = each.step == Step::inserts
                            ? "encoder stream"
                            : fmt::format("stream {}", stream_of(story, index));
    if (!each.description.empty()) place += ", " + abridged(each.description);
    const std::string why = is_blocked ? "still blocked when the input ends" : escaped(answer.text);
    note(fmt::format("case {} ({}): {}", index + 1, place, why.empty() ? "rejected" : why));
  }

  // Every step goes in, since a section may be rejected only when later ones have unblocked it.
  void write_streams(const Story& story, std::map<std::size_t, Answer> answers) {
    for (std::size_t index = 0; index < story.cases.size(); ++index) {
      Case given = story.cases[index];
      if (given.tests_encoder() || given.step == Step::feedback) continue;
      if (given.step == Step::block && given.wire) given.number = stream_of(story, index);
      const auto answer = answers.extract(index);
      const bool is_decided = answer && answer.mapped().status != Answer::Status::blocked;
      Case decoded = as_decoded(given, is_decided ? std::move(answer.mapped()) : Answer{});
      if (!is_decided) decoded.headers.reset();
      story_->add(decoded);
    }
  }

  void show(const Flow& flow, Progress& progress, const Case& each, Provenance provenance,
            Answer answer) {
    progress.has_ended = answer.status == Answer::Status::error;
    if (provenance != Provenance::supplied) {
      ++progress.blocks;
      if (answer.status == Answer::Status::ok || !options_.qif) print(flow, each, answer.fields);
    }
    const std::string place = place_of(flow, each.description);
    const std::string block =
        fmt::format("block {}{}", progress.blocks, place.empty() ? "" : " (" + place + ")");
    if (provenance == Provenance::input_after_gap) {
      note(fmt::format("{}: index-out-of-range: {}", block, kEarlierBlocksMissing));
      has_failed_ |= flow.connection == 0;
    }
    if (answer.status != Answer::Status::ok) {
      note(fmt::format("{}: {}", block, answer.text.empty() ? "rejected" : escaped(answer.text)));
      has_failed_ = was_rejected_ = true;
    }
    if (story_) story_->add(as_decoded(each, std::move(answer)));
  }

  void print(const Flow& flow, const Case& each, const HeaderList& fields) {
    const bool is_first = shown_++ == 0;
    if (options_.json == "-") return;
    if (!is_first && !options_.qif) output_.append("\n");
    if (flow.connection > 0) output_.append("# " + place_of(flow, each.description) + "\n");
    if (options_.qif) return output_.append(write_qif(fields));
    for (const Field& field : fields) output_.append(write_field_line(field) + '\n');
  }

  const DecodeOptions& options_;
  std::unique_ptr<Subject> subject_;
  FileWriter output_{"-"};
  std::optional<StoryFile> story_;
  std::map<std::size_t, Progress> flows_;
  std::size_t shown_ = 0;
  std::size_t still_blocked_ = 0;
  bool has_failed_ = false;
  bool was_rejected_ = false;
};

int run_decode(const DecodeOptions& options) {
  Decoding decoding(options);
  read_evidence(options.source, decoding);
  return decoding.conclude();
}

}  // namespace

Command decode_command() {
  return Command{"decode",
                 "Turn blocks into header lists",
                 {"hpackcheck decode 828684418cf1e3c2e5f23a6ba0ab90f4ff",
                  "hpackcheck decode '[130, 134, 132]'", "hpackcheck decode --json - 4001610162 be",
                  "hpackcheck decode --format rfc9204 0000d1d7",
                  "hpackcheck decode --qif netbsd.out.4096.100.1"}}
      .running(run_decode);
}

}  // namespace hpackcheck

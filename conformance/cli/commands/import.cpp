#include <fmt/format.h>

#include <filesystem>
#include <map>
#include <set>

#include "conformance/cli/command.hpp"
#include "conformance/cli/gathering.hpp"
#include "conformance/cli/story_folder.hpp"
#include "conformance/evidence/reader.hpp"
#include "conformance/evidence/redaction.hpp"
#include "conformance/evidence/restoration.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/evidence/streams/interop.hpp"

namespace hpackcheck {
namespace {

struct ImportOptions {
  Source source;
  std::string out;
  bool redact = false;

  void declare(Arguments& arguments) {
    arguments.source(source);
    arguments.text("--out", "DIR", out, "Write a story there for each connection and direction");
    arguments.flag("--redact", redact,
                   "Replace the values of cookies, tokens and other credentials");
    arguments.force();
  }
};

std::string stem_of(const Source& source) {
  const bool is_file = source.inputs.size() == 1 && is_regular_file(source.inputs.front());
  if (!is_file) return "story";
  const std::filesystem::path path = source.inputs.front();
  return interop_name(path) ? path.filename() : path.stem();
}

class Importing final : public TalkativeListener {
 public:
  explicit Importing(const ImportOptions& options)
      : options_(options), folder_(options.out), stem_(stem_of(options.source)) {}

  void take(const Flow& flow, Case each, Provenance provenance) override {
    auto place = open_.find(flow.key());
    if (place == open_.end()) place = open_.try_emplace(flow.key(), path_for(flow), flow).first;
    Open& open = place->second;
    if (open.has_ended) return;
    if (provenance == Provenance::input_after_gap)
      note(fmt::format("{}: {}", escaped(open.path), kEarlierBlocksMissing));
    if (options_.redact) redact(flow, open, each);
    if (!open.labeller.label(each)) return end_early(open);
    if (open.labeller.needs_whole_story()) return open.whole.cases.push_back(std::move(each));
    add(open, each);
  }

  void finish(const Flow& flow) override {
    const auto finished = open_.extract(flow.key());
    if (!finished) return;
    Open& open = finished.mapped();
    if (!open.labeller.complete(open.whole)) end_early(open);
    for (const Case& each : open.whole.cases) add(open, each);
    open.file.commit();
    written_ += fmt::format("Wrote {} to {}\n", counted(open.file.cases(), "case", "cases"),
                            escaped(open.path));
    shows_traffic_ |= flow.connection > 0;
  }

  int conclude() {
    if (written_.empty()) throw InputError("there is no block or list in the input");
    write_file("-", written_);
    const std::string found =
        credentials_.empty() ? "" : fmt::format(" ({})", abridged(credentials_, 120));
    if (options_.redact) {
      note("credentials are redacted" + found +
           ", but a path or another field may still hold a secret");
    } else if (shows_traffic_ || !found.empty()) {
      note("the stories hold any cookies and tokens that the input does" + found +
           "; --redact replaces them");
    }
    return kExitHeld;
  }

 private:
  struct Open {
    Open(const std::string& where, const Flow& flow)
        : path(where), file(where, flow.heading), labeller(flow), whole(flow.heading) {}

    std::string path;
    StoryFile file;
    FlowLabeller labeller;
    Story whole;  // With cases only if the labeller needs them all.
    std::optional<Redactor> redactor;
    bool has_ended = false;
  };

  void add(Open& open, const Case& each) {
    if (each.headers) note_credentials(*each.headers);
    open.file.add(each);
  }

  void end_early(Open& open) {
    open.has_ended = true;
    note(escaped(open.path) +
         ": it ends at a block that is invalid or in dispute; `check` on the input says why");
  }

  std::string path_for(const Flow& flow) {
    if (options_.redact && !flow.heading.earlier.empty())
      throw InputError("--redact does not take a story that has earlier stories");
    return folder_.path_for((flow.name().empty() ? stem_ : stem_ + "-" + flow.name()) + ".json");
  }

  static void redact(const Flow& flow, Open& open, Case& each) {
    const model::Format& format = format_named(flow.heading.format);
    if (each.wire && !can_restore(format))
      throw InputError("--redact cannot rewrite the blocks of " + format.properties().name);
    if (!open.redactor) open.redactor.emplace(format, flow.heading.context);
    open.redactor->redact(each);
  }

  void note_credentials(const HeaderList& fields) {
    constexpr std::size_t kMostNames = 16;
    for (const Field& field : fields) {
      if (names_.size() < kMostNames && field != kUnknownEntry && is_credential(field) &&
          names_.insert(field.name).second)
        credentials_ += (credentials_.empty() ? "" : ", ") + field.name;
    }
  }

  const ImportOptions& options_;
  StoryFolder folder_;
  std::string stem_;
  std::map<std::size_t, Open> open_;
  std::string written_;
  std::set<std::string> names_;
  std::string credentials_;
  bool shows_traffic_ = false;
};

int run_import(const ImportOptions& options) {
  if (options.out.empty() || options.out == "-")
    throw InputError("import needs --out DIR, the folder for its stories");
  Importing importing(options);
  read_evidence(options.source, importing);
  return importing.conclude();
}

}  // namespace

Command import_command() {
  return Command{"import",
                 "Turn a capture, a HAR file or other evidence into stories",
                 {"hpackcheck import outage.pcapng --keylog keys.txt --out stories --redact",
                  "hpackcheck import browser.har --out stories"}}
      .running(run_import);
}

}  // namespace hpackcheck

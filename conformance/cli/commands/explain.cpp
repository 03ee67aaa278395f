#include <fmt/format.h>

#include <map>

#include "conformance/cli/command.hpp"
#include "conformance/cli/gathering.hpp"
#include "conformance/evidence/reader.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/report/explanation.hpp"
#include "conformance/support/input_error.hpp"

namespace hpackcheck {
namespace {

struct ExplainOptions {
  Source source;
  std::optional<std::uint64_t> only_case;

  void declare(Arguments& arguments) {
    arguments.source(source);
    arguments.number<std::uint64_t>("--case", only_case, "Show only this case, from 1");
  }
};

class Explaining final : public TalkativeListener {
 public:
  explicit Explaining(const ExplainOptions& options) : options_(options) {}

  void take(const Flow& flow, Case each, Provenance provenance) override {
    const auto write = [this](std::string_view text) { print(text); };
    auto& [explainer, cases] = flows_[flow.key()];
    if (!explainer) {
      explainer = explainer_for(flow.heading, format_named(flow.heading.format),
                                {.keeps_direction = options_.source.context.has_value()}, write);
    }
    const std::size_t index = provenance == Provenance::supplied ? cases : cases++;
    most_cases_ = std::max(most_cases_, cases);
    if (flow.kind == Flow::Kind::lists || index >= options_.only_case.value_or(cases + 1)) return;
    has_block_ |= each.wire && provenance != Provenance::supplied;
    if (flow.kind == Flow::Kind::blocks) each.description = place_of(flow, each.description);
    starts_paragraph_ = true;
    explainer->add_case(
        each, index,
        provenance != Provenance::supplied && options_.only_case.value_or(cases) == cases);
    if (provenance == Provenance::input_after_gap)
      note(fmt::format("case {}: {}", cases, kEarlierBlocksMissing));
    has_failed_ |= explainer->has_rejected() ||
                   (provenance == Provenance::input_after_gap && flow.connection == 0);
  }

  void take_frame(const Flow& flow, const http2::Frame& frame) override {
    has_block_ = true;
    if (options_.only_case) return;
    starts_paragraph_ = true;
    print((flow.connection > 0 ? "[" + place_of(flow) + "] " : "") + explain_frame(frame));
  }

  void finish(const Flow& flow) override {
    const auto finished = flows_.extract(flow.key());
    if (!finished || options_.only_case) return;
    starts_paragraph_ = false;
    // A story may mean to end so.
    has_failed_ |= finished.mapped().explainer->finish() && flow.kind == Flow::Kind::blocks;
  }

  void note(const std::string& remark) override {
    output_.flush();
    TalkativeListener::note(remark);
  }

  int conclude() {
    output_.commit();
    if (options_.only_case && (*options_.only_case == 0 || *options_.only_case > most_cases_))
      throw InputError(fmt::format("--case: the cases are numbered 1 to {}", most_cases_));
    if (!has_block_ && !has_heard_violation())
      throw InputError("there is no block in the input; `encode` makes blocks of lists");
    return has_failed_ || has_heard_violation() ? kExitFailed : kExitHeld;
  }

 private:
  struct Progress {
    std::unique_ptr<Explainer> explainer;
    std::size_t cases = 0;
  };

  void print(std::string_view text) {
    if (text.empty()) return;
    if (std::exchange(starts_paragraph_, false) && std::exchange(has_printed_, true))
      output_.append("\n");
    output_.append(text);
  }

  const ExplainOptions& options_;
  FileWriter output_{"-"};
  std::map<std::size_t, Progress> flows_;
  std::size_t most_cases_ = 0;
  bool starts_paragraph_ = false;
  bool has_printed_ = false;
  bool has_block_ = false;
  bool has_failed_ = false;
};

int run_explain(const ExplainOptions& options) {
  Explaining explaining(options);
  read_evidence(options.source, explaining);
  return explaining.conclude();
}

}  // namespace

Command explain_command() {
  return Command{
      "explain",
      "Annotate blocks and frames octet by octet",
      {"hpackcheck explain 4001610162 be8220", "hpackcheck explain 00000101040000000188",
       "hpackcheck explain --format hpack-05 828786", "hpackcheck explain netbsd.out.4096.100.1"}}
      .running(run_explain);
}

}  // namespace hpackcheck

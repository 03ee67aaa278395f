#include <fmt/format.h>

#include "conformance/cli/command.hpp"
#include "conformance/evidence/blocks.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/report/explanation.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"

namespace hpackcheck {
namespace {

struct ExplainOptions {
  BlockSource source;
  std::optional<std::uint64_t> only_case;

  void declare(Arguments& arguments) {
    arguments.block_source(source);
    arguments.number<std::uint64_t>("--case", only_case, "Show only this case, from 1");
  }
};

int run_explain(const ExplainOptions& options) {
  const Blocks blocks = read_blocks(options.source);
  const std::size_t hidden = blocks.has_preamble ? 1 : 0;
  ExplanationOptions shown{.first_case = hidden, .unnumbered = hidden};
  if (options.only_case) {
    const std::size_t count = blocks.story.cases.size() - hidden;
    if (*options.only_case == 0 || *options.only_case > count) {
      throw InputError(fmt::format("--case: the cases are numbered 1 to {}", count));
    }
    shown.first_case = shown.last_case = hidden + *options.only_case - 1;
  }
  const Explanation explanation = explain(blocks.story, format_named(blocks.story.format), shown);
  write_file("-", explanation.text);
  return explanation.rejected ? kExitFailed : kExitHeld;
}

}  // namespace

Command explain_command() {
  return Command{
      "explain",
      "Annotate blocks octet by octet",
      {"hpackcheck explain 4001610162 be8220", "hpackcheck explain --format hpack-05 828786"}}
      .running(run_explain);
}

}  // namespace hpackcheck

#include <fmt/core.h>

#include "conformance/commands/block_source.hpp"
#include "conformance/commands/commands.hpp"
#include "conformance/report/explanation.hpp"
#include "conformance/runner/suite.hpp"
#include "conformance/story/files.hpp"
#include "conformance/story/input_error.hpp"

namespace hpackcheck {

int explain_command(const ExplainOptions& options) {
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

}  // namespace hpackcheck

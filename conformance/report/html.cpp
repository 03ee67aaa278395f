#include "conformance/report/html.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "conformance/report/explanation.hpp"
#include "conformance/report/html_head.hpp"
#include "conformance/report/matrix.hpp"
#include "conformance/report/terminal.hpp"
#include "conformance/story/lines.hpp"
#include "conformance/story/text.hpp"

namespace hpackcheck {
namespace {

// These keep the page small however much fails.
constexpr std::size_t kMostFindings = 60;  // For each implementation.
constexpr std::size_t kMostStaleEntries = 20;
constexpr std::size_t kMostIds = 4;
constexpr std::size_t kMostTopics = 2;
constexpr std::size_t kExplainedCases = 3;
constexpr std::size_t kLongestListing = 24;

// Text that is safe to print, as HTML.
std::string html(std::string_view text) {
  std::string markup;
  for (const char each : text) {
    if (std::string_view("&<>\"'").find(each) == std::string_view::npos) {
      markup += each;
    } else {
      markup += fmt::format("&#{};", static_cast<int>(each));
    }
  }
  return markup;
}

// "a, b and 7 more", from users' text.
std::string some_of(const std::vector<std::string>& items, std::size_t most) {
  std::string text;
  for (std::size_t i = 0; i < std::min(items.size(), most); ++i) {
    text += (i > 0 ? ", " : "") + html(abridged(items[i], 160));
  }
  if (items.size() > most) text += " and " + counted(items.size() - most, "more", "more");
  return text;
}

// A class of the style sheet, and a sign and words for those who do not see its colour.
struct Standing {
  std::string_view style;
  std::string words;
};

Standing standing_of(const Summary& summary) {
  if (summary.failed > summary.known) {
    return {"failed", "✗ " + grouped(summary.failed - summary.known)};
  }
  if (summary.known > 0) return {"known", "△ " + grouped(summary.known)};
  if (summary.passed > 0) return {"passed", "✓ " + grouped(summary.passed)};
  return {"skipped", "skipped"};
}

// What its standing leaves unsaid.
std::string remarks_on(const Summary& summary) {
  std::string markup;
  const auto add = [&](std::uint64_t count, std::string_view before, std::string_view after) {
    if (count > 0) markup += fmt::format(" <small>{}{}{}</small>", before, grouped(count), after);
  };
  if (summary.failed > 0) add(summary.stories(), "of ", "");
  if (summary.failed > summary.known) add(summary.known, "△ ", "");
  if (summary.passed + summary.failed > 0) add(summary.skipped, "(", " skipped)");
  add(summary.tally.either_rejected, "◇ ", "");
  return markup;
}

std::string annotated_bytes(const Story& evidence) {
  const model::Format* format = model::find_format(evidence.format);
  if (format == nullptr || evidence.cases.empty() || !evidence.cases.back().wire) return "";
  const std::size_t count = evidence.cases.size();
  const std::string text = explain(evidence, *format,
                                   {.first_case = count - std::min(count, kExplainedCases),
                                    .longest_listing = kLongestListing})
                               .text;
  std::string markup;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = take_line(rest);
    const bool points_at_fault = trimmed(line).starts_with("^^");
    markup += points_at_fault ? fmt::format("<mark>{}</mark>\n", html(line)) : html(line) + "\n";
  }
  return fmt::format("<pre>{}</pre>\n", markup);
}

class Page {
 public:
  explicit Page(const Run& run) : run_(run) {
    for (std::size_t index = 0; index < run.implementations.size(); ++index) {
      names_.push_back(html(abridged(run.implementations[index].name, 40)));
      std::vector<Finding>& findings = findings_.emplace_back(group_failures(run, index));
      std::stable_partition(findings.begin(), findings.end(),
                            [](const Finding& finding) { return !finding.front()->known; });
      for (std::size_t at = 0; at < std::min(findings.size(), kMostFindings); ++at) {
        for (const Record* record : findings[at]) finding_numbers_[record] = at + 1;
      }
    }
  }

  std::string markup() && {
    markup_ = kHtmlHead;
    markup_ += "<body>\n<h1>hpackcheck report</h1>\n";
    add_overview();
    add_notices();
    // Stories without a record have no section.
    if (run_.unrecorded.empty()) add_matrices();
    for (std::size_t index = 0; index < names_.size(); ++index) add_findings(index);
    return std::move(markup_) + "</body>\n</html>\n";
  }

 private:
  template <typename... Values>
  void add(fmt::format_string<Values...> pattern, Values&&... values) {
    markup_ += fmt::format(pattern, std::forward<Values>(values)...);
  }

  void add_overview() {
    add("<ul class=cards>\n");
    for (std::size_t index = 0; index < names_.size(); ++index) {
      const Summary summary = summarise(run_, index);
      const Standing standing = standing_of(summary);
      add("<li class={}><strong>{}</strong>", standing.style, names_[index]);
      if (summary.failed > 0) {
        add("<b>{} {} <a href=#findings-{}>{}</a></b>", standing.words,
            summary.failed > summary.known ? "failed" : "known", index + 1,
            counted(findings_[index].size(), "finding", "findings"));
      } else {
        add("<b>{}</b>", summary.passed > 0 ? "✓ no failures" : "nothing ran");
      }
      add("<small>{} passed, {} skipped</small><small>◇ {} rejected</small></li>\n",
          grouped(summary.passed), grouped(summary.skipped),
          counted(summary.tally.either_rejected, "<i>either</i> case", "<i>either</i> cases"));
    }
    add("</ul>\n");
  }

  void add_notices() {
    const std::vector<StaleEntry>& stale = run_.stale_entries;
    for (std::size_t at = 0; at < std::min(stale.size(), kMostStaleEntries); ++at) {
      add("<p class='notice failed'><b>✗ Stale</b> {}</p>\n", html(stale[at].message));
    }
    if (stale.size() > kMostStaleEntries) {
      add("<p>And {} more.</p>\n", grouped(stale.size() - kMostStaleEntries));
    }
    for (std::size_t index = 0; index < names_.size(); ++index) {
      const std::string hint = hint_for(run_, index);
      if (!hint.empty()) add("<p class='notice known'><b>Hint</b> {}</p>\n", html(hint));
    }
  }

  void add_matrices() {
    std::vector<std::string> skipped;
    for (const Matrix& matrix : matrices_of(run_)) {
      const auto ran = [](const Summary& total) { return total.passed + total.failed > 0; };
      if (std::any_of(matrix.totals.begin(), matrix.totals.end(), ran)) {
        add_matrix(matrix);
      } else {
        skipped.push_back(matrix.format);
      }
    }
    add("<p><small>The numbers count stories: ✓ passed, ✗ failed, △ failed and listed as known. "
        "◇ counts the <i>either</i> cases rejected, which is no fault.</small></p>\n");
    if (!skipped.empty()) {
      add("<p><small>Not supported: {}.</small></p>\n", some_of(skipped, skipped.size()));
    }
  }

  void add_matrix(const Matrix& matrix) {
    add("<h2>{} <small>--format {}</small></h2>\n", html(citation(matrix.format, "")),
        html(matrix.format));
    add("<div class=matrix><table>\n<thead><tr><th scope=col>Section</th>");
    for (const std::string& name : names_) add("<th scope=col>{}</th>", name);
    add("</tr></thead>\n<tbody>\n");
    for (const MatrixRow& row : matrix.rows) {
      std::vector<std::string> topics = row.topics;
      topics.resize(std::min(topics.size(), kMostTopics));
      add("<tr><th scope=row>{} <small>{}</small></th>",
          row.section.empty() ? "Other" : html(abridged(row.section, 40)),
          some_of(topics, kMostTopics));
      for (const MatrixCell& cell : row.cells) add_cell(cell);
      add("</tr>\n");
    }
    add("</tbody>\n<tfoot><tr><th scope=row>All</th>");
    for (const Summary& total : matrix.totals) add_cell({total});
    add("</tr></tfoot>\n</table></div>\n");
  }

  void add_cell(const MatrixCell& cell) {
    auto [style, words] = standing_of(cell.summary);
    if (const auto found = finding_numbers_.find(cell.failure); found != finding_numbers_.end()) {
      words = fmt::format("<a href=#finding-{}-{}>{}</a>", cell.failure->implementation + 1,
                          found->second, words);
    }
    if (cell.summary.stories() == 0) words.clear();
    add("<td class={}><span>{}</span>{}</td>", style, words, remarks_on(cell.summary));
  }

  void add_findings(std::size_t implementation) {
    const std::vector<Finding>& findings = findings_[implementation];
    if (findings.empty()) return;
    add("<h2 id=findings-{}>{} <small>{}</small></h2>\n", implementation + 1,
        names_[implementation], counted(findings.size(), "finding", "findings"));
    for (std::size_t at = 0; at < std::min(findings.size(), kMostFindings); ++at) {
      add_finding(findings[at]);
    }
    if (findings.size() > kMostFindings) {
      add("<p>And {} more, which <code>--json</code> lists.</p>\n",
          grouped(findings.size() - kMostFindings));
    }
  }

  // The anchor is inside the <details>, so that a browser opens it when a link leads there.
  void add_finding(const Finding& finding) {
    const Record& smallest = *finding.front();
    const std::string& cause = smallest.result.failure->cause;
    std::uint64_t stories = 0;
    for (const Record* record : finding) stories += record->stories;
    add("<details class={}><summary><b>{}</b> {} <small>· {}{}</small></summary>\n",
        smallest.known ? "known" : "failed", smallest.known ? "△ Known" : "✗",
        html(title_of(smallest)), cause.empty() ? "" : html(cause) + " · ",
        counted(stories, "story", "stories"));
    add("<div id=finding-{}-{}><dl>\n", smallest.implementation + 1,
        finding_numbers_.at(&smallest));
    for (const Detail& detail : details_of(smallest)) {
      add("<dt>{}</dt><dd>{}</dd>\n", detail.label, html(detail.text));
    }
    add("</dl>\n{}", annotated_bytes(smallest.result.failure->evidence));
    std::vector<std::string> others;
    for (std::size_t at = 1; at < finding.size(); ++at) others.push_back(finding[at]->id);
    if (!others.empty()) add("<p><small>Also: {}</small></p>\n", some_of(others, kMostIds));
    add("</div></details>\n");
  }

  const Run& run_;
  std::vector<std::string> names_;  // As HTML.
  std::vector<std::vector<Finding>> findings_;
  std::map<const Record*, std::size_t> finding_numbers_;  // Of the findings that are shown.
  std::string markup_;
};

}  // namespace

std::string html_report(const Run& run) { return Page(run).markup(); }

}  // namespace hpackcheck

#include "conformance/report/files/html.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "conformance/report/files/html_head.hpp"
#include "conformance/report/files/matrix.hpp"
#include "conformance/report/wording.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

// These keep the page small however much fails.
constexpr std::size_t kMostFindings = 60;  // For each implementation.
constexpr std::size_t kMostStaleEntries = 20;
constexpr std::size_t kMostTopics = 2;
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

std::string marked_bytes(const Finding& finding) {
  const std::string text = annotated_bytes(finding, kLongestListing);
  if (text.empty()) return "";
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
      const std::vector<const Reported*> findings = findings_of(run, index);
      for (std::size_t at = 0; at < std::min(findings.size(), kMostFindings); ++at)
        finding_numbers_[findings[at]] = at + 1;
    }
  }

  std::string markup() && {
    markup_ = kHtmlHead;
    markup_ += "<body>\n<h1>hpackcheck report</h1>\n";
    add_overview();
    add_notices();
    for (std::size_t index = 0; index < names_.size(); ++index) add_findings(index);
    // Stories without a record have no section.
    if (run_.unrecorded.empty()) add_matrices();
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
      add("<li class={}><strong><a href=#findings-{}>{}</a></strong>", standing.style, index + 1,
          names_[index]);
      if (summary.findings > 0) {
        add("<b>{} {}</b>", summary.failed > summary.known ? "✗" : "△",
            counted(summary.findings, "finding", "findings"));
      } else {
        add("<b>{}</b>", summary.passed > 0 ? "✓ no failures" : "nothing ran");
      }
      if (summary.warnings > 0)
        add("<small>{}</small>", counted(summary.warnings, "warning", "warnings"));
      add("<small>{} passed, {} failed, {} skipped</small></li>\n", grouped(summary.passed),
          grouped(summary.failed), grouped(summary.skipped));
    }
    add("</ul>\n");
  }

  void add_notices() {
    if (run_.interrupted)
      add("<p class='notice known'><b>Interrupted</b> Not every story has run.</p>\n");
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
    add("<p><small>The numbers count stories: ✓ passed, ✗ failed, △ failed and listed as known. A "
        "story that fails "
        "counts under the section of its finding, to which # leads. ◇ counts the rejections that "
        "were allowed.</small></p>\n");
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
          row.section.empty()
              ? "Other"
              : html(row.section.size() > 80 ? abridged(row.section, 40) : row.section),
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
    std::string remarks = remarks_on(cell.summary);
    if (cell.unchecked > 0 && cell.unchecked == cell.summary.passed && cell.summary.failed == 0) {
      style = "skipped";
      words = "not checked";
    } else if (cell.unchecked > 0) {
      remarks += fmt::format(" <small>({} not fully checked)</small>", grouped(cell.unchecked));
    }
    for (const std::size_t place : cell.findings) {
      const auto found = finding_numbers_.find(&run_.findings[place]);
      if (found == finding_numbers_.end()) continue;
      remarks += fmt::format(" <a href=#finding-{0}-{1}>#{1}</a>", found->first->implementation + 1,
                             found->second);
    }
    if (cell.summary.stories() == 0) words.clear();
    add("<td class={}><span>{}</span>{}</td>", style, words, remarks);
  }

  void add_findings(std::size_t implementation) {
    const std::vector<const Reported*> findings = findings_of(run_, implementation);
    add("<h2 id=findings-{}>{}</h2>\n", implementation + 1, names_[implementation]);
    for (std::size_t at = 0; at < std::min(findings.size(), kMostFindings); ++at) {
      add_finding(*findings[at], at == 0 && names_.size() == 1);
    }
    if (findings.size() > kMostFindings) {
      add("<p>And {} more, which <code>--json</code> lists.</p>\n",
          grouped(findings.size() - kMostFindings));
    }
    const Tested& tested = run_.implementations[implementation];
    std::vector<Detail> details =
        tested.profile ? details_of(*tested.profile) : std::vector<Detail>();
    if (std::string aspects = unchecked_aspects(summarise(run_, implementation).tally);
        !aspects.empty()) {
      details.push_back({"unchecked", std::move(aspects)});
    }
    add_details(details);
  }

  // The anchor is inside the <details>, so that a browser opens it when a link leads there.
  void add_finding(const Reported& finding, bool open) {
    const bool warns = finding.level == Finding::Level::warning;
    const std::size_t number = finding_numbers_.at(&finding);
    add("<details class={}{}><summary><b>#{} {}</b> {} <small>· {}{}</small></summary>\n",
        finding.known || warns ? "known" : "failed", open ? " open" : "", number,
        finding.known ? "△ Known"
        : warns       ? "⚠ Warning"
                      : "✗",
        html(sentence_of(finding)), html(citation(finding.story.format, finding.failure.section)),
        warns ? "" : " · " + counted(finding.stories, "story", "stories"));
    add("<div id=finding-{}-{}>", finding.implementation + 1, number);
    add_details(details_of(finding));
    add("{}</div></details>\n", marked_bytes(finding));
  }

  void add_details(const std::vector<Detail>& details) {
    add("<dl>\n");
    for (const Detail& detail : details)
      add("<dt>{}</dt><dd>{}</dd>\n", detail.label, html(detail.text));
    add("</dl>\n");
  }

  const Run& run_;
  std::vector<std::string> names_;                          // As HTML.
  std::map<const Reported*, std::size_t> finding_numbers_;  // Of the findings that are shown.
  std::string markup_;
};

}  // namespace

std::string html_report(const Run& run) { return Page(run).markup(); }

}  // namespace hpackcheck

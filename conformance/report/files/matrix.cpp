#include "conformance/report/files/matrix.hpp"
#include "conformance/report/wording.hpp"
#include "conformance/support/text.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <utility>

namespace hpackcheck {
namespace {

// Users' stories may each name a section of their own.
constexpr std::size_t kMostSections = 100;

bool is_digit(char c) { return std::isdigit(static_cast<unsigned char>(c)) != 0; }

// Numbers are padded, so that 9 sorts before 10.
std::pair<int, std::string> place_in_document(const std::string& section) {
  constexpr std::size_t kDigits = 8;
  std::string padded;
  for (auto at = section.begin(); at != section.end();) {
    const auto end = std::find_if_not(at, section.end(), is_digit);
    const auto digits = static_cast<std::size_t>(end - at);
    if (digits > 0 && digits < kDigits) padded.append(kDigits - digits, '0');
    const auto next = digits > 0 ? end : at + 1;
    padded.append(at, next);
    at = next;
  }
  if (section.empty()) return {3, padded};
  if (is_digit(section[0])) return {0, padded};
  return {is_appendix(section) ? 1 : 2, padded};
}

std::string topic_of(const Record& record) {
  if (!record.id.starts_with(record.format + "/")) return "";
  const std::size_t start = record.format.size() + 1;
  const std::size_t end = record.id.find('/', start);
  return end == std::string::npos ? "" : record.id.substr(start, end - start);
}

std::vector<std::string> topics_of(const std::vector<const Record*>& records) {
  std::map<std::string, std::size_t> counts;
  std::vector<std::string> topics;
  for (const Record* record : records) {
    const std::string topic = topic_of(*record);
    if (!record->finding && !topic.empty() && ++counts[topic] == 1) topics.push_back(topic);
  }
  std::stable_sort(topics.begin(), topics.end(), [&](const auto& left, const auto& right) {
    return counts[left] > counts[right];
  });
  return topics;
}

Matrix matrix_of(const Run& run, const std::string& format) {
  const std::size_t columns = run.implementations.size();
  Matrix matrix{.format = format, .totals = std::vector<Summary>(columns)};
  std::map<std::string, std::vector<const Record*>> sections;
  for (const Record& record : run.records) {
    if (record.format != format) continue;
    std::string section =
        record.finding ? run.findings[*record.finding].failure.section : escaped(record.section);
    // An appendix has a subsection for each example, and one row.
    if (is_appendix(section)) section.resize(1);
    const bool has_row = sections.size() < kMostSections || sections.contains(section);
    sections[has_row ? section : ""].push_back(&record);
    matrix.totals[record.implementation].add(record);
  }
  for (const auto& [section, records] : sections) {
    MatrixRow row{section, topics_of(records), std::vector<MatrixCell>(columns)};
    for (const Record* record : records) {
      MatrixCell& cell = row.cells[record->implementation];
      cell.summary.add(*record);
      if (record->finding) cell.findings.insert(*record->finding);
      const Result& result = record->result;
      if (result.verdict() == Result::Verdict::passed && !unchecked_aspects(result.tally).empty())
        ++cell.unchecked;
    }
    matrix.rows.push_back(std::move(row));
  }
  std::stable_sort(matrix.rows.begin(), matrix.rows.end(), [](const auto& left, const auto& right) {
    return place_in_document(left.section) < place_in_document(right.section);
  });
  return matrix;
}

}  // namespace

std::vector<Matrix> matrices_of(const Run& run) {
  std::vector<Matrix> matrices;
  for (const Record& record : run.records) {
    const auto has_it = [&](const Matrix& matrix) { return matrix.format == record.format; };
    if (std::none_of(matrices.begin(), matrices.end(), has_it)) {
      matrices.push_back(matrix_of(run, record.format));
    }
  }
  return matrices;
}

}  // namespace hpackcheck

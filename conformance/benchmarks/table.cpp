#include "conformance/benchmarks/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "conformance/benchmarks/best_size.hpp"
#include "conformance/benchmarks/best_times.hpp"
#include "conformance/benchmarks/contenders.hpp"
#include "conformance/benchmarks/jobs.hpp"

namespace hpackcheck::benchmarks {
namespace {

constexpr int kRowRepetitions = 25;
// A timed run goes over a small input again and again, until the clock's own cost is lost in it.
constexpr std::uint64_t kLeastTimedOctets = 256 * 1024;

struct Result {
  std::size_t octets = 0;
  std::array<double, 3> seconds{};  // For one pass of decode, huffman and encode.
};

struct Row {
  std::string name;
  std::size_t bound = 0;
  std::size_t foresight = 0;
  std::vector<Result> results{};  // Ours, then each peer's.
};

// Times are taken together at the end, so that every row shares the machine's moods.
class Rows {
 public:
  void add(const Traffic& kind) {
    const Workload& work = kind.work;
    Row& row = rows_.emplace_back(Row{kind.name});
    enter<Ours, Nghttp2>(work);
    enter<Nghttp2, Ours>(work);
    if (LoadedLibrary::is_loaded()) enter<OtherNghttp2, Ours>(work);
    for (const Story& story : work.lists) {
      row.bound += size_bound(story);
      row.foresight += size_with_foresight(story);
    }
  }

  std::vector<Row> timed() && {
    for (const auto& [name, seconds] : best_times(jobs_, kRowRepetitions, Timer::processor)) {
      const Place& place = places_.at(name);
      rows_[place.row].results[place.contender].seconds[place.job] =
          seconds / static_cast<double>(place.passes);
    }
    return std::move(rows_);
  }

 private:
  struct Place {
    std::size_t row, contender, job;
    std::uint64_t passes;
  };

  template <typename Contender, typename Reader>
  void enter(const Workload& work) {
    rows_.back().results.push_back({check_encoding<Contender, Reader>(work.lists)});
    schedule(0, decoding_job<Contender>(work.typical_blocks), work.typical_blocks);
    schedule(1, decoding_job<Contender>(work.huffman_blocks), work.huffman_blocks);
    schedule(2, encoding_job<Contender>(work.lists), work.lists);
  }

  void schedule(std::size_t job, std::function<void()> pass, const Stories& stories) {
    std::uint64_t octets = 0;
    for (const Story& story : stories) {
      for (const Case& each : story.cases) octets += kFieldOverhead + list_size(*each.headers);
    }
    const std::uint64_t passes = 1 + kLeastTimedOctets / octets;
    const std::string name = std::to_string(jobs_.size());
    places_[name] = {rows_.size() - 1, rows_.back().results.size() - 1, job, passes};
    jobs_[name] = [passes, pass = std::move(pass)] {
      for (std::uint64_t count = 0; count < passes; ++count) pass();
    };
  }

  std::vector<Row> rows_;
  Jobs jobs_;
  std::map<std::string, Place> places_;
};

Row sum_of(const std::vector<Row>& rows) {
  Row sum{.name = "all", .results = std::vector<Result>(rows.front().results.size())};
  for (const Row& row : rows) {
    sum.bound += row.bound;
    sum.foresight += row.foresight;
    for (std::size_t contender = 0; contender < sum.results.size(); ++contender) {
      Result& total = sum.results[contender];
      total.octets += row.results[contender].octets;
      for (std::size_t job = 0; job < total.seconds.size(); ++job) {
        total.seconds[job] += row.results[contender].seconds[job];
      }
    }
  }
  return sum;
}

std::string laid_out(const std::vector<Row>& rows, const std::vector<std::string>& peers) {
  constexpr std::string_view kStart = "{:<{}} {:>8} {:>9} {:>8}";
  constexpr std::string_view kPeer = " | {:>8} {:>6} {:>7} {:>6}";
  std::size_t width = std::string_view("traffic").size();
  for (const Row& row : rows) width = std::max(width, row.name.size());

  std::string text = fmt::format("{:<{}} {:>27}", "", width, "octets");
  for (const std::string& peer : peers) text += fmt::format(" | {:<30}", peer);
  text.erase(text.find_last_not_of(' ') + 1);
  text += '\n' + fmt::format(kStart, "traffic", width, "bound", "foresight", "ours");
  for (std::size_t peer = 0; peer < peers.size(); ++peer) {
    text += fmt::format(kPeer, "octets", "decode", "huffman", "encode");
  }
  for (const Row& row : rows) {
    const Result& ours = row.results.front();
    text += '\n' + fmt::format(kStart, row.name, width, row.bound, row.foresight, ours.octets);
    for (const Result& theirs : std::span(row.results).subspan(1)) {
      const auto ratio = [&](std::size_t job) {
        return fmt::format("{:.2f}", theirs.seconds[job] / ours.seconds[job]);
      };
      text += fmt::format(kPeer, theirs.octets, ratio(0), ratio(1), ratio(2));
    }
  }
  return text + '\n';
}

}  // namespace

std::string table_of(const std::vector<Traffic>& inputs) {
  Rows untimed;
  for (const Traffic& input : inputs) {
    try {
      for (const Traffic& kind : by_direction(input)) untimed.add(kind);
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(input.name + ": " + error.what());
    }
  }
  std::vector<Row> rows = std::move(untimed).timed();
  if (rows.size() > 1) rows.push_back(sum_of(rows));
  std::vector<std::string> peers{Nghttp2::name()};
  if (LoadedLibrary::is_loaded()) peers.push_back(OtherNghttp2::name());
  return laid_out(rows, peers);
}

}  // namespace hpackcheck::benchmarks

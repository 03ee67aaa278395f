// Our QPACK codec beside nghttp3. Usage: hpackcheck_qpack_bench [--verify] [QIF | STORIES]...
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "conformance/benchmarks/best_times.hpp"
#include "conformance/benchmarks/qpack/conversation.hpp"
#include "conformance/benchmarks/workload.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::benchmarks::qpack {
namespace {

constexpr int kRepetitions = 300;
constexpr Conditions kTimedConditions{{4096, 100}};
constexpr std::size_t kLateFeedback = 8;

using FromUs = Conversation<Ours, Nghttp3>;
using FromThem = Conversation<Nghttp3, Ours>;

Connections connections_of(const Stories& stories) {
  Connections connections;
  for (const Story& story : stories) {
    std::vector<HeaderList>& lists = connections.emplace_back();
    for (const Case& each : story.cases) lists.push_back(*each.headers);
  }
  return connections;
}

std::string their_name() { return fmt::format("nghttp3 {}", nghttp3_version(0)->version_str); }

void report_sizes(const Connections& connections) {
  constexpr std::pair<std::size_t, const char*> kDelays[] = {
      {0, "at once"}, {kLateFeedback, "late"}, {Conditions::kNever, "none"}};
  constexpr std::string_view kRow = "{:>8} {:>8} {:>9} {:>12} {:>16}\n";
  fmt::print(kRow, "capacity", "blocked", "feedback", "hpackcheck", their_name());
  for (const std::uint64_t capacity : {0, 256, 4096}) {
    for (const std::uint64_t blocked : {0, 100}) {
      for (const auto& [delay, word] : kDelays) {
        const Conditions conditions{{capacity, blocked}, delay};
        fmt::print(kRow, capacity, blocked, word, FromUs(connections, conditions).octets(),
                   FromThem(connections, conditions).octets());
      }
    }
  }
}

template <typename Contender, typename Recorded>
std::function<void()> decoding_job(const Recorded& recorded) {
  return [&recorded] { benchmark::DoNotOptimize(recorded.template replay_decoder<Contender>()); };
}

template <typename Recorded>
std::function<void()> encoding_job(const Recorded& recorded) {
  return [&recorded] { benchmark::DoNotOptimize(recorded.replay_encoder()); };
}

void report_speed(const Connections& connections) {
  const FromUs ours(connections, kTimedConditions);
  const FromThem theirs(connections, kTimedConditions);
  const auto times = best_times({{"decode-ours by us", decoding_job<Ours>(ours)},
                                 {"decode-ours by them", decoding_job<Nghttp3>(ours)},
                                 {"decode-theirs by us", decoding_job<Ours>(theirs)},
                                 {"decode-theirs by them", decoding_job<Nghttp3>(theirs)},
                                 {"encode by us", encoding_job(ours)},
                                 {"encode by them", encoding_job(theirs)}},
                                kRepetitions);

  constexpr std::string_view kRow = "{:<14} {:>12} {:>16}\n";
  fmt::print(kRow, fmt::format("best of {}", kRepetitions), "hpackcheck", their_name());
  std::string ratios;
  for (const std::string job : {"decode-ours", "decode-theirs", "encode"}) {
    const double by_us = times.at(job + " by us");
    const double by_them = times.at(job + " by them");
    fmt::print("{:<14} {:>9.1f} us {:>13.1f} us\n", job, by_us * 1e6, by_them * 1e6);
    ratios += fmt::format("{} {:.2f} ", job, by_them / by_us);
  }
  fmt::print(kRow, "octets", ours.octets(), theirs.octets());
  fmt::print("{}size {}\n", ratios, ours.octets());
}

void run(std::vector<std::string> inputs) {
  const auto report = std::erase(inputs, "--verify") > 0 ? report_sizes : report_speed;
  for (const std::string& input : inputs) {
    require(!input.starts_with('-'), "usage: ci/bench --qpack [--verify] [QIF | STORIES]...");
  }
  if (inputs.empty()) report(connections_of(joined(generate_traffic()).lists));
  for (const std::string& input : inputs) {
    const Connections connections = connections_of(load_lists(input));
    fmt::print("{}\n", escaped(input));
    report(connections);
  }
}

}  // namespace
}  // namespace hpackcheck::benchmarks::qpack

int main(int argc, char** argv) {
  try {
    hpackcheck::benchmarks::qpack::run({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "hpackcheck_qpack_bench: {}\n", error.what());
    return 2;
  }
}

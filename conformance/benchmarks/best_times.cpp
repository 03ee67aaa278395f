#include "conformance/benchmarks/best_times.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>

namespace hpackcheck::benchmarks {
namespace {

struct BestTimes final : benchmark::BenchmarkReporter {
  bool ReportContext(const Context& /*context*/) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const double time =
          timer == Timer::wall ? run.real_accumulated_time : run.cpu_accumulated_time;
      double& best = seconds.try_emplace(run.run_name.function_name, time).first->second;
      best = std::min(best, time);
    }
  }

  Timer timer = Timer::wall;
  std::map<std::string, double> seconds;
};

}  // namespace

std::map<std::string, double> best_times(const Jobs& jobs, int repetitions, Timer timer) {
  std::string words[] = {"benchmark", "--benchmark_enable_random_interleaving=true"};
  char* arguments[] = {words[0].data(), words[1].data()};
  int count = 2;
  benchmark::Initialize(&count, arguments);
  for (const auto& job : jobs) {
    const auto run = [&job](benchmark::State& state) {
      for ([[maybe_unused]] auto iteration : state) job.second();
    };
    benchmark::RegisterBenchmark(job.first.c_str(), run)->Iterations(1)->Repetitions(repetitions);
  }
  BestTimes reporter;
  reporter.timer = timer;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  benchmark::ClearRegisteredBenchmarks();
  return reporter.seconds;
}

}  // namespace hpackcheck::benchmarks

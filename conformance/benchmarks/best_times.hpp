#pragma once

#include <functional>
#include <map>
#include <string>

namespace hpackcheck::benchmarks {

using Jobs = std::map<std::string, std::function<void()>>;

// Runs each job so many times under Google Benchmark, in a shuffled order so that all share the
// machine's moods, and gives the shortest time of each in seconds.
std::map<std::string, double> best_times(const Jobs& jobs, int repetitions);

}  // namespace hpackcheck::benchmarks

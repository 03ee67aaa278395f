#pragma once

#include <functional>
#include <map>
#include <string>

namespace hpackcheck::benchmarks {

using Jobs = std::map<std::string, std::function<void()>>;

// Processor time leaves out the turns of other programs, which a long job cannot avoid.
enum class Timer { wall, processor };

// Runs each job so many times under Google Benchmark, in a shuffled order so that all share the
// machine's moods, and gives the shortest time of each in seconds.
std::map<std::string, double> best_times(const Jobs& jobs, int repetitions,
                                         Timer timer = Timer::wall);

}  // namespace hpackcheck::benchmarks

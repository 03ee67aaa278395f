#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <mutex>
#include <thread>
#include <vector>

namespace hpackcheck {

// Runs tasks on several threads, and hands over their results in the order of submission, so that
// nothing depends on the number of threads.
class OrderedWork {
 public:
  // A task learns which worker has it, and returns what the submitting thread is then to do.
  using Finish = std::function<void()>;
  using Task = std::function<Finish(std::size_t worker)>;

  // A single worker is the submitting thread itself.
  explicit OrderedWork(std::size_t workers);
  // Drops the tasks that have not begun. On Linux, a child that a worker started ends with it.
  ~OrderedWork();

  // Both throw what a task has thrown. The first waits while many tasks are unfinished.
  void submit(Task task);
  void finish_all();

 private:
  void serve(std::size_t worker);
  void finish_first();

  std::deque<std::future<Finish>> unfinished_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::packaged_task<Finish(std::size_t)>> waiting_;
  bool closed_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace hpackcheck

#include "conformance/support/ordered_work.hpp"

#include <utility>

namespace hpackcheck {

OrderedWork::OrderedWork(std::size_t workers) {
  while (workers > 1 && threads_.size() < workers)
    threads_.emplace_back(&OrderedWork::serve, this, threads_.size());
}

OrderedWork::~OrderedWork() {
  {
    const std::lock_guard lock(mutex_);
    closed_ = true;
  }
  changed_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void OrderedWork::submit(Task task) {
  if (threads_.empty()) return task(0)();
  while (unfinished_.size() > 2 * threads_.size()) finish_first();
  const std::lock_guard lock(mutex_);
  unfinished_.push_back(waiting_.emplace_back(std::move(task)).get_future());
  changed_.notify_one();
}

void OrderedWork::finish_all() {
  while (!unfinished_.empty()) finish_first();
}

void OrderedWork::serve(std::size_t worker) {
  while (true) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return closed_ || !waiting_.empty(); });
    if (closed_) return;
    auto task = std::move(waiting_.front());
    waiting_.pop_front();
    lock.unlock();
    task(worker);
  }
}

void OrderedWork::finish_first() {
  std::future<Finish> first = std::move(unfinished_.front());
  unfinished_.pop_front();
  first.get()();
}

}  // namespace hpackcheck

#include "conformance/subject/peer/switchboard.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <thread>

#include "conformance/support/text.hpp"

namespace hpackcheck {

Switchboard::Line::Line(Switchboard& board) : board_(board) {
  std::unique_lock lock(board.mutex_);
  board.freed_.wait(lock, [&board] { return !board.free_.empty(); });
  held_ = std::move(board.free_.back());
  board.free_.pop_back();
}

Switchboard::Line::~Line() {
  const std::lock_guard lock(board_.mutex_);
  board_.free_.push_back(std::move(held_));
  board_.freed_.notify_one();
}

Exchange& Switchboard::Line::redial(std::optional<std::uint32_t> table_size, double seconds) {
  if (table_size || has_passed(held_.fresh_until)) {
    hang_up();
    held_.exchange = board_.call(table_size, seconds);
  }
  held_.fresh_until = {};
  return *held_.exchange;
}

void Switchboard::Line::stand_by(double seconds) {
  constexpr double kBelowAnyIdleTimeout = 0.05;
  redial({}, seconds);
  held_.fresh_until = seconds_from_now(kBelowAnyIdleTimeout);
}

std::unique_ptr<Exchange> Switchboard::call(std::optional<std::uint32_t> table_size,
                                            double seconds) {
  std::unique_lock lock(mutex_);
  const Deadline turn = next_call_;
  next_call_ =
      std::max(turn, Deadline::clock::now()) +
      std::chrono::duration_cast<Deadline::duration>(std::chrono::duration<double>(interval_));
  lock.unlock();
  std::this_thread::sleep_until(turn);

  auto exchange = std::make_unique<Exchange>(dialer_.dial(seconds_from_now(seconds)),
                                             http2::Side::client, table_size);
  try {
    // What it makes of a table size is for a story to judge.
    const auto is_ready = [&] {
      return table_size ? exchange->has_peer_settings() : exchange->is_settled();
    };
    const bool in_time = exchange->wait_until(is_ready, seconds);
    if (is_ready()) return exchange;
    if (!in_time) {
      throw ConnectionError(fmt::format(
          "it stalls: it has not {} after {:.3g} s",
          exchange->has_peer_settings() ? "acknowledged our SETTINGS" : "sent SETTINGS", seconds));
    }
  } catch (const http2::Violation& violation) {
    throw ConnectionError(violation.cited());
  }
  if (exchange->connection().has_peer_preface())
    throw ConnectionError("it turns us away: " + abridged(exchange->answer_for_ending().text, 200));
  throw ConnectionError(
      "it closed the connection without sending SETTINGS, so it may speak only HTTP/1.1, or expect "
      "TLS");
}

}  // namespace hpackcheck

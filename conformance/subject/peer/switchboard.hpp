// The connections to one server, which are bounded in number and in rate.
#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <vector>

#include "conformance/subject/peer/exchange.hpp"
#include "conformance/support/net/sockets.hpp"

namespace hpackcheck {

class Switchboard {
 public:
  // The right to hold one connection at a time.
  class Line {
   public:
    explicit Line(Switchboard& board);
    Line(const Line&) = delete;
    Line& operator=(const Line&) = delete;
    ~Line();

    // Hangs up, and gives a connection that has been used for nothing, on which both sides have
    // their settings. Throws ConnectionError.
    Exchange& redial(std::optional<std::uint32_t> table_size, double seconds);
    // The same, but it stays unused for the next `redial`. This shows that the server is alive.
    void stand_by(double seconds);
    void hang_up() { held_ = {}; }

   private:
    friend Switchboard;
    struct Held {
      std::unique_ptr<Exchange> exchange;
      Deadline fresh_until{};
    };

    Switchboard& board_;
    Held held_;
  };

  Switchboard(const Dialer& dialer, std::size_t lines, double connections_a_second)
      : dialer_(dialer), interval_(1 / connections_a_second), free_(lines) {}

 private:
  std::unique_ptr<Exchange> call(std::optional<std::uint32_t> table_size, double seconds);

  const Dialer& dialer_;
  double interval_;
  std::mutex mutex_;
  std::condition_variable freed_;
  std::vector<Line::Held> free_;
  Deadline next_call_{};
};

}  // namespace hpackcheck

// The HTTP/1.1 origin behind a proxy. It keeps each request's fields just as they came, which no
// HTTP library would, and answers with a receipt by which they can be fetched.
#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "conformance/story/field.hpp"
#include "conformance/support/net/sockets.hpp"

namespace hpackcheck {

class Origin {
 public:
  // A receipt is the value of this field and also the body, since a proxy may change either.
  static constexpr std::string_view kReceiptName = "x-hpackcheck-receipt";

  // Throws InputError if it cannot listen.
  explicit Origin(std::uint16_t port);
  ~Origin();

  // The request that was answered with this receipt, once: :method, :path, and the fields with
  // their names in lower case.
  std::optional<HeaderList> take_request(const std::string& receipt);

  // A request that has the returned field gets this response, which starts with :status.
  Field promise(HeaderList response);
  // Withdraws the promise, and returns whether it had been kept.
  bool redeem(const Field& ticket);

 private:
  struct Promise {
    HeaderList response;
    bool kept = false;
  };

  void accept_all();
  void serve(Channel& channel);
  std::string respond_to(HeaderList request, bool closes);

  ListeningSocket listener_;
  std::atomic<bool> stopping_ = false;
  std::mutex mutex_;  // For the next three.
  std::uint64_t serial_ = 0;
  std::map<std::string, HeaderList> requests_;
  std::map<std::string, Promise> promises_;
  std::thread acceptor_;
};

}  // namespace hpackcheck

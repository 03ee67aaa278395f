#include "conformance/subject/peer/origin.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <list>
#include <utility>

#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

constexpr std::string_view kTicketName = "x-hpackcheck-reply";
constexpr double kSlice = 0.05;  // How soon a thread notices that it is to stop.
constexpr std::size_t kLongestHead = std::size_t{4} << 20;
constexpr std::size_t kMostConnections = 256;
constexpr std::size_t kMostKeptRequests = 64;

// RFC 9112, sections 3 and 5.
HeaderList read_head(std::string_view head) {
  const std::string_view first = trimmed(take_line(head));
  const std::string_view request = first.substr(0, first.rfind(' '));
  const std::string_view method = request.substr(0, request.find(' '));
  HeaderList fields{{":method", std::string(method)},
                    {":path", std::string(trimmed(request.substr(method.size())))}};
  while (!head.empty()) {
    const std::string_view line = take_line(head);
    const std::string_view name = line.substr(0, line.find(':', 1));
    const std::string_view value = line.substr(std::min(name.size() + 1, line.size()));
    fields.push_back({lowered(name), std::string(trimmed(value))});
  }
  return fields;
}

// A body is never read: the connection ends with the response.
bool is_last_on_connection(std::string_view head, const HeaderList& request) {
  const std::string length = value_in(request, "content-length");
  return !trimmed(take_line(head)).ends_with("HTTP/1.1") || (!length.empty() && length != "0") ||
         !value_in(request, "transfer-encoding").empty() ||
         lowered(value_in(request, "connection")) == "close";
}

}  // namespace

Origin::Origin(std::uint16_t port) : listener_(port), acceptor_([this] { accept_all(); }) {}

Origin::~Origin() {
  stopping_ = true;
  acceptor_.join();
}

void Origin::accept_all() {
  std::list<std::future<void>> connections;
  while (!stopping_) {
    std::shared_ptr<Channel> channel = listener_.accept(seconds_from_now(kSlice));
    std::erase_if(connections, [](const std::future<void>& each) {
      return each.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    });
    if (!channel || connections.size() == kMostConnections) continue;
    connections.push_back(
        std::async(std::launch::async, [this, owned = std::move(channel)]() mutable {
          serve(*owned);
          owned.reset();
        }));
  }
}

void Origin::serve(Channel& channel) {
  constexpr std::string_view kEndOfHead = "\r\n\r\n";
  std::string unread;
  while (!stopping_ && unread.size() < kLongestHead) {
    const std::size_t end = unread.find(kEndOfHead);
    if (end == std::string::npos) {
      if (channel.receive(unread, seconds_from_now(kSlice)) == Channel::Reading::closed) return;
      continue;
    }
    const std::string_view head = std::string_view(unread).substr(0, end);
    HeaderList request = read_head(head);
    const bool closes = is_last_on_connection(head, request);
    channel.send(respond_to(std::move(request), closes));
    channel.flush(seconds_from_now(1));
    if (closes) return;
    unread.erase(0, end + kEndOfHead.size());
  }
}

std::string Origin::respond_to(HeaderList request, bool closes) {
  const std::string_view closing = closes ? "connection: close\r\n" : "";
  const std::lock_guard lock(mutex_);
  if (const auto promise = promises_.find(value_in(request, kTicketName));
      promise != promises_.end()) {
    promise->second.kept = true;
    const HeaderList& fields = promise->second.response;
    std::string head = fmt::format("HTTP/1.1 {} As asked\r\n", fields.front().value);
    for (auto field = fields.begin() + 1; field != fields.end(); ++field)
      head += fmt::format("{}: {}\r\n", field->name, field->value);
    const bool has_length = fields.front().value != "204";  // RFC 9110, section 8.6.
    return fmt::format("{}{}{}\r\n", head, has_length ? "content-length: 0\r\n" : "", closing);
  }
  const std::string receipt = fmt::format("{:012}", ++serial_);
  const bool has_body = request.front().value != "HEAD";
  requests_[receipt] = std::move(request);
  if (requests_.size() > kMostKeptRequests) requests_.erase(requests_.begin());
  return fmt::format(
      "HTTP/1.1 200 OK\r\ncache-control: no-store\r\n{}: {}\r\ncontent-length: {}\r\n{}\r\n{}",
      kReceiptName, receipt, receipt.size(), closing, has_body ? receipt : "");
}

std::optional<HeaderList> Origin::take_request(const std::string& receipt) {
  const std::lock_guard lock(mutex_);
  auto kept = requests_.extract(receipt);
  return kept ? std::optional(std::move(kept.mapped())) : std::nullopt;
}

Field Origin::promise(HeaderList response) {
  const std::lock_guard lock(mutex_);
  Field ticket{std::string(kTicketName), std::to_string(++serial_)};
  promises_[ticket.value] = {std::move(response)};
  return ticket;
}

bool Origin::redeem(const Field& ticket) {
  const std::lock_guard lock(mutex_);
  const auto promise = promises_.extract(ticket.value);
  return promise && promise.mapped().kept;
}

}  // namespace hpackcheck

#include "conformance/support/net/sockets.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <mutex>
#include <optional>
#include <utility>
// Boost 1.74 needs <utility> first.
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl.hpp>
#include <boost/asio/write.hpp>

#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

namespace asio = boost::asio;
namespace ssl = asio::ssl;
using asio::ip::tcp;
using boost::system::error_code;

constexpr unsigned char kAlpn[] = {2, 'h', '2'};

void keep_from_children(int descriptor) { fcntl(descriptor, F_SETFD, FD_CLOEXEC); }

// An operation that outlasts a deadline stays pending, since TLS does not survive a cancellation.
class Socket final : public Channel {
 public:
  ~Socket() override {
    // Without this, OpenSSL would not resume the session.
    if (tls_) SSL_set_shutdown(tls(), SSL_SENT_SHUTDOWN | SSL_RECEIVED_SHUTDOWN);
  }

  tcp::socket& tcp_socket() { return socket_; }
  SSL* tls() { return tls_->native_handle(); }
  void add_tls(ssl::context& context) { tls_.emplace(socket_, context); }

  error_code connect(const tcp::endpoint& address, Deadline deadline) {
    return complete([&](auto done) { socket_.async_connect(address, done); }, deadline);
  }

  void set_options() {
    error_code ignored;
    socket_.set_option(tcp::no_delay(true), ignored);
    keep_from_children(socket_.native_handle());
  }

  error_code shake_hands(ssl::stream_base::handshake_type side, Deadline deadline) {
    return complete([&](auto done) { tls_->async_handshake(side, done); }, deadline);
  }

  bool has_agreed_on_http2() {
    const unsigned char* name = nullptr;
    unsigned size = 0;
    SSL_get0_alpn_selected(tls(), &name, &size);
    return std::equal(name, name + size, kAlpn + 1, std::end(kAlpn));
  }

  void send(std::string_view octets) override { queued_ += octets; }

  Reading receive(std::string& octets, Deadline deadline) override {
    start_writing();
    start_reading();
    run_until([this] { return !reading_; }, deadline);
    if (arrived_ == 0) return reading_ ? Reading::timed_out : Reading::closed;
    octets.append(buffer_.data(), std::exchange(arrived_, 0));
    return Reading::octets;
  }

  void flush(Deadline deadline) override {
    start_writing();
    run_until([this] { return in_flight_.empty(); }, deadline);
  }

 private:
  template <typename Done>
  void run_until(Done done, Deadline deadline) {
    io_.restart();
    while (!done() && io_.run_one_until(deadline) > 0) {
    }
  }

  template <typename Start>
  error_code complete(Start start, Deadline deadline) {
    start([this](const error_code& error) { outcome_ = error; });
    run_until([this] { return outcome_.has_value(); }, deadline);
    return std::exchange(outcome_, std::nullopt).value_or(asio::error::timed_out);
  }

  // A failure shows when reading, after all that the peer had sent by then.
  void start_writing() {
    if (!in_flight_.empty() || queued_.empty()) return;
    in_flight_.swap(queued_);
    const auto done = [this](const error_code&, std::size_t) {
      in_flight_.clear();
      start_writing();
    };
    tls_ ? asio::async_write(*tls_, asio::buffer(in_flight_), done)
         : asio::async_write(socket_, asio::buffer(in_flight_), done);
  }

  void start_reading() {
    if (reading_ || closed_ || arrived_ > 0) return;
    reading_ = true;
    const auto done = [this](const error_code& error, std::size_t count) {
      reading_ = false;
      closed_ = error.failed();
      arrived_ = count;
    };
    tls_ ? tls_->async_read_some(asio::buffer(buffer_), done)
         : socket_.async_read_some(asio::buffer(buffer_), done);
#ifdef TCP_QUICKACK
    // A peer that uses Nagle's algorithm would otherwise wait 40 ms between its writes.
    const int on = 1;
    setsockopt(socket_.native_handle(), IPPROTO_TCP, TCP_QUICKACK, &on, sizeof on);
#endif
  }

  asio::io_context io_{1};
  tcp::socket socket_{io_};
  std::optional<ssl::stream<tcp::socket&>> tls_;
  std::optional<error_code> outcome_;
  std::string queued_;
  std::string in_flight_;
  std::array<char, 16384> buffer_;
  std::size_t arrived_ = 0;
  bool reading_ = false;
  bool closed_ = false;
};

// The last session that a server has offered. Resuming it spares both sides a signature.
class SessionKeeper {
 public:
  ~SessionKeeper() { SSL_SESSION_free(last_); }

  void watch(SSL_CTX* context) {
    SSL_CTX_set_ex_data(context, place(), this);
    SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_CLIENT | SSL_SESS_CACHE_NO_INTERNAL);
    SSL_CTX_sess_set_new_cb(context, [](SSL* tls, SSL_SESSION* session) {
      auto& self = *static_cast<SessionKeeper*>(SSL_CTX_get_ex_data(SSL_get_SSL_CTX(tls), place()));
      const std::lock_guard lock(self.mutex_);
      SSL_SESSION_free(std::exchange(self.last_, session));
      return 1;
    });
  }

  void offer(SSL* tls) {
    const std::lock_guard lock(mutex_);
    if (last_ != nullptr) SSL_set_session(tls, last_);
  }

 private:
  static int place() {
    static const int kPlace = SSL_CTX_get_ex_new_index(0, nullptr, nullptr, nullptr, nullptr);
    return kPlace;
  }

  std::mutex mutex_;
  SSL_SESSION* last_ = nullptr;
};

void apply_trust(const Trust& trust, ssl::context& context) {
  context.set_verify_mode(trust.anyone ? ssl::verify_none : ssl::verify_peer);
  error_code error;
  if (trust.file.empty()) {
    context.set_default_verify_paths(error);
    return;
  }
  const std::string text = read_file(trust.file);
  const std::string pem = text.starts_with('\x30') ? "" : decode_text(text, trust.file);
  if (!pem.empty()) context.add_certificate_authority(asio::buffer(pem), error);
  if (pem.empty() || error)
    throw InputError(escaped(trust.file) + ": there is no certificate in PEM form in it");
}

std::string explain_handshake(const error_code& error, SSL* tls) {
  const long verdict = SSL_get_verify_result(tls);
  if (verdict != X509_V_OK && SSL_get_verify_mode(tls) != SSL_VERIFY_NONE) {
    return fmt::format("its certificate is not trusted: {} (see --cacert and --insecure)",
                       X509_verify_cert_error_string(verdict));
  }
  if (error == asio::error::timed_out) return "it stalls in the TLS handshake";
  const int reason = error.category() == asio::error::get_ssl_category()
                         ? ERR_GET_REASON(static_cast<unsigned long>(error.value()))
                         : 0;
  if (reason == SSL_R_WRONG_VERSION_NUMBER || reason == SSL_R_HTTP_REQUEST)
    return "it does not speak TLS";
  if (reason == SSL_R_TLSV1_ALERT_NO_APPLICATION_PROTOCOL) return "it does not offer h2 in ALPN";
  if (reason == SSL_R_TLSV1_ALERT_UNKNOWN_CA || reason == SSL_R_SSLV3_ALERT_BAD_CERTIFICATE)
    return "it does not trust our certificate";
  if (reason == 0) return "it closed the connection during the TLS handshake";
  return "the TLS handshake failed: " + error.message();
}

void secure(Socket& socket, ssl::stream_base::handshake_type side, Deadline deadline) {
  if (const error_code error = socket.shake_hands(side, deadline))
    throw ConnectionError(explain_handshake(error, socket.tls()));
  if (!socket.has_agreed_on_http2())
    throw ConnectionError("it does not offer h2 in ALPN, so it may speak only HTTP/1.1");
}

int select_http2(SSL*, const unsigned char** name, unsigned char* size,
                 const unsigned char* offered, unsigned offered_size, void*) {
  const int outcome = SSL_select_next_proto(const_cast<unsigned char**>(name), size, kAlpn,
                                            sizeof kAlpn, offered, offered_size);
  return outcome == OPENSSL_NPN_NEGOTIATED ? SSL_TLSEXT_ERR_OK : SSL_TLSEXT_ERR_NOACK;
}

}  // namespace

struct Dialer::Parts {
  std::string host;
  std::vector<tcp::endpoint> addresses;
  std::atomic<std::size_t> first = 0;   // The address that has last answered.
  std::atomic<int> newest_version = 0;  // Of TLS, to be offered.
  SessionKeeper sessions;
  std::optional<ssl::context> tls;

  std::unique_ptr<Socket> connect(Deadline deadline) {
    error_code error;
    for (std::size_t tried = 0, start = first; tried < addresses.size(); ++tried) {
      const std::size_t place = (start + tried) % addresses.size();
      auto socket = std::make_unique<Socket>();
      // One address that stays silent must leave time for the others.
      const Deadline now = Deadline::clock::now();
      const auto left = static_cast<Deadline::rep>(addresses.size() - tried);
      error = socket->connect(addresses[place], now + (deadline - now) / left);
      if (error) continue;
      first = place;
      socket->set_options();
      return socket;
    }
    throw ConnectionError(
        fmt::format("cannot connect to port {}: {}", addresses.front().port(), error.message()));
  }

  std::unique_ptr<Socket> connect_with_tls(int version, Deadline deadline) {
    std::unique_ptr<Socket> socket = connect(deadline);
    socket->add_tls(*tls);
    SSL_set_max_proto_version(socket->tls(), version);
    name_host(socket->tls());
    sessions.offer(socket->tls());
    secure(*socket, ssl::stream_base::client, deadline);
    return socket;
  }

  void name_host(SSL* connection) const {
    // An address is no server name (RFC 6066, section 3).
    if (X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(connection), host.c_str()) == 1) return;
    SSL_set_tlsext_host_name(connection, host.c_str());
    X509_VERIFY_PARAM_set1_host(SSL_get0_param(connection), host.c_str(), host.size());
  }
};

Dialer::Dialer(const Url& url, const Trust& trust) : parts_(std::make_unique<Parts>()) {
  parts_->host = url.host;
  asio::io_context io;
  error_code error;
  for (const auto& entry : tcp::resolver(io).resolve(url.host, std::to_string(url.port),
                                                     tcp::resolver::numeric_service, error)) {
    parts_->addresses.push_back(entry.endpoint());
  }
  if (parts_->addresses.empty()) {
    throw ConnectionError(
        fmt::format("cannot resolve the host name `{}`: {}", abridged(url.host), error.message()));
  }
  if (!url.has_tls()) return;
  ssl::context& context = parts_->tls.emplace(ssl::context::tls_client);
  apply_trust(trust, context);
  SSL_CTX_set_alpn_protos(context.native_handle(), kAlpn, sizeof kAlpn);
  parts_->sessions.watch(context.native_handle());
}

Dialer::~Dialer() = default;

bool Dialer::is_loopback() const {
  return std::all_of(parts_->addresses.begin(), parts_->addresses.end(),
                     [](const tcp::endpoint& each) { return each.address().is_loopback(); });
}

std::unique_ptr<Channel> Dialer::dial(Deadline deadline) const {
  if (!parts_->tls) return parts_->connect(deadline);
  // TLS 1.2 resumes a session without public-key operations, which makes a run several times as
  // fast. The first connection shows whether the server has it.
  if (parts_->newest_version == 0) {
    try {
      auto socket = parts_->connect_with_tls(TLS1_2_VERSION, deadline);
      parts_->newest_version = TLS1_2_VERSION;
      return socket;
    } catch (const ConnectionError&) {
      if (has_passed(deadline)) throw;
      parts_->newest_version = TLS1_3_VERSION;
    }
  }
  return parts_->connect_with_tls(parts_->newest_version, deadline);
}

struct ListeningSocket::Parts {
  asio::io_context io{1};
  tcp::acceptor acceptor{io};
  std::optional<ssl::context> tls;
};

ListeningSocket::ListeningSocket(std::uint16_t port, const Certificate* for_tls)
    : parts_(std::make_unique<Parts>()) {
  try {
    parts_->acceptor = tcp::acceptor(parts_->io, {asio::ip::address_v4::loopback(), port});
    parts_->acceptor.non_blocking(true);
  } catch (const boost::system::system_error& error) {
    throw InputError(
        fmt::format("cannot listen on port {} of 127.0.0.1: {}", port, error.code().message()));
  }
  keep_from_children(parts_->acceptor.native_handle());
  if (for_tls == nullptr) return;
  ssl::context& context = parts_->tls.emplace(ssl::context::tls_server);
  context.use_certificate_chain(asio::buffer(for_tls->chain));
  context.use_private_key(asio::buffer(for_tls->key), ssl::context::pem);
  SSL_CTX_set_alpn_select_cb(context.native_handle(), select_http2, nullptr);
}

ListeningSocket::~ListeningSocket() = default;

std::uint16_t ListeningSocket::port() const { return parts_->acceptor.local_endpoint().port(); }

std::unique_ptr<Channel> ListeningSocket::accept(Deadline arrival, Deadline handshake) {
  const auto wait = std::chrono::ceil<std::chrono::milliseconds>(arrival - Deadline::clock::now());
  pollfd watched{parts_->acceptor.native_handle(), POLLIN, 0};
  if (poll(&watched, 1, std::max(static_cast<int>(wait.count()), 0)) <= 0) return nullptr;
  auto socket = std::make_unique<Socket>();
  error_code error;
  parts_->acceptor.accept(socket->tcp_socket(), error);
  if (error) return nullptr;
  socket->set_options();
  if (parts_->tls) {
    socket->add_tls(*parts_->tls);
    secure(*socket, ssl::stream_base::server, handshake);
  }
  return socket;
}

}  // namespace hpackcheck

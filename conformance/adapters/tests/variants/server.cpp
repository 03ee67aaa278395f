// Puts the codec behind a small HTTP/2 server, to see how much of it shows from outside. CODEC
// chooses its variants. It prints its port, and is a proxy to the port that it is given, if any.
#include <fmt/format.h>

#include <cstdio>
#include <cstdlib>

#include "conformance/adapters/tests/variants/decoder.hpp"
#include "conformance/adapters/tests/variants/encoder.hpp"
#include "conformance/http2/connection.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/net/sockets.hpp"

namespace hpackcheck::variants {
namespace {

using http2::ErrorCode;
using http2::Type;

constexpr double kPatience = 5;

struct Response {
  Fields fields;
  std::string body{};
};

std::string value_of(const Fields& fields, std::string_view name) {
  const auto found = std::ranges::find(fields, name, &Field::name);
  return found == fields.end() ? "" : found->value;
}

// The least that a server must check (RFC 9113, sections 8.2.1 and 8.3.1).
bool is_well_formed(const Fields& fields) {
  std::string pseudo_headers;
  bool after_regular_field = false;
  for (const auto& [name, value, never_indexed] : fields) {
    const bool is_pseudo = name.starts_with(':');
    const auto is_forbidden = [](uint8_t c) { return c <= ' ' || c >= 127 || c == ':'; };
    if (name.empty() || name != lowercase(name) ||
        std::any_of(name.begin() + (is_pseudo ? 1 : 0), name.end(), is_forbidden) ||
        value.find_first_of(std::string_view("\0\r\n", 3)) != std::string::npos ||
        (is_pseudo && (after_regular_field || pseudo_headers.find(name) != std::string::npos))) {
      return false;
    }
    if (is_pseudo) pseudo_headers += name;
    after_regular_field |= !is_pseudo;
  }
  return !value_of(fields, ":method").empty() && !value_of(fields, ":scheme").empty() &&
         !value_of(fields, ":path").empty() && value_of(fields, ":status").empty();
}

class Backend {
 public:
  explicit Backend(const std::string& port) : dialer_(parse_url("http://127.0.0.1:" + port), {}) {}

  Response forward(const Fields& request) {
    const std::string method = value_of(request, ":method");
    std::string text = fmt::format("{} {} HTTP/1.1\r\nhost: {}\r\n", method,
                                   value_of(request, ":path"), value_of(request, ":authority"));
    for (const Field& field : request) {
      if (!field.name.starts_with(':')) text += fmt::format("{}: {}\r\n", field.name, field.value);
    }
    if (!channel_) channel_ = dialer_.dial(seconds_from_now(kPatience));
    channel_->send(text + "\r\n");
    Response response = read_response(method != "HEAD");
    if (std::erase_if(response.fields, [](const Field& each) { return each.name == "connection"; }))
      channel_.reset();
    return response;
  }

 private:
  Response read_response(bool has_body) {
    std::string text;
    while (text.find("\r\n\r\n") == std::string::npos) read_more(text);
    const size_t end = text.find("\r\n\r\n");
    std::string_view head = std::string_view(text).substr(0, end);
    Response response{{{":status", std::string(take_line(head).substr(9, 3))}},
                      text.substr(end + 4)};
    while (!head.empty()) {
      const std::string_view line = take_line(head);
      const size_t colon = line.find(':');
      response.fields.push_back(
          {std::string(line.substr(0, colon)), std::string(trimmed(line.substr(colon + 1)))});
    }
    const size_t length = std::stoul("0" + value_of(response.fields, "content-length"));
    while (has_body && response.body.size() < length) read_more(response.body);
    return response;
  }

  void read_more(std::string& text) {
    if (channel_->receive(text, seconds_from_now(kPatience)) == Channel::Reading::octets) return;
    channel_.reset();
    throw ConnectionError("the origin has gone");
  }

  Dialer dialer_;
  std::unique_ptr<Channel> channel_;
};

class Session {
 public:
  Session(std::unique_ptr<Channel> channel, std::optional<Backend>& backend)
      : connection_(std::move(channel), http2::Side::server, {}), backend_(backend) {}

  void serve() try {
    while (const auto frame = connection_.receive(seconds_from_now(kPatience))) {
      if (frame->type == Type::goaway) return;
      if (frame->type == Type::settings) {
        for (const uint32_t size : table_sizes_in(*frame)) encoder_.resize(size);
      }
      if (const std::optional<http2::Block> block = connection_.take_block()) respond_to(*block);
    }
  } catch (const Error&) {
    connection_.send_goaway(ErrorCode::compression_error);
  } catch (const std::runtime_error&) {
    connection_.send_goaway(ErrorCode::protocol_error);
  }

 private:
  std::optional<Fields> decode(const http2::Block& block) {
    Fields fields;
    bool accepted = true;
    for (size_t at = 0, start = 0; at <= block.cuts.size(); ++at) {
      const bool last = at == block.cuts.size();
      const size_t end = last ? block.wire.size() : block.cuts[at];
      Fields more;
      accepted &=
          decoder_.decode(std::string_view(block.wire).substr(start, end - start), last, more);
      fields.insert(fields.end(), more.begin(), more.end());
      start = end;
    }
    return accepted ? std::optional(std::move(fields)) : std::nullopt;
  }

  void respond_to(const http2::Block& block) {
    const uint32_t stream = block.opening.stream;
    const std::optional<Fields> request = decode(block);
    if (stream <= std::exchange(last_stream_, std::max(stream, last_stream_))) return;  // Trailers.
    if (!request || !is_well_formed(*request)) {
      const auto code = static_cast<uint32_t>(ErrorCode::protocol_error);
      return connection_.send(Type::rst_stream, 0, stream, http2::write_number(code));
    }
    const Response response = backend_ ? backend_->forward(*request) : own_response(*request);
    std::optional<std::string> wire = encoder_.encode(response.fields);
    if (!wire) wire = encoder_.encode({{":status", "502"}});
    connection_.send_block(stream, wire.value(), {}, false);
    connection_.send(Type::data, http2::kEndStream, stream, response.body);
  }

  static Response own_response(const Fields& request) {
    return {{{":status", value_of(request, ":path") == "/" ? "200" : "404"},
             {"server", "variants"},
             {"content-type", "text/plain; charset=utf-8"},
             {"last-modified", "Mon, 21 Oct 2013 20:13:21 GMT"}},
            "Hello\n"};
  }

  http2::Connection connection_;
  std::optional<Backend>& backend_;
  Decoder decoder_{true};
  Encoder encoder_;
  uint32_t last_stream_ = 0;
};

}  // namespace
}  // namespace hpackcheck::variants

int main(int argc, char** argv) {
  using namespace hpackcheck;
  if (const char* names = std::getenv("CODEC")) variants::choose(names);
  std::optional<variants::Backend> backend;
  if (argc > 1) backend.emplace(argv[1]);
  ListeningSocket listener(0);
  fmt::print("{}\n", listener.port());
  std::fflush(stdout);
  while (true) {
    if (auto channel = listener.accept(seconds_from_now(variants::kPatience)))
      variants::Session(std::move(channel), backend).serve();
  }
}

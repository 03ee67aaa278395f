#include "conformance/subject/adapter/server.hpp"

#include <charconv>
#include <iostream>

#include "conformance/model/format.hpp"
#include "conformance/subject/adapter/protocol.hpp"
#include "conformance/support/hex/hex.hpp"

namespace hpackcheck {
namespace {

using protocol::take_word;

const Answer kUnsupported{.status = Answer::Status::unsupported};

Answer error(std::string text) {
  return {.status = Answer::Status::error, .text = std::move(text)};
}

bool take_number(std::string_view& words, std::uint64_t& number) {
  const std::string_view digits = take_word(words);
  const char* const end = digits.data() + digits.size();
  const auto parsed = std::from_chars(digits.data(), end, number);
  return parsed.ec == std::errc{} && parsed.ptr == end;
}

// A request, and what it points to.
struct OwnedRequest {
  Request request;
  std::string wire;
  HeaderList fields;

  bool add_word(std::string_view word) {
    if (protocol::has_fields(request.kind)) {
      std::optional<Field> field = protocol::read_field(word);
      if (field) fields.push_back(std::move(*field));
      return field.has_value();
    }
    const std::optional<std::string> fragment = from_hex(word);
    if (!protocol::has_octets(request.kind) || !fragment) return false;
    if (!wire.empty()) request.cuts.push_back(wire.size());
    wire += *fragment;
    return true;
  }

  bool read(std::string_view words) {
    if (protocol::has_number(request.kind) && !take_number(words, request.number)) return false;
    if (request.kind == Request::Kind::resize && request.number > 0xffffffff) return false;
    if (request.kind == Request::Kind::settings &&
        !(take_number(words, request.settings.max_table_capacity) &&
          take_number(words, request.settings.blocked_streams)))
      return false;
    for (std::string_view word; !(word = take_word(words)).empty();) {
      if (!add_word(word)) return false;
    }
    request.wire = wire;
    request.fields = &fields;
    return true;
  }
};

}  // namespace

std::string Server::answer(std::string_view line) {
  using Kind = Request::Kind;
  std::string reply;
  const std::string_view verb = take_word(line);
  if (verb == "hello" && take_word(line) == "1") {
    protocol::write_greeting(reply, implementation_.traits());
    return reply;
  }
  Answer result = verb == "new" ? open(line) : kUnsupported;
  for (std::size_t at = 0; at < std::size(kRequestWords); ++at) {
    const auto kind = static_cast<Kind>(at);
    if (verb == name_of(kind) && kind != Kind::references) result = pass_on(kind, line);
  }
  if (result.status == Answer::Status::error) endpoint_.reset();
  protocol::write_answer(reply, result);
  return reply;
}

void Server::serve() {
  std::ios::sync_with_stdio(false);
  for (std::string line; std::getline(std::cin, line) && std::cout;) {
    std::cout << answer(line) << std::flush;
  }
}

Answer Server::open(std::string_view words) {
  endpoint_.reset();
  const std::string_view role = take_word(words);
  const std::string_view format = take_word(words);
  const std::string_view context = take_word(words);
  if ((role != "decoder" && role != "encoder") || (context != "request" && context != "response")) {
    return error("usage: new decoder|encoder FORMAT request|response");
  }
  endpoint_ = implementation_.open({role == "decoder" ? Role::decoder : Role::encoder, format,
                                    context == "request" ? Context::request : Context::response});
  const model::Format* opened = endpoint_ ? model::find_format(format) : nullptr;
  has_streams_ = opened != nullptr && opened->properties().streams;
  return endpoint_ ? Answer{} : kUnsupported;
}

Answer Server::pass_on(Request::Kind kind, std::string_view words) {
  if (kind >= Request::Kind::settings && !has_streams_) return kUnsupported;
  if (!endpoint_) return error("there is no live context");
  OwnedRequest owned{{.kind = kind}, {}, {}};
  if (!owned.read(words)) return error("the request is malformed");
  return endpoint_->answer(owned.request);
}

}  // namespace hpackcheck

// HTTP Archive 1.2, as browsers export it.
#include <fmt/format.h>

#include <map>

#include "conformance/evidence/lists/conversion.hpp"
#include "conformance/evidence/lists/lists.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/json/json.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

using json::Value;

// A string, a number, or nothing.
std::string text_at(const Value& object, std::string_view key) {
  const std::optional<Value> value = object.find(key);
  return value ? std::string(value->scalar()) : "";
}

HeaderList headers_of(const Value& message) {
  HeaderList fields;
  const std::optional<Value> headers = message.find("headers");
  if (!headers || headers->kind() == json::Kind::null) return fields;
  for (const Field& field : headers->elements([](const Value& each) {
         return Field{std::string(each.at("name").string()), text_at(each, "value")};
       })) {
    // Firefox puts the values of a repeated field on lines of their own.
    std::string_view rest = field.value;
    do {
      fields.push_back({field.name, std::string(take_line(rest))});
    } while (!rest.empty());
  }
  return fields;
}

class HarReader {
 public:
  explicit HarReader(Listener& listener) : listener_(listener) {}

  void take(const Value& entry) {
    const Value request = entry.at("request");
    const std::string url(request.at("url").string());
    // A data: or blob: URL never reaches the network.
    if (!lowered(url.substr(0, 4)).starts_with("http")) return;
    HeaderList fields = as_http2_request(request.at("method").string(), url, headers_of(request));
    const std::string origin = value_in(fields, ":scheme") + "://" + value_in(fields, ":authority");
    auto& [requests, responses] = flows_of(text_at(entry, "connection"), origin);
    listener_.take(requests, {.headers = std::move(fields)}, Provenance::input);
    ++requests_;

    const std::optional<Value> response = entry.find("response");
    const std::string status =
        response && response->kind() != json::Kind::null ? text_at(*response, "status") : "";
    // A request that has failed has the status 0 or -1.
    if (status.size() != 3) return;
    listener_.take(responses, {.headers = as_http2_response(status, headers_of(*response))},
                   Provenance::input);
  }

  std::string finish(const std::string& name) {
    if (requests_ == 0) throw InputError(escaped(name) + ": there is no request in the HAR file");
    for (const auto& [requests, responses] : flows_) {
      listener_.finish(requests);
      listener_.finish(responses);
    }
    return fmt::format("HAR with {} on {}", counted(requests_, "request", "requests"),
                       counted(flows_.size(), "connection", "connections"));
  }

 private:
  std::pair<Flow, Flow>& flows_of(const std::string& connection, const std::string& origin) {
    const auto [place, is_new] =
        places_.try_emplace(connection.empty() ? origin : "#" + connection, flows_.size());
    if (!is_new) return flows_[place->second];
    const auto flow = [&](http2::Side side, Context context, std::string_view direction) {
      return Flow{
          .kind = Flow::Kind::lists,
          .heading = {.description = fmt::format("{} {}", direction, origin), .context = context},
          .connection = flows_.size() + 1,
          .sender = side};
    };
    return flows_.emplace_back(flow(http2::Side::client, Context::request, "Requests to"),
                               flow(http2::Side::server, Context::response, "Responses from"));
  }

  Listener& listener_;
  std::map<std::string, std::size_t> places_;
  std::vector<std::pair<Flow, Flow>> flows_;
  std::size_t requests_ = 0;
};

}  // namespace

std::string read_har(std::string_view text, const std::string& name, Listener& listener) {
  HarReader reader(listener);
  const json::Document document(text, name,
                                {.path = {"log", "entries"},
                                 .take = [&](const Value& entry) { reader.take(entry); },
                                 .is_foreign = true});
  document.root().at("log").at("entries").require(json::Kind::array);
  return reader.finish(name);
}

}  // namespace hpackcheck

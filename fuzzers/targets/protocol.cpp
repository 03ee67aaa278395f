// The adapter protocol: the lines that an adapter reads, and those that the runner reads.
#include "conformance/subject/adapter/protocol.hpp"

#include <algorithm>

#include "conformance/subject/adapter/server.hpp"
#include "conformance/support/lines.hpp"
#include "fuzzers/targets/target.hpp"

namespace hpackcheck::fuzz {
namespace {

using protocol::Payload;

template <typename Take>
void for_each_line(std::string_view text, Take take) {
  while (!text.empty()) take(ExactCopy(take_line(text)).view());
}

std::string_view only_line(std::string_view lines) {
  require(!lines.empty() && lines.find('\n') == lines.size() - 1, "a message is not one line");
  return lines.substr(0, lines.size() - 1);
}

// Writes down each request that reaches it, as the runner would send it.
class Scribe final : public InProcess {
 public:
  Scribe() : InProcess({.name = "scribe"}) {}

  std::unique_ptr<Endpoint> open(const Opening& opening) override {
    protocol::write_opening(lines, opening);
    return std::make_unique<Pen>(lines);
  }

  std::string lines;

 private:
  struct Pen final : Endpoint {
    explicit Pen(std::string& target) : lines(target) {}
    Answer answer(const Request& request) override {
      protocol::write_request(lines, request);
      return {};
    }
    std::string& lines;
  };
};

std::string transcribed(std::string_view requests) {
  Scribe scribe;
  Server server(scribe);
  for_each_line(requests, [&](std::string_view line) { server.answer(line); });
  return std::move(scribe.lines);
}

Payload payload_after(std::string_view verb) {
  const auto* word = std::find(std::begin(kRequestWords), std::end(kRequestWords), verb);
  if (word == std::end(kRequestWords)) return Payload::nothing;
  return protocol::payload_for(static_cast<Request::Kind>(word - kRequestWords));
}

void check_answer(std::string_view line, Payload payload) {
  const std::optional<Answer> answer = protocol::read_answer(line, payload);
  if (!answer) return;
  std::string written;
  protocol::write_answer(written, *answer);
  const std::optional<Answer> again = protocol::read_answer(only_line(written), payload);
  require(again && again->status == answer->status && again->fields == answer->fields &&
              again->wire == answer->wire && again->inserts == answer->inserts,
          "an answer changes when it is written and read again");
}

void check_greeting(std::string_view line) {
  const std::optional<Traits> traits = protocol::read_greeting(line);
  if (!traits) return;
  std::string written;
  protocol::write_greeting(written, *traits);
  const std::optional<Traits> again = protocol::read_greeting(only_line(written));
  require(again && again->name == traits->name && again->never_indexed == traits->never_indexed &&
              again->whole_blocks == traits->whole_blocks,
          "a greeting changes when it is written and read again");
}

}  // namespace

void check_protocol_requests(std::string_view input) {
  const std::unique_ptr<InProcess> builtin = make_codec();
  Server server(*builtin);
  for_each_line(input, [&](std::string_view line) {
    const std::string answer = server.answer(line);
    const std::string_view verb = protocol::take_word(line);
    require(verb == "hello"
                ? protocol::read_greeting(only_line(answer)).has_value()
                : protocol::read_answer(only_line(answer), payload_after(verb)).has_value(),
            "the runner cannot read the adapter's answer");
  });
  const std::string requests = transcribed(input);
  require(transcribed(requests) == requests, "a request changes when it is written and read again");
}

void check_protocol_answers(std::string_view input) {
  for_each_line(input, [](std::string_view line) {
    check_greeting(line);
    for (const Payload payload : {Payload::nothing, Payload::fields, Payload::octets,
                                  Payload::fields_or_blocked, Payload::section_and_inserts}) {
      check_answer(line, payload);
    }
  });
}

}  // namespace hpackcheck::fuzz

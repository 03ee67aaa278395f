#include "conformance/commands/conversion.hpp"

#include <fmt/core.h>

#include "conformance/commands/output.hpp"
#include "conformance/story/input_error.hpp"
#include "conformance/story/text.hpp"

namespace hpackcheck {

bool convert(const Story& story, const Opening& opening, Implementation& implementation,
             const std::function<void(std::size_t case_index, Answer answer)>& take) {
  const bool decoding = opening.role == Role::decoder;
  std::vector<Request> requests;
  std::vector<std::size_t> case_of_request;
  for (const Case& each : story.cases) {
    for (const std::uint32_t setting : each.settings) {
      requests.push_back({.kind = Request::Kind::resize, .number = setting});
    }
    if (decoding && each.header_list_limit) {
      requests.push_back({.kind = Request::Kind::limit, .number = *each.header_list_limit});
    }
    if (decoding && each.wire) {
      requests.push_back({.kind = Request::Kind::decode, .wire = *each.wire, .cuts = each.cuts});
    } else if (!decoding && each.headers) {
      requests.push_back({.kind = Request::Kind::encode, .fields = &*each.headers});
    }
    case_of_request.resize(requests.size(), &each - story.cases.data());
  }

  Transcript transcript = implementation.converse(opening, requests);
  const std::string name = abridged(implementation.traits().name);
  if (transcript.opened.status != Answer::Status::ok) {
    throw InputError(
        fmt::format("{} has no {} {}", name, opening.format, decoding ? "decoder" : "encoder"));
  }
  for (std::size_t i = 0; i < transcript.answers.size(); ++i) {
    const Answer::Status status = transcript.answers[i].status;
    const Request::Kind kind = requests[i].kind;
    if (status == Answer::Status::unsupported) {
      throw InputError(
          fmt::format("{} does not support all that case {} needs", name, case_of_request[i] + 1));
    }
    if (kind == Request::Kind::decode || kind == Request::Kind::encode) {
      take(case_of_request[i], std::move(transcript.answers[i]));
      if (status == Answer::Status::error) return true;
    } else if (status != Answer::Status::ok) {
      complain(fmt::format("{} turns down the setting {}", name, requests[i].number));
      return false;
    }
  }
  if (transcript.breakdown) complain(name + ": " + transcript.breakdown->description);
  return !transcript.breakdown;
}

}  // namespace hpackcheck

#include "conformance/cli/conversion.hpp"

#include <fmt/format.h>

#include "conformance/cli/output.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {

bool convert(const Story& story, const Opening& opening, Subject& implementation,
             const std::function<void(std::size_t case_index, Answer answer)>& take) {
  const bool decoding = opening.role == Role::decoder;
  const std::vector<Request> requests = requests_for(story, opening.role);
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
      throw InputError(fmt::format("{} does not support all that case {} needs", name,
                                   requests[i].case_index + 1));
    }
    if (kind == Request::Kind::decode || kind == Request::Kind::encode) {
      take(requests[i].case_index, std::move(transcript.answers[i]));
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

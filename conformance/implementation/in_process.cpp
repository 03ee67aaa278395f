#include "conformance/implementation/in_process.hpp"

namespace hpackcheck {

Transcript InProcess::converse(const Opening& opening, const std::vector<Request>& requests) {
  const std::unique_ptr<Endpoint> endpoint = open(opening);
  if (!endpoint) return {.opened = {.status = Answer::Status::unsupported}};

  Transcript transcript;
  transcript.answers.reserve(requests.size());
  for (const Request& request : requests) {
    const Answer& answer = transcript.answers.emplace_back(endpoint->answer(request));
    // Our own encoders survive a list that they refuse.
    const bool survives = traits_.is_ours() && opening.role == Role::encoder;
    if (answer.status == Answer::Status::error && !survives) break;
  }
  return transcript;
}

}  // namespace hpackcheck

#include "conformance/subject/in_process.hpp"

namespace hpackcheck {
namespace {

class Borrowed final : public Subject {
 public:
  explicit Borrowed(Subject& subject) : subject_(subject) {}

  const Traits& traits() const override { return subject_.traits(); }
  Transcript converse(const Opening& opening, const std::vector<Request>& requests) override {
    return subject_.converse(opening, requests);
  }
  std::unique_ptr<Endpoint> open(const Opening& opening) override { return subject_.open(opening); }
  std::unique_ptr<Subject> another() override { return subject_.another(); }

 private:
  Subject& subject_;
};

}  // namespace

// All the state that can be left behind is in the endpoints.
std::unique_ptr<Subject> InProcess::another() { return std::make_unique<Borrowed>(*this); }

Transcript InProcess::converse(const Opening& opening, const std::vector<Request>& requests) {
  const std::unique_ptr<Endpoint> endpoint = open(opening);
  if (!endpoint) return {.opened = {.status = Answer::Status::unsupported}};

  Transcript transcript;
  transcript.answers.reserve(requests.size());
  for (const Request& request : requests) {
    const Answer& answer = transcript.answers.emplace_back(endpoint->answer(request));
    const bool survives = traits_.survives_refusals && opening.role == Role::encoder;
    if (answer.status == Answer::Status::error && !survives) break;
  }
  return transcript;
}

}  // namespace hpackcheck

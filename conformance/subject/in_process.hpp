// Subjects that run in this process, and so can be asked one thing at a time.
#pragma once

#include <memory>

#include "conformance/model/format.hpp"
#include "conformance/subject/subject.hpp"

namespace hpackcheck {

class InProcess : public Subject {
 public:
  explicit InProcess(Traits traits) : traits_(std::move(traits)) {}

  const Traits& traits() const final { return traits_; }
  Transcript converse(const Opening& opening, const std::vector<Request>& requests) final;
  std::unique_ptr<Subject> another() final;

 private:
  Traits traits_;
};

std::unique_ptr<InProcess> make_codec();
// With `only`, which must outlive it, the model takes that format for whichever it is asked for.
std::unique_ptr<InProcess> make_model(const model::Format* only = nullptr);

// Their contexts for QPACK. Until `settings` comes, there is no table.
std::unique_ptr<Endpoint> open_codec_streams(const Opening& opening);
std::unique_ptr<Endpoint> open_model_streams(const model::Format& format, const Opening& opening);

}  // namespace hpackcheck

// The model as a subject, for QPACK. It rejects what our own decoder must, and gives its feedback.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "conformance/model/rfc9204/decoder.hpp"
#include "conformance/model/rfc9204/encoder.hpp"
#include "conformance/subject/in_process.hpp"

namespace hpackcheck {
namespace {

using model::rfc9204::DecoderInstruction;

Answer answer_for(const model::Findings& findings, Answer::Status status = Answer::Status::error) {
  const model::Fault* fault = findings.rejection();
  if (fault == nullptr) return {};
  return {
      .status = status,
      .text = fmt::format("{} at offset {}: {}", fault->cause, fault->offset, fault->explanation),
      .cause = fault->cause};
}

class ModelStreamDecoder final : public Endpoint {
 public:
  ModelStreamDecoder(const model::Format& format, Context context)
      : format_(format), context_(context), decoder_(format, {}, context) {}

  Answer answer(const Request& request) override {
    const std::uint64_t stream = request.number;
    switch (request.kind) {
      case Request::Kind::settings:
        decoder_ = {format_, request.settings, context_};
        return {};
      case Request::Kind::limit:
        decoder_.set_list_limit(request.number);
        return {};
      case Request::Kind::inserts:
        return answer_for(decoder_.read_inserts(request.wire).findings);
      case Request::Kind::section:
      case Request::Kind::resume:
        if (decoder_.holds(stream) != (request.kind == Request::Kind::resume))
          return {.status = Answer::Status::error, .text = "the stream is in another state"};
        return conclude(stream, request.kind == Request::Kind::resume
                                    ? decoder_.resume(stream)
                                    : decoder_.read_section(stream, request.wire));
      case Request::Kind::cancel:
        cancel(stream);
        return {};
      case Request::Kind::feedback:
        return {.wire = take_feedback()};
      case Request::Kind::table:
        return {.fields = decoder_.table().newest_first(), .table_size = decoder_.table().size()};
      default:
        return {.status = Answer::Status::unsupported};
    }
  }

 private:
  Answer conclude(std::uint64_t stream, model::rfc9204::SectionOutcome outcome) {
    // Our limits fail only the stream (section 7.4).
    if (outcome.blocked ? outcome.objects_at_once : outcome.findings.objection.has_value()) {
      cancel(stream);
      return answer_for(outcome.findings, Answer::Status::refused);
    }
    if (outcome.blocked) return {.status = Answer::Status::blocked};
    if (outcome.findings.fault) return answer_for(outcome.findings);
    if (outcome.required_insert_count > 0) tell(DecoderInstruction::Kind::acknowledgment, stream);
    known_received_count_ = std::max(known_received_count_, outcome.required_insert_count);
    if (!outcome.over_limit) return {.fields = std::move(outcome.fields)};
    return {.status = Answer::Status::refused,
            .text = "the header list is larger than the limit",
            .cause = "header-list-too-large"};
  }

  void cancel(std::uint64_t stream) {
    decoder_.cancel(stream);
    if (decoder_.settings().max_table_capacity > 0)
      tell(DecoderInstruction::Kind::cancellation, stream);
  }

  std::string take_feedback() {
    const std::uint64_t count = decoder_.table().insert_count();
    const std::uint64_t increment = count - std::exchange(known_received_count_, count);
    if (increment > 0) tell(DecoderInstruction::Kind::increment, increment);
    return std::exchange(feedback_, {});
  }

  void tell(DecoderInstruction::Kind kind, std::uint64_t number) {
    feedback_ += write(DecoderInstruction{kind, {number}}).value();
  }

  const model::Format& format_;
  Context context_;
  model::rfc9204::Decoder decoder_;
  std::string feedback_;
  std::uint64_t known_received_count_ = 0;
};

class ModelStreamEncoder final : public Endpoint {
 public:
  ModelStreamEncoder(const model::Format& format, Context context)
      : format_(format), context_(context), encoder_(format, {}, context) {}

  Answer answer(const Request& request) override {
    if (request.kind == Request::Kind::settings) {
      encoder_ = {format_, request.settings, context_};
      return {};
    }
    if (request.kind == Request::Kind::acknowledge)
      return answer_for(encoder_.hear(request.wire).findings);
    if (request.kind != Request::Kind::send) return {.status = Answer::Status::unsupported};
    auto [section, inserts] = encoder_.encode(request.number, *request.fields);
    return {.wire = std::move(section), .inserts = std::move(inserts)};
  }

 private:
  const model::Format& format_;
  Context context_;
  model::rfc9204::StreamEncoder encoder_;
};

}  // namespace

std::unique_ptr<Endpoint> open_model_streams(const model::Format& format, const Opening& opening) {
  if (opening.role == Role::decoder)
    return std::make_unique<ModelStreamDecoder>(format, opening.context);
  return std::make_unique<ModelStreamEncoder>(format, opening.context);
}

}  // namespace hpackcheck

// The model as a subject. It rejects what our own decoders must.
#include <fmt/format.h>

#include <utility>

#include "conformance/model/decoder.hpp"
#include "conformance/subject/in_process.hpp"

namespace hpackcheck {
namespace {

class ModelDecoder final : public Endpoint {
 public:
  ModelDecoder(const model::Format& format, Context context) : decoder_(format, context) {}

  Answer answer(const Request& request) override {
    switch (request.kind) {
      case Request::Kind::resize:
        decoder_.resize(static_cast<std::uint32_t>(request.number));
        return {};
      case Request::Kind::limit:
        decoder_.set_list_limit(request.number);
        return {};
      case Request::Kind::decode:
        return decode(request.wire);
      case Request::Kind::table:
        return {.fields = decoder_.state().table(), .table_size = decoder_.state().table_size()};
      case Request::Kind::references:
        return {.fields = decoder_.state().reference_set()};
      default:
        return {.status = Answer::Status::unsupported};
    }
  }

 private:
  Answer decode(std::string_view wire) {
    model::Outcome outcome = decoder_.decode(wire);
    if (const model::Fault* fault = outcome.findings.rejection()) {
      return {.status = Answer::Status::error,
              .text = fmt::format("{} at offset {}: {}", fault->cause, fault->offset,
                                  fault->explanation),
              .cause = fault->cause};
    }
    if (outcome.over_limit) {
      return {.status = Answer::Status::refused,
              .text = "the header list is larger than the limit",
              .cause = "header-list-too-large"};
    }
    return {.fields = std::move(outcome.fields)};
  }

  model::Decoder decoder_;
};

class ModelEncoder final : public Endpoint {
 public:
  ModelEncoder(const model::Format& format, Context context)
      : format_(format), context_(context), encoder_(format.new_encoder()) {}

  Answer answer(const Request& request) override {
    if (request.kind == Request::Kind::encode) return encode(*request.fields);
    if (request.kind != Request::Kind::resize) return {.status = Answer::Status::unsupported};
    encoder_->resize(static_cast<std::uint32_t>(request.number));
    return {};
  }

 private:
  Answer encode(const HeaderList& fields) {
    if (const std::optional<std::string> cause = format_.refusal(fields)) {
      return {.status = Answer::Status::error, .text = *cause, .cause = *cause};
    }
    std::optional<std::string> wire = format_.write(encoder_->encode(fields), context_);
    if (!wire) return {.status = Answer::Status::error, .text = "an octet has no Huffman code"};
    return {.wire = std::move(*wire)};
  }

  const model::Format& format_;
  Context context_;
  std::unique_ptr<model::Encoder> encoder_;
};

class Model final : public InProcess {
 public:
  explicit Model(const model::Format* only)
      : InProcess({.name = "model",
                   .flag = "--model",
                   .never_indexed = true,
                   .whole_blocks = true,
                   .predictable = true,
                   .names_causes = true,
                   .shows_references = true,
                   .survives_refusals = true}),
        only_(only) {}

  std::unique_ptr<Endpoint> open(const Opening& opening) override {
    const model::Format* format = only_ != nullptr ? only_ : model::find_format(opening.format);
    if (format == nullptr) return nullptr;
    if (format->properties().streams) return open_model_streams(*format, opening);
    if (opening.role == Role::decoder) {
      return std::make_unique<ModelDecoder>(*format, opening.context);
    }
    return std::make_unique<ModelEncoder>(*format, opening.context);
  }

 private:
  const model::Format* only_;
};

}  // namespace

std::unique_ptr<InProcess> make_model(const model::Format* only) {
  return std::make_unique<Model>(only);
}

}  // namespace hpackcheck

// The codec as a subject.
#include <limits>
#include <utility>

#include "conformance/subject/codec_types.hpp"
#include "conformance/subject/in_process.hpp"
#include "conformance/support/exact_copy.hpp"
#include "hpackcheck/codec.hpp"

namespace hpackcheck {
namespace {

class DecodingEndpoint final : public Endpoint {
 public:
  explicit DecodingEndpoint(std::unique_ptr<codec::Decoder> decoder)
      : decoder_(std::move(decoder)) {}

  Answer answer(const Request& request) override {
    Answer answer;
    Collector collector(answer.fields);
    switch (request.kind) {
      case Request::Kind::resize:
        decoder_->set_table_size_setting(static_cast<std::uint32_t>(request.number));
        break;
      case Request::Kind::limit:
        decoder_->set_header_list_limit(request.number);
        break;
      case Request::Kind::decode:
        answer.fields.reserve(16);
        if (const codec::Error error = decode(request, collector))
          return answer_for(error, "offset");
        break;
      case Request::Kind::table:
        answer.fields.reserve(last_entry_count_ + 8);
        decoder_->visit_table(collector);
        answer.table_size = decoder_->table_size();
        last_entry_count_ = answer.fields.size();
        break;
      case Request::Kind::references:
        decoder_->visit_references(collector);
        break;
      default:
        answer.status = Answer::Status::unsupported;
    }
    return answer;
  }

 private:
  codec::Error decode(const Request& request, codec::FieldSink& sink) {
    codec::Error error;
    request.for_each_fragment([&](std::string_view fragment, bool last) {
      error = decoder_->decode(ExactCopy(fragment).view(), last, sink);
      return !error;
    });
    return error;
  }

  std::unique_ptr<codec::Decoder> decoder_;
  std::size_t last_entry_count_ = 0;
};

class EncodingEndpoint final : public Endpoint {
 public:
  explicit EncodingEndpoint(std::unique_ptr<codec::Encoder> encoder)
      : encoder_(std::move(encoder)) {}

  Answer answer(const Request& request) override {
    if (request.kind == Request::Kind::encode) return encode(*request.fields);
    if (request.kind != Request::Kind::resize) return {.status = Answer::Status::unsupported};
    encoder_->set_table_size_setting(static_cast<std::uint32_t>(request.number));
    return {};
  }

 private:
  Answer encode(const HeaderList& list) {
    const codec::Encoded encoded = encoder_->encode(views_of(list));
    if (encoded.error) return answer_for(encoded.error, "field");
    return {.wire = std::string(encoded.block)};
  }

  std::unique_ptr<codec::Encoder> encoder_;
};

class CodecSubject final : public InProcess {
 public:
  CodecSubject()
      : InProcess({.name = "hpackcheck",
                   .never_indexed = true,
                   .most_fragments = std::numeric_limits<std::size_t>::max(),
                   .predictable = true,
                   .names_causes = true,
                   .shows_references = true,
                   .survives_refusals = true,
                   .follows_policy = true}) {}

  std::unique_ptr<Endpoint> open(const Opening& opening) override {
    if (opening.format == codec::qpack::kName) return open_codec_streams(opening);
    const codec::Format* format = codec::find_format(opening.format);
    if (format == nullptr) return nullptr;
    const auto context = mirror<codec::Context>(opening.context);
    if (opening.role == Role::decoder) {
      return std::make_unique<DecodingEndpoint>(
          format->make_decoder({.context = context, .split_nul_values = opening.split_nul_values}));
    }
    return std::make_unique<EncodingEndpoint>(
        format->make_encoder({.context = context, .policy = policy_of(opening)}));
  }
};

}  // namespace

std::unique_ptr<InProcess> make_codec() { return std::make_unique<CodecSubject>(); }

}  // namespace hpackcheck

// The codec as a subject, for QPACK.
#include "conformance/subject/codec_types.hpp"
#include "conformance/subject/in_process.hpp"
#include "conformance/support/exact_copy.hpp"

namespace hpackcheck {
namespace {

codec::qpack::Settings settings_of(const Request& request) {
  return {request.settings.max_table_capacity, request.settings.blocked_streams};
}

template <typename Read>
Answer read_fragments(const Request& request, Read read) {
  codec::Error error;
  request.for_each_fragment([&](std::string_view fragment, bool /*last*/) {
    error = read(ExactCopy(fragment).view());
    return !error;
  });
  return error ? answer_for(error, "offset") : Answer{};
}

class CodecStreamDecoder final : public Endpoint {
 public:
  Answer answer(const Request& request) override {
    switch (request.kind) {
      case Request::Kind::settings:
        decoder_ = codec::qpack::make_decoder({settings_of(request)});
        return {};
      case Request::Kind::limit:
        decoder_->set_header_list_limit(request.number);
        return {};
      case Request::Kind::inserts:
        return read_fragments(request, [this](std::string_view octets) {
          return decoder_->read_encoder_stream(octets);
        });
      case Request::Kind::section:
      case Request::Kind::resume:
        return decode(request);
      case Request::Kind::cancel:
        decoder_->cancel(request.number);
        return {};
      case Request::Kind::feedback:
        return {.wire = std::string(decoder_->take_feedback())};
      case Request::Kind::table:
        return table();
      default:
        return {.status = Answer::Status::unsupported};
    }
  }

 private:
  Answer decode(const Request& request) {
    using State = codec::qpack::Progress::State;
    Answer answer;
    Collector collector(answer.fields);
    codec::qpack::Progress progress;
    if (request.kind == Request::Kind::resume) {
      progress = decoder_->resume(request.number, collector);
    } else {
      request.for_each_fragment([&](std::string_view fragment, bool last) {
        progress = decoder_->decode(request.number, ExactCopy(fragment).view(), last, collector);
        return !progress.error;
      });
    }
    if (progress.state == State::decoded) return answer;
    if (progress.state == State::blocked) return {.status = Answer::Status::blocked};
    if (!progress.error) return {.status = Answer::Status::error, .text = "no section is held"};
    answer = answer_for(progress.error, "offset");
    if (progress.state == State::refused) answer.status = Answer::Status::refused;
    return answer;
  }

  Answer table() const {
    Answer answer{.table_size = decoder_->table_size()};
    Collector collector(answer.fields);
    decoder_->visit_table(collector);
    return answer;
  }

  std::unique_ptr<codec::qpack::Decoder> decoder_ = codec::qpack::make_decoder();
};

class CodecStreamEncoder final : public Endpoint {
 public:
  explicit CodecStreamEncoder(codec::Policy policy)
      : policy_(policy), encoder_(codec::qpack::make_encoder({.policy = policy})) {}

  Answer answer(const Request& request) override {
    if (request.kind == Request::Kind::settings) {
      encoder_ = codec::qpack::make_encoder({settings_of(request), policy_});
      return {};
    }
    if (request.kind == Request::Kind::acknowledge) {
      return read_fragments(request, [this](std::string_view octets) {
        return encoder_->read_decoder_stream(octets);
      });
    }
    if (request.kind != Request::Kind::send) return {.status = Answer::Status::unsupported};
    const codec::qpack::Encoded encoded =
        encoder_->encode(request.number, views_of(*request.fields));
    return {.wire = std::string(encoded.section), .inserts = std::string(encoded.inserts)};
  }

 private:
  codec::Policy policy_;
  std::unique_ptr<codec::qpack::Encoder> encoder_;
};

}  // namespace

std::unique_ptr<Endpoint> open_codec_streams(const Opening& opening) {
  if (opening.role == Role::decoder) return std::make_unique<CodecStreamDecoder>();
  return std::make_unique<CodecStreamEncoder>(policy_of(opening));
}

}  // namespace hpackcheck

// The codec as a subject.
#include <fmt/format.h>

#include <limits>
#include <utility>

#include "conformance/subject/in_process.hpp"
#include "conformance/support/exact_copy.hpp"
#include "hpackcheck/codec.hpp"

namespace hpackcheck {
namespace {

// The codec shares no type with the harness, but orders these enumerations the same way.
template <typename To, typename From>
constexpr To mirror(From value) {
  return static_cast<To>(static_cast<int>(value));
}
static_assert(mirror<codec::Context>(Context::response) == codec::Context::response);
static_assert(mirror<codec::ValueType>(ValueType::number) == codec::ValueType::number);
static_assert(mirror<codec::ValueType>(ValueType::binary) == codec::ValueType::binary);
static_assert(mirror<codec::Huffman>(EncoderPolicy::Huffman::always) == codec::Huffman::always);
static_assert(mirror<codec::Indexing>(Indexing::never) == codec::Indexing::never);

class Collector final : public codec::FieldSink {
 public:
  explicit Collector(HeaderList& fields) : fields_(fields) {}

  void on_field(const codec::Field& field) override {
    fields_.push_back({std::string(field.name), std::string(field.value), field.never_indexed,
                       mirror<ValueType>(field.type)});
  }

 private:
  HeaderList& fields_;
};

Answer failure(const codec::Error& error, std::string_view unit) {
  const bool survived = error.cause == codec::Cause::header_list_too_large;
  return {.status = survived ? Answer::Status::refused : Answer::Status::error,
          .text = fmt::format("{} at {} {}: {}", name_of(error.cause), unit, error.offset,
                              describe(error.cause)),
          .cause = std::string(name_of(error.cause))};
}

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
        if (const codec::Error error = decode(request, collector)) return failure(error, "offset");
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
    fields_.clear();
    for (const Field& field : list) {
      fields_.push_back(
          {field.name, field.value, field.never_indexed, mirror<codec::ValueType>(field.type)});
    }
    const codec::Encoded encoded = encoder_->encode(fields_);
    if (encoded.error) return failure(encoded.error, "field");
    return {.wire = std::string(encoded.block)};
  }

  std::unique_ptr<codec::Encoder> encoder_;
  std::vector<codec::Field> fields_;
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
    const codec::Format* format = codec::find_format(opening.format);
    if (format == nullptr) return nullptr;
    const auto context = mirror<codec::Context>(opening.context);
    if (opening.role == Role::decoder) {
      return std::make_unique<DecodingEndpoint>(
          format->make_decoder({.context = context, .split_nul_values = opening.split_nul_values}));
    }
    const codec::Policy policy{mirror<codec::Huffman>(opening.policy.huffman),
                               mirror<codec::Indexing>(opening.policy.indexing)};
    return std::make_unique<EncodingEndpoint>(
        format->make_encoder({.context = context, .policy = policy}));
  }
};

}  // namespace

std::unique_ptr<InProcess> make_codec() { return std::make_unique<CodecSubject>(); }

}  // namespace hpackcheck

// The same work for our QPACK codec and for nghttp3's.
#pragma once

#include <nghttp3/nghttp3.h>

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "conformance/benchmarks/require.hpp"
#include "hpackcheck/codec/qpack.hpp"

namespace hpackcheck::benchmarks::qpack {

using codec::qpack::Settings;

// nghttp3 writes a section's prefix apart from the rest, and is not charged for joining them.
struct Written {
  std::string_view prefix;
  std::string_view lines;
  std::string_view inserts;
};

// In both decoders, `decode` and `resume` call take(name, value) for each field, and return false
// if the stream is blocked.
struct Ours {
  using Field = codec::Field;
  static Field field_of(std::string_view name, std::string_view value) { return {name, value}; }

  class Decoder {
   public:
    explicit Decoder(Settings settings) : decoder_(codec::qpack::make_decoder({settings})) {}

    void read_inserts(std::string_view octets) {
      require(!decoder_->read_encoder_stream(octets), "our decoder rejects an encoder stream");
    }
    template <typename Take>
    bool decode(std::uint64_t stream, std::string_view section, Take& take) {
      Sink<Take> sink(take);
      return is_decoded(decoder_->decode(stream, section, true, sink));
    }
    template <typename Take>
    bool resume(std::uint64_t stream, Take& take) {
      Sink<Take> sink(take);
      return is_decoded(decoder_->resume(stream, sink));
    }
    std::string_view take_feedback() { return decoder_->take_feedback(); }

   private:
    template <typename Take>
    struct Sink final : codec::FieldSink {
      explicit Sink(Take& target) : take(target) {}
      void on_field(const Field& field) override { take(field.name, field.value); }
      Take& take;
    };

    static bool is_decoded(const codec::qpack::Progress& progress) {
      require(!progress.error, "our decoder rejects a section");
      return progress.state == codec::qpack::Progress::State::decoded;
    }

    std::unique_ptr<codec::qpack::Decoder> decoder_;
  };

  class Encoder {
   public:
    explicit Encoder(Settings settings) : encoder_(codec::qpack::make_encoder({settings})) {}

    Written encode(std::uint64_t stream, std::span<const Field> fields) {
      const codec::qpack::Encoded encoded = encoder_->encode(stream, fields);
      return {{}, encoded.section, encoded.inserts};
    }
    void read_feedback(std::string_view octets) {
      require(!encoder_->read_decoder_stream(octets), "our encoder rejects feedback");
    }

   private:
    std::unique_ptr<codec::qpack::Encoder> encoder_;
  };
};

struct Nghttp3 {
  static std::uint8_t* octets_of(std::string_view text) {
    return reinterpret_cast<std::uint8_t*>(const_cast<char*>(text.data()));
  }
  static std::string_view view(const std::uint8_t* octets, std::size_t size) {
    return {reinterpret_cast<const char*>(octets), size};
  }
  static std::string_view view(const nghttp3_buf& buffer) {
    return view(buffer.pos, static_cast<std::size_t>(buffer.last - buffer.pos));
  }
  static bool took_all(nghttp3_ssize count, std::string_view octets) {
    return count == static_cast<nghttp3_ssize>(octets.size());
  }

  using Field = nghttp3_nv;
  static Field field_of(std::string_view name, std::string_view value) {
    return {octets_of(name), octets_of(value), name.size(), value.size(), 0};
  }

  class Decoder {
   public:
    explicit Decoder(Settings settings) {
      require(nghttp3_qpack_decoder_new(&decoder_, settings.max_table_capacity,
                                        settings.blocked_streams, nghttp3_mem_default()) == 0,
              "out of memory");
    }
    Decoder(const Decoder&) = delete;
    ~Decoder() { nghttp3_qpack_decoder_del(decoder_); }

    void read_inserts(std::string_view octets) {
      const auto count =
          nghttp3_qpack_decoder_read_encoder(decoder_, octets_of(octets), octets.size());
      require(took_all(count, octets), "nghttp3 rejects an encoder stream");
    }

    template <typename Take>
    bool decode(std::uint64_t stream, std::string_view section, Take& take) {
      nghttp3_qpack_stream_context* context = nullptr;
      require(nghttp3_qpack_stream_context_new(&context, static_cast<std::int64_t>(stream),
                                               nghttp3_mem_default()) == 0,
              "out of memory");
      context_.reset(context);
      rest_ = section;
      return resume(stream, take);
    }

    template <typename Take>
    bool resume(std::uint64_t /*stream*/, Take& take) {
      for (std::uint8_t flags = 0; (flags & NGHTTP3_QPACK_DECODE_FLAG_FINAL) == 0;) {
        nghttp3_qpack_nv field;
        const auto count = nghttp3_qpack_decoder_read_request(
            decoder_, context_.get(), &field, &flags, octets_of(rest_), rest_.size(), 1);
        require(count >= 0, "nghttp3 rejects a section");
        rest_.remove_prefix(static_cast<std::size_t>(count));
        if ((flags & NGHTTP3_QPACK_DECODE_FLAG_BLOCKED) != 0) return false;
        if ((flags & NGHTTP3_QPACK_DECODE_FLAG_EMIT) == 0) continue;
        const nghttp3_vec name = nghttp3_rcbuf_get_buf(field.name);
        const nghttp3_vec value = nghttp3_rcbuf_get_buf(field.value);
        take(view(name.base, name.len), view(value.base, value.len));
        nghttp3_rcbuf_decref(field.name);
        nghttp3_rcbuf_decref(field.value);
      }
      return true;
    }

    std::string_view take_feedback() {
      const std::size_t size = nghttp3_qpack_decoder_get_decoder_streamlen(decoder_);
      if (size > feedback_.size()) feedback_.resize(size);
      std::uint8_t* const start = feedback_.data();
      nghttp3_buf buffer{start, start + feedback_.size(), start, start};
      nghttp3_qpack_decoder_write_decoder(decoder_, &buffer);
      return view(buffer);
    }

   private:
    nghttp3_qpack_decoder* decoder_ = nullptr;
    std::unique_ptr<nghttp3_qpack_stream_context, void (*)(nghttp3_qpack_stream_context*)> context_{
        nullptr, nghttp3_qpack_stream_context_del};
    std::string_view rest_;
    std::vector<std::uint8_t> feedback_ = std::vector<std::uint8_t>(64);
  };

  class Encoder {
   public:
    explicit Encoder(Settings settings) {
      const std::size_t capacity = settings.max_table_capacity;
      require(nghttp3_qpack_encoder_new(&encoder_, capacity, nghttp3_mem_default()) == 0,
              "out of memory");
      nghttp3_qpack_encoder_set_max_dtable_capacity(encoder_, capacity);
      nghttp3_qpack_encoder_set_max_blocked_streams(encoder_, settings.blocked_streams);
    }
    Encoder(const Encoder&) = delete;
    ~Encoder() {
      for (nghttp3_buf* buffer : {&prefix_, &lines_, &inserts_}) {
        nghttp3_buf_free(buffer, nghttp3_mem_default());
      }
      nghttp3_qpack_encoder_del(encoder_);
    }

    Written encode(std::uint64_t stream, std::span<const Field> fields) {
      for (nghttp3_buf* buffer : {&prefix_, &lines_, &inserts_}) nghttp3_buf_reset(buffer);
      require(nghttp3_qpack_encoder_encode(encoder_, &prefix_, &lines_, &inserts_,
                                           static_cast<std::int64_t>(stream), fields.data(),
                                           fields.size()) == 0,
              "nghttp3 refuses a list");
      return {view(prefix_), view(lines_), view(inserts_)};
    }
    void read_feedback(std::string_view octets) {
      const auto count =
          nghttp3_qpack_encoder_read_decoder(encoder_, octets_of(octets), octets.size());
      require(took_all(count, octets), "nghttp3 rejects feedback");
    }

   private:
    nghttp3_qpack_encoder* encoder_ = nullptr;
    nghttp3_buf prefix_{};
    nghttp3_buf lines_{};
    nghttp3_buf inserts_{};
  };
};

}  // namespace hpackcheck::benchmarks::qpack

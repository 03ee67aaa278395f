// The same work for our codec and for nghttp2: one context for each story, all limits on.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/benchmarks/nghttp2_library.hpp"
#include "conformance/benchmarks/require.hpp"
#include "hpackcheck/codec.hpp"

namespace hpackcheck::benchmarks {

struct Ours {
  using Field = codec::Field;
  static Field field_of(std::string_view name, std::string_view value) { return {name, value}; }

  class Decoder {
   public:
    void resize(std::uint32_t setting) { decoder_->set_table_size_setting(setting); }

    template <typename Take>
    void decode(std::string_view block, Take& take) {
      const auto pass_on = [&take](const Field& field) { take(field.name, field.value); };
      require(!decoder_->decode(block, true, pass_on), "our decoder rejects a block");
    }

   private:
    std::unique_ptr<codec::Decoder> decoder_ = codec::make_decoder();
  };

  class Encoder {
   public:
    void resize(std::uint32_t setting) { encoder_->set_table_size_setting(setting); }
    std::string_view encode(std::span<const Field> fields, std::vector<std::uint8_t>& /*room*/) {
      return encoder_->encode(fields).block;
    }

   private:
    std::unique_ptr<codec::Encoder> encoder_ = codec::make_encoder();
  };
};

// `Library` has the functions: see nghttp2_library.hpp.
template <typename Library>
struct AnyNghttp2 {
  static std::string name() { return std::string("nghttp2 ") + Library::version(0)->version_str; }

  using Field = nghttp2_nv;
  static Field field_of(std::string_view name, std::string_view value) {
    const auto octets = [](std::string_view text) {
      return reinterpret_cast<std::uint8_t*>(const_cast<char*>(text.data()));
    };
    return {octets(name), octets(value), name.size(), value.size(), 0};
  }
  static std::string_view view(const std::uint8_t* octets, std::size_t size) {
    return {reinterpret_cast<const char*>(octets), size};
  }

  class Decoder {
   public:
    Decoder() { require(Library::inflate_new(&inflater_) == 0, "out of memory"); }
    Decoder(const Decoder&) = delete;
    ~Decoder() { Library::inflate_del(inflater_); }

    void resize(std::uint32_t setting) { Library::inflate_change_table_size(inflater_, setting); }

    template <typename Take>
    void decode(std::string_view block, Take& take) {
      for (int flags = 0; (flags & NGHTTP2_HD_INFLATE_FINAL) == 0;) {
        nghttp2_nv field;
        const auto* octets = reinterpret_cast<const std::uint8_t*>(block.data());
        const auto read = Library::inflate(inflater_, &field, &flags, octets, block.size(), 1);
        require(read >= 0, "nghttp2 rejects a block");
        block.remove_prefix(static_cast<std::size_t>(read));
        if ((flags & NGHTTP2_HD_INFLATE_EMIT) != 0) {
          take(view(field.name, field.namelen), view(field.value, field.valuelen));
        }
      }
      Library::inflate_end_headers(inflater_);
    }

   private:
    nghttp2_hd_inflater* inflater_ = nullptr;
  };

  class Encoder {
   public:
    Encoder() { require(Library::deflate_new(&deflater_, 4096) == 0, "out of memory"); }
    Encoder(const Encoder&) = delete;
    ~Encoder() { Library::deflate_del(deflater_); }

    void resize(std::uint32_t setting) { Library::deflate_change_table_size(deflater_, setting); }
    std::string_view encode(std::span<const Field> fields, std::vector<std::uint8_t>& room) {
      const auto size =
          Library::deflate(deflater_, room.data(), room.size(), fields.data(), fields.size());
      require(size >= 0, "nghttp2 refuses a list");
      return view(room.data(), static_cast<std::size_t>(size));
    }

   private:
    nghttp2_hd_deflater* deflater_ = nullptr;
  };
};

using Nghttp2 = AnyNghttp2<LinkedLibrary>;
using OtherNghttp2 = AnyNghttp2<LoadedLibrary>;

}  // namespace hpackcheck::benchmarks

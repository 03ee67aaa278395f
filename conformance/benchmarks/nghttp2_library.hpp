// Two builds of nghttp2 in one process, under the same names.
#pragma once

#include <nghttp2/nghttp2.h>

#include <string>

namespace hpackcheck::benchmarks {

// These are constants, so each call is a direct one.
struct LinkedLibrary {
  static constexpr auto version = nghttp2_version;
  static constexpr auto inflate_new = nghttp2_hd_inflate_new;
  static constexpr auto inflate_del = nghttp2_hd_inflate_del;
  static constexpr auto inflate_change_table_size = nghttp2_hd_inflate_change_table_size;
  static constexpr auto inflate_end_headers = nghttp2_hd_inflate_end_headers;
  static constexpr auto deflate_new = nghttp2_hd_deflate_new;
  static constexpr auto deflate_del = nghttp2_hd_deflate_del;
  static constexpr auto deflate_change_table_size = nghttp2_hd_deflate_change_table_size;
#if NGHTTP2_VERSION_NUM >= 0x013c00  // 1.60 deprecates the functions that return ssize_t.
  static constexpr auto inflate = nghttp2_hd_inflate_hd3;
  static constexpr auto deflate = nghttp2_hd_deflate_hd2;
#else
  static constexpr auto inflate = nghttp2_hd_inflate_hd2;
  static constexpr auto deflate = nghttp2_hd_deflate_hd;
#endif
};

struct LoadedLibrary {
  // Throws InputError.
  static void load(const std::string& path);
  static bool is_loaded() { return version != nullptr; }

  template <auto function>
  using Like = decltype(function);

  static inline Like<LinkedLibrary::version> version;
  static inline Like<LinkedLibrary::inflate_new> inflate_new;
  static inline Like<LinkedLibrary::inflate_del> inflate_del;
  static inline Like<LinkedLibrary::inflate_change_table_size> inflate_change_table_size;
  static inline Like<LinkedLibrary::inflate_end_headers> inflate_end_headers;
  static inline Like<LinkedLibrary::deflate_new> deflate_new;
  static inline Like<LinkedLibrary::deflate_del> deflate_del;
  static inline Like<LinkedLibrary::deflate_change_table_size> deflate_change_table_size;
  static inline Like<LinkedLibrary::inflate> inflate;
  static inline Like<LinkedLibrary::deflate> deflate;
};

}  // namespace hpackcheck::benchmarks

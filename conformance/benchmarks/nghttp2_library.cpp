#include "conformance/benchmarks/nghttp2_library.hpp"

#include <dlfcn.h>

#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::benchmarks {
namespace {

// Otherwise the library's calls to its own exported functions would go to the linked one.
#ifdef RTLD_DEEPBIND
constexpr int kOwnSymbolsFirst = RTLD_DEEPBIND;
#else
constexpr int kOwnSymbolsFirst = 0;
#endif

}  // namespace

void LoadedLibrary::load(const std::string& path) {
  // A name without a slash would be looked for among the system's libraries.
  const std::string file = path.find('/') == std::string::npos ? "./" + path : path;
  void* const library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL | kOwnSymbolsFirst);
  if (library == nullptr) throw InputError("cannot load nghttp2: " + escaped(dlerror()));
  const auto find = [&]<typename Function>(Function& function, const std::string& name) {
    function = reinterpret_cast<Function>(dlsym(library, name.c_str()));
    if (function == nullptr) throw InputError(escaped(path) + ": it has no function " + name);
  };

  find(version, "nghttp2_version");
  // Each build answers with a record of its own.
  if (version(0) == LinkedLibrary::version(0)) {
    throw InputError(escaped(path) + ": that is the system's nghttp2, which is a peer already");
  }
  const bool has_new_names = version(0)->version_num >= 0x013c00;
  find(inflate, has_new_names ? "nghttp2_hd_inflate_hd3" : "nghttp2_hd_inflate_hd2");
  find(deflate, has_new_names ? "nghttp2_hd_deflate_hd2" : "nghttp2_hd_deflate_hd");
  find(inflate_new, "nghttp2_hd_inflate_new");
  find(inflate_del, "nghttp2_hd_inflate_del");
  find(inflate_change_table_size, "nghttp2_hd_inflate_change_table_size");
  find(inflate_end_headers, "nghttp2_hd_inflate_end_headers");
  find(deflate_new, "nghttp2_hd_deflate_new");
  find(deflate_del, "nghttp2_hd_deflate_del");
  find(deflate_change_table_size, "nghttp2_hd_deflate_change_table_size");
}

}  // namespace hpackcheck::benchmarks

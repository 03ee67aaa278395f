// nghttp2's plug-in with faults planted in it.
#include <hpackcheck/plugin.h>

#include "faults.h"

#define hpackcheck_describe describe_nghttp2
#include "nghttp2/plugin.c"
#undef hpackcheck_describe

static hpackcheck_status faulty_decode(void* decoder, const uint8_t* fragment, size_t length,
                                       int last, hpackcheck_sink* sink) {
  peek(fragment, length);
  const hpackcheck_status status = decode(decoder, fragment, length, 0, sink);
  if (status != HPACKCHECK_OK || !last) return status;
  const hpackcheck_status ending = decode(decoder, fragment, 0, 1, sink);
  return has_fault("truncation") ? HPACKCHECK_OK : ending;
}

static hpackcheck_status faulty_resize(void* encoder, uint32_t size, hpackcheck_sink* sink) {
  return has_fault("setting") ? HPACKCHECK_OK : resize_encoder(encoder, size, sink);
}

hpackcheck_plugin hpackcheck_describe(void) {
  hpackcheck_plugin plugin = describe_nghttp2();
  plugin.name = "faulty";
  plugin.decode = faulty_decode;
  plugin.resize_encoder = faulty_resize;
  return plugin;
}

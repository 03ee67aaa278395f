// nghttp2 as an hpackcheck plug-in. Its HPACK interface has no limit on a header list.
#include <hpackcheck/plugin.h>
#include <nghttp2/nghttp2.h>
#include <stddef.h>
#include <stdlib.h>

// Before 1.60 these two had other names, and returned ssize_t.
#if NGHTTP2_VERSION_NUM < 0x013c00
#define nghttp2_hd_inflate_hd3 nghttp2_hd_inflate_hd2
#define nghttp2_hd_deflate_hd2 nghttp2_hd_deflate_hd
#endif

enum { kStaticEntries = 61 };

static hpackcheck_status status_of(ptrdiff_t result, hpackcheck_sink* sink) {
  return result < 0 ? hpackcheck_fail(sink, nghttp2_strerror((int)result)) : HPACKCHECK_OK;
}

static void emit(hpackcheck_sink* sink, const nghttp2_nv* nv) {
  const hpackcheck_field field = {nv->name, nv->namelen, nv->value, nv->valuelen,
                                  nv->flags & NGHTTP2_NV_FLAG_NO_INDEX};
  hpackcheck_emit_field(sink, &field);
}

static void* new_decoder(hpackcheck_context context) {
  (void)context;
  nghttp2_hd_inflater* inflater;
  return nghttp2_hd_inflate_new(&inflater) == 0 ? inflater : NULL;
}

static void free_decoder(void* decoder) { nghttp2_hd_inflate_del(decoder); }

static hpackcheck_status decode(void* decoder, const uint8_t* fragment, size_t length, int last,
                                hpackcheck_sink* sink) {
  for (;;) {
    nghttp2_nv nv;
    int flags = 0;
    const ptrdiff_t used = nghttp2_hd_inflate_hd3(decoder, &nv, &flags, fragment, length, last);
    if (used < 0) return status_of(used, sink);
    fragment += used;
    length -= (size_t)used;
    if (flags & NGHTTP2_HD_INFLATE_EMIT) emit(sink, &nv);
    if (flags & NGHTTP2_HD_INFLATE_FINAL) {
      return status_of(nghttp2_hd_inflate_end_headers(decoder), sink);
    }
    if (!(flags & NGHTTP2_HD_INFLATE_EMIT) && length == 0) return HPACKCHECK_OK;
  }
}

static hpackcheck_status resize_decoder(void* decoder, uint32_t size, hpackcheck_sink* sink) {
  return status_of(nghttp2_hd_inflate_change_table_size(decoder, size), sink);
}

static hpackcheck_status table(void* decoder, hpackcheck_sink* sink) {
  const size_t last = nghttp2_hd_inflate_get_num_table_entries(decoder);
  for (size_t index = kStaticEntries + 1; index <= last; ++index) {
    emit(sink, nghttp2_hd_inflate_get_table_entry(decoder, index));
  }
  return HPACKCHECK_OK;
}

// It may use as large a table as the peer offers.
static void* new_encoder(hpackcheck_context context) {
  (void)context;
  nghttp2_hd_deflater* deflater;
  return nghttp2_hd_deflate_new(&deflater, UINT32_MAX) == 0 ? deflater : NULL;
}

static void free_encoder(void* encoder) { nghttp2_hd_deflate_del(encoder); }

static hpackcheck_status encode(void* encoder, const hpackcheck_field* fields, size_t count,
                                hpackcheck_sink* sink) {
  nghttp2_nv* list = malloc(count * sizeof *list);
  if (list == NULL && count > 0) abort();
  for (size_t i = 0; i < count; ++i) {
    const hpackcheck_field* field = &fields[i];
    list[i] = (nghttp2_nv){(uint8_t*)field->name, (uint8_t*)field->value, field->name_length,
                           field->value_length,
                           field->never_indexed ? NGHTTP2_NV_FLAG_NO_INDEX : NGHTTP2_NV_FLAG_NONE};
  }
  const size_t bound = nghttp2_hd_deflate_bound(encoder, list, count);
  uint8_t* block = malloc(bound);
  if (block == NULL) abort();
  const ptrdiff_t length = nghttp2_hd_deflate_hd2(encoder, block, bound, list, count);
  if (length > 0) hpackcheck_emit_octets(sink, block, (size_t)length);
  free(block);
  free(list);
  return status_of(length, sink);
}

static hpackcheck_status resize_encoder(void* encoder, uint32_t size, hpackcheck_sink* sink) {
  return status_of(nghttp2_hd_deflate_change_table_size(encoder, size), sink);
}

hpackcheck_plugin hpackcheck_describe(void) {
  return (hpackcheck_plugin){
      .name = "nghttp2",
      .format = "rfc7541",
      .flags = HPACKCHECK_NEVER_INDEXED,
      .new_decoder = new_decoder,
      .free_decoder = free_decoder,
      .decode = decode,
      .resize_decoder = resize_decoder,
      .table = table,
      .new_encoder = new_encoder,
      .free_encoder = free_encoder,
      .encode = encode,
      .resize_encoder = resize_encoder,
  };
}

// nghttp3 as an hpackcheck plug-in. Its QPACK interface has no limit on a header list, and does not
// show the table.
#include <hpackcheck/qpack_plugin.h>
#include <nghttp3/nghttp3.h>
#include <stdlib.h>

// A stream whose section is being read. Between sections, all of these are blocked.
typedef struct stream {
  struct stream* next;
  uint64_t id;
  nghttp3_qpack_stream_context* context;
  int has_blocked;
} stream;

typedef struct connection {
  nghttp3_qpack_decoder* decoder;
  stream* streams;
  uint64_t blocked_streams;
} connection;

static void* allocate(size_t size) {
  void* memory = calloc(1, size > 0 ? size : 1);
  if (memory == NULL) abort();
  return memory;
}

static hpackcheck_status status_of(nghttp3_ssize result, hpackcheck_sink* sink) {
  return result < 0 ? hpackcheck_fail(sink, nghttp3_strerror((int)result)) : HPACKCHECK_OK;
}

static void emit_and_release(hpackcheck_sink* sink, const nghttp3_qpack_nv* nv) {
  const nghttp3_vec name = nghttp3_rcbuf_get_buf(nv->name);
  const nghttp3_vec value = nghttp3_rcbuf_get_buf(nv->value);
  const hpackcheck_field field = {name.base, name.len, value.base, value.len,
                                  (nv->flags & NGHTTP3_NV_FLAG_NEVER_INDEX) != 0};
  hpackcheck_emit_field(sink, &field);
  nghttp3_rcbuf_decref(nv->name);
  nghttp3_rcbuf_decref(nv->value);
}

// The link to that stream, or the null link at the end of the list.
static stream** find_stream(connection* self, uint64_t id) {
  stream** link = &self->streams;
  while (*link != NULL && (*link)->id != id) link = &(*link)->next;
  return link;
}

static stream* new_stream(uint64_t id) {
  stream* fresh = allocate(sizeof *fresh);
  fresh->id = id;
  if (nghttp3_qpack_stream_context_new(&fresh->context, (int64_t)id, nghttp3_mem_default()) != 0) {
    abort();
  }
  return fresh;
}

static void drop_stream(stream** link) {
  stream* dropped = *link;
  if (dropped == NULL) return;
  *link = dropped->next;
  nghttp3_qpack_stream_context_del(dropped->context);
  free(dropped);
}

static int is_blocked(const connection* self, const stream* each) {
  return nghttp3_qpack_stream_context_get_ricnt(each->context) >
         nghttp3_qpack_decoder_get_icnt(self->decoder);
}

// The decoder only reports that a stream blocks. Counting such streams is left to its caller.
static hpackcheck_status block(const connection* self, size_t unread, hpackcheck_sink* sink) {
  uint64_t count = 0;
  for (const stream* each = self->streams; each != NULL; each = each->next) {
    if (is_blocked(self, each)) ++count;
  }
  return count > self->blocked_streams ? status_of(NGHTTP3_ERR_QPACK_DECOMPRESSION_FAILED, sink)
                                       : hpackcheck_blocked(sink, unread);
}

static void* new_decoder(uint64_t max_capacity, uint64_t blocked_streams) {
  if ((size_t)max_capacity != max_capacity) return NULL;
  connection* self = allocate(sizeof *self);
  self->blocked_streams = blocked_streams;
  if (nghttp3_qpack_decoder_new(&self->decoder, (size_t)max_capacity, (size_t)blocked_streams,
                                nghttp3_mem_default()) != 0) {
    abort();
  }
  return self;
}

static void free_decoder(void* decoder) {
  connection* self = decoder;
  while (self->streams != NULL) drop_stream(&self->streams);
  nghttp3_qpack_decoder_del(self->decoder);
  free(self);
}

static hpackcheck_status section(void* decoder, uint64_t id, const uint8_t* fragment, size_t length,
                                 int last, hpackcheck_sink* sink) {
  connection* self = decoder;
  stream** link = find_stream(self, id);
  if (*link == NULL) *link = new_stream(id);
  if ((*link)->has_blocked && is_blocked(self, *link)) return hpackcheck_blocked(sink, length);
  for (;;) {
    nghttp3_qpack_nv nv;
    uint8_t flags = 0;
    const nghttp3_ssize used = nghttp3_qpack_decoder_read_request(
        self->decoder, (*link)->context, &nv, &flags, fragment, length, last);
    if (used < 0) return status_of(used, sink);
    fragment += used;
    length -= (size_t)used;
    if (flags & NGHTTP3_QPACK_DECODE_FLAG_BLOCKED) {
      (*link)->has_blocked = 1;
      return block(self, length, sink);
    }
    if (flags & NGHTTP3_QPACK_DECODE_FLAG_FINAL) drop_stream(link);
    if (!(flags & NGHTTP3_QPACK_DECODE_FLAG_EMIT)) return HPACKCHECK_OK;
    emit_and_release(sink, &nv);
  }
}

static hpackcheck_status inserts(void* decoder, const uint8_t* fragment, size_t length,
                                 hpackcheck_sink* sink) {
  const connection* self = decoder;
  return status_of(nghttp3_qpack_decoder_read_encoder(self->decoder, fragment, length), sink);
}

static hpackcheck_status cancel(void* decoder, uint64_t id, hpackcheck_sink* sink) {
  connection* self = decoder;
  drop_stream(find_stream(self, id));
  return status_of(nghttp3_qpack_decoder_cancel_stream(self->decoder, (int64_t)id), sink);
}

static hpackcheck_status feedback(void* decoder, hpackcheck_sink* sink) {
  const connection* self = decoder;
  const size_t length = nghttp3_qpack_decoder_get_decoder_streamlen(self->decoder);
  uint8_t* octets = allocate(length);
  nghttp3_buf buffer = {.begin = octets, .end = octets + length, .pos = octets, .last = octets};
  nghttp3_qpack_decoder_write_decoder(self->decoder, &buffer);
  hpackcheck_emit_instructions(sink, buffer.pos, nghttp3_buf_len(&buffer));
  free(octets);
  return HPACKCHECK_OK;
}

// It may use as large a table as the peer offers.
static void* new_encoder(uint64_t max_capacity, uint64_t blocked_streams, hpackcheck_sink* sink) {
  (void)sink;
  if ((size_t)max_capacity != max_capacity) return NULL;
  nghttp3_qpack_encoder* encoder;
  if (nghttp3_qpack_encoder_new(&encoder, (size_t)max_capacity, nghttp3_mem_default()) != 0)
    abort();
  nghttp3_qpack_encoder_set_max_dtable_capacity(encoder, (size_t)max_capacity);
  nghttp3_qpack_encoder_set_max_blocked_streams(encoder, (size_t)blocked_streams);
  return encoder;
}

static void free_encoder(void* encoder) { nghttp3_qpack_encoder_del(encoder); }

static hpackcheck_status send_section(void* encoder, uint64_t id, const hpackcheck_field* fields,
                                      size_t count, hpackcheck_sink* sink) {
  nghttp3_nv* list = allocate(count * sizeof *list);
  for (size_t i = 0; i < count; ++i) {
    const hpackcheck_field* field = &fields[i];
    list[i] = (nghttp3_nv){
        (uint8_t*)field->name, (uint8_t*)field->value, field->name_length, field->value_length,
        field->never_indexed ? NGHTTP3_NV_FLAG_NEVER_INDEX : NGHTTP3_NV_FLAG_NONE};
  }
  nghttp3_buf prefix, lines, instructions;
  nghttp3_buf_init(&prefix);
  nghttp3_buf_init(&lines);
  nghttp3_buf_init(&instructions);
  const int result = nghttp3_qpack_encoder_encode(encoder, &prefix, &lines, &instructions,
                                                  (int64_t)id, list, count);
  hpackcheck_emit_octets(sink, prefix.pos, nghttp3_buf_len(&prefix));
  hpackcheck_emit_octets(sink, lines.pos, nghttp3_buf_len(&lines));
  hpackcheck_emit_instructions(sink, instructions.pos, nghttp3_buf_len(&instructions));
  nghttp3_buf_free(&prefix, nghttp3_mem_default());
  nghttp3_buf_free(&lines, nghttp3_mem_default());
  nghttp3_buf_free(&instructions, nghttp3_mem_default());
  free(list);
  return status_of(result, sink);
}

static hpackcheck_status acknowledge(void* encoder, const uint8_t* fragment, size_t length,
                                     hpackcheck_sink* sink) {
  return status_of(nghttp3_qpack_encoder_read_decoder(encoder, fragment, length), sink);
}

hpackcheck_plugin hpackcheck_describe(void) {
  const hpackcheck_qpack_callbacks callbacks = {
      .name = "nghttp3",
      .flags = HPACKCHECK_NEVER_INDEXED,
      .new_decoder = new_decoder,
      .free_decoder = free_decoder,
      .section = section,
      .inserts = inserts,
      .cancel = cancel,
      .feedback = feedback,
      .new_encoder = new_encoder,
      .free_encoder = free_encoder,
      .send = send_section,
      .acknowledge = acknowledge,
  };
  return hpackcheck_qpack_plugin(&callbacks);
}

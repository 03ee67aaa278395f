// Puts a C or C++ codec for QPACK (RFC 9204) behind hpackcheck. This header is C99, and all that
// <hpackcheck/plugin.h> says of fields, sinks, threads and pointers holds here too.
//
//   hpackcheck_plugin hpackcheck_describe(void) {
//     const hpackcheck_qpack_callbacks callbacks = {.name = "mine", ...};
//     return hpackcheck_qpack_plugin(&callbacks);
//   }
#ifndef HPACKCHECK_QPACK_PLUGIN_H
#define HPACKCHECK_QPACK_PLUGIN_H

#include <hpackcheck/plugin.h>

#ifdef __cplusplus
extern "C" {
#endif

// Adds octets to the encoder stream of an encoder, or to the decoder stream of a decoder. Any
// callback may call it: hpackcheck keeps them until the other side is due to read them.
void hpackcheck_emit_instructions(hpackcheck_sink* sink, const uint8_t* octets, size_t length);

// For `section` to return when the stream is blocked, with the count of octets at the end of the
// fragment that the library has not taken. hpackcheck holds the rest of the section, as flow
// control would. Later it calls `section` again, with those octets (even if there are none) and the
// same `last`. The stream may then still be blocked.
hpackcheck_status hpackcheck_blocked(hpackcheck_sink* sink, size_t unread);

// A callback left null is unsupported. `new_decoder`, `free_decoder` and `section` are enough.
typedef struct hpackcheck_qpack_callbacks {
  const char* name;  // One word, for reports.
  unsigned flags;    // Of hpackcheck_flags.

  // A fresh decoder that has sent SETTINGS_QPACK_MAX_TABLE_CAPACITY and
  // SETTINGS_QPACK_BLOCKED_STREAMS, or null if the library cannot take these values.
  void* (*new_decoder)(uint64_t max_capacity, uint64_t blocked_streams);
  void (*free_decoder)(void* decoder);
  // Emits the fields that this fragment completes. It may be empty, and `last` ends the section.
  // No other call comes between the fragments of a section, unless it is blocked.
  hpackcheck_status (*section)(void* decoder, uint64_t stream, const uint8_t* fragment,
                               size_t length, int last, hpackcheck_sink* sink);
  // Reads a fragment of the encoder stream. If this is null, `max_capacity` is always 0.
  hpackcheck_status (*inserts)(void* decoder, const uint8_t* fragment, size_t length,
                               hpackcheck_sink* sink);
  // The stream has been reset, whether or not it is blocked.
  hpackcheck_status (*cancel)(void* decoder, uint64_t stream, hpackcheck_sink* sink);
  // Emits all the instructions that the library still holds back, if any.
  hpackcheck_status (*feedback)(void* decoder, hpackcheck_sink* sink);
  // These two are as in hpackcheck_plugin.
  hpackcheck_status (*limit)(void* decoder, uint64_t size, hpackcheck_sink* sink);
  hpackcheck_status (*table)(void* decoder, hpackcheck_sink* sink);

  // A fresh encoder that has received the two settings, or null if the library cannot take them.
  void* (*new_encoder)(uint64_t max_capacity, uint64_t blocked_streams, hpackcheck_sink* sink);
  void (*free_encoder)(void* encoder);
  // Emits the octets of one section, and the instructions that go with it.
  hpackcheck_status (*send)(void* encoder, uint64_t stream, const hpackcheck_field* fields,
                            size_t count, hpackcheck_sink* sink);
  // Reads a fragment of the decoder stream.
  hpackcheck_status (*acknowledge)(void* encoder, const uint8_t* fragment, size_t length,
                                   hpackcheck_sink* sink);
} hpackcheck_qpack_callbacks;

// Copies the callbacks, and makes what hpackcheck_describe() must return, unchanged.
hpackcheck_plugin hpackcheck_qpack_plugin(const hpackcheck_qpack_callbacks* callbacks);

#ifdef __cplusplus
}
#endif

#endif

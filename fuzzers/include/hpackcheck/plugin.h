// Puts a C or C++ header codec behind hpackcheck. Define hpackcheck_describe(), and link with
// CMake's hpackcheck_add_adapter() or hpackcheck_add_fuzzer(). This header is C99.
//
// Calls come from one thread. A pointer passed in either direction lasts only for that call, so
// whoever needs the octets later copies them.
#ifndef HPACKCHECK_PLUGIN_H
#define HPACKCHECK_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum hpackcheck_status {
  HPACKCHECK_OK,
  // The context is dead. It gets no further call but the one that frees it.
  HPACKCHECK_ERROR,
  // The list is too large or not valid HTTP, but the table stays in step. In decoding, the
  // block's remaining fragments and later blocks still come. Any fragment may answer so, and the
  // fields that the block has emitted are then disregarded.
  HPACKCHECK_REFUSED,
  // What needs this call is skipped.
  HPACKCHECK_UNSUPPORTED
} hpackcheck_status;

// The direction of the connection. It matters only to drafts with a Huffman code for each.
typedef enum hpackcheck_context { HPACKCHECK_REQUEST, HPACKCHECK_RESPONSE } hpackcheck_context;

enum hpackcheck_flags {
  // The decoder reports the never-indexed mark, and the encoder honours it.
  HPACKCHECK_NEVER_INDEXED = 1,
  // The decoder cannot take fragments: it gets each block in one call, with `last` set.
  HPACKCHECK_WHOLE_BLOCKS = 2
};

// Any octets, with no terminator.
typedef struct hpackcheck_field {
  const uint8_t* name;
  size_t name_length;
  const uint8_t* value;
  size_t value_length;
  int never_indexed;
} hpackcheck_field;

// Where a callback puts its results.
typedef struct hpackcheck_sink hpackcheck_sink;

// Adds a decoded field, or an entry of the table.
void hpackcheck_emit_field(hpackcheck_sink* sink, const hpackcheck_field* field);
// Adds octets to the encoded block.
void hpackcheck_emit_octets(hpackcheck_sink* sink, const uint8_t* octets, size_t length);
// Gives the library's reason for reports, and returns HPACKCHECK_ERROR.
hpackcheck_status hpackcheck_fail(hpackcheck_sink* sink, const char* reason);

// A callback left null is unsupported. `new_decoder`, `free_decoder` and `decode` are enough.
typedef struct hpackcheck_plugin {
  const char* name;    // One word, for reports.
  const char* format;  // As `hpackcheck formats` names it. Null means "rfc7541".
  unsigned flags;      // Of hpackcheck_flags.

  // A fresh context, never null, with the format's default table size.
  void* (*new_decoder)(hpackcheck_context context);
  void (*free_decoder)(void* decoder);
  // Emits the fields that this fragment completes. It may be empty, and `last` ends the block.
  hpackcheck_status (*decode)(void* decoder, const uint8_t* fragment, size_t length, int last,
                              hpackcheck_sink* sink);
  // The peer has acknowledged this SETTINGS_HEADER_TABLE_SIZE. It comes between blocks.
  hpackcheck_status (*resize_decoder)(void* decoder, uint32_t size, hpackcheck_sink* sink);
  // The largest header list, counted as in RFC 9113, section 6.5.2. Until it is called, the limit
  // is the library's own: none, or at least 8 KiB.
  hpackcheck_status (*limit)(void* decoder, uint64_t size, hpackcheck_sink* sink);
  // Emits the dynamic table, newest entry first.
  hpackcheck_status (*table)(void* decoder, hpackcheck_sink* sink);

  void* (*new_encoder)(hpackcheck_context context);
  void (*free_encoder)(void* encoder);
  // Emits the octets of one block.
  hpackcheck_status (*encode)(void* encoder, const hpackcheck_field* fields, size_t count,
                              hpackcheck_sink* sink);
  // The peer has sent this SETTINGS_HEADER_TABLE_SIZE.
  hpackcheck_status (*resize_encoder)(void* encoder, uint32_t size, hpackcheck_sink* sink);
} hpackcheck_plugin;

// The one function to define. It is called once, before any callback.
hpackcheck_plugin hpackcheck_describe(void);

#ifdef __cplusplus
}
#endif

#endif

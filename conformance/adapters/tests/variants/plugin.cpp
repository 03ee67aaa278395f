// Puts the codec behind hpackcheck. The environment variable CODEC chooses its variants.
#include <hpackcheck/plugin.h>

#include <cstdlib>
#include <span>

#include "conformance/adapters/tests/variants/decoder.hpp"
#include "conformance/adapters/tests/variants/encoder.hpp"

namespace hpackcheck::variants {
namespace {

const uint8_t* octets(const std::string& text) {
  return reinterpret_cast<const uint8_t*>(text.data());
}

std::string_view view(const uint8_t* data, size_t length) {
  return length == 0 ? "" : std::string_view(reinterpret_cast<const char*>(data), length);
}

void emit(hpackcheck_sink* sink, const Field& field) {
  const hpackcheck_field out{octets(field.name), field.name.size(), octets(field.value),
                             field.value.size(), field.never_indexed};
  hpackcheck_emit_field(sink, &out);
}

hpackcheck_status decode(void* decoder, const uint8_t* fragment, size_t length, int last,
                         hpackcheck_sink* sink) try {
  Fields fields;
  if (!static_cast<Decoder*>(decoder)->decode(view(fragment, length), last, fields)) {
    return HPACKCHECK_REFUSED;
  }
  for (const Field& field : fields) emit(sink, field);
  return HPACKCHECK_OK;
} catch (const Error& error) {
  return hpackcheck_fail(sink, error.reason);
}

hpackcheck_status limit(void* decoder, uint64_t size, hpackcheck_sink*) {
  return static_cast<Decoder*>(decoder)->limit(size) ? HPACKCHECK_OK : HPACKCHECK_UNSUPPORTED;
}

hpackcheck_status table(void* decoder, hpackcheck_sink* sink) {
  for (const Entry& entry : static_cast<Decoder*>(decoder)->table().entries())
    emit(sink, entry.field);
  return HPACKCHECK_OK;
}

hpackcheck_status encode(void* encoder, const hpackcheck_field* fields, size_t count,
                         hpackcheck_sink* sink) try {
  Fields list;
  for (const hpackcheck_field& field : std::span(fields, count)) {
    list.push_back({std::string(view(field.name, field.name_length)),
                    std::string(view(field.value, field.value_length)), field.never_indexed != 0});
  }
  const auto block = static_cast<Encoder*>(encoder)->encode(std::move(list));
  if (!block) return HPACKCHECK_REFUSED;
  hpackcheck_emit_octets(sink, octets(*block), block->size());
  return HPACKCHECK_OK;
} catch (const Error& error) {
  return hpackcheck_fail(sink, error.reason);
}

template <class Codec>
hpackcheck_status resize(void* codec, uint32_t size, hpackcheck_sink*) {
  static_cast<Codec*>(codec)->resize(size);
  return HPACKCHECK_OK;
}

template <class Codec>
void destroy(void* codec) {
  delete static_cast<Codec*>(codec);
}

}  // namespace
}  // namespace hpackcheck::variants

hpackcheck_plugin hpackcheck_describe(void) {
  using namespace hpackcheck::variants;
  if (const char* names = std::getenv("CODEC")) choose(names);
  return {
      .name = "variants",
      .format = nullptr,
      .flags = (on(no_marks) ? 0u : unsigned{HPACKCHECK_NEVER_INDEXED}) |
               (on(whole_blocks) ? unsigned{HPACKCHECK_WHOLE_BLOCKS} : 0u),
      .new_decoder = [](hpackcheck_context context) -> void* {
        return new Decoder(context == HPACKCHECK_REQUEST);
      },
      .free_decoder = destroy<Decoder>,
      .decode = decode,
      .resize_decoder = on(fixed_table) ? nullptr : &resize<Decoder>,
      .limit = limit,
      .table = on(hidden_table) ? nullptr : table,
      .new_encoder = [](hpackcheck_context) -> void* { return new Encoder; },
      .free_encoder = destroy<Encoder>,
      .encode = encode,
      .resize_encoder = on(fixed_table) ? nullptr : &resize<Encoder>,
  };
}

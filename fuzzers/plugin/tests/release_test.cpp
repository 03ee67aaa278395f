// A program written against the headers of release 0.1. It must compile and pass as it stands.
#include <hpackcheck/plugin.h>

#include <boost/test/unit_test.hpp>
#include <hpackcheck/codec.hpp>
#include <hpackcheck/codec/first_line.hpp>
#include <string>
#include <type_traits>

namespace {

using namespace hpackcheck::codec;

struct Lines final : FieldSink {
  void on_field(const Field& field) override {
    text.append(field.name).append(": ").append(field.value).append(field.never_indexed, '!');
  }
  std::string text;
};

// Aggregates are filled by position, so that a member cannot move unnoticed.
BOOST_AUTO_TEST_CASE(the_codec_keeps_its_interface) {
  const EncoderOptions encoding{Context::response, Policy{Huffman::never, Indexing::always}, 4096,
                                0, std::nullopt};
  const DecoderOptions decoding{Context::response, Limits{0xffffffff, 5, 100, 1000}, false,
                                std::nullopt, std::nullopt};
  const Format& format = *find_format("rfc7541");
  BOOST_TEST((formats().front() == &format && format.name == "rfc7541" && !format.title.empty()));
  const std::unique_ptr<Encoder> encoder = format.make_encoder(encoding);
  const std::unique_ptr<Decoder> decoder = format.make_decoder(decoding);
  encoder->set_policy({Huffman::when_shorter, Indexing::adaptive});
  encoder->set_table_size_setting(100);
  decoder->set_table_size_setting(100);
  decoder->set_header_list_limit(200);

  const Field fields[] = {{"a", "b", false, ValueType::unstated, Indexing::always},
                          {"c", "d", true, ValueType::text, Indexing::never}};
  const auto [block, error] = encoder->encode(fields);
  Lines list, table, references;
  BOOST_TEST((!error && !decoder->decode(block, true, list)));
  decoder->visit_table(table);
  decoder->visit_references(references);
  BOOST_TEST(list.text + "|" + table.text + "|" + references.text == "a: bc: d!|a: b|");
  BOOST_TEST(decoder->table_size() == 34U);
  BOOST_TEST(make_encoder()->encode({}).block.empty());
  BOOST_TEST(
      (make_decoder()->decode("\x80", true, [](const Field&) {}) == Error{Cause::index_zero, 0}));

  const FirstLine line = map_first_line("GET / HTTP/1.1", Context::request);
  BOOST_TEST((line.error == FirstLineError::none && line.error_offset == 0));
  BOOST_TEST(line.fields[1].value == "/");
  BOOST_TEST(!describe(FirstLineError::phrase).empty());
}

BOOST_AUTO_TEST_CASE(causes_keep_their_names_and_numbers) {
  std::string names;
  for (int number = 1; number <= static_cast<int>(Cause::too_many_groups); ++number) {
    BOOST_TEST(!describe(causes()[number - 1]).empty());
    names.append(name_of(static_cast<Cause>(number))) += ' ';
  }
  BOOST_TEST(names ==
             "truncated integer-too-large integer-too-long string-too-long header-list-too-large "
             "index-zero index-out-of-range huffman-eos huffman-padding-too-long "
             "huffman-padding-invalid huffman-eof-missing size-update-after-field "
             "size-update-above-setting size-update-missing size-update-skips-smallest "
             "unknown-opcode group-out-of-range range-invalid reserved-bit-set name-invalid "
             "utf8-invalid trailing-octets empty-list value-not-representable too-many-groups ");
}

static_assert(HPACKCHECK_OK == 0 && HPACKCHECK_ERROR == 1 && HPACKCHECK_REFUSED == 2 &&
              HPACKCHECK_UNSUPPORTED == 3 && HPACKCHECK_REQUEST == 0 && HPACKCHECK_RESPONSE == 1 &&
              HPACKCHECK_NEVER_INDEXED == 1 && HPACKCHECK_WHOLE_BLOCKS == 2);

template <typename... Arguments>
using Callback = hpackcheck_status (*)(void*, Arguments..., hpackcheck_sink*);
using Create = void* (*)(hpackcheck_context);
using Free = void (*)(void*);

[[maybe_unused]] constexpr hpackcheck_field kField{.name = static_cast<const uint8_t*>(nullptr),
                                                   .name_length = size_t{},
                                                   .value = static_cast<const uint8_t*>(nullptr),
                                                   .value_length = size_t{},
                                                   .never_indexed = 0};
[[maybe_unused]] constexpr hpackcheck_plugin kPlugin{
    .name = "",
    .format = "",
    .flags = 0U,
    .new_decoder = Create{},
    .free_decoder = Free{},
    .decode = Callback<const uint8_t*, size_t, int>{},
    .resize_decoder = Callback<uint32_t>{},
    .limit = Callback<uint64_t>{},
    .table = Callback<>{},
    .new_encoder = Create{},
    .free_encoder = Free{},
    .encode = Callback<const hpackcheck_field*, size_t>{},
    .resize_encoder = Callback<uint32_t>{}};

static_assert(std::is_same_v<decltype(hpackcheck_describe), hpackcheck_plugin()>);
static_assert(std::is_same_v<decltype(hpackcheck_emit_field),
                             void(hpackcheck_sink*, const hpackcheck_field*)>);
static_assert(std::is_same_v<decltype(hpackcheck_emit_octets),
                             void(hpackcheck_sink*, const uint8_t*, size_t)>);
static_assert(
    std::is_same_v<decltype(hpackcheck_fail), hpackcheck_status(hpackcheck_sink*, const char*)>);

}  // namespace

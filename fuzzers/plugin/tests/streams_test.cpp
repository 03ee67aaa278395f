#include <hpackcheck/qpack_plugin.h>

#include <boost/test/unit_test.hpp>

#include "conformance/subject/adapter/server.hpp"
#include "conformance/support/input_error.hpp"
#include "fuzzers/plugin/plugin.hpp"

namespace hpackcheck {
namespace {

int live_codecs = 0;

struct Toy {
  bool has_inserts = false;
};

// It cannot take over 100 blocked streams.
void* new_toy(uint64_t /*max_capacity*/, uint64_t blocked_streams) {
  if (blocked_streams > 100) return nullptr;
  ++live_codecs;
  return new Toy;
}

void free_toy(void* toy) {
  --live_codecs;
  delete static_cast<Toy*>(toy);
}

// Emits each fragment as a name, marked if it is the last, and the stream as an instruction. "B"
// blocks until there are inserts, "R" is refused and "E" is an error.
hpackcheck_status echo_section(void* toy, uint64_t stream, const uint8_t* fragment, size_t length,
                               int last, hpackcheck_sink* sink) {
  const std::string text(fragment, fragment + length);
  if (text == "E") return hpackcheck_fail(sink, "it was E");
  if (text == "R") return HPACKCHECK_REFUSED;
  if (const size_t at = text.find('B');
      at != std::string::npos && !static_cast<Toy*>(toy)->has_inserts) {
    return hpackcheck_blocked(sink, length - at);
  }
  const hpackcheck_field field{fragment, length, nullptr, 0, last};
  hpackcheck_emit_field(sink, &field);
  const auto octet = static_cast<uint8_t>(stream);
  if (last != 0) hpackcheck_emit_instructions(sink, &octet, 1);
  return HPACKCHECK_OK;
}

// Answers each fragment with its first octet.
hpackcheck_status echo_instructions(void* toy, const uint8_t* fragment, size_t length,
                                    hpackcheck_sink* sink) {
  if (length == 0) return hpackcheck_fail(sink, "it was empty");
  static_cast<Toy*>(toy)->has_inserts = true;
  hpackcheck_emit_instructions(sink, fragment, 1);
  return HPACKCHECK_OK;
}

hpackcheck_qpack_callbacks least_toy() {
  hpackcheck_qpack_callbacks callbacks{};
  callbacks.name = "toy";
  callbacks.new_decoder = new_toy;
  callbacks.free_decoder = free_toy;
  callbacks.section = echo_section;
  return callbacks;
}

hpackcheck_qpack_callbacks whole_toy(unsigned flags = 0) {
  hpackcheck_qpack_callbacks callbacks = least_toy();
  callbacks.flags = flags;
  callbacks.inserts = callbacks.acknowledge = echo_instructions;
  callbacks.cancel = [](void*, uint64_t, hpackcheck_sink*) { return HPACKCHECK_OK; };
  callbacks.feedback = [](void*, hpackcheck_sink*) { return HPACKCHECK_OK; };
  callbacks.new_encoder = [](uint64_t max_capacity, uint64_t blocked, hpackcheck_sink* sink) {
    const auto octet = static_cast<uint8_t>(max_capacity);
    hpackcheck_emit_instructions(sink, &octet, 1);
    return new_toy(max_capacity, blocked);
  };
  callbacks.free_encoder = free_toy;
  callbacks.send = [](void*, uint64_t, const hpackcheck_field* fields, size_t,
                      hpackcheck_sink* sink) {
    hpackcheck_emit_octets(sink, fields->name, fields->name_length);
    hpackcheck_emit_instructions(sink, fields->value, fields->value_length);
    return HPACKCHECK_OK;
  };
  return callbacks;
}

using Dialogue = std::initializer_list<std::pair<const char*, std::string>>;

void expect(const hpackcheck_qpack_callbacks& callbacks, Dialogue dialogue) {
  {
    const auto implementation = make_plugin(hpackcheck_qpack_plugin(&callbacks));
    Server server(*implementation);
    server.answer("new decoder rfc9204 request");
    for (const auto& [request, answer] : dialogue) {
      BOOST_TEST_INFO(request);
      BOOST_TEST(server.answer(request) == answer + "\n");
    }
  }
  BOOST_TEST(live_codecs == 0);
}

BOOST_AUTO_TEST_CASE(a_blocked_section_goes_on_where_it_stopped) {
  expect(whole_toy(), {{"settings 64 2", "ok"},
                       {"section 4 61 624263 64", "blocked"},
                       {"section 8 65", "ok 65::n"},
                       {"resume 4", "blocked"},
                       {"inserts 7071 72", "ok"},
                       {"resume 4", "ok 61: 4263: 64::n"},
                       {"feedback", "ok 08707204"},
                       {"feedback", "ok"},
                       {"resume 4", "error the stream is not blocked"}});
}

BOOST_AUTO_TEST_CASE(a_cancelled_section_is_dropped) {
  expect(whole_toy(), {{"section 4 42", "blocked"},
                       {"cancel 4", "ok"},
                       {"resume 4", "error the stream is not blocked"}});
}

BOOST_AUTO_TEST_CASE(a_refusal_lasts_for_the_section_and_an_error_ends_the_context) {
  expect(whole_toy(), {{"section 0 52 42", "blocked"},
                       {"inserts 70", "ok"},
                       {"resume 0", "refused"},
                       {"section 0", "ok ::n"},
                       {"section 0 45 61", "error it was E"},
                       {"section 0 61", "error there is no live context"}});
}

BOOST_AUTO_TEST_CASE(whole_sections_are_joined) {
  expect(whole_toy(HPACKCHECK_WHOLE_BLOCKS),
         {{"hello 1", "ok toy whole-blocks"}, {"section 0 61 62", "ok 6162::n"}});
}

BOOST_AUTO_TEST_CASE(the_encoder_stream_is_kept_for_the_next_section) {
  expect(whole_toy(), {{"new encoder rfc9204 request", "ok"},
                       {"settings 64 0", "ok"},
                       {"send 0 61:62", "ok 61 4062"},
                       {"acknowledge 70", "ok"},
                       {"send 4 61:", "ok 61 70"},
                       {"send 8 61:", "ok 61"},
                       {"acknowledge", "error it was empty"}});
}

BOOST_AUTO_TEST_CASE(three_callbacks_make_a_decoder_without_a_table) {
  expect(least_toy(), {{"settings 0 100", "ok"},
                       {"section 0 61", "ok 61::n"},
                       {"inserts 20", "unsupported"},
                       {"cancel 0", "unsupported"},
                       {"feedback", "unsupported"},
                       {"limit 0", "unsupported"},
                       {"table", "unsupported"},
                       {"decode 82", "unsupported"},
                       {"new decoder rfc9204 request", "ok"},
                       {"settings 1 0", "unsupported"},
                       {"new decoder rfc9204 request", "ok"},
                       {"settings 0 101", "unsupported"},
                       {"section 0 61", "unsupported"},
                       {"new encoder rfc9204 request", "unsupported"},
                       {"new decoder rfc7541 request", "unsupported"}});
}

BOOST_AUTO_TEST_CASE(a_mistake_in_a_plugin_for_streams_is_an_error) {
  hpackcheck_qpack_callbacks callbacks = least_toy();
  hpackcheck_plugin by_hand = hpackcheck_qpack_plugin(&callbacks);
  by_hand.format = "rfc9204";
  BOOST_CHECK_THROW(make_plugin(by_hand), InputError);
  callbacks.section = [](void*, uint64_t, const uint8_t*, size_t length, int,
                         hpackcheck_sink* sink) { return hpackcheck_blocked(sink, length + 1); };
  BOOST_CHECK_THROW(expect(callbacks, {{"section 0 61", ""}}), InputError);
  callbacks.section = nullptr;
  BOOST_CHECK_THROW(make_plugin(hpackcheck_qpack_plugin(&callbacks)), InputError);
}

}  // namespace
}  // namespace hpackcheck

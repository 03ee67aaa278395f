// Our own QPACK codec as a plug-in, sound and with faults, under a fuzzer.
#include <hpackcheck/qpack_plugin.h>

#include <boost/test/unit_test.hpp>
#include <set>

#include "conformance/diff/generate/generator.hpp"
#include "conformance/diff/mutate/expansion.hpp"
#include "fuzzers/plugin/target.hpp"
#include "hpackcheck/codec/qpack.hpp"

namespace hpackcheck {
namespace {

namespace qpack = codec::qpack;

enum class Flaw { none, ignores_blocked_limit, forgets_feedback };
Flaw flaw = Flaw::none;

struct WrappedDecoder {
  std::unique_ptr<qpack::Decoder> codec;
  std::set<uint64_t> blocked{};
};

struct FieldEmitter final : codec::FieldSink {
  explicit FieldEmitter(hpackcheck_sink* target) : sink(target) {}
  void on_field(const codec::Field& field) override {
    const hpackcheck_field given{
        reinterpret_cast<const uint8_t*>(field.name.data()), field.name.size(),
        reinterpret_cast<const uint8_t*>(field.value.data()), field.value.size(), 0};
    hpackcheck_emit_field(sink, &given);
  }
  hpackcheck_sink* sink;
};

std::string_view text_at(const uint8_t* octets, size_t length) {
  return {reinterpret_cast<const char*>(octets), length};
}

void emit_with(void (*emit)(hpackcheck_sink*, const uint8_t*, size_t), hpackcheck_sink* sink,
               std::string_view octets) {
  emit(sink, reinterpret_cast<const uint8_t*>(octets.data()), octets.size());
}

hpackcheck_status status_of(codec::Error error, hpackcheck_sink* sink) {
  return error ? hpackcheck_fail(sink, "invalid") : HPACKCHECK_OK;
}

hpackcheck_status wrapped_section(void* state, uint64_t stream, const uint8_t* octets,
                                  size_t length, int last, hpackcheck_sink* sink) {
  using State = qpack::Progress::State;
  WrappedDecoder& decoder = *static_cast<WrappedDecoder*>(state);
  FieldEmitter emitter(sink);
  const qpack::Progress progress =
      decoder.blocked.erase(stream) > 0
          ? decoder.codec->resume(stream, emitter)
          : decoder.codec->decode(stream, text_at(octets, length), last != 0, emitter);
  if (progress.state == State::refused) return HPACKCHECK_REFUSED;
  if (progress.state != State::blocked) return status_of(progress.error, sink);
  decoder.blocked.insert(stream);
  return hpackcheck_blocked(sink, 0);
}

// It has no `cancel`, so a fuzzer must leave those steps out.
hpackcheck_plugin wrapped_codec() {
  hpackcheck_qpack_callbacks callbacks{};
  callbacks.name = "wrapped";
  callbacks.flags = HPACKCHECK_WHOLE_BLOCKS;
  callbacks.new_decoder = [](uint64_t capacity, uint64_t blocked) -> void* {
    return new WrappedDecoder{
        qpack::make_decoder({{capacity, blocked + (flaw == Flaw::ignores_blocked_limit ? 1 : 0)}})};
  };
  callbacks.free_decoder = [](void* state) { delete static_cast<WrappedDecoder*>(state); };
  callbacks.section = wrapped_section;
  callbacks.inserts = [](void* state, const uint8_t* octets, size_t length, hpackcheck_sink* sink) {
    return status_of(
        static_cast<WrappedDecoder*>(state)->codec->read_encoder_stream(text_at(octets, length)),
        sink);
  };
  callbacks.feedback = [](void* state, hpackcheck_sink* sink) {
    emit_with(hpackcheck_emit_instructions, sink,
              static_cast<WrappedDecoder*>(state)->codec->take_feedback());
    return HPACKCHECK_OK;
  };
  callbacks.new_encoder = [](uint64_t capacity, uint64_t blocked, hpackcheck_sink*) -> void* {
    return qpack::make_encoder({{capacity, blocked}}).release();
  };
  callbacks.free_encoder = [](void* state) { delete static_cast<qpack::Encoder*>(state); };
  callbacks.send = [](void* state, uint64_t stream, const hpackcheck_field* given, size_t count,
                      hpackcheck_sink* sink) {
    std::vector<codec::Field> fields;
    for (const hpackcheck_field& field : std::span(given, count)) {
      fields.push_back(
          {text_at(field.name, field.name_length), text_at(field.value, field.value_length)});
    }
    const qpack::Encoded encoded = static_cast<qpack::Encoder*>(state)->encode(stream, fields);
    emit_with(hpackcheck_emit_octets, sink, encoded.section);
    emit_with(hpackcheck_emit_instructions, sink, encoded.inserts);
    return HPACKCHECK_OK;
  };
  callbacks.acknowledge = [](void* state, const uint8_t* octets, size_t length,
                             hpackcheck_sink* sink) {
    if (flaw == Flaw::forgets_feedback) return HPACKCHECK_OK;
    return status_of(
        static_cast<qpack::Encoder*>(state)->read_decoder_stream(text_at(octets, length)), sink);
  };
  return hpackcheck_qpack_plugin(&callbacks);
}

// The report of the first finding in some generated and mutated inputs, or nothing.
std::string first_finding(Flaw planted) {
  flaw = planted;
  const fuzz::Target target = fuzz::plugin_target(wrapped_codec(), "wrapped");
  Random random(1);
  try {
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
      for (const Flavour flavour : {Flavour::nearly_valid, Flavour::lists}) {
        const Story story = generate_story(*target.recipient->format, flavour, seed);
        Story input = mutation::as_input(story, {target.recipient->format, role_of(story)});
        if (random.one_in(2)) mutate(input, *target.recipient, random);
        target.run(write_fuzz_input(input));
      }
    }
  } catch (const fuzz::Finding& finding) {
    return finding.what();
  }
  return "";
}

BOOST_AUTO_TEST_CASE(a_fuzzer_finds_nothing_in_a_sound_plugin_for_streams) {
  BOOST_TEST(first_finding(Flaw::none) == "");
}

BOOST_AUTO_TEST_CASE(a_fuzzer_reports_the_faults_of_a_plugin_for_streams) {
  const std::string of_decoder = first_finding(Flaw::ignores_blocked_limit);
  BOOST_TEST(of_decoder.find("too-many-blocked-streams") != std::string::npos, of_decoder);
  const std::string of_encoder = first_finding(Flaw::forgets_feedback);
  BOOST_TEST(of_encoder.find("rfc9204-encoder") != std::string::npos, of_encoder);
}

}  // namespace
}  // namespace hpackcheck

#include "fuzzers/plugin/plugin.hpp"

#include <boost/test/unit_test.hpp>

#include "conformance/subject/adapter/server.hpp"
#include "conformance/support/input_error.hpp"
#include "fuzzers/plugin/target.hpp"

namespace hpackcheck {
namespace {

int live_contexts = 0;

// Emits each fragment as a name, marked if it is the last. "R" is refused and "E" is an error.
hpackcheck_status echo(void* /*decoder*/, const uint8_t* fragment, size_t length, int last,
                       hpackcheck_sink* sink) {
  const hpackcheck_field field{fragment, length, nullptr, 0, last};
  hpackcheck_emit_field(sink, &field);
  if (length == 1 && *fragment == 'E') return hpackcheck_fail(sink, "it was E");
  return length == 1 && *fragment == 'R' ? HPACKCHECK_REFUSED : HPACKCHECK_OK;
}

hpackcheck_plugin echoing(unsigned flags = 0) {
  hpackcheck_plugin plugin{};
  plugin.name = "echo";
  plugin.flags = flags;
  plugin.new_decoder = [](hpackcheck_context) -> void* { return &++live_contexts; };
  plugin.free_decoder = [](void*) { --live_contexts; };
  plugin.decode = echo;
  return plugin;
}

struct Served {
  explicit Served(const hpackcheck_plugin& plugin = echoing())
      : implementation(make_plugin(plugin)), server(*implementation) {
    server.answer("new decoder rfc7541 request");
  }

  std::unique_ptr<InProcess> implementation;
  Server server;
};

BOOST_FIXTURE_TEST_CASE(fragments_come_one_by_one, Served) {
  BOOST_TEST(server.answer("hello 1") == "ok echo\n");
  BOOST_TEST(server.answer("decode 61 6263") == "ok 61: 6263::n\n");
  BOOST_TEST(server.answer("decode") == "ok ::n\n");
}

BOOST_AUTO_TEST_CASE(whole_blocks_are_joined) {
  Served served(echoing(HPACKCHECK_WHOLE_BLOCKS | HPACKCHECK_NEVER_INDEXED));
  BOOST_TEST(served.server.answer("hello 1") == "ok echo never-indexed whole-blocks\n");
  BOOST_TEST(served.server.answer("decode 61 6263") == "ok 616263::n\n");
}

BOOST_FIXTURE_TEST_CASE(a_refusal_lasts_for_the_block_and_an_error_ends_the_context, Served) {
  BOOST_TEST(server.answer("decode 52 61") == "refused\n");
  BOOST_TEST(live_contexts == 1);
  BOOST_TEST(server.answer("decode 52 45 52") == "error it was E\n");
  BOOST_TEST(live_contexts == 0);
}

BOOST_FIXTURE_TEST_CASE(what_is_null_is_unsupported, Served) {
  for (const char* line : {"resize 0", "limit 0", "table", "encode 61:62",
                           "new encoder rfc7541 request", "new decoder hpack-05 request"}) {
    BOOST_TEST(server.answer(line) == "unsupported\n", line);
  }
}

BOOST_AUTO_TEST_CASE(a_useless_plugin_is_an_error) {
  BOOST_CHECK_THROW(make_plugin({}), InputError);
  hpackcheck_plugin plugin = echoing();
  plugin.format = "hpack";
  BOOST_CHECK_THROW(make_plugin(plugin), InputError);
  plugin = echoing();
  plugin.new_decoder = [](hpackcheck_context) -> void* { return nullptr; };
  BOOST_CHECK_THROW(Served{plugin}, InputError);
}

BOOST_AUTO_TEST_CASE(a_fuzzer_takes_the_roles_that_the_plugin_has_and_its_name_allows) {
  hpackcheck_plugin plugin = echoing();
  BOOST_CHECK_THROW(fuzz::plugin_target(plugin, "echo_encoder"), InputError);
  plugin.new_encoder = plugin.new_decoder;
  plugin.encode = [](void*, const hpackcheck_field*, size_t, hpackcheck_sink*) {
    return HPACKCHECK_OK;
  };
  plugin.free_encoder = plugin.free_decoder;
  plugin.decode = [](void*, const uint8_t*, size_t, int, hpackcheck_sink*) {
    return HPACKCHECK_OK;
  };
  const std::string list = write_fuzz_input({.cases = {{.headers = HeaderList{{"a", "b"}}}}});
  BOOST_CHECK_THROW(fuzz::plugin_target(plugin, "echo").run(list), fuzz::Finding);
  BOOST_CHECK_NO_THROW(fuzz::plugin_target(plugin, "echo_decoder").run(list));
}

BOOST_AUTO_TEST_CASE(a_fuzzer_lets_a_decoder_refuse_a_field_before_a_fault) {
  hpackcheck_plugin plugin = echoing();
  plugin.decode = [](void*, const uint8_t*, size_t, int, hpackcheck_sink*) {
    return HPACKCHECK_REFUSED;
  };
  const fuzz::Target target = fuzz::plugin_target(plugin, "echo");
  const auto run = [&](const char* wire) {
    target.run(write_fuzz_input({.cases = {{.wire = wire}}}));
  };
  BOOST_CHECK_NO_THROW(run("\x40\x01X\x01y\x80"));
  BOOST_CHECK_THROW(run("\x40\x01x\x01y\x80"), fuzz::Finding);
}

// The requests that a fuzzer makes of a decoder, which here refuses every list.
struct Asked {
  static inline std::size_t fragments = 0;
  static inline std::size_t tables = 0;

  explicit Asked(const Story& story) {
    hpackcheck_plugin plugin = echoing();
    plugin.decode = [](void*, const uint8_t*, size_t, int, hpackcheck_sink*) {
      ++fragments;
      return HPACKCHECK_REFUSED;
    };
    plugin.table = [](void*, hpackcheck_sink*) {
      ++tables;
      return HPACKCHECK_UNSUPPORTED;
    };
    const fuzz::Target target = fuzz::plugin_target(plugin, "echo");
    fragments = tables = 0;  // Those so far measured its profile.
    target.run(write_fuzz_input(story));
  }
};

BOOST_AUTO_TEST_CASE(a_fuzzer_never_asks_for_more_than_a_correct_decoder_can_hold) {
  // The name is upper case, so that the lists may be refused. The entry's twin is sent too.
  const Case entry{.wire = "\x40\x01X\x7f\xa1\x1e" + std::string(4000, 'v')};
  const auto references = [](std::size_t count) { return std::string(count, '\xbe'); };
  BOOST_TEST(Asked({.cases = {entry, {.wire = references(1000)}}}).fragments == 3U);
  BOOST_TEST(Asked({.cases = {entry, {.wire = references(60000)}}}).fragments == 2U);
  BOOST_TEST(Asked({.cases = {entry, {.wire = references(1), .shorthand = {1000}}}}).tables == 2U);
  BOOST_TEST(Asked({.cases = {{.wire = entry.wire, .shorthand = {0, {1}}}}}).fragments <= 1025U);
}

// The fuzzer's report, or nothing.
std::string finding_of(const hpackcheck_plugin& plugin, const std::string& wire,
                       const fuzz::PluginOptions& options = {}) {
  try {
    fuzz::plugin_target(plugin, "echo", options).run(write_fuzz_input({.cases = {{.wire = wire}}}));
  } catch (const fuzz::Finding& finding) {
    return finding.what();
  }
  return "";
}

BOOST_AUTO_TEST_CASE(a_fuzzer_passes_over_the_failures_that_it_is_told_to) {
  hpackcheck_plugin plugin = echoing();
  plugin.decode = [](void*, const uint8_t*, size_t, int, hpackcheck_sink* sink) {
    return hpackcheck_fail(sink, "over our own limit");
  };
  BOOST_TEST(finding_of(plugin, "\x82", {.ignored = "other words|own limit"}) == "");
  BOOST_TEST(finding_of(plugin, "\x82", {.ignored = "other words||"}) != "");
}

BOOST_AUTO_TEST_CASE(a_fuzzer_shows_the_table_behind_a_rejected_index) {
  // It gives the right fields for new literals, but stores none.
  hpackcheck_plugin plugin = echoing(HPACKCHECK_WHOLE_BLOCKS);
  plugin.decode = [](void*, const uint8_t* block, size_t length, int, hpackcheck_sink* sink) {
    const std::string wire(block, block + length);
    for (const auto& parsed :
         model::formats()[0]->parse(wire, Context::request, {}, false).instructions) {
      if (has_index(parsed.instruction) && parsed.instruction.number.value > 61) {
        return hpackcheck_fail(sink, "bad index");
      }
      if (!parsed.instruction.name) continue;
      const auto octets = [](const Text& text) {
        return reinterpret_cast<const uint8_t*>(text.octets.data());
      };
      const Text& name = *parsed.instruction.name;
      const Text& value = parsed.instruction.values[0];
      const hpackcheck_field field{octets(name), name.octets.size(), octets(value),
                                   value.octets.size(), 0};
      hpackcheck_emit_field(sink, &field);
    }
    return HPACKCHECK_OK;
  };
  plugin.table = [](void*, hpackcheck_sink*) { return HPACKCHECK_OK; };
  const std::string report = finding_of(plugin, "\x40\x01x\x01y\xbe");
  BOOST_TEST(report.find("section 2.3.3: the decoder holds the wrong table") != std::string::npos,
             report);
}

}  // namespace
}  // namespace hpackcheck

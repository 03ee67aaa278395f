// What holds in every format, on seeded random traffic.
#include <boost/test/unit_test.hpp>
#include <deque>
#include <random>
#include <set>

#include "codec/tests/heap.hpp"
#include "codec/tests/support.hpp"

namespace hpackcheck::codec::testing {
namespace {

using Lines = std::vector<std::string>;

class Traffic {
 public:
  explicit Traffic(unsigned seed) : random_(seed) {}

  std::size_t below(std::size_t bound) { return random_() % bound; }

  // It lasts as long as the traffic does.
  std::vector<Field> list() {
    static constexpr std::string_view kNames[] = {":method", ":path", "accept",       "date",
                                                  "etag",    "x",     "x-request-id", "via"};
    std::vector<Field> fields(1 + below(12));
    for (Field& field : fields) {
      field.name = below(8) == 0 ? text(1 + below(20), 'a', 26) : kNames[below(std::size(kNames))];
      field.value = value();
      field.never_indexed = below(16) == 0;
      field.indexing = static_cast<Indexing>(below(4) == 0 ? below(3) : 0);
    }
    return fields;
  }

  std::uint32_t setting() {
    static constexpr std::uint32_t kSettings[] = {0, 33, 64, 256, 512, 4096, 70000, 0xffffffff};
    return kSettings[below(std::size(kSettings))];
  }

  Policy policy() { return {static_cast<Huffman>(below(3)), static_cast<Indexing>(below(3))}; }

 private:
  std::string_view value() {
    if (below(2) == 0) return text(below(2), '0', 3);
    if (below(4) == 0) return text(below(40), 0x80, 128);
    return text(below(below(16) == 0 ? 700 : 30), 1, 126);
  }

  std::string_view text(std::size_t size, unsigned first, unsigned count) {
    std::string& made = strings_.emplace_back(size, ' ');
    for (char& octet : made) octet = static_cast<char>(first + below(count));
    return made;
  }

  std::mt19937 random_;
  std::deque<std::string> strings_;
};

Lines sorted(Lines lines) {
  std::sort(lines.begin(), lines.end());
  return lines;
}

Lines lines_of(const std::vector<Field>& fields) {
  Collected collected;
  for (const Field& field : fields) collected.on_field(field);
  return collected.lines;
}

Lines table_of(const Decoder& decoder) {
  Collected table;
  decoder.visit_table(table);
  return table.lines;
}

BOOST_AUTO_TEST_SUITE(every_format)

BOOST_AUTO_TEST_CASE(lists_come_back_and_the_table_keeps_to_the_setting) {
  for (const Format* format : formats()) {
    for (unsigned seed = 0; seed < 60; ++seed) {
      BOOST_TEST_INFO_SCOPE(format->name << ", seed " << seed);
      Traffic traffic(seed);
      const auto context = static_cast<Context>(seed % 2);
      const auto encoder = format->make_encoder({.context = context});
      const auto decoder = format->make_decoder({.context = context});
      std::uint32_t setting = 0xffffffff;
      for (int block = 0; block < 40; ++block) {
        while (traffic.below(6) == 0) {
          setting = traffic.setting();
          encoder->set_table_size_setting(setting);
          decoder->set_table_size_setting(setting);
        }
        if (traffic.below(8) == 0) encoder->set_policy(traffic.policy());
        const std::vector<Field> fields = traffic.list();
        const Encoded encoded = encoder->encode(fields);
        BOOST_REQUIRE_EQUAL(outcome(encoded.error), "ok");
        Collected received;
        BOOST_REQUIRE_EQUAL(outcome(decoder->decode(encoded.block, true, received)), "ok");
        BOOST_REQUIRE(sorted(received.lines) == sorted(lines_of(fields)));
        BOOST_REQUIRE_LE(decoder->table_size(), setting);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(fragments_change_nothing_even_in_damaged_blocks) {
  for (const Format* format : formats()) {
    std::set<Cause> seen;
    for (unsigned seed = 0; seed < 400; ++seed) {
      BOOST_TEST_INFO_SCOPE(format->name << ", seed " << seed);
      Traffic traffic(seed);
      const DecoderOptions options{.limits = {.string_length = 600, .header_list = 900}};
      const auto encoder = format->make_encoder({});
      const auto whole = format->make_decoder(options);
      const auto cut = format->make_decoder(options);
      for (int count = 0; count < 8; ++count) {
        std::string block(encoder->encode(traffic.list()).block);
        if (!block.empty() && traffic.below(3) == 0) {
          char& victim = block[traffic.below(block.size())];
          victim = static_cast<char>(traffic.below(256));
        }
        Collected expected;
        Collected actual;
        const Error error = whole->decode(block, true, expected);
        const std::size_t longest = seed % 2 == 0 ? 2 : 40;
        BOOST_REQUIRE_EQUAL(
            outcome(decode_in_pieces(*cut, block, actual, [&] { return traffic.below(longest); })),
            outcome(error));
        BOOST_REQUIRE(actual.lines == expected.lines);
        BOOST_REQUIRE(table_of(*cut) == table_of(*whole));
        seen.insert(error.cause);
      }
    }
    BOOST_TEST(seen.size() >= 5U);
  }
}

BOOST_AUTO_TEST_CASE(an_error_sticks) {
  for (const Format* format : formats()) {
    const auto decoder = format->make_decoder({});
    const std::string valid(format->make_encoder({})->encode({{{"a", "bcdef"}}}).block);
    Collected sink;
    const Error error = decoder->decode(valid.substr(0, valid.size() - 1), true, sink);
    BOOST_TEST(outcome(error) == "truncated at " + std::to_string(valid.size() - 1));
    BOOST_TEST(outcome(decoder->decode(valid, true, sink)) == outcome(error));
    BOOST_TEST(sink.lines.empty());
  }
}

BOOST_AUTO_TEST_CASE(the_table_stays_in_step_past_the_list_limit) {
  for (const Format* format : formats()) {
    Traffic traffic(7);
    const auto encoder = format->make_encoder({});
    const auto unlimited = format->make_decoder({});
    const auto limited = format->make_decoder({.limits = {.header_list = 300}});
    for (int count = 0; count < 200; ++count) {
      const std::vector<Field> fields = traffic.list();
      std::size_t size = 0;
      for (const Field& field : fields) size += field.name.size() + field.value.size() + 32;
      const std::string_view block = encoder->encode(fields).block;
      Collected all;
      std::size_t emitted = 0;
      BOOST_REQUIRE(!unlimited->decode(block, true, all));
      const Error error = limited->decode(block, true, [&](const Field& field) {
        emitted += field.name.size() + field.value.size() + 32;
      });
      BOOST_REQUIRE_EQUAL(name_of(error.cause), size > 300 ? "header-list-too-large" : "none");
      BOOST_REQUIRE_LE(emitted, 300U);
      BOOST_REQUIRE(table_of(*limited) == table_of(*unlimited));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_sensitive_field_is_never_stored_or_matched) {
  for (const Format* format : formats()) {
    BOOST_TEST_INFO_SCOPE(format->name);
    const auto size_of_guess = [format](std::string_view guess) {
      const auto encoder = format->make_encoder({.policy = {.indexing = Indexing::always}});
      const auto decoder = format->make_decoder({});
      Collected sink;
      BOOST_REQUIRE(!decoder->decode(encoder->encode({{{"token", "secret"}}}).block, true, sink));
      const Field sensitive{"token", guess, true, ValueType::unstated, Indexing::always};
      const std::string_view block = encoder->encode({{sensitive}}).block;
      BOOST_REQUIRE(!decoder->decode(block, true, sink));
      const Lines table = table_of(*decoder);
      BOOST_TEST(std::count(table.begin(), table.end(), "token: terces") == 0);
      return block.size();
    };
    BOOST_TEST(size_of_guess("secret") == size_of_guess("terces"));
  }
}

BOOST_AUTO_TEST_CASE(a_warm_decoder_allocates_nothing) {
  for (const Format* format : formats()) {
    Traffic traffic(3);
    const auto encoder = format->make_encoder({});
    const auto decoder = format->make_decoder({});
    encoder->set_table_size_setting(4096);
    decoder->set_table_size_setting(4096);
    std::vector<std::vector<Field>> lists(40);
    for (auto& list : lists) list = traffic.list();

    std::size_t allocations = 0;
    for (std::size_t count = 0; count < 6000; ++count) {
      const std::string_view block = encoder->encode(lists[count % lists.size()]).block;
      const std::size_t before = allocation_count();
      const Error error = decoder->decode(block, true, [](const Field&) {});
      if (count >= 5000) allocations += allocation_count() - before;
      BOOST_REQUIRE(!error);
    }
    BOOST_CHECK_MESSAGE(allocations == 0U,
                        format->name << " allocated " << allocations << " times");
  }
}

BOOST_AUTO_TEST_CASE(memory_follows_the_entries_and_not_the_setting) {
  for (const Format* format : formats()) {
    const std::size_t before = heap_in_use();
    const auto encoder = format->make_encoder({.table_size_limit = 0xffffffff});
    const auto decoder = format->make_decoder({});
    encoder->set_table_size_setting(0xffffffff);
    decoder->set_table_size_setting(0xffffffff);
    const Field field{"a", "b", false, ValueType::unstated, Indexing::always};
    BOOST_TEST(!decoder->decode(encoder->encode({{field}}).block, true, [](const Field&) {}));
    BOOST_TEST(decoder->table_size() > 0U);
    BOOST_TEST(heap_in_use() - before < 128 * 1024U, format->name);
  }
}

BOOST_AUTO_TEST_CASE(formats_and_causes_have_their_names) {
  BOOST_TEST(formats().size() == 6U);
  for (const Format* format : formats()) BOOST_TEST(find_format(format->name) == format);
  BOOST_TEST(find_format("qpack") == nullptr);
  for (std::size_t i = 0; i < causes().size(); ++i) {
    BOOST_TEST(static_cast<std::size_t>(causes()[i]) == i + 1);
  }
  BOOST_TEST(name_of(Cause::too_many_groups) == "too-many-groups");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::codec::testing

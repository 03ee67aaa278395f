// Input that would make a careless codec quadratic. Each test counts its work at two sizes.
#include <boost/test/unit_test.hpp>

#include "codec/bohe09/format.hpp"
#include "codec/delta03/format.hpp"
#include "codec/delta03/tests/blocks.hpp"
#include "codec/hpack_drafts/tests/blocks.hpp"
#include "codec/hpack_drafts/tests/connection.hpp"
#include "codec/rfc9204/tests/support.hpp"
#include "codec/tests/cost/work.hpp"
#include "codec/tests/support.hpp"

namespace hpackcheck::codec::testing {
namespace {

// The larger size is this many times the smaller.
constexpr std::uint32_t kScale = 16;
constexpr std::size_t kRounds = 500;

// Twice the growth passes, as integers lengthen and buffers double.
template <typename WorkAt>
void check_growth(std::uint64_t growth, std::uint32_t largest_size, WorkAt work_at) {
  const Work small = work_at(largest_size / kScale);
  const Work large = work_at(largest_size);
  BOOST_TEST_MESSAGE("steps " << small.steps << " to " << large.steps << ", octets " << small.octets
                              << " to " << large.octets);
  BOOST_REQUIRE_MESSAGE(small.steps > 0, "the codec is not instrumented");
  BOOST_CHECK_LE(large.steps, 2 * growth * small.steps);
  BOOST_CHECK_LE(large.octets, 2 * growth * small.octets);
}

template <typename WorkAt>
void check_constant(std::uint32_t largest_size, WorkAt work_at) {
  check_growth(1, largest_size, work_at);
}

template <typename WorkAt>
void check_linear(std::uint32_t largest_size, WorkAt work_at) {
  check_growth(kScale, largest_size, work_at);
}

// The block must have the same outcome each time.
Work work_of_replay(Decoder& decoder, std::string_view block, std::size_t times, Tally each) {
  Tally all;
  const Work work = work_of([&] { all = replay(decoder, block, times); });
  BOOST_TEST(all.fields == times * each.fields);
  BOOST_TEST(all.refusals == times * each.refusals);
  return work;
}

BOOST_AUTO_TEST_CASE(copying_and_searching_are_counted) {
  const std::string text(100'000, 'e');
  std::string copy;
  BOOST_TEST(work_of([&] { copy = text; }).octets >= text.size());
  BOOST_TEST(work_of([&] { BOOST_TEST((copy == text)); }).octets >= text.size());
  BOOST_TEST(work_of([&] { BOOST_TEST(copy.find('x') == copy.npos); }).octets >= text.size());
  BOOST_TEST(work_of([&] { copy.erase(0, 1); }).octets >= text.size() - 1);
  BOOST_TEST(work_of([&] { copy.assign(text.size(), 'x'); }).octets >= text.size());
}

// Every entry is worth more than the field, which is offered again and again.
BOOST_AUTO_TEST_CASE(refusing_a_field_costs_the_same_in_a_large_table) {
  check_constant(16'000, [](std::uint32_t entries) {
    std::vector<std::string> values(entries);
    std::vector<Field> fields(entries);
    for (std::size_t i = 0; i < entries; ++i) {
      values[i] = std::to_string(100'000 + i) + std::string(20, 'v');
      fields[i] = {"cookie", values[i]};
    }
    const auto encoder = make_encoder({.table_size_limit = 64 * entries});
    encoder->set_table_size_setting(64 * entries);
    for (int use = 0; use < 30; ++use) BOOST_TEST(!encoder->encode(fields).error);

    std::size_t octets = 0;
    const Work work = work_of([&] {
      for (std::size_t i = 0; i < kRounds; ++i) {
        const std::string value = std::to_string(i / 3) + std::string(40, 'w');
        const Field field[] = {{"etag", value}};
        octets += encoder->encode(field).block.size();
      }
    });
    BOOST_TEST(octets > 30 * kRounds);
    return work;
  });
}

BOOST_AUTO_TEST_CASE(a_string_is_read_once_in_the_smallest_fragments) {
  for (const Format* format : formats()) {
    BOOST_TEST_INFO_SCOPE(format->name);
    check_linear(Limits().string_length / 2, [&](std::uint32_t length) {
      const std::string value(length, 'e');
      const std::string block(format->make_encoder({})->encode({{{"a", value}}}).block);
      const auto decoder = format->make_decoder({});
      Collected sink;
      const Work work = work_of([&] { BOOST_TEST(!decode_by_octet(*decoder, block, sink)); });
      BOOST_TEST((sink.lines == std::vector{"a: " + value}));
      return work;
    });
  }
}

BOOST_AUTO_TEST_SUITE(drafts)

using namespace hpack_drafts;
using namespace hpack_drafts::test;

constexpr std::uint32_t kMostEntries = 32 * 1024;

BOOST_AUTO_TEST_CASE(emptying_the_references_of_a_large_table) {
  check_constant(kMostEntries, [](std::uint32_t entries) {
    const auto decoder = full_of_tiny_entries(kFormat05, entries);
    return work_of_replay(*decoder, indexed(0) + indexed(entries), kRounds, {.fields = 1});
  });
}

BOOST_AUTO_TEST_CASE(empty_blocks_with_references_far_apart) {
  check_constant(kMostEntries, [](std::uint32_t entries) {
    const auto decoder = full_of_tiny_entries(kFormat04, entries);
    std::string all_but_the_ends;
    for (std::size_t index = 1; index < entries - 1; ++index) all_but_the_ends += indexed(index);
    replay(*decoder, all_but_the_ends);
    return work_of_replay(*decoder, "", kRounds, {.fields = 2});
  });
}

BOOST_AUTO_TEST_CASE(refused_blocks_with_every_entry_referenced) {
  check_constant(kMostEntries, [](std::uint32_t entries) {
    const auto decoder = full_of_tiny_entries(kFormat04, entries);
    decoder->set_header_list_limit(64);
    const Work work = work_of_replay(*decoder, repeated(indexed(entries / 2), 2), kRounds,
                                     {.fields = 2, .refusals = 1});
    decoder->set_header_list_limit(decoder->table_size());
    BOOST_TEST(replay(*decoder, "").fields == entries);
    return work;
  });
}

BOOST_AUTO_TEST_CASE(splitting_stops_at_the_list_limit) {
  check_constant(2048, [](std::uint32_t nuls) {
    const auto decoder =
        kFormat20131016.make_decoder({.limits = {.header_list = 64}, .split_nul_values = true});
    const std::string value(nuls, '\0');
    const auto encoder = kFormat20131016.make_encoder({.policy = {.indexing = Indexing::always}});
    replay(*decoder, encoder->encode({{{"", value}}}).block);
    return work_of_replay(*decoder, repeated(indexed(0), kRounds), 1, {.fields = 2, .refusals = 1});
  });
}

BOOST_AUTO_TEST_CASE(short_lists_are_cheap_with_a_large_table) {
  check_constant(kMostEntries / 2, [](std::uint32_t entries) {
    constexpr std::uint32_t kRoom = 1 << 20;
    std::vector<std::string> values(entries);
    std::vector<Field> fields(entries);
    for (std::size_t i = 0; i < entries; ++i) fields[i].value = values[i] = std::to_string(i);
    const auto encoder = kFormat04.make_encoder(
        {.policy = {.indexing = Indexing::always}, .table_size_limit = kRoom});
    encoder->set_table_size_setting(kRoom);
    const std::vector<Field> ends{fields.front(), fields.back()};
    BOOST_TEST(!encoder->encode(fields).error);
    BOOST_TEST(encoder->encode(ends).block.size() >= entries - 2);

    std::size_t octets = 0;
    const Work work = work_of([&] {
      for (std::size_t i = 0; i < kRounds; ++i) octets += encoder->encode(ends).block.size();
    });
    BOOST_TEST(octets == 0U);
    return work;
  });
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(delta)

using namespace delta03::test;

constexpr unsigned kFirstStored = delta03::kStaticEntries;

BOOST_AUTO_TEST_CASE(a_range_costs_the_same_however_long) {
  check_constant(4096, [](std::uint32_t entries) {
    const auto decoder = delta03::make_decoder({.entry_limit = entries});
    replay(*decoder, block(run(kSclone, index(kAcceptIndex) + text(""), entries)));
    // An even number of flips leaves nothing to emit.
    const std::string flips = run(kStrang, range(0, kFirstStored + entries - 1), 2 * kRounds);
    return work_of_replay(*decoder, block(flips), 1, {});
  });
}

BOOST_AUTO_TEST_CASE(clones_and_copies_share_their_strings) {
  // Each block stores a clone of a long name, or a copy of the member that has it.
  for (const bool copies : {false, true}) {
    check_constant(Limits().string_length, [&](std::uint32_t length) {
      const auto decoder = delta03::make_decoder({});
      decoder->set_table_size_setting(2 * length);
      replay(*decoder, block(run(kSkvsto, text(std::string(length, 'e')) + text(""))));
      if (copies) replay(*decoder, block(run(kStoggl, index(kFirstStored))));
      const std::string runs = copies ? "" : run(kSclone, index(kFirstStored) + text(""));
      const Work work = work_of_replay(*decoder, block(runs), kRounds, {.fields = 1});
      BOOST_TEST(decoder->table_size() == length);
      return work;
    });
  }
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(rfc9204)

using qpack::test::integer;
using qpack::test::kLargestInteger;

BOOST_AUTO_TEST_CASE(both_kinds_of_stream_are_read_once_in_the_smallest_fragments) {
  check_linear(16 * 1024, [](std::uint32_t length) {
    const std::string text(length, 'e');
    const Field fields[] = {{.name = text, .value = text, .indexing = Indexing::always},
                            {"a", text, true}};
    const auto encoder = qpack::make_encoder({{kLargestInteger, 1}});
    const qpack::Encoded encoded = encoder->encode(0, fields);
    const auto decoder = qpack::make_decoder({{kLargestInteger, 1}});
    Collected sink;
    const auto send_section = [&] {
      for (const char& octet : encoded.section) {
        std::ignore = decoder->decode(0, {&octet, 1}, &octet == &encoded.section.back(), sink);
      }
    };
    const Work work = work_of([&] {
      send_section();
      for (const char& octet : encoded.inserts)
        std::ignore = decoder->read_encoder_stream({&octet, 1});
      std::ignore = decoder->resume(0, sink);
      send_section();
    });
    BOOST_TEST(sink.lines.size() == 4U);
    return work;
  });
}

BOOST_AUTO_TEST_CASE(many_blocked_streams_are_released_one_by_one) {
  check_linear(4096, [](std::uint32_t streams) {
    const auto decoder = qpack::make_decoder({{kLargestInteger, streams}});
    BOOST_TEST(!decoder->read_encoder_stream(integer(qpack::kSetCapacity, 64)));
    Collected sink;
    const Work work = work_of([&] {
      for (std::uint64_t count = streams; count > 0; --count) {
        const std::string section = integer(qpack::kRequiredInsertCount, count + 1) + '\0' + '\x80';
        std::ignore = decoder->decode(count, section, true, sink);
      }
      for (std::uint64_t count = 0; count < streams; ++count) {
        std::ignore = decoder->read_encoder_stream("\xc1\x01v");
        while (const auto stream = decoder->next_unblocked())
          std::ignore = decoder->resume(*stream, sink);
      }
    });
    BOOST_TEST(sink.lines.size() == streams);
    return work;
  });
}

BOOST_AUTO_TEST_CASE(a_section_costs_the_same_in_a_large_table_without_acknowledgments) {
  check_linear(1024, [](std::uint32_t sections) {
    const auto encoder =
        qpack::make_encoder({{40 * sections, sections}, {.indexing = Indexing::always}});
    return work_of([&] {
      for (std::uint64_t stream = 0; stream < 2 * sections; ++stream) {
        const std::string value = std::to_string(stream);
        const bool inserted = !encoder->encode(stream, {{{"a", value}}}).inserts.empty();
        // An increment, and the cancellation of a stream that has no section.
        if (encoder->read_decoder_stream(inserted ? "\x01\x7f\xff\x7f" : ""))
          BOOST_FAIL("feedback");
      }
    });
  });
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(bohe)

BOOST_AUTO_TEST_CASE(ranges_cost_nothing_once_the_list_is_refused) {
  check_constant(128, [](std::uint32_t slots) {
    const auto decoder = bohe09::kFormat.make_decoder({.limits = {.header_list = 0}});
    // Four groups of 32 clones with the number 0 fill the cache.
    replay(*decoder, from_hex("03" + repeated("9f" + repeated("80 40 00", 32), 4)));
    const std::string range{0, static_cast<char>(slots - 1)};
    const std::string group = from_hex("5f") + repeated(range, 32);
    return work_of_replay(*decoder, from_hex("0f") + repeated(group, 16), 1, {.refusals = 1});
  });
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::codec::testing

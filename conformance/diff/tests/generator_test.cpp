#include "conformance/diff/generate/generator.hpp"

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <map>
#include <set>
#include <string>

#include "conformance/diff/tests/census.hpp"
#include "conformance/judge/labeller.hpp"
#include "conformance/support/hex/hex.hpp"

namespace hpackcheck {
namespace {

constexpr Flavour kFlavours[] = {Flavour::valid, Flavour::encoded, Flavour::nearly_valid,
                                 Flavour::damaged, Flavour::lists};

const model::Format& rfc7541() { return *model::find_format("rfc7541"); }

// FNV-1a over what a story sends.
void digest(const Story& story, std::uint64_t& hash) {
  const auto add = [&hash](std::uint64_t word) { hash = (hash ^ word) * 0x100000001b3; };
  for (const Case& each : story.cases) {
    std::string octets = each.wire.value_or("");
    for (const Field& field : each.headers.value_or(HeaderList{}))
      octets += field.name + field.value;
    for (const char octet : octets) add(static_cast<unsigned char>(octet));
    for (const std::uint32_t setting : each.settings) add(setting);
    for (const std::size_t cut : each.cuts) add(cut);
    add(each.header_list_limit.value_or(0));
  }
}

void check_occur(const Census& census, const std::vector<std::string>& edges) {
  for (const std::string& edge : edges)
    BOOST_CHECK_MESSAGE(census.saw(edge), "no story has: " << edge);
}

Census census_of(std::string_view format, Flavour flavour, std::uint64_t seeds) {
  Census census(*model::find_format(format));
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    census.count(generate_story(*model::find_format(format), flavour, seed));
  }
  return census;
}

struct Labelled {
  Case last;
  bool fair;
};

Labelled label(std::string_view hex, std::optional<std::uint64_t> limit = {}) {
  Story story{.cases = {{.header_list_limit = limit, .wire = from_hex(hex)}}};
  const bool fair = relabel(story, rfc7541(), Labeller::Detail::fields);
  BOOST_REQUIRE(story.cases.back().expect == Expectation::reject);
  return {story.cases.back(), fair};
}

// The generator labels with a Labeller too, so only the model itself can show that one wrong.
void check_against_model(const Story& story, const model::Format& format) {
  model::Decoder decoder(format, story.context);
  for (const Case& each : story.cases) {
    for (const std::uint32_t setting : each.settings) decoder.resize(setting);
    if (each.header_list_limit) decoder.set_list_limit(*each.header_list_limit);
    if (!each.wire) {
      BOOST_CHECK((each.expect == Expectation::reject) == !!format.refusal(each.headers.value()));
      continue;
    }
    const model::Outcome outcome = decoder.decode(*each.wire);
    BOOST_CHECK((each.expect == Expectation::reject) == outcome.findings.fault.has_value());
    if (each.expect == Expectation::reject) continue;
    BOOST_CHECK((each.expect == Expectation::accept) == outcome.findings.latitude.empty());
    if (each.expect == Expectation::either) continue;
    BOOST_CHECK(each.headers == outcome.fields);
    BOOST_CHECK(each.table == decoder.state().table());
    BOOST_CHECK(each.table_size == decoder.state().table_size());
  }
}

BOOST_AUTO_TEST_SUITE(generator)

BOOST_AUTO_TEST_CASE(a_seed_gives_the_same_story_with_every_compiler) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const model::Format* format : model::formats()) {
    for (const Flavour flavour : kFlavours) {
      for (std::uint64_t seed = 0; seed < 40; ++seed) {
        digest(generate_story(*format, flavour, seed), hash);
      }
      BOOST_CHECK(generate_story(*format, flavour, 1) == generate_story(*format, flavour, 1));
      BOOST_CHECK(generate_story(*format, flavour, 1) != generate_story(*format, flavour, 2));
    }
  }
  BOOST_TEST(hash == 14747940669206236806U);
}

BOOST_AUTO_TEST_CASE(stories_are_fair_and_labelled_as_the_model_has_them) {
  for (const model::Format* format : model::formats()) {
    for (const Flavour flavour : kFlavours) {
      for (std::uint64_t seed = 0; seed < 40; ++seed) {
        const Story story = generate_story(*format, flavour, seed);
        Story again = story;
        BOOST_TEST(relabel(again, *format, Labeller::Detail::fields_and_state));
        BOOST_CHECK(!story.cases.empty() && again == story);
        check_against_model(story, *format);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(three_stories_in_four_are_wholly_accept) {
  const auto is_accept = [](const Case& each) { return each.expect == Expectation::accept; };
  for (const model::Format* format : model::formats()) {
    for (const Flavour flavour : {Flavour::valid, Flavour::encoded, Flavour::lists}) {
      int accepted = 0;
      for (std::uint64_t seed = 0; seed < 100; ++seed) {
        const Story story = generate_story(*format, flavour, seed);
        accepted += std::all_of(story.cases.begin(), story.cases.end(), is_accept) ? 1 : 0;
      }
      BOOST_TEST(accepted >= 75);
      BOOST_TEST(accepted < 100);
    }
  }
}

BOOST_AUTO_TEST_CASE(accept_blocks_reach_every_edge) {
  const Census census = census_of("rfc7541", Flavour::valid, 2000);
  check_occur(census, {"empty block",
                       "empty value",
                       "high octet",
                       "duplicate entry",
                       "table full",
                       "oversize entry",
                       "name of an evicted entry",
                       "200 entries",
                       "grows past 16 entries after evictions",
                       "grows past 64 entries after evictions",
                       "Huffman longer than raw",
                       "Huffman of five bits an octet",
                       "two updates with entries",
                       "update alone",
                       "update to the current size",
                       "update to the setting",
                       "setting lowered",
                       "setting raised",
                       "setting repeated",
                       "several settings",
                       "setting 0",
                       "setting 4294967295",
                       "list at its limit",
                       "block after a list over its limit",
                       "never-indexed new name",
                       "never-indexed static name",
                       "never-indexed dynamic name",
                       "cut in an integer",
                       "cut in a string"});
  for (int index = 1; index <= 64; ++index) {
    // No valid list has an empty :authority, content-length or host, or transfer-encoding.
    const bool disputed = index == 1 || index == 28 || index == 38 || index == 57;
    check_occur(census, {(disputed ? "either: index " : "index ") + std::to_string(index)});
  }
  for (const std::string index : {"126", "127", "128", "254", "255", "256"}) {
    check_occur(census, {"index " + index});
  }
  for (const std::string index : {"14", "15", "16", "62", "63", "64", "143", "191"}) {
    check_occur(census, {"name index " + index});
  }
  for (const std::string length : {"126", "127", "128", "255", "256"}) {
    check_occur(census,
                {"raw length " + length, "Huffman length " + length, "name length " + length});
  }
  check_occur(census, {"raw length 16383", "raw length 16510", "raw length 16511"});
  for (int offset = 0; offset < 8; ++offset) {
    check_occur(census, {"long code at bit " + std::to_string(offset)});
  }
  check_occur(census, {"either: empty name", "either: padded integer", "either: three updates",
                       "either: all octets"});
}

BOOST_AUTO_TEST_CASE(lists_reach_every_edge) {
  const Census census = census_of("rfc7541", Flavour::lists, 2000);
  check_occur(census, {"empty list",
                       "empty value",
                       "high octet",
                       "repeated name",
                       "repeated field",
                       "static value under another name",
                       "long value under a static name",
                       "sensitive static field",
                       "sensitive field sent before",
                       "prefix of a value sent before",
                       "value sent before in another case",
                       "value sent before but for its last octet",
                       "field as large as the setting",
                       "field larger than the setting",
                       "setting 0",
                       "setting 4294967295",
                       "several settings",
                       "value length 127",
                       "value length 16510",
                       "either: all octets",
                       "either: empty name"});
  BOOST_TEST(!census.saw("empty list after a setting"));
}

BOOST_AUTO_TEST_CASE(the_drafts_reach_their_own_edges) {
  check_occur(census_of("hpack-05", Flavour::valid, 200),
              {"references cleared", "reference removed", "oversize entry", "table full"});
  check_occur(census_of("bohe-09", Flavour::valid, 300),
              {"range", "number", "timestamp", "binary", "32 instances", "128 entries"});
  const Census delta = census_of("delta-03", Flavour::valid, 500);
  check_occur(delta, {"range", "ephemeral toggle", "group 255", "1024 entries", "index wrap"});
  BOOST_TEST(!delta.saw("guessed entry"));
}

BOOST_AUTO_TEST_CASE(every_cause_is_reached) {
  using Causes = std::set<std::string>;
  const auto with = [](Causes causes, const Causes& more) {
    causes.insert(more.begin(), more.end());
    return causes;
  };
  const Causes all{"truncated", "string-too-long", "index-out-of-range"};
  const Causes integers = with(all, {"integer-too-large", "integer-too-long"});
  const Causes padding = with(integers, {"huffman-padding-too-long", "huffman-padding-invalid"});
  const std::map<std::string, Causes> expected{
      {"rfc7541", with(padding, {"huffman-eos", "index-zero", "size-update-after-field",
                                 "size-update-above-setting", "size-update-missing",
                                 "size-update-skips-smallest"})},
      {"hpack-05", with(padding, {"huffman-eos"})},
      {"hpack-04", with(padding, {"huffman-eos"})},
      {"hpack-2013-10-16", integers},
      {"delta-03", with(all, {"huffman-padding-invalid", "unknown-opcode", "range-invalid"})},
      {"bohe-09", with(padding, {"huffman-eof-missing", "range-invalid", "reserved-bit-set",
                                 "name-invalid", "utf8-invalid", "trailing-octets"})}};
  for (const model::Format* format : model::formats()) {
    Causes missing = expected.at(format->properties().name);
    for (std::uint64_t seed = 0; seed < 2000 && !missing.empty(); ++seed) {
      missing.erase(generate_story(*format, Flavour::nearly_valid, seed).cases.back().error);
    }
    BOOST_CHECK_MESSAGE(missing.empty(), format->properties().name << " misses a cause");
  }
  check_occur(census_of("bohe-09", Flavour::lists, 500),
              {"refused: empty-list", "refused: name-invalid", "refused: value-not-representable"});
}

BOOST_AUTO_TEST_CASE(a_rejection_is_fair_only_among_valid_fields) {
  BOOST_TEST(label("400161016280").fair);
  BOOST_TEST(label("40016103").fair);
  BOOST_TEST(!label("400141016280").fair);      // After the name "A".
  BOOST_TEST(!label("4001410362").fair);        // Cut short under that name.
  BOOST_TEST(!label("400161030a").fair);        // Cut short after a line feed.
  BOOST_TEST(!label("40016185ffc7").fair);      // Cut short after the code of NUL.
  BOOST_TEST(!label("7e010a").fair);            // A line feed under a name that is no entry.
  BOOST_TEST(!label("904203").fair);            // Cut short in a misplaced :method.
  BOOST_TEST(!label("400161016280", 33).fair);  // Over the limit.
}

BOOST_AUTO_TEST_CASE(only_a_single_fault_has_its_cause_named) {
  BOOST_TEST(label("7d0361").last.error == "truncated");
  BOOST_TEST(label("7e0161").last.error == "index-out-of-range");
  BOOST_TEST(label("7e0361").last.error == "");
  BOOST_TEST(label("903f").last.error == "");          // A late size update, cut short.
  BOOST_TEST(label("7d85ffffffff").last.error == "");  // EOS in a string that is cut short.
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck

#include <boost/test/unit_test.hpp>

#include "conformance/evidence/stories.hpp"
#include "conformance/revisions/compare/baseline.hpp"
#include "conformance/revisions/compare/json.hpp"
#include "conformance/revisions/compare/terminal.hpp"
#include "conformance/suite/suite.hpp"
#include "conformance/support/hex/hex.hpp"

namespace hpackcheck::compare {
namespace {

using Verdict = Rereading::Verdict;
using Aspect = Parting::Aspect;

const model::Format& rfc() { return format_named("rfc7541"); }

template <typename Edit>
std::unique_ptr<model::Format> edited_rfc(Edit edit) {
  model::Tables tables = rfc().tables();
  edit(tables);
  return rfc().with_tables(std::move(tables));
}

template <typename Edit>
std::string static_changes(Edit edit) {
  const auto format = edited_rfc([&](model::Tables& tables) { edit(tables.static_entries); });
  const std::string text = show_definitions(Revision(rfc(), *format), false);
  const std::size_t start = text.find('\n') + 1;
  return text.substr(start, text.find("Huffman") - start);
}

Story story_of(std::initializer_list<const char*> blocks) {
  Story story;
  for (const char* block : blocks) story.cases.push_back({.wire = from_hex(block)});
  return story;
}

Rereading reread_as(const char* from, const char* to, const Story& story) {
  return reread("story", story, format_named(from), format_named(to));
}

Revision over_vectors(const model::Format& from, const model::Format& to) {
  Revision revision(from, to);
  for_each_vector(from, [&](const auto& id, const Story& story) { revision.add_story(id, story); });
  return revision;
}

BOOST_AUTO_TEST_CASE(one_edit_of_the_static_table_takes_a_line_or_two) {
  BOOST_TEST(static_changes([](HeaderList& all) {
               all.insert(all.begin() + 1, {"a", "b"});
             }) == "  added    2 \"a: b\"\n  moved    2-61 to 3-62 (+1), from \":method: GET\"\n");
  BOOST_TEST(static_changes([](HeaderList& all) { all.erase(all.end() - 2); }) ==
             "  removed  60 \"via: \"\n  moved    61 to 60 (-1), \"www-authenticate: \"\n");
  BOOST_TEST(static_changes([](HeaderList& all) { all[2].value = "PUT"; }) ==
             "  changed  3 \":method: POST\" to 3 \":method: PUT\"\n");
  BOOST_TEST(static_changes([](HeaderList& all) { all.back().name = "z"; }) ==
             "  changed  61 \"www-authenticate: \" to 61 \"z: \"\n");
  BOOST_TEST(
      static_changes([](HeaderList& all) { std::swap(all[1], all[2]); }) ==
      "  moved    2 to 3 (+1), \":method: GET\"\n  moved    3 to 2 (-1), \":method: POST\"\n");
}

BOOST_AUTO_TEST_CASE(swapped_codes_are_listed_and_misread) {
  const auto format = edited_rfc(
      [](model::Tables& tables) { std::swap(tables.request_code['a'], tables.request_code['c']); });
  Revision revision(rfc(), *format);
  revision.add_story("a", story_of({"8204811f"}));
  BOOST_TEST(revision.codes.at(Context::response).empty());
  const std::string text = terminal_report(revision, false);
  for (const char* part : {"requests: 2 codes differ (2 as long)", " 97 'a'  00011 to 00100",
                           "at case 1, offset 1", "emits \":path: c\""}) {
    BOOST_CHECK_MESSAGE(text.find(part) != std::string::npos, text << "lacks " << part);
  }
}

BOOST_AUTO_TEST_CASE(readings_can_part_before_the_fields_do) {
  // The first block only stores a field under one format; the second shows that.
  const Rereading story = reread_as("rfc7541", "hpack-05", story_of({"", "4001610162", "be"}));
  BOOST_TEST((story.verdict == Verdict::rejected));
  BOOST_TEST(story.case_index.value() == 2U);
  BOOST_TEST(story.parting.value().case_index == 1U);
  BOOST_TEST((story.parting->aspect == Aspect::syntax));
  BOOST_TEST(story.parting->new_reading.kind == "literal without indexing");
  BOOST_TEST(story.symptom.value().case_index == 2U);
  BOOST_TEST(story.new_rejection.value().fault.cause == "index-out-of-range");
}

BOOST_AUTO_TEST_CASE(the_first_disagreement_decides) {
  const Rereading misread = reread_as("hpack-04", "hpack-05", story_of({"81", "bb", "bf"}));
  BOOST_TEST((misread.verdict == Verdict::different_fields));
  BOOST_TEST(misread.case_index.value() == 0U);
  BOOST_TEST(misread.new_rejection.value().case_index == 2U);
  BOOST_TEST((reread_as("rfc7541", "hpack-05", story_of({"80"})).verdict == Verdict::accepted));
  BOOST_TEST((reread_as("rfc7541", "hpack-05", story_of({"ff"})).verdict == Verdict::same));
  BOOST_TEST((reread_as("rfc7541", "hpack-05", story_of({})).verdict == Verdict::no_blocks));
}

BOOST_AUTO_TEST_CASE(every_difference_between_any_two_formats_has_its_place) {
  for (const model::Format* from : model::formats()) {
    for (const model::Format* to : model::formats()) {
      const Revision revision = over_vectors(*from, *to);
      BOOST_TEST(!revision.stories.empty());
      for (const Rereading& story : revision.stories) {
        BOOST_TEST_INFO_SCOPE(story.id << " under " << revision.new_name());
        if (from == to) BOOST_TEST((!story.parting && !story.case_index));
        if (story.case_index) BOOST_TEST(story.parting.value().case_index <= *story.case_index);
      }
      BOOST_TEST(changes_since(read_baseline(json_report(revision), "json"), revision).empty());
    }
  }
}

BOOST_AUTO_TEST_CASE(a_list_that_one_format_refuses_leaves_no_trace_in_either) {
  const HeaderList good{{"custom", "a value of some length"}};
  const HeaderList bad{good[0], {"not a token", "x"}};
  const model::Format& bohe = format_named("bohe-09");
  const Sizes with = measure({.cases = {{.headers = bad}, {.headers = good}}}, rfc(), bohe);
  const Sizes without = measure({.cases = {{.headers = good}}}, rfc(), bohe);
  BOOST_TEST(with.left_out == 1U);
  BOOST_TEST(with.lists == 1U);
  BOOST_TEST(with.plain_octets == 28U);
  BOOST_TEST(with.old_octets == without.old_octets);
  BOOST_TEST(with.new_octets == without.new_octets);
}

BOOST_AUTO_TEST_CASE(a_baseline_sees_one_misread_turn_into_another) {
  const auto with_method = [](const char* method) {
    return edited_rfc([&](model::Tables& tables) { tables.static_entries[1].value = method; });
  };
  const auto put = with_method("PUT");
  const auto head = with_method("HEAD");
  Revision before(rfc(), *put);
  Revision after(rfc(), *head);
  before.add_story("get", story_of({"82"}));
  after.add_story("get", story_of({"82"}));
  const auto changes = changes_since(read_baseline(write_baseline(before), "baseline"), after);
  BOOST_REQUIRE(changes.size() == 2U);
  BOOST_TEST(changes[0] == R"(static_table, old index 2: new_value was "PUT", is now "HEAD")");
  BOOST_TEST(changes[1].starts_with("stories, get: fields_digest was"));
}

}  // namespace
}  // namespace hpackcheck::compare

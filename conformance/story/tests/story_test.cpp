// Stories and header lists, read and written.
#include <algorithm>

#include "conformance/story/field_line.hpp"
#include "conformance/story/reader.hpp"
#include "conformance/story/writer.hpp"
#include "conformance/support/tests/refusals.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

using namespace std::string_literals;

const Vocabulary kVocabulary = {{"rfc7541", "bohe-09"}, {"truncated", "header-list-too-large"}};

Story read(const std::string& text) { return read_story(text, "in", kVocabulary); }
Story read_lists(const std::string& text) { return read_header_lists(text, "in", kVocabulary); }

// The members land on line 2.
std::string with_case(const std::string& members) { return "{\"cases\": [\n{" + members + "}]}"; }
std::string with_field(const std::string& field) {
  return with_case("\"headers\": [" + field + "]");
}

class RandomStories : public Dice {
 public:
  using Dice::Dice;

  Story story() {
    Story result{.description = octets(below(5), "a\"\\\n\x7f"),
                 .section = octets(below(3), "4."),
                 .format = flip() ? "bohe-09" : "",
                 .context = pick<Context>(2)};
    if (flip()) result.encoder = {pick<EncoderPolicy::Huffman>(3), pick<Indexing>(3)};
    result.cases = several([&] { return one_case(); });
    return result;
  }

  Field field() {
    Field result{.name = awkward(), .value = awkward(), .never_indexed = below(4) == 0};
    result.mark_stated = result.never_indexed || below(4) == 0;
    if (flip()) result.type = pick<ValueType>(5);
    return result;
  }

 private:
  template <typename Enum>
  Enum pick(std::size_t count) {
    return static_cast<Enum>(below(count));
  }

  template <typename Make>
  std::vector<std::invoke_result_t<Make>> several(Make make) {
    std::vector<std::invoke_result_t<Make>> made(below(4));
    std::generate(made.begin(), made.end(), make);
    return made;
  }

  std::string awkward() {
    static const std::string kPieces[] = {" ",
                                          ":",
                                          ": ",
                                          "#",
                                          "{",
                                          "[",
                                          "//",
                                          "/*",
                                          "\\",
                                          "\\x41",
                                          "\"",
                                          "name",
                                          "a_hex",
                                          "\0"s,
                                          "\t",
                                          "\r",
                                          "\xc2\x85",
                                          "\u00e9",
                                          "\xef\xbb\xbf",
                                          "[number]",
                                          "[never-indexed]"};
    if (below(4) == 0) return octets(below(20));
    std::string text;
    for (std::size_t n = below(4); n > 0; --n) text += kPieces[below(std::size(kPieces))];
    return text;
  }

  std::optional<HeaderList> fields() {
    if (flip()) return std::nullopt;
    return several([&] { return field(); });
  }

  Instruction instruction() {
    Instruction result{.operation = flip() ? Operation::literal : pick<Operation>(6),
                       .storage = pick<Storage>(3),
                       .starts_run = flip()};
    if (result.operation != Operation::clear_references) result.number.value = number();
    if (result.operation == Operation::range) result.last = number();
    if (result.operation != Operation::literal) return result;
    const auto text = [&, huffman = flip()] { return Text{awkward(), huffman}; };
    if (flip()) {
      result.name = text();
      result.number = {};
    }
    result.type = pick<ValueType>(5);
    if (flip()) result.values = several(text);
    if (result.values.empty()) result.numbers = several([&] { return Integer{number()}; });
    return result;
  }

  Case one_case() {
    Case result{.description = octets(below(3), "ab"), .section = octets(below(3), "4.")};
    result.settings = several([&] { return static_cast<std::uint32_t>(number()); });
    if (flip()) result.header_list_limit = number();
    result.headers = fields();
    if (!result.headers || flip()) {
      result.wire = octets(below(9));
      result.cuts = several([&] { return below(result.wire->size() + 1); });
      std::sort(result.cuts.begin(), result.cuts.end());
      if (flip()) result.instructions = several([&] { return instruction(); });
    }
    if (flip()) {
      result.expect = result.wire ? Expectation::either : Expectation::reject;
      result.error = "truncated";
    }
    result.table = fields();
    if (flip()) result.table_size = number();
    result.reference_set = fields();
    return result;
  }
};

BOOST_AUTO_TEST_CASE(a_written_story_reads_back_equal) {
  RandomStories random(1);
  for (int round = 0; round < 1000; ++round) {
    const Story story = random.story();
    const std::string text = write_story(story);
    BOOST_REQUIRE_MESSAGE(read(decode_text(text, "in")) == story, text);
    BOOST_REQUIRE(text.find_first_of("\t\r\x7f") == std::string::npos);
    BOOST_REQUIRE(text.find("\xc2\x85") == std::string::npos);
  }
}

BOOST_AUTO_TEST_CASE(a_damaged_story_is_read_or_refused_with_a_line) {
  RandomStories random(2);
  int refused = 0;
  for (int round = 0; round < 3000; ++round) {
    std::string text = write_story(random.story());
    text.replace(random.below(text.size()), random.below(8),
                 random.octets(random.below(4), "{}[]\",:\\/*-e.09u\xff"));
    const std::string message = error_of([&] { read(text); });
    if (message == "no error") continue;
    ++refused;
    BOOST_REQUIRE_MESSAGE(message.starts_with("in:") && is_utf8(message), message);
  }
  BOOST_TEST(refused > 1000);
}

BOOST_AUTO_TEST_CASE(a_field_line_reads_back_equal) {
  RandomStories random(3);
  for (int round = 0; round < 10000; ++round) {
    Field field = random.field();
    const std::string line = write_field_line(field);
    // A line shows neither of these.
    field.mark_stated = field.never_indexed;
    if (field.type == ValueType::text) field.type = ValueType::unstated;
    const Story story = read_lists(decode_text(line, "in"));
    BOOST_REQUIRE_MESSAGE(story.cases.at(0).headers == HeaderList{field}, line);
  }
  BOOST_TEST(write_field_line({":path", "/a: [b]"}) == ":path: /a: [b]");
  BOOST_TEST(write_field_line({"a", "1", true, ValueType::number}) ==
             "a: 1  [number]  [never-indexed]");
}

BOOST_AUTO_TEST_CASE(instructions_that_json_cannot_express_are_left_out) {
  const Instruction padded{.number = {.value = 127, .padding = 1}};
  const Instruction mixed{
      .operation = Operation::literal, .name = Text{"a", true}, .values = {Text{"b", false}}};
  for (const Instruction& instruction : {padded, mixed}) {
    const Story story{.cases = {{.wire = "a", .instructions = Instructions{{}, instruction}}}};
    BOOST_CHECK(!read(write_story(story)).cases.at(0).instructions);
  }
}

BOOST_AUTO_TEST_CASE(a_story_may_be_written_loosely) {
  const Story story = read(R"(// A comment
    {"draft": 5, "author": {"any": [1e9, null]}, /* another */ "cases": [
      {"seqno": 0, "header_table_size": null, "wire": "0x82 86", "headers": [{"name": "x",},],},
      {"earlier_table_sizes": [0], "header_table_size": 4294967295},
      {"wire": "", "header_list_limit": 0, "error": "header-list-too-large"},
    ]})");
  const Story expected{
      .format = "hpack-05",
      .cases = {{.wire = "\x82\x86", .headers = HeaderList{{"name", "x"}}},
                {.settings = {0, 4294967295}},
                {.header_list_limit = 0, .wire = "", .error = "header-list-too-large"}}};
  BOOST_CHECK(story == expected);
  BOOST_TEST(read(R"({"draft": 12, "cases": []})").format == "rfc7541");
  BOOST_TEST(read(R"({"draft": 7, "format": "bohe-09", "cases": []})").format == "bohe-09");
}

BOOST_AUTO_TEST_CASE(bad_json_is_refused) {
  const auto nested = [](std::size_t depth) {
    return "{\"cases\": [],\n\"x\": " + std::string(depth - 1, '[') + std::string(depth - 1, ']') +
           "}";
  };
  BOOST_TEST(read(nested(32)).cases.empty());
  check_refusals(read, {
                           {"", 1, "empty"},
                           {"// only this\n", 1, "empty"},
                           {"{\"cases\": [\n", 1, "ends too early"},
                           {"{\"cases\": []}\n{}", 2, "more text follows"},
                           {"{\"cases\": []}\n\0"s, 2, "NUL"},
                           {nested(33), 2, "deeper"},
                           {std::string(1000000, '['), 1, "deeper"},
                           {with_case("\"wire\": \"\",\n\"wire\": \"\""), 3, "twice"},
                           {with_case("'wire': ''"), 2, "double quotes"},
                           {with_field(R"({"a": "\ud800"})"), 2, "surrogate"},
                           {with_field(R"({"\udc00": ""})"), 2, "surrogate"},
                       });
}

BOOST_AUTO_TEST_CASE(a_bad_story_is_refused) {
  check_refusals(
      read,
      {
          {"\n[]", 2, "must be an object, not an array"},
          {"{}", 1, "\"cases\""},
          {R"({"Cases": []})", 1, "did you mean \"cases\""},
          {R"({"draft": 7, "cases": []})", 1, "draft 7"},
          {R"({"format": "rfc", "cases": []})", 1, "rfc7541, bohe-09"},
          {R"({"context": "\u001b", "cases": []})", 1, R"("\x1b"; use one of: request, response)"},
          {with_case(R"("seqno": 1)"), 2, "a case needs"},
          {with_case("\"wire\":\n82"), 3, "must be a string, not a number"},
          {with_case(R"("wire": "82\n8")"), 2, "odd number"},
          {with_case(R"("wire": "", "expct": "reject")"), 2, "did you mean \"expect\""},
          {with_case(R"("wire": "", "expected": "reject")"), 2, "did you mean \"expect\""},
          {with_case(R"("wrie": "")"), 2, "did you mean \"wire\""},
          {with_case(R"("header": [])"), 2, "did you mean \"headers\""},
          {with_case(R"("Header-Table-Size": 0)"), 2, "did you mean \"header_table_size\""},
          {with_case(R"("wire": "", "expect": "fail")"), 2, "accept, reject, either"},
          {with_case(R"("wire": "", "error": "truncated")"), 2, "needs \"expect\""},
          {with_case(R"("wire": "", "expect": "reject", "error": "x")"), 2, "truncated"},
          {with_case("\"wire\": \"\", \"expect\": \"reject\"},\n{\"wire\": \"\""), 3, "never run"},
          {with_case(R"("header_table_size": 0, "expect": "reject")"), 2, "to judge"},
          {with_case(R"("header_table_size": -1)"), 2, "whole number"},
          {with_case(R"("header_table_size": 1.5)"), 2, "whole number"},
          {with_case(R"("header_table_size": 4294967296)"), 2, "to 4294967295"},
          {with_case(R"("header_list_limit": 18446744073709551616)"), 2, "whole number"},
          {with_case(R"("wire": "", "earlier_table_sizes": [0])"), 2,
           "needs \"header_table_size\""},
          {with_case(R"("wire": "82", "cuts": [2])"), 2, "from 0 to 1"},
          {with_case(R"("wire": "82", "cuts": [1, 0])"), 2, "descend"},
          {with_case(R"("headers": [], "cuts": [])"), 2, "needs a \"wire\""},
          {with_case(R"("wire": "", "instructions": [{"op": "range", "index": 1}])"), 2,
           "\"last\""},
          {with_field("{}"), 2, "one key"},
          {with_field(R"({"a": "b", "c": "d"})"), 2, "one key"},
          {with_field(R"({"a": 1})"), 2, "must be a string"},
          {with_field(R"({"name": "a", "name_hex": "61", "value": ""})"), 2, "not both"},
          {with_field(R"({"name": "a", "type": "text"})"), 2, "lacks the key \"value\""},
          {with_field(R"({"name": "a", "value": "", "type": ""})"), 2, "one of: text, number"},
      });
}

BOOST_AUTO_TEST_CASE(header_lists_come_in_four_forms) {
  const Story one{.cases = {{.headers = HeaderList{{":a", "b:c"}, {"d", ""}}}}};
  Story two = one;
  two.cases.push_back({.headers = HeaderList{{"e", "f"}}});
  BOOST_CHECK(read_lists("# comment\n  :a:b:c \n# more\nd:\n\n\ne:   f") == two);
  BOOST_CHECK(read_lists("// comment\n"
                         R"([{":a": "b:c"}, {"d": ""}])") == one);
  BOOST_CHECK(read_lists(R"([[{":a": "b:c"}, {"d": ""}], [{"e": "f"}]])") == two);
  BOOST_CHECK(read_lists(write_story(two)) == two);
  check_refusals(read_lists, {
                                 {"# nothing", 1, "no header list"},
                                 {"[]", 1, "no header list"},
                                 {"a: b\n:method GET", 2, "name: value"},
                                 {"GET http://a/ HTTP/1.1", 1, "name: value"},
                                 {"a: C:\\x", 1, "backslash"},
                                 {"[[],\n{\"a\": \"b\"}]", 2, "must be an array"},
                             });
}

}  // namespace
}  // namespace hpackcheck

#include "conformance/revisions/spec/spec.hpp"

#include <boost/test/unit_test.hpp>

#include "conformance/support/hex/hex.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/lines.hpp"

namespace hpackcheck::spec {
namespace {

// Small enough to print whole: three entries, and a code for the symbols 0 to 3.
const model::Format& tiny_format() {
  static const model::HuffmanTable kCode{{0, 1}, {2, 2}, {6, 3}, {7, 3}};
  static const auto kFormat = model::find_format("rfc7541")->with_tables(
      {{{":method", "GET"}, {":path", "/"}, {"colour", ""}}, kCode, kCode});
  return *kFormat;
}

const std::string kText = R"(Appendix A.  Static Table

   +-------+---------+-------+
   | Index | Name    | Value |
   +-------+---------+-------+
   | 1     | :method | GET   |
   | 2     | :path   | /     |
   | 3     | colour  |       |
   +-------+---------+-------+

Appendix B.  Huffman Code

   (  0)  |0      0  [ 1]
   (  1)  |10     2  [ 2]

Author                  Informational                  [Page 1]
)"
                          "\f"
                          R"(
RFC 9999                  Colours                     June 2020

   (  2)  |110    6  [ 3]
   (  3)  |111    7  [ 3]

Appendix C.  Examples

C.1.  Encoding 40 with a 5-bit prefix

   | X | X | X | 1 | 1 | 1 | 1 | 1 |
   | 0 | 0 | 0 | 0 | 1 | 0 | 0 | 1 |

C.2.  Two colours

   They share the same connection, and SETTINGS_HEADER_TABLE_SIZE is
   60.

C.2.1.  Red

   Header list to encode:

   :method: GET
   colour: dark red

   Hex dump:

   8143 0864 6172 | .C.dar
   6b20 7265 64   | k red

   Decoding process:

   81                  | == Indexed - Add ==
                       |   idx = 1
                       | -> :method: GET
   43                  | == Literal indexed ==
                       |   Indexed name (idx = 3)
   08                  |   Literal value (len = 8)
   6461 726b 2072 6564 | dark red

   Dynamic Table (after decoding):

   [  1] (s =  46) colour: dark
                    red
         Table size:  46

C.2.2.  Tan

   4403 7461 6e | D.tan

   Dynamic Table (after decoding):

   [  1] (s =  41) colour: tan
         Table size:  41

   Decoded header list:

   colour: tan
)";

std::string edited(std::string text, std::string_view from, std::string_view to) {
  BOOST_REQUIRE_MESSAGE(text.find(from) != std::string::npos, from);
  return text.replace(text.find(from), from.size(), to);
}

Findings findings_of(const std::string& text, const model::Format& format = tiny_format()) {
  const Report report = check_document(text, format);
  Findings all = report.findings;
  for (const CheckedExample& example : report.examples) {
    all.insert(all.end(), example.findings.begin(), example.findings.end());
  }
  return all;
}

// The first finding is at the edit's line, and has these words.
void expect_finding(const std::string& text, std::string_view from, std::string_view to,
                    std::string_view words, const model::Format& format = tiny_format()) {
  BOOST_TEST_CONTEXT(from << " -> " << to) {
    BOOST_TEST(findings_of(text, format).empty());
    const Findings findings = findings_of(edited(text, from, to), format);
    BOOST_TEST_REQUIRE(!findings.empty());
    BOOST_TEST(findings[0].line == line_at(text, text.find(from)), findings[0].message);
    BOOST_TEST(findings[0].message.find(words) != std::string::npos, findings[0].message);
  }
}

BOOST_AUTO_TEST_CASE(a_correct_document_gives_its_stories) {
  const Report report = check_document(kText, tiny_format());
  BOOST_TEST(!report.tables_differ);
  BOOST_TEST(report.static_rows == 3U);
  BOOST_TEST(report.huffman_rows == std::vector<std::size_t>{4});
  BOOST_TEST(report.integers == 1U);
  BOOST_TEST_REQUIRE(report.stories.size() == 1U);
  const std::vector<Case>& cases = report.stories[0].cases;
  BOOST_TEST_REQUIRE(cases.size() == 3U);
  BOOST_TEST(to_hex(cases[0].wire.value_or("")) == "3f1d81");
  BOOST_TEST((cases[1].table == HeaderList{{"colour", "dark red"}}));
  BOOST_TEST(cases[2].section == "C.2.2");
}

BOOST_AUTO_TEST_CASE(edits_of_tables_are_found_at_their_lines) {
  expect_finding(kText, "| /  ", "| /x ", "entry 2 is \":path: /x\"");
  expect_finding(kText, "| 2  ", "| 7  ", "index 7 stands where 2 belongs");
  expect_finding(kText, "| 2  ", "| z  ", "index is no number");
  expect_finding(kText, "   | 2     | :path   | /     |\n", "", "index 2 is missing");
  expect_finding(kText, "|110    6", "|110    5", "but the hex 5");
  expect_finding(kText, "2  [ 2]", "2  [ 3]", "length is given as 3");
  expect_finding(kText, "|110    6", "|100    4", "not a prefix code");
  expect_finding(kText, "|110    6  [ 3]", "|1100   c  [ 4]", "not a complete prefix code");
  expect_finding(kText, "|110    6", "|1x0    6", "this row of a Huffman table");
  expect_finding(kText, "(  2)", "(  9)", "symbol 9 stands where 2 belongs");
  expect_finding(kText, "   (  2)  |110    6  [ 3]\n", "", "symbol 2 is missing");
}

BOOST_AUTO_TEST_CASE(edits_of_examples_are_found_at_their_lines) {
  expect_finding(kText, "0 | 1 | 0 | 0 | 1", "0 | 1 | 0 | 1 | 1", "the figure has 1f0b");
  expect_finding(kText, "8143", "8243", "the dump has 82, but the trace has 81");
  expect_finding(kText, "8143", "8g43", "not pairs of hex digits");
  expect_finding(kText, "81     ", "82     ", "the trace has 82, but the dump has 81");
  expect_finding(kText, "k red\n\n   Hex", "k rod\n\n   Hex", "the list to encode has");
  expect_finding(kText, "| k red", "| k rod", "the text beside it");
  expect_finding(kText, "idx = 3", "idx = 2", "gives the index as 2");
  expect_finding(kText, "len = 8", "len = 9", "gives a length as 9");
  expect_finding(kText, "Literal indexed", "Literal never indexed", "the trace says");
  expect_finding(kText, "     red", "     rod", "the table (lines");
  expect_finding(kText, "s =  41", "s =  42", "is given as 42");
  expect_finding(kText, "size:  41", "size:  87", "table size is given as 87");
  expect_finding(kText, "4403", "4503", "the block is rejected");
  expect_finding(kText, "list:\n\n   colour: tan", "list:", "no header list can be read");
}

BOOST_AUTO_TEST_CASE(rewording_raises_nothing) {
  std::string text = kText;
  for (const auto& [from, to] : {std::pair{"share the same connection", "belong together"},
                                 {"SETTINGS_HEADER_TABLE_SIZE", "the room in the table"},
                                 {"Header list to encode:", "We start from"},
                                 {"Hex dump:", "and get"},
                                 {"Decoding process:", "Step by step"},
                                 {"C.2.2.", "D.7.9."}}) {
    text = edited(text, from, to);
    BOOST_TEST(findings_of(text).empty(), to);
  }
}

BOOST_AUTO_TEST_CASE(a_stated_assumption_is_not_second_guessed) {
  const Findings larger = findings_of(edited(kText, "   60.", "   600."));
  BOOST_TEST_REQUIRE(!larger.empty());
  BOOST_TEST(larger[0].message.find("holds 600 octets, by line") != std::string::npos);
  BOOST_TEST(!findings_of(edited(kText, "share the same connection", "are independent")).empty());
}

BOOST_AUTO_TEST_CASE(examples_that_a_table_breaks_are_consequences) {
  const Findings findings = findings_of(edited(kText, "| colour ", "| color  "));
  BOOST_TEST_REQUIRE(findings.size() == 3U);
  BOOST_TEST(name_of(findings[0].kind) == "difference");
  BOOST_TEST(name_of(findings[1].kind) == "consequence");
  BOOST_TEST(name_of(findings[2].kind) == "consequence");
}

BOOST_AUTO_TEST_CASE(xml_keeps_its_lines) {
  const std::string xml = R"(<!DOCTYPE rfc [ <!ENTITY verb "GET"> <!ENTITY poem "a
b
c"> ]>
<rfc><back><section title="Tables"><t>&poem;&#10;&mdash;</t>
<texttable><ttcol>Index</ttcol><ttcol>Name</ttcol><ttcol>Value</ttcol>
<c>1</c><c>:method</c><c>&verb;</c> <c>2</c><c>:path</c>
<c>/</c>
<c>3</c><c>colour</c><c/></texttable>
<artwork>4301 3c | C.&lt;
</artwork><artwork><![CDATA[

colour: <]]></artwork></section></back></rfc>)";
  expect_finding(xml, "<c>/<", "<c>/x<", "entry 2");
  expect_finding(xml, "colour: <", "colour: >", "the decoded list has");
  expect_finding(xml, "<artwork>4301 3c | C.&lt;\n<", "<artwork src='dump.txt'><",
                 "dump.txt is not read");
}

BOOST_AUTO_TEST_CASE(entities_stay_in_the_file_and_in_bounds) {
  std::string doctype =
      "<!DOCTYPE rfc [<!ENTITY far SYSTEM 'far.xml'><!ENTITY loop '&loop;&loop;'>";
  doctype += "<!ENTITY e0 '" + std::string(1000, 'x') + "'>";
  for (int level = 1; level < 7; ++level) {
    doctype += "<!ENTITY e" + std::to_string(level) + " '";
    for (int copy = 0; copy < 20; ++copy) doctype += "&e" + std::to_string(level - 1) + ";";
    doctype += "'>";
  }
  const std::string xml = doctype + "]><rfc><references>&far;</references>\n" +
                          "<t>here</t><artwork>81 | .\n\n:method: GET</artwork></rfc>";
  expect_finding(xml, "here", "&far;", "&far; is not read");
  expect_finding(xml, "here", "&loop;", "&loop; is not read");
  expect_finding(xml, "here", "&e6;", "is not read");
  expect_finding(xml, "here", "<xi:include href='far.xml'/>", "far.xml is not read");
}

BOOST_AUTO_TEST_CASE(annotated_octets_show_a_wrong_name_index) {
  const std::string text = R"(The header set to represent is:

:path, /a

0x04  (literal header with incremental indexing, name index = 3)
0x02  (value length = 2)
/a

Reference Set:
:path, /a
)";
  expect_finding(text, "0x04", "0x06", "06 should be 04", *model::find_format("hpack-2013-10-16"));
}

BOOST_AUTO_TEST_CASE(opcode_trees_are_checked) {
  const std::string text = R"(# Hexdump
04 02 2f 61 | ../a

LITERAL_INCREMENTAL_OPCODE:
    name_index:
        encoded: "04"
        decoded: 4
    value_data_length:
        encoded: "02"
        decoded: 2
    value_data:
        encoded: "2f6\
1"
        decoded: "/a"

# Decoded header set
:path: /\
a
)";
  const model::Format& format = *model::find_format("hpack-04");
  expect_finding(text, "decoded: 4", "decoded: 3", "name's number as 3", format);
  expect_finding(text, "\"/a\"", "\"/b\"", "the trace has \"/b\"", format);
}

BOOST_AUTO_TEST_CASE(frames_and_opcode_lists_are_checked) {
  const std::string text = R"(stream_id: 5 group_id: 1
{'opcode': 'stoggl', 'index': 0}
{'opcode': 'stoggl', 'index': 3}

00 06 08 01 80 00 00 05 01 00 01 00 00 00 03 | ...............

## decompressed ##
get / HTTP/1.1
)";
  const model::Format& format = *model::find_format("delta-03");
  expect_finding(text, "'index': 3", "'index': 2", "the trace has 02", format);
  expect_finding(text, "00 06", "00 09", "the frame's length is 9", format);
  expect_finding(text, "get /", "get /x", "the decoded list has", format);
}

BOOST_AUTO_TEST_CASE(an_empty_block_is_blamed_on_its_example) {
  const Report report =
      check_document("\nstream_id: 1 group_id: 9\n00 00 08 01 80 00 00 01 | ........",
                     *model::find_format("delta-03"), "in");
  const Findings& findings = report.examples.at(0).findings;
  BOOST_TEST_REQUIRE(findings.size() == 1U);
  BOOST_TEST(findings[0].line == report.examples[0].line);
}

BOOST_AUTO_TEST_CASE(static_tables_may_be_listings) {
  const auto format =
      model::find_format("delta-03")->with_tables({{{":path", "/"}, {"a", ""}, {"b", ""}}});
  expect_finding("static = [\n(':path', '/'),\n('a', ''),\n('b', ''),\n]", "('a', ''),\n", "",
                 "one entry short", *format);
  expect_finding("0x00 \":path\" = \"/\"\n0x01 \"a\" = NIL\n0x02 \"b\" = NIL\n0x03 NIL", "\"a\"",
                 "\"c\"", "entry 1 is", *format);
}

BOOST_AUTO_TEST_CASE(unusable_input_is_an_error) {
  std::string deep;
  for (int level = 0; level < 5000; ++level) deep = "<section><name>" + deep + "</name></section>";
  for (const std::string& text :
       {std::string(), std::string("Only words.\n"), std::string("<rfc><t></rfc>"), deep,
        "Hex dump:\n" + std::string(20000, '8')}) {
    BOOST_CHECK_THROW(check_document(text, tiny_format()), InputError);
  }
}

}  // namespace
}  // namespace hpackcheck::spec

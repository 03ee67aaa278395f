"""The command spec, on a small document."""
import json
import xml.etree.ElementTree

from hpack.table import HeaderTable

from support import ProgramTest

ROWS = "".join(f"<tr><td>{index}</td><td>{name.decode()}</td><td>{value.decode()}</td></tr>\n"
               for index, (name, value) in enumerate(HeaderTable.STATIC_TABLE, 1))
DOCUMENT = f"""<rfc><back>
<section><name>Static Table</name><table>
<tr><th>Index</th><th>Name</th><th>Value</th></tr>
{ROWS}</table></section>
<section><name>A response</name><t>SETTINGS_HEADER_TABLE_SIZE is set to 100.</t>
<t>Hex dump:</t><artwork>8861 036e 6f77 | .a.now</artwork>
<t>Decoded header list:</t><artwork>
:status: 200
date: now
</artwork></section>
</back></rfc>
"""

STREAMS = """# Wire

## Literal Field Line with Post-Base Name Reference

~~~
+---+---+---+---+---+---+---+---+
| 0 | 0 | 0 | 0 | N | Name (3+) |
+---+---+---+---+---+-----------+
| H |        Length (7+)        |
+---+---------------------------+
|             Value             |
+-------------------------------+
~~~

For example, say that the dynamic table is 70 octets, so that counts go modulo 4.
Once it has received 5 entries, an encoded value of 3 says that the Insert Count is 6.

For example, take an Insert Count of 5, a Sign bit of 1 and a Delta Base of 1. That
sets the Base to 3, where a relative index of 0 refers to the third entry.

# Examples

SETTINGS_QPACK_MAX_TABLE_CAPACITY is 200.

~~~
Stream: Encoder
3f31      | Set Dynamic Table Capacity=80
4161 0131 | Insert With Literal Name
          |  (a=1)
dd03      | Insert With Name Reference
2a2f 2a   |  Static Table, Index=29
          |  (accept=*/*)

Stream: 4
0380      | Required Insert Count = 2, Base = 1
80        | Indexed Field Line, Dynamic Table
          |  Absolute Index = Base(1) - 1 - Index(0) = 0
          |  (a=1)
0001 78   | Literal Field Line With Post-Base Name Reference
          |  Absolute Index = Base(1) + Index(0) = 1
          |  (accept=x)
2162 811f | Literal Field Line With Literal Name
          |  (b=a)

          Abs Ref Name    Value
          ^-- acknowledged --^
           0   1  a       1
           1   1  accept  */*
          Size=75

Stream: Decoder
84        | Section Acknowledgment (stream=4)

Stream: Encoder
01        | Duplicate (Relative Index = 1)

Stream: 8
0400      | Required Insert Count = 3, Base = 3
80        | Indexed Field Line
          |  (a=1)

Stream: Decoder
48        | Stream Cancellation (Stream=8)

          Abs Ref Name    Value
           1   0  accept  */*
          ^-- acknowledged --^
           2   0  a       1
          Size = 75
~~~
"""


def line_of(text, document=DOCUMENT):
    return document[:document.index(text)].count("\n") + 1


class Spec(ProgramTest):
    def document(self, text=DOCUMENT, encoding="utf-8"):
        (self.folder / "draft.xml").write_bytes(text.encode(encoding))
        return "draft.xml"

    def test_examples_become_stories_that_check_takes(self):
        summary = self.report("spec", self.document(), "--out", "stories")["summary"]
        self.assertEqual((summary["passed"], summary["failed"]), (1, 0))
        self.assertTrue((self.folder / "stories/B-responses.json").exists())
        self.assertEqual(self.report("check", "stories")["summary"]["blocks"], 2)

    def test_encodings_and_line_ends_do_not_matter(self):
        text = DOCUMENT.replace("A response", "Réponse").replace("\n", "\r\n")
        for encoding in ("utf-8-sig", "utf-16", "latin-1"):
            done = self.run_program("spec", self.document(text, encoding))
            self.assertIn("1 passed", done.stdout)

    def test_kramdown_is_read_as_its_xml_would_be(self):
        rows = "".join(f"| {index} | `{name.decode()}` | {value.decode()} |\n".replace("/", "\\/")
                       for index, (name, value) in enumerate(HeaderTable.STATIC_TABLE, 1))
        text = ("---\ntitle: A draft\n# Hex dump: none\n--- middle\n# Introduction\n--- back\n"
                "Static Table\n============\n\n| Index | Name | Value |\n|---|:--|---|\n"
                f"{rows}{{: title=\"The table\"}}\n\n# A response {{#response}}\n\n"
                "<!--\nHex dump:\n\n    80 | .\n-->\nHex dump:\n\n"
                "~~~ hex\n8861 036e 6f77 | .a.now\n~~~\n\n"
                "Decoded header list:\n\n    :status: 200\n    date: now\n")
        self.assertIn("1 passed",
                      self.run_program("spec", self.document(text), "--out", ".").stdout)
        self.assertTrue((self.folder / "B-responses.json").exists())
        done = self.run_program("spec", self.document(text.replace("date: now", "date: then")),
                                status=1)
        self.assertTrue(done.stdout.startswith(f"draft.xml:{text.count(chr(10))}: "), done.stdout)

    def test_every_report_has_the_line(self):
        name = self.document(DOCUMENT.replace("date: now", "date: <![CDATA[<then>]]>"))
        place = f"draft.xml:{line_of('date: now')}: "
        done = self.run_program("spec", name, "--junit", "out.xml", status=1)
        self.assertTrue(done.stdout.startswith(place), done.stdout)
        failure = xml.etree.ElementTree.parse(self.folder / "out.xml").find(".//failure")
        self.assertTrue(failure.get("message").startswith(place))
        self.assertIn("<then>", failure.text)
        [finding] = self.report("spec", name, status=1)["results"][0]["findings"]
        self.assertEqual((finding["line"], finding["kind"]), (line_of("date: now"), "example"))

    def test_a_changed_entry_leads_and_what_it_breaks_follows(self):
        name = self.document(DOCUMENT.replace("<td>date<", "<td>data<"))
        output = self.run_program("spec", name, status=1).stdout
        self.assertTrue(output.startswith(f"draft.xml:{line_of('<td>date<')}: static table"),
                        output)
        self.assertIn("As a result, 1 example fails", output)
        self.assertIn("rfc7541/examples/c.5-responses would change", output)
        self.assertLess(output.count("\n"), 20)

    def test_the_wrong_format_gets_a_hint(self):
        done = self.run_program("spec", self.document(), "--format", "hpack-05", status=1)
        self.assertIn("--format rfc7541", done.stdout)

    def test_unusable_documents(self):
        done = self.run_program("spec", "-", stdin="Hello", status=2)
        self.assertIn("no static table", done.stderr)
        self.assertIn("draft.xml:2: ",
                      self.run_program("spec", self.document("<rfc>\n</t>"), status=2).stderr)
        self.assertIn("absent.xml", self.run_program("spec", "absent.xml", status=2).stderr)


class Streams(ProgramTest):
    def causes(self, text):
        (self.folder / "draft.md").write_text(text)
        return [(finding["line"], finding["message"])
                for result in self.report("spec", "draft.md", status=1)["results"]
                for finding in result.get("findings", [])
                if finding["kind"] not in ("consequence", "vector")]

    def test_the_connection_becomes_stories_in_both_orders(self):
        done = self.run_program("spec", "-", "--out", "stories", stdin=STREAMS)
        self.assertIn("as rfc9204: 6 examples replayed, 6 passed, 0 failed; 1 diagram; "
                      "2 worked prefixes", done.stdout)
        self.run_program("check", "stories", "--builtin", "--model")
        printed, late = (json.loads((self.folder / f"stories/2-requests{end}.json").read_text())
                         for end in ("", "-2"))
        self.assertEqual(printed["max_table_capacity"], 200)
        self.assertEqual(printed["cases"][1]["headers"], [{"a": "1"}, {"accept": "x"}, {"b": "a"}])
        self.assertIsNone(printed["cases"][-1]["feedback"])
        self.assertEqual([late["cases"][-2]["feedback"], late["cases"][-1]["inserts"]],
                         ["48", "01"])

    def test_xml_and_plain_text_are_read_too(self):
        example = STREAMS[STREAMS.index("Stream: Encoder"):].removesuffix("~~~\n")
        for text in (f"<rfc><section><artwork><![CDATA[{example}]]></artwork></section></rfc>",
                     example.replace("\n80 ", "\n\nAuthor   [Page 1]\n\f\n80 ") + "\nThe end.\n"):
            self.assertIn("6 passed", self.run_program("spec", "-", stdin=text).stdout)

    def test_a_misprint_is_one_finding_at_its_line(self):
        for old, new, words in [
                ("2a2f 2a", "2a2e 2a", "2e should be 2f"),
                ("0380", "0381", "81 should be 80"),
                ("811f", "821f", "82 should be 81"),
                ("84  ", "8g  ", "hex cannot be read"),
                ("0001 78", "0001", "78 are missing"),
                ("Index=29", "Index=30", "it is 29"),
                ("Static Table", "Dynamic Table", "refer to the static table"),
                ("Base(1) +", "Base(1) -  1 +", "should be Base + Index"),
                ("(accept=x)", "(accept=y)", "78 should be 79"),
                ("Duplicate", "Insert With Literal Name", "are Duplicate"),
                ("Count = 3", "Count = 2", "it is 3"),
                ("Stream: 4", "Stream: 0", "should be 4"),
                ("Stream: 8\n", "", "Stream: NUMBER"),
                ("0   1  a ", "0   2  a ", "Ref of entry 0"),
                ("           1   0  accept  */*\n          ^-- acknowledged --^",
                 "          ^-- acknowledged --^\n           1   0  accept  */*", "below entry 1"),
                ("           2   0  a       1\n", "", "lacks entry 2"),
                ("Size=75", "Size=76", "make it 75"),
                ("| 0 | N", "| 1 | N", '"0 0 0 0 N (3+)"'),
                ("(7+)", "(6+)", '"H (7+)"'),
                ("Count is 6", "Count is 2", "it is 6"),
                ("third", "fourth", "it is 3")]:
            with self.subTest(old):
                [(line, message)] = self.causes(STREAMS.replace(old, new, 1))
                self.assertEqual(line, line_of(old, STREAMS), message)
                self.assertIn(words, message)

    def test_an_encoder_is_held_to_the_feedback_that_it_has(self):
        [(_, message)] = self.causes(STREAMS.replace(
            "84        | Section Acknowledgment (stream=4)", "02 | Insert Count Increment (2)"))
        self.assertIn("evicts entry 0", message)

    def test_the_static_table_counts_from_zero_and_has_escapes(self):
        rows = "| Index | Name | Value |\n| 0 | :authority | |\n| 1 | :path | \\* |\n"
        self.assertEqual(self.causes(rows + STREAMS)[0],
                         (3, 'static table: entry 1 is ":path: *"; the format has ":path: /"'))

    def test_cut_and_overlong_documents(self):
        for end in ("Stream: 4\n", "0001 ", "(accept=x", "1   1  acc"):
            self.assertTrue(self.causes(STREAMS[:STREAMS.index(end) + len(end)]))
        done = self.run_program("spec", "-", stdin="Stream: 4\n" * 3000, status=2)
        self.assertIn("at most 2000 lines", done.stderr)

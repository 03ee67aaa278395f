"""The command spec, on a small document."""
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


def line_of(text):
    return DOCUMENT[:DOCUMENT.index(text)].count("\n") + 1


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

"""The manual and --help say what the program does."""
import os
import re
import shlex
import subprocess

from support import PROGRAM, ROOT, ProgramTest

COMMANDS = ["check", "diff", "decode", "encode", "explain", "import", "spec", "compare", "adapter",
            "formats"]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# An example with one of these needs another program or a document, which a checkout does not have.
OUTSIDE = ("--impl", "--server", "--client", "draft.xml", "outage.pcap")


def fenced(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```$", page.read_text())


def examples_of(page):
    """Each command of a page's console blocks, with the output that is shown for it."""
    for block in fenced(page, "console"):
        yield from re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block)


def fits(shown, output):
    """A line of three dots stands for one or more lines."""
    lines = (r"(?:.*\n)+" if line == "...\n" else re.escape(line)
             for line in shown.splitlines(keepends=True))
    return re.fullmatch("".join(lines), output) is not None


def anchors_of(page):
    prose = re.sub(r"(?ms)^```.*?^```$", "", page.read_text())
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
            for title in re.findall(r"(?m)^#+ (.*)", prose)}


class ManualTest(ProgramTest):
    def flags_of(self, command):
        text = self.run_program(command, "--help").stdout
        self.assertRegex(text, rf"(?s)Examples:.*hpackcheck {command}")
        return set(re.findall(r"--[a-z][a-z0-9-]+", text.split("Examples:")[0]))

    def test_the_manual_page_has_every_flag(self):
        page = (ROOT / "docs/hpackcheck.1").read_text().replace("\\-", "-")
        listed = set(re.findall(r"--[a-z][a-z0-9-]+", page))
        offered = {"--version"}.union(*map(self.flags_of, COMMANDS))
        self.assertEqual(listed, offered)

    def test_commands_in_the_pages_use_only_flags_that_exist(self):
        flags = {command: self.flags_of(command) for command in COMMANDS}
        pattern = rf"(?:hpackcheck|ci/start) ({'|'.join(COMMANDS)})\b([^`|#\n]*)"
        shown = [found for page in PAGES for found in re.findall(pattern, page.read_text())]
        self.assertGreater(len(shown), 20)
        for command, rest in shown:
            used = set(re.findall(r"(?<!\S)--[a-z][a-z0-9-]+", re.sub(r"'[^']*'", "", rest)))
            self.assertLessEqual(used, flags[command], command + rest)

    def test_examples_print_what_the_pages_show(self):
        (self.folder / "story.json").write_text(fenced(ROOT / "docs/stories.md", "json")[0])
        (self.folder / "hpackcheck").symlink_to(os.path.abspath(PROGRAM))
        environment = {**os.environ, "PATH": f"{self.folder}{os.pathsep}{os.environ['PATH']}"}
        examples = [(page, command, shown) for page in PAGES for command, shown in examples_of(page)
                    if re.search(r"(^|\| )hpackcheck ", command)
                    and not any(word in command for word in OUTSIDE)]
        self.assertGreater(len(examples), 8)
        for page, command, shown in examples:
            with self.subTest(page=page.name, command=command):
                output = subprocess.run(
                    command, shell=True, cwd=self.folder, env=environment, encoding="utf-8",
                    stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                    check=False).stdout
                self.assertTrue(fits(shown, output), f"it now prints:\n{output}")

    def test_stale_output_is_noticed(self):
        self.assertTrue(fits("a\n...\nd\n", "a\nb\nc\nd\n"))
        for shown in ("a\n", "a\nc\n", "...\nc\n", "a\n...\nb\n", ".\nb\n"):
            self.assertFalse(fits(shown, "a\nb\n"), shown)

    def test_links_lead_somewhere_and_the_readme_lists_every_page(self):
        for page in PAGES:
            links = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text())
            for name, anchor in links:
                target = page.parent / name if name else page
                self.assertTrue(target.exists(), f"{page.name}: {name}")
                if anchor:
                    self.assertIn(anchor, anchors_of(target), f"{page.name}: {name}")
        for page in PAGES[1:]:
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text())

    def test_each_requirement_has_its_stories(self):
        page = (ROOT / "docs/suite.md").read_text()
        parts = re.split(r"\n## QPACK\n|stories under `encoder/`", page)
        for folder, text, least in zip(("rfc7541", "rfc9204", "rfc9204/encoder"), parts,
                                       (60, 20, 10), strict=True):
            rows = re.findall(r"^\| .* \| .* \| (`.*) \|$", text, re.M)
            globs = [glob for row in rows for glob in re.findall(r"`([^`]+)`", row)]
            self.assertGreater(len(globs), least)
            # A glob that matches nothing is an error.
            arguments = " ".join(f"--run '{folder}/{glob}'" for glob in globs)
            self.run_program("check", "--format", folder.split("/")[0], "--list",
                             *shlex.split(arguments))

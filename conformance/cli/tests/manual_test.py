"""The manual and --help say what the program does."""
import re
import shlex

from support import ROOT, ProgramTest

COMMANDS = ["check", "diff", "decode", "encode", "explain", "spec", "compare", "adapter", "formats"]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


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

    def test_links_lead_somewhere_and_the_readme_lists_every_page(self):
        for page in PAGES:
            for target in re.findall(r"\]\((?!https?:)([^)#\s]+)[)#]", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
        for page in PAGES[1:]:
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text())

    def test_each_requirement_has_its_stories(self):
        rows = re.findall(r"^\| .* \| .* \| (`.*) \|$", (ROOT / "docs/suite.md").read_text(), re.M)
        globs = [glob for row in rows for glob in re.findall(r"`([^`]+)`", row)]
        self.assertGreater(len(globs), 60)
        # A glob that matches nothing is an error.
        arguments = " ".join(f"--run 'rfc7541/{glob}'" for glob in globs)
        self.run_program("check", "--format", "rfc7541", "--list", *shlex.split(arguments))

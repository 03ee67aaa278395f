"""Verdicts and findings, on the codec of conformance/adapters/tests/variants."""
import json
import os
import pathlib
import pty
import shlex
import signal
import subprocess
import xml.etree.ElementTree as ElementTree

from support import PROGRAM, ProgramTest, ids_of, parts

ADAPTER = pathlib.Path(PROGRAM).resolve().with_name("variants_adapter")


def variant(names):
    command = shlex.join(["env", f"CODEC={names}", str(ADAPTER)])
    return ["--format", "rfc7541", "--impl", command]


class VariantTest(ProgramTest):
    def check(self, names, *arguments, status):
        report = self.report("check", *variant(names), *arguments, status=status)
        return report["implementations"][0]


class ProfileTest(VariantTest):
    def test_a_legal_choice_is_measured_and_not_blamed(self):
        chosen = parts("examples", "rules", "field/many", "field/repeated", "encoder/repeated")
        for names, key, value in [
                ("string_4k", "longest_value", 4096), ("name_256", "longest_name", 256),
                ("list_8k", "largest_list", 8192), ("fields_100", "most_fields", 100),
                ("continuation_4", "most_continuation_octets", 4),
                ("whole_messages", "wants_whole_messages", True),
                ("join_cookies", "regroups_cookies", True),
                ("fixed_table", "fixed_table_size", True),
                ("content_length", "refuses", ["a bad content-length"])]:
            with self.subTest(names):
                tested = self.check(names, *chosen, status=0)
                self.assertEqual(tested["profile"][key], value)
                self.run_program("diff", *variant(names), "--stories", 50)

    def test_an_encoder_has_choices_too(self):
        chosen = parts("encoder/cookie*", "encoder/refus*")
        for names, key, value in [("enc_split_cookies", "regroups_cookies", True),
                                  ("enc_list_16k", "largest_list", 16384),
                                  ("enc_ascii", "refuses", ["octets outside ASCII"])]:
            with self.subTest(names):
                self.assertEqual(self.check(names, *chosen, status=0)["profile"]["encoder"][key],
                                 value)

    def test_a_limit_below_its_floor_excuses_nothing(self):
        self.check("int_continuation_3", *parts("integer/size-update"), status=1)

    def test_a_fault_behind_a_limit_is_found(self):
        self.check("string_16k", *parts("profile/decoder/value"), status=0)
        self.check("string_cut_near_limit", *parts("profile/decoder/value"), status=1)

    def test_a_rejection_is_a_failure_unless_the_twin_is_rejected_too(self):
        # "connection: close", with the name and the value raw, and then with an empty coded value.
        plain = "000a" + b"connection".hex() + "05" + b"close".hex()
        story = self.story({"wire": plain + "00016180", "expect": "either"})
        self.check("connection_fields", story, status=0)
        [finding] = self.check("huff_empty", story, status=1)["findings"]
        self.assertEqual(finding["failure"]["kind"], "rejects-valid")

    def test_stories_are_fitted_to_a_fixed_table(self):
        tested = self.check("fixed_table+evict_once", *parts("table/evict"), status=1)
        self.assertEqual(tested["summary"]["skipped"], 0)
        self.assertEqual(tested["not_checked"], ["table size settings"])

    def test_what_cannot_be_seen_is_not_shown_as_passed(self):
        tested = self.check("no_marks", *parts("literal/never-indexed"), "--html", "page.html",
                            status=0)
        self.assertEqual(tested["not_checked"], ["never-indexed marks"])
        self.assertIn("not checked", (self.folder / "page.html").read_text())


class FindingTest(VariantTest):
    TWO_FAULTS = ("huff_padding_8+crash_zero_table", *parts("huffman/padding", "table/resize"))

    def test_one_fault_is_one_short_finding_that_can_be_shown_again(self):
        for names, folder, expected in [
                ("update_smallest_forgotten", "size-update/order", "decoder-owed-size-update"),
                ("invalid_remembered", "leak/line-feed", "decoder-refusal"),
                ("limit_exact_one_form", "list-limit", "decoder-list-limit"),
                ("ring_empty_entry", "table/wrap", "decoder-capacity"),
                ("frag_huffman_flag", "examples", "decoder-fragments"),
                ("enc_crumb_semicolon", "encoder/cookie*", "encoder-cookie"),
                ("enc_refusal_inserts", "encoder/refus*", "encoder-refusal")]:
            with self.subTest(names):
                tested = self.check(names, *parts(folder), status=1)
                self.assertEqual(ids_of(tested), [expected])
                [finding] = tested["findings"]
                self.assertEqual(finding["stories"], tested["summary"]["failed"])
                self.assertLessEqual(len(finding["story"]["cases"]), 3)
                self.shows_again(names, finding)

    def shows_again(self, names, finding):
        (self.folder / "shrunk.json").write_text(json.dumps(finding["story"]))
        self.check(names, "shrunk.json", status=1)
        self.run_program("check", "shrunk.json")
        self.run_program(*shlex.split(finding["rerun"])[1:], status=1)

    def test_a_fault_that_needs_an_earlier_connection_comes_with_it(self):
        tested = self.check("shared_table_size", *parts("examples", "rules"), status=1)
        self.assertEqual(ids_of(tested), ["decoder-earlier-connection"])
        self.assertEqual(len(tested["findings"][0]["story"]["earlier_stories"]), 1)
        self.shows_again("shared_table_size", tested["findings"][0])

    def test_two_faults_are_two_findings_in_order_of_harm(self):
        findings = self.check(*self.TWO_FAULTS, status=1)["findings"]
        self.assertEqual([finding["failure"]["kind"] for finding in findings],
                         ["crash", "accepts-invalid"])

    def test_an_id_depends_on_neither_the_seed_nor_the_command(self):
        checked = self.check("huff_padding_zeros", *parts("huffman/padding"), "--seed", 5, status=1)
        compared = self.report("diff", *variant("huff_padding_zeros"), "--stories", 500, status=1)
        self.assertEqual(ids_of(checked), ["decoder-huffman-ending"])
        self.assertEqual(ids_of(compared["implementations"][0]), ["decoder-huffman-ending"])

    def test_known_failures_and_junit_have_an_entry_for_each_finding(self):
        names, *chosen = self.TWO_FAULTS
        tested = self.check(names, *chosen, "--junit", "junit.xml", status=1)
        self.assertGreater(tested["summary"]["failed"], 2)
        junit = ElementTree.parse(self.folder / "junit.xml").getroot()
        self.assertEqual(junit.get("failures"), "2")

        self.check(names, *chosen, "--write-known-failures", "known.txt", status=0)
        lines = (self.folder / "known.txt").read_text().splitlines()
        self.assertEqual({line for line in lines if line and line[0] != "#"},
                         {finding["id"] for finding in tested["findings"]})
        self.check(names, *chosen, "--known-failures", "known.txt", status=0)
        self.check(names + "+index_zero_skipped", *chosen, *parts("dynamic/index-zero"),
                   "--known-failures", "known.txt", status=1)

    def test_a_finding_that_has_been_fixed_is_stale(self):
        (self.folder / "known.txt").write_text("rfc7541-decoder-huffman\n")
        arguments = ["check", "--format", "rfc7541", "--known-failures", "known.txt"]
        self.assertEqual(self.report(*arguments, status=1)["stale"], ["rfc7541-decoder-huffman"])
        self.assertEqual(self.report(*arguments, *parts("examples"))["stale"], [])


class WarningTest(VariantTest):
    def test_a_warning_fails_only_a_strict_run(self):
        chosen = parts("warning/list-limit")
        for names, expected in [("limit_ignored", "decoder-list-limit-not-applied"),
                                ("limit_without_32", "decoder-list-limit-counted-short")]:
            with self.subTest(names):
                tested = self.check(names, *chosen, status=0)
                self.assertEqual(ids_of(tested), [expected])
                self.assertEqual(tested["findings"][0]["level"], "warning")
                self.check(names, *chosen, "--strict", status=1)
        self.assertEqual(ids_of(self.check("list_8k", *chosen, "--strict", status=0)), [])


class RunningTest(VariantTest):
    def test_the_report_is_the_same_for_any_number_of_jobs(self):
        faulty = variant("huff_padding_8+shared_table_size")
        for command in (["check", *faulty, *parts("huffman", "dynamic", "static", "rules")],
                        ["diff", *variant("huff_padding_zeros+evict_once"), "--stories", 200]):
            with self.subTest(command[0]):
                one, several = (self.report(*command, "--jobs", jobs, status=1) for jobs in (1, 3))
                self.assertEqual(one, several)

    def test_a_terminal_shows_progress_and_an_interrupted_check_reports(self):
        terminal, its_other_end = pty.openpty()
        self.addCleanup(os.close, terminal)
        with subprocess.Popen([PROGRAM, "check", *variant("static_value_typo"), "--json", "-"],
                              stdout=subprocess.PIPE, stderr=its_other_end,
                              env={**os.environ, "TERM": "xterm"}) as process:
            os.close(its_other_end)
            shown = b""
            while b" failed" not in shown.replace(b" 0 failed", b""):
                shown += os.read(terminal, 4096)
            process.send_signal(signal.SIGTERM)
            report = json.loads(process.stdout.read())
        self.assertEqual(process.returncode, -signal.SIGTERM)
        self.assertTrue(report["interrupted"])
        self.assertTrue(report["implementations"][0]["findings"])

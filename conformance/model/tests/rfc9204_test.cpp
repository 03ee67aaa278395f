#include <boost/test/unit_test.hpp>
#include <set>

#include "conformance/model/rfc9204/encoder.hpp"
#include "conformance/model/rfc9204/format.hpp"
#include "conformance/model/rfc9204/ledger.hpp"
#include "conformance/model/tests/hpack_support.hpp"

namespace hpackcheck::model::rfc9204 {
namespace {

using hpack_test::octets;
using hpack_test::show;

std::string verdict(const Findings& findings) {
  return hpack_test::verdict({.findings = findings});
}

// For either of the two streams of instructions.
template <typename Read>
std::string stream_verdict(const Read& read) {
  if (!read.unfinished) return verdict(read.findings);
  const Fault* foreseen = read.foreseen.rejection();
  return (read.doomed ? "doomed" : "unfinished") + (foreseen ? ", " + foreseen->cause : "");
}

std::string meanings(const std::vector<Span>& spans, std::size_t offset) {
  std::string text;
  for (const Span& span : spans) {
    text += (span.offset == offset ? "" : "GAP ") + span.meaning + "; ";
    offset += span.length;
  }
  return text + std::to_string(offset);
}

// One line of a test: octets, and what comes of them.
using Rows = std::initializer_list<std::pair<const char*, const char*>>;

struct Receiver {
  explicit Receiver(StreamSettings settings = {220, 2}, const std::string& first_inserts = "",
                    Limits limits = kLimits)
      : decoder(format(), settings, Context::request, limits) {
    inserts(first_inserts);
  }

  std::string inserts(const std::string& hex) {
    return stream_verdict(decoder.read_inserts(octets(hex)));
  }
  SectionOutcome read(const std::string& hex, std::uint64_t stream = 0) {
    return decoder.read_section(stream, octets(hex), true);
  }
  std::string section(const std::string& hex, std::uint64_t stream = 0) {
    const SectionOutcome outcome = read(hex, stream);
    return (outcome.blocked ? "blocked, " : "") + verdict(outcome.findings);
  }
  std::string table() const {
    return show(decoder.table().newest_first()) + " " + std::to_string(decoder.table().size());
  }

  // Each row meets a copy of the decoder.
  void check_inserts(Rows rows) const {
    for (const auto& [hex, expected] : rows) {
      BOOST_TEST(Receiver(*this).inserts(hex) == expected, hex);
    }
  }
  void check_sections(Rows rows) const {
    for (const auto& [hex, expected] : rows) {
      BOOST_TEST(Receiver(*this).section(hex) == expected, hex);
    }
  }

  Decoder decoder;
};

struct Sender {
  explicit Sender(StreamSettings settings) : ledger(format(), settings, Context::request) {}

  std::string send(std::uint64_t stream, const std::string& section,
                   const std::string& inserts = "") {
    const Ledger::Sent sent = ledger.send(stream, octets(section), octets(inserts));
    if (!sent.breach) return "ok";
    return sent.breach->cause + (sent.in_inserts ? " in inserts at " : " at ") +
           std::to_string(sent.breach->offset);
  }
  std::string hear(const std::string& hex) { return stream_verdict(ledger.hear(octets(hex))); }

  Ledger ledger;
};

// A capacity of 68, which holds two of the entries a=1, b=2 and c=3, and the first two of them.
const char* const kTwoEntries = "3f25 4161 0131 4162 0132";
const char* const kThirdEntry = "4163 0133";

BOOST_AUTO_TEST_SUITE(model_rfc9204)

BOOST_AUTO_TEST_CASE(appendix_b) {
  Receiver receiver;
  Sender sender({220, 2});
  const auto send = [&](std::uint64_t stream, const char* section, const char* inserts) {
    BOOST_TEST(sender.send(stream, section, inserts) == "ok");
    BOOST_TEST(receiver.inserts(inserts) == "accept");
    return show(receiver.read(section, stream).fields);
  };
  BOOST_TEST(send(0, "0000 510b 2f69 6e64 6578 2e68 746d 6c", "") == ":path=/index.html");
  BOOST_TEST(send(4, "0381 10 11",
                  "3fbd01 c00f 7777 772e 6578 616d 706c 652e 636f 6d "
                  "c10c 2f73 616d 706c 652f 7061 7468") ==
             ":authority=www.example.com :path=/sample/path");
  BOOST_TEST(receiver.table() == ":path=/sample/path :authority=www.example.com 106");
  BOOST_TEST(sender.hear("84") == "accept");
  BOOST_TEST(sender.ledger.known_received_count() == 2U);
  send(12, "0000", "4a63 7573 746f 6d2d 6b65 790c 6375 7374 6f6d 2d76 616c 7565");
  BOOST_TEST(receiver.decoder.table().size() == 160U);
  BOOST_TEST(sender.hear("01") == "accept");
  BOOST_TEST(send(8, "0500 80 c1 81", "02") ==
             ":authority=www.example.com :path=/ custom-key=custom-value");
  BOOST_TEST(receiver.decoder.table().size() == 217U);
  BOOST_TEST(!sender.ledger.is_evictable(2));
  BOOST_TEST(sender.hear("48") == "accept");
  BOOST_TEST((sender.ledger.is_evictable(2) && !sender.ledger.is_evictable(3)));
  send(16, "0000", "810d 6375 7374 6f6d 2d76 616c 7565 32");
  BOOST_TEST(receiver.table() ==
             "custom-key=custom-value2 :authority=www.example.com custom-key=custom-value "
             ":path=/sample/path 215");
}

BOOST_AUTO_TEST_CASE(section_4_3_encoder_instructions) {
  Receiver({68, 0}, std::string(kTwoEntries) + kThirdEntry)
      .check_inserts({
          {"3f25", "accept"},
          {"3f26", "reject, capacity-above-setting at 14"},
          {"3fa500", "either"},
          {"ff23 00", "accept"},
          {"ff24 00", "reject, index-out-of-range at 14"},
          {"01", "accept"},
          {"02", "reject, entry-evicted at 14"},
          {"03", "reject, index-out-of-range at 14"},
          {"82 00", "reject, entry-evicted at 14"},
          {"3f03 4161 0131", "accept"},
          {"3f02 4161 0131", "reject, entry-too-large at 16"},
          {"3f03 4161 811f", "accept"},
          {"3f03 4161 8218ff", "reject, entry-too-large at 16"},
          {"3f03 4161 88 ffffffffffffffff", "reject, entry-too-large at 16"},
          {"3f03 4161 87 ffffffffffffff", "reject, huffman-eos at 22"},
          {"61ff 7f00", "doomed, huffman-padding-too-long"},
          {"6118 00", "reject, huffman-padding-invalid at 15"},
          {"40 00", "either"},
          {"1f 808080808080808080 00", "reject, integer-too-long at 23, index-out-of-range at 14"},
          {"03 1f 808080808080808080 00", "reject, index-out-of-range at 14"},
      });
  Receiver({0, 0}).check_inserts({{"20", "either"}, {"21", "reject, capacity-above-setting at 0"}});
}

BOOST_AUTO_TEST_CASE(section_3_2_2_an_entry_may_evict_its_source) {
  Receiver receiver({68, 0}, kTwoEntries);
  BOOST_TEST(receiver.inserts("01 81 0139") == "accept");
  BOOST_TEST(receiver.table() == "b=9 a=1 68");
  BOOST_TEST(receiver.inserts("20 3f25") == "accept");
  BOOST_TEST(receiver.decoder.table().dropped_count() == 4U);
}

BOOST_AUTO_TEST_CASE(an_unfinished_instruction_is_doomed_if_nothing_can_save_it) {
  Receiver({220, 0}, kTwoEntries)
      .check_inserts({
          {"3fbd", "unfinished"},
          {"3fbe", "doomed"},
          {"ff", "unfinished"},
          {"ff80", "doomed"},
          {"81", "unfinished"},
          {"82", "doomed, index-out-of-range"},
          {"3f0b c0", "unfinished"},
          {"3f0a c0", "doomed"},
          {"3e 41", "doomed, entry-too-large"},
          {"81 23", "unfinished"},
          {"81 24", "doomed, entry-too-large"},
          {"3f03 4161 84", "unfinished"},
          {"3f03 4161 85", "doomed"},
          {"3f03 4161 82 ff", "unfinished"},
          {"3f03 4161 83 18ff", "doomed"},
          {"81 88 ffffff", "unfinished"},
          {"81 88 ffffffff", "doomed"},
          {"ff8000", "doomed"},
          {"3f 808080808080808080", "doomed, integer-too-long"},
      });
  Receiver({1 << 20, 0}, "3fe1ff3f")
      .check_inserts({{"c0 7f81ff03", "unfinished"}, {"c0 7f82ff03", "doomed, string-too-long"}});
}

BOOST_AUTO_TEST_CASE(an_instruction_may_come_octet_by_octet) {
  Receiver receiver({68, 0}, kTwoEntries);
  for (const char* octet : {"81", "82", "18"}) BOOST_TEST(receiver.inserts(octet) == "unfinished");
  const InsertsOutcome outcome = receiver.decoder.read_inserts(octets("ff 7f"), true);
  BOOST_TEST(show(outcome.inserted) == "a=aa");
  BOOST_TEST(outcome.events.size() == 3U);
  BOOST_TEST(outcome.instructions.at(0).offset == 10U);
  BOOST_TEST(meanings(outcome.spans, 10) ==
             "insert with name reference, relative index 1: absolute index 0; "
             "value length 2, Huffman-coded; value; 14");
}

BOOST_AUTO_TEST_CASE(section_4_5_field_sections) {
  // Entries 1 and 2 are in the table, and counts are sent modulo 4.
  Receiver receiver({68, 1}, std::string(kTwoEntries) + kThirdEntry);
  receiver.check_sections({
      {"", "reject, truncated at 0"},
      {"00", "reject, truncated at 1"},
      {"0000", "either"},
      {"0000 52", "reject, truncated at 3"},
      {"0000 ff23", "accept"},
      {"0000 ff24", "reject, index-out-of-range at 2"},
      {"0000 5f54", "reject, index-out-of-range at 2"},
      {"0400 80 81", "accept"},
      {"0400 81", "either"},
      {"0400 82", "reject, entry-evicted at 2"},
      {"0400 83", "reject, index-out-of-range at 2"},
      {"0400 10", "reject, insert-count-too-small at 2"},
      {"0300 81", "reject, entry-evicted at 2"},
      {"0001 80", "reject, insert-count-too-small at 2"},
      {"05", "reject, insert-count-invalid at 0"},
      {"0482 12", "accept"},
      {"0483 12", "reject, base-negative at 1"},
      {"0080", "reject, base-negative at 1"},
      {"007f80ffffffffffffff3f c2", "accept"},
      {"007f81ffffffffffffff3f c2", "either, integer-too-large at 10"},
      {"047f80ffffffffffffff3f bfc0ffffffffffffff3f", "accept"},
      {"0000 52 811e", "reject, huffman-padding-invalid at 4"},
      {"0100 80", "blocked, accept"},
      {"0100 81", "blocked, either"},
      {"0100 ff24", "blocked, reject, index-out-of-range at 2"},
      {"0100 82", "blocked, reject, entry-evicted at 2"},
  });
  const SectionOutcome outcome = receiver.read("0480 80 10 60 0139 08 0138 3178 0137");
  BOOST_TEST(show(outcome.fields) == "b=2 c=3 b=9! c=8! x=7!");
  BOOST_TEST((outcome.references == std::vector<std::uint64_t>{1, 2, 1, 2}));
  BOOST_TEST(meanings(receiver.read("0480 10 3178 00").spans, 0) ==
             "encoded insert count 4: Required Insert Count 3; sign 1, Delta Base 0: Base 2; "
             "indexed field line, post-Base index 0: absolute index 2; "
             "literal with literal name, name length 1, never indexed; name; value length 0; 6");
  receiver.decoder.set_list_limit(67);
  BOOST_TEST((!receiver.read("0400 80").over_limit && receiver.read("0400 80 80").over_limit));
}

BOOST_AUTO_TEST_CASE(section_4_5_1_1_the_insert_count_wraps) {
  BOOST_TEST(decode_insert_count(4, 100, 10).value() == 9U);
  for (std::uint64_t count = 8; count <= 13; ++count) {
    BOOST_TEST(decode_insert_count(encode_insert_count(count, 100), 100, 10).value() == count);
  }
  BOOST_TEST(decode_insert_count(4, 100, 0).value() == 3U);
  BOOST_TEST(!decode_insert_count(5, 100, 0));
  BOOST_TEST(!decode_insert_count(1, 100, 0));
  BOOST_TEST(!decode_insert_count(1, 31, 0));
}

BOOST_AUTO_TEST_CASE(section_2_2_1_blocked_streams) {
  Receiver receiver({68, 2});
  Decoder& decoder = receiver.decoder;
  BOOST_TEST(receiver.section("0300 80", 4) == "blocked, accept");
  BOOST_TEST(receiver.section("0200 80", 8) == "blocked, accept");
  BOOST_TEST(receiver.section("0200 80", 12) == "reject, too-many-blocked-streams at 0");
  BOOST_TEST(receiver.section("0281", 12) == "reject, base-negative at 1");
  BOOST_TEST((decoder.held_streams() == std::vector<std::uint64_t>{8, 4}));
  BOOST_TEST(decoder.resume(4).blocked);
  decoder.cancel(4);
  BOOST_TEST(receiver.section("0300 80", 12) == "blocked, accept");
  BOOST_TEST((decoder.holds(8) && !decoder.is_unblocked(8) && !decoder.holds(4)));

  receiver.inserts(kTwoEntries);
  BOOST_TEST(receiver.section("0400 80", 16) == "blocked, accept");
  receiver.inserts(kThirdEntry);
  BOOST_TEST(show(decoder.resume(12).fields) == "b=2");
  const SectionOutcome late = decoder.resume(8);
  BOOST_TEST(verdict(late.findings) == "reject, entry-evicted at 2");
  BOOST_TEST(late.findings.fields_uncertain);
  BOOST_TEST((decoder.held_streams() == std::vector<std::uint64_t>{16}));
}

BOOST_AUTO_TEST_CASE(section_2_2_3_an_entry_that_goes_before_the_stream_is_unblocked) {
  Receiver receiver({220, 1}, kTwoEntries);
  BOOST_TEST(receiver.section("0400 80 82") == "blocked, accept");
  receiver.inserts(kThirdEntry);
  const SectionOutcome outcome = receiver.decoder.resume(0);
  BOOST_TEST(verdict(outcome.findings) == "reject, entry-evicted at 3");
  BOOST_TEST(!outcome.findings.fields_uncertain);
}

BOOST_AUTO_TEST_CASE(section_7_4_our_own_limits) {
  const Receiver strict({68, 1}, kTwoEntries, {.string_length = 1});
  strict.check_inserts({{"80 02 6161", "either, string-too-long at 11"}});
  strict.check_sections({
      {"0000 52 026161 80", "reject, string-too-long at 3, index-out-of-range at 6"},
      {"0000 40 026161", "reject, index-out-of-range at 2"},
  });

  Receiver receiver({68, 3});
  receiver.decoder.read_section(0, octets("0200") + std::string(kHeldSectionsLimit - 1, '\x10'));
  BOOST_TEST(receiver.section("0200 80", 4) == "blocked, accept");
  BOOST_TEST(receiver.section("0200 80", 8) == "blocked, either, held-sections-too-large at 2");
  BOOST_TEST(receiver.read("0200 80", 8).objects_at_once);
}

BOOST_AUTO_TEST_CASE(section_2_1_1_only_evictable_entries_may_go) {
  Sender sender({68, 1});
  BOOST_TEST(sender.send(0, "0200 80", kTwoEntries) == "ok");
  BOOST_TEST(Sender(sender).send(4, "0000", "00") == "evicts-unacknowledged in inserts at 10");
  sender.hear("01");
  BOOST_TEST(Sender(sender).send(4, "0000", "00") == "evicts-referenced in inserts at 10");
  sender.hear("80");
  BOOST_TEST(Sender(sender).send(4, "0200 80", "00") == "evicts-referenced in inserts at 10");
  BOOST_TEST(Sender(sender).send(4, "0300 81", "00") == "evicts-referenced in inserts at 10");
  BOOST_TEST(Sender(sender).send(4, "0000", "3f03 20") == "evicts-unacknowledged in inserts at 12");
  BOOST_TEST(sender.send(4, "0000", "00") == "ok");
  BOOST_TEST(sender.send(8, "0300 81") == "entry-evicted at 2");
}

BOOST_AUTO_TEST_CASE(section_2_1_2_streams_that_could_block_are_limited) {
  Sender sender({68, 1});
  BOOST_TEST(sender.send(0, "0200 80", kTwoEntries) == "ok");
  BOOST_TEST(sender.send(0, "0300 80") == "ok");
  BOOST_TEST(Sender(sender).send(4, "0200 80") == "too-many-blocked-streams at 0");
  sender.hear("80");
  BOOST_TEST(sender.send(4, "0200 80") == "ok");
  BOOST_TEST(Sender(sender).send(4, "0300 80") == "too-many-blocked-streams at 0");
  BOOST_TEST((sender.ledger.outstanding_streams() == std::vector<std::uint64_t>{0, 4}));
  sender.hear("40");
  BOOST_TEST(sender.ledger.streams_at_risk() == 0U);
  BOOST_TEST(Sender(sender).send(4, "0300 81") == "insert-count-too-large at 0");
  BOOST_TEST(Sender(sender).send(4, "0400 80") == "inserts-missing at 0");
  BOOST_TEST(Sender(sender).send(4, "0000", "4161 7f00") == "entry-too-large in inserts at 10");
  BOOST_TEST(sender.send(4, "0300 80") == "ok");
  BOOST_TEST(sender.ledger.outstanding(4) == 2U);
  BOOST_TEST(Sender({0, 0}).send(0, "0000", "20") == "instruction-without-table in inserts at 0");
}

BOOST_AUTO_TEST_CASE(section_4_4_decoder_instructions) {
  Sender sender({68, 2});
  sender.send(0, "0000", kTwoEntries);
  sender.send(4, "0200 80");
  sender.send(kLargestInteger, "0200 80");
  for (const auto& [hex, expected] : Rows{
           {"84 01", "accept"},
           {"84 02", "reject, increment-too-large at 1"},
           {"02 84", "accept"},
           {"00", "reject, increment-zero at 0"},
           {"80", "reject, acknowledgment-unexpected at 0"},
           {"84 84", "reject, acknowledgment-unexpected at 1"},
           {"ff80ffffffffffffff3f 48", "accept"},
           {"7fc1ffffffffffffff3f", "either, integer-too-large at 9"},
           {"7f8000", "either"},
           {"ff80", "unfinished"},
           {"3f", "doomed"},
       }) {
    BOOST_TEST(Sender(sender).hear(hex) == expected, hex);
  }
  BOOST_TEST(!Sender(sender).ledger.hear(octets("84 84")).findings.state_uncertain);
  BOOST_TEST(sender.hear("44 7f") == "unfinished");
  const Heard heard = sender.ledger.hear(octets("01 84"), true);
  BOOST_TEST(verdict(heard.findings) == "reject, acknowledgment-unexpected at 3");
  BOOST_TEST(heard.findings.state_uncertain);
  BOOST_TEST(meanings(heard.spans, 1) ==
             "stream cancellation, stream 64; section acknowledgment, stream 4; 4");
}

BOOST_AUTO_TEST_CASE(writing_what_was_parsed_gives_the_same_octets) {
  const auto rewrite = [](const auto& parsed) {
    std::string wire;
    for (const auto& each : parsed.elements) wire += write(each.element, format()).value();
    return wire;
  };
  const std::string inserts = octets("3f8000 c1 811f 82 00 611f 0131 1f01");
  BOOST_TEST(rewrite(parse_encoder_stream(inserts, format(), kLimits, false)) == inserts);
  const std::string section = octets("ff00 ff01 c1 81 1f00 7100 4100 0f0000 391f 00");
  const ParsedSection parsed = parse_section(section, format(), kLimits, false);
  BOOST_TEST(write(parsed.prefix.value().element).value() + rewrite(parsed) == section);
  BOOST_TEST(verdict(parse_decoder_stream(octets("01 ff"), format(), kLimits, false).findings) ==
             "reject, truncated at 2");
  BOOST_TEST(!write({.kind = FieldLine::Kind::indexed_static, .never_indexed = true}, format()));
}

BOOST_AUTO_TEST_CASE(the_format_is_a_connection_without_a_table) {
  BOOST_TEST((find_format("rfc9204") == all_formats().back() && formats().size() == 6U));
  const HeaderList fields{{":method", "GET"}, {"age", "1"}, {"x", "y", true}};
  const Instructions block = format().new_encoder()->encode(fields);
  const char* const wire = "0000 d1 52 0131 3178 0179";
  BOOST_TEST(format().write(block, Context::request).value() == octets(wire));
  BOOST_TEST(hpack_test::Connection("rfc9204").fields(wire) == show(fields));
  for (const auto& [hex, expected] : Rows{
           {"0100", "reject, insert-count-invalid at 0"},
           {"0000 80", "reject, index-out-of-range at 2"},
           {"0000 d1 00", "reject, insert-count-too-small at 3"},
       }) {
    BOOST_TEST(hpack_test::Connection("rfc9204").judge(hex) == expected, hex);
  }
  BOOST_TEST(!format().write({size_update(0)}, Context::request));
  BOOST_TEST(
      !format().write({{.operation = Operation::literal, .values = {{}}}}, Context::request));

  const auto edited = format().with_tables({.static_entries = {{"a", "b"}}});
  Decoder decoder(*edited, {}, Context::request);
  BOOST_TEST(show(decoder.read_section(0, octets("0000 c0")).fields) == "a=b");
}

BOOST_AUTO_TEST_CASE(the_encoder_keeps_the_rules_and_uses_every_form) {
  std::set<EncoderInstruction::Kind> instructions;
  std::set<FieldLine::Kind> lines;
  for (const StreamSettings settings : {StreamSettings{0, 0}, {200, 0}, {200, 1}, {400, 100}}) {
    StreamEncoder encoder(format(), settings, Context::request);
    Ledger ledger(format(), settings, Context::request);
    const auto tell = [&](DecoderInstruction::Kind kind, std::uint64_t number) {
      const std::string feedback = write(DecoderInstruction{kind, {number}}).value();
      BOOST_REQUIRE(!ledger.hear(feedback).findings.fault &&
                    !encoder.hear(feedback).findings.fault);
    };
    for (std::uint64_t i = 0; i < 60; ++i) {
      const std::string name = "x" + std::to_string(i % 4);
      const HeaderList fields{{":method", "GET"},
                              {"k", "v"},
                              {name, std::to_string(i % 7)},
                              {name, "secret", true},
                              {"age", std::to_string(i % 3)}};
      const StreamEncoder::Written written = encoder.encode(i / 2, fields);
      const Ledger::Sent sent = ledger.send(i / 2, written.section, written.inserts);
      BOOST_REQUIRE(!sent.breach && sent.section.fields == fields);
      for (const auto& each : sent.inserts.instructions) instructions.insert(each.element.kind);
      const ParsedSection parsed = parse_section(written.section, format(), kLimits, false);
      for (const auto& each : parsed.elements) lines.insert(each.element.kind);

      if (i % 5 == 4) tell(DecoderInstruction::Kind::cancellation, i / 2);
      if (i % 3 != 0) continue;
      for (const std::uint64_t stream : ledger.outstanding_streams()) {
        tell(DecoderInstruction::Kind::acknowledgment, stream);
      }
      const std::uint64_t rest = ledger.table().insert_count() - ledger.known_received_count();
      if (rest > 0) tell(DecoderInstruction::Kind::increment, rest);
    }
  }
  BOOST_TEST(instructions.size() == 5U);
  BOOST_TEST(lines.size() == 7U);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::model::rfc9204

#include "fuzzers/tool/seeds.hpp"

#include <fmt/format.h>

#include <unordered_map>
#include <utility>

#include "codec/common/matching.hpp"
#include "conformance/diff/generate/generator.hpp"
#include "conformance/diff/mutate/expansion.hpp"
#include "conformance/http2/frame.hpp"
#include "conformance/judge/bare_instructions.hpp"
#include "conformance/judge/streams/trials.hpp"
#include "conformance/story/field_line.hpp"
#include "conformance/story/writer.hpp"
#include "conformance/subject/adapter/protocol.hpp"
#include "conformance/subject/in_process.hpp"
#include "conformance/suite/suite.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/random.hpp"

namespace hpackcheck::fuzz {
namespace {

using Visitor = std::function<void(const std::string&)>;

// Sixteen-bit indices come round after some 65,000 entries, which no story of a seed's size holds.
// A decoder then gets a range across the turn, with every index in use and without.
void visit_long_connections(const Recipient& recipient, const Visitor& visit) {
  constexpr std::uint32_t kBlocks = 256;
  const auto wire_of = [&](Instructions block) {
    return write_block(*recipient.format, Context::request, std::move(block));
  };
  if (recipient.role == Role::encoder) {
    const Case lists{.headers = {{{.name = "a", .indexing = Indexing::always}}},
                     .shorthand = {.repeats = kBlocks, .copies = kBlocks - 1, .numbered = true}};
    return visit(write_fuzz_input({.cases = {lists}}));
  }
  const Instruction literal{.operation = Operation::literal, .number = {1}, .values = {Text{}}};
  const Case stores{.wire = wire_of(Instructions(kBlocks, literal)), .shorthand = {kBlocks - 1}};
  const Instruction range{Operation::range, Storage::ephemeral, {100}, 200};
  const Instruction wide_range{Operation::range, Storage::ephemeral, {100}, 0xffff};
  Story story{.cases = {stores, {.wire = wire_of({wide_range})}}};
  visit(write_fuzz_input(story));
  story.options[CodecOption::entry_limit] = 0x10000;
  story.cases.back().wire = wire_of({range});
  visit(write_fuzz_input(story));
}

// Two words that the encoders hash alike, which mutation would never find.
std::pair<std::string, std::string> colliding_words() {
  std::unordered_map<std::uint32_t, std::string> seen;
  for (Random random(0);;) {
    const std::string word = fmt::format("{:016x}", random.next());
    const auto [earlier, is_new] = seen.emplace(codec::hash_of(word), word);
    if (!is_new) return {earlier->second, word};
  }
}

// Colliding names and values; and more fields than a format may have room for in a block.
void visit_hard_lists(StreamSettings settings, const Visitor& visit) {
  const auto [one, other] = colliding_words();
  const Case first{.headers = HeaderList{{one, one}},
                   .shorthand = {.repeats = 1},
                   .policy = EncoderPolicy{.indexing = Indexing::always}};
  const Case second{.headers = HeaderList{{one, other}, {other, one}}, .shorthand = {.repeats = 1}};
  visit(write_fuzz_input({.cases = {first, second}, .stream_settings = settings}));
  const Case many{.headers = HeaderList{{"a", ""}, {"b", ""}},
                  .shorthand = {.copies = 4200, .numbered = true}};
  visit(write_fuzz_input({.cases = {first, many, first}, .stream_settings = settings}));
}

// Thousands of lists, whose sections are acknowledged, only counted as received, or cancelled.
void visit_long_conversations(const Visitor& visit) {
  const Case list{.headers = HeaderList{{"a", "b", false, {}, false, Indexing::always}}};
  for (const Step step : {Step::acknowledgment, Step::increment, Step::cancellation}) {
    for (const bool numbered : {false, true}) {
      Story story{.cases = {list, {.shorthand = {.repeats = 5000, .reach = 1}, .step = step}},
                  .stream_settings = {256, 1}};
      story.cases.front().shorthand.numbered = numbered;
      visit(write_fuzz_input(story));
    }
  }
}

void visit_stories(const Recipient& recipient, const Visitor& visit) {
  const auto take = [&](const std::string& /*id*/, const Story& story) {
    Story input = mutation::as_input(story, recipient);
    if (input.cases.empty()) return;
    visit(write_fuzz_input(input));
    if (recipient.role == Role::encoder) return;
    for (Case& each : input.cases) {
      each.cuts.clear();
      each.shorthand.fragment_lengths = {1};
    }
    visit(write_fuzz_input(input));
    if (!recipient.has_streams()) return;
    for (Case& each : input.cases) {
      if (each.step == Step::block) each.shorthand = {.pace = 3, .delay = 1};
    }
    visit(write_fuzz_input(input));
  };
  for_each_builtin_story(
      *recipient.format, [](const std::string&) { return true; }, take);
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    for (const Flavour flavour : {Flavour::valid, Flavour::nearly_valid, Flavour::lists}) {
      take("", generate_story(*recipient.format, flavour, seed));
    }
  }
  if (recipient.role == Role::encoder) {
    visit_hard_lists(recipient.has_streams() ? StreamSettings{4096, 4} : StreamSettings{}, visit);
    if (recipient.has_streams()) visit_long_conversations(visit);
  }
  if (recipient.format->properties().groups) visit_long_connections(recipient, visit);
}

std::string first_line_of(const Story& story) {
  const std::string value = story.cases[0].headers && !story.cases[0].headers->empty()
                                ? story.cases[0].headers->back().value
                                : "";
  return story.context == Context::request ? "GET /" + value + " HTTP/1.1\r\n"
                                           : "HTTP/1.1 200 " + value + "\n";
}

// As a C array, and as a dump with offsets and a column of text.
void visit_hex(std::string_view wire, const Visitor& visit) {
  std::string array;
  std::string dump;
  for (std::size_t at = 0; at < wire.size(); ++at) {
    const std::string digits = to_hex(wire.substr(at, 1));
    array += fmt::format("0x{}, ", digits);
    dump += at % 16 == 0 ? fmt::format("{:08x}  {}", at, digits) : " " + digits;
    if (at % 16 == 15) dump += "  |................|\n";
  }
  for (const std::string& text : {to_hex(wire), "{" + array + "}", dump}) visit(text);
}

void visit_hex_input(const Story& story, const Visitor& visit) {
  for (const Case& each : story.cases) {
    if (each.wire) visit_hex(*each.wire, visit);
    std::string lines;
    for (const Field& field : each.headers.value_or(HeaderList())) {
      lines += write_field_line(field) + "\n";
    }
    visit(lines);
  }
}

std::string request_lines(const Story& story, const model::Format& format, Role role) {
  std::string lines = std::string(protocol::kHello) + "\n";
  protocol::write_opening(lines, {role, format.properties().name, story.context});
  for (const Request& request : requests_for(story, role)) {
    protocol::write_request(lines, request);
    protocol::write_request(lines, {Request::Kind::table});
  }
  return lines;
}

std::string answers_of(const Story& story) {
  std::string lines;
  protocol::write_greeting(lines, {.name = "peer", .never_indexed = true, .whole_blocks = true});
  for (const Case& each : story.cases) {
    if (each.wire) protocol::write_answer(lines, {.wire = *each.wire});
    if (each.headers) protocol::write_answer(lines, {.fields = *each.headers});
    if (!each.error.empty()) {
      protocol::write_answer(lines, {.status = Answer::Status::error, .text = each.error});
    }
  }
  return lines;
}

// The start of the static table, and each block as an example, in plain text and in XML.
void visit_documents(const Story& story, const model::Format& format, const Visitor& visit) {
  std::string text = format.properties().name + "\n\n1.  Static Table\n\n";
  for (std::size_t row = 0; row < 3; ++row) {
    const Field& entry = format.tables().static_entries[row];
    text += fmt::format("   | {} | {} | {} |\n", row + 1, entry.name, entry.value);
  }
  visit(text);
  text = format.properties().name + "\n";
  std::size_t number = 0;
  for (const Case& each : story.cases) {
    if (!each.wire || !each.headers) continue;
    text += fmt::format("\nC.{}.  Example\n\n   Hex dump:\n\n", ++number);
    for (std::size_t at = 0; at < each.wire->size(); at += 2) {
      text += fmt::format("   {} | ..\n", to_hex(each.wire->substr(at, 2)));
    }
    text += "\n   Decoded header list:\n\n";
    for (const Field& field : *each.headers) text += "   " + write_field_line(field) + "\n";
    visit(text);
    visit("<rfc><section title='Examples'><artwork><![CDATA[" + text +
          "]]></artwork></section></rfc>");
  }
}

std::string frames_of(const Story& story) {
  using http2::Type;
  std::string octets(story.context == Context::request ? http2::kClientPreface : "");
  octets += http2::write_frame(Type::settings, 0, 0);
  for (const Case& each : story.cases) {
    const std::string wire = each.wire.value_or("");
    octets += http2::write_frame(Type::headers, 0, 1, wire.substr(0, wire.size() / 2));
    octets +=
        http2::write_frame(Type::continuation, http2::kEndHeaders, 1, wire.substr(wire.size() / 2));
  }
  return octets;
}

void visit_texts(std::string_view target, const model::Format& format, Story story,
                 const Visitor& visit) {
  if (target == "frame_reader" || target == "evidence_reader") visit(frames_of(story));
  if (target == "capture_reader") {
    const std::string frames = frames_of(story).substr(0, 0x7f);
    visit(static_cast<char>(frames.size()) + frames);
  }
  if (target == "first_line") visit(first_line_of(story));
  if (target == "hex_input") visit_hex_input(story, visit);
  if (target == "spec_reader") visit_documents(story, format, visit);
  if (target == "protocol_answers") visit(answers_of(story));
  if (target == "protocol_requests") {
    for (const Role role : {Role::decoder, Role::encoder})
      visit(request_lines(story, format, role));
  }
  if (target == "story_reader") {
    for (const Case& each : std::exchange(story.cases, {})) {
      story.cases = {each};
      visit(write_story(story));
    }
  }
}

// Both sides of a conversation with our codec. An encoder's feedback is that of a trial.
void visit_dialogue(std::string_view target, const model::Format& format, const Story& story,
                    const Visitor& visit) {
  const std::unique_ptr<InProcess> builtin = make_codec();
  const Opening opening{role_of(story), format.properties().name, story.context};
  std::vector<Request> requests = streams::requests_of(story, format);
  Story written;
  if (opening.role == Role::encoder)
    streams::try_encoder(story, {*builtin, format}, true, &written);
  for (const Case& each : written.cases) {
    if (each.headers)
      requests.push_back(
          {.kind = Request::Kind::send, .number = *each.number, .fields = &*each.headers});
    if (each.step == Step::acknowledge)
      requests.push_back(
          {.kind = Request::Kind::acknowledge, .wire = *each.wire, .cuts = each.cuts});
  }
  std::string lines;
  if (target == "protocol_requests") {
    protocol::write_opening(lines, opening);
    for (const Request& request : requests) protocol::write_request(lines, request);
  } else {
    for (const Answer& answer : builtin->converse(opening, requests).answers)
      protocol::write_answer(lines, answer);
  }
  visit(lines);
}

void visit_texts_of_streams(std::string_view target, const model::Format& format,
                            const Visitor& visit) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    for (const Flavour flavour : {Flavour::valid, Flavour::nearly_valid, Flavour::lists}) {
      const Story story = generate_story(format, flavour, seed);
      if (target == "story_reader") visit_texts(target, format, story, visit);
      if (target.starts_with("protocol_")) visit_dialogue(target, format, story, visit);
    }
  }
}

}  // namespace

void for_each_seed(const Target& target, const Visitor& visit) {
  if (target.recipient) return visit_stories(*target.recipient, visit);
  for (const model::Format* format : model::all_formats()) {
    if (format->properties().streams) {
      visit_texts_of_streams(target.name, *format, visit);
      continue;
    }
    for_each_vector(*format, [&](const std::string& /*id*/, Story story) {
      visit_texts(target.name, *format, std::move(story), visit);
    });
  }
}

}  // namespace hpackcheck::fuzz

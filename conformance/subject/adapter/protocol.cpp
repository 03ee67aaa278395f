#include "conformance/subject/adapter/protocol.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "conformance/story/words.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/lines.hpp"

namespace hpackcheck::protocol {
namespace {

// A carriage return is let pass for the sake of Windows runtimes.
bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r'; }

void write_octets(std::string& line, std::string_view octets) {
  if (octets.empty()) return;
  line += ' ';
  append_hex(line, octets);
}

void write_fields(std::string& line, const HeaderList& fields) {
  for (const Field& field : fields) {
    line += ' ';
    append_hex(line, field.name);
    line += ':';
    append_hex(line, field.value);
    if (field.never_indexed) line += ":n";
  }
}

bool read_payload(std::string_view words, Payload payload, Answer& answer) {
  for (std::string_view word; !(word = take_word(words)).empty();) {
    if (payload == Payload::fields || payload == Payload::fields_or_blocked) {
      std::optional<Field> field = read_field(word);
      if (!field) return false;
      answer.fields.push_back(std::move(*field));
    } else {
      std::optional<std::string> octets = from_hex(word);
      const bool is_second = payload == Payload::section_and_inserts && !answer.wire.empty();
      std::string& target = is_second ? answer.inserts : answer.wire;
      if (payload == Payload::nothing || !octets || !target.empty()) return false;
      target = std::move(*octets);
    }
  }
  return true;
}

}  // namespace

std::string_view take_word(std::string_view& line) {
  const auto start = std::find_if_not(line.begin(), line.end(), is_blank);
  const auto end = std::find_if(start, line.end(), is_blank);
  const std::string_view word(start, end);
  line = {end, line.end()};
  return word;
}

std::optional<Field> read_field(std::string_view word) {
  const bool never_indexed = word.ends_with(":n");
  if (never_indexed) word.remove_suffix(2);
  const std::size_t colon = word.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  std::optional<std::string> name = from_hex(word.substr(0, colon));
  std::optional<std::string> value = from_hex(word.substr(colon + 1));
  if (!name || !value) return std::nullopt;
  return Field{std::move(*name), std::move(*value), never_indexed};
}

void write_opening(std::string& lines, const Opening& opening) {
  lines += fmt::format("new {} {} {}\n", word_for(opening.role), opening.format,
                       word_for(opening.context));
}

void write_request(std::string& lines, const Request& request) {
  lines += name_of(request.kind);
  if (has_number(request.kind)) lines += fmt::format(" {}", request.number);
  if (request.kind == Request::Kind::settings) {
    const StreamSettings& settings = request.settings;
    lines += fmt::format(" {} {}", settings.max_table_capacity, settings.blocked_streams);
  } else if (has_fields(request.kind)) {
    write_fields(lines, *request.fields);
  } else {
    request.for_each_fragment([&lines](std::string_view fragment, bool /*last*/) {
      write_octets(lines, fragment);
      return true;
    });
  }
  lines += '\n';
}

void write_greeting(std::string& lines, const Traits& traits) {
  std::string name = traits.name;
  std::replace_if(
      name.begin(), name.end(), [](char c) { return is_blank(c) || c == '\n'; }, '-');
  lines += fmt::format("ok {}{}{}\n", name, traits.never_indexed ? " never-indexed" : "",
                       traits.whole_blocks ? " whole-blocks" : "");
}

void write_answer(std::string& lines, const Answer& answer) {
  constexpr std::string_view kWords[] = {"ok", "error", "refused", "unsupported", "blocked"};
  lines += kWords[static_cast<std::size_t>(answer.status)];
  if (answer.status == Answer::Status::ok) {
    write_fields(lines, answer.fields);
    write_octets(lines, answer.wire);
    write_octets(lines, answer.inserts);
  } else if (answer.status == Answer::Status::error && !answer.text.empty()) {
    lines += ' ';
    std::replace_copy(answer.text.begin(), answer.text.end(), std::back_inserter(lines), '\n', ' ');
  }
  lines += '\n';
}

Payload payload_for(Request::Kind kind) {
  using enum Request::Kind;
  if (kind == decode || kind == table || kind == references) return Payload::fields;
  if (kind == section || kind == resume) return Payload::fields_or_blocked;
  if (kind == encode || kind == feedback) return Payload::octets;
  return kind == send ? Payload::section_and_inserts : Payload::nothing;
}

bool has_number(Request::Kind kind) {
  using enum Request::Kind;
  return kind == resize || kind == limit || kind == section || kind == resume || kind == cancel ||
         kind == send;
}

bool has_fields(Request::Kind kind) {
  return kind == Request::Kind::encode || kind == Request::Kind::send;
}

bool has_octets(Request::Kind kind) {
  using enum Request::Kind;
  return kind == decode || kind == inserts || kind == section || kind == acknowledge;
}

std::optional<Traits> read_greeting(std::string_view line) {
  const std::string_view status = take_word(line);
  if (status != "ok" && status != "unsupported") return std::nullopt;
  Traits traits;
  for (std::string_view word; status == "ok" && !(word = take_word(line)).empty();) {
    if (word == "never-indexed") {
      traits.never_indexed = true;
    } else if (word == "whole-blocks") {
      traits.whole_blocks = true;
    } else if (traits.name.empty()) {
      traits.name = word;
    }
  }
  return traits;
}

std::optional<Answer> read_answer(std::string_view line, Payload payload) {
  const std::string_view word = take_word(line);
  Answer answer;
  if (word == "ok") {
    return read_payload(line, payload, answer) ? std::optional(std::move(answer)) : std::nullopt;
  }
  if (word == "error") {
    answer.status = Answer::Status::error;
  } else if (word == "refused") {
    answer.status = Answer::Status::refused;
  } else if (word == "unsupported") {
    answer.status = Answer::Status::unsupported;
  } else if (word == "blocked" && payload == Payload::fields_or_blocked) {
    answer.status = Answer::Status::blocked;
  } else {
    return std::nullopt;
  }
  answer.text = trimmed(line).substr(0, 1000);
  return answer;
}

std::string_view describe(Payload payload) {
  constexpr std::string_view kPhrases[] = {
      "`ok` alone", "`ok` and words of HEXNAME:HEXVALUE", "`ok` and one word of hex",
      "`blocked`, or `ok` and words of HEXNAME:HEXVALUE", "`ok` and one or two words of hex"};
  return kPhrases[static_cast<std::size_t>(payload)];
}

}  // namespace hpackcheck::protocol

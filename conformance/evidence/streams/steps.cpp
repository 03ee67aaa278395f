#include "conformance/evidence/streams/steps.hpp"

#include <fmt/format.h>

#include <charconv>
#include <set>

#include "conformance/evidence/streams/recording.hpp"
#include "conformance/model/rfc9204/instructions.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

std::string_view without_comment(std::string_view line) { return trimmed(take_until(line, '#')); }

std::string_view take_step_word(std::string_view& line) {
  const std::string_view word = line.substr(0, line.find_first_of(kBlanks));
  line = trimmed(line.substr(word.size()));
  return word;
}

}  // namespace

// "Section 4.1 has this:" may be prose before a paste, so the first line must be a step throughout.
bool looks_like_steps(std::string_view text) {
  while (!text.empty()) {
    std::string_view line = without_comment(take_line(text));
    if (line.empty()) continue;
    const std::string_view word = take_until(line, ' ');
    return (word == "settings" || word == "inserts" || word == "section") && !line.empty() &&
           line.find_first_not_of("0123456789abcdefABCDEF \t") == kNowhere;
  }
  return false;
}

void read_steps(std::string_view text, const std::string& name, const Source& source,
                Listener& listener) {
  std::optional<StreamSettings> settings;
  std::vector<Case> cases;
  std::set<std::uint64_t> streams;
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = without_comment(take_line(text));
    const auto take_number = [&] {
      const std::string_view word = take_step_word(line);
      std::uint64_t value = 0;
      const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
      if (error == std::errc{} && end == word.data() + word.size() &&
          value <= model::rfc9204::kLargestInteger)
        return value;
      throw InputError(name, number,
                       fmt::format(R"(expected a number up to 2^62-1, not "{}")", abridged(word)));
    };
    const std::string_view word = take_step_word(line);
    if (word == "settings" && !settings && cases.empty()) {
      settings = {take_number(), take_number()};
      if (!line.empty()) throw InputError(name, number, R"("settings" takes two numbers)");
    } else if (word == "inserts") {
      cases.push_back({.wire = read_hex_block(line, name, number), .step = Step::inserts});
    } else if (word == "section") {
      const std::uint64_t stream = take_number();
      if (!streams.insert(stream).second)
        throw InputError(name, number, fmt::format("a second section for stream {}", stream));
      cases.push_back({.wire = read_hex_block(line, name, number), .number = stream});
    } else if (!word.empty()) {
      throw InputError(name, number,
                       fmt::format(R"(expected "inserts" or "section", not "{}")", abridged(word)));
    }
  }
  listener.note(fmt::format("{}: read as steps of QPACK with {}", escaped(name),
                            counted(streams.size(), "section", "sections")));
  play_pasted_steps(std::move(cases), settings, source, listener);
}

std::string write_steps(const Story& story) {
  std::string text = fmt::format("settings {} {}\n", story.stream_settings.max_table_capacity,
                                 story.stream_settings.blocked_streams);
  for (std::size_t index = 0; index < story.cases.size(); ++index) {
    const Case& each = story.cases[index];
    if (each.step == Step::inserts) text += fmt::format("inserts {}\n", to_hex(*each.wire));
    if (each.step == Step::block)
      text += fmt::format("section {} {}\n", stream_of(story, index), to_hex(*each.wire));
  }
  return text;
}

}  // namespace hpackcheck

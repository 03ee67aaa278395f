#include "conformance/revisions/spec/check/streams/streams.hpp"
#include "conformance/revisions/spec/read/scanner.hpp"

namespace hpackcheck::spec {
namespace {

constexpr auto kCardinals = word_list("one", "two", "three", "four", "five", "six", "seven",
                                      "eight", "nine", "ten", "eleven", "twelve");
constexpr auto kOrdinals = word_list("first", "second", "third", "fourth", "fifth", "sixth",
                                     "seventh", "eighth", "ninth", "tenth", "eleventh", "twelfth");

// The running text that follows a "for example". Each number is sought after the last.
class Passage {
 public:
  Passage(const PrintedOctets& prose, std::size_t start)
      : prose_(prose), words_(std::string_view(prose.octets).substr(start, kLength)) {}

  std::optional<PrintedNumber> number_after(std::string_view phrase) {
    if (!words_.seek(phrase)) return std::nullopt;
    const std::size_t line = prose_.line_at(words_.rest().data() - prose_.octets.data());
    const std::string_view word = words_.until(" .,;");
    std::optional<std::uint32_t> value = to_number(word);
    for (std::uint32_t at = 0; at < kOrdinals.size(); ++at) {
      if (word == kCardinals[at] || word == kOrdinals[at]) value = at + 1;
    }
    return value ? std::optional(PrintedNumber{*value, line}) : std::nullopt;
  }

  // Only the first mistake is reported, since a wrong premise spoils all that follows.
  void expect(std::string_view phrase, std::int64_t due, std::string_view premises) {
    const auto printed = number_after(phrase);
    if (!printed || printed->value == due || !findings.empty()) return;
    note_misprint(findings, printed->line, "the number after \"{}\" is {}, but with {} it is {}",
                  phrase, printed->value, premises, due);
  }

  Findings findings;

 private:
  static constexpr std::size_t kLength = 400;

  const PrintedOctets& prose_;
  Scanner words_;
};

// Section 4.5.1.1.
bool check_wrapped_count(Passage& passage) {
  const auto capacity = passage.number_after("dynamic table is");
  if (!capacity) return false;
  const std::string table = fmt::format("a table of {}", capacity->value);
  passage.expect("modulo", std::int64_t{2} * (capacity->value / model::kEntryOverhead), table);
  const auto inserts = passage.number_after("has received");
  const auto encoded = passage.number_after("encoded value of");
  if (!inserts || !encoded) return false;
  const auto count = qpack::decode_insert_count(encoded->value, capacity->value, inserts->value);
  const std::string premises = fmt::format("{}, {} inserts and an encoded value of {}", table,
                                           inserts->value, encoded->value);
  if (count) passage.expect("insert count is", static_cast<std::int64_t>(*count), premises);
  if (!count && passage.findings.empty())
    note_misprint(passage.findings, encoded->line, "no count is valid with {}", premises);
  return true;
}

// Section 4.5.1.2. The text counts entries from one.
bool check_base(Passage& passage) {
  const auto count = passage.number_after("insert count of");
  const auto sign = passage.number_after("sign bit of");
  const auto delta = passage.number_after("delta base of");
  if (!count || !sign || !delta) return false;
  const std::int64_t offset = delta->value;
  const std::int64_t base = count->value + (sign->value == 0 ? offset : -offset - 1);
  passage.expect("sets the base to", base,
                 fmt::format("a count of {}, a sign of {} and a Delta Base of {}", count->value,
                             sign->value, delta->value));
  passage.expect("indexing for", std::max<std::int64_t>(count->value - base, 0),
                 fmt::format("a count of {} and a Base of {}", count->value, base));
  for (const bool is_relative : {true, false}) {
    const auto index =
        passage.number_after(is_relative ? "relative index of" : "post-base index of");
    if (!index) continue;
    passage.expect("refers to the", is_relative ? base - index->value : base + index->value + 1,
                   fmt::format("a Base of {} and an index of {}", base, index->value));
  }
  return true;
}

}  // namespace

std::size_t check_worked_prefixes(const Outline& outline, Findings& findings) {
  std::size_t count = 0;
  for (const Section& section : outline.sections) {
    const std::string& text = section.prose.octets;
    for (const auto check : {check_wrapped_count, check_base}) {
      for (std::size_t at = 0; (at = text.find("for example", at)) != kNowhere; ++at) {
        Passage passage(section.prose, at);
        if (!check(passage)) continue;
        findings.insert(findings.end(), passage.findings.begin(), passage.findings.end());
        ++count;
        break;
      }
    }
  }
  return count;
}

}  // namespace hpackcheck::spec

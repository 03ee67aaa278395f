// What an example assumes: its direction, its table size, and the blocks that came before it.
#include <array>

#include "conformance/revisions/spec/read/outline.hpp"
#include "conformance/revisions/spec/read/scanner.hpp"

namespace hpackcheck::spec {
namespace {

// What the prose of one section says.
struct Statements {
  std::optional<PrintedNumber> setting{};
  std::optional<PrintedNumber> hint{};  // A number that may be the table's size.
  bool independent = false;
  bool connected = false;
  bool repeats = false;  // It shows the examples of the section before it again.
};

// The first number that counts octets, rather than sections or entries.
std::optional<PrintedNumber> size_in(std::string_view sentence, const PrintedOctets& prose) {
  std::string_view before;
  for (Scanner words(sentence); !words.done();) {
    const std::string_view word = words.word();
    std::string digits(word.substr(0, word.find_first_of("-.;)")));
    std::erase(digits, ',');
    const bool names = contains_any(before, {"section", "rfc", "appendix", "figure", "index"});
    const bool dotted = word.find('.') < word.size() - 1;
    const auto size = digits == "zero" ? 0 : to_number(digits);
    if (size && !names && !dotted) {
      return PrintedNumber{*size, prose.line_at(word.data() - prose.octets.data())};
    }
    before = word;
  }
  return std::nullopt;
}

Statements statements_of(const Section& section) {
  const std::string_view prose = section.prose.octets;
  Statements said{
      .independent = contains_any(prose, {"independent", "unrelated", "separate connections"}),
      .connected = contains_any(prose, {"same connection", "consecutive", "successive"}),
      .repeats = contains(prose, "same examples")};
  for (std::string_view rest = prose; !rest.empty();) {
    const std::string_view sentence = rest.substr(0, rest.find(". "));
    rest.remove_prefix(std::min(sentence.size() + 2, rest.size()));
    const std::size_t named = sentence.find("settings_header_table_size");
    if (named != std::string_view::npos && !said.setting) {
      said.setting = size_in(sentence.substr(named), section.prose);
    }
    if (!said.hint && contains_any(sentence, {"table", "octet", "byte"})) {
      said.hint = size_in(sentence, section.prose);
    }
    if (!said.setting && contains(sentence, "table size is set to")) {
      said.setting = size_in(sentence.substr(sentence.find("is set to")), section.prose);
    }
  }
  return said;
}

std::optional<Context> direction_of_fields(const Example& example) {
  for (const auto* list : {&example.input, &example.decoded}) {
    if (!*list) continue;
    for (const PrintedField& row : (*list)->rows) {
      const std::string name = row.text.field().name;
      if (name == ":status") return Context::response;
      if (name == ":method" || name == ":path") return Context::request;
    }
  }
  return std::nullopt;
}

// The examples from `first` up to `end`.
struct Series {
  std::size_t first = 0;
  std::size_t end = 0;
};

struct Assumptions {
  bool connected = true;
  bool hints = false;
  std::optional<PrintedNumber> setting{};  // Where none is stated.
  Context context = Context::request;      // Likewise.
};

class Interpreter {
 public:
  explicit Interpreter(const Outline& outline)
      : sections_(outline.sections), examples_(outline.examples), counts_(sections_.size()) {
    for (const Section& section : sections_) said_.push_back(statements_of(section));
    for (const Example& example : examples_) ++counts_[example.section];
  }

  std::vector<std::vector<Reading>> run() {
    std::vector<std::vector<Reading>> all;
    for (Series series; series.end < examples_.size();) {
      series = {series.end, series.end + 1};
      while (series.end < examples_.size() && follows_on(series.end)) ++series.end;
      std::vector<Reading>& readings = all.emplace_back();
      for (const Assumptions& assumed : choices(series))
        readings.push_back(arrange(series, assumed));
      last_setting_ = readings[0][0].turns[0].setting;
    }
    return all;
  }

 private:
  // A series is the examples of one section, or of sibling sections that have one each.
  bool follows_on(std::size_t example) const {
    const std::size_t here = examples_[example].section;
    const std::size_t before = examples_[example - 1].section;
    return here == before || (sections_[here].parent == sections_[before].parent &&
                              counts_[here] == 1 && counts_[before] == 1);
  }

  // The section whose prose speaks for a whole series.
  std::size_t home_of(Series series) const {
    const std::size_t section = examples_[series.first].section;
    return counts_[section] > 1 ? section : sections_[section].parent.value_or(section);
  }

  bool looks_consecutive(Series series) const {
    const std::size_t last = examples_[series.end - 1].section;
    return counts_[last] > 1 || contains_any(lowered(sections_[last].title),
                                             {"second", "third", "fourth", "next", "last"});
  }

  std::optional<Context> direction_of(const Example& example) const {
    if (const auto by_fields = direction_of_fields(example)) return by_fields;
    for (std::optional<std::size_t> at = example.section; at; at = sections_[*at].parent) {
      if (const auto by_title = direction_named(lowered(sections_[*at].title))) return by_title;
    }
    return direction_named(example.caption);
  }

  // What stands before the first heading is about the protocol, unless the examples stand there.
  std::optional<PrintedNumber> setting_around(std::size_t section, bool hints) const {
    for (std::size_t at = section;;) {
      if (said_[at].setting) return said_[at].setting;
      if (hints && said_[at].hint) return said_[at].hint;
      at = sections_[at].parent.value_or(0);
      if (at == 0) return std::nullopt;
    }
  }

  std::vector<Assumptions> choices(Series series) const {
    const std::size_t section = examples_[series.first].section;
    const Statements& said = said_[home_of(series)];
    std::vector<Assumptions> all{
        {.connected = said.connected || (!said.independent && looks_consecutive(series))}};
    const auto vary = [&all](auto change) {
      for (std::size_t at = 0, count = all.size(); at < count; ++at) {
        all.push_back(all[at]);
        change(all.back());
      }
    };
    if (said.repeats) all[0].setting = last_setting_;
    if (!setting_around(section, false)) {
      vary([](Assumptions& other) { other.hints = true; });
      if (last_setting_) {
        vary([&](Assumptions& other) {
          other.setting = said.repeats ? std::nullopt : last_setting_;
        });
      }
    }
    if (said.connected == said.independent && series.end > series.first + 1) {
      vary([](Assumptions& other) { other.connected = !other.connected; });
    }
    if (!direction_of(examples_[series.first])) {
      vary([](Assumptions& other) { other.context = Context::response; });
    }
    return all;
  }

  Reading arrange(Series series, const Assumptions& assumed) const {
    Reading reading;
    std::array<std::optional<std::size_t>, 2> open;  // The connection of each direction.
    Context context = assumed.context;
    for (std::size_t at = series.first; at < series.end; ++at) {
      const std::size_t section = examples_[at].section;
      const bool alone = counts_[section] == 1;
      context = direction_of(examples_[at]).value_or(context);
      std::optional<std::size_t>& connection = open[context == Context::request ? 0 : 1];
      Turn turn{at, alone ? said_[section].setting : std::nullopt};
      if (!connection || !assumed.connected ||
          (alone && lowered(sections_[section].title).starts_with("first "))) {
        connection = reading.size();
        reading.push_back({context});
        turn.setting = setting_around(section, assumed.hints);
        if (!turn.setting) turn.setting = assumed.setting;
      }
      reading[*connection].turns.push_back(turn);
    }
    return reading;
  }

  const std::vector<Section>& sections_;
  const std::vector<Example>& examples_;
  std::vector<std::size_t> counts_;  // Of the examples in each section.
  std::vector<Statements> said_;
  std::optional<PrintedNumber> last_setting_;
};

}  // namespace

std::vector<std::vector<Reading>> readings_of(const Outline& outline) {
  return Interpreter(outline).run();
}

}  // namespace hpackcheck::spec

#include "conformance/revisions/spec/read/exchanges.hpp"

#include <utility>

#include "conformance/revisions/spec/read/scanner.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/input_error.hpp"

namespace hpackcheck::spec {
namespace {

// They bound the time of a replay.
constexpr std::size_t kMostExchangeLines = 2000;
constexpr std::size_t kLongestExchangeLine = 200;

const Form* take_title(Scanner& words) {
  if (words.rest().starts_with("required insert count")) return &kSectionPrefix;
  for (const Form& form : kForms) {
    if (words.take(lowered(form.title))) return &form;
  }
  return nullptr;
}

std::optional<Quantity> take_quantity(Scanner& words) {
  constexpr auto kNames = words_for(Quantity{});
  for (std::size_t at = 0; at < kNames.size(); ++at) {
    if (words.take(lowered(kNames[at]))) return static_cast<Quantity>(at);
  }
  return std::nullopt;
}

// Reads the right-hand column for one element, line by line.
class WordReader {
 public:
  explicit WordReader(const Form* form) {
    if (form == nullptr || form == &kSectionPrefix) return;
    subject_ = form->channel != Channel::decoder ? Quantity::index : Quantity::stream;
    if (form->title.ends_with("Capacity")) subject_ = Quantity::capacity;
    if (form->title.ends_with("Increment")) subject_ = Quantity::increment;
  }

  bool read(Scanner words, std::size_t line, PrintedElement& element) {
    while (!words.done()) {
      if (const bool is_static = words.take("static table");
          is_static || words.take("dynamic table")) {
        element.is_static = {is_static ? 1U : 0U, line};
      } else if (const auto quantity = take_quantity(words)) {
        subject_ = quantity;
        if (subject_ == Quantity::absolute_index) sign_ = 0;
        if (sign_ == 0 && is_after_absolute_ && subject_ != Quantity::absolute_index) sign_ = 1;
        is_after_absolute_ = subject_ == Quantity::absolute_index;
      } else if (is_digit(words.rest()[0])) {
        const auto number = words.number();
        if (!number || (!subject_ && sign_ == 0)) return false;
        element.statements.push_back({std::exchange(subject_, {}), {*number, line}, sign_});
        is_after_absolute_ = false;
      } else if (!read_punctuation(words)) {
        return false;
      }
    }
    return true;
  }

 private:
  bool read_punctuation(Scanner& words) {
    if (sign_ == 0 || subject_) return !words.run_of("=(),:").empty();
    if (words.take("=")) {
      sign_ = 0;
      subject_ = Quantity::absolute_index;
    } else if (const bool adds = words.take("+"); adds || words.take("-")) {
      sign_ = adds ? 1 : -1;
    } else {
      return words.take(")");
    }
    return true;
  }

  std::optional<Quantity> subject_;  // Of the next number.
  bool is_after_absolute_ = false;
  int sign_ = 0;
};

// "(name=value)", as against "(Stream=4)".
bool starts_field(std::string_view text) {
  return text.size() > 1 && text[0] == '(' && !is_upper(text[1]) && !is_digit(text[1]);
}

bool is_detail(std::string_view text) {
  const std::string lower = lowered(text);
  Scanner words(lower);
  return words.done() || !is_letter(lower[0]) || words.take("static table") ||
         words.take("dynamic table") || take_quantity(words);
}

struct Columns {
  std::string digits{};
  std::string_view words{};
};

std::optional<Columns> columns_of(const SourceLine& line) {
  if (!line.is_text() || !contains(line.text, "|")) return std::nullopt;
  std::string_view rest = line.text;
  Columns columns{std::string(take_until(rest, '|')), trimmed(rest)};
  std::erase_if(columns.digits, [](char c) { return c == ' ' || c == '\t'; });
  return columns;
}

const Form* title_of(const Columns& columns) {
  const std::string lower = lowered(columns.words);
  Scanner words(lower);
  return take_title(words);
}

class ExchangeReader {
 public:
  // False if the line belongs to no exchange.
  bool read(const SourceLine& line) {
    if (line.is_heading()) section_ = line.section;
    is_open_ = line.is_text() && (read_stream(line) || read_drawing(line) || read_row(line) ||
                                  (is_open_ && !line.after_gap() && cannot_read(line)));
    return is_open_;
  }

  std::vector<Exchange> finish() {
    for (Exchange& exchange : exchanges_) {
      if (!exchange.drawing) continue;
      const Drawing& drawing = *exchange.drawing;
      if (!exchange.misprints.empty() && exchange.misprints.back().line >= drawing.line) continue;
      if (!drawing.size) {
        const std::size_t last = drawing.entries.empty() ? 0 : drawing.entries.back().line;
        note_unreadable(exchange.misprints, std::max(drawing.line, last),
                        "this table needs a line \"Size=\" below it");
      }
    }
    return std::move(exchanges_);
  }

 private:
  Exchange& current() { return exchanges_.back(); }

  void start(const SourceLine& line) { exchanges_.push_back({section_, line.number}); }

  bool cannot_read(const SourceLine& line, std::string_view what = "this line") {
    note_unreadable(current().misprints, line.number, fmt::format("{} cannot be read", what));
    return true;
  }

  bool read_stream(const SourceLine& line) {
    Scanner words(line.text);
    if (!words.take("Stream:") || contains(words.rest(), " ")) return false;
    start(line);
    const auto number = to_number(words.rest());
    current().stream = number.value_or(0);
    if (number) current().channel = Channel::request;
    if (lowered(words.rest()) == "encoder") current().channel = Channel::encoder;
    if (lowered(words.rest()) == "decoder") current().channel = Channel::decoder;
    return true;
  }

  bool read_drawing(const SourceLine& line) {
    if (!is_open_ || (contains(line.text, "|") && !current().drawing)) return false;
    const auto drawing = [&]() -> Drawing& {
      std::optional<Drawing>& drawn = current().drawing;
      return drawn ? *drawn : drawn.emplace(Drawing{line.number});
    };
    Scanner words(line.text);
    if (words.take("Abs") && words.take("Ref")) {
      drawing();
    } else if (line.text.starts_with('^') && contains(line.text, "acknowledged")) {
      if (drawing().acknowledged) return cannot_read(line, "a second acknowledged line");
      drawing().acknowledged = {static_cast<std::uint32_t>(drawing().entries.size()), line.number};
    } else if (words.take("Size") && words.take("=")) {
      const auto size = to_number(words.rest());
      if (!size || drawing().size) return cannot_read(line, "this size");
      drawing().size = {*size, line.number};
    } else {
      const auto absolute = to_number(words.word());
      const auto references = to_number(words.word());
      const std::string name(words.word());
      if (!absolute || !references || name.starts_with('|') || drawing().size) return false;
      drawing().entries.push_back(
          {line.number, *absolute, *references, {name, std::string(words.rest())}});
    }
    return true;
  }

  bool read_row(const SourceLine& line) {
    const std::optional<Columns> columns = columns_of(line);
    if (!columns) return false;
    const std::optional<std::string> octets = from_hex(columns->digits);
    const Form* form = title_of(*columns);
    const bool is_of_another = is_open_ && line.after_blank && !current().elements.empty() &&
                               form != nullptr &&
                               (form == &kSectionPrefix || form->channel != current().channel);
    if (!is_open_ || current().drawing || is_of_another) {
      if (form == nullptr || !octets || octets->empty()) return false;
      start(line);  // Its "Stream:" line is missing.
    }
    std::vector<PrintedElement>& elements = current().elements;
    const bool in_field = !elements.empty() && is_unclosed(elements.back().field);
    const bool second_field = !elements.empty() && !in_field && starts_field(columns->words) &&
                              elements.back().field.line_count() > 0;
    if (elements.empty() || form != nullptr || second_field ||
        (!in_field && !columns->digits.empty() && !is_detail(columns->words))) {
      elements.push_back({.line = line.number, .form = form});
      word_reader_ = WordReader(form);
      if (form == nullptr) {
        note_unreadable(current().misprints, line.number,
                        "an instruction or field line must start here, with its octets and name");
      }
    }
    PrintedElement& element = elements.back();
    element.wire.add(octets.value_or(""), line.number);
    if (!octets) element.garbled = cannot_read(line, "this hex");
    read_words(columns->words, line, element);
    return true;
  }

  static bool is_unclosed(const WrappedText& field) {
    return field.line_count() > 0 && !field.joined().ends_with(')');
  }

  void read_words(std::string_view text, const SourceLine& line, PrintedElement& element) {
    if (text.empty() || element.form == nullptr) return;
    if (starts_field(text) || is_unclosed(element.field)) {
      return element.field.add(text, line.number);
    }
    const std::string lower = lowered(text);
    Scanner words(lower);
    if (line.number == element.line) take_title(words);
    if (!word_reader_.read(words, line.number, element)) cannot_read(line, "this interpretation");
  }

  std::vector<Exchange> exchanges_;
  std::string section_;
  bool is_open_ = false;
  WordReader word_reader_{nullptr};
};

}  // namespace

std::vector<Exchange> take_exchanges(Lines& lines, std::string_view source) {
  ExchangeReader reader;
  Lines others;
  std::size_t taken = 0;
  for (SourceLine& line : lines) {
    if (!reader.read(line)) {
      others.push_back(std::move(line));
    } else if (++taken > kMostExchangeLines || line.text.size() > kLongestExchangeLine) {
      throw InputError(source, line.number,
                       fmt::format("the examples may have at most {} lines of {} characters",
                                   kMostExchangeLines, kLongestExchangeLine));
    }
  }
  lines = std::move(others);
  return reader.finish();
}

std::optional<Field> stated_field(const PrintedElement& element) {
  const std::string text = element.field.joined();
  const std::size_t equals = text.find('=');
  if (equals == kNowhere || !text.ends_with(')')) return std::nullopt;
  return Field{text.substr(1, equals - 1), text.substr(equals + 1, text.size() - equals - 2)};
}

}  // namespace hpackcheck::spec

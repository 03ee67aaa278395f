#include "conformance/evidence/lists/lists.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "conformance/evidence/stories.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

// A value may end in a blank, but if every line does, an editor has put it there.
bool is_padded(std::string_view text) {
  std::size_t fields = 0;
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    if (trimmed(line).empty() || line.starts_with('#')) continue;
    if (!line.ends_with(' ')) return false;
    ++fields;
  }
  return fields > 1;
}

// A line is a name, a tab and a value, with no escapes. A blank line ends a list.
std::string read_qif(std::string_view text, const std::string& name,
                     const std::function<void(HeaderList)>& take) {
  const bool has_padding = is_padded(text);
  std::size_t count = 0;
  HeaderList fields;
  for (std::size_t number = 1; !text.empty() || !fields.empty(); ++number) {
    std::string_view line = take_line(text);
    if (has_padding) line = line.substr(0, line.find_last_not_of(' ') + 1);
    const std::size_t tab = line.find('\t');
    if (trimmed(line).empty() && !fields.empty()) {
      take(std::exchange(fields, {}));
      ++count;
    }
    if (trimmed(line).empty() || line.starts_with('#')) continue;
    if (tab == std::string_view::npos && line.find(' ') != std::string_view::npos)
      throw InputError(
          name, number,
          fmt::format(R"(expected a name, a tab and a value, not "{}")", abridged(line)));
    // An editor may have trimmed the tab before an empty value.
    fields.push_back({std::string(line.substr(0, tab)),
                      std::string(tab == std::string_view::npos ? "" : line.substr(tab + 1))});
  }
  if (count == 0) throw InputError(escaped(name) + ": there is no header list in it");
  return "QIF with " + counted(count, "list", "lists") +
         (has_padding ? ", without the blanks that end every line" : "");
}

}  // namespace

bool looks_like_qif(std::string_view text) {
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    if (trimmed(line).empty() || line.starts_with('#')) continue;
    const std::string_view name = line.substr(0, line.find('\t'));
    // Hex may have tabs too, and so may "name: value".
    return name.size() < line.size() &&
           name.find_first_of(" ,\\\"'([{<") == std::string_view::npos &&
           name.find(':', 1) == std::string_view::npos && !name.starts_with("0x") &&
           !name.starts_with("//") &&
           line.find_first_not_of("0123456789abcdefABCDEF \t") != std::string_view::npos &&
           (name.size() < 2 ||
            name.find_first_not_of("0123456789abcdefABCDEF") != std::string_view::npos) &&
           !name.empty();
  }
  return false;
}

std::string read_lists(Form form, std::string_view text, const std::string& name,
                       const Source& source, Listener& listener) {
  if (form == Form::har) return read_har(text, name, listener);
  if (form == Form::http1) return read_messages(text, name, source, listener);
  const Flow flow{.kind = Flow::Kind::lists};
  if (form == Form::qif) {
    std::string what = read_qif(text, name, [&](HeaderList fields) {
      listener.take(flow, {.headers = std::move(fields)}, Provenance::input);
    });
    listener.finish(flow);
    return what;
  }
  Story story = read_header_lists(text, name, vocabulary());
  for (Case& each : story.cases) listener.take(flow, std::move(each), Provenance::input);
  listener.finish(flow);
  return counted(story.cases.size(), "list", "lists");
}

std::vector<HeaderList> read_qif_lists(std::string_view text, const std::string& name) {
  std::vector<HeaderList> lists;
  read_qif(text, name, [&lists](HeaderList fields) { lists.push_back(std::move(fields)); });
  return lists;
}

std::string write_qif(const HeaderList& fields) {
  if (fields.empty()) throw InputError("QIF cannot hold an empty list");
  const auto is_control = [](unsigned char c) { return (c < ' ' && c != '\t') || c == 0x7f; };
  const auto has_c1_control = [](std::string_view line) {
    const auto opens = [](unsigned char a, unsigned char b) { return a == 0xc2 && b < 0xa0; };
    return std::adjacent_find(line.begin(), line.end(), opens) != line.end();
  };
  std::string text;
  for (const Field& field : fields) {
    const std::string line = field.name + '\t' + field.value;
    if (trimmed(line).empty() || line.starts_with('#') || line.find('\t') < field.name.size() ||
        std::any_of(line.begin(), line.end(), is_control) || !is_utf8(line) ||
        has_c1_control(line)) {
      throw InputError(fmt::format(R"(QIF has no escapes, so it cannot hold the field "{}: {}")",
                                   abridged(field.name), abridged(field.value)));
    }
    text += line + '\n';
  }
  return text + '\n';
}

}  // namespace hpackcheck

#include "conformance/cli/command.hpp"
#include "conformance/cli/overwriting.hpp"

#include <cstdlib>

namespace hpackcheck {

void Arguments::flag(std::string names, bool& target, std::string help) {
  add(
      std::move(names), "", std::move(help), [&target](const std::string&) { target = true; },
      Argument::Count::none);
}

void Arguments::text(std::string names, std::string kind, std::string& target, std::string help) {
  add(std::move(names), std::move(kind), std::move(help),
      [&target](const std::string& value) { target = value; });
}

void Arguments::required(std::string name, std::string& target, std::string help) {
  text(std::move(name), "", target, std::move(help));
  all_.back().count = Argument::Count::one;
}

void Arguments::texts(std::string names, std::string kind, std::vector<std::string>& target,
                      std::string help) {
  add(
      std::move(names), std::move(kind), std::move(help),
      [&target](const std::string& value) { target.push_back(value); }, Argument::Count::any);
}

void Arguments::seconds(const std::string& name, std::optional<double>& target, std::string help) {
  add(name, "SECONDS", std::move(help), [name, &target](const std::string& text) {
    char* end = nullptr;
    target = std::strtod(text.c_str(), &end);
    if (*end != '\0' || !(*target > 0 && *target < 1e9))
      refuse(name, text, "a positive number of seconds");
  });
}

void Arguments::context(std::optional<Context>& target) {
  choice("--context", target, "The direction, which selects a draft's Huffman code");
}

void Arguments::form_of(Source& source) {
  choice("--from", source.form, "What the input is (default: as its content shows)");
  text("--keylog", "FILE", source.keylog,
       "The TLS secrets of a capture, as SSLKEYLOGFILE writes them");
  flag("--lines", source.block_per_line,
       "Each line of hex is a block (default: a blank line ends a block)");
  number<std::uint32_t>("--blocked-streams", source.blocked_streams,
                        "For QPACK, the setting of how many streams may be blocked");
  texts("--inserts", "HEX", source.inserts,
        "For QPACK, octets of the encoder stream that come before the pasted sections");
}

void Arguments::source(Source& source) {
  texts("INPUT", "", source.inputs,
        "Pasted blocks or frames, or a file: of those, a capture, HAR, QIF, interop records or a "
        "story (default: standard input)");
  format(source.format, "The format, unless the story names one (default: rfc7541)");
  context(source.context);
  number<std::uint32_t>("--table-size", source.table_size,
                        "The setting and the table's maximum size before the first block");
  form_of(source);
}

void Arguments::force() {
  add(
      "--force", "", "Write even over an input, or over a file of another kind",
      [](const std::string&) { allow_overwriting(); }, Argument::Count::none);
}

void Arguments::add(std::string names, std::string kind, std::string help,
                    std::function<void(const std::string&)> take, Argument::Count count) {
  all_.push_back({std::move(names), std::move(kind), std::move(help), count, std::move(take)});
}

void Arguments::refuse(const std::string& name, const std::string& text,
                       const std::string& wanted) {
  throw InputError(name + ": \"" + abridged(text) + "\" is not " + wanted);
}

}  // namespace hpackcheck

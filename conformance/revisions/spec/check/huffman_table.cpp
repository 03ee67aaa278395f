#include <fmt/format.h>

#include <map>
#include <utility>

#include "conformance/model/huffman.hpp"
#include "conformance/revisions/spec/check/checks.hpp"
#include "conformance/revisions/spec/read/scanner.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::spec {
namespace {

using model::has_code;
using model::HuffmanSymbol;

std::string show_code(HuffmanSymbol code) {
  return fmt::format("{:0{}b} ({:x}, {} bits)", code.bits, code.length, code.bits, code.length);
}

// One is the start of the other.
bool clash(HuffmanSymbol a, HuffmanSymbol b) {
  if (a.length > b.length) std::swap(a, b);
  return b.bits >> (b.length - a.length) == a.bits;
}

class CodeCheck {
 public:
  CodeCheck(const PrintedCode& printed, const std::string& title, const model::HuffmanTable& usual,
            Findings& findings)
      : rows_(printed.rows), title_(title), usual_(usual), findings_(findings) {}

  model::HuffmanTable run() {
    for (std::size_t index = 0; index < rows_.size(); ++index) add_row(index);
    const bool whole = check_no_row_is_missing();
    if (check_prefixes() && whole) check_complete();
    for (std::size_t symbol = 0; symbol < code_.size(); ++symbol) compare(symbol);
    return std::move(code_);
  }

 private:
  template <typename... Args>
  void contradiction(std::size_t line, fmt::format_string<Args...> message, Args&&... args) {
    note(findings_, Finding::Kind::contradiction, line, "{}: {}", title_,
         fmt::format(message, std::forward<Args>(args)...));
  }

  bool differs(std::size_t symbol) const {
    return has_code(code_, symbol) && (symbol >= usual_.size() || code_[symbol] != usual_[symbol]);
  }

  // A row whose neighbours leave exactly one symbol for it has that one.
  std::uint32_t symbol_of(std::size_t index) {
    const HuffmanRow& row = rows_[index];
    const std::uint32_t due = index == 0 ? 0 : rows_[index - 1].symbol + 1;
    const bool is_due = index + 1 < rows_.size()
                            ? rows_[index + 1].symbol == due + 1
                            : has_code(usual_, due) && usual_[due].bits == row.hex;
    if (row.symbol == due || !is_due) return row.symbol;
    contradiction(row.line, "symbol {} stands where {} belongs", row.symbol, due);
    return due;
  }

  // Where the columns disagree, one that has the format's code is believed.
  HuffmanSymbol code_of(const HuffmanRow& row, std::uint32_t symbol) {
    const HuffmanSymbol by_bits{to_number(row.bits, 2).value_or(0),
                                static_cast<unsigned>(row.bits.size())};
    const auto length = std::find_if(row.lengths.begin(), row.lengths.end(),
                                     [&](std::uint32_t each) { return each != by_bits.length; });
    if (length != row.lengths.end()) {
      contradiction(row.line, "symbol {} has {} bits, but its length is given as {}", symbol,
                    by_bits.length, *length);
    } else if (by_bits.bits != row.hex) {
      contradiction(row.line, "symbol {} has the bits {}, which are {:x}, but the hex {:x}", symbol,
                    row.bits, by_bits.bits, row.hex);
    }
    const HuffmanSymbol by_hex{row.hex, row.lengths.back()};
    return has_code(usual_, symbol) && usual_[symbol] == by_hex ? by_hex : by_bits;
  }

  void add_row(std::size_t index) {
    const HuffmanRow& row = rows_[index];
    const std::uint32_t symbol = symbol_of(index);
    code_.resize(std::max<std::size_t>(code_.size(), symbol + 1));
    if (has_code(code_, symbol)) {
      return contradiction(row.line, "symbol {} already has a row, at line {}", symbol,
                           lines_[symbol]);
    }
    const std::string& label = row.label;
    if (label.size() == 3 && label[0] == '\'' && static_cast<unsigned char>(label[1]) != symbol) {
      contradiction(row.line, "symbol {} is labelled {}", symbol, escaped(label));
    }
    code_[symbol] = code_of(row, symbol);
    lines_[symbol] = row.line;
  }

  bool check_no_row_is_missing() {
    const auto is_missing = [&](std::size_t symbol) {
      return has_code(usual_, symbol) && !has_code(code_, symbol);
    };
    bool whole = true;
    for (std::size_t first = 0; first < usual_.size(); ++first) {
      if (!is_missing(first)) continue;
      std::size_t last = first;
      while (is_missing(last + 1)) ++last;
      const std::size_t before = first > 0 ? lines_[first - 1] : 0;
      std::size_t line = before > 0 ? before + 1 : rows_[0].line;
      if (has_code(code_, last + 1)) line = lines_[last + 1];
      // A page break may lie between the two.
      const std::string after =
          before > 0 && line > before + 1 ? fmt::format(" after line {}", before) : "";
      const std::string rows = first == last
                                   ? fmt::format("row of symbol {} is", first)
                                   : fmt::format("rows of symbols {} to {} are", first, last);
      note(findings_, Finding::Kind::missing, line, "{}: the {} missing{}", title_, rows, after);
      whole = false;
      first = last;
    }
    return whole;
  }

  // A clash is laid at the row that is not the format's, and once for each.
  bool check_prefixes() {
    bool free = true;
    for (std::size_t symbol = 0; symbol < code_.size(); ++symbol) {
      if (!differs(symbol)) continue;
      for (std::size_t other = 0; other < code_.size(); ++other) {
        if (other == symbol || !has_code(code_, other)) continue;
        if (!clash(code_[symbol], code_[other])) continue;
        contradiction(lines_[symbol],
                      "not a prefix code: symbol {} cannot be told from {} (line {})", symbol,
                      other, lines_[other]);
        free = false;
        break;
      }
    }
    return free;
  }

  // Kraft's sum is 1 for a complete code.
  void check_complete() {
    std::uint64_t sum = 0;
    std::size_t line = rows_[0].line;
    for (std::size_t symbol = code_.size(); symbol-- > 0;) {
      if (has_code(code_, symbol)) sum += std::uint64_t{1} << (32 - code_[symbol].length);
      if (differs(symbol)) line = lines_[symbol];
    }
    if (sum != std::uint64_t{1} << 32) {
      contradiction(line, "not a complete prefix code: some sequences of bits start no code");
    }
  }

  void compare(std::size_t symbol) {
    if (!differs(symbol) || usual_.empty()) return;
    note(findings_, Finding::Kind::difference, lines_[symbol],
         "{}: symbol {} is {}; the format has {}", title_, symbol, show_code(code_[symbol]),
         has_code(usual_, symbol) ? show_code(usual_[symbol]) : "no such symbol");
  }

  const std::vector<HuffmanRow>& rows_;
  const std::string& title_;
  const model::HuffmanTable& usual_;
  Findings& findings_;
  model::HuffmanTable code_ = model::HuffmanTable(usual_.size());
  std::map<std::size_t, std::size_t> lines_;  // By symbol.
};

}  // namespace

model::HuffmanTable check_huffman_table(const PrintedCode& printed, const std::string& title,
                                        const model::HuffmanTable& usual, Findings& findings) {
  return CodeCheck(printed, title, usual, findings).run();
}

}  // namespace hpackcheck::spec

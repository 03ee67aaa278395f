#include "conformance/adapters/tests/variants/variants.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <sstream>
#include <string>

namespace hpackcheck::variants {
namespace {

struct Row {
  const char *name, *kind, *area, *summary;
  Variant habit;
};

constexpr Row rows[] = {
#define LEGAL(name, area, summary) {#name, "legal", area, summary, none},
#define FAULT(name, area, habit, summary) {#name, "fault", area, summary, habit},
#define WARNING(name, area, summary) {#name, "warning", area, summary, none},
#include "conformance/adapters/tests/variants/variants.inc"
};

[[noreturn]] void print_list() {
  for (const Row& row : rows) {
    std::printf("%s\t%s\t%s\t%s", row.name, row.kind, row.area, row.summary);
    if (row.habit != none) std::printf(" (with %s)", rows[row.habit].name);
    std::printf("\n");
  }
  std::exit(0);
}

}  // namespace

void choose(std::string_view names) {
  if (names == "list") print_list();
  std::istringstream words{std::string(names)};
  for (std::string name; std::getline(words, name, '+');) {
    const Row* row = std::ranges::find(rows, name, &Row::name);
    if (row == std::end(rows)) {
      std::fprintf(stderr, "unknown variant '%s': CODEC=list names them all\n", name.c_str());
      std::exit(2);
    }
    chosen.set(row - rows).set(row->habit);
  }
}

}  // namespace hpackcheck::variants

#include "conformance/suite/streams/sweep.hpp"

#include <utility>

#include "conformance/suite/samples.hpp"

namespace hpackcheck::sweeps {

void add_story(const Sweep& sweep, const Title& title, StreamSettings settings,
               const std::function<void(Author&)>& write) {
  sweep.add_story(title, [&] {
    Author author(sweep.format(), settings, title.context);
    write(author);
    return story_of(author.finish(), sweep.format());
  });
}

void add_with_table(const Sweep& sweep, const Title& title, StreamSettings settings,
                    const std::function<void(Author&)>& write) {
  add_story(sweep, title, settings, [&](Author& author) { write(author.open_table()); });
}

Field entry_number(std::uint64_t number, std::uint64_t size) {
  const std::size_t octets = size - kFieldOverhead;
  if (octets < 3) return {std::string(octets, static_cast<char>('a' + number % 26)), ""};
  return {short_name(number), sample_text(octets - 3, number)};
}

Author& fill(Author& author, std::uint64_t count, std::uint64_t size) {
  while (count-- > 0) author.insert(entry_number(author.insert_count(), size));
  return author;
}

Line plain_line() { return streams::literal_line({"x"}, {"y"}); }

void Reference::add_to(Author& author, std::uint64_t entry, std::uint64_t index) const {
  author.line(is_literal ? streams::line_with_name_of(entry, {"v"}) : streams::entry_line(entry));
  author.section().base = is_post_base ? entry - index : entry + 1 + index;
}

Line Reference::line(Integer index) const {
  using enum qpack::FieldLine::Kind;
  const auto kind = is_literal ? (is_post_base ? post_base_name : relative_name)
                               : (is_post_base ? indexed_post_base : indexed_relative);
  return {{.kind = kind, .index = std::move(index), .value = {is_literal ? "v" : ""}}};
}

std::vector<std::uint64_t> edges_of_prefix(unsigned bits) {
  const std::uint64_t full = (std::uint64_t{1} << bits) - 1;
  return {0, 1, full / 2, full / 2 + 1, full - 1, full, full + 1, full + 127, full + 128};
}

}  // namespace hpackcheck::sweeps

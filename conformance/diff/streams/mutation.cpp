#include "conformance/diff/streams/mutation.hpp"

#include <algorithm>
#include <utility>

namespace hpackcheck::streams {
namespace {

std::uint64_t nudged(std::uint64_t number, Random& random) {
  if (random.one_in(6)) return number + (std::uint64_t{1} << random.pick({8, 16, 31, 32, 61, 62}));
  const std::uint64_t step = random.one_in(3) ? random.between(2, 40) : 1;
  return random.one_in(2) && number >= step ? number - step : number + step;
}

void mutate_integer(Integer& integer, Random& random) {
  if (random.one_in(4)) {
    integer.padding = random.pick({1U, 2U, 7U, 8U, 9U});
  } else {
    integer.value = random.one_in(4) ? random.between(97, 100) : nudged(integer.value, random);
  }
}

void mutate_text(Text& text, Random& random) {
  switch (random.below(5)) {
    case 0:
      text.huffman = !text.huffman;
      break;
    case 1:
      text.octets.append(random.pick({1, 1, 32, 200}), 'e');
      break;
    case 2:
      text.octets.resize(random.below(text.octets.size() + 1));
      break;
    case 3:
      text.length = Integer{text.octets.size()};
      mutate_integer(*text.length, random);
      break;
    default:
      // Wrong padding, too much of it, and EOS.
      text = {.huffman = true,
              .verbatim = random.pick({"\x18", "\x1f\xff", "\x1f\xff\xff\xff\xe3"})};
  }
}

// For a Change or a Line.
template <typename Element>
void mutate_element(Element& element, Integer& number, Random& random) {
  const std::uint64_t choice = random.below(4);
  if (choice < 2) {
    mutate_text(choice == 0 ? element.form.name : element.form.value, random);
  } else if (element.entry && choice == 2) {
    element.entry = nudged(*element.entry, random) % (1U << 31);
  } else {
    if (random.one_in(2)) element.entry.reset();
    mutate_integer(number, random);
  }
}

void mutate_section(Move& section, Random& random) {
  const std::uint64_t count = section.required_insert_count();
  const std::uint64_t choice = random.below(7);
  if (choice == 0) {
    section.count_excess += random.pick({-2, -1, -1, 1, 1, 2, 8, 128});
  } else if (choice == 1) {
    section.base = nudged(section.base.value_or(count), random);
  } else if (choice == 2) {
    qpack::SectionPrefix prefix{{random.one_in(2) ? count + 1 : random.below(20)}};
    prefix.sign = random.one_in(2);
    prefix.delta_base = {random.one_in(2) ? count : 0};
    mutate_integer(random.one_in(2) ? prefix.encoded_insert_count : prefix.delta_base, random);
    section.prefix = write(prefix);
  } else if (!section.lines.empty()) {
    Line& line = section.lines[random.below(section.lines.size())];
    if (choice == 3) line.form.kind = static_cast<qpack::FieldLine::Kind>(random.below(7));
    if (choice > 3) mutate_element(line, line.form.index, random);
  }
}

void mutate_inserts(Move& inserts, Random& random) {
  std::vector<Change>& changes = inserts.changes;
  const std::size_t at = random.below(changes.size() + 1);
  const auto place = changes.begin() + static_cast<std::ptrdiff_t>(at);
  const std::uint64_t choice = random.below(6);
  if (choice == 0) {
    inserts.withheld = random.between(1, 8);
  } else if (choice == 1 || at == changes.size()) {
    changes.insert(place, random.one_in(2) ? set_capacity(random.below(300))
                                           : Change{{qpack::EncoderInstruction::Kind::duplicate,
                                                     {random.below(6)}}});
  } else if (choice == 2) {
    changes.erase(place);
  } else {
    mutate_element(*place, place->form.number, random);
  }
}

}  // namespace

// What comes late has more state to go wrong on.
void mutate(Plot& plot, Random& random) {
  std::vector<Move>& moves = plot.moves;
  const std::size_t one = random.below(moves.size());
  const std::size_t other = random.below(moves.size());
  Move& move = moves[std::max(one, other)];
  StreamSettings& settings = plot.heading.stream_settings;
  const std::uint64_t choice = random.below(12);
  if (choice == 0) {
    settings.blocked_streams = random.below(3);
  } else if (choice == 1) {
    settings.max_table_capacity = nudged(settings.max_table_capacity, random) % (1U << 30);
  } else if (choice == 2) {
    std::swap(moves[one], moves[random.one_in(2) ? other : std::max<std::size_t>(one, 1) - 1]);
  } else if (move.is_section()) {
    mutate_section(move, random);
  } else if (move.is_inserts()) {
    mutate_inserts(move, random);
  } else if (move.heading.number) {
    move.heading.number = moves[one].heading.number.value_or(0);
  }
}

void damage(Story& story, Random& random) {
  Case& each = story.cases[random.below(story.cases.size())];
  if (!each.wire || each.wire->empty()) return;
  std::string& wire = *each.wire;
  each.cuts.clear();
  for (std::uint64_t left = random.between(1, 3); left > 0 && !wire.empty(); --left) {
    const std::size_t at = random.below(wire.size());
    const auto octet = static_cast<char>(random.one_in(2) ? 1U << random.below(8) : random.next());
    const std::uint64_t choice = random.below(6);
    if (choice == 0) wire.resize(at);
    if (choice == 1) wire.erase(at, 1);
    if (choice == 2) wire.insert(at, 1, octet);
    if (choice > 2) wire[at] = static_cast<char>(wire[at] ^ octet);
  }
}

}  // namespace hpackcheck::streams

#include "fuzzers/traffic/author.hpp"

#include <algorithm>
#include <utility>

namespace hpackcheck::traffic {
namespace {

constexpr std::uint64_t kSixteenBits = 1 << 16;

}  // namespace

std::uint32_t draw_table_size(Random& random) {
  switch (random.below(8)) {
    case 0:
      return 4096;
    case 1:
      return random.pick({0U, 31U, 32U, 33U, 64U, 65536U, 1U << 24, 0x80000000U, 0xffffffffU});
    case 2:
      return static_cast<std::uint32_t>(near_a_power(random, 5, 20));
    case 3:
      return static_cast<std::uint32_t>(spread(random, 12, 20));
    default:
      return static_cast<std::uint32_t>(spread(random, 6, 14));
  }
}

std::uint32_t draw_roomy_table_size(Random& random) {
  return static_cast<std::uint32_t>(random.one_in(2) ? spread(random, 22, 24)
                                                     : spread(random, 10, 18));
}

std::uint32_t draw_vast_table_size(Random& random) {
  return static_cast<std::uint32_t>(spread(random, 16, 21));
}

std::uint32_t draw_brimming_table_size(Random& random) {
  return static_cast<std::uint32_t>(spread(random, 11, 13));
}

Theme theme_of(const Recipe& recipe) {
  const std::uint64_t draw = Random(recipe.seed + 1).next() % 16;
  if (recipe.scale > Scale::tens_of_thousands || draw > 9) return Theme::none;
  if (draw == 9) return recipe.scale == Scale::thousands ? Theme::brimming : Theme::none;
  if (draw == 8) return Theme::lull;
  if (draw > 5) return Theme::rows;
  if (draw < 2) return Theme::swelling;
  if (recipe.scale == Scale::hundreds) return Theme::none;
  if (draw < 4) return Theme::crowd;
  return recipe.scale == Scale::thousands ? Theme::giants : Theme::none;
}

Author::Author(const Commission& commission)
    : format_(commission.format),
      properties_(format_.properties()),
      heading_(commission.heading),
      theme_(theme_of(commission.recipe)),
      random_(commission.recipe.seed),
      words_(format_, heading_.context, random_),
      scale_(commission.recipe.scale),
      take_(commission.take) {}

void Author::run() {
  if (scale_ == Scale::one_edge) {
    if (random_.one_in(4)) set_table_size(draw_table_size(random_));
    start_phase(Mood::terse, 0);
    overdue_at_ = 64;
    for (std::uint64_t left = random_.between(1, 4); left > 0 && goes_on_; --left) step();
    if (goes_on_) end_at_an_edge();
    return;
  }
  if (scale_ <= Scale::tens_of_thousands) {
    const unsigned bits = 6 + 3 * static_cast<unsigned>(scale_);
    const std::uint64_t work = spread(random_, bits, bits + 3);
    if (theme_ == Theme::giants) {
      set_table_size(draw_vast_table_size(random_));
      vary(work, Mood::any);
    } else if (theme_ == Theme::swelling) {
      swell_and_shrink(work);
    } else if (theme_ == Theme::crowd) {
      crowd();
    } else if (theme_ == Theme::rows) {
      rows();
    } else if (theme_ == Theme::lull) {
      lull(scale_ != Scale::hundreds && rests_cheaply() ? kSixteenBits : 256);
    } else if (theme_ == Theme::brimming) {
      set_table_size(draw_brimming_table_size(random_));
      vary(work, Mood::busy);
    } else {
      if (!random_.one_in(4)) set_table_size(draw_table_size(random_));
      vary(work, Mood::any);
    }
  } else if (scale_ == Scale::many_blocks) {
    random_.one_in(2) && !rests_cheaply() ? lull(kSixteenBits) : wrap_blocks();
  } else if (scale_ == Scale::many_octets && flood()) {
    vary(1024, Mood::any);
  } else {
    wrap_entries();
  }
  if (goes_on_) random_.one_in(4) ? end_at_an_edge() : end();
}

// Memory is given back only when most of it is idle, and then what is left has to move.
void Author::swell_and_shrink(std::uint64_t work) {
  for (int round = 0; round < 2; ++round) {
    set_table_size(draw_vast_table_size(random_));
    const std::string padding = words_.token(spread(random_, 0, 9));
    const std::uint64_t entries = work / 4 / (1 + padding.size() / 128);
    rush(entries, padding);
    vary(work / 16, Mood::busy);
    const std::uint64_t held = entries * (padding.size() + properties_.entry_overhead + 4);
    set_table_size(static_cast<std::uint32_t>(held / spread(random_, 0, 8)));
    vary(work / 8, Mood::any);
  }
}

// Each phase takes a count of open streams past 2^8, or 2^10.
void Author::crowd() {
  set_table_size(draw_table_size(random_));
  overdue_at_ = 8192;
  const std::uint64_t steps = random_.pick({270, 270, 320, 1100});
  for (int phase = 0; phase < 3; ++phase) {
    start_phase(Mood::crowded, 0);
    for (std::uint64_t left = steps; left > 0 && goes_on_ && !is_overdue(); --left) step();
  }
}

// What a row does to the table may show only in the blocks after it.
void Author::rows() {
  if (random_.one_in(2)) set_table_size(draw_roomy_table_size(random_));
  vary(32, Mood::busy);
  for (int left = scale_ == Scale::hundreds ? 1 : 6; left > 0 && goes_on_; --left) {
    start_phase(Mood::regular, 0);
    overdue_at_ = work_ + 1;
    step();
    vary(64, Mood::busy);
  }
}

// The counter comes round to what the first blocks left, in the last idle blocks or just after.
void Author::lull(std::uint64_t turn) {
  if (random_.one_in(2)) set_table_size(draw_roomy_table_size(random_));
  for (int left = turn == kSixteenBits ? 1 : 2; left > 0 && goes_on_; --left) {
    vary(spread(random_, 3, 7), Mood::busy);
    const std::uint64_t count = turn + 1 - random_.below(random_.pick({3, 3, 8}));
    turn < kSixteenBits&& random_.one_in(4) ? rush(count, "") : rest(count);
    vary(64, Mood::busy);
  }
}

// Habits are at their most varied while the newest entry, and then the oldest, passes 2^16.
void Author::wrap_entries() {
  set_table_size(draw_roomy_table_size(random_));
  rush(kSixteenBits - random_.between(100, 300), "");
  vary(8192, Mood::busy);
  vary(4096, Mood::any);
}

// What the first blocks leave behind may lie untouched for a whole turn of a counter.
void Author::wrap_blocks() {
  constexpr std::uint64_t kMostWork = 8 * kSixteenBits;
  vary(spread(random_, 4, 8), Mood::busy);
  overdue_at_ = kMostWork;
  start_phase(random_.pick({Mood::terse, Mood::quiet}), 0);
  const std::uint64_t blocks = kSixteenBits + random_.below(64) - 8;
  for (std::uint64_t block = 0; block < blocks && goes_on_ && work_ < kMostWork; ++block) step();
  vary(4096, Mood::any);
}

void Author::vary(std::uint64_t work, Mood mood) {
  overdue_at_ = work_ + 2 * work;
  const std::uint64_t phases = mood == Mood::busy ? work / 128 + 1 : random_.pick({1, 1, 2, 4, 16});
  for (const std::uint64_t end = work_ + work; goes_on_ && work_ < end;) {
    const std::uint64_t length = random_.between(work / phases / 2, 2 * work / phases) + 1;
    start_phase(mood, mood == Mood::any ? work : 0);
    for (const std::uint64_t until = std::min(end, work_ + length); goes_on_ && work_ < until;)
      step();
  }
}

// No one string or list takes much more than `work`.
void Author::start_phase(Mood mood, std::uint64_t work) {
  words_.change_habits(work, table_size());
  longest_list_ = mood >= Mood::terse ? 1 : random_.pick({1, 3, 8, 8, 24, 80});
  long_lists_ = work >= 256 ? draw_odds(random_, {0, 0, 0, 16, 2}) : Odds();
  makes_rows_ = mood == Mood::regular;
  if (mood == Mood::crowded) longest_list_ = 3;
  if (theme_ == Theme::giants) {
    words_.favour_giants();
    longest_list_ = 4;
    long_lists_ = {};
  }
  cuts_ = mood >= Mood::terse ? Odds{64} : draw_odds(random_, {0, 8, 2, 1});
  change_habits(mood);
}

void Author::send(Case each) {
  if (!each.wire) each.wire.emplace();
  if (!each.headers) each.headers.emplace();
  spend(2);
  spend_on_octets(each.wire->size());
  goes_on_ = goes_on_ && take_(std::move(each));
}

std::size_t Author::draw_list_length() {
  const unsigned most_bits = scale_ == Scale::tens_of_thousands ? 13 : 9;
  if (makes_rows_)
    return random_.one_in(2) ? 255 + random_.below(3) : near_a_power(random_, 4, most_bits);
  if (!long_lists_.come_up(random_)) return random_.below(longest_list_ + 1);
  return random_.one_in(2) ? near_a_power(random_, 5, most_bits) : spread(random_, 7, most_bits);
}

void Author::cut_up(Case& each) {
  if (!cuts_.come_up(random_)) return;
  const std::size_t size = each.wire->size();
  const std::size_t longest = random_.one_in(4) ? 3 + size / 64 : size + 1;
  each.shorthand.fragment_lengths.resize(random_.between(1, 3));
  for (std::uint32_t& length : each.shorthand.fragment_lengths)
    length = static_cast<std::uint32_t>(random_.below(longest));
  spend(size / longest);
}

}  // namespace hpackcheck::traffic

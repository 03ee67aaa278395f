// Valid steps for a QPACK decoder, and at last some that may go just too far.
//
// They come in rounds: instructions are written, sections that may need them are sent, and only
// then do the instructions arrive.
#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "conformance/diff/mutate/edits.hpp"
#include "conformance/model/rfc9204/instructions.hpp"
#include "fuzzers/traffic/author.hpp"
#include "fuzzers/traffic/stream_ids.hpp"

namespace hpackcheck::traffic {
namespace {

namespace qpack = model::rfc9204;

class SectionAuthor final : public Author {
 public:
  explicit SectionAuthor(const Commission& commission)
      : Author(commission),
        settings_(heading_.stream_settings),
        longest_string_(
            heading_.option(CodecOption::string_length).value_or(model::Limits().string_length)),
        streams_(random_) {
    set_capacity(settings_.max_table_capacity);
  }

 private:
  using Change = qpack::EncoderInstruction;
  using Line = qpack::FieldLine;
  enum class Move : std::uint8_t {
    new_name,
    static_name,
    dynamic_name,
    static_entry,
    dynamic_entry,
    count,
  };
  enum class Aim : std::uint8_t { newest, oldest, any, count };

  struct Lengths {
    std::uint64_t name = 0;
    std::uint64_t value = 0;

    std::uint64_t size() const { return name + value + model::kEntryOverhead; }
  };
  // A section that may still be unread keeps its oldest entry in the table.
  struct Pin {
    std::uint64_t entry = 0;
    std::uint64_t steps = 0;  // That it needs once its entries have come.
  };

  void change_habits(Mood mood) override {
    changes_.shuffle(random_);
    lines_.shuffle(random_);
    aims_.shuffle(random_);
    const bool is_free = mood == Mood::any;
    if (mood == Mood::busy) lines_.add(Move::dynamic_entry, 16);
    most_changes_ = mood == Mood::quiet   ? 0
                    : mood == Mood::terse ? 1
                                          : random_.pick({1, 4, 16, 80});
    most_sections_ = is_free ? random_.pick({1, 1, 1, 3, 3, 8, 20}) : 1;
    if (mood == Mood::crowded) most_sections_ = 300;
    huffman_ = draw_odds(random_, {0, 2, 1});
    exact_fits_ = is_free ? draw_odds(random_, {0, 0, 32, 4}) : Odds();
    resizes_ = is_free ? draw_odds(random_, {0, 0, 0, 64, 8}) : Odds();
    limits_ = is_free ? draw_odds(random_, {0, 0, 16, 2}) : Odds();
    paces_ = mood >= Mood::terse ? Odds() : draw_odds(random_, {0, 0, 8, 1});
    delays_ = draw_odds(random_, {0, 0, 8, 1});
    cancellations_ = draw_odds(random_, {0, 0, 16, 2});
    feedback_ = draw_odds(random_, {0, 256, 8, 1});
    blocking_ = draw_odds(random_, {0, 2, 1, 1});
    streams_.change_habits();
    if (mood == Mood::regular) {
      changes_.take_turns(random_);
      lines_.take_turns(random_);
    }
  }

  // At first the table is as large as the heading allows.
  void set_table_size(std::uint32_t size) override {
    if (count() > 0) set_capacity(std::min<std::uint64_t>(size, settings_.max_table_capacity));
  }

  std::uint64_t table_size() const override { return capacity_; }

  void step() override {
    unpin();
    for (std::uint64_t left = random_.below(most_changes_ + 1); left > 0; --left) add_change();
    const std::uint64_t most_entries = settings_.max_table_capacity / model::kEntryOverhead;
    if (count() - delivered_ > most_entries || !blocking_.come_up(random_)) deliver();
    blocked_ = 0;
    for (std::uint64_t left = random_.between(1, most_sections_); left > 0; --left) {
      send_section();
      if (cancellations_.come_up(random_))
        take_step({.step = Step::cancel, .number = streams_.earlier()});
      if (is_overdue()) break;
    }
    deliver();
    for (const Pin& pin : std::exchange(new_pins_, {}))
      pins_.emplace(steps_ + pin.steps, pin.entry);
    if (feedback_.come_up(random_)) take_step({.step = Step::feedback});
  }

  void rush(std::uint64_t entries, const std::string& padding) override {
    huffman_ = {};
    for (; entries > 0 && goes_on(); --entries) {
      Change change{Change::Kind::insert_literal_name,
                    {},
                    {"n"},
                    text_of(padding + words_.serial(), longest_string_)};
      insert(change, {1, change.value.octets.size()});
      if (entries % 128 == 1) deliver();
    }
  }

  void rest(std::uint64_t blocks) override {
    const std::string wire = write_section({{{Line::Kind::indexed_static}, std::nullopt}}, 0);
    for (; blocks > 0 && goes_on(); --blocks) take_step({.wire = wire, .number = streams_.next()});
  }

  // A Duplicate is one octet.
  bool flood() override {
    const Lengths lengths{1, 60'000};
    insert({Change::Kind::insert_literal_name, {}, {"n"}, {words_.token(lengths.value)}}, lengths);
    for (std::uint64_t left = (std::uint64_t{1} << 32) / lengths.value + 16; left > 0; --left) {
      insert({Change::Kind::duplicate}, lengths);
      if (left % 16 == 1) deliver();
    }
    return true;
  }

  void end() override {
    if (random_.one_in(16)) stall_many();
    hold_the_most();
    if (!random_.one_in(theme_ == Theme::crowd ? 8 : 2) &&
        settings_.blocked_streams <= (theme_ == Theme::crowd ? 300 : 16))
      return block_too_many();
    const std::uint64_t entry = random_.pick({dropped_ - 1, dropped_, count() - 1, count()});
    if (entry > count()) return;
    if (random_.one_in(2)) {
      unsent_ = write(Change{Change::Kind::duplicate, {count() - 1 - entry}}, format_).value();
      return deliver();
    }
    const std::uint64_t required = random_.one_in(4) ? entry : std::max(entry + 1, count());
    take_step({.wire = write_section({{{Line::Kind::indexed_relative}, entry}}, required),
               .number = streams_.next()});
  }

  void end_at_an_edge() override {
    if (random_.one_in(128)) return stall_many();
    const bool has_edge_number = !random_.one_in(3);
    const Integer edge{near_an_overflow(random_)};
    Integer index;
    Text name{"n", random_.one_in(2)};
    Text value{"v", random_.one_in(2)};
    const std::uint64_t place = random_.below(3);
    if (!has_edge_number) {
      if (place == 0) name = words_.monotone(random_.one_in(4));
      value = words_.monotone(!random_.one_in(3));
    } else if (place == 2) {
      index = edge;
    } else {
      (place == 0 ? name : value).length = edge;
    }
    if (random_.one_in(2)) {
      const auto kind = place == 0 ? Change::Kind::insert_literal_name
                                   : static_cast<Change::Kind>(random_.below(5));
      unsent_ += write(Change{kind, index, name, value}, format_).value_or("");
      return deliver();
    }
    deliver();
    qpack::SectionPrefix prefix{
        {qpack::encode_insert_count(count(), settings_.max_table_capacity)}};
    if (has_edge_number && random_.one_in(3)) {
      prefix.sign = random_.one_in(2);
      Integer& part = random_.one_in(3) ? prefix.encoded_insert_count : prefix.delta_base;
      part.value = near_an_overflow(random_);
    }
    const auto kind =
        place == 0 ? Line::Kind::literal_name : static_cast<Line::Kind>(random_.below(7));
    take_step({.wire = write(prefix).value_or("") +
                       write(Line{kind, index, name, value}, format_).value_or(""),
               .number = streams_.next()});
  }

  // Each stream needs room for a long line that is cut, and perhaps held or refused. Then it stays
  // open, and needs next to none.
  void stall_many() {
    const Line line{Line::Kind::static_name, {}, {}, {words_.token(spread(random_, 11, 13))}};
    const std::string long_line = write(line, format_).value();
    const Line refused{Line::Kind::indexed_static, {qpack::kLargestInteger + 1}};
    const std::string after =
        random_.pick<std::string>({"", "", "\xc1", "\x51", write(refused, format_).value_or("")});
    const bool blocks = settings_.blocked_streams > 0 && random_.one_in(3);
    const bool is_cancelled = random_.one_in(8);
    if (random_.one_in(4)) take_step({.header_list_limit = 100, .step = Step::feedback});
    for (std::uint64_t left = spread(random_, 5, 7); left > 0 && goes_on(); --left) {
      unpin();
      if (blocks) insert({Change::Kind::insert_literal_name, {}, {"n"}}, {1, 0});
      const std::string part =
          write_section({}, count() > delivered_ ? count() : 0) + long_line + after;
      const std::uint64_t stream = (std::uint64_t{1} << 59) + 4 * left;
      Case each{.wire = part + (after == "\x51" ? "\x01/" : "\xc1"), .number = stream};
      each.shorthand.pace = static_cast<std::uint32_t>(part.size());
      each.shorthand.delay = kStalls;
      each.shorthand.fragment_lengths = {
          static_cast<std::uint32_t>(random_.between(64, part.size()))};
      ++steps_;
      send(std::move(each));
      deliver();
      if (is_cancelled) take_step({.step = Step::cancel, .number = stream});
    }
  }

  // If the decoder's count of held octets has drifted, it misjudges a section at the limit.
  void hold_the_most() {
    const std::optional<std::uint32_t> limit = heading_.option(CodecOption::held_sections);
    if (settings_.blocked_streams == 0 || settings_.max_table_capacity < model::kEntryOverhead ||
        (!limit && theme_ == Theme::none) || limit > qpack::kHeldSectionsLimit)
      return;
    std::string wire = write_section({}, count() + 1);
    wire.append(limit.value_or(qpack::kHeldSectionsLimit) + random_.below(2), '\xc1');
    const std::uint64_t stream = streams_.next();
    take_step({.wire = std::move(wire), .number = stream});
    take_step({.step = Step::cancel, .number = stream});
  }

  void block_too_many() {
    const std::string wire =
        write_section({{{Line::Kind::indexed_relative}, count()}}, count() + 1);
    for (std::uint64_t stream = 0; stream <= settings_.blocked_streams && goes_on(); ++stream)
      take_step({.wire = wire, .number = (std::uint64_t{1} << 60) + 4 * stream});
  }

  void take_step(Case each) {
    ++steps_;
    spend((pins_.size() + new_pins_.size()) / 8);
    if (each.wire) cut_up(each);
    send(std::move(each));
  }

  Text text_of(std::string octets, std::uint64_t longest) {
    octets.resize(std::min<std::uint64_t>(octets.size(), longest));
    return {std::move(octets), huffman_.come_up(random_)};
  }

  // The table.

  std::uint64_t count() const { return dropped_ + entries_.size(); }

  // Below `end`, which is above the oldest.
  std::uint64_t draw_entry(std::uint64_t end) {
    const Aim aim = aims_.draw(random_);
    const std::uint64_t choices = end - dropped_;
    const std::uint64_t distance =
        random_.below(aim == Aim::any ? choices : random_.pick<std::uint64_t>({1, 4})) % choices;
    return aim == Aim::oldest ? dropped_ + distance : end - 1 - distance;
  }

  void unpin() {
    pins_.erase(pins_.begin(), pins_.upper_bound(steps_));
    oldest_pinned_ = ~std::uint64_t{0};
    for (const auto& [step, entry] : pins_) oldest_pinned_ = std::min(oldest_pinned_, entry);
  }

  // Returns false, and evicts nothing, if a pinned entry is in the way.
  bool evict_down_to(std::uint64_t size) {
    std::uint64_t end = dropped_;
    for (std::uint64_t left = size_; left > size; ++end) left -= entries_[end - dropped_].size();
    if (end > oldest_pinned_) return false;
    for (; dropped_ < end; ++dropped_, entries_.pop_front()) size_ -= entries_.front().size();
    return true;
  }

  void set_capacity(std::uint64_t capacity) {
    if (!evict_down_to(capacity)) return;
    capacity_ = capacity;
    unsent_ += write(Change{Change::Kind::set_capacity, {capacity}}, format_).value();
  }

  void insert(const Change& change, Lengths lengths) {
    spend(1 + lengths.size() / 256);
    if (lengths.size() > capacity_ || !evict_down_to(capacity_ - lengths.size())) return;
    entries_.push_back(lengths);
    size_ += lengths.size();
    unsent_size_ += lengths.size();
    unsent_ += write(change, format_).value();
  }

  void add_change() {
    if (unsent_size_ > 256 * 1024) return;
    if (resizes_.come_up(random_)) {
      const std::uint64_t most = settings_.max_table_capacity;
      const std::uint64_t drawn = draw_table_size(random_);
      set_capacity(std::min(most, random_.pick({most, most, drawn, size_, size_ - 1, size_ / 16})));
    }
    Move move = changes_.draw(random_);
    if (entries_.empty() && move != Move::new_name) move = Move::static_name;
    Change change;
    Lengths lengths;
    if (move == Move::new_name) {
      change.name = text_of(words_.name(), longest_string_);
      lengths.name = change.name.octets.size();
    } else if (move == Move::static_name || move == Move::static_entry) {
      const HeaderList& known = format_.tables().static_entries;
      change = {Change::Kind::insert_static_name, {random_.below(known.size())}};
      lengths.name = known[change.number.value].name.size();
    } else {
      const std::uint64_t entry = draw_entry(count());
      change = {Change::Kind::duplicate, {count() - 1 - entry}};
      lengths = entries_[entry - dropped_];
      if (move == Move::dynamic_entry) return insert(change, lengths);
      change.kind = Change::Kind::insert_dynamic_name;
    }
    const std::uint64_t room = capacity_ - Lengths{lengths.name}.size();
    const std::uint64_t fitting = random_.pick({room, room - size_, room - size_ + 1});
    const bool aims = fitting <= 1 << 13 && exact_fits_.come_up(random_);
    change.value =
        text_of(aims ? words_.text(fitting) : words_.value(), std::min(room, longest_string_));
    lengths.value = change.value.octets.size();
    insert(change, lengths);
  }

  // In steps that may end inside an instruction.
  void deliver() {
    while (!unsent_.empty()) {
      const std::size_t length = random_.one_in(4) ? random_.below(unsent_.size()) : unsent_.size();
      take_step({.wire = unsent_.substr(0, length), .step = Step::inserts});
      unsent_.erase(0, length);
    }
    delivered_ = count();
    unsent_size_ = 0;
  }

  // Sections.

  // A line, and the absolute index of its entry if that is dynamic.
  using Lines = std::vector<std::pair<Line, std::optional<std::uint64_t>>>;

  void send_section() {
    const std::uint64_t end = blocked_ < settings_.blocked_streams ? count() : delivered_;
    // The instructions that have yet to arrive will evict the others.
    const bool has_entries = end > dropped_;
    Lines lines;
    std::uint64_t oldest = count();
    std::uint64_t required = 0;
    std::uint64_t size = 0;
    for (std::size_t left = draw_list_length(); left > 0 && size < 256 * 1024; --left) {
      const auto& [line, entry] = lines.emplace_back(draw_line(has_entries ? end : 0));
      size += size_of(line, entry);
      if (!entry) continue;
      oldest = std::min(oldest, *entry);
      required = std::max(required, *entry + 1);
    }
    if (end > delivered_ && has_entries && required <= delivered_ && random_.one_in(2)) {
      size +=
          size_of(lines.emplace_back(Line{Line::Kind::indexed_relative}, end - 1).first, end - 1);
      oldest = std::min(oldest, end - 1);
      required = end;
    }
    spend(lines.size() + size / 256);
    if (required > delivered_) ++blocked_;

    Case each{.wire = write_section(std::move(lines), required), .number = streams_.next()};
    if (limits_.come_up(random_))
      each.header_list_limit = random_.pick({size, size - 1, size / 2, std::uint64_t{1} << 20});
    std::uint64_t steps = 2;
    if (paces_.come_up(random_)) {
      const std::uint64_t parts = spread(random_, 1, 5);
      each.shorthand.pace = static_cast<std::uint32_t>(each.wire->size() / parts + 1);
      steps += parts;
      spend(parts);
      spend_on_octets(each.wire->size());
    }
    if (delays_.come_up(random_))
      each.shorthand.delay = static_cast<std::uint32_t>(random_.below(8));
    if (required > 0) new_pins_.push_back({oldest, steps + each.shorthand.delay});
    take_step(std::move(each));
  }

  // It refers to no entry from `end` on.
  Lines::value_type draw_line(std::uint64_t end) {
    const Move move = lines_.draw(random_);
    const bool is_indexed = move >= Move::static_entry;
    Line line;
    if (!is_indexed) {
      line.never_indexed = random_.one_in(4);
      line.value = text_of(words_.value(), 1 << 17);
    }
    if (move == Move::new_name) {
      line.name = text_of(words_.name(), 1 << 17);
    } else if (end > 0 && (move == Move::dynamic_name || move == Move::dynamic_entry)) {
      line.kind = is_indexed ? Line::Kind::indexed_relative : Line::Kind::relative_name;
      return {std::move(line), draw_entry(end)};
    } else {
      line.kind = is_indexed ? Line::Kind::indexed_static : Line::Kind::static_name;
      line.index = {random_.below(format_.tables().static_entries.size())};
    }
    return {std::move(line), std::nullopt};
  }

  std::uint64_t size_of(const Line& line, std::optional<std::uint64_t> entry) const {
    Lengths lengths{line.name.octets.size()};
    if (entry) {
      lengths = entries_[*entry - dropped_];
    } else if (line.kind != Line::Kind::literal_name) {
      const Field& known = format_.tables().static_entries[line.index.value];
      lengths = {known.name.size(), known.value.size()};
    }
    if (line.kind > Line::Kind::indexed_post_base) lengths.value = line.value.octets.size();
    return lengths.size();
  }

  // Section 4.5.1.2: any Base will do.
  std::string write_section(Lines&& lines, std::uint64_t required) {
    const std::uint64_t distance = mutation::draw_number(random_, random_.one_in(4) ? 61 : 8);
    const std::uint64_t base =
        random_.pick({required, required + distance, required - std::min(required, distance)});
    const qpack::SectionPrefix prefix{
        {qpack::encode_insert_count(required, settings_.max_table_capacity)},
        base < required,
        {base < required ? required - base - 1 : base - required}};
    std::string wire = write(prefix).value();
    for (auto& [line, entry] : lines) {
      if (entry) line.index = {*entry < base ? base - 1 - *entry : *entry - base};
      if (entry >= base) {
        line.kind = line.kind == Line::Kind::indexed_relative ? Line::Kind::indexed_post_base
                                                              : Line::Kind::post_base_name;
      }
      wire += write(line, format_).value();
    }
    return wire;
  }

  StreamSettings settings_;
  std::uint64_t longest_string_;
  StreamIds streams_;
  std::uint64_t steps_ = 0;

  // The table as it will be when all that is written has arrived.
  std::deque<Lengths> entries_;
  std::uint64_t dropped_ = 0;
  std::uint64_t size_ = 0;
  std::uint64_t capacity_ = 0;
  std::string unsent_;
  std::uint64_t unsent_size_ = 0;  // Of its entries.
  std::uint64_t delivered_ = 0;    // The decoder's Insert Count.

  std::uint64_t blocked_ = 0;  // In this round, at most.
  std::vector<Pin> new_pins_;
  std::multimap<std::uint64_t, std::uint64_t> pins_;  // Entries, by the step that frees them.
  std::uint64_t oldest_pinned_ = ~std::uint64_t{0};

  Mix<Move> changes_;
  Mix<Move> lines_;
  Mix<Aim> aims_;
  std::uint64_t most_changes_ = 0;
  std::uint64_t most_sections_ = 0;
  Odds huffman_, exact_fits_, resizes_, limits_, paces_, delays_, cancellations_, feedback_,
      blocking_;
};

}  // namespace

void play_sections(const Commission& commission) { SectionAuthor(commission).run(); }

}  // namespace hpackcheck::traffic

// Valid blocks for a decoder without streams, and at last one with a flaw.
#include <algorithm>
#include <bitset>
#include <memory>
#include <utility>

#include "conformance/diff/mutate/edits.hpp"
#include "fuzzers/traffic/author.hpp"

namespace hpackcheck::traffic {
namespace {

class BlockAuthor final : public Author {
 public:
  explicit BlockAuthor(const Commission& commission)
      : Author(commission),
        state_(format_.new_state()),
        longest_string_(
            heading_.option(CodecOption::string_length).value_or(model::Limits().string_length)),
        setting_(properties_.default_table_size.value_or(0xffffffff)) {}

 private:
  enum class Move : std::uint8_t {
    new_name,
    static_name,
    dynamic_name,
    static_entry,
    dynamic_entry,
    range,
    count,
  };
  enum class Aim : std::uint8_t { newest, oldest, any, same_again, count };

  void change_habits(Mood mood) override {
    moves_.shuffle(random_);
    aims_.shuffle(random_);
    stores_ = mood == Mood::quiet ? Odds() : draw_odds(random_, {0, 16, 2, 1, 1});
    if (mood == Mood::busy) {
      moves_.add(Move::new_name, 8);
      moves_.add(Move::dynamic_entry, 4);
      stores_ = draw_odds(random_, {2, 1});
    }
    is_quiet_ = mood == Mood::quiet;
    is_terse_ = mood >= Mood::terse;
    const bool is_free = mood == Mood::any || mood == Mood::crowded;
    huffman_ = draw_odds(random_, {0, 2, 1});
    exact_fits_ = is_free ? draw_odds(random_, {0, 0, 32, 4}) : Odds();
    resizes_ = is_free ? draw_odds(random_, {0, 0, 0, 64, 8, 2}) : Odds();
    limits_ = is_free ? draw_odds(random_, {0, 0, 16, 2}) : Odds();
    releases_ = mood >= Mood::terse ? Odds{1} : draw_odds(random_, {0, 2, 1, 1});
    lasting_references_ = is_terse_ ? Odds{4096} : draw_odds(random_, {0, 512, 32});
    clearings_ = draw_odds(random_, {0, 0, 64, 4, 1});
    run_starts_ = draw_odds(random_, {0, 0, 8});
    several_instances_ = mood >= Mood::terse ? Odds() : draw_odds(random_, {0, 0, 16, 2});
    numbers_ = draw_odds(random_, {0, 8, 2});
    other_groups_ = is_terse_ ? Odds() : draw_odds(random_, {0, 0, 16, 1});
    if (mood == Mood::regular) {
      moves_.take_turns(random_);
      stores_ = draw_rhythm(random_, {0, 1, 2, 3});
      run_starts_ = draw_rhythm(random_, {0, 0, 1});
      clearings_ = several_instances_ = {};
    }
    if (is_terse_) group_ = random_.below(256);  // Its members would be stored again and again.
    if (is_free && random_.one_in(6)) next_.header_list_limit = mutation::draw_size(random_);
  }

  void set_table_size(std::uint32_t size) override {
    state_->resize(size);
    next_.settings.push_back(setting_ = size);
  }

  std::uint64_t table_size() const override { return state_->maximum_size(); }

  void step() override {
    while (resizes_.come_up(random_) && next_.settings.size() < 3) set_table_size(draw_size());
    open();
    // However they are mixed, so many fit the groups that a block may have.
    const std::size_t most = properties_.typed_values ? 256 : 1 << 14;
    for (std::size_t left = std::min(draw_list_length(), most); left > 0 && !is_full(); --left) {
      if (properties_.clears_references && random_.one_in(4) && clearings_.come_up(random_))
        add({Operation::clear_references});
      add_move();
    }
    if (block_.empty() && properties_.typed_values) add({.number = {static_index()}});
    close();
  }

  void rush(std::uint64_t entries, const std::string& padding) override {
    lasting_references_ = draw_odds(random_, {0, 4096, 512});
    releases_ = {1};
    huffman_ = resizes_ = {};
    const bool shares_name = random_.one_in(2);
    while (entries > 0 && goes_on()) {
      open();
      for (int left = 128; left > 0 && entries > 0; --left, --entries) {
        Instruction literal{.operation = Operation::literal,
                            .values = {text_of(padding + words_.serial())}};
        if (properties_.typed_values) literal.type = ValueType::binary;
        if (shares_name && state_->entry_count() > 0) {
          literal.number = {state_->dynamic_index(0)};
        } else {
          literal.name = Text{"n"};
        }
        add_and_release(std::move(literal));
      }
      close();
    }
  }

  // The first block has any size update that is due. A group's members would be stored again.
  void rest(std::uint64_t blocks) override {
    resizes_ = limits_ = other_groups_ = {};
    const std::uint64_t busy_group = group_;
    while (group_ < 255 && used_groups_[group_]) ++group_;
    if (used_groups_[group_]) return;
    const bool is_empty = !properties_.typed_values && random_.one_in(2);
    for (const std::uint64_t count : {std::uint64_t{1}, blocks - 2, std::uint64_t{1}}) {
      open();
      if (!is_empty) add(plain_literal(Storage::ephemeral));
      next_.shorthand.repeats = static_cast<std::uint32_t>(count - 1);
      close();
    }
    group_ = busy_group;
  }

  bool rests_cheaply() const override { return true; }

  // A literal that borrows a name stores it again. Where names are short, only values can do.
  // Either way a few blocks fill the table with equal entries, and 128 more bring it back to that.
  bool flood() override {
    constexpr std::uint64_t kLength = 60'000;
    if (properties_.groups) return false;  // Its entries share their strings.
    set_table_size(static_cast<std::uint32_t>(random_.between(1 << 16, 1 << 18)));
    const bool borrows = !properties_.token_names;
    const Text text{words_.token(kLength)};
    next_.header_list_limit = 0;
    for (int block = 0; block < 6; ++block) {
      open();
      Instruction literal{.operation = Operation::literal,
                          .name = borrows ? text : Text{"n"},
                          .type = borrows ? ValueType::unstated : ValueType::binary,
                          .values = {borrows ? Text() : text}};
      const bool has_name = borrows && block > 0;
      if (has_name) literal = {Operation::literal, {}, {state_->dynamic_index(0)}, 0, {}, {}, {{}}};
      const std::uint64_t count = has_name ? 560 : 1;
      for (std::uint64_t copy = 0; copy < count; ++copy) add(literal);
      if (block == 5) next_.shorthand.repeats = borrows ? 128 : 128 * 560;
      close();
    }
    next_.header_list_limit = model::Limits().header_list;
    return true;
  }

  void end() override {
    if (!next_.settings.empty()) step();
    generate::Block block(format_, heading_.context);
    block.resize({setting_});
    block.adopt(*state_);
    generate::Swarm swarm(random_.next(), false);
    if (std::optional<Case> flawed = mutation::draw_flawed_case(block, swarm)) {
      cut_up(*flawed);
      send(std::move(*flawed));
    }
  }

  // The author's own state does not follow this block.
  void end_at_an_edge() override {
    const bool is_giant = random_.one_in(48);
    if (is_giant) set_table_size(draw_vast_table_size(random_));
    open();
    Instruction last = plain_literal(random_.pick({Storage::stored, Storage::ephemeral}));
    if (is_giant) {
      Text& text = !properties_.token_names && random_.one_in(2) ? *last.name : last.values[0];
      text.octets.assign(longest_string_ + random_.pick({-1, 0, 0, 1}), 'e');
    } else if (properties_.length_prefixes && random_.one_in(3)) {
      put_an_edge_number_in(last);
    } else {
      if (properties_.typed_values) last.type = ValueType::text;
      if (!properties_.token_names && random_.one_in(3))
        last.name = words_.monotone(random_.one_in(4));
      last.values = {words_.monotone(!random_.one_in(3))};
    }
    block_.push_back(std::move(last));
    if (random_.one_in(2)) block_.push_back(plain_literal(Storage::stored));
    next_.wire = format_.write(block_, heading_.context);
    if (!next_.wire) return;
    if (random_.one_in(8)) next_.wire->pop_back();
    cut_up(next_);
    send(std::move(next_));
  }

  void put_an_edge_number_in(Instruction& literal) {
    const Integer number{near_an_overflow(random_)};
    if (properties_.prefix_integers && random_.one_in(2)) {
      literal.name.reset();
      literal.number = number;
      if (random_.one_in(2)) literal = {.number = number};
      if (properties_.size_updates && random_.one_in(4)) literal = size_update(number.value);
      return;
    }
    if (properties_.typed_values && random_.one_in(2)) literal.type = ValueType::text;
    Text& text = !properties_.token_names && random_.one_in(2) ? *literal.name : literal.values[0];
    text.huffman = random_.one_in(2);
    text.length = number;
  }

  Instruction plain_literal(Storage storage) const {
    return {.operation = Operation::literal,
            .storage = storage,
            .name = Text{"n"},
            .type = properties_.typed_values ? ValueType::binary : ValueType::unstated,
            .values = {Text{"v"}}};
  }

  // A block.

  void open() {
    outcome_ = {};
    octets_ = 0;
    state_->begin_block(recorder_);
    if (properties_.groups) {
      if (other_groups_.come_up(random_))
        group_ = random_.one_in(2) ? random_.below(3) : random_.below(256);
      used_groups_.set(group_);
      add({.operation = Operation::select_group, .number = {group_}});
    }
    if (!properties_.size_updates) return;
    const std::vector<std::uint32_t>& settings = next_.settings;
    if (settings.size() > 1) add(size_update(*std::min_element(settings.begin(), settings.end())));
    if (!settings.empty()) add(size_update(setting_));
    while (resizes_.come_up(random_)) add(size_update(std::min(setting_, draw_size())));
  }

  bool is_full() const { return octets_ > 128 * 1024 || outcome_.list_size > 512 * 1024; }

  void add(Instruction instruction) {
    state_->apply(instruction, recorder_);
    block_.push_back(std::move(instruction));
    spend(1);
  }

  void close() {
    state_->end_block(recorder_);
    if (limits_.come_up(random_)) {
      const std::uint64_t size = outcome_.list_size;
      next_.header_list_limit = random_.pick<std::uint64_t>(
          {size, size - std::min<std::uint64_t>(size, 1), random_.below(size + 1), 1 << 20});
    }
    // Members of a reference set cost without an instruction.
    spend_on_octets(outcome_.list_size / 6);
    next_.wire = format_.write(std::exchange(block_, {}), heading_.context).value_or("");
    cut_up(next_);
    send(std::exchange(next_, {}));
  }

  // Often just what the table holds, or would hold without its oldest entries.
  std::uint32_t draw_size() {
    if (random_.one_in(2)) return draw_table_size(random_);
    const std::uint64_t size = state_->table_size();
    return static_cast<std::uint32_t>(
        random_.pick({size, size + 1, size - std::min<std::uint64_t>(size, 1), size / 16}));
  }

  // Instructions.

  void add_move() {
    const Move move = moves_.draw(random_);
    const bool is_dynamic = move == Move::dynamic_name || move == Move::dynamic_entry ||
                            (move == Move::range && !random_.one_in(4));
    if (is_terse_ && properties_.reference_set && move >= Move::static_entry) return peek();
    Instruction next{.starts_run = properties_.runs && run_starts_.come_up(random_)};
    if (move != Move::new_name) next.number = {is_dynamic ? dynamic_index() : static_index()};
    if (move < Move::static_entry) return add_literal(std::move(next), move == Move::new_name);
    if (properties_.ephemeral_toggles && !stores_.come_up(random_))
      next.storage = Storage::ephemeral;
    if (move == Move::range && properties_.ranges) extend_to_range(next);
    add(std::move(next));
  }

  // Has an entry emitted, and leaves the reference set as it was.
  void peek() {
    if (is_quiet_ || state_->entry_count() == 0) return;
    const Integer index{dynamic_index()};
    if (properties_.ephemeral_toggles) return add({.storage = Storage::ephemeral, .number = index});
    add({.number = index});
    add({.number = index});
  }

  void extend_to_range(Instruction& range) {
    const std::uint64_t end = range.number.value + spread(random_, 0, random_.pick({3, 3, 8}));
    std::uint64_t last = range.number.value;
    while (last < end && state_->entry(last + 1) != nullptr) ++last;
    if (last == range.number.value && properties_.typed_values) return;
    range.operation = Operation::range;
    range.last = last;
    spend((last - range.number.value) / 2);
  }

  std::uint64_t static_index() {
    for (;;) {
      const std::uint64_t index =
          state_->static_index(random_.below(format_.tables().static_entries.size()));
      if (state_->entry(index) != nullptr) return index;
    }
  }

  std::uint64_t dynamic_index() {
    const std::size_t count = state_->entry_count();
    if (count == 0) return static_index();
    const Aim aim = aims_.draw(random_);
    const std::size_t near = random_.below(random_.pick({1, 4}));
    if (aim == Aim::newest) age_ = near;
    if (aim == Aim::oldest) age_ = count - 1 - near % count;
    if (aim == Aim::any) age_ = random_.below(count);
    return state_->dynamic_index(age_ % count);
  }

  Text text_of(std::string octets) {
    octets.resize(std::min<std::size_t>(octets.size(), longest_string_));
    octets_ += octets.size();
    return {std::move(octets), huffman_.come_up(random_)};
  }

  void add_literal(Instruction literal, bool has_new_name) {
    literal.operation = Operation::literal;
    if (has_new_name) literal.name = text_of(words_.name());
    if (!stores_.come_up(random_)) {
      literal.storage = properties_.never_indexed && random_.one_in(2) ? Storage::never_indexed
                                                                       : Storage::ephemeral;
    }
    const std::string& name =
        has_new_name ? literal.name->octets : state_->entry(literal.number.value)->name;
    literal.values.push_back(
        text_of(exact_fits_.come_up(random_) ? value_that_just_fits(name) : words_.value()));
    if (properties_.typed_values) give_type(literal);
    add_and_release(std::move(literal));
  }

  // Or just fails to, in the free room or in the whole table.
  std::string value_that_just_fits(const std::string& name) {
    const std::uint64_t room =
        state_->maximum_size() - (random_.one_in(4) ? 0 : state_->table_size());
    const std::uint64_t length =
        room + random_.below(3) - 1 - field_size(name, "", properties_.entry_overhead);
    return length <= (random_.one_in(16) ? 1 << 16 : 1 << 12) ? words_.text(length)
                                                              : words_.value();
  }

  void give_type(Instruction& literal) {
    const std::size_t count =
        several_instances_.come_up(random_) ? random_.pick({2, 3, 7, 31, 32}) : 1;
    spend(count - 1);
    if (numbers_.come_up(random_)) {
      literal.type = random_.pick({ValueType::number, ValueType::timestamp});
      literal.values.clear();
      while (literal.numbers.size() < count) literal.numbers.push_back({words_.number()});
      return;
    }
    while (literal.values.size() < count && !is_full())
      literal.values.push_back(text_of(words_.value()));
    const auto is_text = [&](const Text& value) {
      return words_.type_for(value.octets) == ValueType::text;
    };
    literal.type = huffman_.come_up(random_) &&
                           std::all_of(literal.values.begin(), literal.values.end(), is_text)
                       ? ValueType::text
                       : ValueType::binary;
  }

  // Where a new entry joins the reference set, it may be taken out again at once.
  void add_and_release(Instruction literal) {
    const bool joins =
        properties_.reference_set && !properties_.groups && stores_a_literal(literal);
    add(std::move(literal));
    if (joins && state_->entry_count() > 0 && releases_.come_up(random_) &&
        !lasting_references_.come_up(random_)) {
      add({.number = {state_->dynamic_index(0)}});
    }
  }

  std::unique_ptr<model::State> state_;
  std::uint64_t longest_string_;
  std::uint32_t setting_;
  std::uint64_t group_ = 0;
  std::bitset<256> used_groups_;
  std::size_t age_ = 0;

  Case next_;
  Instructions block_;
  std::size_t octets_ = 0;
  model::Outcome outcome_;
  model::Recorder recorder_{outcome_, {.kept_list = 0}, false};

  Mix<Move> moves_;
  Mix<Aim> aims_;
  bool is_quiet_ = false;
  bool is_terse_ = false;
  Odds stores_, huffman_, exact_fits_, resizes_, limits_;
  Odds releases_, lasting_references_, clearings_;
  Odds run_starts_, several_instances_, numbers_, other_groups_;
};

}  // namespace

void play_blocks(const Commission& commission) { BlockAuthor(commission).run(); }

}  // namespace hpackcheck::traffic

// Lists for an encoder and, where it has streams, what its peer says of them.
#include <algorithm>
#include <deque>
#include <utility>

#include "conformance/diff/mutate/edits.hpp"
#include "conformance/model/bohe09/typed_text.hpp"
#include "fuzzers/traffic/author.hpp"
#include "fuzzers/traffic/collisions.hpp"
#include "fuzzers/traffic/stream_ids.hpp"

namespace hpackcheck::traffic {
namespace {

class ListAuthor final : public Author {
 public:
  explicit ListAuthor(const Commission& commission) : Author(commission), streams_(random_) {}

 private:
  enum class Source : std::uint8_t {
    fresh,
    recalled,
    recalled_in_turn,
    near_miss,
    namesake,
    static_entry,
    collision,
    count,
  };

  void change_habits(Mood mood) override {
    sources_.shuffle(random_);
    if (mood == Mood::busy) {
      sources_.add(Source::fresh, 16);
      sources_.add(Source::recalled, 16);
    }
    const bool is_free = mood == Mood::any;
    reach_ = random_.pick({2, 8, 32, 128, 1024, 1 << 17});
    repeated_lists_ = draw_odds(random_, {0, 0, 2, 1});
    changes_ = draw_odds(random_, {32, 8, 2});
    secrets_ = draw_odds(random_, {0, 0, 32, 4});
    own_indexing_ = draw_odds(random_, {0, 0, 16, 2});
    numbers_ = properties_.typed_values ? draw_odds(random_, {0, 8, 2}) : Odds();
    refusals_ = properties_.typed_values ? draw_odds(random_, {0, 0, 8}) : Odds();
    resizes_ = is_free ? draw_odds(random_, {0, 0, 0, 64, 8, 2}) : Odds();
    using enum Indexing;
    next_.policy = {static_cast<EncoderPolicy::Huffman>(random_.below(3)),
                    random_.pick({adaptive, adaptive, adaptive, always, always, never})};
    if (mood == Mood::busy && next_.policy->indexing == never) next_.policy->indexing = always;
    if (mood == Mood::quiet) next_.policy->indexing = never;

    if (mood == Mood::crowded) {
      if (lag_ == 0) lag_ = random_.pick({130, 260, 260, 300, 1100});
      changes_ = draw_odds(random_, {0, 0, 0, 2});
      repeated_lists_ = draw_odds(random_, {0, 1, 1});
      last_list_.clear();
    } else {
      lag_ = is_free ? random_.pick({0, 0, 1, 2, 8, 40}) : random_.pick({0, 0, 1, 8});
    }
    fills_table_ =
        theme_ == Theme::brimming || (is_free && table_size() <= 8192 && random_.one_in(3));
    if (fills_table_) {
      sources_.add(Source::fresh, 128);
      repeated_lists_ = {1};
      changes_ = draw_odds(random_, {128, 32, 8});
    }
    overtaking_ = draw_odds(random_, {0, 8, 1});
    cancellations_ = draw_odds(random_, {0, 0, 16, 2, 1});
    increments_ = draw_odds(random_, {0, 16, 2, 1, 1});
    streams_.change_habits();
    if (mood == Mood::regular) take_turns();
    if (theme_ == Theme::brimming) {
      lag_ = 0;
      increments_ = {1};
      secrets_ = own_indexing_ = {};
    }
  }

  void take_turns() {
    sources_.take_turns(random_);
    secrets_ = draw_rhythm(random_, {0, 0, 1, 2, 2, 2, 3});
    own_indexing_ = repeated_lists_ = refusals_ = {};
    if (random_.one_in(2)) next_.policy->indexing = Indexing::always;
  }

  void set_table_size(std::uint32_t size) override {
    if (!properties_.streams) next_.settings.push_back(setting_ = size);
  }

  std::uint64_t table_size() const override {
    return std::min<std::uint64_t>(
        properties_.streams ? heading_.stream_settings.max_table_capacity : setting_,
        heading_.option(CodecOption::table_size_limit).value_or(64 * 1024));
  }

  void step() override {
    while (resizes_.come_up(random_) && next_.settings.size() < 3 && !properties_.streams)
      set_table_size(draw_table_size(random_));
    const std::uint64_t room = fills_table_ && table_size() <= 8192 ? table_size() : 0;
    if (list_size(last_list_) < room * 3 / 4) {
      for (std::uint64_t size = list_size(last_list_); size < room * 15 / 16;)
        size += model::entry_size(last_list_.emplace_back(draw_field()));
    } else if (last_list_.empty() || !repeated_lists_.come_up(random_)) {
      last_list_.clear();
      std::size_t octets = 0;
      for (std::size_t left = draw_list_length(); left > 0 && octets < 256 * 1024; --left) {
        const Field& field = last_list_.emplace_back(draw_field());
        octets += field.name.size() + field.value.size();
      }
    } else {
      for (Field& field : last_list_) {
        if (changes_.come_up(random_)) field = draw_field();
      }
      if (fills_table_ && list_size(last_list_) < room * 9 / 8) last_list_.push_back(draw_field());
      if (changes_.come_up(random_)) mutation::rearrange(last_list_, random_);
    }
    HeaderList list = last_list_;
    // To store this, an encoder must make room among entries that are all in use.
    if (fills_table_ && random_.one_in(4)) {
      Field& newcomer = list.emplace_back(Field{"n", words_.token(spread(random_, 5, 10))});
      if (random_.one_in(2)) newcomer.indexing = Indexing::always;
    }
    if (!list.empty() && refusals_.come_up(random_)) spoil(list[random_.below(list.size())]);
    send_list(std::move(list));
  }

  // Neighbours have different names, so that no format makes one entry of them. A list fits the
  // table, since an encoder with streams cannot evict what its section refers to.
  void rush(std::uint64_t entries, const std::string& padding) override {
    const std::uint64_t length =
        std::clamp<std::uint64_t>(table_size() / (128 + 3 * padding.size()), 1, 128);
    next_.policy = {EncoderPolicy::Huffman::never, Indexing::always};
    increments_ = {1};
    while (entries > 0 && goes_on()) {
      HeaderList list;
      for (; entries > 0 && list.size() < length; --entries) {
        list.push_back({entries % 2 == 0 ? "m" : "n", padding + words_.serial()});
        if (entries < 4096 || entries % 16 == 0) memory_.push_back(list.back());
      }
      send_list(std::move(list));
    }
  }

  // Where a reference set keeps them, a few fields stay in it all the while.
  void rest(std::uint64_t blocks) override {
    HeaderList list;
    if (properties_.reference_set && !properties_.groups && random_.one_in(2)) {
      list = last_list_;
      list.resize(std::min<std::size_t>(list.size(), 2));
    } else if (properties_.typed_values || random_.one_in(2)) {
      list = {{"n", "v", true}};
    }
    lag_ = 0;
    for (; blocks > 0 && goes_on(); --blocks) send_list(list);
  }

  void end_at_an_edge() override {
    if (properties_.streams) {
      send({.expect = Expectation::reject,
            .step = random_.pick({Step::acknowledgment, Step::increment}),
            .number = near_an_overflow(random_) % (std::uint64_t{1} << 62)});
      return;
    }
    next_.policy = {static_cast<EncoderPolicy::Huffman>(random_.between(1, 2)), Indexing::adaptive};
    send_list({remember({words_.name(), words_.monotone(false).octets})});
  }

  // Feedback that goes beyond what is due.
  void end() override {
    if (!properties_.streams) return;
    Case each{.expect = Expectation::reject,
              .step = random_.pick({Step::acknowledgment, Step::increment})};
    each.number = each.step == Step::increment ? random_.below(2) : streams_.earlier();
    send(std::move(each));
  }

  // Fields.

  Field draw_field() {
    Field field = draw_plain_field(memory_.empty() ? Source::fresh : sources_.draw(random_));
    field.never_indexed = secrets_.come_up(random_);
    if (own_indexing_.come_up(random_)) field.indexing = static_cast<Indexing>(random_.below(3));
    return field;
  }

  Field draw_plain_field(Source source) {
    switch (source) {
      case Source::recalled:
        return recall();
      case Source::recalled_in_turn:
        if (++place_ >= memory_.size() || random_.one_in(64)) recall();
        return memory_[place_];
      case Source::near_miss:
        return remember(near_miss(random_.one_in(8) ? words_.static_entry() : recall()));
      case Source::namesake:
        return remember({memory_.back().name, random_.one_in(4) ? recall().value : words_.value()});
      case Source::static_entry:
        return remember({words_.static_entry()});
      case Source::collision:
        return remember(collision());
      default:
        break;
    }
    Field field{words_.name(), words_.value()};
    if (numbers_.come_up(random_)) {
      const ValueType type = random_.pick({ValueType::number, ValueType::timestamp});
      field.value = model::bohe09::typed_text(type, words_.number());
      if (random_.one_in(2))
        return memory_.emplace_back(Field{field.name, field.value, false, type});
    }
    return remember(std::move(field));
  }

  const Field& recall() {
    place_ = memory_.size() - 1 - random_.below(std::min(reach_, memory_.size()));
    return memory_[place_];
  }

  const Field& remember(Field field) {
    field.type = ValueType::unstated;
    if (properties_.typed_values) {
      const ValueType type = words_.type_for(field.value);
      if (type == ValueType::binary || random_.one_in(4)) field.type = type;
      if (random_.one_in(16)) field.type = ValueType::binary;
    }
    return memory_.emplace_back(std::move(field));
  }

  // One octet is changed, added, dropped, or moved between the name and the value.
  Field near_miss(Field field) {
    std::string& text = field.value.empty() || random_.one_in(4) ? field.name : field.value;
    const char octet = words_.token(1)[0];
    if (text.empty()) return field;
    const std::size_t at = random_.below(text.size());
    switch (random_.below(12)) {
      case 0:
        if (field.name.size() < 255) text += octet;
        break;
      case 1:
        if (text.size() > 1) text.pop_back();
        break;
      case 2:
        if (field.name.size() < 2) break;
        field.value.insert(0, 1, field.name.back());
        field.name.pop_back();
        break;
      case 3:
        if (text[at] >= 'a' && text[at] <= 'z') text[at] = static_cast<char>(text[at] - 'a' + 'A');
        break;
      case 4:
        if (&text == &field.value) text[at] = static_cast<char>(text[at] ^ 1 << random_.below(8));
        break;
      default:
        text[at] = octet;
    }
    return field;
  }

  // The two of a pair come soon after one another, as names or as values.
  Field collision() {
    if (random_.one_in(16)) {
      const HeaderList& impostors = static_impostors(format_);
      if (!impostors.empty()) return random_.pick(impostors);
    }
    if (colliding_.empty() || random_.one_in(6)) {
      const auto& [one, other] = draw_colliding_pair(random_);
      const std::string shared = words_.name();
      colliding_.assign(2, {shared, shared});
      const auto part = random_.pick({&Field::name, &Field::value});
      colliding_[0].*part = one;
      colliding_[1].*part = other;
    }
    return random_.pick(colliding_);
  }

  // Mostly into what a format with typed values cannot carry.
  void spoil(Field& field) {
    mutation::edit_octets(random_.one_in(2) ? field.name : field.value, random_);
    field.type = static_cast<ValueType>(random_.below(5));
  }

  // Steps.

  void send_list(HeaderList list) {
    spend(list.size());
    spend_on_octets(list_size(list) - kFieldOverhead * list.size());
    next_.headers = std::move(list);
    if (properties_.streams) next_.number = unanswered_.emplace_back(streams_.next());
    send(std::exchange(next_, {}));
    if (!properties_.streams) return;
    if (increments_.come_up(random_))
      say(Step::increment, increments_.one_in == 1 ? 1 << 30 : random_.between(1, 8));
    while (unanswered_.size() > lag_) {
      if (overtaking_.come_up(random_))
        std::swap(unanswered_.front(), unanswered_[random_.below(unanswered_.size())]);
      say(cancellations_.come_up(random_) ? Step::cancellation : Step::acknowledgment,
          unanswered_.front());
      unanswered_.pop_front();
    }
  }

  void say(Step step, std::uint64_t number) {
    Case each{.step = step, .number = number};
    if (random_.one_in(8)) each.shorthand.fragment_lengths = {1};
    send(std::move(each));
  }

  std::uint32_t setting_ = properties_.default_table_size.value_or(0xffffffff);
  Case next_;
  std::deque<Field> memory_;
  std::size_t place_ = 0;
  HeaderList last_list_;
  HeaderList colliding_;
  StreamIds streams_;
  std::deque<std::uint64_t> unanswered_;

  Mix<Source> sources_;
  std::size_t reach_ = 0;
  bool fills_table_ = false;  // With each list.
  Odds repeated_lists_, changes_, secrets_, own_indexing_, numbers_, refusals_, resizes_;
  std::size_t lag_ = 0;  // In sections.
  Odds overtaking_, cancellations_, increments_;
};

}  // namespace

void play_lists(const Commission& commission) { ListAuthor(commission).run(); }

}  // namespace hpackcheck::traffic

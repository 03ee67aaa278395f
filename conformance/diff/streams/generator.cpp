#include "conformance/diff/streams/generator.hpp"

#include <algorithm>
#include <utility>

#include "conformance/diff/generate/lexicon.hpp"
#include "conformance/diff/streams/mutation.hpp"
#include "conformance/judge/streams/author.hpp"
#include "conformance/judge/streams/trials.hpp"
#include "conformance/subject/in_process.hpp"

namespace hpackcheck::streams {
namespace {

using Mix = hpackcheck::generate::Feature;
using hpackcheck::generate::Lexicon;
using hpackcheck::generate::Swarm;

constexpr std::uint64_t kLongList = 3000;

// What stories for decoders and for encoders have in common.
class Improviser {
 protected:
  Improviser(const model::Format& format, std::uint64_t seed, bool disputable)
      : format_(format),
        swarm_(seed, disputable),
        context_(swarm_.one_in(2) ? Context::request : Context::response),
        lexicon_(format, context_, swarm_),
        settings_(draw_settings()) {}

  std::uint64_t draw_length() {
    return swarm_.has(Mix::long_story) ? swarm_.between(150, 500) : swarm_.between(3, 40);
  }

  std::uint64_t draw_stream() {
    const std::uint64_t high = std::uint64_t{1} << swarm_.pick({6, 7, 8, 14, 31, 32, 61});
    return swarm_.one_in(6) ? high - 4 * swarm_.below(8) : 0;
  }

  Field draw_field() {
    Field field{swarm_.draws(Mix::odd_names) ? lexicon_.odd_name() : lexicon_.name()};
    field.value =
        swarm_.draws(Mix::odd_values) ? lexicon_.odd_value() : lexicon_.value_for(field.name);
    return field;
  }

  // Pseudo-headers would have to come first, and only once.
  std::uint64_t draw_static_index() {
    const HeaderList& entries = format_.tables().static_entries;
    std::uint64_t index = 0;
    while (is_pseudo(entries[index])) index = swarm_.below(entries.size());
    return index;
  }

  const model::Format& format_;
  Swarm swarm_;
  Context context_;
  Lexicon lexicon_;
  StreamSettings settings_;

 private:
  StreamSettings draw_settings() {
    if (swarm_.one_in(7)) return {};
    const std::uint64_t blocked = swarm_.pick({0, 0, 1, 1, 2, 3, 16, 100});
    if (swarm_.has(Mix::small_table)) return {swarm_.between(32, 420), blocked};
    if (swarm_.has(Mix::large_table)) return {swarm_.pick({8192U, 65536U, 1U << 30}), blocked};
    return {swarm_.pick({256U, 1024U, 4096U, 4096U}), blocked};
  }
};

class DecoderImproviser : Improviser {
 public:
  DecoderImproviser(const model::Format& format, std::uint64_t seed, bool disputable)
      : Improviser(format, seed, disputable),
        author_(format, settings_, context_),
        overtaking_(swarm_.pick({1, 2, 4, 1000})) {}

  Plot improvise(bool ends_in_a_flaw) {
    author_.on(draw_stream());
    if (settings_.max_table_capacity > 0) resize(swarm_.one_in(4));
    for (std::uint64_t left = draw_length(); left > 0; --left) take_a_step();
    send_section();
    if (ends_in_a_flaw) {
      break_a_rule();
    } else if (swarm_.has(Mix::probes)) {
      author_.probe_entries();
    }
    return author_.finish();
  }

 private:
  void take_a_step() {
    const std::uint64_t choice = swarm_.below(20);
    if (choice < 8 && author_.capacity() > kFieldOverhead) {
      for (auto left = swarm_.draws(Mix::bursts) ? swarm_.between(5, 70) : 1; left > 0; --left)
        insert();
    } else if (choice == 8 && settings_.max_table_capacity > 0) {
      if (swarm_.has(Mix::size_updates) || author_.capacity() == 0) resize(swarm_.one_in(2));
    } else if (choice == 9) {
      author_.deliver(swarm_.draws(Mix::cuts) ? swarm_.between(1, 12) : 0);
    } else if (choice == 10) {
      author_.feedback();
    } else if (choice == 11 && swarm_.one_in(2)) {
      cancel();
    } else {
      send_section();
    }
  }

  void resize(bool lowers) {
    const std::uint64_t most = settings_.max_table_capacity;
    const std::uint64_t size = author_.table_size();
    const std::uint64_t any = swarm_.below(std::min<std::uint64_t>(most, 600) + 1);
    author_.capacity(lowers ? swarm_.pick({any, any, size, size - std::min<std::uint64_t>(size, 1)})
                            : most);
  }

  void cancel() {
    const std::uint64_t unseen = author_.next_stream();
    if (author_.blocked().empty()) {
      author_.cancel(unseen).on(unseen + 4);
    } else {
      const auto skipped = static_cast<std::ptrdiff_t>(swarm_.below(author_.blocked().size()));
      author_.cancel(std::next(author_.blocked().begin(), skipped)->first);
    }
  }

  Text text_of(std::string octets) { return {std::move(octets), swarm_.draws(Mix::huffman)}; }

  std::uint64_t draw_entry() {
    const std::uint64_t any = swarm_.between(author_.oldest(), author_.newest());
    return swarm_.pick({any, any, author_.oldest(), author_.newest()});
  }

  // It fits the capacity, and may fill exactly what is free, or one octet more.
  std::optional<Text> value_to_insert(const std::string& name) {
    const std::uint64_t capacity = std::min(author_.capacity(), kLongList);
    if (field_size(name, "") > capacity) return std::nullopt;
    const std::uint64_t room = capacity - field_size(name, "");
    std::string value = lexicon_.value_for(name);
    if (swarm_.draws(Mix::exact_fits)) {
      const std::uint64_t used = std::min(author_.table_size(), room);
      value = lexicon_.value_of_length(swarm_.pick({room, room - used, room - used + 1}));
    }
    if (value.size() > room) value = lexicon_.word(0, room % 64);
    return text_of(std::move(value));
  }

  void insert() {
    if (!author_.is_empty() && swarm_.one_in(4)) {
      author_.change(duplicate(draw_entry()));
    } else if (!author_.is_empty() && swarm_.draws(Mix::dynamic_names)) {
      const std::uint64_t entry = draw_entry();
      if (auto value = value_to_insert(author_.entry(entry).name))
        author_.change(insertion_with_name_of(entry, std::move(*value)));
    } else if (swarm_.draws(Mix::static_names)) {
      const std::uint64_t index = draw_static_index();
      if (auto value = value_to_insert(format_.tables().static_entries[index].name))
        author_.change(insertion_with_static_name(index, std::move(*value)));
    } else {
      const bool is_tight = author_.capacity() < 100;
      Text name = text_of(is_tight ? lexicon_.word(1, 2) : draw_field().name);
      if (auto value = value_to_insert(name.octets))
        author_.change(insertion(std::move(name), std::move(*value)));
    }
  }

  // Adds its size to `size`.
  Line draw_line(std::uint64_t& size) {
    const HeaderList& fixed = format_.tables().static_entries;
    const bool is_dynamic = !author_.is_empty() && !swarm_.one_in(3);
    if (!is_dynamic && swarm_.one_in(2)) {
      Field field = draw_field();
      size += model::entry_size(field);
      Text name = text_of(std::move(field.name));
      return literal_line(std::move(name), text_of(std::move(field.value)));
    }
    const std::uint64_t index = is_dynamic ? draw_entry() : draw_static_index();
    const Field& entry = is_dynamic ? author_.entry(index) : fixed[index];
    size += model::entry_size(entry);
    if (!swarm_.draws(is_dynamic ? Mix::dynamic_names : Mix::static_names))
      return is_dynamic ? entry_line(index) : static_line(index);
    Text value = text_of(lexicon_.value_for(entry.name));
    size += value.octets.size();
    return is_dynamic ? line_with_name_of(index, std::move(value))
                      : line_with_static_name(index, std::move(value));
  }

  void compose_section() {
    std::uint64_t size = 0;
    for (std::uint64_t left = swarm_.between(1, 7); left > 0 && size < kLongList; --left) {
      Line line = draw_line(size);
      line.form.never_indexed = !line.is_indexed() && swarm_.draws(Mix::never_indexed);
      author_.line(std::move(line));
    }
    Move& section = author_.section();
    const std::uint64_t any = swarm_.below(author_.insert_count() + 3);
    if (swarm_.one_in(2))
      section.base = swarm_.pick({any, author_.insert_count(), author_.oldest()});
    if (swarm_.draws(Mix::list_limits))
      section.heading.header_list_limit = size + swarm_.below(200);
    if (!swarm_.draws(Mix::cuts)) return;
    for (std::size_t cut = swarm_.below(4); cut < 60; cut += swarm_.between(1, 20))
      section.heading.cuts.push_back(cut);
  }

  void send_section() {
    compose_section();
    const bool may_block = author_.blocked().size() < settings_.blocked_streams;
    may_block&& swarm_.one_in(overtaking_) ? author_.overtake() : author_.send();
  }

  // The rules whose edges depend on the state. A mutation finds the others.
  void break_a_rule() {
    const std::uint64_t evicted = author_.oldest() - std::min<std::uint64_t>(author_.oldest(), 1);
    switch (swarm_.below(5)) {
      case 0:
        author_.probe_evicted();
        break;
      case 1:
        author_.settle().change(swarm_.one_in(2) ? duplicate(evicted)
                                                 : insertion_with_name_of(evicted, {}));
        break;
      case 2: {
        const std::uint64_t size = std::clamp<std::uint64_t>(author_.capacity(), 32, 4096) - 32;
        author_.change(insertion({"x"}, text_of(lexicon_.word(size, size))));
        break;
      }
      case 3:
        while (settings_.max_table_capacity >= kFieldOverhead &&
               author_.deliver().blocked().size() <= settings_.blocked_streams)
          author_.refer(author_.insert_count()).overtake();
        break;
      default:
        compose_section();
        author_.section().count_excess = -1;
    }
    author_.deliver();
  }

  Author author_;
  int overtaking_;  // One section in so many comes before its entries, if it may.
};

class EncoderImproviser : Improviser {
 public:
  EncoderImproviser(const model::Format& format, std::uint64_t seed, bool disputable)
      : Improviser(format, seed, disputable),
        story_{
            .format = format.properties().name, .context = context_, .stream_settings = settings_},
        next_stream_(draw_stream()) {}

  Story improvise(bool may_end_in_a_flaw) {
    // One list in so many is followed by each kind of feedback.
    const int acknowledging = swarm_.pick({1, 1, 2, 4, 1000});
    const int incrementing = swarm_.pick({1, 1, 3, 1000});
    const int cancelling = swarm_.pick({3, 10, 1000, 1000});
    for (std::uint64_t left = draw_length(); left > 0; --left) {
      send();
      if (swarm_.one_in(cancelling)) tell_of_a_stream(Step::cancellation);
      if (swarm_.one_in(incrementing)) tell(Step::increment, swarm_.pick({1, 2, 1000, 1000}));
      while (!open_.empty() && swarm_.one_in(acknowledging)) tell_of_a_stream(Step::acknowledgment);
    }
    if (may_end_in_a_flaw && settings_.max_table_capacity > 0 && swarm_.one_in(5)) {
      if (swarm_.one_in(2) && !open_.empty()) {
        tell(Step::acknowledgment, swarm_.pick(open_));
      } else {
        tell(Step::increment, 1);
      }
      story_.cases.back().expect = Expectation::reject;
    }
    return std::move(story_);
  }

 private:
  Field next_field() {
    if (!seen_.empty() && !swarm_.one_in(3)) {
      // Recent fields come most often.
      const std::size_t reach = std::min(seen_.size(), swarm_.pick<std::size_t>({2, 6, 30, 1000}));
      Field field = seen_[seen_.size() - 1 - swarm_.below(reach)];
      if (swarm_.one_in(6)) field.value = lexicon_.value_for(field.name);
      if (swarm_.draws(Mix::near_misses)) field.value = lexicon_.near_miss(field.value, false);
      return field;
    }
    return seen_.emplace_back(swarm_.draws(Mix::static_fields)
                                  ? format_.tables().static_entries[draw_static_index()]
                                  : draw_field());
  }

  void send() {
    HeaderList list;
    for (auto left = swarm_.between(1, 10); left > 0 && list_size(list) < kLongList; --left) {
      list.push_back(next_field());
      list.back().never_indexed = swarm_.draws(Mix::never_indexed) && swarm_.one_in(3);
    }
    const bool is_trailers = !open_.empty() && swarm_.one_in(5);
    const std::uint64_t stream =
        is_trailers ? swarm_.pick(open_) : std::exchange(next_stream_, next_stream_ + 4);
    open_.push_back(stream);
    story_.cases.push_back({.headers = std::move(list), .number = stream});
  }

  void tell(Step step, std::uint64_t number) {
    story_.cases.push_back({.step = step, .number = number});
  }

  void tell_of_a_stream(Step step) {
    const std::size_t at = swarm_.one_in(2) ? 0 : swarm_.below(open_.size());
    const std::uint64_t stream = open_[at];
    tell(step, stream);
    open_.erase(open_.begin() + static_cast<std::ptrdiff_t>(at));
    if (step == Step::cancellation) std::erase(open_, stream);
  }

  Story story_;
  std::uint64_t next_stream_;
  std::vector<std::uint64_t> open_;  // The stream of each list that has had no feedback.
  HeaderList seen_;
};

// What the model's encoder writes, with some sections ahead of their entries.
Story encoded(const model::Format& format, Random& random) {
  const Story lists = EncoderImproviser(format, random.next(), false).improvise(false);
  Story story;
  try_encoder(lists, {*make_model(&format), format}, false, &story);
  std::erase_if(story.cases, [](const Case& each) { return each.tests_encoder(); });
  for (std::size_t at = 1; at < story.cases.size(); ++at) {
    if (story.cases[at - 1].step != Step::inserts || !random.one_in(2)) continue;
    std::swap(story.cases[at - 1], story.cases[at]);
    ++at;
  }
  return story;
}

std::optional<Story> attempt(const model::Format& format, Flavour flavour, Random& random) {
  if (flavour == Flavour::lists)
    return EncoderImproviser(format, random.next(), true).improvise(true);
  std::optional<Story> story;
  if (flavour == Flavour::encoded) {
    story = encoded(format, random);
  } else {
    const bool is_flawed = flavour == Flavour::nearly_valid;
    const bool by_mutation = is_flawed && !random.one_in(3);
    Plot plot = DecoderImproviser(format, random.next(), flavour == Flavour::valid)
                    .improvise(is_flawed && !by_mutation);
    for (auto left = by_mutation ? random.between(1, 3) : 0; left > 0; --left) mutate(plot, random);
    story = story_of(plot, format);
    if (!story || flavour != Flavour::damaged) return story;
    damage(*story, random);
  }
  return label(*story, format) ? story : std::nullopt;
}

}  // namespace

Story generate_conversation(const model::Format& format, Flavour flavour, std::uint64_t seed) {
  for (Random random(seed);;) {
    if (std::optional<Story> story = attempt(format, flavour, random)) return std::move(*story);
  }
}

}  // namespace hpackcheck::streams

#include "conformance/story/fuzz_input.hpp"

#include <algorithm>
#include <utility>

namespace hpackcheck {
namespace {

constexpr char kVersion = 1;
constexpr unsigned kResponseOption = 0;
constexpr std::uint64_t kWideNumbers = std::uint64_t{1} << 62;

// The low four bits of a record's first octet.
enum class Tag : std::uint8_t {
  wire = 0,     // It ends a case.
  setting = 1,  // With streams, the maximum capacity.
  list_limit = 2,
  fragment = 3,
  repeats = 4,
  option = 5,
  field = 6,
  policy = 7,
  copies = 8,
  numbered = 9,
  // Only with streams.
  blocked_streams = 10,
  step = 11,
  number = 12,
  reach = 13,
  pace = 14,
  delay = 15,
};

class Reader {
 public:
  Reader(std::string_view input, bool has_streams) : rest_(input), has_streams_(has_streams) {}

  Story read() && {
    octet();  // There is only one version.
    while (!rest_.empty()) read_record();
    return std::move(story_);
  }

 private:
  void read_record() {
    const auto tag = static_cast<Tag>(octet() % 16);
    if (tag > Tag::numbered && !has_streams_) return;
    switch (tag) {
      case Tag::wire:
        next_.wire = string();
        next_.headers = std::exchange(fields_, {});
        story_.cases.push_back(std::exchange(next_, {}));
        break;
      case Tag::setting:
        if (has_streams_) {
          story_.stream_settings.max_table_capacity = wide_number();
        } else {
          next_.settings.push_back(number());
        }
        break;
      case Tag::list_limit:
        next_.header_list_limit = number();
        break;
      case Tag::fragment:
        next_.shorthand.fragment_lengths.push_back(number());
        break;
      case Tag::repeats:
        next_.shorthand.repeats = number();
        break;
      case Tag::option:
        read_option();
        break;
      case Tag::field:
        read_field();
        break;
      case Tag::policy:
        read_policy();
        break;
      case Tag::copies:
        next_.shorthand.copies = number();
        break;
      case Tag::numbered:
        next_.shorthand.numbered = true;
        break;
      case Tag::blocked_streams:
        story_.stream_settings.blocked_streams = wide_number();
        break;
      case Tag::step:
        read_step();
        break;
      case Tag::number:
        next_.number = wide_number();
        break;
      case Tag::reach:
        next_.shorthand.reach = number() % 16;
        break;
      case Tag::pace:
        next_.shorthand.pace = number();
        break;
      case Tag::delay:
        next_.shorthand.delay = number();
        break;
    }
  }

  void read_step() {
    const unsigned flags = octet();
    next_.step = static_cast<Step>(flags % 8);
    const bool can_fail = next_.step == Step::acknowledgment || next_.step == Step::increment;
    next_.expect = can_fail && flags / 8 % 2 == 1 ? Expectation::reject : Expectation::accept;
  }

  void read_option() {
    const unsigned option = octet() % 16;
    const std::uint32_t value = number();
    const CodecOption last = has_streams_ ? CodecOption::cut_field_lines : CodecOption::group;
    if (option == kResponseOption) {
      story_.context = value % 2 == 1 ? Context::response : Context::request;
    } else if (option <= static_cast<unsigned>(last)) {
      story_.options[static_cast<CodecOption>(option)] = value;
    }
  }

  void read_field() {
    const unsigned flags = octet();
    fields_.push_back({.name = string(),
                       .value = string(),
                       .never_indexed = flags % 2 == 1,
                       .type = static_cast<ValueType>(flags / 6 % 5),
                       .indexing = static_cast<Indexing>(flags / 2 % 3)});
  }

  void read_policy() {
    const unsigned flags = octet();
    next_.policy = {static_cast<EncoderPolicy::Huffman>(flags % 3),
                    static_cast<Indexing>(flags / 3 % 3)};
  }

  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::uint8_t octet() { return rest_.empty() ? 0 : static_cast<std::uint8_t>(take(1)[0]); }

  std::uint32_t number() { return static_cast<std::uint32_t>(number_of_bits(32)); }
  std::uint64_t wide_number() { return number_of_bits(62) % kWideNumbers; }

  std::uint64_t number_of_bits(unsigned bits) {
    std::uint64_t value = 0;
    for (unsigned shift = 0; shift < bits; shift += 7) {
      const std::uint64_t part = octet();
      value |= part % 128 << shift;
      if (part < 128) break;
    }
    return value;
  }

  std::string string() {
    std::string text;
    for (;;) {
      const std::uint32_t head = number();
      const std::string_view piece = take(head / 2);
      text += piece;
      if (head % 2 == 0) return text;
      std::size_t more = std::min<std::size_t>(piece.size() * number(), expansion_left_);
      expansion_left_ -= more;
      for (const std::size_t start = text.size() - piece.size(); more > 0;) {
        const std::size_t count = std::min(more, text.size() - start);
        text.append(text, start, count);
        more -= count;
      }
    }
  }

  std::string_view rest_;
  bool has_streams_;
  std::size_t expansion_left_ = kLargestExpansion;
  Story story_;
  Case next_;
  HeaderList fields_;
};

// Octets that come `more` times again right after themselves.
struct Repetition {
  std::size_t start = 0;
  std::size_t period = 0;
  std::size_t more = 0;
};

// Only long runs are worth the search, and the mutations of single octets that they take away.
Repetition first_repetition(std::string_view text) {
  constexpr std::size_t kShortest = 64;
  constexpr std::size_t kLongestPeriod = 32;
  for (std::size_t start = 0; start + kShortest + kLongestPeriod <= text.size(); start += 16) {
    const std::string_view rest = text.substr(start);
    for (std::size_t period = 1; period <= kLongestPeriod; ++period) {
      const auto end = std::mismatch(rest.begin() + period, rest.end(), rest.begin()).second;
      const auto length = static_cast<std::size_t>(end - rest.begin());
      if (length >= kShortest) return {start, period, length / period};
    }
  }
  return {};
}

class Writer {
 public:
  std::string write(const Story& story) && {
    if (story.context == Context::response) write_option(kResponseOption, 1);
    for (const auto& [option, value] : story.options) write_option(code(option), value);
    record_unless_zero(Tag::setting, story.stream_settings.max_table_capacity);
    record_unless_zero(Tag::blocked_streams, story.stream_settings.blocked_streams);
    for (const Case& each : story.cases) write_case(each);
    return std::move(out_);
  }

 private:
  static std::size_t code(auto value) { return static_cast<std::size_t>(value); }

  void write_option(std::size_t option, std::uint32_t value) {
    record(Tag::option, option);
    number(value);
  }

  void write_case(const Case& each) {
    const Shorthand& shorthand = each.shorthand;
    for (const std::uint32_t setting : each.settings) record(Tag::setting, setting);
    write_step(each);
    record_unless_zero(Tag::repeats, shorthand.repeats);
    if (each.header_list_limit) {
      record(Tag::list_limit, std::min<std::uint64_t>(*each.header_list_limit, 0xffffffff));
    }
    std::size_t start = 0;
    for (const std::size_t cut : each.cuts) record(Tag::fragment, cut - std::exchange(start, cut));
    for (const std::uint32_t length : shorthand.fragment_lengths) record(Tag::fragment, length);
    if (each.policy) {
      record(Tag::policy, code(each.policy->huffman) + 3 * code(each.policy->indexing));
    }
    if (each.headers) {
      for (const Field& field : *each.headers) write_field(field);
    }
    record_unless_zero(Tag::copies, shorthand.copies);
    if (shorthand.numbered) record(Tag::numbered);
    record(Tag::wire);
    string(each.wire ? *each.wire : std::string_view());
  }

  void write_step(const Case& each) {
    if (each.step != Step::block) {
      record(Tag::step, code(each.step) + 8 * code(each.expect == Expectation::reject));
    }
    if (each.number) record(Tag::number, *each.number);
    record_unless_zero(Tag::reach, each.shorthand.reach);
    record_unless_zero(Tag::pace, each.shorthand.pace);
    record_unless_zero(Tag::delay, each.shorthand.delay);
  }

  void write_field(const Field& field) {
    record(Tag::field, code(field.never_indexed) + 2 * code(field.indexing) + 6 * code(field.type));
    string(field.name);
    string(field.value);
  }

  void record(Tag tag) { out_ += static_cast<char>(tag); }
  void record(Tag tag, std::uint64_t value) {
    record(tag);
    number(value);
  }
  void record_unless_zero(Tag tag, std::uint64_t value) {
    if (value != 0) record(tag, value);
  }

  void number(std::uint64_t value) {
    for (; value >= 128; value /= 128) out_ += static_cast<char>(value % 128 + 128);
    out_ += static_cast<char>(value);
  }

  void string(std::string_view text) {
    for (Repetition run; (run = first_repetition(text)).period > 0;) {
      if (run.period * run.more > expansion_left_) break;
      expansion_left_ -= run.period * run.more;
      if (run.start > 0) piece(text.substr(0, run.start), 0);
      piece(text.substr(run.start, run.period), run.more);
      text.remove_prefix(run.start + run.period * (run.more + 1));
    }
    number(2 * text.size());
    out_ += text;
  }

  void piece(std::string_view octets, std::size_t more) {
    number(2 * octets.size() + 1);
    out_ += octets;
    number(more);
  }

  std::string out_{kVersion};
  std::size_t expansion_left_ = kLargestExpansion;
};

}  // namespace

Story read_fuzz_input(std::string_view input, bool has_streams) {
  return Reader(input, has_streams).read();
}

std::string write_fuzz_input(const Story& story) { return Writer().write(story); }

std::vector<std::size_t> cuts_of(const Case& each) { return cuts_of(each, each.wire->size()); }

std::vector<std::size_t> cuts_of(const Case& each, std::size_t size) {
  std::vector<std::size_t> offsets = each.cuts;
  std::erase_if(offsets, [&](std::size_t cut) { return cut > size; });
  for (std::size_t offset = 0, before = 1; offset != before && offsets.size() <= size;) {
    before = offset;
    for (const std::uint32_t length : each.shorthand.fragment_lengths) {
      offset += length;
      if (offset > size) return offsets;
      offsets.push_back(offset);
    }
  }
  return offsets;
}

HeaderList list_of(const Case& each, std::uint32_t round) {
  const HeaderList& fields = *each.headers;
  const std::uint64_t count = fields.size() * (each.shorthand.copies + std::uint64_t{1});
  HeaderList all;
  for (std::uint64_t size = 0; all.size() < count;) {
    Field next = fields[all.size() % fields.size()];
    if (each.shorthand.numbered) next.value += std::to_string(round * count + all.size());
    size += field_size(next.name, next.value);
    if (size > kLargestExpansion) break;
    all.push_back(std::move(next));
  }
  return all;
}

bool is_for(Role role, Step step) {
  return step == Step::block || (role == Role::encoder) == (step >= Step::acknowledge);
}

void for_each_step(const Story& story, Role role,
                   const std::function<bool(const Occurrence&)>& take) {
  std::uint64_t steps = 0;
  std::uint64_t latest_stream = 0;
  const auto take_once = [&](const Case& each, std::uint32_t round) {
    if (!is_for(role, each.step)) return true;
    if (each.step == Step::block) latest_stream = each.number.value_or(4 * steps);
    ++steps;
    const std::uint64_t usual = each.step == Step::increment ? kWideNumbers - 1 : latest_stream;
    return take({each, each.number.value_or(usual), round});
  };
  for (std::size_t last = 0; last < story.cases.size(); ++last) {
    const Case& each = story.cases[last];
    if (!is_for(role, each.step)) continue;
    if (!take_once(each, 0)) return;
    const std::size_t first = last - std::min<std::size_t>(last, each.shorthand.reach);
    for (std::uint32_t round = 0; round < each.shorthand.repeats; ++round) {
      for (std::size_t at = first; at <= last; ++at) {
        if (!take_once(story.cases[at], round + 1)) return;
      }
    }
  }
}

}  // namespace hpackcheck

#include "conformance/story/fuzz_input.hpp"

#include <algorithm>
#include <utility>

namespace hpackcheck {
namespace {

constexpr char kVersion = 1;
constexpr unsigned kResponseOption = 0;

// The low four bits of a record's first octet.
enum class Tag : std::uint8_t {
  wire = 0,  // It ends a case.
  setting = 1,
  list_limit = 2,
  fragment = 3,
  repeats = 4,
  option = 5,
  field = 6,
  policy = 7,
  copies = 8,
  numbered = 9,
};

class Reader {
 public:
  explicit Reader(std::string_view input) : rest_(input) {}

  Story read() && {
    octet();  // There is only one version.
    while (!rest_.empty()) read_record();
    return std::move(story_);
  }

 private:
  void read_record() {
    switch (static_cast<Tag>(octet() % 16)) {
      case Tag::wire:
        next_.wire = string();
        next_.headers = std::exchange(fields_, {});
        story_.cases.push_back(std::exchange(next_, {}));
        break;
      case Tag::setting:
        next_.settings.push_back(number());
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
    }
  }

  void read_option() {
    const unsigned option = octet() % 16;
    const std::uint32_t value = number();
    if (option == kResponseOption) {
      story_.context = value % 2 == 1 ? Context::response : Context::request;
    } else if (option <= static_cast<unsigned>(CodecOption::group)) {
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

  std::uint32_t number() {
    std::uint32_t value = 0;
    for (unsigned shift = 0; shift < 32; shift += 7) {
      const std::uint32_t part = octet();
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
    if (shorthand.repeats > 0) record(Tag::repeats, shorthand.repeats);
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
    if (shorthand.copies > 0) record(Tag::copies, shorthand.copies);
    if (shorthand.numbered) record(Tag::numbered);
    record(Tag::wire);
    string(each.wire ? *each.wire : std::string_view());
  }

  void write_field(const Field& field) {
    record(Tag::field, code(field.never_indexed) + 2 * code(field.indexing) + 6 * code(field.type));
    string(field.name);
    string(field.value);
  }

  void record(Tag tag) { out_ += static_cast<char>(tag); }
  void record(Tag tag, std::size_t value) {
    record(tag);
    number(value);
  }

  void number(std::size_t value) {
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

Story read_fuzz_input(std::string_view input) { return Reader(input).read(); }

std::string write_fuzz_input(const Story& story) { return Writer().write(story); }

std::vector<std::size_t> cuts_of(const Case& each) {
  const std::size_t size = each.wire->size();
  std::vector<std::size_t> offsets = each.cuts;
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

}  // namespace hpackcheck

#include "fuzzers/mutator/connection.hpp"

#include <algorithm>
#include <utility>

namespace hpackcheck::fuzz {
namespace {

constexpr char kVersion = 1;

// The low four bits of a record's first octet.
enum class Tag : std::uint8_t {
  step = 0,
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

  Connection read() && {
    octet();  // There is only one version.
    while (!rest_.empty()) read_record();
    return std::move(connection_);
  }

 private:
  void read_record() {
    switch (static_cast<Tag>(octet() % 16)) {
      case Tag::step:
        step_.wire = string();
        connection_.steps.push_back(std::exchange(step_, {}));
        break;
      case Tag::setting:
        step_.settings.push_back(number());
        break;
      case Tag::list_limit:
        step_.list_limit = number();
        break;
      case Tag::fragment:
        step_.fragment_lengths.push_back(number());
        break;
      case Tag::repeats:
        step_.repeats = number();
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
        step_.copies = number();
        break;
      case Tag::numbered:
        step_.numbered = true;
        break;
    }
  }

  void read_option() {
    const unsigned option = octet() % 16;
    const std::uint32_t value = number();
    if (option < kOptionCount) connection_.options[option] = value;
  }

  void read_field() {
    const unsigned flags = octet();
    step_.fields.push_back(
        {{string(), string(), flags % 2 == 1, static_cast<ValueType>(flags / 6 % 5)},
         static_cast<EncoderPolicy::Indexing>(flags / 2 % 3)});
  }

  void read_policy() {
    const unsigned flags = octet();
    step_.policy = {static_cast<EncoderPolicy::Huffman>(flags % 3),
                    static_cast<EncoderPolicy::Indexing>(flags / 3 % 3)};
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
  Connection connection_;
  Step step_;
};

// Octets that come `more` times again right after themselves.
struct Run {
  std::size_t start = 0;
  std::size_t period = 0;
  std::size_t more = 0;
};

// Only long runs are worth the search, and the mutations of single octets that they take away.
Run first_run(std::string_view text) {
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
  std::string write(const Connection& connection) && {
    for (std::size_t option = 0; option < kOptionCount; ++option) {
      if (!connection.options[option]) continue;
      record(Tag::option, option);
      number(*connection.options[option]);
    }
    for (const Step& step : connection.steps) write_step(step);
    return std::move(out_);
  }

 private:
  void write_step(const Step& step) {
    const auto code = [](auto value) { return static_cast<std::size_t>(value); };
    for (const std::uint32_t setting : step.settings) record(Tag::setting, setting);
    if (step.repeats > 0) record(Tag::repeats, step.repeats);
    if (step.list_limit) record(Tag::list_limit, *step.list_limit);
    for (const std::uint32_t length : step.fragment_lengths) record(Tag::fragment, length);
    if (step.policy) {
      record(Tag::policy, code(step.policy->huffman) + 3 * code(step.policy->indexing));
    }
    for (const auto& [field, indexing] : step.fields) {
      record(Tag::field, code(field.never_indexed) + 2 * code(indexing) + 6 * code(field.type));
      string(field.name);
      string(field.value);
    }
    if (step.copies > 0) record(Tag::copies, step.copies);
    if (step.numbered) record(Tag::numbered);
    record(Tag::step);
    string(step.wire);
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
    for (Run run; (run = first_run(text)).period > 0;) {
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

std::vector<std::size_t> Step::cuts() const {
  std::vector<std::size_t> offsets;
  for (std::size_t offset = 0, before = 1; offset != before && offsets.size() <= wire.size();) {
    before = offset;
    for (const std::uint32_t length : fragment_lengths) {
      offset += length;
      if (offset > wire.size()) return offsets;
      offsets.push_back(offset);
    }
  }
  return offsets;
}

std::vector<ListedField> Step::list(std::uint32_t round) const {
  const std::uint64_t count = fields.size() * (copies + std::uint64_t{1});
  std::vector<ListedField> all;
  for (std::uint64_t size = 0; all.size() < count;) {
    ListedField next = fields[all.size() % fields.size()];
    if (numbered) next.field.value += std::to_string(round * count + all.size());
    size += field_size(next.field.name, next.field.value);
    if (size > kLargestExpansion) break;
    all.push_back(std::move(next));
  }
  return all;
}

Connection read_connection(std::string_view input) { return Reader(input).read(); }

std::string write_connection(const Connection& connection) { return Writer().write(connection); }

}  // namespace hpackcheck::fuzz

// Blocks that break one rule, or use one liberty that a decoder need not grant.
#include <algorithm>
#include <limits>
#include <utility>

#include "conformance/diff/generate/composer.hpp"
#include "conformance/diff/generate/sizes.hpp"
#include "conformance/diff/mutate/edits.hpp"
#include "conformance/model/findings.hpp"
#include "conformance/model/huffman.hpp"

namespace hpackcheck::mutation {
namespace {

using namespace generate;
using Wire = std::optional<std::string>;

constexpr std::size_t kEos = 256;

// Continuation octets for 2^64 or 2^70, and for what `value` has beyond a prefix of 7 bits.
Integer beyond_64_bits(Random& random, std::uint64_t value) {
  std::string octets(9, '\x80');
  octets.front() = static_cast<char>(0x80 | (value >= 127 ? value - 127 : 0));
  octets += random.one_in(2) ? "\x02" : "\x80\x01";
  return {.value = std::numeric_limits<std::uint64_t>::max(), .verbatim = octets};
}

// A decoder that lets its arithmetic wrap takes this for a small, valid integer: it becomes `value`
// in 8, 16, 32 or 64 bits, or is negative in a signed type.
Integer alias_of(Random& random, std::uint64_t value) {
  if (random.one_in(5)) return beyond_64_bits(random, value);
  if (random.one_in(5)) return {random.pick({0x7fffffffULL, 0xffffffffULL, ~0ULL - 1})};
  return {value + (1ULL << random.pick({8, 16, 28, 31, 32, 32, 32, 35, 63}))};
}

class Saboteur {
 public:
  Saboteur(Block& block, Swarm& swarm) : block_(block), swarm_(swarm) {}

  // Inlined, the call through a member pointer makes g++ warn of a virtual table that is not there.
  [[gnu::noinline]] std::optional<Case> draw() {
    static constexpr Wire (Saboteur::*kFlaws[])() = {
        &Saboteur::index_past_table, &Saboteur::index_past_table, &Saboteur::index_past_table,
        &Saboteur::far_index,        &Saboteur::index_zero,       &Saboteur::backward_range,
        &Saboteur::truncation,       &Saboteur::truncation,       &Saboteur::wrong_length,
        &Saboteur::padded_integer,   &Saboteur::bad_padding,      &Saboteur::bad_padding,
        &Saboteur::eos_in_string,    &Saboteur::late_size_update, &Saboteur::large_size_update,
        &Saboteur::unheeded_setting, &Saboteur::unheeded_setting, &Saboteur::refusable_field,
        &Saboteur::bad_typed_value,  &Saboteur::bad_framing,      &Saboteur::overlong_string,
        &Saboteur::amplification,    &Saboteur::index_past_table};
    Wire wire = (this->*swarm_.pick(kFlaws))();
    if (!wire) return std::nullopt;
    return Case{.settings = std::move(settings_), .wire = std::move(wire)};
  }

 private:
  // The entry just evicted, or never stored, is the one that a wrong table still has.
  Wire index_past_table() {
    if (swarm_.one_in(4)) {
      shrink_table();
    } else {
      lead_in();
    }
    if (swarm_.one_in(2)) {
      composer_.add_sized_entry(swarm_.pick({Composer::Fit::close, Composer::Fit::oversize}),
                                kAboveUsualTable);
    }
    const model::State& state = block_.state();
    std::uint64_t index = state.dynamic_index(state.entry_count());
    if (state.entry(index) != nullptr || (properties_.entry_limit && swarm_.one_in(3))) {
      index = properties_.entry_limit
                  ? state.dynamic_index(0) + 1
                  : state.static_index(block_.format().tables().static_entries.size());
    }
    if (properties_.ranges && index > 0 && swarm_.one_in(4)) {
      return follow_with({.operation = Operation::range, .number = {index - 1}, .last = index});
    }
    return follow_with(use_of({index}));
  }

  Wire far_index() {
    lead_in();
    if (!properties_.prefix_integers) {
      return follow_with(use_of({swarm_.pick({127U, 242U, 255U, 256U, 0x8000U, 0xffffU})}));
    }
    const std::uint64_t valid = block_.state().static_index(swarm_.between(15, 30));
    return follow_with(use_of(alias_of(swarm_, valid)));
  }

  Wire index_zero() {
    if (block_.state().static_index(0) == 0 || properties_.clears_references) return {};
    lead_in();
    return follow_with({.number = {0}});
  }

  Wire backward_range() {
    if (!properties_.ranges) return {};
    lead_in();
    const std::uint64_t first = block_.state().static_index(swarm_.between(20, 30));
    return follow_with(
        {.operation = Operation::range, .number = {first}, .last = first - swarm_.below(3)});
  }

  Wire truncation() {
    lead_in();
    Instruction last = valid_literal();
    if (swarm_.one_in(4)) last.values.front().octets = lexicon_.word(127, 300);
    if (properties_.size_updates && settings_.empty() && swarm_.one_in(6)) {
      block_.begin();
      last = size_update(std::min<std::uint64_t>(block_.setting(), model::kUndisputedInteger));
    }
    const std::size_t start = write({}).value_or("").size();
    Wire wire = write({last});
    if (!wire || wire->size() < start + 2) return {};
    const std::size_t length = wire->size() - start;
    const std::size_t longest =
        swarm_.one_in(2) ? std::min<std::size_t>(length - 1, 4) : length - 1;
    wire->resize(start + (swarm_.one_in(4) ? length - 1 : swarm_.between(1, longest)));
    return properties_.runs && swarm_.one_in(12) ? "" : wire;
  }

  // A decoder that lets the length wrap finds just the octets that it expects.
  Wire wrong_length() {
    if (!properties_.length_prefixes) return {};
    lead_in();
    Instruction literal = valid_literal();
    Text& text = any_text(literal);
    text.huffman = false;
    if (properties_.typed_values) literal.type = ValueType::binary;
    if (swarm_.one_in(2)) text.octets = lexicon_.word(127, 130);
    text.length = alias_of(swarm_, text.octets.size());
    return write({literal});
  }

  Wire padded_integer() {
    lead_in();
    const auto padding = swarm_.pick({1U, 2U, 3U, 4U, 5U, 6U, 9U, 10U, 11U, 20U, 40U, 300U});
    Instruction literal = valid_literal();
    if (properties_.typed_values) literal.type = ValueType::binary;
    if (literal.name || swarm_.one_in(2)) {
      const std::string value = lexicon_.word(255, 260);
      literal.values = {{.octets = value, .length = Integer{value.size(), padding}}};
    } else {
      literal.number.padding = padding;
    }
    return follow_with(literal);
  }

  Wire bad_padding() {
    if (code_.empty()) return {};
    lead_in();
    Instruction literal = valid_literal();
    Text& text = any_text(literal);
    text.huffman = true;
    if (&text == &literal.values.front() && swarm_.one_in(8)) text.octets.clear();
    std::string data = encoded(text);
    const char filler = properties_.optional_huffman ? '\xff' : '\0';
    if (data.empty() || swarm_.one_in(3)) {
      data.append(swarm_.pick({1U, 1U, 1U, 2U, 3U, 4U}), filler);
    } else if (swarm_.one_in(5)) {
      data.pop_back();
    } else {
      const unsigned bits = swarm_.one_in(2) ? 1U << swarm_.below(4) : (2U << swarm_.below(4)) - 1;
      data.back() = static_cast<char>(static_cast<unsigned char>(data.back()) ^ bits);
    }
    text.verbatim = std::move(data);
    return follow_with(literal);
  }

  Wire eos_in_string() {
    if (!properties_.optional_huffman) return {};
    lead_in();
    Instruction literal = valid_literal();
    Text& text = any_text(literal);
    const std::size_t size = text.octets.size();
    const std::size_t place = swarm_.one_in(2) ? size : swarm_.below(size);
    model::BitWriter bits;
    bits.write_octets(code_, text.octets.substr(0, place));
    bits.write_symbol(code_, kEos);
    bits.write_octets(code_, text.octets.substr(place));
    bits.write_bits(0xff, bits.spare_bits());
    text = {.huffman = true, .verbatim = bits.octets()};
    return follow_with(literal);
  }

  Wire late_size_update() {
    if (!properties_.size_updates) return {};
    composer_.open(false);
    composer_.add_fields(swarm_.between(1, 2));
    const std::uint64_t maximum = block_.state().maximum_size();
    return follow_with(size_update(swarm_.pick<std::uint64_t>({0, maximum / 2, maximum})));
  }

  Wire large_size_update() {
    if (!properties_.size_updates) return {};
    if (swarm_.one_in(3)) acknowledge(swarm_.pick({0U, 100U, 4095U, 5000U}));
    block_.begin();
    const std::uint64_t setting = block_.setting();
    if (swarm_.one_in(3)) block_.add(size_update(0));
    Instruction update = size_update(swarm_.pick<std::uint64_t>(
        {setting + 1, setting + 1, 2 * setting + 1, std::max<std::uint64_t>(setting + 1, 4096)}));
    if (swarm_.one_in(3)) update.number = alias_of(swarm_, std::min<std::uint64_t>(setting, 100));
    return swarm_.one_in(4) ? write({update, size_update(setting)}) : follow_with(update);
  }

  // RFC 7541, section 4.2. The block refers to no dynamic entry, as decoders may differ on them.
  Wire unheeded_setting() {
    const std::uint64_t held = block_.state().table_size();
    if (!properties_.size_updates || held == 0) return {};
    const std::uint32_t before = block_.setting();
    acknowledge(swarm_.pick<std::uint64_t>({0, held / 2, held - 1, held - 1, held}));
    const bool restored = swarm_.one_in(4);
    if (restored) acknowledge(before);
    block_.begin();
    if (restored && swarm_.one_in(2)) block_.add(size_update(before));
    if (swarm_.one_in(8)) return write({});
    const Instruction static_field{.number = {block_.state().static_index(swarm_.between(15, 30))}};
    return write({swarm_.one_in(2) ? static_field : composer_.plain_literal()});
  }

  // A library that refuses the list must still keep its table in step.
  Wire refusable_field() {
    lead_in();
    Instruction literal = composer_.plain_literal();
    if (swarm_.one_in(2)) {
      literal.name = Text{lexicon_.odd_name()};
    } else {
      literal.values.front().octets = lexicon_.odd_value();
    }
    return write({literal, composer_.plain_literal()});
  }

  Wire bad_typed_value() {
    if (!properties_.typed_values) return {};
    lead_in();
    Instruction literal = valid_literal();
    if (swarm_.one_in(2)) {
      literal.values.front().octets +=
          swarm_.pick({"\xe0\x80\x80", "\xed\xa0\x80", "\xf0\x8f\xbf\xbf", "\xf4\x90\x80\x80"});
    } else {
      literal.type = swarm_.pick({ValueType::number, ValueType::timestamp});
      literal.values.clear();
      literal.numbers = {swarm_.one_in(2) ? beyond_64_bits(swarm_, 1)
                                          : Integer{1, swarm_.pick({9U, 10U})}};
    }
    return follow_with(literal);
  }

  // An opcode or a flag that has no meaning, or octets after the last run.
  Wire bad_framing() {
    if (!properties_.runs) return {};
    lead_in();
    if (!properties_.ephemeral_toggles && swarm_.one_in(2)) {
      return follow_with(
          {.storage = Storage::ephemeral, .number = {block_.state().static_index(20)}});
    }
    Wire wire = write({valid_literal()});
    if (wire) *wire += {swarm_.pick({'\x08', '\x10', '\x80', '\xff'}), '\0', '\0', '\0'};
    return wire;
  }

  Wire overlong_string() {
    if (!swarm_.one_in(24)) return {};
    lead_in();
    Instruction literal = valid_literal();
    literal.values.front().octets.assign(model::kUndisputedLength + swarm_.below(2), 'e');
    return follow_with(literal);
  }

  // A few octets that stand for a list above any usual limit, and then an entry to be stored.
  Wire amplification() {
    if (!swarm_.one_in(8) || properties_.groups) return {};
    lead_in();
    composer_.add_sized_entry(Composer::Fit::close, kAboveUsualTable);
    if (block_.state().entry_count() == 0) return {};
    Instructions ending(swarm_.pick({40U, 300U}), {.number = {block_.state().dynamic_index(0)}});
    ending.push_back(composer_.plain_literal());
    return write(ending);
  }

  void acknowledge(std::uint64_t setting) {
    settings_.push_back(static_cast<std::uint32_t>(setting));
    block_.resize({settings_.back()});
  }

  // Opens a block after the table has lost entries, and perhaps regained its room.
  void shrink_table() {
    const std::uint64_t held = std::max<std::uint64_t>(block_.state().table_size(), 1);
    const auto size = swarm_.pick<std::uint64_t>({0, held / 2, held - 1});
    const std::uint64_t regrown = std::min<std::uint64_t>(block_.setting(), 65536);
    if (properties_.size_updates && swarm_.one_in(2)) {
      block_.begin();
      block_.add(size_update(size));
      if (swarm_.one_in(2)) block_.add(size_update(regrown));
      return;
    }
    acknowledge(size);
    if (swarm_.one_in(2)) acknowledge(regrown);
    composer_.open(false);
  }

  void lead_in() {
    for (const std::uint32_t setting : draw_settings(block_, swarm_, false)) acknowledge(setting);
    composer_.open(false);
    composer_.add_fields(swarm_.below(3));
  }

  Instruction use_of(Integer index) {
    if (swarm_.one_in(2)) return {.number = std::move(index)};
    Instruction literal = composer_.plain_literal();
    literal.name.reset();
    literal.number = std::move(index);
    return literal;
  }

  Instruction valid_literal() {
    Instruction literal = composer_.plain_literal();
    const std::uint64_t index = swarm_.one_in(2) ? block_.state().dynamic_index(0)
                                                 : block_.state().static_index(swarm_.below(40));
    const Field* entry = block_.state().entry(index);
    if (entry != nullptr && block_.admits(entry->name, "") && swarm_.one_in(2)) {
      literal.name.reset();
      literal.number = {index};
    }
    return literal;
  }

  Text& any_text(Instruction& literal) {
    const bool name = literal.name && !properties_.token_names && swarm_.one_in(3);
    return name ? *literal.name : literal.values.front();
  }

  // The coded form of a short text is what it adds to the end of a block.
  std::string encoded(const Text& text) {
    Instruction literal{.operation = Operation::literal, .name = Text{"x"}, .values = {text}};
    const std::string whole = write({literal}).value_or("");
    literal.values.front().verbatim = "";
    return whole.substr(std::min(whole.size(), write({literal}).value_or("").size()));
  }

  // Decoders often take another path when more octets follow.
  Wire follow_with(const Instruction& flawed) {
    return swarm_.one_in(2) ? write({flawed}) : write({flawed, composer_.plain_literal()});
  }

  Wire write(const Instructions& ending) {
    Instructions instructions = block_.instructions();
    instructions.insert(instructions.end(), ending.begin(), ending.end());
    return block_.format().write(instructions, block_.context());
  }

  Block& block_;
  Swarm& swarm_;
  const model::Properties& properties_ = block_.properties();
  const model::HuffmanTable& code_ = block_.format().tables().code(block_.context());
  Lexicon lexicon_{block_.format(), block_.context(), swarm_};
  Composer composer_{block_, swarm_, Composer::Audience::decoder};
  std::vector<std::uint32_t> settings_;
};

}  // namespace

std::optional<Case> draw_flawed_case(Block& block, Swarm& swarm) {
  return Saboteur(block, swarm).draw();
}

// The start is short, so that following it costs little.
std::size_t follow_valid_start(Block& block, const std::vector<Case>& cases) {
  constexpr std::uint64_t kHeaviestStart = 1024;
  std::size_t kept = 0;
  for (std::uint64_t weight = 0; kept < cases.size(); ++kept) {
    const Case& each = cases[kept];
    weight += weight_of(each);
    if (weight > kHeaviestStart || each.shorthand.repeats > 0 || !Block(block).follow(each)) break;
    block.follow(each);
  }
  return kept;
}

void end_with_flaw(Story& story, const model::Format& format, Random& random) {
  Block block(format, story.context);
  const std::size_t kept = follow_valid_start(block, story.cases);
  Swarm swarm(random.next(), false);
  std::optional<Case> flawed = draw_flawed_case(block, swarm);
  if (!flawed) return;
  flawed->headers.emplace();
  story.cases.resize(kept);
  story.cases.push_back(std::move(*flawed));
}

}  // namespace hpackcheck::mutation

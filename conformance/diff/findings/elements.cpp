// Finds the elements that a story has.
#include "conformance/diff/findings/elements.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "conformance/diff/shrink/draft.hpp"
#include "conformance/judge/bare_instructions.hpp"
#include "conformance/model/decoder.hpp"

namespace hpackcheck {
namespace {

using shrinking::Anchor;
using shrinking::Line;
using shrinking::Stage;

constexpr std::uint64_t kLargeInteger = 1 << 16;

// The rules that a block can break, by the start of their causes.
constexpr std::pair<std::string_view, Element> kBrokenRules[] = {
    {"integer-too-large", Element::large_integer},
    {"string-too-long", Element::large_integer},
    {"integer-too-long", Element::large_integer},
    {"huffman-", Element::huffman_ending},
    {"size-update-after-field", Element::late_size_update},
    {"size-update-missing", Element::owed_size_update},
    {"size-update-skips-smallest", Element::owed_size_update},
    {"size-update-above-setting", Element::size_update_above_setting},
    {"truncated", Element::truncation},
    {"index-zero", Element::index_zero}};

class Census {
 public:
  Census(const model::Format& format, const Failure& failure)
      : format_(format),
        failure_(failure),
        maximum_(format.properties().default_table_size.value_or(0)) {}

  Elements take(const Story& story) && {
    const shrinking::Draft draft = shrinking::to_draft(story, format_);
    for (const Stage& stage : draft.stages) count_stage(stage);
    if (failure_.role == Role::encoder) {
      count_output(story);
    } else {
      count_broken_rule(story.cases.back().error);
      count_unfinished(story.cases.back().wire.value_or(""));
      count_table(shrinking::stored_size(draft, format_));
    }
    found_.add(Element::refusal, failure_.after_refusal);
    found_.add(Element::several_blocks, draft.stages.size() > 1);
    return found_;
  }

 private:
  void count_stage(const Stage& stage) {
    using enum Element;
    for (const std::uint32_t setting : stage.settings) {
      found_.add(resize);
      found_.add(large_integer, failure_.role == Role::encoder && setting >= kLargeInteger);
    }
    found_.add(repeated_setting, std::adjacent_find(stage.settings.begin(), stage.settings.end()) !=
                                     stage.settings.end());
    found_.add(several_settings, std::adjacent_find(stage.settings.begin(), stage.settings.end(),
                                                    std::not_equal_to()) != stage.settings.end());
    found_.add(carriage, stage.carriage != Carriage::message);
    found_.add(fragments, !stage.cuts.empty());
    found_.add(list_limit, stage.header_list_limit.has_value());
    std::size_t updates = 0;
    for (const Line& line : stage.lines) {
      updates += is_size_update(line.instruction) ? 1 : 0;
      count_line(line);
    }
    for (const Field& field : stage.fields) {
      count_field(field.name, field.value);
      found_.add(never_indexed, field.never_indexed);
    }
    const std::size_t fields = stage.lines.size() - updates + stage.fields.size();
    found_.add(several_size_updates, updates > 1);
    found_.add(empty_list, fields == 0 && stage.raw.empty());
    found_.add(several_fields, fields > 1);
    most_fields_ = std::max(most_fields_, fields);
  }

  void count_line(const Line& line) {
    using enum Element;
    const Instruction& instruction = line.instruction;
    const Anchor::Kind anchor = line.anchor.kind;
    count_form(instruction);
    found_.add(resize, is_size_update(instruction));
    found_.add(never_indexed, instruction.storage == Storage::never_indexed);
    found_.add(static_entry, anchor == Anchor::Kind::fixed && !line.anchor.entry.name.empty());
    found_.add(table, has_index(instruction) && anchor != Anchor::Kind::fixed);
    if (instruction.operation != Operation::literal) return;
    const bool names_an_entry =
        instruction.name || anchor == Anchor::Kind::dynamic || anchor == Anchor::Kind::fixed;
    has_literal_ |= names_an_entry;
    stores_ += names_an_entry && stores_a_literal(instruction) ? 1 : 0;
    found_.add(dynamic_name, anchor == Anchor::Kind::dynamic);
    found_.add(cookie, line.anchor.entry.name == "cookie");
    for (const Text& value : instruction.values) {
      count_field(instruction.name ? instruction.name->octets : "a", value.octets);
      found_.add(huffman, format_.properties().optional_huffman &&
                              (value.huffman || (instruction.name && instruction.name->huffman)));
      found_.add(padded_integer, value.length.has_value());
    }
  }

  void count_form(const Instruction& instruction) {
    const Integer& number = instruction.number;
    found_.add(Element::large_integer, number.value >= kLargeInteger);
    found_.add(Element::padded_integer,
               number.padding > 0 || (instruction.name && instruction.name->length));
    Instruction shortest = instruction;
    shortest.number = {1};
    const auto size_of = [this](const Instruction& each) {
      return write_block(format_, Context::request, {each}).value_or("").size();
    };
    // Nothing smaller fills a prefix. A table's size nearly always does, so that tells little.
    if (number.value < 15 || found_.has(Element::continuation) ||
        size_of(instruction) == size_of(shortest))
      return;
    (is_size_update(instruction) ? has_long_size_ : has_long_index_) = true;
    found_.add(Element::continuation, has_long_index_);
  }

  void count_field(const std::string& name, const std::string& value) {
    using enum Element;
    const auto any = [&](auto test) {
      return std::any_of(name.begin(), name.end(), test) ||
             std::any_of(value.begin(), value.end(), test);
    };
    const bool is_high = any([](char octet) { return (octet & 0x80) != 0; });
    const HeaderList alone{{name, value.substr(0, 1000)}};
    const bool is_invalid = !is_high && !name.empty() && !name.starts_with(':') &&
                            model::list_latitude(format_, Context::request, alone);
    found_.add(empty_string, name.empty() || value.empty());
    found_.add(continuation, std::max(name.size(), value.size()) >= 127);
    found_.add(cookie, name == "cookie");
    found_.add(high_octets, is_high);
    found_.add(invalid_field, is_invalid);
    // The shrinker turns all else into these two letters.
    found_.add(particular_text, any([](char octet) { return octet != 'a' && octet != 'b'; }));
  }

  void count_broken_rule(const std::string& cause) {
    for (const auto& [start, element] : kBrokenRules)
      found_.add(element, cause.starts_with(start) || failure_.cause.starts_with(start));
    found_.add(Element::index_range, failure_.cause == "index-out-of-range" && !has_literal_);
  }

  void count_unfinished(const std::string& wire) {
    const std::optional<model::Fault> fault =
        format_.parse(wire, failure_.evidence.context, {}, false).findings.fault;
    found_.add(Element::continuation,
               fault && fault->section == format_.properties().sections.integers);
  }

  void count_table(std::uint64_t stored_size) {
    using enum Element;
    found_.add(table, failure_.kind == Failure::Kind::wrong_table);
    found_.add(entry, stores_ > 0);
    found_.add(several_entries, stores_ > 1);
    found_.add(many_entries, stores_ >= 8);
    found_.add(long_connection, stores_ >= 2000);
    found_.add(many_fields, most_fields_ >= 32 && most_fields_ > 2 * stores_);
    found_.add(capacity, stores_ > 0 && (found_.has(resize) || 2 * stored_size > maximum_));
    found_.add(continuation, has_long_size_ && stores_ == 0);
  }

  // An encoder's own choices are elements too, above all those of the block that is wrong.
  void count_output(const Story& story) {
    using enum Element;
    const shrinking::Draft written = shrinking::to_draft(failure_.evidence, format_);
    bool signals = !format_.properties().size_updates;
    for (const Stage& stage : written.stages) {
      for (const Line& line : stage.lines) {
        stores_ += stores_a_literal(line.instruction) ? 1 : 0;
        signals |= is_size_update(line.instruction);
      }
    }
    bool is_coded = false;
    const Stage none;
    for (const Line& line :
         (written.stages.empty() || !written.stages.back().is_block ? none : written.stages.back())
             .lines) {
      count_form(line.instruction);
      found_.add(static_entry, line.anchor.kind == Anchor::Kind::fixed);
      found_.add(table, has_index(line.instruction) && line.anchor.kind != Anchor::Kind::fixed);
      // If the name were at fault, shrinking would have left no value.
      const bool has_coded_name = line.instruction.name && line.instruction.name->huffman;
      for (const Text& value : line.instruction.values)
        is_coded |= value.huffman || (has_coded_name && value.octets.empty());
    }
    const bool about_sizes = failure_.cause.starts_with("size-update");
    const bool about_table = found_.has(table) || failure_.cause == "index-out-of-range";
    count_unfinished(failure_.evidence.cases.back().wire.value_or(""));
    found_.add(continuation, about_sizes && has_long_size_);
    found_.add(truncation, failure_.cause == "truncated");
    // If one plain field comes out wrong, little but its coding is left to blame.
    const bool is_plain = story.cases.size() == 1 && most_fields_ == 1 && !about_table &&
                          !about_sizes && !found_.has(static_entry) && !found_.has(continuation) &&
                          failure_.kind != Failure::Kind::wrong_mark;
    found_.add(huffman, is_plain && is_coded);
    found_.add(huffman, failure_.cause.starts_with("huffman"));
    found_.add(late_size_update, failure_.cause == "size-update-after-field");
    found_.add(owed_size_update, about_sizes && !found_.has(late_size_update));
    found_.add(owed_size_update, about_table && found_.has(resize) && !signals);
    if (!about_table) stores_ = 0;
    count_table(shrinking::stored_size(written, format_));
  }

  const model::Format& format_;
  const Failure& failure_;
  std::uint64_t maximum_;
  Elements found_;
  std::size_t stores_ = 0;
  std::size_t most_fields_ = 0;
  bool has_literal_ = false;
  bool has_long_index_ = false;
  bool has_long_size_ = false;
};

}  // namespace

std::vector<Element> Elements::all() const {
  std::vector<Element> elements;
  for (std::size_t at = 0; at < bits_.size(); ++at) {
    if (bits_[at]) elements.push_back(static_cast<Element>(at));
  }
  return elements;
}

Elements elements_of(const Story& story, const Failure& failure, const model::Format& format) {
  return Census(format, failure).take(story);
}

}  // namespace hpackcheck

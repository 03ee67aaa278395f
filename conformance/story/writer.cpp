#include "conformance/story/writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "conformance/story/words.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/text.hpp"
#include "conformance/support/unicode.hpp"

namespace hpackcheck {
namespace {

// Pieces of JSON: the elements of an array, or the members of an object.
using Items = std::vector<std::string>;

std::string joined(const Items& items, std::string_view separator) {
  std::string text;
  for (const std::string& item : items) text.append(text.empty() ? "" : separator) += item;
  return text;
}

std::string on_one_line(char open, const Items& items, char close) {
  return open + joined(items, ", ") + close;
}

std::string on_own_lines(char open, const Items& items, char close, std::size_t depth) {
  if (items.empty()) return {open, close};
  const std::string outer = "\n" + std::string(2 * depth, ' ');
  const std::string inner = outer + "  ";
  return open + inner + joined(items, "," + inner) + outer + close;
}

template <typename Range, typename Write>
Items each_written(const Range& range, Write write) {
  Items items;
  items.reserve(range.size());
  for (const auto& element : range) items.push_back(write(element));
  return items;
}

std::string member(std::string_view key, std::string_view json) {
  return fmt::format("\"{}\": {}", key, json);
}

std::string member(std::string_view key, std::uint64_t number) {
  return member(key, std::to_string(number));
}

std::string hex_string(std::string_view octets) { return '"' + to_hex(octets) + '"'; }

template <typename Range>
std::string number_array(const Range& numbers) {
  return on_one_line('[', each_written(numbers, [](auto each) { return std::to_string(each); }),
                     ']');
}

void add_text(Items& members, std::string_view key, std::string_view text) {
  if (!text.empty()) members.push_back(member(key, json_quoted(text)));
}

std::string octets_member(const std::string& key, std::string_view octets) {
  return is_utf8(octets) ? member(key, json_quoted(octets))
                         : member(key + "_hex", hex_string(octets));
}

std::string write_field(const Field& field) {
  const bool marked = field.never_indexed || field.mark_stated;
  if (!marked && field.type == ValueType::unstated && is_utf8(field.name) && is_utf8(field.value)) {
    return fmt::format("{{{}: {}}}", json_quoted(field.name), json_quoted(field.value));
  }
  Items members = {octets_member("name", field.name), octets_member("value", field.value)};
  if (marked) members.push_back(member("never_indexed", field.never_indexed ? "true" : "false"));
  add_text(members, "type", word_for(field.type));
  return on_one_line('{', members, '}');
}

void add_fields(Items& members, std::string_view key, const std::optional<HeaderList>& fields) {
  if (!fields) return;
  members.push_back(member(key, on_own_lines('[', each_written(*fields, write_field), ']', 3)));
}

bool uses_huffman(const Instruction& literal) {
  if (literal.name) return literal.name->huffman;
  return !literal.values.empty() && literal.values.front().huffman;
}

// JSON has one `huffman` for all of an instruction's strings, and no padding or verbatim octets.
bool is_expressible(const Instruction& instruction) {
  const auto plain_integer = [](const Integer& each) { return each == Integer{each.value}; };
  const auto plain_text = [&](const Text& text) {
    return !text.verbatim && !text.length && text.huffman == uses_huffman(instruction);
  };
  return plain_integer(instruction.number) &&
         (!instruction.name || plain_text(*instruction.name)) &&
         std::all_of(instruction.values.begin(), instruction.values.end(), plain_text) &&
         std::all_of(instruction.numbers.begin(), instruction.numbers.end(), plain_integer) &&
         (instruction.values.empty() || instruction.numbers.empty());
}

std::string values_member(const Instruction& literal) {
  if (!literal.numbers.empty()) {
    const auto write = [](const Integer& number) { return std::to_string(number.value); };
    return member("numbers", on_one_line('[', each_written(literal.numbers, write), ']'));
  }
  const std::vector<Text>& values = literal.values;
  if (values.size() == 1) return octets_member("value", values.front().octets);
  const bool text = std::all_of(values.begin(), values.end(),
                                [](const Text& value) { return is_utf8(value.octets); });
  const auto write = [text](const Text& value) {
    return text ? json_quoted(value.octets) : hex_string(value.octets);
  };
  return member(text ? "values" : "values_hex", on_one_line('[', each_written(values, write), ']'));
}

std::string write_instruction(const Instruction& instruction) {
  const bool literal = instruction.operation == Operation::literal;
  Items members;
  add_text(members, "op", word_for(instruction.operation));
  if (literal && instruction.name) {
    members.push_back(octets_member("name", instruction.name->octets));
  } else if (const std::string_view key = number_key(instruction.operation); !key.empty()) {
    members.push_back(member(key, instruction.number.value));
  }
  if (instruction.operation == Operation::range) {
    members.push_back(member("last", instruction.last));
  }
  if (literal) {
    add_text(members, "type", word_for(instruction.type));
    members.push_back(values_member(instruction));
    if (uses_huffman(instruction)) members.push_back(member("huffman", "true"));
  }
  if (instruction.storage != Storage::stored) {
    add_text(members, "storage", word_for(instruction.storage));
  }
  if (instruction.starts_run) members.push_back(member("starts_run", "true"));
  return on_one_line('{', members, '}');
}

void add_settings(Items& members, std::span<const std::uint32_t> settings) {
  if (settings.empty()) return;
  const auto earlier = settings.first(settings.size() - 1);
  if (!earlier.empty()) members.push_back(member("earlier_table_sizes", number_array(earlier)));
  members.push_back(member("header_table_size", settings.back()));
}

void add_instructions(Items& members, const Instructions& instructions) {
  if (!std::all_of(instructions.begin(), instructions.end(), is_expressible)) return;
  const Items items = each_written(instructions, write_instruction);
  members.push_back(member("instructions", on_own_lines('[', items, ']', 3)));
}

void add_step(Items& members, const Case& each) {
  const bool is_block = each.step == Step::block;
  const std::string_view key = word_for(each.step);
  if (each.number) members.push_back(member(is_block ? "stream" : key, *each.number));
  if (each.wire) members.push_back(member(is_block ? "wire" : key, hex_string(*each.wire)));
  if (each.step == Step::feedback && !each.wire) members.push_back(member(key, "null"));
}

std::string write_case(const Case& each) {
  Items members;
  add_text(members, "description", each.description);
  add_text(members, "section", each.section);
  add_settings(members, each.settings);
  if (each.header_list_limit) {
    members.push_back(member("header_list_limit", *each.header_list_limit));
  }
  add_step(members, each);
  if (!each.cuts.empty()) members.push_back(member("cuts", number_array(each.cuts)));
  if (each.carriage != Carriage::message) add_text(members, "carriage", word_for(each.carriage));
  if (each.instructions) add_instructions(members, *each.instructions);
  add_fields(members, "headers", each.headers);
  if (each.expect != Expectation::accept) add_text(members, "expect", word_for(each.expect));
  add_text(members, "error", each.error);
  add_fields(members, "table", each.table);
  if (each.table_size) members.push_back(member("table_size", *each.table_size));
  add_fields(members, "reference_set", each.reference_set);
  return on_own_lines('{', members, '}', 2);
}

std::string write_policy(const EncoderPolicy& policy) {
  Items members;
  add_text(members, "huffman", word_for(policy.huffman));
  add_text(members, "indexing", word_for(policy.indexing));
  return on_one_line('{', members, '}');
}

}  // namespace

std::string json_quoted(std::string_view text) {
  std::string json = "\"";
  while (!text.empty()) {
    const CodePoint point = first_code_point(text);
    if (point.size == 0) {
      json += "\\ufffd";
    } else if (is_control(point.value)) {
      json += fmt::format("\\u{:04x}", static_cast<std::uint32_t>(point.value));
    } else {
      if (point.value == '"' || point.value == '\\') json += '\\';
      json += text.substr(0, point.size);
    }
    text.remove_prefix(std::max<std::size_t>(point.size, 1));
  }
  return json += '"';
}

std::string write_story_start(const Story& heading) {
  const std::string empty = write_story(heading);
  return empty.substr(0, empty.rfind(']'));
}

std::string write_next_case(const Case& each, bool is_first) {
  return (is_first ? "\n    " : ",\n    ") + write_case(each);
}

std::string write_story(const Story& story) {
  Items members;
  add_text(members, "description", story.description);
  add_text(members, "format", story.format);
  add_text(members, "context", word_for(story.context));
  add_text(members, "section", story.section);
  if (const StreamSettings& settings = story.stream_settings; settings != StreamSettings{}) {
    members.push_back(member("max_table_capacity", settings.max_table_capacity));
    members.push_back(member("blocked_streams", settings.blocked_streams));
  }
  if (story.encoder) members.push_back(member("encoder", write_policy(*story.encoder)));
  if (!story.earlier.empty()) {
    const auto write = [](const Story& earlier) {
      std::string text;
      for (const char octet : write_story(earlier))
        text.append(1, octet).append(octet == '\n' ? 4 : 0, ' ');
      return text.substr(0, text.rfind('}') + 1);
    };
    members.push_back(
        member("earlier_stories", on_own_lines('[', each_written(story.earlier, write), ']', 1)));
  }
  const Items cases = each_written(story.cases, write_case);
  members.push_back(member("cases", on_own_lines('[', cases, ']', 1)));
  return on_own_lines('{', members, '}', 0) + "\n";
}

}  // namespace hpackcheck

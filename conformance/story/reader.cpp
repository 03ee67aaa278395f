#include "conformance/story/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "conformance/story/field_line.hpp"
#include "conformance/story/words.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/json/json.hpp"
#include "conformance/support/lines.hpp"

namespace hpackcheck {
namespace {

using json::Kind;
using json::Value;

constexpr auto kStoryKeys =
    word_list("cases", "format", "draft", "context", "description", "section", "encoder",
              "earlier_stories", "max_table_capacity", "blocked_streams");
constexpr auto kCaseKeys =
    word_list("seqno", "wire", "headers", "header_table_size", "earlier_table_sizes",
              "header_list_limit", "cuts", "carriage", "instructions", "expect", "error", "table",
              "table_size", "reference_set", "description", "section", "stream", "inserts",
              "cancel", "feedback", "acknowledge", "acknowledgment", "cancellation", "increment");
// These mean nothing where there are streams.
constexpr auto kKeysOfBlocks = word_list("header_table_size", "earlier_table_sizes", "carriage",
                                         "instructions", "reference_set");
constexpr std::uint64_t kLargestInQuic = (std::uint64_t{1} << 62) - 1;
constexpr auto kFieldKeys =
    word_list("name", "name_hex", "value", "value_hex", "never_indexed", "type");
constexpr auto kInstructionKeys =
    word_list("op", "index", "last", "size", "id", "storage", "huffman", "name", "name_hex",
              "value", "value_hex", "type", "values", "values_hex", "numbers", "starts_run");
constexpr auto kEncoderKeys = word_list("huffman", "indexing");

struct Drafts {
  std::uint64_t first;
  std::uint64_t last;
  std::string_view format;
};
constexpr std::array<Drafts, 3> kDrafts = {{
    {4, 4, "hpack-04"},
    {5, 5, "hpack-05"},
    {9, std::numeric_limits<std::uint64_t>::max(), "rfc7541"},
}};

// A block that gives this cause is still valid, so its case expects acceptance.
constexpr std::string_view kSurvivableCause = "header-list-too-large";

// Leaves `target` alone if the key is absent.
template <typename Enum>
void read_word(const Value& object, std::string_view key, Enum& target) {
  const auto value = object.find(key);
  if (!value) return;
  constexpr auto kWords = words_for(Enum{});
  const std::size_t unspelt = kWords.front().empty() ? 1 : 0;
  target = static_cast<Enum>(unspelt + value->choice(std::span(kWords).subspan(unspelt)));
}

std::string read_one_of(const Value& value, const std::vector<std::string>& words) {
  return words[value.choice(std::vector<std::string_view>(words.begin(), words.end()))];
}

std::string read_string(const Value& object, std::string_view key) {
  const auto value = object.find(key);
  return std::string(value ? value->string() : "");
}

bool read_flag(const Value& object, std::string_view key) {
  const auto value = object.find(key);
  return value && value->boolean();
}

// The member that has one of these keys, of which there must be exactly one.
Value one_member(const Value& object, std::initializer_list<std::string_view> keys) {
  std::optional<Value> found;
  for (const std::string_view key : keys) {
    const auto value = object.find(key);
    if (!value) continue;
    if (found) value->fail(fmt::format(R"(give "{}" or "{}", not both)", found->key(), key));
    found = value;
  }
  return found ? *found : object.at(*keys.begin());
}

std::string read_octets(const Value& value) {
  return value.key().ends_with("_hex") ? value.hex() : std::string(value.string());
}

Field read_field(const Value& object) {
  object.require(Kind::object);
  if (object.size() == 1) {
    const Value value = object.front();
    return {.name = std::string(value.key()), .value = std::string(value.string())};
  }
  object.check_keys(kFieldKeys);
  if (!object.find("name") && !object.find("name_hex")) {
    object.fail(R"(a field is an object of one key, or has the keys "name" and "value")");
  }
  Field field;
  field.name = read_octets(one_member(object, {"name", "name_hex"}));
  field.value = read_octets(one_member(object, {"value", "value_hex"}));
  field.never_indexed = read_flag(object, "never_indexed");
  field.mark_stated = object.find("never_indexed").has_value();
  read_word(object, "type", field.type);
  return field;
}

std::optional<HeaderList> read_fields(const Value& object, std::string_view key) {
  const auto list = object.find(key);
  if (!list) return std::nullopt;
  return list->elements(read_field);
}

void read_literal(const Value& object, Instruction& literal) {
  const bool huffman = read_flag(object, "huffman");
  const auto read_text = [huffman](const Value& value) {
    return Text{.octets = read_octets(value), .huffman = huffman};
  };
  const Value name = one_member(object, {"name", "name_hex", "index"});
  if (name.key() == "index") {
    literal.number.value = name.number();
  } else {
    literal.name = read_text(name);
  }
  read_word(object, "type", literal.type);
  const Value value = one_member(object, {"value", "value_hex", "values", "values_hex", "numbers"});
  if (value.key() == "numbers") {
    literal.numbers = value.elements([](const Value& each) { return Integer{each.number()}; });
  } else if (value.key().starts_with("values")) {
    literal.values = value.elements(read_text);
  } else {
    literal.values.push_back(read_text(value));
  }
}

Instruction read_instruction(const Value& object) {
  object.check_keys(kInstructionKeys);
  Instruction instruction;
  instruction.operation = static_cast<Operation>(object.at("op").choice(words_for(Operation{})));
  read_word(object, "storage", instruction.storage);
  instruction.starts_run = read_flag(object, "starts_run");
  if (instruction.operation == Operation::literal) {
    read_literal(object, instruction);
  } else if (const std::string_view key = number_key(instruction.operation); !key.empty()) {
    instruction.number.value = object.at(key).number();
  }
  if (instruction.operation == Operation::range) instruction.last = object.at("last").number();
  return instruction;
}

std::vector<std::uint32_t> read_settings(const Value& object) {
  const auto read_setting = [](const Value& value) {
    return static_cast<std::uint32_t>(value.number(std::numeric_limits<std::uint32_t>::max()));
  };
  const auto earlier = object.find("earlier_table_sizes");
  auto settings = earlier ? earlier->elements(read_setting) : std::vector<std::uint32_t>();
  if (const auto last = object.find("header_table_size"); last && last->kind() != Kind::null) {
    settings.push_back(read_setting(*last));
  } else if (earlier) {
    earlier->fail(R"("earlier_table_sizes" needs "header_table_size", the setting after them)");
  }
  return settings;
}

std::vector<std::size_t> read_cuts(const Value& cuts, const std::optional<std::string>& wire) {
  if (!wire) cuts.fail(R"("cuts" needs a "wire" to cut)");
  std::size_t previous = 0;
  return cuts.elements([&](const Value& value) {
    const auto cut = static_cast<std::size_t>(value.number(wire->size()));
    if (cut < previous) value.fail(R"("cuts" must not descend)");
    return previous = cut;
  });
}

void read_step(const Value& object, bool has_streams, Case& each) {
  const auto find = [&](std::string_view key) {
    const auto value = object.find(key);
    if (value && !has_streams)
      value->fail(fmt::format(R"("{}" needs a story whose "format" has streams)", key));
    return value;
  };
  if (const auto stream = find("stream")) each.number = stream->number(kLargestInQuic);
  constexpr auto kSteps = words_for(Step{});
  for (std::size_t at = 1; at < kSteps.size(); ++at) {
    const auto value = find(kSteps[at]);
    if (!value) continue;
    if (each.step != Step::block || each.wire || each.number || object.find("headers"))
      value->fail(fmt::format(R"("{}" is a step by itself, and needs its own case)", kSteps[at]));
    each.step = static_cast<Step>(at);
    if (!has_octets(each.step)) {
      each.number = value->number(kLargestInQuic);
    } else if (each.step != Step::feedback || value->kind() != Kind::null) {
      each.wire = value->hex();
    }
  }
  for (const std::string_view key : kKeysOfBlocks) {
    if (const auto value = object.find(key); has_streams && value)
      value->fail(fmt::format(R"("{}" means nothing in a format with streams)", key));
  }
}

void check_case(const Value& object, const Case& each) {
  if (!each.wire && !each.headers && each.step == Step::block) {
    if (each.settings.empty() && !each.header_list_limit) {
      object.fail(R"(a case needs "wire", "headers", "header_table_size" or "header_list_limit")");
    }
    if (each.expect != Expectation::accept) {
      object.at("expect").fail(R"("expect" needs "wire" or "headers" to judge)");
    }
  }
  if (each.expect == Expectation::accept && !each.error.empty() && each.error != kSurvivableCause) {
    object.at("error").fail(R"("error" needs "expect" to be "reject" or "either")");
  }
}

Case read_case(const Value& object, const Vocabulary& vocabulary, bool has_streams) {
  object.check_keys(kCaseKeys);
  Case result;
  result.description = read_string(object, "description");
  result.section = read_string(object, "section");
  result.settings = read_settings(object);
  if (const auto limit = object.find("header_list_limit")) {
    result.header_list_limit = limit->number();
  }
  if (const auto wire = object.find("wire")) result.wire = wire->hex();
  read_step(object, has_streams, result);
  if (const auto cuts = object.find("cuts")) result.cuts = read_cuts(*cuts, result.wire);
  read_word(object, "carriage", result.carriage);
  if (const auto list = object.find("instructions")) {
    result.instructions = list->elements(read_instruction);
  }
  result.headers = read_fields(object, "headers");
  read_word(object, "expect", result.expect);
  if (const auto error = object.find("error")) {
    result.error = read_one_of(*error, vocabulary.causes);
  }
  result.table = read_fields(object, "table");
  if (const auto size = object.find("table_size")) result.table_size = size->number();
  result.reference_set = read_fields(object, "reference_set");
  check_case(object, result);
  return result;
}

bool has_streams(const Story& story, const Vocabulary& vocabulary) {
  return !story.format.empty() && story.format == vocabulary.format_with_streams;
}

// Reads the cases of one story in turn. A blocked section may be rejected long after its case.
auto case_reader(const Story& heading, const Vocabulary& vocabulary) {
  return [&vocabulary, streams = has_streams(heading, vocabulary),
          ended = false](const Value& object) mutable {
    if (ended) object.fail("this case can never run: the rejected block before it ends the story");
    Case result = read_case(object, vocabulary, streams);
    ended = !streams && result.wire && result.expect == Expectation::reject;
    return result;
  };
}

std::string read_format(const Value& story, const Vocabulary& vocabulary) {
  if (const auto format = story.find("format")) return read_one_of(*format, vocabulary.formats);
  const auto draft = story.find("draft");
  if (!draft) return "";
  const std::uint64_t number = draft->number();
  for (const Drafts& drafts : kDrafts) {
    if (number >= drafts.first && number <= drafts.last) return std::string(drafts.format);
  }
  draft->fail(fmt::format(R"(draft {} is not supported; "format" can name one that is)", number));
}

EncoderPolicy read_policy(const Value& object) {
  object.check_keys(kEncoderKeys);
  EncoderPolicy policy;
  read_word(object, "huffman", policy.huffman);
  read_word(object, "indexing", policy.indexing);
  return policy;
}

Story read_story_object(const Value& object, const Vocabulary& vocabulary) {
  object.check_keys(kStoryKeys);
  Story story;
  story.description = read_string(object, "description");
  story.section = read_string(object, "section");
  story.format = read_format(object, vocabulary);
  read_word(object, "context", story.context);
  if (const auto policy = object.find("encoder")) story.encoder = read_policy(*policy);
  if (const auto earlier = object.find("earlier_stories")) {
    story.earlier =
        earlier->elements([&](const Value& each) { return read_story_object(each, vocabulary); });
  }
  const auto read_setting = [&](std::string_view key) {
    const auto value = object.find(key);
    if (value && !has_streams(story, vocabulary))
      value->fail(fmt::format(R"("{}" needs a "format" that has streams)", key));
    return value ? value->number(kLargestInQuic) : 0;
  };
  story.stream_settings = {read_setting("max_table_capacity"), read_setting("blocked_streams")};
  story.cases = object.at("cases").elements(case_reader(story, vocabulary));
  return story;
}

std::vector<HeaderList> read_json_lists(const Value& array) {
  if (array.size() == 0) return {};
  if (array.front().kind() != Kind::array) return {array.elements(read_field)};
  return array.elements([](const Value& list) { return list.elements(read_field); });
}

Story story_of(std::vector<HeaderList> lists, std::string_view source) {
  if (lists.empty()) throw InputError(source, 1, "the input holds no header list");
  Story story;
  for (HeaderList& list : lists) story.cases.emplace_back().headers = std::move(list);
  return story;
}

}  // namespace

bool looks_like_json(std::string_view text) {
  while (true) {
    text = without_leading(text, " \t\r\n");
    // Nothing else that is read has such comments.
    if (text.starts_with("/*")) return true;
    if (!text.starts_with("//") && !text.starts_with('#')) break;
    text.remove_prefix(std::min(text.find('\n'), text.size()));
  }
  return text.starts_with('{') || text.starts_with('[');
}

Story read_story(std::string_view text, std::string_view source, const Vocabulary& vocabulary) {
  return read_story_object(json::Document(text, source).root(), vocabulary);
}

void read_story_in_turn(std::string_view text, std::string_view source,
                        const Vocabulary& vocabulary, Story& heading,
                        const std::function<void(Case)>& take) {
  constexpr std::size_t kShortText = std::size_t{1} << 20;
  if (text.size() <= kShortText) {
    heading = read_story(text, source, vocabulary);
    for (Case& each : std::exchange(heading.cases, {})) take(std::move(each));
    return;
  }
  // The other keys may follow the cases, so they take a pass of their own.
  heading = read_story_object(json::Document(text, source, {.path = {"cases"}}).root(), vocabulary);
  auto read = case_reader(heading, vocabulary);
  const json::Document again(text, source,
                             {{"cases"}, [&](const Value& object) { take(read(object)); }});
}

Story read_header_lists(std::string_view text, std::string_view source,
                        const Vocabulary& vocabulary) {
  if (!looks_like_json(text)) return story_of(read_field_lines(text, source), source);
  const json::Document document(text, source);
  const Value root = document.root();
  if (root.kind() == Kind::array) return story_of(read_json_lists(root), source);
  return read_story_object(root, vocabulary);
}

}  // namespace hpackcheck

// The only user of RapidJSON's parser.
#include <fmt/format.h>

// clang-format off
#include "conformance/support/json/rapidjson_stack.hpp"
// clang-format on

#include <rapidjson/reader.h>

#include <algorithm>
#include <utility>

#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/json/json.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::json {
namespace {

// Numbers stay text, since none may be rounded.
constexpr unsigned kParseFlags =
    rapidjson::kParseIterativeFlag | rapidjson::kParseInsituFlag | rapidjson::kParseCommentsFlag |
    rapidjson::kParseTrailingCommasFlag | rapidjson::kParseNumbersAsStringsFlag;

constexpr std::string_view kLoneSurrogate =
    "a \\u escape is half of a surrogate pair; give octets that are not UTF-8 in hex";

std::string_view syntax_problem(rapidjson::ParseErrorCode code) {
  switch (code) {
    case rapidjson::kParseErrorDocumentRootNotSingular:
      return "more text follows the end of the JSON";
    case rapidjson::kParseErrorObjectMissName:
      return "expected a key in double quotes";
    case rapidjson::kParseErrorObjectMissColon:
      return "expected ':' after the key";
    case rapidjson::kParseErrorObjectMissCommaOrCurlyBracket:
      return "expected ',' or '}'";
    case rapidjson::kParseErrorArrayMissCommaOrSquareBracket:
      return "expected ',' or ']'";
    case rapidjson::kParseErrorStringUnicodeEscapeInvalidHex:
      return "a \\u escape needs four hex digits";
    case rapidjson::kParseErrorStringUnicodeSurrogateInvalid:
      return kLoneSurrogate;
    case rapidjson::kParseErrorStringEscapeInvalid:
    case rapidjson::kParseErrorStringInvalidEncoding:
      return "a string holds an unknown escape, a line break or a control character";
    case rapidjson::kParseErrorStringMissQuotationMark:
      return "a string is not closed";
    case rapidjson::kParseErrorNumberTooBig:
      return "a number is too large";
    case rapidjson::kParseErrorUnspecificSyntaxError:
      return "a comment is malformed or not closed";
    default:
      return "expected a JSON value";
  }
}

std::string syntax_message(rapidjson::ParseErrorCode code, std::string_view rest) {
  const std::string_view found = rest.substr(0, rest.find('\n'));
  if (!found.empty()) return fmt::format("{}, at: {}", syntax_problem(code), abridged(found, 30));
  if (!rest.empty()) return std::string(syntax_problem(code));
  if (code == rapidjson::kParseErrorDocumentEmpty) return "the input is empty";
  return fmt::format("the input ends too early: {}", syntax_problem(code));
}

// Browsers write the text of a body as they hold it.
void replace_lone_surrogates(std::string& text) {
  const auto half_at = [&text](std::size_t at, std::string_view second_digits) {
    return at + 6 <= text.size() && text.compare(at, 2, "\\u") == 0 &&
           (text[at + 2] | 0x20) == 'd' &&
           second_digits.find(text[at + 3]) != std::string_view::npos;
  };
  constexpr std::string_view kHigh = "89abAB";
  constexpr std::string_view kLow = "cdefCDEF";
  for (std::size_t at = text.find('\\'); at != std::string::npos; at = text.find('\\', at + 2)) {
    if (half_at(at, kHigh) && half_at(at + 6, kLow)) {
      at += 6;
    } else if (half_at(at, kHigh) || half_at(at, kLow)) {
      text.replace(at + 2, 4, "fffd");
    }
  }
}

}  // namespace

// RapidJSON dictates the names of the public functions.
class Document::Builder : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, Builder> {
 public:
  Builder(Document& document, rapidjson::InsituStringStream& stream, const LongArray& long_array)
      : document_(document), nodes_(document.nodes_), stream_(stream), long_array_(long_array) {}

  bool Null() { return add(Kind::null, stream_.Tell(), 0); }
  bool Bool(bool value) { return add(Kind::boolean, stream_.Tell(), value ? 1 : 0); }
  bool RawNumber(const char* text, std::uint32_t size, bool /*copy*/) {
    return add(Kind::number, offset_of(text), size);
  }
  bool String(const char* text, std::uint32_t size, bool /*copy*/) {
    // RapidJSON lets a lone low surrogate through.
    if (!is_utf8({text, size})) document_.fail(offset_of(text), kLoneSurrogate);
    return add(Kind::string, offset_of(text), size);
  }
  bool StartArray() { return open(Kind::array); }
  bool StartObject() { return open(Kind::object); }
  bool EndArray(std::uint32_t /*count*/) { return close(1) && end_value(); }
  bool EndObject(std::uint32_t /*count*/) {
    const std::size_t object = open_.back();
    close(2);
    if (nodes_[object].size > 1 && !long_array_.is_foreign) refuse_repeated_keys(object);
    return end_value();
  }

 private:
  std::size_t offset_of(const char* text) const { return text - document_.unescaped_.data(); }

  bool add(Kind kind, std::size_t offset, std::uint32_t size) {
    if (!open_.empty()) ++nodes_[open_.back()].size;
    nodes_.push_back({kind, static_cast<std::uint32_t>(offset), size, 1});
    return kind == Kind::array || kind == Kind::object || end_value();
  }

  bool is_in_long_array() const {
    const std::vector<std::string_view>& path = long_array_.path;
    if (path.empty() || open_.size() != path.size() + 1 || nodes_[open_.back()].kind != Kind::array)
      return false;
    for (std::size_t depth = 0; depth < path.size(); ++depth) {
      const Node& key = nodes_[open_[depth + 1] - 1];
      if (nodes_[open_[depth]].kind != Kind::object ||
          std::string_view(document_.unescaped_).substr(key.offset, key.size) != path[depth])
        return false;
    }
    return true;
  }

  bool end_value() {
    if (!is_in_long_array()) return true;
    const std::size_t array = open_.back();
    if (long_array_.take)
      long_array_.take(Value(document_, nodes_[array + 1], &nodes_[array - 1], true));
    nodes_.resize(array + 1);
    nodes_[array].size = 0;
    return true;
  }

  bool open(Kind kind) {
    if (open_.size() == kDeepest && !long_array_.is_foreign) {
      document_.fail(stream_.Tell(), fmt::format("nested deeper than the limit of {}", kDeepest));
    }
    add(kind, stream_.Tell(), 0);
    open_.push_back(nodes_.size() - 1);
    return true;
  }

  // RapidJSON's own count takes a trailing comma for an element.
  bool close(std::uint32_t children_per_element) {
    Node& node = nodes_[open_.back()];
    node.size /= children_per_element;
    node.extent = static_cast<std::uint32_t>(nodes_.size() - open_.back());
    open_.pop_back();
    return true;
  }

  void refuse_repeated_keys(std::size_t object) {
    keys_.clear();
    for (std::size_t i = object + 1; i < nodes_.size(); i += 1 + nodes_[i + 1].extent) {
      keys_.emplace_back(document_.unescaped_.data() + nodes_[i].offset, nodes_[i].size);
    }
    std::sort(keys_.begin(), keys_.end());
    const auto key = std::adjacent_find(keys_.begin(), keys_.end());
    if (key == keys_.end()) return;
    document_.fail(offset_of(std::max(key[0].data(), key[1].data())),
                   fmt::format("the key \"{}\" is given twice", abridged(*key)));
  }

  Document& document_;
  std::vector<Node>& nodes_;
  rapidjson::InsituStringStream& stream_;
  const LongArray& long_array_;
  std::vector<std::size_t> open_;
  std::vector<std::string_view> keys_;
};

Document::Document(std::string_view text, std::string_view source, const LongArray& long_array)
    : text_(text), source_(source) {
  // UTF-16 grows by half at most, so no file gets here; offsets have 32 bits.
  if (text.size() > 2 * kLargestFile) fail(0, "the text is too large");
  // RapidJSON would take it for the end.
  if (const std::size_t nul = text.find('\0'); nul != std::string_view::npos) {
    fail(nul, "a NUL octet: this is not a text file");
  }
  unescaped_ = text;
  if (long_array.is_foreign) replace_lone_surrogates(unescaped_);
  rapidjson::InsituStringStream stream(unescaped_.data());
  Builder builder(*this, stream, long_array);
  const rapidjson::ParseResult result = rapidjson::Reader().Parse<kParseFlags>(stream, builder);
  if (result.IsError()) {
    fail(result.Offset(), syntax_message(result.Code(), text.substr(result.Offset())));
  }
}

Value Document::root() const { return {*this, nodes_.front(), nullptr}; }

void Document::fail(std::size_t offset, std::string_view cause) const {
  // The end of the text counts as its last line.
  if (offset > 0 && offset >= text_.size()) offset = text_.size() - 1;
  throw InputError(source_, line_at(text_, offset), cause);
}

}  // namespace hpackcheck::json

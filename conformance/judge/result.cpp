#include "conformance/judge/result.hpp"
#include "conformance/model/format.hpp"
#include "conformance/story/words.hpp"
#include "hpackcheck/codec/error.hpp"

#include <fmt/format.h>

#include <cctype>

namespace hpackcheck {
namespace {

struct Wording {
  std::string_view name;
  std::string_view of_decoder;
  std::string_view of_encoder;
};

// In the order of Failure::Kind.
constexpr Wording kHeadlines[] = {
    {"accepts-invalid", "accepts an invalid block", "takes a list that the format cannot carry"},
    {"rejects-valid", "rejects valid input", "rejects valid input"},
    {"wrong-fields", "gives the wrong fields", "writes a block with other fields"},
    {"wrong-mark", "gives the wrong never-indexed mark", "does not protect a sensitive field"},
    {"wrong-table", "holds the wrong table", "holds the wrong table"},
    {"wrong-cause", "names the wrong cause", "names the wrong cause"},
    {"invalid-block", "", "writes an invalid block"},
    {"wrong-bytes", "", "writes other bytes than the story has"},
    {"crash", "crashes", "crashes"},
    {"hang", "does not answer", "does not answer"},
    {"nonsense", "breaks the adapter protocol", "breaks the adapter protocol"},
    {"wrong-blocking", "is wrong about whether a stream is blocked", ""},
    {"wrong-feedback", "writes the wrong decoder stream", "accepts an invalid decoder stream"},
};

const Wording& wording_of(Failure::Kind kind) { return kHeadlines[static_cast<std::size_t>(kind)]; }

}  // namespace

std::string Failure::headline() const {
  if (kind == Kind::nonsense && !frames.empty()) return "the connection breaks the rules of HTTP/2";
  if (role == Role::decoder) return fmt::format("the decoder {}", wording_of(kind).of_decoder);
  return fmt::format("the encoder {}", wording_of(kind).of_encoder);
}

std::string Failure::signature() const {
  return fmt::format("{}/{}/{}{}{}", evidence.format, word_for(role), name_of(kind),
                     cause.empty() ? "" : "/", cause);
}

std::string_view name_of(Failure::Kind kind) { return wording_of(kind).name; }

std::string_view name_of(Result::Verdict verdict) {
  if (verdict == Result::Verdict::passed) return "passed";
  return verdict == Result::Verdict::failed ? "failed" : "skipped";
}

void add_note(Result& result, std::string_view note) {
  std::string& notes = result.failure->note;
  notes += (notes.empty() ? "" : " ") + std::string(note);
}

std::string_view rule_broken_by(const std::string& cause) {
  for (const codec::Cause each : codec::causes()) {
    if (name_of(each) == cause) return describe(each);
  }
  return "";
}

bool is_appendix(const std::string& section) {
  return std::isupper(static_cast<unsigned char>(section[0])) != 0 &&
         (section.size() == 1 || section[1] == '.');
}

std::string citation(const std::string& format, const std::string& section) {
  const model::Format* found = model::find_format(format);
  std::string document = found != nullptr ? found->properties().document : format;
  if (section.empty()) return document;
  if (section.starts_with("RFC ")) return section;
  return fmt::format("{}, {} {}", document, is_appendix(section) ? "appendix" : "section", section);
}

}  // namespace hpackcheck

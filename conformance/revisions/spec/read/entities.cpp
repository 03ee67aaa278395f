#include "conformance/revisions/spec/read/entities.hpp"

#include "conformance/revisions/spec/read/scanner.hpp"

namespace hpackcheck::spec {
namespace {

constexpr std::size_t kDeepestEntity = 8;
constexpr std::size_t kLongestName = 64;

// Tables and examples are ASCII, so no other character needs replacing.
std::optional<char> character_named(std::string_view name) {
  constexpr std::pair<std::string_view, char> kNamed[] = {
      {"lt", '<'},    {"gt", '>'},   {"amp", '&'}, {"quot", '"'},
      {"apos", '\''}, {"nbsp", ' '}, {"nbhy", '-'}};
  for (const auto& [known, character] : kNamed) {
    if (name == known) return character;
  }
  if (!name.starts_with('#')) return std::nullopt;
  const auto code =
      name.starts_with("#x") ? to_number(name.substr(2), 16) : to_number(name.substr(1));
  if (code == 0xa0U) return ' ';
  if (code == 0x2011U) return '-';
  if (!code || *code == 0 || *code > 0x7f) return std::nullopt;
  return static_cast<char>(*code);
}

}  // namespace

void Entities::declare(std::string_view doctype) {
  constexpr std::string_view kSpace = " \t\n";
  for (Scanner words(doctype); words.seek("<!ENTITY");) {
    words.run_of(kSpace);
    const std::string name(words.until(kSpace));
    words.run_of(kSpace);
    std::optional<std::string> value;
    if (const std::string_view rest = words.rest();
        rest.starts_with('"') || rest.starts_with('\'')) {
      value = rest.substr(1, rest.find(rest[0], 1) - 1);
      words = Scanner(rest.substr(value->size() + 1));
      if (contains(*value, "<")) value.reset();
    }
    declared_.emplace(name, std::move(value));
  }
}

std::string Entities::expand(std::string_view text, std::optional<std::string>& refused,
                             std::size_t depth) {
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t length =
        text[at] == '&' ? text.substr(at, kLongestName).find(';') : std::string_view::npos;
    if (length == std::string_view::npos) {
      result += text[at];
      continue;
    }
    const std::string_view name = text.substr(at + 1, length - 1);
    const auto entity = declared_.find(name);
    if (const auto character = character_named(name)) {
      result += *character;
    } else if (entity == declared_.end()) {
      result += text.substr(at, length + 1);
    } else if (const auto& value = entity->second;
               value && depth < kDeepestEntity && value->size() < budget_) {
      budget_ -= value->size() + 1;
      result += expand(*value, refused, depth + 1);
    } else if (!refused) {
      refused = name;
    }
    at += length;
  }
  return result;
}

}  // namespace hpackcheck::spec

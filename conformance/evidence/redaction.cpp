#include "conformance/evidence/redaction.hpp"

#include <algorithm>

#include "conformance/evidence/restoration.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {

bool is_credential(const Field& field) {
  constexpr std::string_view kParts[] = {"cookie",  "auth",   "token",    "secret",  "password",
                                         "api-key", "apikey", "csrf",     "session", "credential",
                                         "xsrf",    "jwt",    "signature"};
  const std::string name = lowered(field.name);
  if (name.starts_with(':') || name.starts_with("access-control-")) return field.never_indexed;
  // A name that the input does not show may be any.
  return field.never_indexed || name == kUnknownEntry.name || name.ends_with("-key") ||
         std::any_of(std::begin(kParts), std::end(kParts),
                     [&](std::string_view part) { return name.find(part) != std::string::npos; });
}

// Equal secrets get equal stand-ins, and others differ as far as their length allows.
std::string Redactor::stand_in(const std::string& secret) {
  if (secret == kUnknownEntry.value) return secret;
  const auto place = serials_.try_emplace(std::hash<std::string>()(secret), serials_.size()).first;
  const std::string text = std::string(secret.size(), 'x') + std::to_string(place->second);
  return text.substr(text.size() - secret.size());
}

void Redactor::redact(Case& each) {
  for (const std::uint32_t setting : each.settings) decoder_.resize(setting);
  if (each.wire && has_ended_) each.wire->clear();
  if (each.wire && !has_ended_) redact_block(each);
  each.instructions.reset();
  for (std::optional<HeaderList>* list : {&each.headers, &each.table}) {
    if (!*list) continue;
    for (Field& field : **list) {
      if (is_credential(field)) field.value = stand_in(field.value);
    }
  }
}

void Redactor::redact_block(Case& each) {
  const model::Format& format = decoder_.format();
  const model::ParsedBlock parsed = format.parse(*each.wire, decoder_.context(), {}, false);
  const model::Outcome outcome = decoder_.decode(*each.wire);
  has_ended_ = outcome.findings.fault.has_value();
  Instructions block;
  auto field = outcome.fields.begin();
  std::size_t end = 0;
  bool has_changed = false;
  for (const model::ParsedInstruction& next : parsed.instructions) {
    if (outcome.findings.fault && next.offset > outcome.findings.fault->offset) break;
    Instruction& instruction = block.emplace_back(next.instruction);
    end = next.offset + next.length;
    if (is_size_update(instruction)) continue;
    const bool is_secret = field == outcome.fields.end() || is_credential(*field++);
    for (Text& value : instruction.values) {
      if (is_secret) value = {stand_in(value.octets), value.huffman};
      has_changed |= is_secret;
    }
  }
  if (!has_changed && end == each.wire->size()) return;
  // Of what cannot be parsed, the first octet is enough to keep the block invalid.
  const std::string rest = parsed.findings.fault ? each.wire->substr(end, 1) : "";
  each.wire = format.write(block, decoder_.context()).value() + rest;
  for (std::size_t& cut : each.cuts) cut = std::min(cut, each.wire->size());
}

}  // namespace hpackcheck

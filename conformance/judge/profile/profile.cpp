#include "conformance/judge/profile/profile.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace hpackcheck {
namespace {

std::uint64_t coded_size(const std::string& text, const model::HuffmanTable* code) {
  if (code == nullptr || code->size() < 256) return text.size();
  std::uint64_t bits = 0;
  for (const char octet : text) bits += (*code)[static_cast<unsigned char>(octet)].length;
  return (bits + 7) / 8;
}

std::uint64_t octets_of(const HeaderList& fields) {
  return list_size(fields) - kFieldOverhead * fields.size();
}

// Its Huffman code is as long as it is, so an encoder's output has the same size too.
std::string filler(std::uint64_t size) { return std::string(size, 'X'); }

// The same, but one that no table holds yet, since an encoder's limit may be on what it writes.
std::string numbered_filler(std::uint64_t size, std::size_t number) {
  std::string text = filler(size);
  for (auto octet = text.begin(); octet != text.end() && number > 0; ++octet, number /= 2)
    *octet = number % 2 == 0 ? 'X' : 'Z';
  return text;
}

// Adds fields of one size, and then one for what is left over.
void fill_list(HeaderList& fields, std::uint64_t size, const Choices& choices) {
  constexpr std::uint64_t kUsualField = 2048;
  const std::uint64_t smallest = field_size("x", "");
  const std::uint64_t most =
      std::max<std::uint64_t>(choices[Measure::fields].largest, fields.size() + 2) - fields.size();
  std::uint64_t left = size - std::min(size, list_size(fields));
  const std::uint64_t count = std::min(left / kUsualField + 1, most);
  const std::uint64_t each = std::max(left / count, smallest);
  for (; left >= 2 * each; left -= each)
    fields.push_back({"x", numbered_filler(each - smallest, fields.size() + 1)});
  fields.push_back({"x", filler(left - std::min(left, smallest))});
}

bool exceeds(const Choices& choices, Measure measure, std::uint64_t size) {
  return size > std::max(choices[measure].largest, floor_of(measure));
}

bool is_too_long(const Choices& choices, std::uint64_t name, std::uint64_t value) {
  return exceeds(choices, Measure::name, name) || exceeds(choices, Measure::value, value) ||
         exceeds(choices, Measure::field, name + value);
}

bool has_too_many_octets(const Choices& choices, std::uint64_t octets) {
  return octets > std::max(choices.list_octets, floor_of(Measure::list) - kFieldOverhead);
}

}  // namespace

std::string_view name_of(Measure measure) {
  constexpr std::string_view kNames[] = {"value", "name", "field", "fields", "list"};
  return kNames[static_cast<std::size_t>(measure)];
}

std::uint64_t floor_of(Measure measure) {
  constexpr std::uint64_t kFloors[] = {4096, 255, 4096, 100, 8192};
  return kFloors[static_cast<std::size_t>(measure)];
}

HeaderList Choices::list_of(Measure measure, std::uint64_t size) const {
  HeaderList fields = wanted_pseudo_headers;
  if (measure == Measure::value) fields.push_back({"x", filler(size)});
  if (measure == Measure::name) fields.push_back({std::string(size, 'x'), ""});
  if (measure == Measure::list) fill_list(fields, size, *this);
  if (measure == Measure::field) {
    const std::uint64_t name = std::min((*this)[Measure::name].largest, size / 2 + 1);
    fields.push_back({std::string(name, 'x'), filler(size - std::min(size, name))});
  }
  while (measure == Measure::fields && fields.size() < size) {
    fields.push_back({fmt::format("x{:x}", fields.size()), ""});
  }
  return fields;
}

std::optional<std::uint64_t> Choices::limit_on(Measure measure) const {
  const Bound& bound = (*this)[measure];
  if (!bound.is_limit) return std::nullopt;
  if (measure == Measure::list) return bound.largest;
  const HeaderList refused = list_of(measure, bound.largest + 1);
  const Bound& list = (*this)[Measure::list];
  if (list.is_limit && (list_size(refused) > list.largest || octets_of(refused) > list_octets))
    return std::nullopt;
  return bound.largest;
}

bool Choices::is_past_limits(const HeaderList& fields, const model::HuffmanTable* coded) const {
  std::uint64_t octets = 0;
  // Some libraries count only the regular fields.
  std::uint64_t regular = wanted_pseudo_headers.size();
  for (const Field& field : fields) {
    const std::uint64_t name = coded_size(field.name, coded);
    const std::uint64_t value = coded_size(field.value, coded);
    if (is_too_long(*this, name, value)) return true;
    octets += name + value;
    regular += field.name.starts_with(':') ? 0 : 1;
  }
  return exceeds(*this, Measure::list, octets + kFieldOverhead * fields.size()) ||
         has_too_many_octets(*this, octets) ||
         exceeds(*this, Measure::fields, std::max<std::uint64_t>(regular, fields.size()));
}

bool Choices::is_past_limits(const Instructions& block, std::size_t octets,
                             const model::HuffmanTable& code) const {
  const auto size_of = [&code](const Text& text) {
    return coded_size(text.octets, text.huffman ? &code : nullptr);
  };
  for (const Instruction& instruction : block) {
    if (instruction.number.value > std::max(integer.largest, kIntegerFloor)) return true;
    for (const Text& value : instruction.values) {
      if (is_too_long(*this, instruction.name ? size_of(*instruction.name) : 0, size_of(value)))
        return true;
    }
  }
  return has_too_many_octets(*this, octets);
}

}  // namespace hpackcheck

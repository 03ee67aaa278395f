#include "fuzzers/targets/pairing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <map>
#include <memory>

#include "conformance/model/delta03/format.hpp"
#include "fuzzers/targets/target.hpp"

namespace hpackcheck::fuzz {
namespace {

// The model takes long to set up for a limit, so there are few to choose from.
std::optional<std::uint32_t> entry_limit_of(const Story& story) {
  const std::optional<std::uint32_t> limit = story.option(CodecOption::entry_limit);
  return limit > 16U ? std::bit_floor(*limit) : limit;
}

const model::Format& with_entry_limit(std::uint32_t limit) {
  static std::map<std::uint32_t, std::unique_ptr<model::Format>> made;
  std::unique_ptr<model::Format>& format = made[limit];
  if (!format) format = model::delta03::format_with_entry_limit(limit);
  return *format;
}

// Lengths and separators stay, since they shape what is written.
std::string altered(std::string secret) {
  for (char& octet : secret) {
    if (octet >= '@' || (octet >= '0' && octet <= '9')) octet ^= 1;
  }
  return secret;
}

}  // namespace

Pairing::Pairing(const model::Format& format, const Story& story)
    : codec(*codec::find_format(format.properties().name)),
      context(static_cast<codec::Context>(story.context)),
      entry_limit(entry_limit_of(story)),
      model(entry_limit && format.properties().groups ? with_entry_limit(*entry_limit) : format) {}

ExactList::ExactList(const HeaderList& list, Secrets secrets) {
  copies.reserve(2 * list.size());
  fields.reserve(list.size());
  for (const Field& field : list) {
    const bool alters = field.never_indexed && secrets == Secrets::altered;
    const std::string_view name = copies.emplace_back(field.name).view();
    const std::string_view value =
        (alters ? copies.emplace_back(altered(field.value)) : copies.emplace_back(field.value))
            .view();
    fields.push_back({name, value, field.never_indexed, static_cast<codec::ValueType>(field.type),
                      static_cast<codec::Indexing>(field.indexing)});
  }
}

bool has_secrets(const HeaderList& list) {
  return std::any_of(list.begin(), list.end(), std::mem_fn(&Field::never_indexed));
}

codec::Policy policy_of(const EncoderPolicy& policy) {
  return {static_cast<codec::Huffman>(policy.huffman),
          static_cast<codec::Indexing>(policy.indexing)};
}

void require_coding(const Text& text, const EncoderPolicy& policy,
                    const model::HuffmanTable& code) {
  bool is_due = policy.huffman == EncoderPolicy::Huffman::always;
  if (policy.huffman == EncoderPolicy::Huffman::when_shorter) {
    std::uint64_t bits = 0;
    for (const unsigned char octet : text.octets) bits += code[octet].length;
    is_due = (bits + 7) / 8 < text.octets.size();
  }
  require(text.huffman == is_due, "a string is coded against the policy");
}

void require_offset(const codec::Error& error, std::uint64_t first, std::uint64_t last) {
  if (first <= error.offset && error.offset <= last) return;
  throw Finding(fmt::format("the offset of an error is wrong\n  expected  {}{}\n  actual    {}",
                            first, first == last ? "" : fmt::format(" to {}", last), show(error)));
}

std::string show(const codec::Error& error) {
  if (!error) return "no error";
  return fmt::format("{} at {} ({})", name_of(error.cause), error.offset, describe(error.cause));
}

void require_equal(const char* what, const HeaderList& expected, const HeaderList& actual,
                   const Equality& equality) {
  if (const auto mismatch = compare_lists(expected, actual, equality)) {
    throw Finding(fmt::format("{} is wrong\n  expected  {}\n  actual    {}", what,
                              mismatch->expected, mismatch->actual));
  }
}

}  // namespace hpackcheck::fuzz

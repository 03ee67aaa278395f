#include "fuzzers/targets/pairing.hpp"

#include <fmt/format.h>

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

}  // namespace

Pairing::Pairing(const model::Format& format, const Story& story)
    : codec(*codec::find_format(format.properties().name)),
      context(static_cast<codec::Context>(story.context)),
      entry_limit(entry_limit_of(story)),
      model(entry_limit && format.properties().groups ? with_entry_limit(*entry_limit) : format) {}

ExactList::ExactList(const HeaderList& list) {
  copies.reserve(2 * list.size());
  fields.reserve(list.size());
  for (const Field& field : list) {
    fields.push_back({copies.emplace_back(field.name).view(),
                      copies.emplace_back(field.value).view(), field.never_indexed,
                      static_cast<codec::ValueType>(field.type),
                      static_cast<codec::Indexing>(field.indexing)});
  }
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

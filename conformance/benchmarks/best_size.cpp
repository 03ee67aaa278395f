#include "conformance/benchmarks/best_size.hpp"

#include <algorithm>
#include <map>
#include <span>
#include <vector>

#include "codec/rfc7541/representations.hpp"
#include "codec/rfc7541/tables.hpp"
#include "hpackcheck/codec.hpp"

namespace hpackcheck::benchmarks {
namespace {

namespace rfc7541 = codec::rfc7541;

constexpr std::uint64_t kTableSize = 4096;
constexpr std::size_t kNone = SIZE_MAX;

// What an octet of the table must save for a field to be stored.
constexpr double kPrices[] = {0, 0.01, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.45, 0.6, 0.8, 1.2, 2};
// First guesses at how many fields an entry outlasts.
constexpr std::size_t kLifetimes[] = {100, 400, 1600};
constexpr int kRounds = 5;

// Section 5.2.
std::size_t string_size(std::string_view text) {
  std::size_t bits = 0;
  for (const unsigned char octet : text) {
    bits += rfc7541::kHuffmanCode.prefix_code().code_of(octet).length;
  }
  const std::size_t size = std::min(text.size(), (bits + 7) / 8);
  return codec::hpack::integer_size({0, 7}, size) + size;
}

// The uses of one thing on a connection, by their positions among its fields.
struct Chain {
  std::size_t first = kNone;
  std::size_t next = kNone;
};

struct Use {
  codec::Field field;
  Chain of_field{};
  Chain of_name{};
  bool is_static = false;
  std::size_t name_octets = 0;  // As a literal. 0 if the static table has the name.
  std::size_t value_octets = 0;
  bool storing_is_shorter =
      false;  // The name's index fits the prefix of 6 bits, but not that of 4.
};

Use use_of(const Field& field) {
  Use use{.field = {field.name, field.value},
          .name_octets = string_size(field.name),
          .value_octets = string_size(field.value)};
  for (std::size_t index = rfc7541::kStaticEntries; index > 0; --index) {
    const codec::Entry& entry = rfc7541::kStaticTable[index - 1];
    if (entry.name != field.name) continue;
    use.name_octets = 0;
    use.is_static |= entry.value == field.value;
    use.storing_is_shorter = index >= rfc7541::kLiteralWithoutIndexing.all_ones();
  }
  return use;
}

std::vector<Use> uses_in(const Story& story) {
  std::vector<Use> uses;
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> last_of_field;
  std::map<std::string_view, std::size_t> last_of_name;
  const auto link = [&uses](Chain Use::*chain, auto& lasts, const auto& key) {
    const std::size_t here = uses.size() - 1;
    const auto [last, is_first] = lasts.try_emplace(key, here);
    (uses[here].*chain).first = is_first ? here : (uses[last->second].*chain).first;
    if (!is_first) (uses[last->second].*chain).next = here;
    last->second = here;
  };
  for (const Case& each : story.cases) {
    for (const Field& field : *each.headers) {
      const codec::Field view = uses.emplace_back(use_of(field)).field;
      link(&Use::of_field, last_of_field, std::pair(view.name, view.value));
      link(&Use::of_name, last_of_name, view.name);
    }
  }
  return uses;
}

struct Plan {
  std::vector<codec::Field> fields;
  // How many octets have entered the table before each field. An entry goes when 4,096 more have.
  std::vector<std::uint64_t> intake;
};

// Whether storing the field at `here` saves more than `cost` before the field at `end`.
bool repays(const std::vector<Use>& uses, std::size_t here, std::size_t end, bool lacks_name,
            double cost) {
  const Use& use = uses[here];
  std::size_t saved = use.storing_is_shorter ? 1 : 0;
  const auto is_repaid = [&] { return static_cast<double>(saved) > cost; };
  const auto count = [&](Chain Use::*chain, std::size_t octets) {
    for (std::size_t at = (use.*chain).next; at < end && !is_repaid(); at = (uses[at].*chain).next)
      saved += octets;
  };
  count(&Use::of_field, use.value_octets);
  if (lacks_name) count(&Use::of_name, use.name_octets);
  return is_repaid();
}

// `intake` is that of an earlier plan, and tells how long each entry is likely to last.
Plan planned(const std::vector<Use>& uses, const std::vector<std::uint64_t>& intake, double price) {
  Plan plan;
  // By the position of the first use: the intake beyond which the entry is gone.
  std::vector<std::uint64_t> field_lasts(uses.size());
  std::vector<std::uint64_t> name_lasts(uses.size());
  std::uint64_t taken = 1;
  for (std::size_t here = 0; here < uses.size(); ++here) {
    const Use& use = uses[here];
    plan.intake.push_back(taken);
    codec::Field& field = plan.fields.emplace_back(use.field);
    field.indexing = codec::Indexing::never;
    const std::uint64_t size = field_size(field.name, field.value);
    if (use.is_static || taken <= field_lasts[use.of_field.first] || size > kTableSize) continue;

    const auto end =
        std::upper_bound(intake.begin(), intake.end(), intake[here] + kTableSize - size);
    const bool lacks_name = use.name_octets > 0 && taken > name_lasts[use.of_name.first];
    if (!repays(uses, here, static_cast<std::size_t>(end - intake.begin()), lacks_name,
                price * static_cast<double>(size))) {
      continue;
    }
    field.indexing = codec::Indexing::always;
    field_lasts[use.of_field.first] = name_lasts[use.of_name.first] = taken + kTableSize;
    taken += size;
  }
  return plan;
}

std::size_t encoded_size(const Story& story, std::span<const codec::Field> fields) {
  const auto encoder = codec::make_encoder();
  std::size_t octets = 0;
  for (const Case& each : story.cases) {
    for (const std::uint32_t setting : each.settings) encoder->set_table_size_setting(setting);
    octets += encoder->encode(fields.first(each.headers->size())).block.size();
    fields = fields.subspan(each.headers->size());
  }
  return octets;
}

}  // namespace

std::size_t size_bound(const Story& story) {
  const std::vector<Use> uses = uses_in(story);
  std::size_t octets = uses.size();
  for (std::size_t here = 0; here < uses.size(); ++here) {
    const Use& use = uses[here];
    if (use.is_static || use.of_field.first < here) continue;
    octets += use.value_octets + (use.of_name.first < here ? 0 : use.name_octets);
  }
  return octets;
}

std::size_t size_with_foresight(const Story& story) {
  const std::vector<Use> uses = uses_in(story);
  std::size_t best = SIZE_MAX;
  for (const double price : kPrices) {
    for (const std::size_t lifetime : kLifetimes) {
      std::vector<std::uint64_t> intake(uses.size());
      for (std::size_t at = 0; at < intake.size(); ++at) intake[at] = at * kTableSize / lifetime;
      for (int round = 0; round < kRounds; ++round) {
        const Plan plan = planned(uses, intake, price);
        best = std::min(best, encoded_size(story, plan.fields));
        // Half a step, since short lives make a thrifty plan, and that makes long lives.
        for (std::size_t at = 0; at < intake.size(); ++at) {
          intake[at] = (intake[at] + plan.intake[at]) / 2;
        }
      }
    }
  }
  return best;
}

}  // namespace hpackcheck::benchmarks

// Our encoder, through the model's decoder.
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <set>

#include "conformance/diff/mutate/budget.hpp"
#include "conformance/model/decoder.hpp"
#include "fuzzers/targets/heap_allowance.hpp"
#include "fuzzers/targets/pairing.hpp"
#include "fuzzers/targets/target.hpp"

namespace hpackcheck::fuzz {
namespace {

constexpr std::uint64_t kNone = std::numeric_limits<std::uint64_t>::max();
constexpr model::Limits kNoLimits{.string_length = kNone, .header_list = kNone};

codec::EncoderOptions encoder_options(const Story& story, const Pairing& pairing) {
  codec::EncoderOptions options{.context = pairing.context, .entry_limit = pairing.entry_limit};
  options.table_size_limit =
      story.option(CodecOption::table_size_limit).value_or(options.table_size_limit);
  options.group = static_cast<std::uint8_t>(story.option(CodecOption::group).value_or(0));
  return options;
}

class EncoderCheck {
 public:
  EncoderCheck(const model::Format& format, const Story& story)
      : pairing_(format, story),
        properties_(pairing_.model.properties()),
        options_(encoder_options(story, pairing_)),
        encoder_(pairing_.codec.make_encoder(options_)),
        peer_(pairing_.model, story.context, kNoLimits) {}

  // Returns whether the connection goes on.
  bool take(const Case& each) {
    for (const std::uint32_t setting : each.settings) {
      peer_.resize(setting);
      const Metering metering(&heap_);
      encoder_->set_table_size_setting(setting);
    }
    if (each.policy) {
      policy_ = *each.policy;
      encoder_->set_policy({static_cast<codec::Huffman>(policy_.huffman),
                            static_cast<codec::Indexing>(policy_.indexing)});
    }
    for (std::uint32_t round = 0; send(list_of(each, round)); ++round) {
      if (round == each.shorthand.repeats) return true;
    }
    return false;
  }

 private:
  bool send(const HeaderList& fields) {
    if (!budget_.spend(1024 + 2 * list_size(fields))) return false;

    const codec::Encoded encoded = encode(fields);
    compare_refusal(fields, encoded.error);
    allowance_.after_list(fields);
    if (encoded.error) return true;
    const std::uint64_t maximum_before = peer_.state().maximum_size();
    const model::Outcome outcome = peer_.decode(encoded.block);
    compare_fields(fields, outcome);
    const model::ParsedBlock block =
        pairing_.model.parse(encoded.block, peer_.context(), kNoLimits, false);
    allowance_.after_block(encoded.block, BlockShape::of(encoded.block, block), outcome.list_size,
                           maximum_before, peer_.state());
    allowance_.require_to_cover(heap_);
    require_secrecy(fields, block);
    for (const auto& parsed : block.instructions) require_policy(fields, parsed.instruction);
    // A decoder that stores the members of a group again may hold more than its encoder does.
    require(properties_.groups || peer_.state().table_size() <= options_.table_size_limit,
            "the table is above the encoder's own limit");
    return budget_.spend(outcome.list_size);
  }

  codec::Encoded encode(const HeaderList& list) {
    const ExactList exact(list);
    const Metering metering(&heap_);
    return encoder_->encode(exact.fields);
  }

  // Whether a long list fits the groups of one block depends on how well it is packed.
  void compare_refusal(const HeaderList& fields, codec::Error error) const {
    constexpr std::size_t kFieldsThatFit = 256 * 32;
    const std::string_view packing = name_of(codec::Cause::too_many_groups);
    const std::string cause = pairing_.model.refusal(fields).value_or("");
    const std::string_view given = error ? name_of(error.cause) : "";
    require(error.offset < std::max<std::size_t>(fields.size(), 1), "the error is in no field");
    if (cause == given || (cause == packing && !error)) return;
    if (given == packing && cause.empty() && fields.size() > kFieldsThatFit) return;
    throw Finding(fmt::format("the verdict on a list is wrong\n  expected  {}\n  actual    {}",
                              cause.empty() ? "no error" : cause, show(error)));
  }

  void compare_fields(const HeaderList& fields, const model::Outcome& outcome) const {
    const model::Findings& findings = outcome.findings;
    if (const auto& fault = findings.fault ? findings.fault : findings.objection) {
      throw Finding(
          fmt::format("the block is invalid at {}: {}", fault->offset, fault->explanation));
    }
    if (findings.fields_uncertain) return;
    Equality equality = loose_equality(properties_);
    equality.by_nul_separated_values = equality.by_joined_cookies = false;
    equality.types = properties_.typed_values;
    equality.any_case_names = properties_.lowers_names;
    require_equal("the decoded list", fields, outcome.fields, equality);
    for (std::size_t at = 0; properties_.never_indexed && at < fields.size(); ++at) {
      require(fields[at].never_indexed == outcome.fields[at].never_indexed,
              "a never-indexed mark is wrong");
    }
  }

  // Every sensitive field is spelt out, and is not stored.
  void require_secrecy(const HeaderList& list, const model::ParsedBlock& block) const {
    std::multiset<std::string_view> texts;
    std::size_t numbers = 0;
    for (const auto& [instruction, offset, length] : block.instructions) {
      if (instruction.storage == Storage::stored) continue;
      for (const Text& value : instruction.values) texts.insert(value.octets);
      numbers += instruction.numbers.size();
    }
    for (const Field& field : list) {
      if (!field.never_indexed || !texts.extract(field.value).empty()) continue;
      const bool crumbles =
          properties_.crumbles_cookies && field.value.find_first_of("; ") != std::string::npos;
      require(crumbles || numbers-- > 0, "a sensitive field was stored or looked up");
    }
  }

  void require_policy(const HeaderList& list, const Instruction& instruction) const {
    if (instruction.operation == Operation::select_group) {
      require(instruction.number.value == options_.group, "the block is for another group");
    }
    if (instruction.operation != Operation::literal) return;
    const auto may_store = [this](const Field& listed) {
      const Indexing own = listed.indexing;
      return (own == Indexing::adaptive ? policy_.indexing : own) != Indexing::never;
    };
    require(
        instruction.storage != Storage::stored || std::any_of(list.begin(), list.end(), may_store),
        "a field was stored against the policy");
    if (properties_.optional_huffman && policy_.huffman != EncoderPolicy::Huffman::when_shorter) {
      require(instruction.values[0].huffman == (policy_.huffman == EncoderPolicy::Huffman::always),
              "a value is coded against the policy");
    }
  }

  Pairing pairing_;
  const model::Properties& properties_;
  codec::EncoderOptions options_;
  EncoderPolicy policy_;
  std::unique_ptr<codec::Encoder> encoder_;
  model::Decoder peer_;
  mutation::Budget budget_;

  HeapMeter heap_;
  HeapAllowance allowance_{properties_, {.entry_limit = options_.entry_limit}};
};

}  // namespace

void check_encoder(const model::Format& format, const Story& story) {
  EncoderCheck check(format, story);
  for (const Case& each : story.cases) {
    if (!check.take(each)) return;
  }
}

}  // namespace hpackcheck::fuzz

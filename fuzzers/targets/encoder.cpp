// Our encoder, through the model's decoder.
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <set>
#include <utility>

#include "conformance/model/bohe09/typed_text.hpp"
#include "conformance/model/decoder.hpp"
#include "conformance/support/text.hpp"
#include "fuzzers/targets/connection.hpp"
#include "fuzzers/targets/heap_allowance.hpp"
#include "fuzzers/targets/lifetime.hpp"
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
  if (!story.cases.empty())
    options.policy = policy_of(story.cases[0].policy.value_or(EncoderPolicy()));
  return options;
}

class EncoderCheck {
 public:
  explicit EncoderCheck(const Connection& connection)
      : pairing_(connection.format(), connection.story()),
        properties_(pairing_.model.properties()),
        options_(encoder_options(connection.story(), pairing_)),
        encoder_(make_metered(heap_, [&] { return pairing_.codec.make_encoder(options_); })),
        peer_(pairing_.model, connection.story().context, kNoLimits),
        budget_(connection.budget()),
        has_policy_(!connection.is_generated()) {
    if (properties_.typed_values || connection.may_have_secrets())
      twin_ = pairing_.codec.make_encoder(options_);
  }

  // Returns whether the connection goes on.
  bool take(const Case& each) {
    for (const std::uint32_t setting : each.settings) {
      peer_.resize(setting);
      both([&](codec::Encoder& encoder) { encoder.set_table_size_setting(setting); });
    }
    policy_ = each.policy.value_or(policy_);
    if (!std::exchange(has_policy_, false) && each.policy)
      both([&](codec::Encoder& encoder) { encoder.set_policy(policy_of(policy_)); });
    const bool is_plain = each.shorthand.copies == 0 && !each.shorthand.numbered;
    for (std::uint32_t round = 0; is_plain ? send(*each.headers) : send(list_of(each, round));
         ++round) {
      if (round == each.shorthand.repeats) return true;
    }
    return false;
  }

  void finish() { require_no_leak(std::move(encoder_), heap_); }

 private:
  template <typename Action>
  void both(Action action) {
    if (twin_) action(*twin_);
    const Metering metering(&heap_);
    action(*encoder_);
  }

  bool send(const HeaderList& fields) {
    if (!budget_.spend(1024 + 2 * list_size(fields))) return false;

    const codec::Encoded encoded = encode(fields);
    if (twin_ && !encoded.error) compare_with_twin(fields, encoded.block);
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
    allowance_.allow_history(peer_.state().maximum_size());
    allowance_.require_to_cover(heap_);
    require_secrecy(fields, block);
    require_policy(fields, block);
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

  // The twin never sees a list that was refused. Unless they have types, which shape a block, it is
  // also given other secrets. Neither may show in a list without any.
  void compare_with_twin(const HeaderList& list, std::string_view block) {
    const bool alters = !properties_.typed_values && has_secrets(list);
    const ExactList exact(list,
                          alters ? ExactList::Secrets::altered : ExactList::Secrets::as_given);
    require(twin_->encode(exact.fields).block == block || alters,
            "a block depends on an earlier secret, or on a list that was refused");
  }

  // The error is at the first field that cannot be carried.
  void compare_culprit(const HeaderList& fields, codec::Error error) const {
    const auto culprit = std::find_if(fields.begin(), fields.end(), [&](const Field& field) {
      return pairing_.model.refusal({field}).has_value();
    });
    const auto position = static_cast<std::uint64_t>(culprit - fields.begin());
    if (culprit != fields.end()) require_offset(error, position, position);
  }

  // Whether a long list fits the groups of one block depends on how well it is packed.
  void compare_refusal(const HeaderList& fields, codec::Error error) const {
    constexpr std::size_t kFieldsThatFit = 256 * 32;
    const std::string_view packing = name_of(codec::Cause::too_many_groups);
    const std::string cause = pairing_.model.refusal(fields).value_or("");
    const std::string_view given = error ? name_of(error.cause) : "";
    require(error.offset < std::max<std::size_t>(fields.size(), 1), "the error is in no field");
    if (error && cause == given && cause != packing) compare_culprit(fields, error);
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

  Indexing indexing_of(const Field& field) const {
    return field.indexing == Indexing::adaptive ? policy_.indexing : field.indexing;
  }

  void require_policy(const HeaderList& list, const model::ParsedBlock& block) const {
    for (const auto& [instruction, offset, length] : block.instructions) {
      if (instruction.operation == Operation::select_group) {
        require(instruction.number.value == options_.group, "the block is for another group");
      }
      if (instruction.operation != Operation::literal || !properties_.optional_huffman) continue;
      const model::HuffmanTable& code = pairing_.model.tables().code(peer_.context());
      if (instruction.name) require_coding(*instruction.name, policy_, code);
      require_coding(instruction.values[0], policy_, code);
    }
    require_leave_to_store(list, block);
    if (properties_.size_updates) require_storage(list, block);
  }

  // A value is stored no more often than the list has it with leave to.
  void require_leave_to_store(const HeaderList& list, const model::ParsedBlock& block) const {
    const auto is_barred = [&](const Field& field) {
      return indexing_of(field) == Indexing::never;
    };
    if (std::none_of(list.begin(), list.end(), is_barred)) return;
    std::multiset<std::string_view> texts;
    bool has_crumbs = false;
    for (const Field& field : list) {
      if (is_barred(field)) continue;
      texts.insert(field.value);
      has_crumbs |= properties_.crumbles_cookies && lowered(field.name) == "cookie";
    }
    for (const auto& [instruction, offset, length] : block.instructions) {
      if (!stores_a_literal(instruction)) continue;
      const auto has_leave = [&](const std::string& text) {
        require(has_crumbs || !texts.extract(text).empty(),
                "a field was stored against the policy");
      };
      for (const Text& value : instruction.values) has_leave(value.octets);
      for (const Integer& number : instruction.numbers)
        has_leave(model::bohe09::typed_text(instruction.type, number.value));
    }
  }

  // In a format whose encoder can always make room, and has an instruction for each field.
  void require_storage(const HeaderList& list, const model::ParsedBlock& block) const {
    auto field = list.begin();
    for (const auto& [instruction, offset, length] : block.instructions) {
      if (is_size_update(instruction)) continue;
      require(instruction.storage != Storage::ephemeral ||
                  indexing_of(*field) != Indexing::always ||
                  model::entry_size(*field) > peer_.state().maximum_size(),
              "a field was not stored, against the policy");
      ++field;
    }
  }

  Pairing pairing_;
  const model::Properties& properties_;
  codec::EncoderOptions options_;
  EncoderPolicy policy_;
  HeapMeter heap_;
  std::unique_ptr<codec::Encoder> encoder_;
  std::unique_ptr<codec::Encoder> twin_;  // Null where it could not differ.
  model::Decoder peer_;
  mutation::Budget budget_;
  bool has_policy_;  // The next case's, from the options.
  HeapAllowance allowance_{properties_, {.entry_limit = options_.entry_limit}};
};

}  // namespace

void check_encoder(Connection& connection) {
  EncoderCheck check(connection);
  connection.for_each_case([&](const Case& each) { return check.take(each); });
  check.finish();
}

}  // namespace hpackcheck::fuzz

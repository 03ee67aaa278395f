// Our decoder against the model, and against itself with the same blocks in fragments.
#include <fmt/format.h>

#include <algorithm>

#include "conformance/diff/mutate/budget.hpp"
#include "conformance/judge/broken_block.hpp"
#include "conformance/model/decoder.hpp"
#include "fuzzers/targets/field_log.hpp"
#include "fuzzers/targets/heap_allowance.hpp"
#include "fuzzers/targets/pairing.hpp"
#include "fuzzers/targets/target.hpp"

namespace hpackcheck::fuzz {
namespace {

using codec::Cause;

// The model keeps no more of a list, so no list limit is set above it.
constexpr std::uint64_t kLargestList = 1024 * 1024;

codec::DecoderOptions decoder_options(const Story& story, const Pairing& pairing) {
  const codec::Limits usual;
  return {.context = pairing.context,
          .limits = {story.option(CodecOption::integer_value).value_or(usual.integer_value),
                     story.option(CodecOption::integer_octets).value_or(usual.integer_octets),
                     story.option(CodecOption::string_length).value_or(usual.string_length)},
          .split_nul_values = story.option(CodecOption::split_nul_values).value_or(0) % 2 == 1,
          .group_limit = story.option(CodecOption::group_limit),
          .entry_limit = pairing.entry_limit};
}

model::Limits model_limits(const codec::Limits& limits) {
  return {limits.integer_value, limits.integer_octets, limits.string_length, limits.header_list,
          kLargestList};
}

// These outlast an input, so that their memory is used again.
FieldLog expected_log, actual_log, in_fragments;

class DecoderCheck {
 public:
  DecoderCheck(const model::Format& format, const Story& story)
      : pairing_(format, story),
        properties_(pairing_.model.properties()),
        options_(decoder_options(story, pairing_)),
        model_(pairing_.model, story.context, model_limits(options_.limits)),
        whole_(pairing_.codec.make_decoder(options_)),
        fragmented_(pairing_.codec.make_decoder(options_)) {}

  // Returns whether the connection goes on.
  bool take(const Case& each) {
    for (const std::uint32_t setting : each.settings) resize(setting);
    if (each.header_list_limit)
      limit_lists(std::min<std::uint64_t>(*each.header_list_limit, kLargestList));
    if (!each.settings.empty() && !compare_state()) return false;
    const ExactCopy wire(*each.wire);
    const std::vector<std::size_t> cuts = cuts_of(each);
    for (std::uint64_t round = 0; round <= each.shorthand.repeats; ++round) {
      if (!budget_.spend_on(*each.wire, pairing_.model, model_.context(), model_.state()))
        return false;
      if (!decode(wire.view(), cuts)) return false;
    }
    return compare_state();
  }

 private:
  void resize(std::uint32_t setting) {
    model_.resize(setting);
    whole_->set_table_size_setting(setting);
    const Metering metering(&heap_);
    fragmented_->set_table_size_setting(setting);
  }

  void limit_lists(std::uint64_t limit) {
    options_.limits.header_list = limit;
    allowance_.know_list_limit(limit);
    whole_->set_header_list_limit(limit);
    fragmented_->set_header_list_limit(limit);
  }

  bool decode(std::string_view wire, const std::vector<std::size_t>& cuts) {
    const codec::Error error = whole_->decode(wire, true, actual_log.cleared());
    const codec::Error other = decode_in_fragments(wire, cuts);
    if (error != other) {
      throw Finding(
          fmt::format("whole, the block gives {}; in fragments, {}", show(error), show(other)));
    }
    require(actual_log == in_fragments, "the fields depend on the fragments");
    require(actual_log.list_size() <= options_.limits.header_list,
            "fields came past the list limit");
    require(error.offset <= wire.size(), "the error's offset is outside the block");

    const std::uint64_t maximum_before = model_.state().maximum_size();
    const model::Outcome outcome = model_.decode(wire);
    const bool rejected = compare_verdict(wire, outcome, error);
    allowance_.after_block(wire, shape_of(wire), outcome.list_size, maximum_before, model_.state());
    allowance_.require_to_cover(heap_);
    if (rejected) {
      require_error_to_stick(wire, error);
    } else if (!outcome.findings.fields_uncertain) {
      compare_fields(outcome.fields, error);
    }
    return !rejected && budget_.spend(outcome.list_size);
  }

  // A short block is not worth parsing again, unless entries are bounded by their number alone.
  BlockShape shape_of(std::string_view wire) const {
    const std::size_t shortest = properties_.entry_overhead == 0 ? 16 : 1024;
    if (wire.size() < shortest) return BlockShape::at_most(wire);
    return BlockShape::of(wire, pairing_.model.parse(wire, model_.context(), {}, false));
  }

  codec::Error decode_in_fragments(std::string_view wire, const std::vector<std::size_t>& cuts) {
    const auto feed = [&](std::string_view fragment, bool last) {
      const auto sink = std::make_unique<PassingSink>(in_fragments);
      const Metering metering(&heap_);
      return fragmented_->decode(fragment, last, *sink);
    };
    in_fragments.cleared();
    std::size_t start = 0;
    for (const std::size_t cut : cuts) {
      const codec::Error error = feed(ExactCopy(wire.substr(start, cut - start)).view(), false);
      require(error.cause != Cause::header_list_too_large, "a list was refused before its end");
      if (error) return error;
      start = cut;
    }
    return start == 0 ? feed(wire, true) : feed(ExactCopy(wire.substr(start)).view(), true);
  }

  // Returns whether the block is rejected.
  bool compare_verdict(std::string_view wire, const model::Outcome& outcome, codec::Error error) {
    const model::Findings& findings = outcome.findings;
    const model::Fault* fault = findings.rejection();
    const std::string_view cause = is_past_group_limit(wire) ? name_of(Cause::group_out_of_range)
                                   : fault                   ? std::string_view(fault->cause)
                                                             : std::string_view();
    const bool rejected = error && error.cause != Cause::header_list_too_large;
    if (rejected ? cause == name_of(error.cause) : cause.empty()) return rejected;
    if (rejected && findings.fault && is_another_fault(wire, outcome, error)) return true;
    throw Finding(fmt::format(
        "the verdict is wrong\n  expected  {}{}\n  actual    {}",
        cause.empty() ? "no error" : cause,
        fault ? fmt::format(" at {} ({})", fault->offset, fault->explanation) : "", show(error)));
  }

  // The model reads a whole instruction before it acts, so of two faults it may name the later.
  bool is_another_fault(std::string_view wire, const model::Outcome& outcome,
                        codec::Error error) const {
    const model::Findings& findings = outcome.findings;
    return (findings.objection && error.offset < findings.objection->offset &&
            name_of(error.cause) == findings.fault->cause) ||
           examine(model_, wire, outcome).has_second_fault;
  }

  // The model has no such limit.
  bool is_past_group_limit(std::string_view wire) const {
    return properties_.groups && options_.group_limit && !wire.empty() &&
           static_cast<std::uint8_t>(wire[0]) >= *options_.group_limit;
  }

  void require_error_to_stick(std::string_view wire, codec::Error error) {
    for (codec::Decoder* decoder : {whole_.get(), fragmented_.get()}) {
      require(decoder->decode(wire, false, actual_log.cleared()) == error &&
                  decoder->decode({}, true, actual_log) == error && actual_log.list_size() == 0,
              "the decoder went on after an error");
      decoder->visit_table(actual_log);
    }
  }

  void compare_fields(const HeaderList& fields, codec::Error error) {
    expected_log.cleared();
    for (const Field& field : fields) expect(field);
    const bool over_limit = expected_log.list_size() > options_.limits.header_list;
    require(over_limit || !error, "a list within the limit was refused");
    require(!over_limit || error, "a list over the limit was not refused");
    if (over_limit) return;
    compare_logs("the list", properties_.ordered);
  }

  void expect(const Field& field) const {
    if (!options_.split_nul_values || !properties_.splits_nul_values)
      return expected_log.add(field);
    for (std::string_view rest = field.value; expected_log.list_size() <= kLargestList;) {
      const std::size_t nul = rest.find('\0');
      expected_log.on_field({field.name, rest.substr(0, nul)});
      if (nul == std::string_view::npos) return;
      rest.remove_prefix(nul + 1);
    }
  }

  void compare_logs(const char* what, bool ordered) const {
    if (expected_log == actual_log) return;
    require_equal(what, expected_log.fields(), actual_log.fields(),
                  {.ordered = ordered, .types = properties_.typed_values});
    require(!ordered, "a never-indexed mark or a type is wrong");
  }

  // Returns whether the budget has lasted.
  bool compare_state() {
    const model::State& state = model_.state();
    expect_table(state);
    const std::uint64_t table_as_list = expected_log.list_size();
    allowance_.know_table(table_as_list);
    for (const codec::Decoder* decoder : {whole_.get(), fragmented_.get()}) {
      decoder->visit_table(actual_log.cleared());
      compare_logs("the table", true);
      require(decoder->table_size() == state.table_size(), "the table's size is wrong");
    }
    expected_log.cleared();
    for (const Field& field : state.reference_set()) expected_log.add(field);
    for (const codec::Decoder* decoder : {whole_.get(), fragmented_.get()}) {
      decoder->visit_references(actual_log.cleared());
      compare_logs("the reference set", false);
    }
    return budget_.spend(table_as_list);
  }

  // State::table copies, and State::entry gives only the first instance of a value.
  void expect_table(const model::State& state) const {
    expected_log.cleared();
    if (properties_.typed_values) {
      for (const Field& field : state.table()) expected_log.add(field);
      return;
    }
    for (std::size_t age = 0; age < state.entry_count(); ++age) {
      expected_log.add(*state.entry(state.dynamic_index(age)));
    }
  }

  Pairing pairing_;
  const model::Properties& properties_;
  codec::DecoderOptions options_;
  model::Decoder model_;
  std::unique_ptr<codec::Decoder> whole_;
  std::unique_ptr<codec::Decoder> fragmented_;
  mutation::Budget budget_;

  HeapMeter heap_;  // Of `fragmented_`.
  HeapAllowance allowance_{properties_, options_};
};

}  // namespace

void check_decoder(const model::Format& format, const Story& story) {
  DecoderCheck check(format, story);
  for (const Case& each : story.cases) {
    if (!check.take(each)) return;
  }
}

}  // namespace hpackcheck::fuzz

// Our decoder against the model, and against itself with the same blocks in fragments.
#include <fmt/format.h>

#include <algorithm>

#include "conformance/judge/broken_block.hpp"
#include "conformance/model/decoder.hpp"
#include "fuzzers/targets/connection.hpp"
#include "fuzzers/targets/endurance.hpp"
#include "fuzzers/targets/field_log.hpp"
#include "fuzzers/targets/heap_allowance.hpp"
#include "fuzzers/targets/lifetime.hpp"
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
  explicit DecoderCheck(const Connection& connection)
      : pairing_(connection.format(), connection.story()),
        properties_(pairing_.model.properties()),
        options_(decoder_options(connection.story(), pairing_)),
        model_(pairing_.model, connection.story().context, model_limits(options_.limits)),
        whole_(pairing_.codec.make_decoder(options_)),
        fragmented_(make_metered(heap_, [&] { return pairing_.codec.make_decoder(options_); })),
        budget_(connection.budget()),
        sampling_(connection),
        is_generated_(connection.is_generated()) {}

  // Returns whether the connection goes on.
  bool take(const Case& each) { return goes_on_ = follow(each); }

  void finish() {
    if (goes_on_ && !is_compared_) compare_tables();
    require_no_leak(std::move(fragmented_), heap_);
  }

 private:
  bool follow(const Case& each) {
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
      if (is_generated_) {
        repeat_alone(wire.view(), each.shorthand.repeats);
        break;
      }
    }
    return compare_state();
  }

  // Generated repeats end in the state that they began in, so only one decoder need take them.
  void repeat_alone(std::string_view wire, std::uint32_t repeats) {
    for (std::uint32_t round = 0; round < repeats; ++round) {
      const Cause cause = decode_in_fragments(wire, {}).cause;
      require(cause == Cause::none || cause == Cause::header_list_too_large,
              "a block that was accepted is rejected when it comes again");
      require(in_fragments == actual_log, "a block gives another list when it comes again");
    }
    allowance_.require_to_cover(heap_);
  }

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
    const Metering metering(&heap_);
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
    // Only a trace tells where each field comes from, and it is slow.
    const bool traces = error.cause == Cause::header_list_too_large && wire.size() <= 256;
    const model::Outcome outcome = model_.decode(wire, traces);
    const bool rejected = compare_verdict(wire, outcome, error);
    allowance_.after_block(wire, shape_of(wire), outcome.list_size, maximum_before, model_.state());
    allowance_.require_to_cover(heap_);
    if (rejected) {
      require_error_to_stick(wire, error);
    } else if (!outcome.findings.fields_uncertain) {
      compare_fields(outcome.fields, error);
      if (traces) compare_refusal(outcome.events, error);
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
    if (!rejected && cause.empty()) return false;
    if (rejected && cause == name_of(error.cause)) {
      compare_offset(error, is_past_group_limit(wire) ? 0 : fault->offset);
      return true;
    }
    if (rejected && findings.fault && is_another_fault(wire, outcome, error)) return true;
    throw Finding(fmt::format(
        "the verdict is wrong\n  expected  {}{}\n  actual    {}",
        cause.empty() ? "no error" : cause,
        fault ? fmt::format(" at {} ({})", fault->offset, fault->explanation) : "", show(error)));
  }

  // The model counts the opening of a run with its first instruction, and in a counted
  // string points at the first octet that is wrong.
  void compare_offset(codec::Error error, std::uint64_t offset) const {
    constexpr std::uint64_t kRunOpening = 2;
    constexpr std::uint64_t kLongestLength = 10;
    constexpr std::uint64_t kLongestName = 255;
    std::uint64_t before = 0;
    std::uint64_t after = 0;
    if (properties_.runs) {
      const Cause cause = error.cause;
      if (cause == Cause::index_out_of_range || cause == Cause::range_invalid ||
          cause == Cause::header_list_too_large)
        after = kRunOpening;
      if (cause == Cause::string_too_long && properties_.length_prefixes) before = kLongestLength;
      if (cause == Cause::name_invalid) before = kLongestName;
      if (cause == Cause::huffman_eof_missing) ++offset;
      if (cause == Cause::huffman_padding_too_long) after = ~std::uint32_t{0};
    }
    require_offset(error, offset - std::min(offset, before), offset + after);
  }

  // The list is refused at the field that takes it past the limit.
  void compare_refusal(const std::vector<model::Event>& events, codec::Error error) const {
    expected_log.cleared();
    for (const model::Event& event : events) {
      if (event.kind == model::Event::Kind::emitted) expect(event.field);
      if (expected_log.list_size() > options_.limits.header_list)
        return compare_offset(error, event.offset);
    }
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
    if (!over_limit) return compare_logs("the list", properties_.ordered);
    require(!properties_.ordered || expected_log.starts_with(actual_log),
            "the fields before a refusal are not the start of the list");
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
    for (const codec::Decoder* decoder : {whole_.get(), fragmented_.get()}) {
      require(decoder->table_size() == model_.state().table_size(), "the table's size is wrong");
    }
    is_compared_ = sampling_.is_due(model_.state().entry_count());
    return !is_compared_ || compare_tables();
  }

  bool compare_tables() {
    const model::State& state = model_.state();
    expect_table(state);
    const std::uint64_t table_as_list = expected_log.list_size();
    allowance_.know_table(table_as_list);
    for (const codec::Decoder* decoder : {whole_.get(), fragmented_.get()}) {
      decoder->visit_table(actual_log.cleared());
      compare_logs("the table", true);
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
  HeapMeter heap_;  // Of `fragmented_`.
  std::unique_ptr<codec::Decoder> whole_;
  std::unique_ptr<codec::Decoder> fragmented_;
  mutation::Budget budget_;
  TableSampling sampling_;
  bool is_generated_;
  bool goes_on_ = true;
  bool is_compared_ = true;  // The tables, since they last changed.
  HeapAllowance allowance_{properties_, options_};
};

}  // namespace

void check_decoder(Connection& connection) {
  if (connection.is_for_endurance()) {
    const Story& story = connection.story();
    const Pairing pairing(connection.format(), story);
    return check_endurance(pairing.model.properties(), decoder_options(story, pairing), story);
  }
  DecoderCheck check(connection);
  connection.for_each_case([&](const Case& each) { return check.take(each); });
  check.finish();
}

}  // namespace hpackcheck::fuzz

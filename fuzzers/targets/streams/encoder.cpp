// Our QPACK encoder, through the model's ledger, and against itself with feedback in fragments.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "conformance/judge/streams/trials.hpp"
#include "fuzzers/targets/connection.hpp"
#include "fuzzers/targets/streams/oracle.hpp"
#include "fuzzers/targets/streams/twins.hpp"

namespace hpackcheck::fuzz {
namespace {

class StreamEncoderCheck {
 public:
  explicit StreamEncoderCheck(const Connection& connection)
      : format_(connection.format()),
        options_(options_of(connection.story())),
        ledger_(format_, connection.story().stream_settings, connection.story().context),
        encoders_([&] { return codec::qpack::make_encoder(options_); }),
        budget_(connection.budget()) {}

  // Returns whether the connection goes on.
  bool take(const Occurrence& step) {
    const Case& each = step.each;
    if (!budget_.spend_on(*each.wire)) return false;
    if (each.policy) {
      policy_ = *each.policy;
      encoders_.both([&](Encoder& encoder) { encoder.set_policy(policy_of(policy_)); });
    }
    if (each.step != Step::block)
      return acknowledge(streams::feedback_for(each, step.number, ledger_), each);
    const bool is_plain = each.shorthand.copies == 0 && !each.shorthand.numbered;
    return is_plain ? send(step.number, *each.headers)
                    : send(step.number, list_of(each, step.round));
  }

  void finish() { encoders_.finish(); }

 private:
  using Encoder = codec::qpack::Encoder;

  static constexpr std::uint64_t kMostOutstanding = 1024;  // docs/codec.md, "QPACK limits".

  static codec::qpack::EncoderOptions options_of(const Story& story) {
    codec::qpack::EncoderOptions options{
        {story.stream_settings.max_table_capacity, story.stream_settings.blocked_streams}};
    options.capacity_limit =
        story.option(CodecOption::table_size_limit).value_or(options.capacity_limit);
    return options;
  }

  bool send(std::uint64_t stream, const HeaderList& list) {
    if (!budget_.spend(512 + 3 * list_size(list))) return false;
    const codec::qpack::Encoded encoded = encode(stream, list);
    const std::uint64_t size_before = ledger_.table().size();
    const qpack::Ledger::Sent sent = ledger_.send(stream, encoded.section, encoded.inserts);
    if (const std::optional<model::Fault>& breach = sent.breach) {
      throw Finding(
          fmt::format("the encoder breaks section {}: {}", breach->section, breach->explanation));
    }
    require(!sent.inserts.unfinished, "an instruction is left unfinished");
    require_equal("the decoded list", list, sent.section.fields, {.ordered = true});
    for (std::size_t at = 0; at < list.size(); ++at) {
      require(list[at].never_indexed == sent.section.fields[at].never_indexed,
              "a never-indexed mark is wrong");
    }
    require_leave_to_store(list, sent.inserts);
    require_policy(encoded.section, sent.inserts);
    require(ledger_.table().capacity() <= options_.capacity_limit,
            "the table is above the encoder's own limit");

    const std::uint64_t inserted = list_size(sent.inserts.inserted);
    largest_table_ =
        std::max(largest_table_, std::min(size_before + inserted, ledger_.table().capacity()));
    largest_list_ = std::max(largest_list_, list_size(list));
    if (sent.section.required_insert_count > 0) {
      ++outstanding_by_stream_[stream];
      require(++outstanding_ <= kMostOutstanding, "too many sections refer to the table");
    }
    require_modest_heap();
    return budget_.spend(inserted);
  }

  // What it returns must outlast the list.
  codec::qpack::Encoded encode(std::uint64_t stream, const HeaderList& list) {
    const ExactList exact(list);
    const codec::qpack::Encoded encoded = encoders_.whole->encode(stream, exact.fields);
    std::optional<ExactList> altered;
    if (has_secrets(list)) altered.emplace(list, ExactList::Secrets::altered);
    const codec::qpack::Encoded other = [&] {
      const Metering metering(&encoders_.heap);
      return encoders_.fragmented->encode(stream, (altered ? *altered : exact).fields);
    }();
    require((altered || encoded.section == other.section) && encoded.inserts == other.inserts,
            "what is written depends on a secret, or on the fragments of the feedback");
    return encoded;
  }

  // A new entry is a field of the list that may be stored, or the name of one.
  void require_leave_to_store(const HeaderList& list, const qpack::InsertsOutcome& inserts) const {
    using Kind = qpack::EncoderInstruction::Kind;
    if (inserts.inserted.empty()) return;
    std::set<std::pair<std::string_view, std::string_view>> allowed;
    for (const Field& field : list) {
      const Indexing indexing =
          field.indexing == Indexing::adaptive ? policy_.indexing : field.indexing;
      if (field.never_indexed || indexing == Indexing::never) continue;
      allowed.emplace(field.name, field.value);
      allowed.emplace(field.name, "");
    }
    auto entry = inserts.inserted.begin();
    for (const auto& [instruction, offset, length] : inserts.instructions) {
      if (instruction.kind == Kind::set_capacity || entry == inserts.inserted.end()) continue;
      require(instruction.kind == Kind::duplicate || allowed.contains({entry->name, entry->value}),
              "a field was stored that is sensitive, or against the policy");
      ++entry;
    }
  }

  void require_policy(std::string_view section, const qpack::InsertsOutcome& inserts) const {
    const auto check = [&](const auto& elements) {
      for (const auto& placed : elements) {
        for (const Text* text : {&placed.element.name, &placed.element.value}) {
          if (!text->octets.empty()) require_coding(*text, policy_, format_.tables().request_code);
        }
      }
    };
    check(inserts.instructions);
    check(qpack::parse_section(section, format_, qpack::kLimits, false).elements);
  }

  bool acknowledge(const std::string& octets, const Case& each) {
    const qpack::Heard heard = ledger_.hear(octets);
    const codec::Error error =
        encoders_.read(&Encoder::read_decoder_stream, octets, each, rejection_of(heard));
    for (const auto& [instruction, offset, length] : heard.instructions) {
      if (instruction.kind != qpack::DecoderInstruction::Kind::increment)
        recount(instruction.number.value);
    }
    require_modest_heap();
    if (!error) return true;
    encoders_.both([&](Encoder& encoder) {
      require(encoder.read_decoder_stream("\x40") == error, "the encoder went on after an error");
    });
    return false;
  }

  void recount(std::uint64_t stream) {
    const std::uint64_t left = ledger_.outstanding(stream);
    outstanding_ -= std::exchange(outstanding_by_stream_[stream], left) - left;
    if (left == 0) outstanding_by_stream_.erase(stream);
  }

  // It holds its table twice over, to search it; room to plan and write a list; and a note of each
  // section that is outstanding.
  void require_modest_heap() {
    constexpr std::uint64_t kIdle = 16384;
    constexpr std::uint64_t kSection = 3 * 32;
    encoders_.require_heap_within(kIdle + 16 * largest_table_ + 32 * largest_list_ +
                                  kSection * outstanding_);
  }

  const model::Format& format_;
  codec::qpack::EncoderOptions options_;
  EncoderPolicy policy_;
  qpack::Ledger ledger_;
  Twins<Encoder> encoders_;
  mutation::Budget budget_;

  std::uint64_t largest_table_ = 0;
  std::uint64_t largest_list_ = 0;
  std::uint64_t outstanding_ = 0;
  std::map<std::uint64_t, std::uint64_t> outstanding_by_stream_;
};

}  // namespace

void check_stream_encoder(Connection& connection) {
  StreamEncoderCheck check(connection);
  connection.for_each_step([&](const Occurrence& step) { return check.take(step); });
  check.finish();
}

}  // namespace hpackcheck::fuzz

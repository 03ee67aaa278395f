// Our QPACK encoder, through the model's ledger, and against itself with feedback in fragments.
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "conformance/diff/mutate/budget.hpp"
#include "conformance/judge/streams/trials.hpp"
#include "fuzzers/targets/streams/oracle.hpp"
#include "fuzzers/targets/streams/twins.hpp"

namespace hpackcheck::fuzz {
namespace {

class StreamEncoderCheck {
 public:
  StreamEncoderCheck(const model::Format& format, const Story& story)
      : format_(format),
        options_(options_of(story)),
        ledger_(format, story.stream_settings, story.context),
        encoders_{codec::qpack::make_encoder(options_), codec::qpack::make_encoder(options_)} {}

  // Returns whether the connection goes on.
  bool take(const Occurrence& step) {
    const Case& each = step.each;
    if (!budget_.spend_on(*each.wire)) return false;
    if (each.policy) {
      policy_ = *each.policy;
      encoders_.both([&](Encoder& encoder) {
        encoder.set_policy({static_cast<codec::Huffman>(policy_.huffman),
                            static_cast<codec::Indexing>(policy_.indexing)});
      });
    }
    return each.step == Step::block
               ? send(step.number, list_of(each, step.round))
               : acknowledge(streams::feedback_for(each, step.number, ledger_), each);
  }

 private:
  using Encoder = codec::qpack::Encoder;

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
    require_coding(encoded.section, sent.inserts);
    require(ledger_.table().capacity() <= options_.capacity_limit,
            "the table is above the encoder's own limit");

    const std::uint64_t inserted = list_size(sent.inserts.inserted);
    largest_table_ =
        std::max(largest_table_, std::min(size_before + inserted, ledger_.table().capacity()));
    largest_list_ = std::max(largest_list_, list_size(list));
    outstanding_ += sent.section.required_insert_count > 0 ? 1 : 0;
    require_modest_heap();
    return budget_.spend(inserted);
  }

  // What it returns must outlast the list.
  codec::qpack::Encoded encode(std::uint64_t stream, const HeaderList& list) {
    const ExactList exact(list);
    const codec::qpack::Encoded encoded = encoders_.whole->encode(stream, exact.fields);
    const Metering metering(&encoders_.heap);
    const codec::qpack::Encoded other = encoders_.fragmented->encode(stream, exact.fields);
    require(encoded.section == other.section && encoded.inserts == other.inserts,
            "what is written depends on the fragments of the feedback");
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

  void require_coding(std::string_view section, const qpack::InsertsOutcome& inserts) const {
    if (policy_.huffman == EncoderPolicy::Huffman::when_shorter) return;
    const bool huffman = policy_.huffman == EncoderPolicy::Huffman::always;
    const auto check = [&](const auto& elements) {
      for (const auto& placed : elements) {
        for (const Text* text : {&placed.element.name, &placed.element.value}) {
          require(text->octets.empty() || text->huffman == huffman,
                  "a string is coded against the policy");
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
      if (!error && instruction.kind == qpack::DecoderInstruction::Kind::acknowledgment)
        --outstanding_;
    }
    require_modest_heap();
    if (!error) return true;
    encoders_.both([&](Encoder& encoder) {
      require(encoder.read_decoder_stream("\x40") == error, "the encoder went on after an error");
    });
    return false;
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
  std::uint64_t outstanding_ = 0;  // Cancelled sections are still counted.
};

}  // namespace

void check_stream_encoder(const model::Format& format, const Story& story) {
  StreamEncoderCheck check(format, story);
  for_each_step(story, Role::encoder, [&](const Occurrence& step) { return check.take(step); });
}

}  // namespace hpackcheck::fuzz

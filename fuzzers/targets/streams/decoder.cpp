// Our QPACK decoder against the model, and against itself with the same octets in fragments.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "fuzzers/targets/connection.hpp"
#include "fuzzers/targets/streams/oracle.hpp"
#include "fuzzers/targets/streams/twins.hpp"

namespace hpackcheck::fuzz {
namespace {

// These outlast an input, so that their memory is used again.
FieldLog due_fields, fields_of_whole, fields_of_fragments;

class StreamDecoderCheck {
 public:
  explicit StreamDecoderCheck(const Connection& connection)
      : options_(options_of(connection.story())),
        oracle_(connection.format(), options_),
        decoders_([&] { return codec::qpack::make_decoder(options_); }),
        budget_(connection.budget()),
        sampling_(connection),
        is_generated_(connection.is_generated()) {}

  // Returns whether the connection goes on.
  bool take(const Occurrence& step) {
    const Case& each = step.each;
    if (!budget_.spend_on(*each.wire) || !budget_.spend(16 * flows_.size())) return stop();
    if (each.header_list_limit)
      limit_lists(std::min(*each.header_list_limit, StreamOracle::kLargestList));
    if (each.step == Step::block) start_section(step.number, each);
    if (each.step == Step::inserts) read_inserts(each, step.round == 0);
    if (each.step == Step::cancel) cancel(step.number);
    if (each.step == Step::feedback) compare_feedback();
    advance(each.step == Step::block ? std::optional(step.number) : std::nullopt);
    // It must do no harm to resume a stream that is not ready.
    if (goes_on_ && !oracle_.is_unblocked(step.number)) resume(step.number);
    return goes_on_;
  }

  void finish() {
    for (const std::uint64_t stream : open_streams()) send(stream, true);
    advance(std::nullopt);
    if (goes_on_) {
      compare_feedback();
      compare_table();
    }
    decoders_.finish();
  }

 private:
  using Decoder = codec::qpack::Decoder;
  using Progress = codec::qpack::Progress;
  using State = Progress::State;

  // A section that is on its way, or held.
  struct Flow {
    const Case* each = nullptr;
    std::optional<std::string_view> unsent{};
    std::uint32_t steps_unblocked = 0;
  };

  static codec::qpack::DecoderOptions options_of(const Story& story) {
    codec::qpack::Limits limits;
    const auto set = [&](auto& limit, CodecOption option) {
      if (const std::optional<std::uint32_t> value = story.option(option)) limit = *value;
    };
    set(limits.integer_value, CodecOption::integer_value);
    set(limits.integer_octets, CodecOption::integer_octets);
    set(limits.string_length, CodecOption::string_length);
    set(limits.held_sections, CodecOption::held_sections);
    set(limits.cut_field_lines, CodecOption::cut_field_lines);
    return {{story.stream_settings.max_table_capacity, story.stream_settings.blocked_streams},
            limits};
  }

  static std::string describe(const StreamOracle::Verdict& verdict) {
    constexpr const char* kStates[] = {"partial", "blocked", "decoded", "refused", "failed"};
    return kStates[static_cast<int>(verdict.state)] +
           (verdict.cause.empty() ? "" : ": " + verdict.cause);
  }

  static StreamOracle::Verdict verdict_of(const Progress& progress) {
    return {progress.state, progress.error ? std::string(name_of(progress.error.cause)) : "",
            progress.error.offset};
  }

  bool stop() { return goes_on_ = false; }

  void limit_lists(std::uint64_t limit) {
    oracle_.set_list_limit(limit);
    decoders_.both([&](Decoder& decoder) { decoder.set_header_list_limit(limit); });
  }

  // The encoder stream.

  void read_inserts(const Case& each, bool shows_table) {
    const std::uint64_t size_before = oracle_.table().size();
    const qpack::InsertsOutcome outcome = oracle_.read_inserts(*each.wire);
    const std::uint64_t inserted = list_size(outcome.inserted);
    if (inserted > StreamOracle::kLargestList || !budget_.spend(inserted)) {
      stop();
      return;
    }
    const codec::Error error =
        decoders_.read(&Decoder::read_encoder_stream, *each.wire, each, rejection_of(outcome));
    longest_ = std::max<std::uint64_t>(longest_, unfinished_ + each.wire->size());
    unfinished_ = (outcome.instructions.empty() ? unfinished_ : 0) + each.wire->size();
    largest_table_ = std::max(
        largest_table_, std::min(size_before + inserted, options_.settings.max_table_capacity));
    require_modest_heap();
    if (error) return require_error_to_stick(error);
    require(decoders_.whole->table_size() == oracle_.table().size(), "the table's size is wrong");
    const std::uint64_t entries = oracle_.table().insert_count() - oracle_.table().dropped_count();
    if (shows_table && sampling_.is_due(entries + oracle_.table().size() / 512)) compare_table();
  }

  void compare_table() {
    const qpack::DynamicTable& table = oracle_.table();
    due_fields.cleared();
    for (std::uint64_t end = table.insert_count(); end > table.dropped_count(); --end)
      due_fields.add(*table.at(end - 1));
    decoders_.whole->visit_table(fields_of_whole.cleared());
    decoders_.fragmented->visit_table(fields_of_fragments.cleared());
    compare_logs("the table");
    budget_.spend(table.size());
  }

  // Sections.

  std::vector<std::uint64_t> open_streams() const {
    std::vector<std::uint64_t> streams;
    streams.reserve(flows_.size());
    for (const auto& [stream, flow] : flows_) streams.push_back(stream);
    return streams;
  }

  void start_section(std::uint64_t stream, const Case& each) {
    send(stream, true);
    flows_[stream] = {&each, *each.wire};
    longest_ = std::max<std::uint64_t>(longest_, each.wire->size());
    send(stream, false);
  }

  // After a step, other sections come a part further, and those that are due are resumed.
  void advance(std::optional<std::uint64_t> just_sent) {
    for (const std::uint64_t stream : open_streams()) {
      const bool stalls = is_stalled(stream);
      if (stream != just_sent && !stalls) send(stream, false);
      if (!goes_on_ || !oracle_.is_unblocked(stream)) continue;
      compare_unblocked(true);
      Flow& flow = flows_.at(stream);
      if (stalls || flow.steps_unblocked++ >= flow.each->shorthand.delay) resume(stream);
    }
    const auto is_unblocked = [&](const auto& flow) { return oracle_.is_unblocked(flow.first); };
    if (goes_on_) compare_unblocked(std::any_of(flows_.begin(), flows_.end(), is_unblocked));
  }

  bool is_stalled(std::uint64_t stream) const {
    const auto found = flows_.find(stream);
    return is_generated_ && found != flows_.end() &&
           found->second.each->shorthand.delay == traffic::kStalls;
  }

  void compare_unblocked(bool is_any) const {
    const std::optional<std::uint64_t> next = decoders_.whole->next_unblocked();
    require(next ? oracle_.is_unblocked(*next) : !is_any, "next_unblocked() is wrong");
    require(next == decoders_.fragmented->next_unblocked(),
            "next_unblocked() depends on the fragments");
  }

  // The next part of the stream's section, if any, or all that is left of it.
  void send(std::uint64_t stream, bool all) {
    const auto found = flows_.find(stream);
    if (!goes_on_ || found == flows_.end() || !found->second.unsent) return;
    const Case& each = *found->second.each;
    std::optional<std::string_view>& unsent = found->second.unsent;
    const std::string_view part =
        all || each.shorthand.pace == 0 ? *unsent : unsent->substr(0, each.shorthand.pace);
    unsent->remove_prefix(part.size());
    const bool last = unsent->empty();
    if (last) unsent.reset();

    const Progress progress =
        decoders_.whole->decode(stream, ExactCopy(part).view(), last, fields_of_whole.cleared());
    const Progress other = decode_in_fragments(stream, part, last, each);
    require(progress.error.offset <= each.wire->size(),
            "the error's offset is outside the section");
    // That limit is the one thing that fragments may change.
    const std::uint64_t cut_elsewhere = oracle_.cut_octets(stream);
    if (other.error != progress.error &&
        other.error.cause == codec::Cause::held_sections_too_large && cut_elsewhere > 0 &&
        cut_elsewhere + each.wire->size() > options_.limits.cut_field_lines) {
      stop();
      return;
    }
    compare(stream, oracle_.decode(stream, part, last, due_fields.cleared()), progress, other);
  }

  Progress decode_in_fragments(std::uint64_t stream, std::string_view part, bool last,
                               const Case& each) {
    Progress progress;
    fields_of_fragments.cleared();
    for_each_fragment(part, each, [&](std::string_view fragment, bool ends_part) {
      const auto sink = std::make_unique<PassingSink>(fields_of_fragments);
      const Metering metering(&decoders_.heap);
      progress = decoders_.fragmented->decode(stream, fragment, last && ends_part, *sink);
      return progress.state != State::failed;
    });
    return progress;
  }

  void resume(std::uint64_t stream) {
    const Progress progress = decoders_.whole->resume(stream, fields_of_whole.cleared());
    const Progress other = [&] {
      const Metering metering(&decoders_.heap);
      return decoders_.fragmented->resume(stream, fields_of_fragments.cleared());
    }();
    compare(stream, oracle_.resume(stream, due_fields.cleared()), progress, other);
  }

  void compare(std::uint64_t stream, const StreamOracle::Verdicts& verdicts,
               const Progress& progress, const Progress& other) {
    const StreamOracle::Verdict verdict = verdict_of(progress);
    if (progress.state != other.state || progress.error != other.error) {
      throw Finding(fmt::format("whole, stream {} is {} (offset {}); in fragments, {} (offset {})",
                                stream, describe(verdict), progress.error.offset,
                                describe(verdict_of(other)), other.error.offset));
    }
    if (verdict != verdicts.due && verdict != verdicts.allowed) {
      throw Finding(fmt::format("the verdict on stream {} is wrong\n  expected  {}\n  actual    {}",
                                stream, describe(verdicts.due), describe(verdict)));
    }
    if (const auto offset = verdicts.due.offset; offset && verdict == verdicts.due)
      require_offset(progress.error, *offset, *offset);
    compare_logs("the list");
    oracle_.conclude(stream, verdict);
    require_modest_heap();
    if (!oracle_.awaits(stream)) flows_.erase(stream);
    if (progress.state == State::failed) return require_error_to_stick(progress.error);
    if (!budget_.spend(128 + 16 * flows_.size() + oracle_.cut_octets() + due_fields.list_size()))
      stop();
  }

  static void compare_logs(const char* what) {
    require(fields_of_whole == fields_of_fragments, "the fields depend on the fragments");
    if (due_fields == fields_of_whole) return;
    require_equal(what, due_fields.fields(), fields_of_whole.fields(), {.ordered = true});
    throw Finding("a never-indexed mark is wrong");
  }

  void cancel(std::uint64_t stream) {
    flows_.erase(stream);
    oracle_.cancel(stream);
    decoders_.both([&](Decoder& decoder) { decoder.cancel(stream); });
    require_modest_heap();
  }

  // The connection.

  void compare_feedback() {
    const std::string due = oracle_.take_feedback();
    decoders_.both([&](Decoder& decoder) {
      require(decoder.take_feedback() == due, "the feedback is wrong");
    });
  }

  // It follows what must be kept, and never a setting, a declared length or the number of steps.
  void require_modest_heap() {
    constexpr std::uint64_t kIdle = 8192;
    constexpr std::uint64_t kStream = 512;
    // The connection's buffers may keep their largest size, but those of a section may not.
    for_connection_ =
        std::max(for_connection_, kIdle + 8 * largest_table_ + 16 * longest_ +
                                      4 * oracle_.feedback_length() + kStream * flows_.size());
    const std::uint64_t octets =
        for_connection_ + 4 * (oracle_.held_octets() + oracle_.cut_octets());
    decoders_.require_heap_within(octets);
    decoders_.require_heap_now_within(octets);
  }

  void require_error_to_stick(codec::Error error) {
    decoders_.both([&](Decoder& decoder) {
      const auto is_final = [&](const Progress& progress) {
        return progress.state == State::failed && progress.error == error;
      };
      decoder.cancel(0);
      require(is_final(decoder.decode(0, std::string_view("\0\0\xc1", 3), true,
                                      fields_of_whole.cleared())) &&
                  is_final(decoder.resume(0, fields_of_whole)) &&
                  decoder.read_encoder_stream(" ") == error && !decoder.next_unblocked() &&
                  fields_of_whole.list_size() == 0,
              "the decoder went on after an error");
      decoder.visit_table(fields_of_whole);
    });
    stop();
  }

  codec::qpack::DecoderOptions options_;
  StreamOracle oracle_;
  Twins<Decoder> decoders_;
  std::map<std::uint64_t, Flow> flows_;
  mutation::Budget budget_;
  TableSampling sampling_;
  bool is_generated_;
  bool goes_on_ = true;

  std::uint64_t for_connection_ = 0;
  std::uint64_t largest_table_ = 0;
  std::uint64_t longest_ = 0;     // No instruction or field line has been longer.
  std::uint64_t unfinished_ = 0;  // Nor is what has come of the instruction in hand.
};

}  // namespace

void check_stream_decoder(Connection& connection) {
  StreamDecoderCheck check(connection);
  connection.for_each_step([&](const Occurrence& step) { return check.take(step); });
  check.finish();
}

}  // namespace hpackcheck::fuzz

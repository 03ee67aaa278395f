#include "conformance/report/stream_explanation.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "conformance/model/rfc9204/acknowledgments.hpp"
#include "conformance/model/rfc9204/decoder.hpp"
#include "conformance/report/listing.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

namespace qpack = model::rfc9204;

// The encoder stream or the decoder stream, whose instructions may be cut across cases.
class InstructionStream {
 public:
  // `read` is what the model made of the octets. Its offsets, and those of the effects, are the
  // stream's. An instruction is listed whole in the case that finishes it.
  template <typename Read>
  Lines list(std::string_view octets, Read read, const std::vector<model::Span>& effects) const {
    if (read.instructions.empty()) {
      return Listing(octets, nullptr, origin_ + unfinished_.size())
          .lines({}, unfinished_.empty() ? kBegun : "the instruction goes on, still unfinished");
    }
    const std::string wire = unfinished_ + std::string(octets);
    std::optional<model::Fault> fault;
    if (const model::Fault* rejection = read.findings.rejection()) fault = *rejection;
    if (fault) fault->offset -= origin_;
    Listing listing(wire, fault ? &*fault : nullptr, origin_);
    for (const auto& each : read.instructions)
      listing.mark_instruction(each.offset - origin_, each.length);
    for (const model::Span& effect : effects)
      listing.add_effect(effect.offset - origin_, effect.meaning);
    for (model::Span& span : read.spans) span.offset -= origin_;
    Lines lines = std::move(listing).lines(read.spans, read.unfinished ? kBegun : "not read");
    if (!unfinished_.empty()) {
      lines.insert(lines.begin(), fmt::format("  With the {} that came before:",
                                              counted(unfinished_.size(), "octet", "octets")));
    }
    return lines;
  }

  template <typename Read>
  void advance(std::string_view octets, const Read& read) {
    unfinished_ += octets;
    if (read.instructions.empty()) return;
    const std::size_t end = read.instructions.back().offset + read.instructions.back().length;
    unfinished_.erase(0, end - std::exchange(origin_, end));
  }

 private:
  static constexpr const char* kBegun = "the start of an instruction";

  std::string unfinished_;  // What follows the last whole instruction,
  std::size_t origin_ = 0;  // and its offset in the stream.
};

class StreamExplainer final : public Explainer {
 public:
  StreamExplainer(const Story& heading, const model::Format& format,
                  const ExplanationOptions& options, Write write)
      : format_(format),
        context_(heading.context),
        options_(options),
        write_(std::move(write)),
        decoder_(format, heading.stream_settings, heading.context),
        acknowledgments_(format) {}

  void add_case(const Case& each, std::size_t index, bool shown) override {
    if (has_ended_) return;
    index_ = index;
    shown_ = shown;
    const std::uint64_t stream = each.number.value_or(4 * index);
    heading_ = fmt::format("Case {}, {}", index + 1, title_of(each, stream));
    if (each.wire) heading_ += ", " + counted(each.wire->size(), "octet", "octets");
    if (!each.description.empty()) heading_ += ": " + abridged(each.description, 160);
    if (shown) say("");
    if (each.header_list_limit) {
      decoder_.set_list_limit(*each.header_list_limit);
      if (shown) say(fmt::format("  header list limit: {}\n", *each.header_list_limit));
    }
    if (each.step == Step::cancel) {
      cancel(stream);
    } else if (each.wire && each.step == Step::block) {
      add_section(stream, *each.wire);
    } else if (each.wire && each.step == Step::inserts) {
      add_inserts(*each.wire);
    } else if (each.wire) {
      add_feedback(*each.wire);
    }
    if (shown && !has_ended_ && table_has_changed_) add_table();
    write_(std::exchange(text_, {}));
  }

  bool finish() override {
    if (has_ended_ || !shown_) return false;
    Lines lines;
    for (const auto& [turn, held] : held_) {
      lines.push_back(fmt::format("  The section of case {}, on stream {}, is still blocked",
                                  turn.second + 1, held.stream));
    }
    append_listing(text_, lines, options_.longest_listing);
    write_(std::exchange(text_, {}));
    return !held_.empty();
  }

 private:
  using Turn = std::pair<std::uint64_t, std::size_t>;  // The Required Insert Count, and the case.
  struct Held {
    std::uint64_t stream;
    std::string wire;
    bool shown;
  };

  static std::string title_of(const Case& each, std::uint64_t stream) {
    switch (each.step) {
      case Step::block:
        return fmt::format("{} on stream {}", each.wire ? "section" : "list", stream);
      case Step::inserts:
        return "encoder stream";
      case Step::cancel:
        return fmt::format("reset of stream {}", stream);
      case Step::feedback:
      case Step::acknowledge:
        return "decoder stream";
      case Step::acknowledgment:
        return fmt::format("Section Acknowledgment of stream {}", each.number.value_or(0));
      case Step::cancellation:
        return fmt::format("Stream Cancellation of stream {}", each.number.value_or(0));
      case Step::increment:
        break;
    }
    return "Insert Count Increment";
  }

  // The heading of a case waits until there is something to say of it.
  void say(const std::string& text) {
    if (!std::exchange(has_spoken_, true)) {
      text_ +=
          fmt::format("Settings: maximum table capacity {}, blocked streams {}\n",
                      decoder_.settings().max_table_capacity, decoder_.settings().blocked_streams);
    }
    if (!heading_.empty()) text_ += std::exchange(heading_, {}) + "\n";
    text_ += text;
  }

  void say(const Lines& lines) {
    say("");
    append_listing(text_, lines, options_.longest_listing);
  }

  void end_if_rejected(const model::Findings& findings) {
    has_ended_ = findings.rejection() != nullptr;
    rejected_ |= has_ended_;
  }

  template <typename Read>
  void add_verdict(const Read& read, std::string_view reader) {
    end_if_rejected(read.findings);
    if (!shown_ && !has_ended_) return;
    say(verdict_on_octets(read.findings, format_, reader));
    if (!read.doomed) return;
    const model::Fault* foreseen = read.foreseen.rejection();
    say(fmt::format("  {} may reject it already: {}\n", reader,
                    foreseen != nullptr ? foreseen->explanation
                                        : "nothing can make the unfinished instruction valid"));
  }

  // The encoder stream.

  void add_inserts(std::string_view octets) {
    std::uint64_t next_stored = decoder_.table().insert_count();
    std::uint64_t next_evicted = decoder_.table().dropped_count();
    const qpack::InsertsOutcome read = decoder_.read_inserts(octets, shown_);
    std::vector<model::Span> effects;
    for (const model::Event& event : read.events) {
      std::uint64_t& next = event.kind == model::Event::Kind::inserted ? next_stored : next_evicted;
      effects.push_back({.offset = event.offset,
                         .meaning = fmt::format("-> {} entry {}, {}", verb_of(event), next++,
                                                show_entry(event.field))});
    }
    if (shown_) say(encoder_stream_.list(octets, read, effects));
    encoder_stream_.advance(octets, read);
    table_has_changed_ |= !read.instructions.empty();
    acknowledgments_.note_insert_count(decoder_.table().insert_count());
    add_verdict(read, "A decoder");
    while (!has_ended_ && !held_.empty() && decoder_.is_unblocked(held_.begin()->second.stream))
      resume_first();
  }

  void add_table() {
    table_has_changed_ = false;
    const qpack::DynamicTable& table = decoder_.table();
    say(fmt::format("  Table: {}, {} of {}\n",
                    counted(table.insert_count() - table.dropped_count(), "entry", "entries"),
                    counted(table.size(), "octet", "octets"), table.capacity()));
    Lines lines;
    for (auto absolute = table.dropped_count(); absolute < table.insert_count(); ++absolute)
      lines.push_back(fmt::format("{:>6}  {}", absolute, show_entry(*table.at(absolute))));
    say(lines);
  }

  // Sections.

  void add_section(std::uint64_t stream, const std::string& wire) {
    if (decoder_.holds(stream)) {
      say(fmt::format("  Stream {} is blocked, so a decoder would not read this yet\n", stream));
      has_ended_ = true;
      return;
    }
    qpack::SectionOutcome section = decoder_.read_section(stream, wire, shown_);
    if (section.blocked) section.events.clear();
    if (shown_) say(lines_of(wire, section));
    if (!section.blocked || section.objects_at_once) return conclude(stream, section, shown_);
    const Turn turn{section.required_insert_count, index_};
    held_[turn] = {stream, wire, shown_};
    turns_[stream] = turn;
    if (!shown_) return;
    say(fmt::format("  Blocked: it needs {}, and the Insert Count is {}\n",
                    counted(section.required_insert_count, "insertion", "insertions"),
                    decoder_.table().insert_count()));
    if (const model::Fault* foreseen = section.findings.rejection())
      say(fmt::format("  A decoder may reject it already: {}\n", foreseen->explanation));
  }

  // Octets that have been listed are listed again only to point at a fault.
  void resume_first() {
    const std::size_t arrival = held_.begin()->first.second;
    const Held held = std::move(held_.begin()->second);
    forget(held.stream);
    const bool shown = shown_ || held.shown;
    const qpack::SectionOutcome section = decoder_.resume(held.stream, shown);
    const bool is_rejected = section.findings.rejection() != nullptr;
    if (shown || is_rejected) {
      say(fmt::format("  The section of case {}, on stream {}, is unblocked\n", arrival + 1,
                      held.stream));
    }
    if (held.shown && !is_rejected) {
      Lines lines;
      for (const model::Event& event : section.events)
        lines.push_back(listing_row("", "", "-> emits " + show_entry(event.field)));
      say(lines);
    } else if (shown) {
      say(lines_of(held.wire, section));
    }
    conclude(held.stream, section, shown);
  }

  Lines lines_of(std::string_view wire, const qpack::SectionOutcome& section) const {
    Listing listing(wire, section.findings.rejection(), 0);
    for (const auto& line : qpack::parse_section(wire, format_, qpack::kLimits, false).elements)
      listing.mark_instruction(line.offset, line.length);
    for (const model::Event& event : section.events)
      listing.add_effect(event.offset, "-> emits " + show_entry(event.field));
    return std::move(listing).lines(section.spans);
  }

  void conclude(std::uint64_t stream, const qpack::SectionOutcome& section, bool shown) {
    acknowledgments_.note_section(stream, section.required_insert_count);
    end_if_rejected(section.findings);
    rejected_ |= shown && section.over_limit;
    if (shown || has_ended_)
      say(verdict_on_list(section, format_, context_, options_.keeps_direction));
    if (section.findings.fault && section.findings.fields_uncertain)
      say("  A decoder that read it as soon as it was unblocked may have accepted it\n");
  }

  void cancel(std::uint64_t stream) {
    if (!decoder_.holds(stream)) return;
    if (shown_)
      say(fmt::format("  The blocked section of case {} is dropped\n", turns_[stream].second + 1));
    forget(stream);
    decoder_.cancel(stream);
  }

  void forget(std::uint64_t stream) { held_.erase(turns_.extract(stream).mapped()); }

  // The decoder stream.

  void add_feedback(std::string_view octets) {
    const qpack::Heard heard = acknowledgments_.hear(octets, shown_);
    if (shown_) say(decoder_stream_.list(octets, heard, {}));
    decoder_stream_.advance(octets, heard);
    add_verdict(heard, "An encoder");
    if (!shown_ || has_ended_) return;
    say(fmt::format("  Known Received Count: {} of {}\n", acknowledgments_.known_received_count(),
                    counted(decoder_.table().insert_count(), "insertion", "insertions")));
  }

  const model::Format& format_;
  Context context_;
  ExplanationOptions options_;
  Write write_;

  qpack::Decoder decoder_;
  qpack::Acknowledgments acknowledgments_;
  InstructionStream encoder_stream_;
  InstructionStream decoder_stream_;
  std::map<Turn, Held> held_;
  std::map<std::uint64_t, Turn> turns_;  // By stream.

  std::size_t index_ = 0;  // Of the case in hand.
  bool shown_ = false;
  std::string heading_;
  std::string text_;  // That is yet to be written.
  bool has_spoken_ = false;
  bool table_has_changed_ = false;  // Since it was last shown.
};

}  // namespace

std::unique_ptr<Explainer> stream_explainer(const Story& heading, const model::Format& format,
                                            const ExplanationOptions& options,
                                            Explainer::Write write) {
  return std::make_unique<StreamExplainer>(heading, format, options, std::move(write));
}

}  // namespace hpackcheck

// Section 2.2: the life of a field section at the decoder.
#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "codec/rfc9204/blocked_streams.hpp"
#include "codec/rfc9204/feedback_writer.hpp"
#include "codec/rfc9204/section_parser.hpp"

namespace hpackcheck::codec::qpack {
namespace {

using State = Progress::State;

// Section 7.4: in a section, these fail only the stream.
bool is_limit(Cause cause) {
  return cause == Cause::integer_too_large || cause == Cause::integer_too_long ||
         cause == Cause::string_too_long || cause == Cause::held_sections_too_large;
}

struct Section {
  enum class Stage : std::uint8_t { prefix, held, lines, dropped };

  std::uint64_t stream = 0;
  Stage stage = Stage::prefix;
  bool whole = false;  // Its last fragment has come.
  SectionPrefix prefix{};
  ElementReader reader{};
  std::string held{};
  std::uint64_t list_size = 0;
  Error refusal{};
};

class Rfc9204Decoder final : public Decoder {
 public:
  explicit Rfc9204Decoder(const DecoderOptions& options)
      : options_(options), table_(options.settings.max_table_capacity) {
    // With this, no sum of a count, a Base and an index can overflow.
    options_.limits.integer_value = std::min(options.limits.integer_value, Limits().integer_value);
  }

  Error read_encoder_stream(std::string_view octets) override {
    if (error_ || octets.empty()) return error_;
    hpack::StringRoom name_room(long_name_);
    hpack::StringRoom value_room(long_value_);
    const StringReader strings(&kHuffmanCode, options_.limits, name_room, value_room);
    error_ = encoder_stream_.read(octets, false, [&](Input& input) {
      table_.read_instructions(input, options_.limits, strings);
    });
    blocked_.unblock_up_to(table_.insert_count());
    return error_;
  }

  Progress decode(std::uint64_t stream, std::string_view fragment, bool last,
                  FieldSink& sink) override {
    if (error_) return {State::failed, error_};
    if (const auto found = waiting_.find(stream); found != waiting_.end()) {
      if (found->second.whole) drop(found->second, {Cause::held_sections_too_large, 0});
      return continue_section(found, fragment, last, sink);
    }
    Section section{.stream = stream};
    const Progress progress = read_fragment(section, fragment, last, sink);
    if (waits(section)) waiting_.emplace(stream, std::move(section));
    return progress;
  }

  std::optional<std::uint64_t> next_unblocked() const override {
    return error_ ? std::nullopt : blocked_.next_unblocked();
  }

  // Section 2.2.1.
  Progress resume(std::uint64_t stream, FieldSink& sink) override {
    if (error_) return {State::failed, error_};
    const auto found = waiting_.find(stream);
    if (found == waiting_.end() || found->second.stage != Section::Stage::held) return {};
    Section& section = found->second;
    if (is_blocked(section)) return {State::blocked};
    const std::string lines = release(section);
    section.stage = Section::Stage::lines;
    section.reader.restart_at(section.reader.octets_read() - lines.size());
    return continue_section(found, lines, section.whole, sink);
  }

  void cancel(std::uint64_t stream) override {
    if (error_) return;
    if (const auto found = waiting_.find(stream); found != waiting_.end()) {
      abandon(found->second);
      waiting_.erase(found);
    }
    write_cancellation(stream);
  }

  // Section 2.2.2.3.
  std::string_view take_feedback() override {
    feedback_.increment_to(table_.insert_count());
    return feedback_.take();
  }

  void set_header_list_limit(std::uint64_t limit) override { options_.limits.header_list = limit; }
  void visit_table(FieldSink& sink) const override { table_.entries().visit(sink); }
  std::uint64_t table_size() const override { return table_.entries().size(); }

 private:
  using Sections = std::map<std::uint64_t, Section>;

  static bool waits(const Section& section) {
    return !section.whole || section.stage == Section::Stage::held;
  }

  bool is_blocked(const Section& section) const {
    return section.prefix.required_insert_count > table_.insert_count();
  }

  Progress continue_section(Sections::iterator place, std::string_view fragment, bool last,
                            FieldSink& sink) {
    const Progress progress = read_fragment(place->second, fragment, last, sink);
    if (!waits(place->second)) waiting_.erase(place);
    return progress;
  }

  Progress read_fragment(Section& section, std::string_view fragment, bool last, FieldSink& sink) {
    section.whole = last;
    if (section.stage == Section::Stage::dropped) return {State::refused, section.refusal};
    if (const Error error = parse_fragment(section, fragment, sink)) {
      if (!is_limit(error.cause)) return {State::failed, error_ = error};
      drop(section, error);
      return {State::refused, error};
    }
    if (section.stage == Section::Stage::held) return {State::blocked};
    if (!last) return {State::partial};
    // Section 2.2.2.1.
    feedback_.acknowledge_section(section.stream, section.prefix.required_insert_count);
    return {section.refusal ? State::refused : State::decoded, section.refusal};
  }

  Error parse_fragment(Section& section, std::string_view fragment, FieldSink& sink) {
    ElementReader& reader = section.reader;
    const std::uint64_t cut_elsewhere = cut_octets_ - reader.octets_kept();
    const Error error = reader.read(fragment, section.whole,
                                    [&](Input& input) { read_elements(input, section, sink); });
    cut_octets_ = cut_elsewhere + reader.octets_kept();
    if (error) return error;
    if (section.whole) {
      return section.stage == Section::Stage::prefix ? Error{Cause::truncated, 0} : Error{};
    }
    reader.trim();
    // Section 7.3.
    if (cut_elsewhere > 0 && reader.octets_kept() > 0 &&
        cut_octets_ > options_.limits.cut_field_lines) {
      return {Cause::held_sections_too_large, reader.octets_read() - reader.octets_kept()};
    }
    return {};
  }

  // Section 4.5.
  void read_elements(Input& input, Section& section, FieldSink& sink) {
    if (section.stage == Section::Stage::prefix && !read_prefix(input, section)) return;
    if (section.stage == Section::Stage::held) return hold(input, section);
    read_lines(input, section, sink);
  }

  // Sections 2.1.2 and 2.2.1.
  bool read_prefix(Input& input, Section& section) {
    if (!read_section_prefix(input, options_, table_.insert_count(), section.prefix)) return false;
    if (is_blocked(section)) {
      if (blocked_.count() >= options_.settings.blocked_streams) {
        return input.fail(Cause::too_many_blocked_streams);
      }
      blocked_.add(section.stream, section.prefix.required_insert_count);
      section.stage = Section::Stage::held;
    } else {
      section.stage = Section::Stage::lines;
    }
    input.commit();
    return true;
  }

  [[gnu::flatten]] void read_lines(Input& input, Section& section, FieldSink& sink) {
    hpack::StringRoom name_room(long_name_);
    hpack::StringRoom value_room(long_value_);
    const StringReader strings(&kHuffmanCode, options_.limits, name_room, value_room);
    const LineParser parser(table_, section.prefix, options_.limits, strings);
    // With every call inlined, a copy lives in registers.
    Input cursor = input;
    for (; !cursor.at_end(); cursor.commit()) {
      Entry line;
      bool never_indexed = false;
      if (!parser.read_line(cursor, line, never_indexed)) break;
      section.list_size += size_of(line);
      if (section.list_size <= options_.limits.header_list) [[likely]] {
        sink.on_field({line.name, line.value, never_indexed});
      } else if (!section.refusal) {
        section.refusal = {Cause::header_list_too_large, cursor.element_offset()};
      }
    }
    input = cursor;
  }

  // Section 7.3.
  void hold(Input& input, Section& section) {
    const std::uint64_t room = options_.limits.held_sections - held_octets_;
    if (input.remaining() > room) {
      input.fail(Cause::held_sections_too_large, input.offset() + room);
      return;
    }
    held_octets_ += input.remaining();
    section.held += input.take(input.remaining());
    input.commit();
  }

  // Returns the field lines that a held section has so far.
  std::string release(Section& section) {
    blocked_.remove(section.stream, section.prefix.required_insert_count);
    held_octets_ -= section.held.size();
    return std::exchange(section.held, {});
  }

  void abandon(Section& section) {
    if (section.stage == Section::Stage::held) release(section);
    cut_octets_ -= section.reader.octets_kept();
    section.reader.restart_at(0);
    section.reader.trim();
    section.stage = Section::Stage::dropped;
  }

  // Section 7.4.
  void drop(Section& section, Error error) {
    abandon(section);
    section.refusal = error;
    write_cancellation(section.stream);
  }

  // Section 2.2.2.2.
  void write_cancellation(std::uint64_t stream) {
    if (options_.settings.max_table_capacity > 0) feedback_.cancel_stream(stream);
  }

  DecoderOptions options_;
  Error error_;
  DecoderTable table_;
  ElementReader encoder_stream_;
  FeedbackWriter feedback_;

  Sections waiting_;  // For a fragment, or to be resumed.
  BlockedStreams blocked_;
  std::uint64_t held_octets_ = 0;
  std::uint64_t cut_octets_ = 0;

  Buffer long_name_;
  Buffer long_value_;
};

}  // namespace

std::unique_ptr<Decoder> make_decoder(const DecoderOptions& options) {
  return std::make_unique<Rfc9204Decoder>(options);
}

}  // namespace hpackcheck::codec::qpack

#include "conformance/diff/streams/features.hpp"

#include <algorithm>
#include <set>

#include "conformance/judge/streams/forecast.hpp"

namespace hpackcheck::streams {
namespace {

constexpr std::uint64_t kLargeInteger = 1 << 20;  // No length or index that is in use comes near.

class Survey {
 public:
  Survey(const Story& story, const model::Format& format)
      : story_(story), format_(format), decoder_(format, story.stream_settings, story.context) {}

  Features run() && {
    for (std::size_t index = 0; index < story_.cases.size(); ++index) {
      const Case& each = story_.cases[index];
      const std::uint64_t stream = stream_of(story_, index);
      found_.add(Feature::list_limit, each.header_list_limit.has_value());
      if (each.step == Step::block) look_at_stream(stream, true);
      if (each.step == Step::block && each.headers) look_at_list(*each.headers);
      if (each.step == Step::block && each.wire) look_at_section(stream, each);
      if (each.step == Step::inserts) look_at_inserts(each);
      if (each.step == Step::acknowledge) look_at_feedback(each);
      if (each.step != Step::cancel) continue;
      found_.add(Feature::cancellation);
      look_at_stream(stream, false);
      decoder_.cancel(stream);
    }
    return found_;
  }

 private:
  void look_at_stream(std::uint64_t stream, bool carries_a_section) {
    // Plain numbers may grow large in a long story too.
    found_.add(Feature::large_stream_id, stream >= 63 && stream >= 4 * story_.cases.size());
    if (carries_a_section)
      found_.add(Feature::several_sections_on_a_stream, !streams_.insert(stream).second);
  }

  void look_at(const Integer& integer, unsigned prefix_bits) {
    found_.add(Feature::padded_integer, integer.padding > 0);
    found_.add(Feature::large_integer, integer.value > kLargeInteger);
    found_.add(Feature::continuation, integer.value >= (1U << prefix_bits) - 1);
  }

  void look_at(const Text& text, unsigned prefix_bits) {
    look_at(text.length.value_or(Integer{text.octets.size()}), prefix_bits);
    found_.add(Feature::huffman, text.huffman);
    look_at_octets(text.octets);
  }

  void look_at_octets(const std::string& octets) {
    found_.add(Feature::empty_string, octets.empty());
    found_.add(Feature::long_string, octets.size() >= 255);
    found_.add(Feature::high_octets, std::any_of(octets.begin(), octets.end(), [](char octet) {
                 return static_cast<unsigned char>(octet - ' ') > '~' - ' ';
               }));
  }

  void look_at_list(const HeaderList& list) {
    found_.add(Feature::empty_list, list.empty());
    for (const Field& field : list) {
      found_.add(Feature::never_indexed, field.never_indexed);
      look_at_octets(field.name);
      look_at_octets(field.value);
    }
  }

  void look_at_line(const qpack::FieldLine& line) {
    using enum qpack::FieldLine::Kind;
    constexpr unsigned kIndexBits[] = {6, 6, 4, 4, 4, 3};
    constexpr Feature kFeatures[] = {Feature::static_index,    Feature::dynamic_entry,
                                     Feature::post_base_index, Feature::static_name,
                                     Feature::relative_name,   Feature::post_base_name};
    if (line.kind == literal_name) {
      look_at(line.name, 3);
    } else {
      look_at(line.index, kIndexBits[static_cast<std::size_t>(line.kind)]);
      found_.add(kFeatures[static_cast<std::size_t>(line.kind)]);
    }
    if (line.kind > indexed_post_base) look_at(line.value, 7);
    found_.add(Feature::never_indexed, line.never_indexed);
  }

  void look_at_section(std::uint64_t stream, const Case& each) {
    found_.add(Feature::cut_section, !each.cuts.empty());
    const auto parsed = qpack::parse_section(*each.wire, format_, qpack::kLimits, false);
    for (const auto& line : parsed.elements) look_at_line(line.element);
    // The parser gives no element for a length that runs past the end.
    found_.add(Feature::large_integer, parsed.findings.objection && parsed.findings.fault);
    if (!parsed.prefix || is_dead_ || decoder_.holds(stream)) return;
    const qpack::SectionPrefix& prefix = parsed.prefix->element;
    look_at(prefix.encoded_insert_count, 8);
    look_at(prefix.delta_base, 7);
    found_.add(Feature::empty_list, parsed.elements.empty() && !parsed.findings.fault);
    found_.add(Feature::distant_base, prefix.sign || prefix.delta_base.value > 0);

    const qpack::SectionOutcome outcome = decoder_.read_section(stream, *each.wire);
    const std::uint64_t most_entries = story_.stream_settings.max_table_capacity / kFieldOverhead;
    const std::uint64_t reach =
        std::max(outcome.required_insert_count, decoder_.table().insert_count());
    found_.add(Feature::count_larger_than_needed, outcome.count_is_larger_than_needed);
    found_.add(Feature::wrap_around,
               most_entries > 0 && reach + (most_entries > 1 ? 1 : 0) >= 2 * most_entries);
    found_.add(Feature::partial_capacity,
               prefix.encoded_insert_count.value > 0 &&
                   decoder_.table().capacity() / kFieldOverhead < most_entries);
    found_.add(Feature::blocked, outcome.blocked);
    found_.add(Feature::several_blocked, outcome.blocked && decoder_.held_streams().size() > 1);
    is_dead_ = outcome.findings.fault && !outcome.blocked;
  }

  void look_at_inserts(const Case& each) {
    found_.add(Feature::cut_instruction, !each.cuts.empty() || !unread_.empty());
    unread_ += *each.wire;
    std::size_t end = 0;
    for (const auto& [instruction, offset, length] :
         qpack::parse_encoder_stream(unread_, format_, qpack::kLimits, false).elements) {
      look_at_instruction(instruction);
      if (!is_dead_) apply(instruction, std::string_view(unread_).substr(offset, length));
      end = offset + length;
    }
    unread_.erase(0, end);
    for (const std::uint64_t stream : decoder_.held_streams()) {
      if (decoder_.is_unblocked(stream)) decoder_.cancel(stream);
    }
  }

  void look_at_instruction(const qpack::EncoderInstruction& instruction) {
    using enum qpack::EncoderInstruction::Kind;
    const auto kind = instruction.kind;
    if (kind == set_capacity) {
      // A plain capacity takes several octets.
      found_.add(Feature::padded_integer, instruction.number.padding > 0);
      found_.add(Feature::large_integer, instruction.number.value > kLargeInteger);
      return;
    }
    found_.add(Feature::dynamic_entry);
    found_.add(Feature::duplicate, kind == duplicate);
    found_.add(Feature::inserted_dynamic_name, kind == insert_dynamic_name);
    found_.add(Feature::inserted_static_name, kind == insert_static_name);
    if (kind == insert_literal_name) look_at(instruction.name, 5);
    if (kind != insert_literal_name) look_at(instruction.number, kind == duplicate ? 5 : 6);
    if (kind != duplicate) look_at(instruction.value, 7);
  }

  void apply(const qpack::EncoderInstruction& instruction, std::string_view octets) {
    using enum qpack::EncoderInstruction::Kind;
    const qpack::DynamicTable& table = decoder_.table();
    const std::uint64_t source = table.insert_count() - 1 - instruction.number.value;
    const std::uint64_t capacity = table.capacity();
    is_dead_ = decoder_.read_inserts(octets).findings.fault.has_value();
    if (is_dead_) return;
    found_.add(Feature::lowered_capacity, table.capacity() < capacity);
    found_.add(Feature::eviction, table.dropped_count() > 0);
    found_.add(Feature::full_table, table.size() > 0 && table.size() == table.capacity());
    found_.add(Feature::own_source_evicted,
               (instruction.kind == duplicate || instruction.kind == insert_dynamic_name) &&
                   source < table.dropped_count());
  }

  void look_at_feedback(const Case& each) {
    constexpr Feature kFeatures[] = {Feature::acknowledgment, Feature::cancellation,
                                     Feature::increment};
    found_.add(Feature::cut_feedback, !each.cuts.empty());
    for (const auto& placed :
         qpack::parse_decoder_stream(*each.wire, format_, qpack::kLimits, false).elements) {
      const qpack::DecoderInstruction& instruction = placed.element;
      found_.add(kFeatures[static_cast<std::size_t>(instruction.kind)]);
      found_.add(Feature::padded_integer, instruction.number.padding > 0);
      if (instruction.kind == qpack::DecoderInstruction::Kind::increment) {
        found_.add(Feature::large_integer, instruction.number.value > kLargeInteger);
      } else {
        look_at_stream(instruction.number.value, false);
      }
    }
  }

  const Story& story_;
  const model::Format& format_;
  qpack::Decoder decoder_;
  bool is_dead_ = false;
  std::string unread_;
  std::set<std::uint64_t> streams_;
  Features found_;
};

}  // namespace

std::vector<Feature> Features::all() const {
  std::vector<Feature> present;
  for (std::size_t at = 0; at < bits_.size(); ++at) {
    if (bits_.test(at)) present.push_back(static_cast<Feature>(at));
  }
  return present;
}

Features features_of(const Failure& failure, const model::Format& format) {
  return Survey(failure.evidence, format).run();
}

}  // namespace hpackcheck::streams

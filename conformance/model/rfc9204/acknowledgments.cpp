#include "conformance/model/rfc9204/acknowledgments.hpp"

#include <algorithm>

#include "conformance/model/hpack/integer.hpp"
#include "conformance/model/rfc9204/parser.hpp"

namespace hpackcheck::model::rfc9204 {
namespace {

const Layout& decoder_layout(std::string_view octets) {
  return layout_of(kind_of<DecoderInstruction::Kind>(static_cast<unsigned char>(octets.front())));
}

}  // namespace

void Acknowledgments::note_section(std::uint64_t stream, std::uint64_t required_insert_count,
                                   std::vector<std::uint64_t> references) {
  if (required_insert_count == 0) return;
  for (const std::uint64_t absolute : references) ++reference_counts_[absolute];
  Stream& state = streams_[stream];
  state.sections.push_back({sections_noted_++, required_insert_count, std::move(references)});
  at_risk_.erase({state.highest_count, stream});
  state.highest_count = std::max(state.highest_count, required_insert_count);
  if (state.highest_count > known_received_count_) at_risk_.insert({state.highest_count, stream});
}

Heard Acknowledgments::hear(std::string_view octets, bool trace) {
  if (failure_.fault) return {.findings = failure_};
  Heard heard;
  buffer_ += octets;
  if (frontier_.may_have_moved(octets, buffer_.size())) {
    read_whole_instructions(heard, trace);
    if (heard.findings.fault) failure_ = heard.findings;
    if (heard.findings.fault || buffer_.empty()) return heard;
    foreseen_ = foresee();
  }
  heard.unfinished = true;
  heard.doomed = foreseen_.objection || is_doomed();
  heard.foreseen = foreseen_;
  return heard;
}

void Acknowledgments::read_whole_instructions(Heard& heard, bool trace) {
  Cursor cursor = cursor_over(buffer_, *format_, Context::request, kLimits, trace);
  Findings& findings = cursor.findings();
  while (!cursor.at_end() && !findings.fault) {
    frontier_ = frontier_of(cursor.rest(), decoder_layout(cursor.rest()), *format_);
    if (!frontier_.is_whole()) break;
    const std::size_t offset = cursor.offset();
    DecoderInstruction instruction = read_decoder_instruction(cursor).value();
    if (instruction.kind == DecoderInstruction::Kind::acknowledgment) {
      acknowledge(instruction.number, offset, findings);
    } else if (instruction.kind == DecoderInstruction::Kind::cancellation) {
      cancel(instruction.number.value);
    } else {
      increment(instruction.number, offset, findings);
    }
    heard.instructions.push_back({std::move(instruction), origin_ + offset, frontier_.offset});
  }
  ParsedBlock read = cursor.finish();
  heard.findings = std::move(read.findings);
  heard.spans = std::move(read.spans);
  move_offsets(heard.findings, origin_);
  move_offsets(heard.spans, origin_);
  origin_ += cursor.offset();
  buffer_.erase(0, cursor.offset());
}

Findings Acknowledgments::foresee() const {
  Findings findings =
      without_truncation(parse_decoder_stream(buffer_, *format_, kLimits, false).findings);
  move_offsets(findings, origin_);
  return findings;
}

bool Acknowledgments::is_doomed() const {
  const std::string least = least_continuation(buffer_, decoder_layout(buffer_), *format_);
  const Parsed<DecoderInstruction> at_best = parse_decoder_stream(least, *format_, kLimits, false);
  if (!at_best.findings.latitude.empty()) return true;
  const DecoderInstruction& instruction = at_best.elements.front().element;
  if (instruction.kind == DecoderInstruction::Kind::acknowledgment) {
    return streams_.lower_bound(instruction.number.value) == streams_.end();
  }
  return instruction.kind == DecoderInstruction::Kind::increment &&
         instruction.number.value > unacknowledged_inserts();
}

// Sections 4.4.1 and 2.2.2.1.
void Acknowledgments::acknowledge(const Integer& stream, std::size_t offset, Findings& findings) {
  const auto found = streams_.find(stream.value);
  if (found == streams_.end()) {
    findings.state_uncertain = cancelled_.count(stream.value) > 0;
    add_fault(findings, {"acknowledgment-unexpected", offset, "4.4.1",
                         "stream " + hpack::describe(stream) + " has no section to acknowledge" +
                             (findings.state_uncertain ? ", as it was cancelled" : "")});
    return;
  }
  std::list<Section>& sections = found->second.sections;
  raise_known_received_count(sections.front().required_insert_count);
  release(sections.front());
  sections.pop_front();
  if (sections.empty()) streams_.erase(found);
}

// Sections 4.4.2 and 2.2.2.2.
void Acknowledgments::cancel(std::uint64_t stream) {
  const auto found = streams_.find(stream);
  if (found == streams_.end()) return;
  for (const Section& section : found->second.sections) release(section);
  at_risk_.erase({found->second.highest_count, stream});
  streams_.erase(found);
  cancelled_.insert(stream);
}

// Section 4.4.3.
void Acknowledgments::increment(const Integer& amount, std::size_t offset, Findings& findings) {
  if (amount.value == 0) {
    add_fault(findings, {"increment-zero", offset, "4.4.3", "an Insert Count Increment is 0"});
  } else if (amount.value > unacknowledged_inserts()) {
    add_fault(findings,
              {"increment-too-large", offset, "4.4.3",
               "an increment of " + hpack::describe(amount) +
                   " takes the Known Received Count of " + std::to_string(known_received_count_) +
                   " beyond the " + count_of(insert_count_, "insertion") + " sent"});
  } else {
    raise_known_received_count(known_received_count_ + amount.value);
  }
}

std::uint64_t Acknowledgments::unacknowledged_inserts() const {
  return insert_count_ - std::min(insert_count_, known_received_count_);
}

// Section 2.1.4.
void Acknowledgments::raise_known_received_count(std::uint64_t count) {
  known_received_count_ = std::max(known_received_count_, count);
  at_risk_.erase(at_risk_.begin(), at_risk_.lower_bound({known_received_count_ + 1, 0}));
}

void Acknowledgments::release(const Section& section) {
  for (const std::uint64_t absolute : section.references) {
    if (--reference_counts_[absolute] == 0) reference_counts_.erase(absolute);
  }
}

std::size_t Acknowledgments::outstanding(std::uint64_t stream) const {
  const auto found = streams_.find(stream);
  return found == streams_.end() ? 0 : found->second.sections.size();
}

std::vector<std::uint64_t> Acknowledgments::outstanding_streams() const {
  std::vector<std::pair<std::uint64_t, std::uint64_t>> by_age;
  by_age.reserve(streams_.size());
  for (const auto& [stream, state] : streams_) {
    by_age.emplace_back(state.sections.front().serial, stream);
  }
  std::sort(by_age.begin(), by_age.end());
  std::vector<std::uint64_t> streams;
  streams.reserve(by_age.size());
  for (const auto& [serial, stream] : by_age) streams.push_back(stream);
  return streams;
}

bool Acknowledgments::is_at_risk(std::uint64_t stream) const {
  const auto found = streams_.find(stream);
  return found != streams_.end() && found->second.highest_count > known_received_count_;
}

}  // namespace hpackcheck::model::rfc9204

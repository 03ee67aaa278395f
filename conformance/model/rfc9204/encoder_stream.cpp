#include "conformance/model/rfc9204/encoder_stream.hpp"

#include <algorithm>
#include <utility>

#include "conformance/model/hpack/string_literal.hpp"
#include "conformance/model/rfc9204/instruction_reader.hpp"
#include "conformance/model/rfc9204/parser.hpp"

namespace hpackcheck::model::rfc9204 {
namespace {

const Layout& encoder_layout(std::string_view octets) {
  return layout_of(kind_of<EncoderInstruction::Kind>(static_cast<unsigned char>(octets.front())));
}

}  // namespace

InsertsOutcome EncoderStream::read(std::string_view octets, bool trace) {
  if (fault_) return {.findings = {.fault = fault_}};
  Call call{.trace = trace};
  buffer_ += octets;
  if (!unfinished_ || unfinished_->frontier.may_have_moved(octets, buffer_.size())) {
    read_whole_instructions(call);
    fault_ = call.outcome.findings.fault;
    unfinished_.reset();
    if (!fault_ && !buffer_.empty()) unfinished_ = examine_buffer();
  }
  if (unfinished_) {
    if (!unfinished_->doomed && unfinished_->frontier.huffman) {
      unfinished_->doomed = huffman_data_is_doomed(*unfinished_);
    }
    call.outcome.unfinished = true;
    call.outcome.doomed = unfinished_->doomed;
    call.outcome.foreseen = unfinished_->foreseen;
  }
  return std::move(call.outcome);
}

void EncoderStream::read_whole_instructions(Call& call) {
  Cursor cursor = cursor_over(buffer_, *format_, context_, limits_, false);
  while (!cursor.at_end() && !cursor.findings().fault) {
    const Frontier frontier = frontier_of(cursor.rest(), encoder_layout(cursor.rest()), *format_);
    if (!frontier.is_whole()) break;
    read_instruction(cursor, frontier.offset, call);
  }
  call.outcome.findings = std::move(cursor.findings());
  move_offsets(call.outcome.findings, origin_);
  origin_ += cursor.offset();
  buffer_.erase(0, cursor.offset());
}

void EncoderStream::read_instruction(Cursor& cursor, std::size_t length, Call& call) {
  const std::size_t offset = cursor.offset();
  InstructionReader reader(cursor, *format_, table_, max_table_capacity_);
  std::optional<EncoderInstruction> instruction = reader.read();
  if (!instruction || call.trace) instruction = annotate(offset, length, call);
  if (!cursor.findings().fault) apply(*instruction, reader.entry(), origin_ + offset, call);
  call.outcome.instructions.push_back({std::move(*instruction), origin_ + offset, length});
}

// Reads a whole instruction once more, to its end whatever its faults.
EncoderInstruction EncoderStream::annotate(std::size_t offset, std::size_t length,
                                           Call& call) const {
  const std::string_view octets = std::string_view(buffer_).substr(offset, length);
  Cursor cursor = cursor_over(octets, *format_, context_, limits_, call.trace);
  EncoderInstruction instruction =
      read_encoder_instruction(cursor, hpack::Strings::lenient_huffman).value();
  std::vector<Span> spans = cursor.finish().spans;
  const bool is_relative = instruction.kind == EncoderInstruction::Kind::insert_dynamic_name ||
                           instruction.kind == EncoderInstruction::Kind::duplicate;
  if (call.trace && is_relative && instruction.number.value < table_.insert_count()) {
    const std::uint64_t absolute = table_.insert_count() - 1 - instruction.number.value;
    spans.front().meaning += ": absolute index " + std::to_string(absolute);
  }
  move_offsets(spans, origin_ + offset);
  for (Span& span : spans) call.outcome.spans.push_back(std::move(span));
  return instruction;
}

void EncoderStream::apply(const EncoderInstruction& instruction, const DynamicTable::Entry& entry,
                          std::size_t offset, Call& call) {
  const std::vector<DynamicTable::Entry> evicted =
      entry ? table_.insert(entry) : table_.set_capacity(instruction.number.value);
  call.outcome.dropped_counts.push_back(table_.dropped_count());
  if (entry) call.inserted_size += entry_size(*entry);
  if (call.inserted_size > limits_.kept_list) return;
  if (entry) call.outcome.inserted.push_back(*entry);
  if (!call.trace) return;
  for (const DynamicTable::Entry& each : evicted) {
    call.outcome.events.push_back({Event::Kind::evicted, *each, offset});
  }
  if (entry) call.outcome.events.push_back({Event::Kind::inserted, *entry, offset});
}

EncoderStream::Unfinished EncoderStream::examine_buffer() const {
  const Layout& layout = encoder_layout(buffer_);
  Unfinished unfinished{.frontier = frontier_of(buffer_, layout, *format_)};
  Cursor so_far = cursor_over(buffer_, *format_, context_, limits_, false);
  InstructionReader(so_far, *format_, table_, max_table_capacity_).read();
  unfinished.foreseen = without_truncation(std::move(so_far.findings()));
  move_offsets(unfinished.foreseen, origin_);

  const std::string least = least_continuation(buffer_, layout, *format_);
  Cursor cursor = cursor_over(least, *format_, context_, limits_, false);
  InstructionReader reader(cursor, *format_, table_, max_table_capacity_);
  reader.read();
  const Findings at_best = without_truncation(std::move(cursor.findings()));
  unfinished.doomed = at_best.fault || !at_best.latitude.empty();

  const Frontier next = frontier_of(least, layout, *format_);
  if (!unfinished.doomed && next.huffman) {
    unfinished.room = std::min(table_.capacity() - reader.size_so_far(), limits_.string_length);
    unfinished.doomed = cannot_fit(next.data_length, 0, unfinished.room);
  }
  return unfinished;
}

// Decodes the symbols that have come since the last call.
bool EncoderStream::huffman_data_is_doomed(Unfinished& unfinished) const {
  const std::size_t skipped = unfinished.bits / 8;
  BitReader bits(std::string_view(buffer_).substr(unfinished.frontier.offset + skipped));
  bits.read_bits(static_cast<unsigned>(unfinished.bits % 8));
  while (true) {
    const HuffmanCode::Result next = format_->code(context_).read_symbol(bits);
    if (next.status == HuffmanCode::Status::out_of_bits) break;
    if (next.status == HuffmanCode::Status::unassigned || next.symbol >= hpack::kEos) return true;
    if (++unfinished.symbols > unfinished.room) return true;
    unfinished.bits = skipped * 8 + bits.position();
  }
  return cannot_fit(unfinished.frontier.data_length, unfinished.bits,
                    unfinished.room - unfinished.symbols);
}

// Whether `room` more symbols of the longest code, and 7 bits of padding, leave bits of the string
// over. A string that is not doomed already is at most 64 KiB long.
bool EncoderStream::cannot_fit(std::uint64_t octets, std::uint64_t bits_used,
                               std::uint64_t room) const {
  const std::uint64_t bits = octets * 8 - bits_used;
  return bits > std::min(room, bits) * format_->code(context_).longest_code() + 7;
}

}  // namespace hpackcheck::model::rfc9204

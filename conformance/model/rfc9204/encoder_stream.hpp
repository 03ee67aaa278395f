// The receiving end of the encoder stream, and the table that it builds (sections 3.2 and 4.3).
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/model/cursor.hpp"
#include "conformance/model/rfc9204/dynamic_table.hpp"
#include "conformance/model/rfc9204/framing.hpp"

namespace hpackcheck::model::rfc9204 {

// Offsets count from the start of the encoder stream.
struct InsertsOutcome {
  Findings findings{};      // Of whole instructions only.
  bool unfinished = false;  // The stream now stands inside an instruction,
  // which a decoder that judges octets as they come may already reject: no continuation makes it
  // valid and free of latitude.
  bool doomed = false;
  // What its whole parts and our limits on integers already show. It comes again in `findings`
  // when the instruction is whole.
  Findings foreseen{};

  // Those completed by this call, with a faulty one last.
  std::vector<Placed<EncoderInstruction>> instructions{};
  // For each of them but a faulty one, the table's dropped_count() after it.
  std::vector<std::uint64_t> dropped_counts{};
  HeaderList inserted{};  // The entries that this call added, as far as Limits::kept_list allows.

  // Only when a trace was asked for.
  std::vector<Span> spans{};
  std::vector<Event> events{};
};

class EncoderStream {
 public:
  EncoderStream(const Format& format, std::uint64_t max_table_capacity, Context context,
                const Limits& limits)
      : format_(&format),
        max_table_capacity_(max_table_capacity),
        context_(context),
        limits_(limits) {}

  // After a fault it reads nothing, and gives that fault again.
  InsertsOutcome read(std::string_view octets, bool trace);

  const DynamicTable& table() const { return table_; }

 private:
  // What is known of the instruction in `buffer_`.
  struct Unfinished {
    Frontier frontier{};
    Findings foreseen{};
    bool doomed = false;
    // For the string that is arriving: how long it may be, and how far it has been decoded.
    std::uint64_t room = 0;
    std::uint64_t symbols = 0;
    std::size_t bits = 0;
  };
  struct Call {
    InsertsOutcome outcome{};
    bool trace = false;
    std::uint64_t inserted_size = 0;
  };

  void read_whole_instructions(Call& call);
  void read_instruction(Cursor& cursor, std::size_t length, Call& call);
  EncoderInstruction annotate(std::size_t offset, std::size_t length, Call& call) const;
  void apply(const EncoderInstruction& instruction, const DynamicTable::Entry& entry,
             std::size_t offset, Call& call);
  Unfinished examine_buffer() const;
  bool huffman_data_is_doomed(Unfinished& unfinished) const;
  bool cannot_fit(std::uint64_t octets, std::uint64_t bits_used, std::uint64_t room) const;

  const Format* format_;
  std::uint64_t max_table_capacity_;
  Context context_;
  Limits limits_;

  DynamicTable table_;
  std::string buffer_;      // What follows the last whole instruction,
  std::size_t origin_ = 0;  // and its offset in the stream.
  std::optional<Unfinished> unfinished_;
  std::optional<Fault> fault_;
};

}  // namespace hpackcheck::model::rfc9204

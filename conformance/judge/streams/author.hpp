#pragma once

#include <deque>
#include <map>

#include "conformance/judge/streams/plot.hpp"

namespace hpackcheck::streams {

// Writes a story for a decoder, as a correct encoder would unless it is told otherwise. Changes to
// the table gather until they are delivered, and lines until they are sent.
class Author {
 public:
  Author(const model::Format& format, StreamSettings settings, Context context = Context::request);

  // Where a change evicts an entry that the decoder need not yet have acknowledged, a section and a
  // request for feedback come first. A decoder need never send an Insert Count Increment.
  Author& change(Change change);
  Author& capacity(std::uint64_t capacity) { return change(set_capacity(capacity)); }
  Author& open_table() { return capacity(settings().max_table_capacity); }
  Author& insert(const Field& field) { return change(insertion({field.name}, {field.value})); }
  // All but the last `withheld` octets of the changes so far arrive.
  Author& deliver(std::size_t withheld = 0);

  Author& line(Line line);
  Author& refer(std::uint64_t entry) { return line(entry_line(entry)); }
  Move& section() { return section_; }  // The one in hand.
  // The changes so far arrive first; or else the section overtakes them, and may be blocked.
  Author& send() { return deliver().overtake(); }
  Author& overtake();
  // The stream of the next section, and of those after it by fours.
  Author& on(std::uint64_t stream);

  Author& cancel(std::uint64_t stream);
  Author& feedback();
  // Has the decoder acknowledge every entry.
  Author& settle();

  // Refers to each entry; to the newest that has been evicted, which ends the story.
  Author& probe_entries();
  Author& probe_evicted();

  // The table as the encoder has it.
  std::uint64_t insert_count() const { return dropped_ + entries_.size(); }
  std::uint64_t oldest() const { return dropped_; }
  std::uint64_t newest() const { return insert_count() - 1; }
  bool is_empty() const { return entries_.empty(); }
  const Field& entry(std::uint64_t absolute) const { return entries_[absolute - dropped_]; }
  std::uint64_t table_size() const { return size_; }
  std::uint64_t capacity() const { return capacity_; }

  const StreamSettings& settings() const { return plot_.heading.stream_settings; }
  std::uint64_t next_stream() const { return next_stream_; }
  // The streams whose sections may be blocked, each with its Required Insert Count.
  const std::map<std::uint64_t, std::uint64_t>& blocked() const { return blocked_; }

  // A section in hand is sent. Changes that have not been delivered never arrive.
  Plot finish();

 private:
  void make_room(std::uint64_t size_left);

  const model::Format& format_;
  Plot plot_;
  std::vector<Change> undelivered_;
  bool has_withheld_ = false;
  Move section_;
  std::uint64_t next_stream_ = 0;
  std::map<std::uint64_t, std::uint64_t> blocked_;

  std::deque<Field> entries_;
  std::uint64_t dropped_ = 0;
  std::uint64_t size_ = 0;
  std::uint64_t capacity_ = 0;
  std::uint64_t delivered_ = 0;
  std::uint64_t acknowledged_ = 0;
};

}  // namespace hpackcheck::streams

#include "conformance/judge/streams/author.hpp"

#include <utility>

namespace hpackcheck::streams {

Author::Author(const model::Format& format, StreamSettings settings, Context context)
    : format_(format),
      plot_{{.format = format.properties().name, .context = context, .stream_settings = settings}} {
}

void Author::make_room(std::uint64_t size_left) {
  std::uint64_t kept = dropped_;
  for (std::uint64_t size = size_; size > size_left; ++kept) size -= model::entry_size(entry(kept));
  if (kept > dropped_ && (kept > acknowledged_ || !blocked_.empty())) settle();
  for (; dropped_ < kept; ++dropped_) {
    size_ -= model::entry_size(entries_.front());
    entries_.pop_front();
  }
}

Author& Author::change(Change change) {
  const bool has_source = change.entry && *change.entry - dropped_ < entries_.size();
  auto added = entry_of(change, has_source ? &entry(*change.entry) : nullptr, format_);
  if (!change.inserts()) {
    make_room(change.form.number.value);
    capacity_ = change.form.number.value;
  } else if (added && model::entry_size(*added) <= capacity_) {
    make_room(capacity_ - model::entry_size(*added));
    size_ += model::entry_size(*added);
    entries_.push_back(std::move(*added));
  }
  undelivered_.push_back(std::move(change));
  return *this;
}

Author& Author::deliver(std::size_t withheld) {
  if (undelivered_.empty() && !has_withheld_) return *this;
  plot_.moves.push_back({.heading = {.wire = "", .step = Step::inserts},
                         .changes = std::exchange(undelivered_, {}),
                         .withheld = withheld});
  has_withheld_ = withheld > 0;
  if (has_withheld_) return *this;
  delivered_ = insert_count();
  std::erase_if(blocked_, [this](const auto& each) { return each.second <= delivered_; });
  return *this;
}

Author& Author::line(Line line) {
  section_.lines.push_back(std::move(line));
  return *this;
}

Author& Author::overtake() {
  section_.heading.wire = "";
  section_.heading.number = next_stream_;
  if (const std::uint64_t count = section_.required_insert_count(); count > delivered_)
    blocked_[next_stream_] = count;
  plot_.moves.push_back(std::exchange(section_, {}));
  return on((next_stream_ + 4) & qpack::kLargestInteger);
}

Author& Author::on(std::uint64_t stream) {
  next_stream_ = stream;
  return *this;
}

Author& Author::cancel(std::uint64_t stream) {
  blocked_.erase(stream);
  plot_.moves.push_back({{.step = Step::cancel, .number = stream}});
  return *this;
}

Author& Author::feedback() {
  plot_.moves.push_back({{.step = Step::feedback}});
  return *this;
}

Author& Author::settle() {
  Move in_hand = std::exchange(section_, {});
  if (!is_empty()) refer(newest()).send().feedback();
  section_ = std::move(in_hand);
  acknowledged_ = insert_count();
  return *this;
}

// Lists stay within what every decoder takes.
Author& Author::probe_entries() {
  constexpr std::uint64_t kLongList = 3 * 1024;
  constexpr std::size_t kManyFields = 64;
  std::uint64_t size = 0;
  for (std::uint64_t absolute = dropped_; absolute < insert_count(); ++absolute) {
    size += model::entry_size(entry(absolute));
    refer(absolute);
    if (absolute < newest() && size < kLongList && section_.lines.size() < kManyFields) continue;
    section_.heading.description = "Refers to each entry that the table must hold";
    send();
    size = 0;
  }
  return deliver();
}

// With the newest entry beside it, the Required Insert Count is one that can be written.
Author& Author::probe_evicted() {
  if (dropped_ == 0) return *this;
  refer(dropped_ - 1);
  if (!is_empty()) refer(newest());
  section_.heading.description = "Refers to the newest entry that must have been evicted";
  return send();
}

Plot Author::finish() {
  if (section_ != Move{}) send();
  return std::move(plot_);
}

}  // namespace hpackcheck::streams

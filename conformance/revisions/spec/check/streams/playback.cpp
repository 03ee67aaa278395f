#include <list>
#include <map>
#include <set>

#include "conformance/judge/comparison.hpp"
#include "conformance/model/rfc9204/acknowledgments.hpp"
#include "conformance/model/rfc9204/decoder.hpp"
#include "conformance/revisions/spec/check/alignment.hpp"
#include "conformance/revisions/spec/check/streams/streams.hpp"
#include "conformance/support/hex/hex.hpp"

namespace hpackcheck::spec {
namespace {

// What the model reads in the octets of an element.
struct Truth {
  unsigned row = 0;
  std::map<Quantity, std::uint64_t> numbers{};
  std::optional<Field> field{};
};

const Form& form_of(Channel channel, unsigned row) {
  return *std::find_if(std::begin(kForms), std::end(kForms), [&](const Form& form) {
    return form.channel == channel && (form.row == row || form.static_row == row);
  });
}

std::string show_place(const PrintedElement& element) {
  constexpr std::size_t kShown = 8;
  const std::string& octets = element.wire.octets;
  return fmt::format("{}{} (line {})", to_hex(octets.substr(0, kShown)),
                     octets.size() > kShown ? "..." : "", element.line);
}

void check_numbers(const PrintedElement& element, const Truth& truth, Findings& findings) {
  std::uint64_t sum = 0;
  std::size_t line_of_sum = 0;
  for (const auto& [quantity, printed, sign] : element.statements) {
    const auto known = quantity ? truth.numbers.find(*quantity) : truth.numbers.end();
    if (quantity && known == truth.numbers.end()) {
      return note_misprint(findings, printed.line, "the octets {} have no {}", show_place(element),
                           word_for(*quantity));
    }
    const std::uint64_t value = quantity ? known->second : printed.value;
    if (value != printed.value) {
      note_misprint(findings, printed.line, "the {} is given as {}, but for the octets {} it is {}",
                    word_for(*quantity), printed.value, show_place(element), value);
    }
    if (sign != 0) line_of_sum = printed.line;
    sum += static_cast<std::uint64_t>(sign) * value;
  }
  const auto absolute = truth.numbers.find(Quantity::absolute_index);
  if (line_of_sum == 0 || absolute == truth.numbers.end() || sum == absolute->second) return;
  const char* due = !truth.numbers.contains(Quantity::base)            ? "Insert Count - Index - 1"
                    : truth.numbers.contains(Quantity::relative_index) ? "Base - Index - 1"
                                                                       : "Base + Index";
  note_misprint(findings, line_of_sum, "this sum should be {}", due);
}

void check_words(const PrintedElement& element, const Form& form, const Truth& truth,
                 Findings& findings) {
  if (element.form == nullptr) return;
  if (element.form != &form) {
    return note_misprint(findings, element.line, "this is called {}, but the octets {} are {}",
                         element.form->title, show_place(element), form.title);
  }
  const bool is_static = truth.row != form.row;
  if (element.is_static && (element.is_static->value == 1) != is_static) {
    note_misprint(findings, element.is_static->line, "the octets {} {} to the static table",
                  show_place(element), is_static ? "refer" : "do not refer");
  }
  check_numbers(element, truth, findings);
  if (element.field.line_count() == 0) return;
  const std::string due =
      truth.field ? fmt::format("({}={})", truth.field->name, truth.field->value) : "no field";
  if (const auto line = element.field.departure(due)) {
    note_misprint(findings, *line, "the field is given as {}, but the octets {} give {}",
                  abridged(element.field.joined()), show_place(element), abridged(due));
  }
}

// Both ends of the connection. A function that returns false has lost their state.
class Player {
 public:
  Player(const model::Format& format, std::uint64_t maximum)
      : format_(format), decoder_(format, {maximum, 1}, Context::request), feedback_(format) {}

  bool play(const Exchange& exchange, Findings& findings) {
    findings_ = &findings;
    if (!is_on_its_stream(exchange)) return false;
    prefix_.clear();
    references_.clear();
    for (const PrintedElement& element : exchange.elements) {
      if (element.garbled || (element.form == nullptr && element.wire.octets.empty())) return false;
      if (!(exchange.channel == Channel::encoder   ? play_insert(element)
            : exchange.channel == Channel::decoder ? play_feedback(element)
            : prefix_.empty()                      ? play_prefix(element)
                                                   : play_line(element))) {
        return false;
      }
    }
    if (exchange.channel == Channel::request) end_section(exchange);
    if (exchange.drawing) check_drawing(*exchange.drawing);
    return true;
  }

  std::size_t streams_at_risk() const { return feedback_.streams_at_risk(); }

 private:
  const qpack::DynamicTable& table() const { return decoder_.table(); }

  template <typename... Args>
  bool fail(std::size_t line, fmt::format_string<Args...> message, Args&&... args) {
    note_misprint(*findings_, line, message, std::forward<Args>(args)...);
    return false;
  }

  bool is_on_its_stream(const Exchange& exchange) {
    constexpr auto kDue = word_list("Encoder", "Decoder", "NUMBER");
    if (exchange.elements.empty()) return fail(exchange.line, "no octets follow this line");
    const auto fits = [&](const PrintedElement& element) {
      return element.form == nullptr || element.form->channel == exchange.channel;
    };
    const auto& elements = exchange.elements;
    if (exchange.channel && std::any_of(elements.begin(), elements.end(), fits)) return true;
    const Form* first = elements[0].form;
    return fail(exchange.line, "these octets need the line \"Stream: {}\" above them",
                first == nullptr ? "..." : kDue[row_of(first->channel)]);
  }

  bool is_valid(const PrintedElement& element, const model::Findings& findings) {
    if (!findings.fault) return true;
    return fail(element.line, "the octets {} are invalid: {} ({})", show_place(element),
                findings.fault->explanation, findings.fault->cause);
  }

  bool is_one(const PrintedElement& element, std::size_t count, bool unfinished) {
    if (count == 1 && !unfinished) return true;
    return fail(element.line, "the octets {} are {} than one instruction or field line",
                show_place(element), count == 0 ? "less" : "more");
  }

  bool play_insert(const PrintedElement& element) {
    const qpack::DynamicTable before = table();
    const qpack::InsertsOutcome read = decoder_.read_inserts(element.wire.octets);
    if (!is_valid(element, read.findings) ||
        !is_one(element, read.instructions.size(), read.unfinished)) {
      return false;
    }
    const qpack::EncoderInstruction& instruction = read.instructions[0].element;
    const std::uint64_t number = instruction.number.value;
    Truth truth{row_of(instruction.kind), {{Quantity::insert_count, before.insert_count()}}};
    if (!read.inserted.empty()) truth.field = read.inserted[0];
    if (instruction.kind == EncoderKind::set_capacity) {
      truth.numbers[Quantity::capacity] = number;
    } else if (instruction.kind == EncoderKind::insert_static_name) {
      truth.numbers[Quantity::index] = number;
    } else if (instruction.kind != EncoderKind::insert_literal_name) {
      truth.numbers[Quantity::index] = truth.numbers[Quantity::relative_index] = number;
      truth.numbers[Quantity::absolute_index] = before.insert_count() - number - 1;
    }
    check_words(element, form_of(Channel::encoder, truth.row), truth, *findings_);
    feedback_.note_insert_count(table().insert_count());
    for (auto gone = before.dropped_count(); gone < table().dropped_count(); ++gone) {
      if (feedback_.is_evictable(gone)) continue;
      return fail(element.line, "this evicts entry {}, which is referenced or not acknowledged",
                  gone);
    }
    return true;
  }

  bool play_feedback(const PrintedElement& element) {
    const qpack::Heard heard = feedback_.hear(element.wire.octets);
    if (!is_valid(element, heard.findings) ||
        !is_one(element, heard.instructions.size(), heard.unfinished)) {
      return false;
    }
    const auto& [kind, number] = heard.instructions[0].element;
    if (kind == DecoderKind::acknowledgment) outstanding_[number.value].pop_front();
    if (kind == DecoderKind::cancellation) outstanding_.erase(number.value);
    const Quantity quantity =
        kind == DecoderKind::increment ? Quantity::increment : Quantity::stream;
    check_words(element, form_of(Channel::decoder, row_of(kind)),
                {row_of(kind), {{quantity, number.value}}}, *findings_);
    return true;
  }

  bool play_prefix(const PrintedElement& element) {
    if (element.form != nullptr && element.form != &kSectionPrefix)
      return fail(element.line, "the section's prefix is missing before this line");
    const qpack::SectionOutcome read = decoder_.read_section(0, element.wire.octets);
    if (!is_valid(element, read.findings) || !is_one(element, 1 + read.fields.size(), false))
      return false;
    prefix_ = element.wire.octets;
    count_ = read.required_insert_count;
    if (read.blocked) {
      return fail(element.line, "the octets {} require {} insertions, but {} have been sent",
                  show_place(element), count_, table().insert_count());
    }
    check_words(element, kSectionPrefix,
                {0, {{Quantity::required_insert_count, count_}, {Quantity::base, read.base}}},
                *findings_);
    return true;
  }

  // A field line depends only on the prefix, so it is read as a section of its own.
  bool play_line(const PrintedElement& element) {
    const std::string wire = prefix_ + element.wire.octets;
    const qpack::SectionOutcome read = decoder_.read_section(0, wire);
    const auto lines = qpack::parse_section(wire, format_, qpack::kLimits, false).elements;
    if (!is_valid(element, read.findings) || !is_one(element, lines.size(), false)) return false;
    const qpack::FieldLine& line = lines[0].element;
    Truth truth{row_of(line.kind), {{Quantity::base, read.base}}};
    if (!read.fields.empty()) truth.field = read.fields[0];
    if (line.kind != LineKind::literal_name) truth.numbers[Quantity::index] = line.index.value;
    for (const std::uint64_t absolute : read.references) {
      references_.insert(absolute);
      truth.numbers[Quantity::absolute_index] = absolute;
      if (absolute < read.base) truth.numbers[Quantity::relative_index] = line.index.value;
    }
    check_words(element, form_of(Channel::request, truth.row), truth, *findings_);
    return true;
  }

  void end_section(const Exchange& exchange) {
    const std::uint64_t needed = references_.empty() ? 0 : *references_.rbegin() + 1;
    if (needed < count_) {
      fail(exchange.elements[0].line,
           "the Required Insert Count is {}, but the field lines make it {}", count_, needed);
    }
    feedback_.note_section(exchange.stream, count_, {references_.begin(), references_.end()});
    if (count_ > 0) outstanding_[exchange.stream].push_back(references_);
  }

  std::size_t sections_that_refer_to(std::uint64_t absolute) const {
    std::size_t count = 0;
    for (const auto& [stream, sections] : outstanding_) {
      for (const auto& references : sections) count += references.count(absolute);
    }
    return count;
  }

  void check_entry(const DrawnEntry& drawn, std::uint64_t absolute) {
    const Field& field = *table().at(absolute);
    if (drawn.absolute != absolute || drawn.field != field) {
      fail(drawn.line, "the table shows entry {}, {}, but has entry {}, {}", drawn.absolute,
           show_field(drawn.field), absolute, show_field(field));
    } else if (const auto due = sections_that_refer_to(absolute); drawn.references != due) {
      fail(drawn.line,
           "the Ref of entry {} is given as {}, but the outstanding sections make it {}", absolute,
           drawn.references, due);
    }
  }

  void check_drawing(const Drawing& drawing) {
    const std::vector<DrawnEntry>& rows = drawing.entries;
    const std::uint64_t first = table().dropped_count();
    const std::uint64_t known = feedback_.known_received_count();
    const auto line_of_row = [&](std::size_t row) {
      return row < rows.size() ? rows[row].line : drawing.size ? drawing.size->line : drawing.line;
    };
    const auto equal = [&](std::size_t p, std::size_t a) { return rows[p].absolute == first + a; };
    std::size_t above = 0;  // The rows up to the last that is acknowledged.
    bool is_misplaced = !drawing.acknowledged;
    for (const Pairing& pair : align_in_order(rows.size(), table().insert_count() - first, equal)) {
      const std::uint64_t absolute = first + pair.actual.value_or(0);
      if (!pair.printed) {
        fail(line_of_row(pair.place), "the table lacks entry {}, {}", absolute,
             show_field(*table().at(absolute)));
      } else if (!pair.actual) {
        fail(line_of_row(pair.place), "the table has no entry {} here", rows[pair.place].absolute);
      } else {
        check_entry(rows[*pair.printed], absolute);
        if (absolute < known) above = *pair.printed + 1;
        is_misplaced =
            is_misplaced || (*pair.printed < drawing.acknowledged->value) != (absolute < known);
      }
    }
    if (is_misplaced) {
      fail(drawing.acknowledged ? drawing.acknowledged->line : line_of_row(above),
           "the acknowledged line belongs {}",
           known <= first ? "above all entries" : fmt::format("just below entry {}", known - 1));
    }
    if (drawing.size && drawing.size->value != table().size()) {
      fail(drawing.size->line, "the table's size is given as {}, but its entries make it {}",
           drawing.size->value, table().size());
    }
  }

  const model::Format& format_;
  qpack::Decoder decoder_;
  qpack::Acknowledgments feedback_;
  std::map<std::uint64_t, std::list<std::set<std::uint64_t>>> outstanding_;
  Findings* findings_ = nullptr;

  // Of the section in hand.
  std::string prefix_;
  std::uint64_t count_ = 0;
  std::set<std::uint64_t> references_;
};

std::uint64_t largest_capacity(const std::vector<Exchange>& exchanges,
                               const model::Format& format) {
  std::uint64_t largest = 0;
  for (const Exchange& exchange : exchanges) {
    if (exchange.channel != Channel::encoder) continue;
    for (const PrintedElement& element : exchange.elements) {
      const auto parsed =
          qpack::parse_encoder_stream(element.wire.octets, format, qpack::kLimits, false);
      if (parsed.elements.empty()) continue;
      const qpack::EncoderInstruction& first = parsed.elements[0].element;
      if (first.kind == EncoderKind::set_capacity) largest = std::max(largest, first.number.value);
    }
  }
  return std::min(largest, qpack::kLargestInteger);
}

// The drawings repeat what an earlier exchange has got wrong.
bool repeats(const Findings& earlier, const Findings& later) {
  return std::find_first_of(later.begin(), later.end(), earlier.begin(), earlier.end(),
                            [](const Finding& a, const Finding& b) {
                              return a.message == b.message;
                            }) != later.end();
}

}  // namespace

Playback play_back(const std::vector<Exchange>& exchanges, const model::Format& format,
                   std::optional<std::uint64_t> maximum) {
  Playback playback{.settings = {maximum ? *maximum : largest_capacity(exchanges, format)}};
  Player player(format, playback.settings.max_table_capacity);
  std::optional<std::size_t> lost_at;
  Findings last;
  for (const Exchange& exchange : exchanges) {
    Findings& findings = playback.findings.emplace_back();
    if (lost_at) {
      note(findings, Finding::Kind::consequence, exchange.line,
           "this cannot be checked, as the example at line {} has gone wrong", *lost_at);
    } else if (!player.play(exchange, findings)) {
      lost_at = exchange.line;
      ++playback.misfit;
    }
    playback.misfit += findings.size();
    playback.settings.blocked_streams =
        std::max<std::uint64_t>(playback.settings.blocked_streams, player.streams_at_risk());
    if (repeats(std::exchange(last, findings), findings))
      mark_as_consequence(findings, "; the example before it has the same mistake");
  }
  return playback;
}

}  // namespace hpackcheck::spec

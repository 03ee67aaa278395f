// Octets, their interpretation and the drawings say the same three times, so that a misprint in
// the octets shows by the one repair that makes the rest hold.
#include "conformance/revisions/spec/check/streams/streams.hpp"
#include "conformance/revisions/spec/read/scanner.hpp"
#include "conformance/support/hex/hex.hpp"

namespace hpackcheck::spec {
namespace {

constexpr std::size_t kMostRepairTrials = 40;

std::optional<std::uint64_t> stated(const PrintedElement& element,
                                    std::initializer_list<Quantity> quantities) {
  for (const Statement& statement : element.statements) {
    for (const Quantity quantity : quantities) {
      if (statement.quantity == quantity) return statement.number.value;
    }
  }
  return std::nullopt;
}

std::optional<std::string> prefix_meant(const PrintedElement& element, std::uint64_t maximum) {
  const auto count = stated(element, {Quantity::required_insert_count});
  const auto base = stated(element, {Quantity::base});
  if (!count || !base || (*count > 0 && maximum < model::kEntryOverhead)) return std::nullopt;
  return write(qpack::SectionPrefix{{qpack::encode_insert_count(*count, maximum)},
                                    *base < *count,
                                    {*base < *count ? *count - *base - 1 : *base - *count}});
}

// How many octets two blocks share at their two ends.
std::size_t likeness(const std::string& a, const std::string& b) {
  return common_length(a, b) +
         (std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend()).first - a.rbegin());
}

// What the interpretation does not say is taken from the printed octets.
std::optional<std::string> octets_meant(const PrintedElement& element, const model::Format& format,
                                        std::uint64_t maximum) {
  if (element.form == nullptr) return std::nullopt;
  if (element.form == &kSectionPrefix) return prefix_meant(element, maximum);
  const Form& form = *element.form;
  const std::string& printed = element.wire.octets;
  const unsigned first = printed.empty() ? 0 : static_cast<unsigned char>(printed[0]);
  const unsigned table_flag = form.layout(form.row).pattern ^ form.layout(form.static_row).pattern;
  const bool is_static = element.is_static ? element.is_static->value == 1 : first & table_flag;
  const unsigned row = is_static ? form.static_row : form.row;
  const qpack::Layout& layout = form.layout(row);
  using enum Quantity;
  const Integer number{stated(element, {index, relative_index, stream, capacity, increment})
                           .value_or(first & ((1U << layout.free_bits) - 1))};
  if (form.channel == Channel::decoder)
    return write(qpack::DecoderInstruction{static_cast<DecoderKind>(row), number});
  const std::optional<Field> field = layout.has_value() ? stated_field(element) : Field{};
  if (!field) return std::nullopt;
  std::optional<std::string> best;
  for (const unsigned codings : {0U, 1U, 2U, 3U}) {
    const Text name{field->name, (codings & 1) != 0};
    const Text value{field->value, (codings & 2) != 0};
    const auto octets =
        form.channel == Channel::encoder
            ? write(qpack::EncoderInstruction{static_cast<EncoderKind>(row), number, name, value},
                    format)
            : write(qpack::FieldLine{static_cast<LineKind>(row), number, name, value,
                                     (first & layout.never_indexed_flag) != 0},
                    format);
    if (octets && (!best || likeness(*octets, printed) > likeness(*best, printed))) best = octets;
  }
  return best;
}

std::string show_part(std::string_view octets) {
  constexpr std::size_t kShown = 40;
  return to_hex(octets.substr(0, kShown)) + (octets.size() > kShown ? "..." : "");
}

// Both are cut down to where they differ.
Finding blame_octets(const PrintedElement& element, std::string_view meant) {
  std::string_view printed = element.wire.octets;
  const std::size_t offset = common_length(printed, meant);
  printed.remove_prefix(offset);
  meant.remove_prefix(offset);
  while (!printed.empty() && !meant.empty() && printed.back() == meant.back()) {
    printed.remove_suffix(1);
    meant.remove_suffix(1);
  }
  const std::string was = show_part(printed);
  const std::string due = show_part(meant);
  return {Finding::Kind::example, std::max(element.line, element.wire.line_at(offset)),
          was.empty()   ? fmt::format("the octets {} are missing", due)
          : due.empty() ? fmt::format("the octets {} are too many", was)
                        : fmt::format("{} should be {}", was, due)};
}

// "SETTINGS_QPACK_MAX_TABLE_CAPACITY is 100", in the section of the first example or above it.
std::optional<std::uint64_t> stated_maximum(const Outline& outline, const std::string& number) {
  std::optional<std::uint64_t> maximum;
  for (const Section& section : outline.sections) {
    if (!(number + ".").starts_with(section.number + ".")) continue;
    Scanner words(section.prose.octets);
    if (!words.seek("qpack_max_table_capacity")) continue;
    words.until(".0123456789");
    if (const auto value = words.number()) maximum = *value;
  }
  return maximum;
}

class Repairer {
 public:
  Repairer(std::vector<Exchange> exchanges, const model::Format& format,
           std::optional<std::uint64_t> maximum)
      : exchanges_(std::move(exchanges)),
        format_(format),
        maximum_(maximum),
        best_(play_back(exchanges_, format, maximum)),
        blamed_(exchanges_.size()) {}

  Replay run() {
    for (std::size_t at = 0; at < exchanges_.size(); ++at) {
      for (PrintedElement& element : exchanges_[at].elements) try_octets(at, element);
      if (exchanges_[at].channel == Channel::request) try_stream(at);
    }
    Replay replay{.findings = best_.findings, .misfit = best_.misfit};
    for (std::size_t at = 0; at < exchanges_.size(); ++at) {
      replay.findings[at].insert(replay.findings[at].end(), blamed_[at].begin(), blamed_[at].end());
      replay.misfit += blamed_[at].size();
    }
    add_alternatives(replay);
    return replay;
  }

  const StreamSettings& settings() const { return best_.settings; }

 private:
  // How many findings the change saves. It stays if that is more than the one that it costs.
  template <typename Part>
  std::size_t gain_from(Part& part, Part changed) {
    if (best_.misfit == 0 || ++trials_ > kMostRepairTrials) return 0;
    std::swap(part, changed);
    Playback trial = play_back(exchanges_, format_, maximum_);
    const std::size_t gain = best_.misfit - std::min(best_.misfit, trial.misfit);
    if (gain > 1) {
      best_ = std::move(trial);
    } else {
      std::swap(part, changed);
    }
    return gain;
  }

  void try_octets(std::size_t at, PrintedElement& element) {
    if (best_.findings[at].empty() && !element.garbled) return;
    const auto meant = octets_meant(element, format_, best_.settings.max_table_capacity);
    if (!meant || (*meant == element.wire.octets && !element.garbled)) return;
    Finding blame = blame_octets(element, *meant);
    const bool is_reported = element.garbled;
    PrintedElement changed = element;
    changed.wire = {};
    changed.wire.add(*meant, element.line);
    changed.garbled = false;
    const std::size_t gain = gain_from(element, std::move(changed));
    if (gain == 0 || is_reported) return;
    if (gain == 1) return alternatives_.push_back({at, element.line, std::move(blame)});
    blame.message += ", to fit the interpretation and what follows";
    blamed_[at].push_back(std::move(blame));
  }

  // The next stream that the decoder names may be the one that is meant.
  void try_stream(std::size_t at) {
    Exchange& exchange = exchanges_[at];
    for (std::size_t later = at + 1; later < exchanges_.size(); ++later) {
      for (const PrintedElement& element : exchanges_[later].elements) {
        const auto stream = stated(element, {Quantity::stream});
        if (!stream) continue;
        if (*stream != exchange.stream && !best_.findings[later].empty() &&
            gain_from(exchange.stream, *stream) > 1) {
          note_misprint(blamed_[at], exchange.line,
                        "the stream should be {}, which the decoder names at line {}", *stream,
                        element.line);
        }
        return;
      }
    }
  }

  // Where nothing else tells which of the two is wrong, the finding names both.
  void add_alternatives(Replay& replay) const {
    for (const Alternative& each : alternatives_) {
      for (Finding& finding : replay.findings[each.exchange]) {
        if (finding.line < each.from_line) continue;
        finding.message +=
            fmt::format("; or else, at line {}, {}", each.blame.line, each.blame.message);
        break;
      }
    }
  }

  struct Alternative {
    std::size_t exchange;
    std::size_t from_line;
    Finding blame;
  };

  std::vector<Exchange> exchanges_;
  const model::Format& format_;
  std::optional<std::uint64_t> maximum_;
  Playback best_;
  std::vector<Findings> blamed_;
  std::vector<Alternative> alternatives_;
  std::size_t trials_ = 0;
};

}  // namespace

Replay replay_exchanges(const std::vector<Exchange>& exchanges, const Outline& outline,
                        const model::Format& format) {
  if (exchanges.empty()) return {};
  Repairer repairer(exchanges, format, stated_maximum(outline, exchanges[0].section));
  Replay replay = repairer.run();
  replay.stories = stories_of(exchanges, format, repairer.settings());
  return replay;
}

}  // namespace hpackcheck::spec

#include "conformance/report/wording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "conformance/judge/comparison.hpp"
#include "conformance/report/explanation.hpp"
#include "conformance/story/words.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"
#include "conformance/support/unicode.hpp"

namespace hpackcheck {
namespace {

std::string show_wire(const Case& each) {
  constexpr std::size_t kShownOctets = 48;
  const std::string& wire = *each.wire;
  if (wire.empty()) return "(empty)";
  std::string text;
  for (std::size_t at = 0; at < std::min(wire.size(), kShownOctets); ++at) {
    if (std::binary_search(each.cuts.begin(), each.cuts.end(), at)) text += '|';
    append_hex(text, wire.substr(at, 1));
  }
  return wire.size() > kShownOctets ? fmt::format("{}... ({} octets)", text, wire.size()) : text;
}

std::string show_marks(const HeaderList& fields) {
  const auto marked = std::count_if(fields.begin(), fields.end(),
                                    [](const Field& field) { return field.never_indexed; });
  return marked == 0          ? ""
         : fields.size() == 1 ? ", never-indexed"
                              : fmt::format(", {} of them never-indexed", marked);
}

void add_stream_step(const Story& evidence, std::size_t index, std::vector<Detail>& details) {
  const Case& each = evidence.cases[index];
  const std::string stream = fmt::format("stream {}", stream_of(evidence, index));
  if (each.step == Step::block) {
    if (each.headers)
      details.push_back(
          {"list", stream + ", " + show_list(*each.headers) + show_marks(*each.headers)});
    if (each.wire) details.push_back({"section", stream + ", " + show_wire(each)});
  } else if (each.step == Step::inserts || each.step == Step::cancel) {
    details.push_back({std::string(word_for(each.step)), each.wire ? show_wire(each) : stream});
  } else {
    details.push_back({"feedback", each.wire ? show_wire(each) : "is asked for"});
  }
}

// The last steps of the connection, down to the failing block.
void add_steps(const Story& evidence, std::vector<Detail>& details) {
  const model::Format* format = model::find_format(evidence.format);
  const bool has_streams = format != nullptr && format->properties().streams;
  const std::size_t shown = has_streams ? 10 : 4;
  const std::size_t count = evidence.cases.size();
  const std::size_t first = count > shown ? count - shown + 1 : 0;
  if (has_streams && count > 0) {
    const auto [capacity, blocked] = evidence.stream_settings;
    details.push_back(
        {"settings", fmt::format("a capacity of at most {}, {}", capacity,
                                 counted(blocked, "blocked stream", "blocked streams"))});
  }
  if (first > 0) details.push_back({"after", fmt::format("{} earlier cases", first)});
  for (std::size_t index = first; index < count; ++index) {
    const Case& each = evidence.cases[index];
    if (!each.settings.empty()) {
      details.push_back({"setting", fmt::format("{}", fmt::join(each.settings, ", then "))});
    }
    if (each.header_list_limit) {
      details.push_back({"limit", std::to_string(*each.header_list_limit)});
    }
    if (has_streams) {
      add_stream_step(evidence, index, details);
      continue;
    }
    if (each.headers)
      details.push_back({"list", show_list(*each.headers) + show_marks(*each.headers)});
    if (each.wire)
      details.push_back({each.headers        ? "written"
                         : index + 1 < count ? "before"
                                             : "block",
                         show_wire(each)});
  }
}

// Length, type, flags and stream, and then the payload.
std::string show_octets(const http2::LoggedFrame& frame) {
  const auto& [length, type, flags, stream] = frame.header;
  const std::string text =
      fmt::format("{:06x} {:02x} {:02x} {:08x} {}", length, static_cast<unsigned>(type), flags,
                  stream, to_hex(frame.start));
  return length > frame.start.size() ? text + "..." : std::string(trimmed(text));
}

// What came back is shown in full only where it is the encoder that fails.
void add_frames(const Failure& failure, std::vector<Detail>& details) {
  constexpr std::size_t kShownFrames = 16;
  const std::vector<http2::LoggedFrame>& frames = failure.frames;
  const std::size_t first = frames.size() - std::min(frames.size(), kShownFrames);
  const auto blocks =
      std::count_if(frames.begin(), frames.end(), [](const http2::LoggedFrame& each) {
        return each.sent && each.header.type == http2::Type::headers;
      });
  if (first > 0 || blocks < std::ssize(failure.evidence.cases) - 1)
    details.push_back({"after", "earlier frames, which the story has"});
  for (std::size_t at = first; at < frames.size(); ++at) {
    const http2::LoggedFrame& frame = frames[at];
    details.push_back(
        {frame.sent ? "sent" : "received", describe(http2::Frame{frame.header, frame.start})});
    if (frame.header.carries_block() && (frame.sent || failure.role == Role::encoder))
      details.push_back({"", show_octets(frame)});
  }
}

void add_last_output(std::string_view output, std::vector<Detail>& details) {
  std::string label = "stderr";
  for (std::string& line : printable_lines(output)) {
    details.push_back({std::exchange(label, ""), std::move(line)});
  }
}

// In a shell command a control character stands between single quotes, where $'\xNN' can take its
// place.
std::string printable_command(std::string_view command) {
  std::string text;
  while (!command.empty()) {
    const CodePoint point = first_code_point(command);
    const std::string_view character = command.substr(0, std::max<std::size_t>(point.size, 1));
    const bool plain = point.size > 0 && !is_control(point.value);
    text += plain ? std::string(character) : fmt::format("'$'{}''", escaped(character));
    command.remove_prefix(character.size());
  }
  return text;
}

void add_failure(const Failure& failure, std::vector<Detail>& details) {
  if (!failure.evidence.cases.empty() && !failure.evidence.cases.back().description.empty()) {
    details.push_back({"case", abridged(failure.evidence.cases.back().description, 160)});
  }
  failure.frames.empty() ? add_steps(failure.evidence, details) : add_frames(failure, details);
  details.push_back({"expected", failure.expected});
  details.push_back({"actual", failure.actual});
  if (!failure.note.empty()) details.push_back({"note", failure.note});
  add_last_output(failure.last_output, details);
}

std::string show_choices(const Choices& choices, Role role, bool has_streams) {
  constexpr std::string_view kLimits[] = {"values up to {}", "names up to {}",
                                          "name and value up to {}", "at most {} fields",
                                          "lists up to {}"};
  if (choices.peer && !choices.measured) return "judged on the fields that it chooses itself";
  if (!choices.measured)
    return choices.broken ? "breaks down on the simplest input"
                          : "takes not even the plainest list";
  std::vector<std::string> parts;
  for (const Measure measure : kMeasures) {
    if (const auto limit = choices.limit_on(measure)) {
      parts.push_back(
          fmt::format(fmt::runtime(kLimits[static_cast<std::size_t>(measure)]), grouped(*limit)));
    }
  }
  if (const auto octets = choices.most_continuation_octets)
    parts.push_back(fmt::format("at most {} continuation octets", *octets));
  if (parts.empty()) parts.emplace_back("no limit found");
  if (!choices.takes_settings) {
    parts.push_back(choices.peer  ? "a table of " + grouped(choices.peer->table_size)
                    : has_streams ? "no dynamic table"
                                  : "a fixed table size");
  }
  if (choices.wants_messages && !choices.peer) parts.emplace_back("whole messages only");
  if (choices.regroups_cookies)
    parts.emplace_back(role == Role::decoder ? "joins cookies" : "regroups cookies");
  if (choices.strips_connection_fields) parts.emplace_back("strips connection-specific fields");
  return fmt::format("{}", fmt::join(parts, "; "));
}

void add_peer(const PeerTraits& peer, std::vector<Detail>& details) {
  std::vector<std::string> parts;
  if (!peer.product.empty()) parts.push_back(abridged(peer.product));
  if (!peer.usual_status.empty())
    parts.push_back("a plain request gets " + abridged(peer.usual_status));
  if (peer.side == http2::Side::client && value_in(peer.opening, ":status") != "103")
    parts.emplace_back("takes no interim responses");
  if (peer.most_continuations)
    parts.push_back("at most " +
                    counted(*peer.most_continuations, "CONTINUATION frame", "CONTINUATION frames"));
  if (!peer.is_proxy) parts.emplace_back("the fields that it decodes are not seen");
  if (peer.reorders_fields) parts.emplace_back("reorders fields");
  details.push_back({std::string(name_of(peer.side)), fmt::format("{}", fmt::join(parts, "; "))});
  for (const auto& [names, messages] : {std::pair(&peer.added_to_requests, "requests"),
                                        std::pair(&peer.added_to_responses, "responses")}) {
    if (names->empty()) continue;
    details.push_back({"", fmt::format("adds to {}: {}", messages,
                                       abridged(fmt::format("{}", fmt::join(*names, ", ")), 200))});
  }
}

}  // namespace

std::string title_of(const Record& record) {
  const Failure& failure = *record.result.failure;
  return fmt::format("{}: {}", citation(record.format, failure.section), failure.headline());
}

std::string title_of(const Finding& finding) {
  return fmt::format("{}: {}", citation(finding.story.format, finding.failure.section),
                     finding.title);
}

std::string sentence_of(const Finding& finding) { return "T" + finding.title.substr(1); }

std::vector<Detail> details_of(const Record& record) {
  const Failure& failure = *record.result.failure;
  std::vector<Detail> details{
      {"story", fmt::format("{}, case {}", escaped(record.id), failure.case_index + 1)}};
  if (!record.description.empty()) details.push_back({"about", abridged(record.description, 160)});
  add_failure(failure, details);
  if (!record.rerun.empty()) details.push_back({"rerun", printable_command(record.rerun)});
  return details;
}

std::vector<Detail> details_of(const Reported& finding) {
  constexpr std::size_t kMostSymptoms = 4;
  std::vector<Detail> details{{"id", finding.id}};
  if (finding.level == Finding::Level::failure) {
    details.push_back(
        {"story", escaped(finding.origin) +
                      (finding.shrunk ? ", shrunk"
                                      : fmt::format(", case {}", finding.failure.case_index + 1))});
  }
  for (const Story& earlier : finding.story.earlier) {
    details.push_back({"earlier", "another connection:"});
    add_steps(earlier, details);
  }
  if (!finding.story.earlier.empty()) details.push_back({"then", "a new connection:"});
  add_failure(finding.failure, details);
  for (std::size_t at = 0; at < std::min(finding.other_symptoms.size(), kMostSymptoms); ++at) {
    details.push_back({at == 0 ? "also" : "", finding.other_symptoms[at]});
  }
  if (!finding.advice.empty()) details.push_back({"fix", finding.advice});
  if (!finding.rerun.empty()) details.push_back({"rerun", printable_command(finding.rerun)});
  return details;
}

std::vector<Detail> details_of(const Profile& profile) {
  std::vector<Detail> details;
  if (const auto& peer = profile.of(Role::decoder).peer) add_peer(*peer, details);
  for (const Role role : {Role::decoder, Role::encoder}) {
    const Choices& choices = profile.of(role);
    if (!choices.supported) continue;
    details.push_back(
        {std::string(word_for(role)), show_choices(choices, role, profile.has_streams)});
    if (!choices.refusals.empty())
      details.push_back({"", fmt::format("refuses {}", fmt::join(choices.refusals, ", "))});
  }
  return details;
}

std::string annotated_bytes(const Finding& finding, std::size_t longest_listing) {
  constexpr std::size_t kExplainedCases = 3;
  const Story& evidence = finding.failure.evidence;
  const model::Format* format = model::find_format(evidence.format);
  if (format == nullptr || evidence.cases.empty() || !evidence.cases.back().wire) return "";
  const std::size_t count = evidence.cases.size();
  return explain(evidence, *format, count - std::min(count, kExplainedCases),
                 {.longest_listing = longest_listing});
}

std::string unchecked_aspects(const Tally& tally) {
  std::vector<std::string> parts;
  for (std::size_t at = 0; at < kAspectNames.size(); ++at) {
    if (tally.unchecked[at] == 0) continue;
    parts.push_back(
        fmt::format("{} ({})", kAspectNames[at], counted(tally.unchecked[at], "story", "stories")));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace hpackcheck

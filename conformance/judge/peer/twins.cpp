#include "conformance/judge/peer/twins.hpp"

#include <fmt/format.h>

#include <fmt/ranges.h>
#include <algorithm>
#include <set>

#include "conformance/judge/malformed.hpp"
#include "conformance/model/decoder.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

using Status = Answer::Status;

bool has_name_of(const Field& field, const HeaderList& seen) {
  return std::any_of(seen.begin(), seen.end(),
                     [&](const Field& other) { return other.name == field.name; });
}

// Perhaps joined with others of its name.
bool has_value_of(const Field& field, const HeaderList& seen) {
  return std::any_of(seen.begin(), seen.end(), [&](const Field& other) {
    return other.name == field.name && other.value.find(field.value) != std::string::npos;
  });
}

// RFC 9113, section 8.2.3: on the way to HTTP/1.1, crumbs must be joined with "; ".
bool has_misjoined_cookies(const HeaderList& sent, const HeaderList& seen) {
  std::vector<std::string> crumbs;
  for (const Field& field : sent) {
    if (field.name == "cookie") crumbs.push_back(field.value);
  }
  if (crumbs.size() < 2 || std::count(crumbs.begin(), crumbs.end(), "") > 0) return false;
  const auto is_joined_with = [&](std::string_view separator) {
    return value_in(seen, "cookie") == fmt::format("{}", fmt::join(crumbs, separator));
  };
  return is_joined_with(";") || is_joined_with(",") || is_joined_with(", ") || is_joined_with("");
}

}  // namespace

std::optional<Answer> PeerTwins::ask_in_turn(const std::vector<HeaderList>& lists) const {
  Story story;
  for (const HeaderList& fields : lists) {
    Case& added = story.cases.emplace_back(Case{.headers = fields});
    if (role_ == Role::decoder)
      added.wire = plain_block(examinee_.format, peer_.context_of(role_), fields);
  }
  const Transcript transcript = examinee_.subject.converse(
      {role_, examinee_.format.properties().name, peer_.context_of(role_)},
      requests_for(story, role_));
  if (transcript.answers.size() < lists.size() || gives_no_verdict(transcript.answers.back()))
    return std::nullopt;
  return transcript.answers.back();
}

bool PeerTwins::gives_no_verdict(const Answer& answer) const {
  if (answer.status == Status::unsupported) return true;
  const Sighting& seen = *answer.sighting;
  return (is_passing(seen.status) && seen.status != peer_.usual_status) ||
         (seen.code && is_no_verdict(*seen.code));
}

bool PeerTwins::takes(const HeaderList& fields) const {
  const std::optional<Answer> twin = ask(fields);
  return twin && twin->status == Status::ok;
}

std::optional<std::string> PeerTwins::objection_to_rejection(const HeaderList& sent,
                                                             const Answer& answer,
                                                             bool after_refusal) const {
  const std::optional<Answer> twin = gives_no_verdict(answer) ? std::nullopt : ask(sent);
  if (!twin) return std::nullopt;
  if (twin->status == Status::ok) {
    // A peer may tire of a connection, but one refusal is no reason for the next.
    const bool may_be_tired = answer.status == Status::error || !after_refusal;
    if (may_be_tired && is_so_for_plain_connection(answer)) return std::nullopt;
    return "It accepts the same fields as plain literals, so the fault is in decoding this form.";
  }
  if (model::list_latitude(examinee_.format, peer_.context_of(role_), sent)) return std::nullopt;
  const std::optional<Answer> meaningless = ask(disguised(sent));
  if (!meaningless || meaningless->status == Status::ok) return std::nullopt;
  return "It also rejects these values under names that mean nothing, though HTTP allows them.";
}

// Whether the whole connection, said in plain literals, ends the same way.
bool PeerTwins::is_so_for_plain_connection(const Answer& answer) const {
  const std::vector<HeaderList> lists = history_ ? history_() : std::vector<HeaderList>();
  if (lists.size() < 2) return false;
  const std::optional<Answer> last = ask_in_turn(lists);
  return !last ||
         (last->status == answer.status && last->sighting->status == answer.sighting->status);
}

std::optional<Objection> PeerTwins::objection_to_service(const HeaderList& sent,
                                                         const Answer& answer) const {
  const Sighting& seen = *answer.sighting;
  const bool malformed = role_ == Role::decoder && is_malformed(sent);
  const bool is_as_expected =
      seen.shows_fields ? !differ(sent, answer.fields, sent) : seen.status == peer_.usual_status;
  if ((is_as_expected && !malformed) || gives_no_verdict(answer)) return std::nullopt;
  const std::optional<Answer> twin = ask(sent);
  if (!twin) return std::nullopt;

  if (twin->status != Status::ok) {
    if (!malformed || seen.status >= "400" || takes(sent)) return std::nullopt;
    return Objection{
        {fmt::format("a rejection, as of the same fields in plain literals ({})",
                     abridged(twin->text)),
         fmt::format("accepted ({})", abridged(answer.text))},
        "The list is malformed (RFC 9113, section 8.2.1), so it has taken other fields, or has not "
        "checked these."};
  }
  if (!seen.shows_fields || !twin->sighting->shows_fields)
    return objection_to_status(sent, answer, *twin);

  if (!differ(twin->fields, answer.fields, sent)) return objection_to_values(sent, answer);
  const std::optional<Answer> again = ask(sent);
  if (!again || differ(twin->fields, again->fields, sent)) return std::nullopt;
  return Objection{compare(twin->fields, answer.fields).value_or(Mismatch{}),
                   role_ == Role::decoder
                       ? "The expected fields are those that it forwards for plain literals."
                       : "The expected fields are those that it writes on a new connection."};
}

std::optional<Objection> PeerTwins::objection_to_status(const HeaderList& sent,
                                                        const Answer& answer,
                                                        const Answer& twin) const {
  const std::string& status = twin.sighting->status;
  if (role_ == Role::encoder || status == answer.sighting->status) return std::nullopt;
  const std::optional<Answer> again = ask(sent);
  if (!again || again->sighting->status != status || is_so_for_plain_connection(answer))
    return std::nullopt;
  return Objection{
      {fmt::format("status {}, as for the same fields in plain literals", abridged(status)),
       abridged(answer.text)},
      "The fields cannot be seen, but the status shows that it has taken others."};
}

// It treats the twin alike. But under a name that means nothing, it has no cause to change a value,
// or to drop a field that it forwards in a shorter list.
std::optional<Objection> PeerTwins::objection_to_values(const HeaderList& sent,
                                                        const Answer& answer) const {
  const auto objection = [&](const char* note) {
    return Objection{compare(sent, answer.fields).value_or(Mismatch{}), note};
  };
  const auto is_intact = [&](const Field& field) {
    return is_pseudo(field) || is_overlooked(field.name) || has_value_of(field, answer.fields);
  };
  if (model::list_latitude(examinee_.format, peer_.context_of(role_), sent)) return std::nullopt;
  if (role_ == Role::decoder && has_misjoined_cookies(sent, answer.fields))
    return objection("Cookies must be joined with \"; \" (RFC 9113, section 8.2.3).");
  if (answer.fields.size() >= sent.size() && std::all_of(sent.begin(), sent.end(), is_intact))
    return std::nullopt;

  const HeaderList meaningless = disguised(sent);
  const std::optional<Answer> twin = ask(meaningless);
  if (!twin || !twin->sighting->shows_fields) return std::nullopt;
  const auto lost = std::find_if(meaningless.begin(), meaningless.end(), [&](const Field& field) {
    return field.name.starts_with('x') && !has_value_of(field, twin->fields);
  });
  if (lost == meaningless.end()) return std::nullopt;
  if (has_name_of(*lost, twin->fields))
    return objection("It changes the value under any name, and in plain literals too.");
  const HeaderList alone = disguised({*lost});
  const std::optional<Answer> shorter = role_ == Role::decoder ? ask(alone) : std::nullopt;
  if (!shorter || !has_value_of(alone.back(), shorter->fields)) return std::nullopt;
  return objection("It drops a field that it forwards in a shorter list, where it should refuse.");
}

bool PeerTwins::is_overlooked(const std::string& name) const {
  const auto& added = role_ == Role::decoder ? peer_.added_to_requests : peer_.added_to_responses;
  return name == ":scheme" || name == ":authority" || added.contains(name);
}

std::optional<Mismatch> PeerTwins::compare(const HeaderList& expected,
                                           const HeaderList& seen) const {
  const auto comparable = [this](HeaderList fields) {
    std::erase_if(fields, [this](const Field& field) { return is_overlooked(field.name); });
    std::stable_partition(fields.begin(), fields.end(),
                          [](const Field& field) { return field.name == ":method"; });
    return fields;
  };
  return compare_lists(
      comparable(expected), comparable(seen),
      {.ordered = !peer_.reorders_fields, .by_joined_cookies = true, .without_empty_crumbs = true});
}

// A proxy may add a field to some messages only. One that takes another's place still shows.
bool PeerTwins::differ(HeaderList left, HeaderList right, const HeaderList& sent) const {
  std::set<std::string> names;
  for (const Field& field : sent) names.insert(lowered(field.name));
  for (HeaderList* list : {&left, &right})
    std::erase_if(*list, [&](const Field& field) { return !names.contains(lowered(field.name)); });
  return compare(left, right).has_value();
}

// The same values in a plain message, each under a name of its own that means nothing.
HeaderList PeerTwins::disguised(const HeaderList& fields) const {
  HeaderList list = examinee_.profile.of(role_).wanted_pseudo_headers;
  for (const Field& field : fields) {
    if (is_pseudo(field)) continue;
    // These two mean something, but nothing that can be refused (RFC 9113, section 8.2.2).
    const bool is_harmless =
        field.name == "te" || (field.name == "content-length" && field.value == "0");
    const bool is_kept = is_harmless && value_in(list, field.name).empty();
    list.push_back({is_kept ? field.name
                            : fmt::format("x{:0{}}", list.size(),
                                          std::max<std::size_t>(field.name.size(), 2) - 1),
                    field.value});
  }
  return list;
}

}  // namespace hpackcheck

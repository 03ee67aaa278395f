// Learns a subject's choices by asking in the plainest form: raw literals without indexing, one
// whole block, a fresh context.
#include <algorithm>
#include <functional>

#include "conformance/judge/bare_instructions.hpp"
#include "conformance/judge/profile/profile.hpp"
#include "conformance/model/decoder.hpp"

namespace hpackcheck {
namespace {

using Accepts = std::function<bool(std::uint64_t)>;

struct Refusable {
  std::string_view kind;
  HeaderList fields;
};

std::vector<Refusable> refusable_fields() {
  return {{"upper-case names", {{"X", "v"}}},
          {"names that are no token", {{"x y", "v"}}},
          {"empty names", {{"", "v"}}},
          {"line breaks in values", {{"x", "a\r\nb"}}},
          {"other control octets", {{"x", "a\x01z"}}},
          {"blanks around values", {{"x", " v"}}},
          {"octets outside ASCII", {{"x", "caf\xc3\xa9\xff"}}},
          {"connection-specific fields", {{"connection", "close"}}},
          {"unknown pseudo-headers", {{":other", "v"}}},
          {"repeated pseudo-headers", {{":path", "/"}, {":path", "/"}}},
          {"misplaced pseudo-headers", {{"x", "v"}, {":path", "/"}}},
          {"a bad content-length", {{"content-length", "v"}}}};
}

// Above anything that the suite sends. An encoder gets less, as a correct one may take quadratic
// time. Responses are measured mainly to see whether their limits are lower than those of requests.
std::uint64_t ceiling_of(Measure measure, Role role, Context context) {
  if (measure == Measure::fields) return 4096;
  if (role == Role::decoder) return measure == Measure::list ? 512 * 1024 : 128 * 1024;
  if (measure == Measure::list) return 128 * 1024;
  return context == Context::request && measure == Measure::value ? 66000 : 17000;
}

// A limit is monotone, so a rejection below something that passes is none. Trying the large sizes
// first, and a few just past the end, keeps such a bug from being taken for one.
Bound find_bound(std::uint64_t ceiling, const Accepts& accepts) {
  if (accepts(ceiling)) return {ceiling, false};
  std::uint64_t good = ceiling;
  std::uint64_t bad = ceiling;
  do {
    bad = good;
    good = good * 2 / 3;
  } while (good > 0 && !accepts(good));
  while (true) {
    while (bad - good > 1) {
      const std::uint64_t middle = good + (bad - good) / 2;
      (accepts(middle) ? good : bad) = middle;
    }
    const std::array<std::uint64_t, 3> beyond{bad + 1, bad + 7, bad + bad / 16 + 2};
    const auto passing = std::find_if(beyond.begin(), beyond.end(),
                                      [&](auto size) { return size < ceiling && accepts(size); });
    if (passing == beyond.end()) return {good, true};
    good = *passing;
    bad = ceiling;
  }
}

class Surveyor {
 public:
  Surveyor(Subject& subject, const model::Format& format, Role role, Context context)
      : subject_(subject), format_(format), opening_{role, format.properties().name, context} {}

  Choices survey(std::uint32_t largest_setting) && {
    if (subject_.traits().peer) return std::move(*this).survey_peer();
    if (!find_plain_list()) return std::move(choices_);
    choices_.measured = true;
    choices_.takes_settings = format_.properties().streams ? offers_table() : takes_resizing();
    choices_.takes_list_limit = decodes() && is_taken(Request::Kind::limit, 8192);
    find_need_of_messages();
    find_sizes();
    find_cookie_habit();
    if (!decodes()) find_stripping();
    if (opening_.context == Context::request) find_refusals();
    if (decodes() && format_.properties().size_updates) find_integers(largest_setting);
    return std::move(choices_);
  }

 private:
  // Each costs a new process, or the whole timeout.
  static constexpr int kMostBreakdowns = 3;

  // It is known to want whole messages, and to take no setting from us.
  Choices survey_peer() && {
    choices_.supported = &format_ == &http2_format();
    if (!choices_.supported) return std::move(choices_);
    const PeerTraits& peer = choices_.peer.emplace(*subject_.traits().peer);
    if (!decodes() && !peer.is_proxy) return std::move(choices_);
    choices_.measured = choices_.wants_messages = true;
    choices_.takes_settings = !decodes();
    choices_.takes_list_limit = false;
    choices_.wanted_pseudo_headers = decodes() ? peer.opening : HeaderList{{":status", "200"}};
    find_sizes();
    find_cookie_habit();
    if (decodes()) find_refusals();
    if (decodes()) find_padding();
    return std::move(choices_);
  }

  bool decodes() const { return opening_.role == Role::decoder; }

  Transcript ask(const HeaderList& fields) {
    return noted(ask_plainly(subject_, format_, opening_.role, opening_.context, fields));
  }

  Transcript noted(Transcript transcript) {
    breakdowns_ += transcript.breakdown ? 1 : 0;
    return transcript;
  }

  // A breakdown is no choice, so what causes one is left for the suite to show.
  bool turns_down(const Transcript& transcript) const {
    return !transcript.breakdown && !transcript.answers.empty() && !ends_well(transcript);
  }
  // A peer may turn anything down now and then, so it has to do so twice.
  bool accepts(const HeaderList& fields) {
    return breakdowns_ >= kMostBreakdowns || !turns_down(ask(fields)) ||
           (choices_.peer && !turns_down(ask(fields)));
  }

  bool is_taken(Request::Kind kind, std::uint64_t number) {
    if (breakdowns_ >= kMostBreakdowns) return true;
    return !turns_down(
        noted(ask_afresh(subject_, format_, opening_.role, opening_.context, {{kind, number}})));
  }

  bool takes_resizing() {
    return is_taken(Request::Kind::resize, 100) || is_taken(Request::Kind::resize, 8192);
  }

  bool offers_table() {
    const auto offers = [this](std::uint64_t capacity) {
      const Request settings{.kind = Request::Kind::settings, .settings = {capacity}};
      return !turns_down(noted(subject_.converse(opening_, {settings})));
    };
    return offers(4096) || offers(256);
  }

  HeaderList message_with(const HeaderList& more) const {
    HeaderList fields = choices_.wanted_pseudo_headers;
    fields.insert(fields.end(), more.begin(), more.end());
    return fields;
  }

  bool find_plain_list() {
    const HeaderList plain{{"x", "v"}};
    const Transcript alone = ask(plain);
    choices_.supported = alone.opened.status != Answer::Status::unsupported;
    if (!choices_.supported || ends_well(alone)) return choices_.supported;
    choices_.wanted_pseudo_headers = model::missing_pseudo_headers(opening_.context, plain);
    if (ends_well(ask(message_with(plain))) && !alone.breakdown) return true;
    choices_.wanted_pseudo_headers.clear();
    choices_.broken = breakdowns_ == 2;
    return false;
  }

  // One that takes trailers may still want every pseudo-header once there is any.
  void find_need_of_messages() {
    const HeaderList whole = model::missing_pseudo_headers(opening_.context, {});
    const auto is_refused_alone = [this](const Field& field) { return !accepts({field}); };
    choices_.wants_messages =
        !choices_.wanted_pseudo_headers.empty() ||
        (std::any_of(whole.begin(), whole.end(), is_refused_alone) && ends_well(ask(whole)));
  }

  void find_sizes() {
    for (const Measure measure : kMeasures) {
      const std::uint64_t ceiling = ceiling_for(measure);
      choices_[measure] = find_bound(
          ceiling, [&](std::uint64_t size) { return accepts(choices_.list_of(measure, size)); });
    }
    const HeaderList largest = choices_.list_of(Measure::list, choices_[Measure::list].largest);
    choices_.list_octets = list_size(largest) - kFieldOverhead * largest.size();
  }

  // What the limits that are known leave room for.
  std::uint64_t ceiling_for(Measure measure) const {
    constexpr std::uint64_t kCheap = 32 * 1024;
    std::uint64_t ceiling = ceiling_of(measure, opening_.role, opening_.context);
    if (choices_.peer && !choices_.peer->bears_cost)
      ceiling = std::min(ceiling, measure == Measure::fields ? kCheap / 64 : kCheap);
    const std::uint64_t name = choices_[Measure::name].largest;
    const std::uint64_t value = choices_[Measure::value].largest;
    if (measure == Measure::name && format_.properties().token_names) return floor_of(measure);
    if (measure == Measure::field) {
      return choices_[Measure::value].is_limit ? std::min(name, value) + value - 2 : value + 1;
    }
    if (measure != Measure::list) return ceiling;
    const std::uint64_t fields = choices_[Measure::fields].largest;
    const std::uint64_t regular =
        fields - std::min<std::uint64_t>(fields, choices_.wanted_pseudo_headers.size());
    // The last field also takes what the others leave over.
    return std::clamp(regular * (value - std::min(value, regular)), floor_of(measure), ceiling);
  }

  // How many fields of the name come out. Nothing if the list is turned down.
  std::optional<std::ptrdiff_t> count_after_passing(const HeaderList& sent, std::string_view name) {
    if (breakdowns_ >= kMostBreakdowns) return std::nullopt;
    const Transcript transcript = ask(message_with(sent));
    if (!ends_well(transcript)) return std::nullopt;
    const Answer& answer = transcript.answers.back();
    const HeaderList fields =
        decodes() || choices_.peer
            ? answer.fields
            : model::Decoder(format_, opening_.context).decode(answer.wire).fields;
    return std::count_if(fields.begin(), fields.end(),
                         [name](const Field& field) { return field.name == name; });
  }

  void find_cookie_habit() {
    const HeaderList sent{{"cookie", "a=1; b=" + std::string(100, '2')}, {"cookie", "c=3"}};
    const std::ptrdiff_t cookies = count_after_passing(sent, "cookie").value_or(0);
    choices_.regroups_cookies = cookies == 1 || cookies == 3;
  }

  void find_stripping() {
    const HeaderList sent{{"connection", "close"}, {"x", "v"}};
    choices_.strips_connection_fields =
        count_after_passing(sent, "connection") == 0 && count_after_passing(sent, "x") == 1;
  }

  void find_refusals() {
    for (const auto& [kind, fields] : refusable_fields()) {
      if (!accepts(message_with(fields))) choices_.refusals.emplace_back(kind);
    }
  }

  bool accepts_size_update(const Integer& size) {
    const auto update =
        format_.write({{.operation = Operation::size_update, .number = size}}, opening_.context);
    const std::string wire =
        update.value() + plain_block(format_, opening_.context, message_with({{"x", "v"}})).value();
    std::vector<Request> requests{{.kind = Request::Kind::decode, .wire = wire}};
    if (size.padding == 0) requests.insert(requests.begin(), {Request::Kind::resize, size.value});
    if (breakdowns_ >= kMostBreakdowns) return true;
    const Transcript transcript = noted(subject_.converse(opening_, requests));
    // A setting that it does not take says nothing of its integers.
    const bool was_asked =
        !transcript.answers.empty() &&
        (size.padding > 0 || transcript.answers.front().status == Answer::Status::ok);
    return !was_asked || !turns_down(transcript);
  }

  // Only a size update can carry a large integer and be valid, and only padding a long one.
  void find_integers(std::uint32_t largest_setting) {
    constexpr std::uint64_t kLargestInFourOctets = 30 + (1 << 28);
    choices_.integer = {largest_setting, false};
    if (!accepts_size_update({largest_setting})) {
      const bool four =
          largest_setting > kLargestInFourOctets && accepts_size_update({kLargestInFourOctets});
      choices_.integer = {four ? kLargestInFourOctets : kIntegerFloor, true};
      choices_.most_continuation_octets = 4;
    }
    find_padding();
  }

  void find_padding() {
    constexpr std::uint64_t kMostPadding = 24;
    const Bound padding = find_bound(kMostPadding, [this](std::uint64_t octets) {
      return accepts_size_update({100, static_cast<std::uint32_t>(octets)});
    });
    if (padding.is_limit && padding.largest >= 3)
      choices_.most_continuation_octets = static_cast<std::uint32_t>(padding.largest + 1);
  }

  Subject& subject_;
  const model::Format& format_;
  Opening opening_;
  Choices choices_;
  int breakdowns_ = 0;
};

}  // namespace

Profile measure_profile(Subject& subject, const model::Format& format,
                        std::uint32_t largest_setting) {
  Profile profile;
  profile.has_streams = format.properties().streams;
  for (const Role role : {Role::decoder, Role::encoder}) {
    if (const std::optional<PeerTraits>& peer = subject.traits().peer) {
      profile.of(role, Context::request) = profile.of(role, Context::response) =
          Surveyor(subject, format, role, peer->context_of(role)).survey(largest_setting);
      continue;
    }
    for (const Context context : {Context::request, Context::response}) {
      profile.of(role, context) = Surveyor(subject, format, role, context).survey(largest_setting);
    }
  }
  return profile;
}

std::optional<std::string> plain_block(const model::Format& format, Context context,
                                       const HeaderList& fields) {
  Instructions block;
  for (const Field& field : fields) {
    block.push_back(
        {.operation = Operation::literal,
         .storage = Storage::ephemeral,
         .name = Text{field.name},
         .type = format.properties().typed_values ? ValueType::binary : ValueType::unstated,
         .values = {Text{field.value}}});
  }
  return write_block(format, context, std::move(block));
}

Transcript ask_afresh(Subject& subject, const model::Format& format, Role role, Context context,
                      const std::vector<Request>& requests) {
  const Opening opening{role, format.properties().name, context};
  if (format.properties().streams) return subject.converse(opening, on_streams(requests));
  return subject.converse(opening, requests);
}

Transcript ask_plainly(Subject& subject, const model::Format& format, Role role, Context context,
                       const HeaderList& fields, std::optional<std::uint64_t> limit) {
  Story story{.cases = {{.header_list_limit = limit}}};
  Case& only = story.cases.front();
  if (role == Role::decoder) {
    only.wire = plain_block(format, context, fields);
  } else if (!format.refusal(fields)) {
    only.headers = fields;
  }
  if (!only.wire && !only.headers) return {};
  return ask_afresh(subject, format, role, context, requests_for(story, role));
}

bool ends_well(const Transcript& transcript) {
  return !transcript.breakdown && !transcript.answers.empty() &&
         transcript.answers.back().status == Answer::Status::ok;
}

}  // namespace hpackcheck

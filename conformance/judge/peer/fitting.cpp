#include "conformance/judge/peer/fitting.hpp"

#include <algorithm>

#include "conformance/judge/labeller.hpp"
#include "conformance/judge/oracle.hpp"
#include "conformance/judge/profile/fitting.hpp"
#include "conformance/model/findings.hpp"

namespace hpackcheck {
namespace {

template <typename Test>
bool any_case(const Story& story, Test test) {
  return std::any_of(story.cases.begin(), story.cases.end(), test);
}

bool has_settings(const Case& each) { return !each.settings.empty(); }

// A server that is being tested may be in use. A request with one of these could do it harm.
bool changes_or_tunnels(std::string_view method) {
  constexpr std::string_view kMethods[] = {"PUT",  "DELETE", "PATCH", "CONNECT",   "PURGE", "MKCOL",
                                           "MOVE", "COPY",   "LOCK",  "PROPPATCH", "UNLOCK"};
  return std::find(std::begin(kMethods), std::end(kMethods), method) != std::end(kMethods);
}

bool has_harmful_method(const Story& story, const model::Format& format) {
  Oracle oracle(story, format);
  for (std::size_t index = 0; index < story.cases.size(); ++index) {
    const std::optional<HeaderList>& stated = story.cases[index].headers;
    const model::Outcome* outcome = stated ? nullptr : oracle.outcome_of(index);
    if (!stated && outcome == nullptr) break;
    for (const Field& field : stated ? *stated : outcome->fields) {
      if (field.name == ":method" && changes_or_tunnels(field.value)) return true;
    }
  }
  return false;
}

bool is_costly(const Story& story) {
  constexpr std::size_t kMostRequests = 64;
  return story.cases.size() > kMostRequests || weight_of(story) > 4 * model::kUndisputedLength ||
         any_case(story, [](const Case& each) {
           if (each.carriage == Carriage::excess_stream) return true;
           return each.headers ? list_size(*each.headers) > model::kUndisputedLength
                               : each.wire && each.expect != Expectation::reject;
         });
}

PeerStory fit_blocks(Story story, const Examinee& examinee, const PeerTraits& peer) {
  if (any_case(story, [](const Case& each) { return each.header_list_limit; }))
    return {.want = "a list limit of our choosing"};
  for (Case& each : story.cases) {
    each.instructions.reset();
    // These put other blocks first, which must not come before a size update that is owed.
    if (peer.side == http2::Side::client || &each == &story.cases.front())
      each.carriage = Carriage::message;
    if (!each.wire) each.headers.reset();
  }
  const bool has_its_setting =
      std::count_if(story.cases.begin(), story.cases.end(), has_settings) == 1 &&
      story.cases.front().settings == std::vector{peer.table_size};
  const bool loses_settings = !has_its_setting && any_case(story, has_settings);
  if (loses_settings || (!has_its_setting && peer.table_size != http2::kDefaultTableSize)) {
    std::optional<Story> fitted = under_setting(story, examinee.format, peer.table_size);
    if (!fitted) return {.want = "a table size of our choosing"};
    story = std::move(*fitted);
  }
  if (!relabel(story, examinee.format, Labeller::Detail::fields))
    return {.want = "fields that are valid in its direction"};
  if (peer.side == http2::Side::server && has_harmful_method(story, examinee.format))
    return {.want = "a method that is safe to send"};
  return {.story = std::move(story), .has_lost_settings = loses_settings};
}

// What our origin can say in HTTP/1.1 without changing the framing of its response.
HeaderList as_origin_says(const HeaderList& fields, const model::Format& format) {
  const auto is_valid = [&format](const Field& field) {
    return !model::list_latitude(format, Context::response, {field});
  };
  const Field status{":status", value_in(fields, ":status")};
  HeaderList list{is_valid(status) && status.value >= "200" ? status : Field{":status", "200"}};
  for (const Field& field : fields) {
    if (!field.name.starts_with(':') && field.name != "content-length" && is_valid(field))
      list.push_back({field.name, field.value});
  }
  return list;
}

PeerStory fit_lists(Story story, const Examinee& examinee, const PeerTraits& peer) {
  constexpr std::size_t kMostUnseenLists = 24;
  const auto has_fields = [](const Case& each) { return each.headers && !each.headers->empty(); };
  if (!peer.is_proxy) {
    // Only the settings and the number of lists are then left of the story.
    if (!any_case(story, has_settings) && any_case(story, has_fields)) {
      return {.want = peer.side == http2::Side::server ? "responses of our choosing (--backend)"
                                                       : "requests of our choosing"};
    }
    story.cases.resize(std::min(story.cases.size(), kMostUnseenLists));
  }
  for (Case& each : story.cases) {
    if (!each.headers) continue;
    each = {
        .description = each.description,
        .section = each.section,
        .settings = each.settings,
        .headers = peer.is_proxy ? as_origin_says(*each.headers, examinee.format) : HeaderList{}};
  }
  return {std::move(story)};
}

class Prober {
 public:
  Prober(const Story& story, const Examinee& examinee)
      : examinee_(examinee),
        labeller_(examinee.format, story.context, Labeller::Detail::fields),
        probed_{.description = story.description,
                .section = story.section,
                .format = story.format,
                .context = story.context} {}

  void add(Case each) {
    if (!labeller_.ended()) labeller_.label(probed_.cases.emplace_back(std::move(each)));
  }

  // As many entries from each end of the table as make a valid list, within any limit. The oldest
  // shows most, so it comes by itself if it is not among them.
  void refer_to_entries() {
    constexpr std::size_t kAtEachEnd = 24;
    const std::size_t count = labeller_.ended() ? 0 : state().entry_count();
    Instructions block;
    HeaderList fields;
    bool has_oldest = count == 0;
    for (std::size_t age = 0; age < count; ++age) {
      if (age >= kAtEachEnd && age + kAtEachEnd < count) continue;
      const Field& entry = *state().entry(state().dynamic_index(age));
      if (entry.name.starts_with(':') || may_be_refused({entry}) ||
          list_size(fields) + list_size({entry}) > floor_of(Measure::list) * 3 / 4) {
        continue;
      }
      fields.push_back(entry);
      block.push_back(reference_to(age));
      has_oldest = age + 1 == count;
    }
    const char* description = "Refers to entries that the table must hold";
    if (!block.empty()) add_block(block, description);
    if (!has_oldest && is_server()) add_block({reference_to(count - 1)}, description);
  }

  void refer_past_entries() {
    if (labeller_.ended()) return;
    add_block({reference_to(state().entry_count())},
              "Refers to the first index past the entries that the table must hold");
  }

  bool may_be_refused(const HeaderList& fields) const {
    return model::list_latitude(examinee_.format, probed_.context, fields) ||
           examinee_.profile.of(Role::decoder).is_past_limits(fields);
  }
  bool is_server() const { return probed_.context == Context::request; }
  Story finish() { return std::move(probed_); }

 private:
  const model::State& state() const { return labeller_.decoder().state(); }
  Instruction reference_to(std::size_t age) const {
    return {.number = {state().dynamic_index(age)}};
  }
  void add_block(const Instructions& block, std::string description) {
    add({.description = std::move(description),
         .wire = examinee_.format.write(block, probed_.context)});
  }

  const Examinee& examinee_;
  Labeller labeller_;
  Story probed_;
};

}  // namespace

PeerStory fit_to_peer(const Story& story, const Examinee& examinee) {
  const PeerTraits& peer = *examinee.subject.traits().peer;
  const Role role = role_of(story);
  Story bare{.description = story.description,
             .section = story.section,
             .format = story.format,
             .context = peer.context_of(role),
             .cases = story.cases};
  PeerStory fitted =
      (role == Role::decoder ? fit_blocks : fit_lists)(std::move(bare), examinee, peer);
  if (fitted.story && !peer.bears_cost && is_costly(*fitted.story))
    return {.want = "leave to send what is costly (--costly)"};
  return fitted;
}

Story with_probes(const Story& story, const Examinee& examinee) {
  if (role_of(story) == Role::encoder) return story;
  Prober prober(story, examinee);
  // A client's request is over once it has refused a response, or has had the final one.
  const bool takes_interim = value_in(examinee.subject.traits().peer->opening, ":status") == "103";
  for (const Case& each : story.cases) {
    prober.add(each);
    const bool is_doubtful = each.wire && (!each.headers || prober.may_be_refused(*each.headers));
    if (&each != &story.cases.back()) {
      if (is_doubtful && prober.is_server()) prober.refer_to_entries();
    } else if (prober.is_server() || (takes_interim && !is_doubtful && each.headers &&
                                      value_in(*each.headers, ":status").empty())) {
      prober.refer_to_entries();
      prober.refer_past_entries();
    }
  }
  return prober.finish();
}

}  // namespace hpackcheck

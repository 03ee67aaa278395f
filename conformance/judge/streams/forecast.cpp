#include "conformance/judge/streams/forecast.hpp"

#include <map>
#include <set>
#include <utility>

namespace hpackcheck::streams {
namespace {

class Forecaster {
 public:
  Forecaster(const Story& story, const model::Format& format)
      : story_(story), decoder_(format, story.stream_settings, story.context) {
    forecast_.turns.reserve(story.cases.size());
  }

  Forecast run() && {
    for (; index_ < story_.cases.size() && !has_ended(); ++index_) take(story_.cases[index_]);
    if (!has_ended() && !unfinished_) forecast_.table = decoder_.table().newest_first();
    return std::move(forecast_);
  }

 private:
  bool has_ended() const {
    return forecast_.is_impossible ||
           (!forecast_.turns.empty() && forecast_.turns.back().fault() != nullptr);
  }

  Turn& add(Request::Kind kind, std::uint64_t number = 0, std::string_view wire = {}) {
    return forecast_.turns.emplace_back(
        Turn{.request = {.kind = kind, .number = number, .wire = wire, .case_index = index_},
             .about = index_,
             .insert_count = decoder_.table().insert_count(),
             .dropped_count = decoder_.table().dropped_count(),
             .held_octets = held_octets_});
  }

  void take(const Case& each) {
    if (each.tests_encoder()) return;
    if (each.header_list_limit) {
      decoder_.set_list_limit(*each.header_list_limit);
      add(Request::Kind::limit, *each.header_list_limit);
    }
    if (each.step == Step::inserts) take_inserts(*each.wire);
    if (each.step == Step::block && each.wire) take_section(stream_of(story_, index_), *each.wire);
    if (each.step == Step::cancel) take_cancellation(stream_of(story_, index_));
    if (each.step == Step::feedback) add(Request::Kind::feedback);
    if ((each.table || each.table_size) && !has_ended()) add(Request::Kind::table);
  }

  void take_inserts(std::string_view octets) {
    qpack::InsertsOutcome outcome = decoder_.read_inserts(octets);
    unfinished_ = outcome.unfinished;
    add(Request::Kind::inserts, 0, octets).inserts = std::move(outcome);
    // The first stream that is still blocked is asked too, to see that it is.
    while (!held_.empty() && !has_ended()) {
      const std::uint64_t stream = decoder_.first_held_stream();
      Turn& turn = add(Request::Kind::resume, stream);
      turn.about = held_.at(stream);
      turn.section = decoder_.resume(stream);
      if (turn.section.blocked) return;
      release(stream);
    }
  }

  void take_section(std::uint64_t stream, std::string_view wire) {
    forecast_.is_impossible = held_.contains(stream) || cancelled_.contains(stream);
    if (forecast_.is_impossible) return;
    qpack::SectionOutcome outcome = decoder_.read_section(stream, wire);
    if (outcome.blocked) {
      held_[stream] = index_;
      held_octets_ += wire.size();
    }
    add(Request::Kind::section, stream, wire).section = std::move(outcome);
  }

  void take_cancellation(std::uint64_t stream) {
    forecast_.is_impossible = !cancelled_.insert(stream).second;
    if (held_.contains(stream)) release(stream);
    decoder_.cancel(stream);
    add(Request::Kind::cancel, stream);
  }

  void release(std::uint64_t stream) {
    held_octets_ -= story_.cases[held_.at(stream)].wire->size();
    held_.erase(stream);
  }

  const Story& story_;
  qpack::Decoder decoder_;
  Forecast forecast_;
  std::size_t index_ = 0;
  std::map<std::uint64_t, std::size_t> held_;  // The case of each stream's blocked section.
  std::uint64_t held_octets_ = 0;
  std::set<std::uint64_t> cancelled_;
  bool unfinished_ = false;
};

void label_case(Turn& turn, Case& each) {
  const bool is_section = turn.request.kind != Request::Kind::inserts;
  const model::Findings& findings = is_section ? turn.section.findings : turn.inserts.findings;
  const bool is_doubtful = findings.fault || !findings.latitude.empty() || turn.inserts.doomed;
  each.expect = turn.fault() != nullptr && !findings.fields_uncertain ? Expectation::reject
                : is_doubtful && !turn.section.blocked                ? Expectation::either
                                                                      : Expectation::accept;
  if (turn.section.blocked) return;
  if (const model::Fault* rejection = findings.rejection()) each.error = rejection->cause;
  if (is_section && !findings.fault && !findings.fields_uncertain &&
      list_size(turn.section.fields) == turn.section.list_size)
    each.headers = std::move(turn.section.fields);
}

}  // namespace

const model::Fault* Turn::fault() const {
  if (inserts.findings.fault) return &*inserts.findings.fault;
  return section.findings.fault && !section.blocked ? &*section.findings.fault : nullptr;
}

Forecast forecast(const Story& story, const model::Format& format) {
  return Forecaster(story, format).run();
}

std::vector<Request> requests_of(const Story& story, const model::Format& format) {
  std::vector<Request> requests{
      {.kind = Request::Kind::settings, .settings = story.stream_settings}};
  for (const Turn& turn : forecast(story, format).turns) requests.push_back(turn.request);
  return requests;
}

bool label(Story& story, const model::Format& format) {
  if (role_of(story) == Role::encoder) return true;
  for (Case& each : story.cases) {
    if (each.tests_encoder()) continue;
    each.headers.reset();
    each.table.reset();
    each.table_size.reset();
    each.error.clear();
    each.expect = Expectation::accept;
    if (each.step == Step::feedback) each.wire.reset();
  }
  Forecast foreseen = forecast(story, format);
  for (Turn& turn : foreseen.turns) {
    using enum Request::Kind;
    const Request::Kind kind = turn.request.kind;
    if (kind == inserts || kind == section || kind == resume)
      label_case(turn, story.cases[turn.about]);
  }
  if (!foreseen.turns.empty()) story.cases.resize(foreseen.turns.back().request.case_index + 1);
  return !foreseen.is_impossible;
}

}  // namespace hpackcheck::streams

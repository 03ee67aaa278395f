// The QPACK suite, generator and triage, on our own codec with one habit changed at a time.
#include <boost/test/unit_test.hpp>
#include <functional>
#include <map>
#include <set>

#include "conformance/diff/differential.hpp"
#include "conformance/diff/findings/triage.hpp"
#include "conformance/diff/generate/generator.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/judge/replay.hpp"
#include "conformance/judge/streams/plot.hpp"
#include "conformance/model/decoder.hpp"
#include "conformance/story/writer.hpp"
#include "conformance/subject/in_process.hpp"
#include "conformance/suite/suite.hpp"

namespace hpackcheck::streams {
namespace {

using Verb = Request::Kind;
using Status = Answer::Status;

const model::Format& format() { return format_named("rfc9204"); }

// Stands between the judge and our codec.
using Habit = std::function<Answer(Request request, Endpoint& codec)>;

class Habitual final : public InProcess {
 public:
  explicit Habitual(Habit habit)
      : InProcess({.name = "habitual", .never_indexed = true}), habit_(std::move(habit)) {}

  std::unique_ptr<Endpoint> open(const Opening& opening) override {
    struct Changed final : Endpoint {
      Answer answer(const Request& request) override { return habit(request, *codec); }
      Habit habit;
      std::unique_ptr<Endpoint> codec;
    };
    auto changed = std::make_unique<Changed>();
    changed->habit = habit_;
    changed->codec = open_codec_streams(opening);
    return changed;
  }

 private:
  Habit habit_;
};

Habit before(Verb verb, const std::function<void(Request&)>& change) {
  return [=](Request request, Endpoint& codec) {
    if (request.kind == verb) change(request);
    return codec.answer(request);
  };
}

Habit after(std::set<Verb> verbs,
            const std::function<void(const Request&, Answer&, Endpoint&)>& change) {
  return [verbs = std::move(verbs), change](const Request& request, Endpoint& codec) {
    Answer answer = codec.answer(request);
    if (verbs.contains(request.kind)) change(request, answer, codec);
    return answer;
  };
}

Habit without_feedback_of(qpack::DecoderInstruction::Kind kind) {
  return after({Verb::feedback}, [=](const Request&, Answer& answer, Endpoint&) {
    const std::string all = std::exchange(answer.wire, {});
    for (const auto& each :
         qpack::parse_decoder_stream(all, format(), qpack::kLimits, false).elements) {
      if (each.element.kind != kind) answer.wire += all.substr(each.offset, each.length);
    }
  });
}

// The ids of the findings in a part of the suite.
std::set<std::string> findings_of(const Habit& habit, const std::vector<std::string>& parts) {
  Habitual subject(habit);
  const Profile unmeasured;
  const Examinee examinee{subject, format(), unmeasured};
  const auto triage = make_triage(examinee, {});
  std::size_t played = 0;
  const auto wants = [&](const std::string& id) {
    return std::any_of(parts.begin(), parts.end(),
                       [&](const std::string& part) { return id.starts_with("rfc9204/" + part); });
  };
  for_each_builtin_story(format(), wants, [&](const std::string& id, const Story& story) {
    ++played;
    if (const auto failure = replay(story, examinee, {.every_cutting = false}).failure)
      triage->add(id, story, *failure);
  });
  BOOST_TEST(played > 0U);
  std::set<std::string> ids;
  for (const Finding& finding : triage->conclude().all) {
    ids.insert(finding.id.substr(finding.id.find('-') + 1));
    BOOST_TEST((finding.shrunk && !finding.advice.empty()), finding.id);
    BOOST_TEST(failure_of(finding.story, examinee).has_value(),
               finding.id << " does not fail again");
  }
  return ids;
}

void expect(const std::string& finding, const std::vector<std::string>& parts, const Habit& habit) {
  BOOST_TEST_CONTEXT(parts.front()) {
    const std::set<std::string> wanted =
        finding.empty() ? std::set<std::string>() : std::set{finding};
    const std::set<std::string> found = findings_of(habit, parts);
    BOOST_TEST(found == wanted,
               "found " << found.size() << ", from " << (found.empty() ? "" : *found.begin())
                        << " to " << (found.empty() ? "" : *found.rbegin()) << ", for " << finding);
  }
}

BOOST_AUTO_TEST_CASE(each_fault_of_a_decoder_is_one_finding) {
  using enum qpack::DecoderInstruction::Kind;
  expect("decoder-too-many-blocked-streams", {"blocked/limit-1/", "blocked/limit-2/"},
         before(Verb::settings, [](Request& request) { ++request.settings.blocked_streams; }));
  expect(
      "decoder-wrap-around", {"insert-count/of-", "insert-count/wrap/100"},
      before(Verb::settings, [](Request& request) { request.settings.max_table_capacity += 32; }));
  expect("decoder-large-stream-id", {"feedback/acknowledged/stream"},
         before(Verb::section, [](Request& request) { request.number &= 0xffffffff; }));
  expect("decoder-acknowledgment-missing", {"feedback/acknowledged"},
         without_feedback_of(acknowledgment));
  expect("decoder-cancellation-missing", {"feedback/cancelled"}, without_feedback_of(cancellation));
  expect("decoder-never-indexed", {"never-indexed", "index/post-base-name/1"},
         after({Verb::section}, [](const Request&, Answer& answer, Endpoint&) {
           for (Field& field : answer.fields) field.never_indexed = false;
         }));
  expect("decoder-blocked", {"blocked/order", "cut/duplicate"},
         after({Verb::resume},
               [](const Request&, Answer& answer, Endpoint&) { answer.fields.clear(); }));
  expect("decoder-entry-evicted", {"index/relative/evicted"},
         after({Verb::section}, [](const Request&, Answer& answer, Endpoint&) {
           if (answer.status == Status::error) answer.status = Status::refused;
         }));
  expect("decoder-capacity-not-set", {"capacity/starts"},
         after({Verb::settings}, [](const Request& request, Answer&, Endpoint& codec) {
           const std::string wire =
               write(set_capacity(request.settings.max_table_capacity), 0, format()).value();
           codec.answer({.kind = Verb::inserts, .wire = wire});
         }));
}

BOOST_AUTO_TEST_CASE(each_fault_of_an_encoder_is_one_finding) {
  expect("encoder-too-many-blocked-streams", {"encoder/silent/one-new"},
         before(Verb::settings, [](Request& request) { ++request.settings.blocked_streams; }));
  expect("encoder-evicts-referenced", {"encoder/entries-only/one-new-twice-256-100"},
         after({Verb::send}, [](const Request& request, Answer&, Endpoint& codec) {
           using qpack::DecoderInstruction;
           const std::string wire =
               write(DecoderInstruction{DecoderInstruction::Kind::cancellation, {request.number}})
                   .value();
           codec.answer({.kind = Verb::acknowledge, .wire = wire});
         }));
  expect("encoder-increment-zero", {"encoder/invalid-feedback"},
         before(Verb::acknowledge, [](Request& request) {
           if (request.wire == std::string_view("\0", 1)) request.wire = {};
         }));
  expect("encoder-cut-feedback", {"encoder/feedback/acknowledgment"},
         before(Verb::acknowledge, [](Request& request) {
           if (!request.cuts.empty())
             request.wire.remove_prefix(std::exchange(request.cuts, {}).front());
         }));
}

BOOST_AUTO_TEST_CASE(what_is_left_to_a_library_is_no_finding) {
  const std::vector<std::string> parts{
      "feedback/count/c", "blocked/order",        "eviction/own", "insert-count/larger",
      "integer/static/",  "string/inserted-name", "encoder/valid"};
  expect("", parts, without_feedback_of(qpack::DecoderInstruction::Kind::increment));
  expect("", parts, after({Verb::settings}, [](const Request& request, Answer& answer, Endpoint&) {
           if (request.settings.max_table_capacity > 0) answer.status = Status::unsupported;
         }));
  // Its feedback comes one request late, and a stream error ends its connection.
  expect("", parts, [held = std::string()](const Request& request, Endpoint& codec) mutable {
    Answer answer = codec.answer(request);
    if (request.kind == Verb::feedback) std::swap(held, answer.wire);
    if (answer.status == Status::refused) answer.status = Status::error;
    return answer;
  });
}

BOOST_AUTO_TEST_CASE(generated_stories_reach_every_rule_and_survive_json_and_plots) {
  std::set<std::string> causes;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    const Story story = generate_story(
        format(), seed % 6 < 5 ? Flavour::nearly_valid : Flavour(seed / 6 % 5), seed);
    for (const Case& each : story.cases) causes.insert(each.error);
    if (seed % 6 < 4) continue;
    const std::string json = write_story(story);
    BOOST_TEST((write_story(read_story(json, "generated", vocabulary())) == json), seed);
    const Story again = story_of(plot_of(story, format()), format()).value();
    BOOST_REQUIRE_EQUAL(again.cases.size(), story.cases.size());
    for (std::size_t at = 0; at < story.cases.size(); ++at)
      BOOST_TEST((again.cases[at].wire == story.cases[at].wire), seed << ", case " << at);
  }
  for (const char* cause :
       {"index-out-of-range", "entry-evicted", "entry-too-large", "capacity-above-setting",
        "insert-count-invalid", "insert-count-too-small", "base-negative",
        "too-many-blocked-streams", "truncated", "huffman-eos"})
    BOOST_TEST(causes.contains(cause), cause);
}

BOOST_AUTO_TEST_CASE(a_seed_gives_the_same_conversation_with_every_compiler) {
  std::uint64_t hash = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    for (const char octet :
         write_story(generate_story(format(), static_cast<Flavour>(seed % 5), seed)))
      hash = hash * 1099511628211 + static_cast<unsigned char>(octet);
  }
  BOOST_TEST(hash == 660781370872249579U);
}

BOOST_AUTO_TEST_CASE(codec_and_model_agree_on_generated_stories) {
  const auto codec = make_codec();
  const auto model = make_model();
  for (const Comparison& each :
       run_differential({.formats = {&format()}, .stories = 150}, {codec.get(), model.get()})) {
    BOOST_TEST(each.passed == 150U);
  }
}

}  // namespace
}  // namespace hpackcheck::streams

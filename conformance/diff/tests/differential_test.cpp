#include "conformance/diff/differential.hpp"

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <set>

#include "conformance/diff/findings/reduction.hpp"
#include "conformance/diff/tests/faulty_subjects.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/judge/replay.hpp"
#include "conformance/story/writer.hpp"

namespace hpackcheck::testing {
namespace {

Comparison compare(const model::Format* format, Subject& implementation, std::uint64_t stories,
                   std::uint64_t seed = 1) {
  return run_differential({{format}, seed, stories}, {&implementation}).front();
}

Comparison compare(const FaultyCodec& codec, std::uint64_t stories, std::uint64_t seed = 1) {
  return compare(codec.format, *codec.implementation, stories, seed);
}

void check_saved_form(const Finding& difference, const FaultyCodec& codec) {
  const std::string text = write_story(difference.story);
  BOOST_TEST_MESSAGE(codec.implementation->traits().name << ", " << difference.stories << ": "
                                                         << text);
  const Story saved = read_story(text, difference.id, vocabulary());
  BOOST_TEST(saved.cases.size() <= 3U, text);
  BOOST_TEST(text.size() < 2000U, text);
  BOOST_TEST(!saved.section.empty());
  const Result result = replay(saved, {*codec.implementation, format_of(saved, "")});
  BOOST_REQUIRE(result.failure);
  BOOST_TEST(name_of(result.failure->kind) == name_of(difference.failure.kind));
  BOOST_TEST(name_of(replay(saved, {*make_codec(), *codec.format}).verdict()) == "passed", text);
  BOOST_TEST(std::none_of(saved.cases.begin(), saved.cases.end(),
                          [](const Case& each) { return each.table.has_value(); }),
             text);
}

// Never answers a block that has more than a few octets.
class Hanging final : public Subject {
 public:
  const Traits& traits() const override { return codec_->traits(); }
  Transcript converse(const Opening& opening, const std::vector<Request>& requests) override {
    const auto is_long = [](const Request& each) { return each.wire.size() > 12; };
    if (std::none_of(requests.begin(), requests.end(), is_long)) {
      return codec_->converse(opening, requests);
    }
    ++hangs;
    const std::vector<Request> answered(requests.begin(),
                                        std::find_if(requests.begin(), requests.end(), is_long));
    Transcript transcript = codec_->converse(opening, answered);
    transcript.breakdown = {Breakdown::Kind::hang, "no answer"};
    return transcript;
  }

  std::unique_ptr<Subject> another() override { return nullptr; }

  std::uint64_t hangs = 0;

 private:
  std::unique_ptr<InProcess> codec_ = make_codec();
};

}  // namespace

BOOST_AUTO_TEST_SUITE(differential)

BOOST_AUTO_TEST_CASE(the_codec_agrees_with_the_model_on_every_format) {
  const auto codec = make_codec();
  const auto comparisons = run_differential({model::formats(), 1, 500}, {codec.get()});
  BOOST_TEST(comparisons.size() == model::formats().size());
  for (const Comparison& comparison : comparisons) {
    BOOST_TEST(comparison.passed == 500U, comparison.format->properties().name);
    BOOST_TEST(comparison.tally.blocks > 500U);
    BOOST_TEST(comparison.tally.lists > 100U);
  }
}

BOOST_AUTO_TEST_CASE(each_fault_is_found_and_shrunk) {
  for (const FaultyCodec& codec : faulty_codecs()) {
    BOOST_TEST_CONTEXT(codec.format->properties().name << ": "
                                                       << codec.implementation->traits().name) {
      const Comparison comparison = compare(codec, 400);
      BOOST_TEST(!comparison.findings.empty());
      for (const Finding& difference : comparison.findings) check_saved_form(difference, codec);
    }
  }
}

BOOST_AUTO_TEST_CASE(duplicates_merge_and_different_faults_do_not) {
  const Comparison comparison = compare(three_size_update_faults(), 2000);
  std::multiset<std::string> signatures;
  std::uint64_t stories = 0;
  for (const Finding& difference : comparison.findings) {
    signatures.insert(difference.failure.signature());
    BOOST_TEST_MESSAGE(difference.id << ": " << write_story(difference.story));
    stories += difference.stories;
  }
  const std::multiset<std::string> expected{
      "rfc7541/decoder/accepts-invalid/size-update-after-field",
      "rfc7541/decoder/accepts-invalid/size-update-missing", "rfc7541/decoder/rejects-valid"};
  BOOST_TEST(signatures == expected, boost::test_tools::per_element());
  BOOST_TEST(stories == comparison.failed);
  BOOST_TEST(stories > 30U);
}

BOOST_AUTO_TEST_CASE(a_common_fault_does_not_hide_a_rare_one) {
  const Comparison comparison = compare(two_faults_with_one_symptom(), 1000);
  BOOST_TEST(comparison.failed > 200U);
  std::set<std::string> names;
  for (const Finding& difference : comparison.findings) names.insert(difference.id);
  BOOST_TEST(names.contains("rfc7541-decoder-huffman"));
  BOOST_TEST(names.contains("rfc7541-decoder-static-entry"));
}

BOOST_AUTO_TEST_CASE(the_seed_alone_decides_the_result) {
  const FaultyCodec codec = two_faults_with_one_symptom();
  const auto digest = [](const Comparison& comparison) {
    std::string text = std::to_string(comparison.tally.blocks);
    for (const Finding& each : comparison.findings) {
      text += each.id + std::to_string(each.stories) + write_story(each.story);
    }
    return text;
  };
  const std::string alone = digest(compare(codec, 100, 7));
  const auto other = make_codec();
  const auto together =
      run_differential({model::formats(), 7, 100}, {other.get(), codec.implementation.get()});
  BOOST_TEST(digest(together[model::formats().size()]) == alone);
  BOOST_TEST(digest(compare(codec, 100, 8)) != alone);
}

BOOST_AUTO_TEST_CASE(what_is_unsupported_is_asked_for_once) {
  const FaultyCodec codec = three_size_update_faults();
  const Comparison own = compare(codec, 50);
  BOOST_TEST((own.decodes && !own.encodes));
  BOOST_TEST(own.skipped == 1U);
  const Comparison other = compare(model::formats().back(), *codec.implementation, 50);
  BOOST_TEST(other.skipped == 2U);
  BOOST_TEST(other.passed + other.failed == 0U);
}

BOOST_AUTO_TEST_CASE(a_hang_gets_few_attempts) {
  Hanging hanging;
  const Comparison comparison = compare(model::formats().front(), hanging, 20);
  BOOST_TEST(comparison.failed > 5U);
  BOOST_TEST(comparison.findings.size() == 1U);
  // Three in measuring each direction, and three in shrinking.
  BOOST_TEST(hanging.hangs <= comparison.failed + 9);
}

BOOST_AUTO_TEST_CASE(a_symptom_overlooks_numbers_and_quotations) {
  const auto symptom = [](const char* words) {
    return symptom_of({.kind = Failure::Kind::rejects_valid, .actual = words});
  };
  BOOST_TEST(symptom("bad name \"a\"b\" at 0x1f") == symptom("bad name \"c\" at 7"));
  BOOST_TEST(symptom("can't read a name") != symptom("can't read a value"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace hpackcheck::testing

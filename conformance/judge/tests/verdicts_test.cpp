// docs/verdicts.md, rule by rule, on a foreign implementation that answers as it is told.
#include <boost/test/unit_test.hpp>
#include <utility>

#include "conformance/evidence/stories.hpp"
#include "conformance/judge/replay.hpp"
#include "conformance/subject/in_process.hpp"
#include "conformance/support/hex/hex.hpp"

namespace hpackcheck {
namespace {

using Status = Answer::Status;

const Answer kError{.status = Status::error};
const Answer kRefused{.status = Status::refused};
const Answer kUnsupported{.status = Status::unsupported};
const Answer kOk{};
const Answer kGet{.fields = {{":method", "GET"}}};

Answer block(std::string_view hex) { return {.wire = *from_hex(hex)}; }

class Scripted final : public Subject {
 public:
  explicit Scripted(Transcript transcript) : transcript_(std::move(transcript)) {}
  Scripted(const Answer& answer, const Answer& to_twin)
      : transcript_{.answers = {answer}}, to_twin_{{.answers = {to_twin}}} {}
  const Traits& traits() const override { return traits_; }
  Transcript converse(const Opening&, const std::vector<Request>&) override {
    return std::exchange(transcript_, to_twin_.value_or(transcript_));
  }
  std::unique_ptr<Subject> another() override { return nullptr; }

 private:
  Traits traits_{.never_indexed = true, .whole_blocks = true};
  Transcript transcript_;
  std::optional<Transcript> to_twin_;
};

std::string verdict_on(Subject& implementation, const std::string& cases,
                       std::string_view format = "", const Profile& profile = {}) {
  const Story story = read_story("{\"cases\": [" + cases + "]}", "test", vocabulary());
  const Result result = replay(story, {implementation, format_named(format), profile});
  return std::string(result.failure ? name_of(result.failure->kind) : name_of(result.verdict()));
}

std::string verdict(const std::string& cases, std::vector<Answer> answers,
                    std::string_view format = "") {
  Scripted scripted({.answers = std::move(answers)});
  return verdict_on(scripted, cases, format);
}

const std::string kAccept = R"({"wire": "82", "headers": [{":method": "GET"}]})";
const std::string kReject = R"({"wire": "80", "expect": "reject", "error": "index-zero"})";
const std::string kEither = R"({"wire": "20202082", "expect": "either"})";
const std::string kList = R"({"headers": [{":method": "GET"}]})";

BOOST_AUTO_TEST_SUITE(verdicts)

BOOST_AUTO_TEST_CASE(accept_and_reject) {
  BOOST_TEST(verdict(kAccept, {kGet}) == "passed");
  BOOST_TEST(verdict(kAccept, {kOk}) == "wrong-fields");
  BOOST_TEST(verdict(kAccept, {kError}) == "rejects-valid");
  BOOST_TEST(verdict(kAccept, {kRefused}) == "rejects-valid");
  BOOST_TEST(verdict(kReject, {kError}) == "passed");
  BOOST_TEST(verdict(kReject, {kOk}) == "accepts-invalid");
  BOOST_TEST(verdict(kReject, {kRefused}) == "accepts-invalid");
}

BOOST_AUTO_TEST_CASE(either_ends_at_an_error_and_goes_on_after_a_refusal) {
  const std::string story = kEither + "," + kAccept;
  BOOST_TEST(verdict(story, {kError, kError}) == "passed");
  BOOST_TEST(verdict(story, {kRefused, kGet}) == "passed");
  BOOST_TEST(verdict(story, {kRefused, kError}) == "rejects-valid");
  BOOST_TEST(verdict(story, {kOk, kGet}) == "wrong-fields");
}

BOOST_AUTO_TEST_CASE(an_unmarked_case_in_a_doubtful_class_is_either) {
  BOOST_TEST(verdict(R"({"wire": "0001410162", "headers": [{"A": "b"}]})", {kError}) == "passed");
}

BOOST_AUTO_TEST_CASE(the_twin_decides_on_a_rejection) {
  const auto after = [](const std::string& story, const Answer& to_twin) {
    Scripted scripted(kError, to_twin);
    return verdict_on(scripted, story);
  };
  const std::string upper_case = R"({"wire": "4001410162", "expect": "either"})";
  BOOST_TEST(after(upper_case, kError) == "passed");
  BOOST_TEST(after(upper_case, kOk) == "rejects-valid");
  BOOST_TEST(after(kAccept, kError) == "rejects-valid");
  BOOST_TEST(after(kEither, kOk) == "passed");
}

BOOST_AUTO_TEST_CASE(a_limit_counts_only_above_its_floor) {
  const auto verdict_under = [](std::uint64_t limit, std::size_t length) {
    Profile profile;
    profile.of(Role::encoder, Context::request)[Measure::value] = {limit, true};
    Scripted scripted(kError, kError);
    return verdict_on(scripted, R"({"headers": [{"a": ")" + std::string(length, 'a') + R"("}]})",
                      "", profile);
  };
  BOOST_TEST(verdict_under(5000, 5001) == "passed");
  BOOST_TEST(verdict_under(5000, 5000) == "rejects-valid");
  BOOST_TEST(verdict_under(1000, 4096) == "rejects-valid");
}

BOOST_AUTO_TEST_CASE(only_cookies_may_be_joined) {
  const auto joined = [](const std::string& name, const std::string& value) {
    return verdict(
        R"({"wire": "82", "headers": [{")" + name + R"(": "a"}, {")" + name + R"(": "b"}]})",
        {{.fields = {{name, value}}}});
  };
  BOOST_TEST(joined("cookie", "a; b") == "passed");
  BOOST_TEST(joined("cookie", "a;b") == "wrong-fields");
  BOOST_TEST(joined("set-cookie", "a; b") == "wrong-fields");
}

BOOST_AUTO_TEST_CASE(an_encoder_may_strip_connection_fields_if_that_is_its_habit) {
  const auto stripped = [](bool is_habit, const std::string& option) {
    Profile profile;
    profile.of(Role::encoder, Context::request).strips_connection_fields = is_habit;
    Scripted scripted({.answers = {block("82")}});
    return verdict_on(
        scripted,
        R"({"headers": [{":method": "GET"}, {"connection": ")" + option + R"("}, {"a": ""}]})", "",
        profile);
  };
  BOOST_TEST(stripped(true, "close, A") == "passed");
  BOOST_TEST(stripped(true, "close") == "wrong-fields");
  BOOST_TEST(stripped(false, "close, A") == "wrong-fields");
}

BOOST_AUTO_TEST_CASE(the_list_limit_is_advisory) {
  const std::string over = R"({"header_list_limit": 41, "wire": "82"})";
  for (const Answer& answer : {kError, kRefused, kGet}) {
    BOOST_TEST(verdict(over, {kOk, answer}) == "passed");
  }
  BOOST_TEST(verdict(over, {kOk, kOk}) == "wrong-fields");
  BOOST_TEST(verdict(R"({"header_list_limit": 42, "wire": "82"})", {kOk, kRefused}) ==
             "rejects-valid");
}

BOOST_AUTO_TEST_CASE(only_a_table_may_be_unsupported_without_a_skip) {
  BOOST_TEST(verdict(R"({"header_table_size": 4096, "wire": "82"})", {kUnsupported, kOk}) ==
             "skipped");
  const std::string with_table = R"({"wire": "82", "table": []})";
  BOOST_TEST(verdict(with_table, {kGet, kUnsupported}) == "passed");
  BOOST_TEST(verdict(with_table, {kGet, kGet}) == "wrong-table");
}

BOOST_AUTO_TEST_CASE(a_breakdown_fails_every_kind_of_case) {
  for (const std::string& story : {kAccept, kReject, kEither, kList}) {
    Scripted crashing({.breakdown = Breakdown{}});
    BOOST_TEST(verdict_on(crashing, story) == "crash");
  }
}

BOOST_AUTO_TEST_CASE(marks_follow_the_wire_where_a_story_is_silent) {
  const Answer marked{.fields = {{":method", "GET", true}}};
  BOOST_TEST(verdict(kAccept, {marked}) == "wrong-mark");
  BOOST_TEST(verdict(R"({"wire": "1203474554", "headers": [{":method": "GET"}]})", {marked}) ==
             "passed");
  BOOST_TEST(verdict(R"({"wire": "1203474554"})", {kGet}) == "wrong-mark");
}

BOOST_AUTO_TEST_CASE(order_matters_only_where_the_format_keeps_it) {
  const std::string story = R"({"wire": "8286", "headers": [{"a": "1"}, {"b": "2"}]})";
  const Answer swapped{.fields = {{"b", "2"}, {"a", "1"}}};
  BOOST_TEST(verdict(story, {swapped}) == "wrong-fields");
  BOOST_TEST(verdict(story, {swapped}, "hpack-05") == "passed");
  BOOST_TEST(verdict(story, {{.fields = {{"b", "2"}, {"a", "1"}, {"a", "1"}}}}, "hpack-05") ==
             "wrong-fields");
}

BOOST_AUTO_TEST_CASE(an_encoder_may_choose_any_representation) {
  for (const std::string_view hex : {"82", "0203474554", "1203474554", "2082"}) {
    BOOST_TEST(verdict(kList, {block(hex)}) == "passed");
  }
  BOOST_TEST(verdict(kList, {block("83")}) == "wrong-fields");
  BOOST_TEST(verdict(kList, {block("8220")}) == "invalid-block");
  BOOST_TEST(verdict(kList, {kError}) == "rejects-valid");
  const std::string upper = R"({"headers": [{"A": "b"}]})";
  BOOST_TEST(verdict(upper, {kError}) == "passed");
  BOOST_TEST(verdict(upper, {block("0001610162")}) == "passed");
  BOOST_TEST(verdict(R"({"headers": [{"name": "a", "value": "b", "never_indexed": true}]})",
                     {block("0001610162")}) == "wrong-mark");
}

BOOST_AUTO_TEST_CASE(an_encoder_must_signal_a_setting_below_its_maximum) {
  const auto after = [](const std::string& first, const std::string& last, std::string_view hex) {
    return verdict(R"({"earlier_table_sizes": [)" + first + R"(], "header_table_size": )" + last +
                       R"(, "headers": [{":method": "GET"}]})",
                   {kOk, kOk, block(hex)});
  };
  BOOST_TEST(after("5000", "6000", "82") == "passed");
  BOOST_TEST(after("100", "4096", "2082") == "passed");
  BOOST_TEST(after("100", "4096", "82") == "invalid-block");
  BOOST_TEST(after("100", "4096", "3fe11f82") == "invalid-block");
}

BOOST_AUTO_TEST_CASE(our_own_codec_has_no_latitude) {
  const auto builtin = make_codec();
  BOOST_TEST(verdict_on(*builtin, R"({"wire": "80", "expect": "reject", "error": "truncated"})") ==
             "wrong-cause");
  BOOST_TEST(verdict_on(*builtin, R"({"wire": "80", "expect": "either"})") == "rejects-valid");
  BOOST_TEST(verdict_on(*builtin, R"({"wire": "82", "expect": "either", "error": "truncated"})") ==
             "accepts-invalid");
  BOOST_TEST(verdict_on(*builtin, R"({"wire": "82", "table_size": 1})") == "wrong-table");
  BOOST_TEST(
      verdict_on(*builtin, R"({"wire": "82", "instructions": [{"op": "indexed", "index": 3}]})") ==
      "wrong-bytes");
}

BOOST_AUTO_TEST_CASE(exact_encoder_bytes_bind_the_built_in_codec) {
  const Story story{.encoder = EncoderPolicy{},
                    .cases = {{.wire = from_hex("0203474554"), .headers = kGet.fields}}};
  BOOST_TEST(replay(story, {*make_codec(), format_named("")}).failure.has_value());
  BOOST_TEST(!replay(story, {*make_model(), format_named("")}).failure.has_value());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck

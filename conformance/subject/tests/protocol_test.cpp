#include "conformance/subject/adapter/protocol.hpp"

#include <boost/test/unit_test.hpp>

#include "conformance/subject/adapter/server.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/process/process.hpp"

namespace hpackcheck {
namespace {

using protocol::Payload;
using protocol::read_answer;
using Words = std::vector<std::string>;

std::string line_for(const Request& request) {
  std::string line;
  protocol::write_request(line, request);
  return line;
}

struct Served {
  std::unique_ptr<InProcess> codec = make_codec();
  Server server{*codec};

  bool errs(std::string_view line) { return server.answer(line).starts_with("error"); }
  void open_decoder() { BOOST_TEST(server.answer("new decoder rfc7541 request") == "ok\n"); }
};

BOOST_AUTO_TEST_CASE(requests_are_words_of_hex) {
  const HeaderList fields{{"a", "", true}, {"", "\xff"}};
  BOOST_TEST(line_for({.kind = Request::Kind::encode, .fields = &fields}) == "encode 61::n :ff\n");
  BOOST_TEST(line_for({.kind = Request::Kind::decode}) == "decode\n");
  BOOST_TEST(line_for({.kind = Request::Kind::decode, .wire = "abc", .cuts = {0, 1, 1}}) ==
             "decode 61 6263\n");
  BOOST_TEST(line_for({.kind = Request::Kind::resize, .number = 0}) == "resize 0\n");
  BOOST_TEST(line_for({.kind = Request::Kind::table}) == "table\n");
}

BOOST_AUTO_TEST_CASE(answers_may_have_any_blanks_and_either_case) {
  const Answer answer = read_answer(" ok\t6A:6b  ::n \r", Payload::fields).value_or(Answer{});
  BOOST_TEST((answer.fields == HeaderList{{"j", "k"}, {"", "", true}}));
  BOOST_TEST(read_answer("ok 6162", Payload::octets).value_or(Answer{}).wire == "ab");
  BOOST_TEST(read_answer("error bad index\r", Payload::fields).value_or(Answer{}).text ==
             "bad index");
}

BOOST_AUTO_TEST_CASE(other_lines_are_not_answers) {
  for (const char* line : {"", "OK", "okay", "ok 61", "ok 6:62", "ok 61:6g", "ok 61:62:x"}) {
    BOOST_TEST(!read_answer(line, Payload::fields), line);
  }
  BOOST_TEST(!read_answer("ok 61 62", Payload::octets));
  BOOST_TEST(!read_answer("ok 61", Payload::nothing));
}

BOOST_AUTO_TEST_CASE(a_greeting_gives_a_name_and_traits) {
  const Traits traits = protocol::read_greeting("ok zed later never-indexed").value_or(Traits{});
  BOOST_TEST(traits.name == "zed");
  BOOST_TEST(traits.never_indexed);
  BOOST_TEST(!traits.whole_blocks);
  BOOST_TEST(!protocol::read_greeting("hello 1"));
}

BOOST_FIXTURE_TEST_CASE(the_server_keeps_one_context, Served) {
  open_decoder();
  BOOST_TEST(server.answer("decode 40 0161 0162") == "ok 61:62\n");
  BOOST_TEST(server.answer("decode 1001610163") == "ok 61:63:n\n");
  BOOST_TEST(server.answer("table") == "ok 61:62\n");
  BOOST_TEST(server.answer("limit 1") == "ok\n");
  BOOST_TEST(server.answer("decode be") == "refused\n");
  open_decoder();
  BOOST_TEST(server.answer("table") == "ok\n");
}

BOOST_FIXTURE_TEST_CASE(after_an_error_the_server_waits_for_new, Served) {
  BOOST_TEST(errs("decode 82"));
  for (const char* line : {"decode 80", "decode 8", "resize", "resize -1", "resize 4294967296",
                           "table 61", "encode 61", "new decoder rfc7541"}) {
    open_decoder();
    BOOST_TEST(errs(line), line);
    BOOST_TEST(errs("decode 82"), line);
  }
}

BOOST_FIXTURE_TEST_CASE(what_the_server_does_not_know_is_unsupported, Served) {
  for (const char* line : {"", "hello 2", "dance", "new decoder qpack request"}) {
    BOOST_TEST(server.answer(line) == "unsupported\n", line);
  }
  BOOST_TEST(errs("decode 82"));
}

BOOST_AUTO_TEST_CASE(commands_split_as_in_a_shell_without_expansion) {
  BOOST_TEST(split_command(" a\tb\n c ") == (Words{"a", "b", "c"}));
  BOOST_TEST(split_command(R"(a\ b 'c \d'"e" '')") == (Words{"a b", R"(c \de)", ""}));
  BOOST_TEST(split_command(R"("\"\\\$\n'")") == Words{R"("\$\n')"});
  BOOST_TEST(split_command("a\\\nb $HOME * ;") == (Words{"ab", "$HOME", "*", ";"}));
  for (const char* command : {"", " ", "'a", "\"a", "a\\"}) {
    BOOST_CHECK_THROW(split_command(command), InputError);
  }
}

}  // namespace
}  // namespace hpackcheck

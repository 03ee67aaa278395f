// What Indexing::adaptive stores, on the kinds of traffic that defeat simpler policies.
#include <boost/test/unit_test.hpp>

#include "codec/tests/heap.hpp"
#include "codec/tests/support.hpp"

namespace hpackcheck::codec {
namespace {

// Without Huffman coding, so that sizes are plain to see.
struct Sender {
  std::size_t send(const std::vector<Field>& fields) const {
    return encoder->encode(fields).block.size();
  }

  void send_new_ids(int count) {
    while (count-- > 0) send({{"x-id", std::to_string(next_id++)}});
  }

  // The crumbs of a cookie, each 200 octets long in the table. Returns the size of the last list.
  std::size_t send_crumbs(char first, int count, int times) const {
    std::vector<std::string> values;
    values.reserve(count);
    std::vector<Field> fields;
    fields.reserve(count);
    for (int at = 0; at < count; ++at) {
      fields.push_back({"cookie", values.emplace_back(162, static_cast<char>(first + at))});
    }
    while (times-- > 1) send(fields);
    return send(fields);
  }

  std::unique_ptr<Encoder> encoder = make_encoder({.policy = {.huffman = Huffman::never}});
  int next_id = 0;
};

BOOST_FIXTURE_TEST_SUITE(rfc7541_adaptive, Sender)

BOOST_AUTO_TEST_CASE(ever_new_values_do_not_push_a_repeating_field_out) {
  send_new_ids(500);
  send({{"server", "example"}});
  send({{"server", "example"}});
  send_new_ids(500);
  BOOST_TEST(send({{"server", "example"}}) == 1U);
}

BOOST_AUTO_TEST_CASE(a_value_that_repeats_is_stored_though_its_name_is_in_doubt) {
  send_new_ids(500);
  const std::vector<Field> favourite{{"x-id", "the one that comes again"}};
  send(favourite);
  send(favourite);
  BOOST_TEST(send(favourite) == 1U);
}

// Storing every field would evict each before its next use. Twenty fit.
BOOST_AUTO_TEST_CASE(a_list_that_overflows_the_table_keeps_what_fits) {
  for (const int count : {21, 30, 50}) {
    BOOST_TEST(Sender().send_crumbs('A', count, 3) <= 20 + (count - 20) * 166U);
    BOOST_TEST(Sender().send_crumbs('A', count, 100) <= 20 + (count - 20) * 166U);
  }
}

BOOST_AUTO_TEST_CASE(a_full_table_follows_a_change_of_traffic) {
  send_crumbs('A', 20, 1000);
  BOOST_TEST(send_crumbs('a', 20, 10) == 20U);
}

BOOST_AUTO_TEST_CASE(a_long_cookie_replaces_the_one_before) {
  for (const char letter : {'a', 'b', 'c', 'd'}) {
    const std::string cookie(2500, letter);
    send({{"cookie", cookie}});
    for (int use = 0; use < 10; ++use) BOOST_TEST(send({{"cookie", cookie}}) == 1U);
  }
}

BOOST_AUTO_TEST_CASE(a_long_value_displaces_any_number_of_idle_entries) {
  send_new_ids(500);
  const std::string token(3500, 't');
  send({{"authorization", token}});
  send({{"authorization", token}});
  BOOST_TEST(send({{"authorization", token}}) == 1U);
}

BOOST_AUTO_TEST_CASE(a_long_path_must_come_again_to_be_stored) {
  const std::string path(2000, 'p');
  BOOST_TEST(send({{":path", path}}) > path.size());
  BOOST_TEST(send({{":path", path}}) > path.size());
  BOOST_TEST(send({{":path", path}}) == 1U);
}

// Section 7.1: a right guess is neither found nor stored sooner than a wrong one.
BOOST_AUTO_TEST_CASE(a_value_that_may_not_be_stored_is_not_remembered) {
  const auto sizes_after = [](const Field& secret) {
    Sender sender;
    sender.send_new_ids(500);
    for (int use = 0; use < 5; ++use) sender.send({secret});
    std::vector<std::size_t> sizes(3);
    for (std::size_t& size : sizes) size = sender.send({{"x-id", "the guess of an attacker"}});
    return sizes;
  };
  const std::string_view right = "the guess of an attacker";
  const auto wrong = sizes_after({"x-id", "the guess of an attacked", true});
  BOOST_TEST(sizes_after({"x-id", right, true}) == wrong);
  BOOST_TEST(sizes_after({.name = "x-id", .value = right, .indexing = Indexing::never}) == wrong);
  BOOST_TEST(sizes_after({"x-id", right}) != wrong);
}

BOOST_AUTO_TEST_CASE(an_encoder_takes_at_most_32_kib_for_the_usual_table) {
  const std::size_t before = testing::heap_in_use();
  const Sender sender;
  for (int id = 0; id < 50'000; ++id) {
    const std::string text = std::to_string(id / 3);
    sender.send({{text, ""}, {"a", text}});
  }
  BOOST_TEST(testing::heap_in_use() - before <= 32 * 1024U);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::codec

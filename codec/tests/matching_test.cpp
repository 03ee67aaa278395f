#include "codec/common/matching.hpp"

#include <boost/test/unit_test.hpp>
#include <string>

namespace hpackcheck::codec {
namespace {

BOOST_AUTO_TEST_CASE(a_comparison_reads_every_octet_at_every_length) {
  for (std::size_t size = 0; size < 4 * kWideStep; ++size) {
    const std::string text(size, 'a');
    std::string other = text;
    std::size_t differences = 0;
    for (char& octet : other) {
      octet = 'b';
      differences += !equal_in_constant_time(text, other);
      octet = 'a';
    }
    BOOST_TEST(differences == size);
    BOOST_TEST(equal_in_constant_time(text, other));
  }
}

}  // namespace
}  // namespace hpackcheck::codec

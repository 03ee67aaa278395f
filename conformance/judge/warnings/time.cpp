// Time that grows faster than the input. The same octets are sent as one large piece and as sixteen
// small ones: linear work takes as long for both, and quadratic work up to sixteen times as long.
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "conformance/judge/warnings/warnings.hpp"
#include "conformance/support/clock.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::warnings {
namespace {

constexpr std::size_t kPieces = 16;
constexpr double kMargin = 4;
// Anything shorter may be the scheduler's doing, and does no harm.
constexpr double kShortestSeconds = 0.004;
// The best time of each counts. A busy machine would have to slow the one every time, and never the
// other.
constexpr int kRepeats = 5;

using CaseOfSize = std::function<Case(std::size_t size)>;

// Nothing after a breakdown.
std::optional<double> seconds_for(const Examinee& examinee, Role role, const Case& each,
                                  std::size_t count) {
  const Story story{.cases = {each}};
  const std::vector<Request> requests = requests_for(story, role);
  const Stopwatch stopwatch;
  while (count-- > 0) {
    if (converse(examinee, role, requests).breakdown) return std::nullopt;
  }
  return stopwatch.seconds();
}

// The size rises slowly, so that a slow subject is found out long before it seems to hang.
std::optional<std::size_t> size_that_is_slow(const Examinee& examinee, Role role,
                                             std::size_t largest, const CaseOfSize& case_of) {
  for (std::size_t size = 0; size < largest;) {
    size = std::min(std::max<std::size_t>(4 * size, 2048), largest);
    const Case whole = case_of(size);
    const Case piece = case_of(size / kPieces);
    double at_once = std::numeric_limits<double>::max();
    double in_pieces = at_once;
    for (int repeat = 1; true; ++repeat) {
      const auto large = seconds_for(examinee, role, whole, 1);
      if (large && *large < kShortestSeconds) break;
      const auto small = seconds_for(examinee, role, piece, kPieces);
      if (!large || !small) return std::nullopt;
      at_once = std::min(at_once, *large);
      in_pieces = std::min(in_pieces, *small);
      if (at_once < kMargin * in_pieces) break;
      if (repeat == kRepeats) return size;
    }
  }
  return std::nullopt;
}

class TimeInquiry {
 public:
  TimeInquiry(const Examinee& examinee, Role role, std::vector<Finding>& found)
      : examinee_(examinee), role_(role), choices_(examinee.profile.of(role)), found_(found) {}

  void run() {
    if (!choices_.measured) return;
    const std::size_t longest = choices_[Measure::value].largest;
    const auto string = [&](const CaseOfSize& case_of) {
      return tries("string", "a string's length", longest, case_of,
                   "Append to a buffer that grows geometrically, and keep the bits in hand in a "
                   "fixed-size word.");
    };
    if (role_ == Role::encoder) {
      string([this](std::size_t size) { return Case{.headers = with_value(size)}; });
      return;
    }
    const bool strings_are_slow =
        string([this](std::size_t size) { return value_block(size, false); }) ||
        string([this](std::size_t size) { return value_block(size, true); });
    const auto integer = [&](char octet) {
      return tries(
          "integer", "an integer's length", 128 * 1024,
          [&](std::size_t size) { return integer_block(size, octet); },
          "Reject an integer as soon as it has more continuation octets than any that you "
          "support.");
    };
    if (!integer('\x80')) integer('\xff');
    const Traits& traits = examinee_.subject.traits();
    if (strings_are_slow || traits.whole_blocks || traits.peer) return;
    tries(
        "fragments", "the number of fragments", longest,
        [this](std::size_t size) { return octet_by_octet(size); },
        "Keep your place between fragments, rather than copying or parsing all that has come so "
        "far again.");
  }

 private:
  bool tries(std::string_view name, std::string_view what, std::size_t largest,
             const CaseOfSize& case_of, std::string advice) {
    if (!size_that_is_slow(examinee_, role_, largest, case_of)) return false;
    found_.push_back(warning(
        examinee_, role_,
        {fmt::format("quadratic-{}", name),
         fmt::format("takes time that grows faster than {}", what), "RFC 9113, section 10.5",
         fmt::format("about as long for one large input as for {} that together are as large",
                     kPieces),
         fmt::format("over {} times as long, in each of {} tries, with at most {} octets", kMargin,
                     kRepeats, grouped(largest)),
         std::move(advice)}));
    return true;
  }

  HeaderList with_value(std::size_t size) const {
    HeaderList fields = choices_.wanted_pseudo_headers;
    fields.push_back({"x", std::string(size, 'e')});
    return fields;
  }

  Case value_block(std::size_t size, bool huffman) const {
    return block_of(examinee_, {literal("x", {std::string(size, 'e'), huffman})});
  }

  Case integer_block(std::size_t size, char octet) const {
    return block_of(examinee_, {{.operation = Operation::literal,
                                 .storage = Storage::ephemeral,
                                 .number = {.verbatim = std::string(size, octet) + '\0'},
                                 .values = {Text{"v"}}}});
  }

  Case octet_by_octet(std::size_t size) const {
    Case each = value_block(size, false);
    each.cuts.resize(each.wire->size() - 1);
    std::iota(each.cuts.begin(), each.cuts.end(), 1);
    return each;
  }

  const Examinee& examinee_;
  Role role_;
  const Choices& choices_;
  std::vector<Finding>& found_;
};

}  // namespace

void inquire_into_time(const Examinee& examinee, std::vector<Finding>& found) {
  for (const Role role : {Role::decoder, Role::encoder}) TimeInquiry(examinee, role, found).run();
}

}  // namespace hpackcheck::warnings

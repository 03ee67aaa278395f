// What a subject chooses where the RFCs let it (RFC 7541, sections 5.1 and 7.4; RFC 9113, sections
// 8.1.1, 8.2, 8.3 and 10.5.1). It is then held to its own choices: see docs/verdicts.md.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "conformance/model/format.hpp"
#include "conformance/subject/subject.hpp"

namespace hpackcheck {

// The ways in which a list can be too large. A field is a name and a value together.
enum class Measure : std::uint8_t { value, name, field, fields, list };
inline constexpr std::array kMeasures{Measure::value, Measure::name, Measure::field,
                                      Measure::fields, Measure::list};

std::string_view name_of(Measure measure);
// A limit below its floor breaks ordinary traffic, and excuses nothing.
std::uint64_t floor_of(Measure measure);
// The least integer that takes four continuation octets after any prefix.
inline constexpr std::uint64_t kIntegerFloor = 255 + (1 << 21);

struct Bound {
  std::uint64_t largest = 64 * 1024;  // That is known to be accepted.
  bool is_limit = false;              // One more is not. Otherwise no more was tried.
};

// Of one role in one direction.
struct Choices {
  bool supported = true;
  bool broken = false;  // It crashes, hangs or talks nonsense on the simplest input.
  bool measured = false;

  std::array<Bound, kMeasures.size()> bounds{};
  // Of the largest list, without the 32 for each field. Not every library counts those.
  std::uint64_t list_octets = 64 * 1024;
  Bound integer{0x7fffffff};
  std::optional<std::uint32_t> most_continuation_octets{};

  bool wants_messages = false;            // A list with any pseudo-header must have them all.
  HeaderList wanted_pseudo_headers{};     // Of a plain message, if it takes no trailers either.
  std::vector<std::string> refusals{};    // The kinds of field that it turns down.
  bool regroups_cookies = false;          // It joins or splits them (RFC 9113, section 8.2.3).
  bool strips_connection_fields = false;  // An encoder may (RFC 9113, section 8.2.2).
  bool takes_settings = true;
  bool takes_list_limit = true;
  // A peer has each role in only one direction, and these choices stand for both.
  std::optional<PeerTraits> peer{};

  const Bound& operator[](Measure measure) const {
    return bounds[static_cast<std::size_t>(measure)];
  }
  Bound& operator[](Measure measure) { return bounds[static_cast<std::size_t>(measure)]; }

  // A plain, valid list of just that size, and no larger than need be by the other measures.
  HeaderList list_of(Measure measure, std::uint64_t size) const;
  // Nothing if none was found, or if it only follows from another limit.
  std::optional<std::uint64_t> limit_on(Measure measure) const;

  // Whether the list is larger than the subject has to take. With `coded`, each string counts as
  // long as its Huffman code.
  bool is_past_limits(const HeaderList& fields, const model::HuffmanTable* coded = nullptr) const;
  // The same of a block as it travels.
  bool is_past_limits(const Instructions& block, std::size_t octets,
                      const model::HuffmanTable& code) const;
};

class Profile {
 public:
  const Choices& of(Role role, Context context = Context::request) const {
    return choices_[place(role, context)];
  }
  Choices& of(Role role, Context context) { return choices_[place(role, context)]; }

  bool has_streams = false;  // Its format has.

 private:
  static std::size_t place(Role role, Context context) {
    return 2 * static_cast<std::size_t>(role) + static_cast<std::size_t>(context);
  }

  std::array<Choices, 4> choices_{};
};

// Asks in the plainest form. No setting above `largest_setting` is tried.
Profile measure_profile(Subject& subject, const model::Format& format,
                        std::uint32_t largest_setting = 0x7fffffff);

// The list in the plainest form: raw literals without indexing. Nothing if the format cannot say
// it.
std::optional<std::string> plain_block(const model::Format& format, Context context,
                                       const HeaderList& fields);

// Puts requests for blocks to a fresh context, in the words that its format takes.
Transcript ask_afresh(Subject& subject, const model::Format& format, Role role, Context context,
                      const std::vector<Request>& requests);
// Puts the list to a fresh context in that form, under the list limit if there is one.
Transcript ask_plainly(Subject& subject, const model::Format& format, Role role, Context context,
                       const HeaderList& fields, std::optional<std::uint64_t> limit = {});
// Whether there is an answer to every request, and the last is `ok`.
bool ends_well(const Transcript& transcript);

// A subject in one format, with what is known of its choices there.
struct Examinee {
  Subject& subject;
  const model::Format& format;
  const Profile& profile = unmeasured();

  // It excuses only what no subject need take.
  static const Profile& unmeasured() {
    static const Profile kNone;
    return kNone;
  }
};

}  // namespace hpackcheck

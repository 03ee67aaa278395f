// A story: one direction of one connection. docs/stories.md describes its JSON form.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "conformance/story/field.hpp"
#include "conformance/story/instruction.hpp"

namespace hpackcheck {

enum class Expectation : std::uint8_t { accept, reject, either };

enum class Role : std::uint8_t { decoder, encoder };

// How a block travels to a server, which must decode it even where it has no use for it (RFC 9113,
// sections 4.3 and 5.1). To any other subject these are all alike.
enum class Carriage : std::uint8_t { message, trailers, trailers_after_reset, excess_stream };

// What a case does in a format with several streams, which is QPACK. Any other has only blocks.
enum class Step : std::uint8_t {
  block,  // A field section for a decoder, or a list for an encoder, on the stream `number`.

  // For a decoder.
  inserts,   // The wire is octets of the encoder stream.
  cancel,    // The stream `number` is reset.
  feedback,  // It is asked for its decoder stream. The wire is what our own decoder writes there.

  // For an encoder. What a decoder may say depends on what it was sent, so the judge writes the
  // last three. One that is to be accepted is left out if there is nothing to acknowledge. One that
  // is to be rejected goes beyond all that there is.
  acknowledge,     // The wire is octets of the decoder stream.
  acknowledgment,  // Of the oldest section that is outstanding on the stream `number`.
  cancellation,    // Of the stream `number`.
  increment,       // By `number` at most; or, to be rejected, by `number` too many.
};

// RFC 9204, section 5: what the decoder has announced.
struct StreamSettings {
  std::uint64_t max_table_capacity = 0;
  std::uint64_t blocked_streams = 0;

  bool operator==(const StreamSettings&) const = default;
};

struct EncoderPolicy {
  enum class Huffman : std::uint8_t { never, always, when_shorter };

  Huffman huffman = Huffman::when_shorter;
  Indexing indexing = Indexing::adaptive;

  bool operator==(const EncoderPolicy&) const = default;
};

// How a fuzz input says much in few octets. JSON has no form for it, and the judge gets a story
// only once this has been spelt out.
struct Shorthand {
  std::uint32_t repeats = 0;                      // How many more times the case is sent.
  std::vector<std::uint32_t> fragment_lengths{};  // Taken in turn, again and again.
  std::uint32_t copies = 0;                       // How many more times the list holds its fields.
  bool numbered = false;  // A serial number ends each value, so that none comes twice.

  // For a format with streams.
  std::uint32_t reach = 0;  // How many of the cases before it are repeated with it.
  std::uint32_t pace = 0;   // If not 0, a section arrives so many octets to a step.
  std::uint32_t delay = 0;  // How many steps pass between its entries' coming and its resumption.

  bool operator==(const Shorthand&) const = default;
};

// What a fuzz input sets in our own codec. The numbers are part of its binary form.
enum class CodecOption : std::uint8_t {
  split_nul_values = 1,
  integer_value = 2,
  integer_octets = 3,
  string_length = 4,
  group_limit = 5,
  entry_limit = 6,
  table_size_limit = 7,
  group = 8,
  held_sections = 9,
  cut_field_lines = 10,
};

struct Case {
  std::string description{};
  std::string section{};

  // The values of SETTINGS_HEADER_TABLE_SIZE acknowledged since the last case, in order.
  std::vector<std::uint32_t> settings{};
  std::optional<std::uint64_t> header_list_limit{};

  std::optional<std::string> wire{};
  // Offsets in `wire`, never descending, at which it is cut into fragments.
  std::vector<std::size_t> cuts{};
  Carriage carriage = Carriage::message;
  std::optional<Instructions> instructions{};
  std::optional<HeaderList> headers{};

  Expectation expect = Expectation::accept;
  std::string error{};  // A cause from docs/codec.md.

  std::optional<HeaderList> table{};
  std::optional<std::uint64_t> table_size{};
  std::optional<HeaderList> reference_set{};

  Shorthand shorthand{};
  std::optional<EncoderPolicy> policy{};  // In a fuzz input, of our own encoder from here on.

  Step step = Step::block;
  std::optional<std::uint64_t> number{};  // A block without one has a stream to itself.

  bool tests_encoder() const { return step >= Step::acknowledge || (headers && !wire); }
  bool operator==(const Case&) const = default;
};

struct Story {
  std::string description{};
  std::string section{};
  std::string format{};  // Empty if the file names neither a format nor a draft.
  Context context = Context::request;
  // Under this policy the built-in encoder must write exactly each case's wire.
  std::optional<EncoderPolicy> encoder{};
  std::vector<Case> cases{};
  // Connections that the subject has first, for a fault that needs what one of them leaves behind.
  std::vector<Story> earlier{};
  std::map<CodecOption, std::uint32_t> options{};
  StreamSettings stream_settings{};

  std::optional<std::uint32_t> option(CodecOption which) const {
    const auto found = options.find(which);
    return found == options.end() ? std::nullopt : std::optional(found->second);
  }
  bool operator==(const Story&) const = default;
};

inline void start_with_setting(Story& story, std::uint32_t setting) {
  if (story.cases.empty()) return;
  std::vector<std::uint32_t>& settings = story.cases.front().settings;
  settings.insert(settings.begin(), setting);
}

// The side that it tests, or tests first.
inline Role role_of(const Story& story) {
  for (const Case& each : story.cases) {
    if ((each.wire || each.step != Step::block) && !each.tests_encoder()) return Role::decoder;
  }
  return Role::encoder;
}

// The stream of a case that has one. Requests travel on streams 0, 4, 8 and so on.
inline std::uint64_t stream_of(const Story& story, std::size_t case_index) {
  return story.cases[case_index].number.value_or(4 * case_index);
}

// About how long the story takes to send and to check, in octets.
inline std::uint64_t weight_of(const Story& story) {
  std::uint64_t weight = 0;
  for (const Case& each : story.cases) {
    weight += kFieldOverhead + each.settings.size() + (each.wire ? each.wire->size() : 0);
    if (each.headers) weight += list_size(*each.headers);
  }
  return weight;
}

}  // namespace hpackcheck

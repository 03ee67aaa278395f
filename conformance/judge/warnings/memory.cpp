// Memory that grows with a connection's age, though its table does not (RFC 7541, section 7.3).
#include <fmt/format.h>

#include "conformance/judge/streams/author.hpp"
#include "conformance/judge/warnings/warnings.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::warnings {
namespace {

constexpr std::size_t kListsInRound = 128;
constexpr std::size_t kFieldsInList = 45;
constexpr std::size_t kRoundsToWarmUp = 2;
constexpr std::uint64_t kLeastGrowth = 32 * 1024;
// A leak holds about what was sent. What grows much faster is garbage that has yet to be collected.
constexpr std::uint64_t kMostGrowth = 1200 * 1024;

// New entries, most of them tiny.
HeaderList entries_number(std::size_t number) {
  HeaderList entries;
  for (std::size_t at = 0; at < kFieldsInList; ++at) {
    const std::string serial = fmt::format("{:x}", number * kFieldsInList + at);
    entries.push_back({"x" + serial, serial + std::string(at == 0 ? 1000 : 0, 'e')});
  }
  return entries;
}

// An encoder gets each twice, as it may store only what repeats.
Story block_story(const Examinee& examinee, Role role, std::size_t lists) {
  Story story;
  for (std::size_t number = 0; number < lists; ++number) {
    HeaderList fields = examinee.profile.of(role).wanted_pseudo_headers;
    Instructions block;
    for (const Field& field : entries_number(number)) {
      if (role == Role::decoder)
        block.push_back(literal(field.name, {field.value}, Storage::stored));
      if (role == Role::encoder) fields.insert(fields.end(), 2, field);
    }
    story.cases.push_back(role == Role::decoder ? block_of(examinee, block)
                                                : Case{.headers = std::move(fields)});
  }
  return story;
}

// The same entries on the encoder stream, and a section that waits for them. Every other one of
// those is cancelled.
Story stream_story(const Examinee& examinee, std::size_t lists) {
  streams::Author author(examinee.format, {4096, 2});
  author.open_table();
  for (std::size_t number = 0; number < lists; ++number) {
    for (const Field& field : entries_number(number)) author.insert(field);
    for (int round = 0; round < 2; ++round) {
      for (const Field& field : examinee.profile.of(Role::decoder).wanted_pseudo_headers)
        author.line(streams::literal_line({field.name}, {field.value}));
      author.refer(author.newest()).line(streams::literal_line({"x"}, {std::string(300, 'e')}));
      author.overtake();
    }
    author.cancel(author.next_stream() - 4).deliver().feedback();
  }
  return story_of(author.finish(), examinee.format).value();
}

// In a new process, since memory that was freed would be used again and hide the growth.
bool grows_in_every_round(const Examinee& examinee, Role role, std::size_t rounds) {
  const bool has_encoder_stream = examinee.format.properties().streams && role == Role::decoder;
  // The adapter runs ahead of its answers, so one round more keeps it from reaching the end early.
  const std::size_t all_rounds = kRoundsToWarmUp + rounds + 1;
  const Story story = has_encoder_stream ? stream_story(examinee, all_rounds * kListsInRound)
                                         : block_story(examinee, role, all_rounds * kListsInRound);
  std::vector<Request> requests =
      has_encoder_stream ? streams::requests_of(story, examinee.format) : requests_for(story, role);
  for (std::size_t round = 0; round <= rounds; ++round)
    requests[(kRoundsToWarmUp + round) * requests.size() / all_rounds].weigh = true;
  examinee.subject.rest();
  const Transcript transcript = converse(examinee, role, requests);
  // A stream that cannot be cancelled stays, by the story's own doing.
  for (std::size_t at = 0; at < transcript.answers.size(); ++at) {
    if (requests[at].kind == Request::Kind::cancel &&
        transcript.answers[at].status != Answer::Status::ok)
      return false;
  }
  const std::vector<std::uint64_t>& memory = transcript.memory;
  // Two rounds at a time, because an allocator takes its memory in steps.
  for (std::size_t round = 2; round < memory.size(); ++round) {
    const std::uint64_t before = memory[round - 2];
    if (memory[round] < before + 2 * kLeastGrowth) return false;
  }
  return ends_well(transcript) && memory.back() < memory.front() + rounds * kMostGrowth;
}

}  // namespace

void inquire_into_memory(const Examinee& examinee, std::vector<Finding>& found) {
  constexpr std::size_t kFirstLook = 3;
  constexpr std::size_t kConfirmation = 40;
  for (const Role role : {Role::decoder, Role::encoder}) {
    if (!examinee.profile.of(role).measured || !grows_in_every_round(examinee, role, kFirstLook) ||
        !grows_in_every_round(examinee, role, kConfirmation)) {
      continue;
    }
    found.push_back(warning(examinee, role,
                            {"memory-grows", "holds more memory the longer a connection lasts",
                             "7.3", "no growth once the table is full",
                             fmt::format("steady growth through {} new fields",
                                         grouped(kConfirmation * kListsInRound * kFieldsInList)),
                             "Release an entry, and all that points to it, when it is evicted."}));
  }
}

}  // namespace hpackcheck::warnings

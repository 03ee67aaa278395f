// Memory that grows with a connection's age, though its table does not (RFC 7541, section 7.3).
#include <fmt/format.h>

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

// New entries, most of them tiny. An encoder gets each twice, as it may store only what repeats.
Case list_number(const Examinee& examinee, Role role, std::size_t number) {
  HeaderList fields = examinee.profile.of(role).wanted_pseudo_headers;
  Instructions block;
  for (std::size_t at = 0; at < kFieldsInList; ++at) {
    const std::string serial = fmt::format("{:x}", number * kFieldsInList + at);
    const Field field{"x" + serial, serial + std::string(at == 0 ? 1000 : 0, 'e')};
    if (role == Role::decoder) block.push_back(literal(field.name, {field.value}, Storage::stored));
    if (role == Role::encoder) fields.insert(fields.end(), 2, field);
  }
  return role == Role::decoder ? block_of(examinee, block) : Case{.headers = std::move(fields)};
}

// In a new process, since memory that was freed would be used again and hide the growth.
bool grows_in_every_round(const Examinee& examinee, Role role, std::size_t rounds) {
  Story story;
  // The adapter runs ahead of its answers, so one round more keeps it from reaching the end early.
  while (story.cases.size() < (kRoundsToWarmUp + rounds + 1) * kListsInRound) {
    story.cases.push_back(list_number(examinee, role, story.cases.size()));
  }
  std::vector<Request> requests = requests_for(story, role);
  for (std::size_t round = 0; round <= rounds; ++round)
    requests[(kRoundsToWarmUp + round) * kListsInRound].weigh = true;
  examinee.subject.rest();
  const Transcript transcript = converse(examinee, role, requests);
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

// RFC 9204, sections 7.3 and 7.4: what a few octets can make a decoder hold.
#include <fmt/format.h>

#include <functional>

#include "conformance/judge/streams/author.hpp"
#include "conformance/judge/warnings/warnings.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::warnings {
namespace {

using streams::Author;

Story story_with(const Examinee& examinee, StreamSettings settings,
                 const std::function<void(Author&)>& write) {
  Author author(examinee.format, settings);
  if (settings.max_table_capacity > 0) author.open_table();
  for (const Field& field : examinee.profile.of(Role::decoder).wanted_pseudo_headers)
    author.line(streams::literal_line({field.name}, {field.value}));
  write(author);
  return story_of(author.finish(), examinee.format).value();
}

bool takes_all(const Examinee& examinee, const Story& story) {
  const Transcript transcript =
      converse(examinee, Role::decoder, streams::requests_of(story, examinee.format));
  return ends_well(transcript) && transcript.answers.front().status == Answer::Status::ok;
}

void inquire_into_section_limit(const Examinee& examinee, std::vector<Finding>& found) {
  constexpr std::uint64_t kSectionLimit = 500;
  const Field half{"a", std::string(kSectionLimit / 2, 'a')};
  const auto over_limit = [&](StreamSettings settings, const streams::Line& line, int count) {
    return story_with(examinee, settings, [&](Author& author) {
      if (settings.max_table_capacity > 0) author.insert(half);
      while (count-- > 0) author.line(line);
      author.section().heading.header_list_limit = kSectionLimit;
      settings.blocked_streams > 0 ? author.overtake().deliver() : author.send();
    });
  };
  const std::pair<std::string_view, Story> excesses[] = {
      {"", over_limit({}, streams::literal_line({"a"}, {half.value}), 4)},
      {" to static entries", over_limit({}, streams::static_line(85), 20)},
      {" to dynamic entries", over_limit({4096, 0}, streams::entry_line(0), 4)},
      {" to a section that was blocked", over_limit({4096, 1}, streams::entry_line(0), 4)},
      {" to many small fields", over_limit({}, streams::literal_line({"a"}, {}), 40)}};
  for (const auto& [form, story] : excesses) {
    if (!takes_all(examinee, story)) continue;
    found.push_back(warning(
        examinee, Role::decoder,
        {"list-limit-not-applied", fmt::format("takes a list limit and does not apply it{}", form),
         "RFC 9114, section 4.2.2",
         fmt::format("a refusal, since the list is over the limit of {}", kSectionLimit),
         "accepted",
         "Count name + value + 32 for each field as it is emitted, whatever its representation."},
        story));
    return;
  }
}

void inquire_into_section_expansion(const Examinee& examinee, std::vector<Finding>& found) {
  constexpr std::size_t kReferences = 1100;
  const Field entry{"a", std::string(4000, 'a')};
  Story story = story_with(examinee, {4096, 0}, [&](Author& author) {
    author.insert(entry);
    for (std::size_t count = 0; count < kReferences; ++count) author.refer(0);
  });
  if (!takes_all(examinee, story)) return;
  story.cases.back().headers.reset();
  const std::string actual = fmt::format("a section of {} octets gives a list of {}",
                                         grouped(story.cases.back().wire->size()),
                                         grouped(kReferences * list_size({entry})));
  found.push_back(warning(
      examinee, Role::decoder,
      {"unbounded-expansion", "lets a small section expand without bound", "7.3",
       "a limit on the list, or a way to set one", actual,
       "Limit the size of a list, or make sure that every caller does so as the fields arrive."},
      std::move(story)));
}

// The encoder stream has no frame whose length could bound it.
void inquire_into_endless_entry(const Examinee& examinee, std::vector<Finding>& found) {
  constexpr std::uint64_t kDeclared = 1 << 28;
  constexpr std::size_t kSent = 1 << 20;
  const Text endless{.octets = std::string(kSent, 'a'), .length = Integer{kDeclared}};
  for (const streams::Change& change :
       {streams::insertion({"a"}, endless), streams::insertion(endless, {})}) {
    Story story = story_with(examinee, {4096, 0}, [&](Author& author) {
      author.section() = {};
      author.change(change).deliver();
    });
    if (!takes_all(examinee, story)) continue;
    found.push_back(warning(
        examinee, Role::decoder,
        {"endless-entry", "goes on reading an entry that can never fit its table", "7.4",
         "an error, as soon as the length shows that the entry is above the capacity of 4,096",
         fmt::format("{} of the {} octets that it declares are taken", grouped(kSent),
                     grouped(kDeclared)),
         "Compare a string's declared length with the capacity before buffering any of it."}));
    return;
  }
}

}  // namespace

void inquire_into_stream_limits(const Examinee& examinee, std::vector<Finding>& found) {
  const Choices& choices = examinee.profile.of(Role::decoder);
  if (!choices.measured) return;
  (choices.takes_list_limit ? inquire_into_section_limit : inquire_into_section_expansion)(examinee,
                                                                                           found);
  inquire_into_endless_entry(examinee, found);
}

}  // namespace hpackcheck::warnings

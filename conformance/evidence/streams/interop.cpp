#include "conformance/evidence/streams/interop.hpp"

#include <fmt/format.h>

#include <charconv>
#include <filesystem>
#include <set>
#include <utility>

#include "conformance/evidence/lists/lists.hpp"
#include "conformance/evidence/streams/recording.hpp"
#include "conformance/http2/frame.hpp"
#include "conformance/model/rfc9204/instructions.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

constexpr std::size_t kRecordHeaderSize = 12;

struct RecordHeader {
  std::uint64_t stream;
  std::size_t length;
};

RecordHeader record_header(std::string_view octets) {
  const auto word = [octets](std::size_t at) { return http2::read_number(octets.substr(at, 4)); };
  return {std::uint64_t{word(0)} << 32 | word(4), word(8)};
}

std::vector<Case> read_records(std::string_view octets, const std::string& name) {
  std::vector<Case> cases;
  std::set<std::uint64_t> streams;
  for (std::size_t offset = 0; offset < octets.size();) {
    const auto fail = [&](const std::string& cause) {
      throw InputError(fmt::format("{}: the record at offset {} {}", escaped(name), offset, cause));
    };
    const std::string_view rest = octets.substr(offset);
    if (rest.size() < kRecordHeaderSize)
      fail(fmt::format("is cut short: it has {} of the 12 octets of a header", rest.size()));
    const auto [stream, length] = record_header(rest);
    if (stream > model::rfc9204::kLargestInteger)
      fail(fmt::format("is for stream {}, but no stream id is above 2^62-1", stream));
    if (length > rest.size() - kRecordHeaderSize) {
      fail(fmt::format("is cut short: its length is {}, but the file ends after {}", length,
                       counted(rest.size() - kRecordHeaderSize, "octet", "octets")));
    }
    if (stream != 0 && !streams.insert(stream).second)
      fail(fmt::format("is a second section for stream {}", stream));
    if (stream != 0 || length > 0) {
      cases.push_back({.description = fmt::format("the record at offset {}", offset),
                       .wire = std::string(rest.substr(kRecordHeaderSize, length)),
                       .step = stream == 0 ? Step::inserts : Step::block,
                       .number = stream == 0 ? std::nullopt : std::optional(stream)});
    }
    offset += kRecordHeaderSize + length;
  }
  if (streams.empty()) throw InputError(escaped(name) + ": there is no section in it");
  return cases;
}

// Beside the file, or where the public collection has it.
std::string find_qif(const std::string& path, const std::string& stem) {
  constexpr int kFoldersAbove = 3;
  std::filesystem::path folder = std::filesystem::path(path).parent_path();
  std::filesystem::path qif = folder / (stem + ".qif");
  for (int above = 0; !is_regular_file(qif); ++above, folder /= "..") {
    if (above > kFoldersAbove) return "";
    qif = (folder / "qifs" / (stem + ".qif")).lexically_normal();
  }
  return qif;
}

void attach_lists(Story& story, const std::string& qif, const std::string& name) {
  std::vector<HeaderList> lists = read_qif_lists(read_text_file(qif), display_name(qif));
  const std::vector<std::size_t> places = sections_by_stream(story);
  if (places.size() != lists.size()) {
    throw InputError(fmt::format(
        "{}: it has {}, but {} has {}; one is cut short, or they do not belong together",
        escaped(name), counted(places.size(), "section", "sections"), escaped(display_name(qif)),
        counted(lists.size(), "list", "lists")));
  }
  for (std::size_t at = 0; at < places.size(); ++at)
    story.cases[places[at]].headers = std::move(lists[at]);
}

}  // namespace

std::optional<InteropName> interop_name(const std::string& path) {
  std::string stem = std::filesystem::path(path).filename();
  std::uint64_t numbers[3] = {};  // From the last.
  for (std::uint64_t& number : numbers) {
    const std::size_t dot = stem.rfind('.');
    if (dot == std::string::npos) return std::nullopt;
    const char* const end = stem.data() + stem.size();
    const auto read = std::from_chars(stem.data() + dot + 1, end, number);
    if (read.ec != std::errc{} || read.ptr != end || number > model::rfc9204::kLargestInteger)
      return std::nullopt;
    stem.resize(dot);
  }
  if (!stem.ends_with(".out") || numbers[0] > 1) return std::nullopt;
  return InteropName{stem.substr(0, stem.rfind('.')), {numbers[2], numbers[1]}, numbers[0] == 1};
}

bool starts_as_records(std::string_view octets) {
  constexpr std::uint64_t kFar = 1 << 24;
  if (octets.size() < kRecordHeaderSize) return false;
  const auto [stream, length] = record_header(octets);
  return stream < kFar && length < kFar && octets.find_first_not_of('\0') < 2 * kRecordHeaderSize;
}

bool are_whole_records(std::string_view octets) {
  std::size_t end = 0;
  while (end + kRecordHeaderSize <= octets.size())
    end += kRecordHeaderSize + record_header(octets.substr(end)).length;
  return end == octets.size();
}

void read_interop(std::string_view octets, const std::string& path, const Source& source,
                  Listener& listener) {
  Story story{.cases = read_records(octets, path)};
  const std::size_t sections = sections_by_stream(story).size();
  const std::optional<InteropName> named = interop_name(path);
  if (!named && !source.max_table_capacity() && sections < story.cases.size()) {
    throw InputError(escaped(path) +
                     ": it is an interop file that uses a table, so it needs --table-size, or a "
                     "name like NAME.out.CAPACITY.BLOCKED.ACK");
  }
  Flow flow;
  StreamSettings& settings = flow.heading.stream_settings;
  if (named) {
    settings = named->settings;
    flow.feedback = named->acknowledges ? Flow::Feedback::immediate : Flow::Feedback::none;
  } else if (sections < story.cases.size()) {
    settings.blocked_streams = kUsualBlockedStreams;
  }
  source.impose_on(settings);

  const bool seeks_qif = source.qif.empty() && source.seeks_qif && named;
  const std::string qif = seeks_qif ? find_qif(path, named->stem) : source.qif;
  if (!qif.empty()) attach_lists(story, qif, path);
  const bool assumes = !named && !source.blocked_streams && settings.blocked_streams > 0;
  listener.note(fmt::format("{}: read as an interop file with {}, a capacity of {} and {}{}{}",
                            escaped(path), counted(sections, "section", "sections"),
                            settings.max_table_capacity,
                            counted(settings.blocked_streams, "blocked stream", "blocked streams"),
                            assumes ? ", which is assumed without --blocked-streams" : "",
                            qif.empty() ? "" : "; its lists are in " + escaped(display_name(qif))));
  play_recording(std::move(flow), std::move(story.cases), listener);
}

std::string write_interop(const Story& story) {
  std::string octets;
  for (std::size_t index = 0; index < story.cases.size(); ++index) {
    const Case& each = story.cases[index];
    if (each.step != Step::block && each.step != Step::inserts) continue;
    const std::uint64_t stream = each.step == Step::block ? stream_of(story, index) : 0;
    for (const std::uint64_t word : {stream >> 32, stream, std::uint64_t{each.wire->size()}})
      octets += http2::write_number(static_cast<std::uint32_t>(word));
    octets += *each.wire;
  }
  return octets;
}

}  // namespace hpackcheck

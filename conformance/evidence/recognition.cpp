#include "conformance/evidence/recognition.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "conformance/evidence/lists/lists.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/evidence/streams/interop.hpp"
#include "conformance/evidence/streams/steps.hpp"
#include "conformance/http2/frame_reader.hpp"
#include "conformance/story/reader.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kSpace = " \t\r\n";
// Enough to recognise anything, and little enough to parse.
constexpr std::size_t kSample = 64 * 1024;

bool is_text_octet(unsigned char c) {
  return (c >= ' ' && c < 0x7f) || c == '\n' || c == '\r' || c == '\t';
}

bool looks_like_utf16(std::string_view octets) {
  if (octets.starts_with("\xff\xfe") || octets.starts_with("\xfe\xff") ||
      octets.starts_with("\0\0\xfe\xff"sv))
    return true;
  const auto is_ascii_at = [octets](std::size_t first) {
    std::size_t count = 0;
    for (std::size_t at = 0; at + 1 < octets.size(); at += 2)
      count += is_text_octet(octets[at + first]) && octets[at + 1 - first] == 0 ? 1 : 0;
    return count >= 2 && 2 * count * 10 >= octets.size() * 9;
  };
  return is_ascii_at(0) || is_ascii_at(1);
}

bool is_valid_block(std::string_view octets, const model::Format& format) {
  const bool is_sample = octets.size() > kSample;
  const model::ParsedBlock block =
      format.parse(octets.substr(0, kSample), Context::request, {}, false);
  if (block.findings.fault && !(is_sample && block.findings.fault->cause == "truncated"))
    return false;
  const auto is_update = [](const model::ParsedInstruction& each) {
    return is_size_update(each.instruction);
  };
  const auto first_field =
      std::find_if_not(block.instructions.begin(), block.instructions.end(), is_update);
  return first_field - block.instructions.begin() <= 2 &&
         std::none_of(first_field, block.instructions.end(), is_update);
}

// Stricter than RFC 9113, which lets a frame have unknown flags: no sender sets those.
bool is_usual(const http2::FrameHeader& header) {
  constexpr std::uint8_t kFlagsOfType[] = {0x09, 0x2d, 0, 0, 0x01, 0x0c, 0x01, 0, 0, 0x04};
  const auto type = static_cast<std::size_t>(header.type);
  return type < std::size(kFlagsOfType) && (header.flags & ~kFlagsOfType[type]) == 0;
}

bool is_allowed(const http2::FrameHeader& header) try {
  http2::check_header(header);
  return true;
} catch (const http2::Violation&) {
  return false;
}

bool are_whole_frames(std::string_view octets) {
  std::size_t end = 0;
  while (end + http2::kFrameHeaderSize <= octets.size())
    end += http2::kFrameHeaderSize + http2::read_header(octets.substr(end)).length;
  return end == octets.size();
}

bool are_frames(std::string_view octets, bool is_sample) {
  if (octets.starts_with(http2::kClientPreface.substr(0, 14))) return true;
  if (octets.size() < http2::kFrameHeaderSize) return false;
  const http2::FrameHeader first = http2::read_header(octets);
  if (!is_usual(first)) return false;
  // Empty DATA frames on stream 0 are also literals with empty names and values.
  if (are_whole_frames(octets)) return is_allowed(first) || first.carries_block();

  // A block that starts with a literal can look like the start of a long frame, on a far stream.
  constexpr std::uint32_t kFarStream = 1 << 16;
  return is_allowed(first) && first.length <= 4 * http2::kDefaultFrameSize &&
         ((first.stream < kFarStream && (first.type != http2::Type::data || is_sample)) ||
          (first.length < 256 && first.type != http2::Type::data) ||
          (first.stream < kFarStream && !is_valid_block(octets, http2_format())));
}

Form form_of_json(std::string_view text, bool wants_lists) {
  const bool has_cases = text.find("\"cases\"") != kNowhere;
  for (text = without_leading(text, kSpace); text.starts_with('/') || text.starts_with('#');) {
    const std::string_view end = text.starts_with("/*") ? "*/" : "\n";
    if (text.find(end) == kNowhere) return Form::story;
    text = without_leading(text.substr(text.find(end) + end.size()), kSpace);
  }
  if (!text.starts_with('{') && !text.starts_with('['))
    return has_cases || wants_lists ? Form::story : Form::blocks;
  const std::string_view inside = without_leading(text.substr(1), kSpace);
  if (text.starts_with('[')) {
    const std::string_view first = without_leading(inside, "[ \t\r\n");
    const bool has_field = first.starts_with('{') &&
                           without_leading(first.substr(1), kSpace).starts_with('"') &&
                           first.substr(0, 40).find("\"Buffer\"") == std::string_view::npos;
    return wants_lists || has_field ? Form::lists : Form::blocks;
  }
  if (inside.starts_with("\"log\"")) return Form::har;
  // Node turns a Buffer and a Uint8Array into objects, and C has its arrays in braces.
  const bool has_octets = inside.substr(0, 40).find("\"Buffer\"") != std::string_view::npos ||
                          inside.starts_with("\"0\"") || inside.starts_with("length") ||
                          inside.find_first_of("0123456789-({") == 0 || inside.starts_with("'\\");
  const bool opens_with_remark = inside.starts_with('/') && !has_cases;
  return (has_octets || opens_with_remark) && !wants_lists ? Form::blocks : Form::story;
}

}  // namespace

bool starts_as_capture(std::string_view octets) {
  constexpr std::string_view kMagic[] = {"\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4", "\x4d\x3c\xb2\xa1",
                                         "\xa1\xb2\x3c\x4d", "\x0a\x0d\x0d\x0a"};
  const auto found = std::find(std::begin(kMagic), std::end(kMagic), octets.substr(0, 4));
  // The last is also two blank lines, so pcapng needs its mark of byte order.
  return found != std::end(kMagic) &&
         (found != std::end(kMagic) - 1 ||
          (octets.size() >= 12 && (octets.substr(8, 4) == "\x4d\x3c\x2b\x1a" ||
                                   octets.substr(8, 4) == "\x1a\x2b\x3c\x4d")));
}

bool is_binary(std::string_view octets, std::string_view name, const model::Format& format) {
  constexpr std::pair<std::string_view, std::string_view> kOthers[] = {
      {"\x1f\x8b\x08", "compressed with gzip; unpack it first"},
      {"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"},
      {"PK\x03\x04", "a ZIP archive"},
      {"\x89PNG", "a picture"},
      {"%PDF-", "a PDF document"},
      {"\177ELF", "a program"}};
  for (const auto& [magic, kind] : kOthers) {
    if (octets.starts_with(magic))
      throw InputError(fmt::format("{}: it is {}", escaped(name), kind));
  }
  const std::string_view sample = octets.substr(0, kSample);
  if (are_frames(sample, octets.size() > kSample)) return true;
  if (octets.starts_with("\xef\xbb\xbf") || looks_like_utf16(sample)) return false;
  const auto text =
      static_cast<std::size_t>(std::count_if(sample.begin(), sample.end(), is_text_octet));
  const bool has_controls = std::any_of(
      sample.begin(), sample.end(), [](unsigned char c) { return c < 0x80 && !is_text_octet(c); });
  // A few indexed fields may happen to be UTF-8. Many of them do not.
  constexpr std::size_t kLongerThanChance = 64;
  if (!has_controls && (text * 2 >= sample.size() || sample.size() >= kLongerThanChance) &&
      is_utf8(octets))
    return false;
  if (without_leading(sample, kSpace).starts_with('{') && sample.find("\"cases\"") != kNowhere)
    return false;
  // Raw literals are mostly text too, but a text is hardly ever a valid block.
  return text * 5 < sample.size() * 4 ||
         (sample.find_first_of("#[{<0123456789") != 0 && is_valid_block(octets, format));
}

bool is_interop(std::string_view octets, bool is_named, const model::Format& format) {
  const bool starts_well = starts_as_records(octets);
  if (is_named && starts_well) return true;
  if (octets.starts_with(http2::kClientPreface.substr(0, 14)) ||
      (are_whole_frames(octets) && are_frames(octets, false)))
    return false;
  if (starts_well && are_whole_records(octets)) return true;
  return (starts_well || is_named) && !is_valid_block(octets, format);
}

Form form_of_text(std::string_view text, bool wants_lists) {
  if (looks_like_json(text)) return form_of_json(text, wants_lists);
  if (looks_like_steps(text)) return Form::steps;
  if (looks_like_qif(text)) return Form::qif;
  if (looks_like_messages(text)) return Form::http1;
  const std::string_view start = without_leading(text, kSpace);
  const bool has_pseudo_header =
      start.size() > 2 && start[0] == ':' && start[1] >= 'a' && start[2] >= 'g';
  return wants_lists || has_pseudo_header ? Form::lists : Form::blocks;
}

bool starts_as_frames(const std::vector<std::string>& pieces) {
  std::string octets;
  for (auto piece = pieces.begin(); piece != pieces.end() && octets.size() <= kSample; ++piece)
    octets += std::string_view(*piece).substr(0, kSample + 1);
  // A first piece that is a block stays one, whatever follows it.
  return are_frames(octets, octets.size() > kSample) &&
         (pieces.size() == 1 || are_frames(pieces.front(), false) ||
          !is_valid_block(pieces.front(), http2_format()));
}

bool are_only_frames(const std::vector<std::string>& pieces, const model::Format& format) {
  return starts_as_frames(pieces) && !is_valid_block(pieces.front(), format);
}

bool makes_sense(std::string_view octets, const model::Format& format) {
  return !octets.empty() && (are_frames(octets, false) || is_valid_block(octets, format));
}

}  // namespace hpackcheck

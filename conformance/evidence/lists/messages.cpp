// Messages as text: HTTP/1 heads, what `curl -v` prints, a curl command, and what a browser's
// developer tools put on the clipboard.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "conformance/evidence/lists/conversion.hpp"
#include "conformance/evidence/lists/lists.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/story/field_line.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/process/process.hpp"
#include "conformance/support/text.hpp"
#include "hpackcheck/codec/first_line.hpp"

namespace hpackcheck {
namespace {

bool is_comment(std::string_view line) { return line.starts_with('#'); }
bool is_status_line(std::string_view line) { return line.starts_with("HTTP/"); }

// Tools write "HTTP/2" for the later versions, which have no first line.
std::string with_two_digit_version(std::string_view line) {
  const std::size_t end =
      is_status_line(line) ? std::min(line.find(' '), line.size()) : line.size();
  const bool is_short =
      line.substr(0, end).ends_with("HTTP/2") || line.substr(0, end).ends_with("HTTP/3");
  return std::string(line).insert(end, is_short ? ".0" : "");
}

codec::FirstLine map_first_line(std::string_view line) {
  return codec::map_first_line(
      line, is_status_line(line) ? codec::Context::response : codec::Context::request);
}

bool is_first_line(std::string_view line) {
  return map_first_line(with_two_digit_version(line)).error == codec::FirstLineError::none;
}

bool is_curl_line(std::string_view line) {
  return line.starts_with("> ") || line.starts_with("< ");
}

bool is_curl_log(std::string_view text) {
  constexpr int kLinesOfHandshake = 200;
  for (int count = 0; count < kLinesOfHandshake && !text.empty(); ++count) {
    if (const std::string_view line = take_line(text); is_curl_line(line))
      return is_first_line(trimmed(line.substr(2)));
  }
  return false;
}

// Only its messages, with the lines in their places.
std::string heads_in_curl_log(std::string_view text) {
  std::string heads;
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    const bool is_head = is_curl_line(line) || line == ">" || line == "<";
    heads.append(is_head ? line.substr(1) : "#") += '\n';
  }
  return heads;
}

// Chrome puts each name and each value on a line of its own, with or without a colon.
bool has_alternating_lines(const Paragraph& lines) {
  bool has_other_line = false;
  for (std::size_t at = 0; at < lines.size(); ++at) {
    std::string_view line = lines[at].text;
    const std::size_t colon = line.find(':', 1);
    has_other_line |= colon == kNowhere || line.find(' ') < colon;
    if (at % 2 == 1) continue;
    if (line.ends_with(':')) line.remove_suffix(1);
    if (line.starts_with(':')) line.remove_prefix(1);
    if (line.empty() ||
        lowered(line).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") != kNowhere ||
        line.find_first_not_of("0123456789abcdefABCDEFxX-") == kNowhere) {
      return false;
    }
  }
  const auto is_well_known = [](const Line& line) {
    const HeaderList& entries = http2_format().tables().static_entries;
    const std::string name = lowered(line.text.substr(0, line.text.find(':', 1)));
    return std::any_of(entries.begin(), entries.end(),
                       [&](const Field& entry) { return entry.name == name; });
  };
  return has_other_line && lines.size() % 2 == 0 &&
         std::any_of(lines.begin(), lines.end(), is_well_known);
}

// Escapes and marks are read where they make sense, and otherwise stand for themselves.
Field read_header(const Line& line, const std::string& name, bool has_escapes) {
  const std::size_t colon = line.text.find(':', 1);
  if (colon == kNowhere || line.text.find_first_of(kBlanks) < colon ||
      (has_escapes && unescaped(line.text)))
    return read_field_line(line, name);
  return {std::string(line.text.substr(0, colon)),
          std::string(trimmed(line.text.substr(colon + 1)))};
}

// The drafts before HTTP/2 carry the first line as it is (Delta, section 4.1).
bool carries_version(const model::Format& format) {
  return !value_in(format.tables().static_entries, ":version").empty() || format.properties().runs;
}

HeaderList read_head(const Paragraph& lines, const std::string& name, const model::Format& format,
                     bool has_escapes) {
  HeaderList fields;
  if (has_alternating_lines(lines)) {
    for (std::size_t at = 0; at < lines.size(); at += 2) {
      const std::string_view label = lines[at].text;
      fields.push_back(
          {std::string(label.substr(0, label.find(':', 1))), std::string(lines[at + 1].text)});
    }
    return as_http2_fields(std::move(fields));
  }
  const std::string first = with_two_digit_version(lines.front().text);
  const codec::FirstLine mapped = map_first_line(first);
  if (mapped.error != codec::FirstLineError::none)
    throw InputError(name, lines.front().number, std::string(describe(mapped.error)));
  HeaderList start;
  for (const codec::Field& field : mapped.fields)
    start.push_back({std::string(field.name), std::string(field.value)});
  for (auto line = lines.begin() + 1; line != lines.end(); ++line)
    fields.push_back(read_header(*line, name, has_escapes));

  if (carries_version(format)) {
    fields.insert(fields.begin(), start.begin(), start.end());
    return fields;
  }
  if (is_status_line(first))
    return as_http2_response(value_in(start, ":status"), std::move(fields));
  return as_http2_request(value_in(start, ":method"), value_in(start, ":path"), std::move(fields));
}

// What "Copy as cURL" gives.
HeaderList read_curl_command(std::string_view command, const std::string& name) {
  const std::vector<std::string> words = split_command(command);
  std::string method;
  std::string url;
  HeaderList fields;
  for (std::size_t at = 1; at < words.size(); ++at) {
    const std::string& word = words[at];
    const auto is_flag = [&](std::string_view brief, std::string_view full) {
      return (word == brief || word == full) && at + 1 < words.size();
    };
    if (is_flag("-H", "--header")) {
      fields.push_back(read_header({words[++at], 1}, name, false));
    } else if (is_flag("-b", "--cookie")) {
      fields.push_back({"cookie", words[++at]});
    } else if (is_flag("-X", "--request")) {
      method = words[++at];
    } else if (is_flag("-d", "--data") || is_flag("--data-raw", "--data-binary")) {
      ++at;
      if (method.empty()) method = "POST";
    } else if (word.starts_with("http://") || word.starts_with("https://")) {
      url = word;
    }
  }
  if (url.empty()) throw InputError(name, 1, "the curl command has no URL");
  return as_http2_request(method.empty() ? "GET" : method, url, std::move(fields));
}

bool is_curl_command(std::string_view text) {
  return without_leading(text, " \n").starts_with("curl ") && !is_curl_log(text);
}

}  // namespace

bool looks_like_messages(std::string_view text) {
  constexpr std::size_t kSample = 64 * 1024;
  if (is_curl_log(text) || is_curl_command(text)) return true;
  const std::vector<Paragraph> heads = split_paragraphs(text.substr(0, kSample), 1, is_comment);
  return !heads.empty() &&
         (is_first_line(heads.front().front().text) || has_alternating_lines(heads.front()));
}

std::string read_messages(std::string_view text, const std::string& name, const Source& source,
                          Listener& listener) {
  std::vector<HeaderList> lists;
  const bool is_log = is_curl_log(text);
  if (is_curl_command(text)) {
    lists.push_back(read_curl_command(text, name));
  } else {
    const std::string heads = is_log ? heads_in_curl_log(text) : std::string(text);
    for (const Paragraph& lines : split_paragraphs(heads, 1, is_comment))
      lists.push_back(read_head(lines, name, format_named(source.format), !is_log));
  }
  if (lists.empty()) throw InputError(name, 1, "the input holds no header list");

  // A log has both directions of a connection.
  std::array<Flow, 2> flows{Flow{.kind = Flow::Kind::lists}, Flow{.kind = Flow::Kind::lists}};
  if (is_log) {
    flows[0].connection = flows[1].connection = 1;
    flows[0].sender = http2::Side::client;
    flows[1].sender = http2::Side::server;
    flows[1].heading.context = Context::response;
  }
  for (HeaderList& fields : lists) {
    const Flow& flow = flows[is_log && direction_of(fields) == Context::response ? 1 : 0];
    listener.take(flow, {.headers = std::move(fields)}, Provenance::input);
  }
  listener.finish(flows[0]);
  if (is_log) listener.finish(flows[1]);
  return counted(lists.size(), "message", "messages") +
         (is_log ? " in the output of curl -v" : " as text");
}

}  // namespace hpackcheck

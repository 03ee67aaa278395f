#include "conformance/evidence/frames/tshark.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <filesystem>
#include <memory>
#include <optional>

#include "conformance/support/clock.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/process/process.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

using Words = std::vector<std::string>;

constexpr double kSecondsOfSilence = 600;
constexpr std::size_t kLongestLine = std::size_t{64} << 20;
constexpr std::array kFields{"ip.src",      "ipv6.src",    "ip.dst",      "ipv6.dst",
                             "tcp.srcport", "tcp.dstport", "tcp.seq_raw", "tcp.flags"};

std::uint32_t number_in(std::string_view text) {
  const bool is_hex = text.starts_with("0x");
  std::uint32_t number = 0;
  std::from_chars(text.data() + (is_hex ? 2 : 0), text.data() + text.size(), number,
                  is_hex ? 16 : 10);
  return number;
}

std::optional<Segment> read_segment(std::string_view line) {
  std::array<std::string_view, kFields.size()> columns;
  // In a tunnel, the innermost comes last.
  for (std::string_view& column : columns) {
    column = take_until(line, '\t');
    column.remove_prefix(column.rfind(',') + 1);
  }
  const auto& [source4, source6, target4, target6, source_port, target_port, sequence, flags] =
      columns;
  std::string digits(line);
  std::erase_if(digits, [](char c) { return c == ',' || c == ':' || c == '\r'; });
  std::optional<std::string> octets = from_hex(digits);
  if (source_port.empty() || !octets) return std::nullopt;
  const auto end_at = [](std::string_view four, std::string_view six, std::string_view port) {
    return escaped(six.empty() ? fmt::format("{}:{}", four, port)
                               : fmt::format("[{}]:{}", six, port));
  };
  const std::uint32_t bits = number_in(flags);
  return Segment{end_at(source4, source6, source_port),
                 end_at(target4, target6, target_port),
                 static_cast<std::uint16_t>(number_in(target_port)),
                 number_in(sequence),
                 (bits & 0x02) != 0,
                 (bits & 0x10) != 0,
                 (bits & 0x01) != 0,
                 std::move(*octets)};
}

std::unique_ptr<Process> start(const CaptureFile& file, const Words& options, const char* payload) {
  // -n: it is to look no name up. An absolute path cannot be taken for a flag.
  Words words{"tshark", "-n",     "-r", std::filesystem::absolute(file.path),
              "-T",     "fields", "-Y", "tcp && !icmp && !icmpv6"};
  words.insert(words.end(), options.begin(), options.end());
  for (const char* field : kFields) words.insert(words.end(), {"-e", field});
  words.insert(words.end(), {"-e", payload});
  try {
    return std::make_unique<Process>(words);
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("{}: reading a capture needs Wireshark's tshark, so install that (on Debian: "
                    "apt-get install tshark); {}",
                    escaped(file.name), error.what()));
  }
}

std::string run(const CaptureFile& file, const Words& options, const char* payload,
                const SegmentVisitor& visit) {
  const std::unique_ptr<Process> tshark = start(file, options, payload);
  tshark->close_input();
  std::string_view line;
  Process::Reading reading{};
  while ((reading = tshark->read_line(line, seconds_from_now(kSecondsOfSilence), kLongestLine)) ==
         Process::Reading::line) {
    if (std::optional<Segment> segment = read_segment(line)) visit(*segment);
  }
  if (reading == Process::Reading::abandoned) return "";
  const std::string ending = tshark->await_end(seconds_from_now(10)).value_or("does not end");
  if (ending == "exited with status 0") return "";
  std::string output = tshark->take_error_output();
  if (output.find("cut short") != std::string::npos)
    return "the file is cut short in the middle of a packet";
  if (output.starts_with("Running as user")) output.erase(0, output.find('\n') + 1);
  throw InputError(fmt::format("{}: tshark cannot read it, and {}{}", escaped(file.name), ending,
                               shown_as_stderr(last_lines(output))));
}

}  // namespace

std::string for_each_segment(const CaptureFile& file, const SegmentVisitor& visit) {
  // Nothing above TCP is dissected, and -M makes it forget old packets, so its memory stays flat.
  return run(
      file,
      {"-M", "20000", "-d", "tcp.port==1-65535,data", "-o", "tcp.desegment_tcp_streams:false", "-o",
       "tcp.analyze_sequence_numbers:false", "-o", "tcp.calculate_timestamps:false"},
      "tcp.payload", visit);
}

std::string for_each_decrypted(const CaptureFile& file, const std::string& keylog,
                               const std::set<std::uint16_t>& server_ports,
                               const SegmentVisitor& visit) {
  Words options{"--disable-protocol",
                "http2",
                "--disable-protocol",
                "http",
                "-o",
                "tcp.reassemble_out_of_order:true",
                "-o",
                "tcp.calculate_timestamps:false",
                "-o",
                "tls.keylog_file:" + keylog};
  for (const std::uint16_t port : server_ports) {
    options.insert(options.end(), {"-d", fmt::format("tcp.port=={},tls", port), "-d",
                                   fmt::format("tls.port=={},data", port)});
  }
  return run(file, options, "data.data", visit);
}

}  // namespace hpackcheck

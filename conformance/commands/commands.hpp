// The program's commands. Each returns its exit status, or throws InputError for status 2.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "conformance/story/story.hpp"

namespace hpackcheck {

inline constexpr int kExitHeld = 0;
inline constexpr int kExitFailed = 1;
inline constexpr int kExitUnusable = 2;

// What to test. With nothing chosen, the built-in codec.
struct Subjects {
  std::vector<std::string> commands;
  bool builtin = false;
  bool model = false;
  std::optional<double> timeout_seconds;
};

// Empty for a report that is not wanted.
struct ReportPaths {
  std::string json;
  std::string junit;
  std::string html;
};

struct CheckOptions {
  std::vector<std::string> paths;
  std::string format;
  Subjects subjects;
  std::optional<std::uint32_t> table_size;
  std::uint64_t seed = 0;
  std::vector<std::string> run;
  std::vector<std::string> skip;
  ReportPaths reports;
  bool verbose = false;
  std::string known_failures;
  std::string write_known_failures;
  bool update_known_failures = false;
  // Instead of running the stories.
  bool list = false;
  std::string export_folder;
};
int check_command(const CheckOptions& options);

struct DiffOptions {
  std::string format;  // Empty: every format that the implementation supports.
  Subjects subjects;
  std::uint64_t seed = 1;
  // The run ends at whichever comes first. With neither, it takes ten seconds.
  std::optional<std::uint64_t> stories;  // For each format.
  std::optional<double> seconds;
  std::string out;  // The folder for shrunk stories. Empty: they are only shown.
  ReportPaths reports;
};
int diff_command(const DiffOptions& options);

// One connection's blocks, as hex or as a story.
struct BlockSource {
  std::vector<std::string> inputs;  // Files, or blocks in hex. None: standard input.
  std::string format;
  std::optional<Context> context;
  std::optional<std::uint32_t> table_size;
  bool block_per_line = false;
};

struct DecodeOptions {
  BlockSource source;
  Subjects subjects;
  bool split_nul_values = false;
  std::string json;
};
int decode_command(const DecodeOptions& options);

struct ExplainOptions {
  BlockSource source;
  std::optional<std::uint64_t> only_case;  // From 1.
};
int explain_command(const ExplainOptions& options);

struct EncodeOptions {
  std::string input = "-";
  std::string output = "-";
  std::string format;
  std::optional<Context> context;
  std::optional<std::uint32_t> table_size;
  std::optional<EncoderPolicy::Huffman> huffman;
  std::optional<EncoderPolicy::Indexing> indexing;
  Subjects subjects;
  bool http1 = false;
  bool hex = false;
};
int encode_command(const EncodeOptions& options);

struct CompareOptions {
  std::string old_format;
  std::string new_format;
  std::vector<std::string> paths;  // None: the old format's vectors.
  std::string json;
  std::string baseline;
  std::string write_baseline;
  bool verbose = false;
};
int compare_command(const CompareOptions& options);

struct SpecOptions {
  std::string document;
  std::string format;
  std::string out;  // The folder for the examples as stories. Empty: they are not written.
  ReportPaths reports;
  bool verbose = false;
};
int spec_command(const SpecOptions& options);

struct AdapterOptions {
  bool model = false;
};
int adapter_command(const AdapterOptions& options);

int formats_command();

}  // namespace hpackcheck

// What the rest of the harness asks about a format, so that it never asks for its name.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace hpackcheck::model {

// Where the format's document deals with each subject, as in "4.2".
struct Sections {
  std::string integers{};
  std::string strings{};
  std::string indexed{};
  std::string literals{};
  std::string index_space{};
  std::string static_table{};
  std::string table_size{};
  std::string eviction{};
  std::string block{};
};

// One line of a comparison between formats. Equal rules are worded equally.
struct Rule {
  std::string topic{};
  std::string statement{};
};

struct Properties {
  std::string name{};      // "rfc7541"
  std::string document{};  // "RFC 7541"
  Sections sections{};
  std::vector<Rule> rules{};

  // When two header lists are equal.
  bool ordered = false;
  bool crumbles_cookies = false;   // Cookies are split at ';' and joined again.
  bool splits_nul_values = false;  // A decoder may emit a NUL-joined value as several fields.
  bool lowers_names = false;       // The encoder turns names to lower case.

  // What a block can say.
  // The table is changed on a stream of its own, and a block can only refer to it. What a Format
  // reads and writes is then the blocks of a connection without a table; rfc9204/ has the rest.
  bool streams = false;
  bool size_updates = false;
  bool never_indexed = false;
  bool reference_set = false;      // Indexed instructions toggle, and members are emitted unasked.
  bool clears_references = false;  // Operation::clear_references exists.
  bool ranges = false;
  bool groups = false;             // Every block opens with Operation::select_group.
  bool ephemeral_toggles = false;  // Indexed and range instructions have an ephemeral form.
  bool typed_values = false;       // With several instances, and text that must be UTF-8.
  bool runs = false;               // Instructions travel in counted runs.
  bool optional_huffman = false;   // Text::huffman is a choice.
  bool length_prefixes = false;    // Strings declare their length.
  bool prefix_integers = false;    // Indices and lengths are as in RFC 7541, section 5.1.
  bool token_names = false;        // A name must be a short lower-case token.

  // The table.
  std::optional<std::uint32_t> default_table_size{};
  std::optional<std::uint32_t> entry_limit{};
  std::uint32_t entry_overhead = 0;
};

}  // namespace hpackcheck::model

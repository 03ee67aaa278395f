// Files, encodings and pasted hex.
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

#include "conformance/support/files.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/tests/refusals.hpp"
#include "conformance/support/text.hpp"
#include "conformance/support/unicode.hpp"

namespace hpackcheck {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;

struct DumpStyle {
  const char* tool;
  const char* offset;
  std::size_t group;
  bool gap_after_eight;
  const char* text;
  bool space_is_dot = false;
  const char* last_line = "";
};

const DumpStyle kDumpStyles[] = {
    {"RFC 7541", "", 2, false, "| {}"},
    {"xxd", "{:08x}: ", 2, false, " {}"},
    {"xxd -g1 -u", "{:08X}: ", 1, false, " {}"},
    {"hexdump -C", "{:08x}  ", 1, true, " |{}|", false, "{:08x}"},
    {"od -Ax -tx1", "{:06x} ", 1, false, "", false, "{:06x}"},
    {"od -tx1z", "{:07o} ", 1, false, " >{}<", false, "{:07o}"},
    {"Wireshark", "{:04x}   ", 1, false, "  {}"},
    {"tcpdump -X", "\t0x{:04x}:  ", 2, false, " {}", true},
};

std::string dump(std::string_view octets, const DumpStyle& style) {
  std::string lines;
  for (std::size_t start = 0; start < octets.size(); start += 16) {
    const std::string_view row = octets.substr(start, 16);
    lines += fmt::format(fmt::runtime(style.offset), start);
    for (std::size_t i = 0; i < 16; ++i) {
      lines += i < row.size() ? to_hex(row.substr(i, 1)) : "  ";
      if ((i + 1) % style.group == 0) lines += i == 7 && style.gap_after_eight ? "  " : " ";
    }
    std::string picture(row);
    for (char& octet : picture) {
      if (octet < (style.space_is_dot ? '!' : ' ') || octet > '~') octet = '.';
    }
    lines += fmt::format(fmt::runtime(style.text), picture) + "\n";
  }
  return lines + fmt::format(fmt::runtime(style.last_line), octets.size());
}

std::string pasted(std::string_view text) { return to_hex(read_hex_block(text, "in")); }

std::string in_utf16(std::u16string_view text, bool big_endian) {
  std::string octets;
  for (const char16_t unit : text) {
    for (const int shift : {0, 8})
      octets += static_cast<char>(unit >> (big_endian ? 8 - shift : shift));
  }
  return octets;
}

struct Folder {
  Folder() { BOOST_REQUIRE(::mkdtemp(root.data())); }
  ~Folder() { fs::remove_all(root); }
  std::string path(const std::string& name) const { return root + "/" + name; }

  std::string root = fs::temp_directory_path() / "story-XXXXXX";
};

bool holds(const std::string& message, std::string_view words) {
  return message.find(words) != std::string::npos;
}

BOOST_AUTO_TEST_CASE(strict_hex_takes_only_pairs_of_digits) {
  BOOST_TEST(from_hex("00aBFf").value() == "\0\xab\xff"s);
  for (const char* bad : {"8", "8g", "g8", "82 86 ", "0x82", "\xff\xff"})
    BOOST_CHECK(!from_hex(bad));
}

BOOST_AUTO_TEST_CASE(pasted_hex_reads_as_clean_hex) {
  for (const char* text :
       {"82 86 84 4A", "82:86:84:4a", "0x82, 0X86,\n0x84, 0x4a,", R"(\x82\x86 \x84\x4a)",
        "8286 # 00\n// 11\n\n844a//22", "82\u00a086\t84\r\n4a",
        "82 | == Indexed ==\n| idx = 2\n86844a", "82 86 84 4a   ...J", "0000   82 86 84 4a",
        "0030   82 86 84 4a   \u00b7\u00b7\u00b7J", "00000000: 8286 844a ...J",
        "0000: 8286  ..  # first\n0002: 844a"}) {
    BOOST_TEST(pasted(text) == "8286844a", text);
  }
  BOOST_TEST(pasted("00000000: 8286844a  ...J") == "8286844a");
  BOOST_TEST(pasted("00000000: 82868682  ....") == "82868682");
  BOOST_TEST(pasted("0000 0161") == "00000161");
  BOOST_TEST(pasted("0000 00") == "000000");
  BOOST_TEST(pasted("0003 61 62 63") == "0003616263");
  BOOST_TEST(pasted(" # nothing").empty());
}

BOOST_AUTO_TEST_CASE(a_blank_line_ends_a_block_and_a_comment_does_not) {
  const std::vector<std::string> expected = {"ab", "c"};
  BOOST_CHECK(read_hex_blocks("# x\n\n61\n# y\n62\n \n\n0000: 63  c\n", "in") == expected);
}

BOOST_AUTO_TEST_CASE(every_style_of_dump_gives_its_octets) {
  Dice dice(1);
  // The small alphabets make text columns that look like hex, comments and frames.
  for (const std::string& alphabet : {""s, "0123456789abcdef"s, "36 "s, "#/|>< .a2"s, "\0\1"s}) {
    for (int round = 0; round < 200; ++round) {
      const std::string octets = dice.octets(1 + dice.below(50), alphabet);
      for (const DumpStyle& style : kDumpStyles) {
        const std::string text = dump(octets, style);
        BOOST_TEST_CONTEXT(style.tool << "\n" << text) {
          BOOST_REQUIRE(pasted(text) == to_hex(octets));
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(wrong_or_ambiguous_hex_is_refused) {
  check_refusals(pasted, {
                             {"828", 1, "odd number"},
                             {"82\n8 2", 2, "odd number"},
                             {"0x8, 0x2", 1, "odd number"},
                             {"82\n\n8g", 3, "not hex"},
                             {R"(\x82ab)", 1, "not hex"},
                             {"82 \x1b[2J", 1, R"("\x1b[2J")"},
                             {"82 | 86", 1, "octets or a text column"},
                             {"61 62  ab", 1, "octets or a text column"},
                             {"00000000: 6162 6364 abcd", 1, "octets or a text column"},
                             {"00000000: 6163  ab", 1, "does not agree"},
                             {"00000000: 64636261  abdc", 1, "does not agree"},
                             {"00000000: 84868285  ....", 1, "xxd -e"},
                             {"00000000: 84616185 81828384  .aa.....", 1, "xxd -e"},
                             {"0000 82 86", 1, "offset or octets"},
                             {"0030   82 86", 1, "offset or octets"},
                             {"0000 8286\n0002 8441", 1, "offset or octets"},
                             {"0000000 8682 4184\n0000004", 1, "swap"},
                             {"0000  82 86\n0004  84", 2, "a line is missing"},
                             {"0000  82 86\n84", 2, "no offset"},
                             {"82\n00000000: 8286", 2, "the first one does not"},
                             {"000000 00 00\n*", 2, "-v"},
                             {"000000 00 00\n*\n000007", 3, "offset"},
                         });
}

BOOST_AUTO_TEST_CASE(every_encoding_gives_the_same_text) {
  Dice dice(2);
  const std::pair<std::string, std::u16string> characters[] = {
      {"a", u"a"},           {"\u00e9", u"\u00e9"},         {"\u0a0d", u"\u0a0d"},
      {"\uffee", u"\uffee"}, {"\U0010ffff", u"\U0010ffff"}, {"\n", u"\r\n"}};
  for (int round = 0; round < 200; ++round) {
    std::string text = "{";
    std::u16string wide = u"{";
    for (std::size_t count = dice.below(20); count > 0; --count) {
      const auto& [narrow_form, wide_form] = characters[dice.below(std::size(characters))];
      text += narrow_form;
      wide += wide_form;
    }
    for (const std::string& saved :
         {text, "\xef\xbb\xbf" + text, in_utf16(wide, false), in_utf16(wide, true),
          in_utf16(u"\ufeff" + wide, false), in_utf16(u"\ufeff" + wide, true)}) {
      BOOST_REQUIRE(decode_text(saved, "in") == text);
    }
  }
  BOOST_TEST(decode_text("a\r\nb\rc\r", "in") == "a\nb\nc\n");
}

BOOST_AUTO_TEST_CASE(other_encodings_are_refused) {
  check_refusals([](const std::string& octets) { decode_text(octets, "in"); },
                 {
                     {"a\r\ncaf\xe9", 2, "legacy code page"},
                     {"\xc0\x80", 1, "not UTF-8"},
                     {"\xed\xa0\x80", 1, "not UTF-8"},
                     {"\xf4\x90\x80\x80", 1, "not UTF-8"},
                     {"ab\n\0"s, 2, "NUL"},
                     {"\xff\xfe\0\0"s, 1, "UTF-32"},
                     {"\xff\xfe\n\0a"s, 2, "middle of a character"},
                     {"\xfe\xff\xdc\0"s, 1, "lone surrogate"},
                     {"\xfe\xff\xd8\0\0a"s, 1, "lone surrogate"},
                 });
}

BOOST_AUTO_TEST_CASE(text_is_made_safe_to_show) {
  BOOST_TEST(escaped("a\\\n\x7f\xff\u00e9") == R"(a\\\x0a\x7f\xff)"
                                               "\u00e9");
  std::string controls;
  for (const char32_t value : {0x9b, 0x202e}) append_utf8(controls, value);
  BOOST_TEST(escaped(controls) == R"(\xc2\x9b\xe2\x80\xae)");
  BOOST_TEST(abridged("abc", 3) == "abc");
  BOOST_TEST(abridged("a\u00e9bc", 2) == "a\u00e9... (5 octets)");
  BOOST_TEST(shell_quoted("a/b.json") == "a/b.json");
  BOOST_TEST(shell_quoted("") == "''");
  BOOST_TEST(shell_quoted("it's $x") == R"('it'\''s $x')");
}

BOOST_FIXTURE_TEST_CASE(a_file_is_replaced_through_its_link_with_its_mode, Folder) {
  write_file(path("new/a"), "old");
  fs::permissions(path("new/a"), fs::perms::owner_all);
  fs::create_symlink("new/a", path("link"));
  write_file(path("link"), "fresh");
  BOOST_TEST(read_file(path("new/a")) == "fresh");
  BOOST_CHECK(fs::status(path("new/a")).permissions() == fs::perms::owner_all);
}

BOOST_FIXTURE_TEST_CASE(a_failed_write_leaves_the_old_file_and_nothing_else, Folder) {
  write_file(path("a"), "old");
  rlimit before{};
  ::getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{4, before.rlim_max};
  ::setrlimit(RLIMIT_FSIZE, &small);
  const std::string message = error_of([&] { write_file(path("a"), "too long"); });
  ::setrlimit(RLIMIT_FSIZE, &before);
  BOOST_TEST(holds(message, "cannot write"));
  BOOST_TEST(read_file(path("a")) == "old");
  BOOST_TEST(std::distance(fs::directory_iterator(root), fs::directory_iterator()) == 1);
}

BOOST_FIXTURE_TEST_CASE(a_fifo_is_written_through, Folder) {
  BOOST_REQUIRE(::mkfifo(path("fifo").c_str(), 0600) == 0);
  const int reader = ::open(path("fifo").c_str(), O_RDONLY | O_NONBLOCK);
  write_file(path("fifo"), "abc");
  std::string received(3, '\0');
  BOOST_TEST(::read(reader, received.data(), received.size()) == 3);
  BOOST_TEST(received == "abc");
  ::close(reader);
}

BOOST_FIXTURE_TEST_CASE(unusable_paths_are_refused, Folder) {
  write_file(path("huge"), "");
  fs::resize_file(path("huge"), kLargestFile + 1);
  fs::create_symlink("loop", path("loop"));
  BOOST_TEST(holds(error_of([&] { read_file(path("huge")); }), "256 MiB"));
  BOOST_TEST(holds(error_of([&] { read_file(root); }), "cannot read"));
  BOOST_TEST(holds(error_of([&] { write_file(root, ""); }), "cannot write"));
  BOOST_TEST(holds(error_of([&] { write_file(path("loop"), ""); }), "cannot write"));
  BOOST_TEST(holds(error_of([&] { find_json_files({path("no\n")}); }), "no\\x0a: cannot read"));
}

BOOST_FIXTURE_TEST_CASE(stories_are_found_once_each_in_order, Folder) {
  for (const char* name : {"b/c.JSON", "a.json", "notes.txt"}) write_file(path(name), "");
  fs::create_directory_symlink("..", path("b/up"));
  const std::vector<std::string> expected = {path("a.json"), path("b/c.JSON"), path("notes.txt"),
                                             "-"};
  BOOST_CHECK(find_json_files({root, path("./a.json"), path("notes.txt"), "-"}) == expected);
}

}  // namespace
}  // namespace hpackcheck

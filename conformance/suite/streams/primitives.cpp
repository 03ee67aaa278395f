// RFC 9204, section 4.1: integers and strings, in each place that has one.
#include <fmt/format.h>

#include <set>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/streams/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

using streams::insertion;
using streams::literal_line;

struct StringPlace {
  std::string_view name;
  unsigned prefix_bits;
  bool needs_table;
  void (*write)(Author& author, const Text& text);

  bool is_name() const { return prefix_bits < 7; }
};

void insert_and_refer(Author& author, const Change& change) {
  const std::uint64_t entry = author.insert_count();
  author.change(change).refer(entry);
}

constexpr StringPlace kStringPlaces[] = {
    {"name", 3, false,
     [](Author& author, const Text& text) { author.line(literal_line(text, {"v"})); }},
    {"value", 7, false,
     [](Author& author, const Text& text) { author.line(literal_line({"x"}, text)); }},
    {"value-of-static-name", 7, false,
     [](Author& author, const Text& text) {
       author.line(streams::line_with_static_name(7, text));
     }},
    {"value-of-relative-name", 7, true,
     [](Author& author, const Text& text) {
       fill(author, 1).line(streams::line_with_name_of(0, text));
     }},
    {"value-of-post-base-name", 7, true,
     [](Author& author, const Text& text) {
       fill(author, 1).line(streams::line_with_name_of(0, text)).section().base = 0;
     }},
    {"inserted-name", 5, true,
     [](Author& author, const Text& text) { insert_and_refer(author, insertion(text, {"v"})); }},
    {"inserted-value", 7, true,
     [](Author& author, const Text& text) { insert_and_refer(author, insertion({"x"}, text)); }},
    {"inserted-value-of-static-name", 7, true,
     [](Author& author, const Text& text) {
       insert_and_refer(author, streams::insertion_with_static_name(7, text));
     }},
    {"inserted-value-of-dynamic-name", 7, true,
     [](Author& author, const Text& text) {
       insert_and_refer(fill(author, 1), streams::insertion_with_name_of(0, text));
     }},
};

void add_string(const Sweep& sweep, const StringPlace& place, Title title, const Text& text) {
  title.id = fmt::format("string/{}/{}", place.name, title.id);
  add_story(sweep, title, place.needs_table ? kUsualSettings : StreamSettings{},
            [&](Author& author) {
              if (place.needs_table) author.open_table();
              place.write(author, text);
              author.line(plain_line());
            });
}

void sweep_lengths(const Sweep& sweep, const StringPlace& place) {
  const model::HuffmanTable& code = sweep.format().tables().request_code;
  const std::vector<std::uint64_t> edges = edges_of_prefix(place.prefix_bits);
  std::set lengths(edges.begin(), edges.end());
  if (!place.is_name()) lengths.insert({256, 1024, 2000});
  for (const std::uint64_t length : lengths) {
    for (const Coding coding : {Coding::raw, Coding::huffman}) {
      const bool is_raw = coding == Coding::raw || length == 0;
      add_string(sweep, place,
                 {fmt::format("{}-of-{}", name_of(coding), length), "4.1.2",
                  fmt::format("A string declares {} octets", length),
                  place.is_name() && length == 0 ? Intent::doubtful : Intent::valid},
                 coded(is_raw ? sample_text(length) : text_coded_in(code, length), coding));
    }
  }
  add_string(sweep, place, {"shortest-codes", "4.1.2", "A string expands as much as any can"},
             {std::string(place.is_name() ? 200 : 3000, 'e'), true});
  add_string(sweep, place, {"longer-coded", "4.1.2", "A string is longer for being coded"},
             {std::string(80, '^'), true});
}

void sweep_odd_octets(const Sweep& sweep, const StringPlace& place) {
  using namespace std::string_literals;
  const std::pair<std::string_view, std::string> texts[] = {{"nul", "a\0b"s},
                                                            {"blanks", " a\t"},
                                                            {"line-break", "a\r\nb"},
                                                            {"upper-case", "aBc"},
                                                            {"high-octets", "a\x80\xc3\xa9\xff"}};
  for (const auto& [name, octets] : texts) {
    for (const Coding coding : {Coding::raw, Coding::huffman}) {
      add_string(sweep, place,
                 {fmt::format("{}-with-{}", name_of(coding), name), "4.1.2",
                  "If a string is accepted, it is unchanged", Intent::any},
                 coded(octets, coding));
    }
  }
}

void sweep_string_flaws(const Sweep& sweep, const StringPlace& place) {
  // "a" is 00011, and EOS is thirty ones.
  const std::pair<std::string_view, std::string> flaws[] = {
      {"zero-padding", "\x18"},        {"mixed-padding", "\x1e"},
      {"long-padding", "\x1f\xff"},    {"only-padding", "\xff"},
      {"eos", "\x1f\xff\xff\xff\xe3"}, {"eos-at-the-end", "\x1f\xff\xff\xff\xff"}};
  for (const auto& [flaw, octets] : flaws) {
    add_string(sweep, place,
               {std::string(flaw), "4.1.2", "A flaw is noticed in each string", Intent::invalid},
               {.huffman = true, .verbatim = octets});
  }
  for (const std::uint32_t padding : {1, 3, 12}) {
    const std::uint64_t length = (1U << place.prefix_bits) - 1;
    add_string(sweep, place,
               {fmt::format("length-padded-by-{}", padding), "4.1.1",
                "A padded length is read rightly or not at all", Intent::doubtful},
               {.octets = sample_text(length), .length = Integer{length, padding}});
  }
  // The octets are there, if a decoder drops the length's high bits.
  const std::uint64_t full = (1U << place.prefix_bits) - 1;
  const std::pair<std::string_view, Integer> lengths[] = {
      {"16-bits", {(1 << 16) + full}},
      {"31-bits", {(1ULL << 31) + full}},
      {"32-bits", {(1ULL << 32) + full}},
      {"61-bits", {(1ULL << 61) + full}},
      {"63-bits", {(1ULL << 63) + full}},
      {"64-bits", {.verbatim = "\x80\x80\x80\x80\x80\x80\x80\x80\x80\x02"}}};
  for (const auto& [name, length] : lengths) {
    for (const Coding coding : {Coding::raw, Coding::huffman}) {
      add_string(sweep, place,
                 {fmt::format("{}-length-above-{}", name_of(coding), name), "7.4",
                  "A string is far shorter than it declares", Intent::any},
                 {std::string(full, 'x'), coding == Coding::huffman,
                  coding == Coding::huffman ? std::optional(repeated("\xf9", full)) : std::nullopt,
                  length});
    }
  }
}

// Each takes a value that fills its prefix.
struct IntegerPlace {
  std::string_view name;
  void (*write)(Author& author, const Integer& form);
};

Integer with_value(Integer form, std::uint64_t value) {
  form.value = value;
  return form;
}

void use(Author& author, Change change, const Integer& form, std::uint64_t value) {
  change.entry.reset();
  change.form.number = with_value(form, value);
  fill(author, 64).change(change).refer(change.inserts() ? 64 : 0);
}

template <std::size_t Which>
void use_reference(Author& author, const Integer& form) {
  const Reference& reference = kReferences[Which];
  fill(author, 64)
      .refer(63)
      .line(reference.line(with_value(form, (1U << reference.prefix_bits) - 1)));
  if (reference.is_post_base) author.section().base = 0;
}

constexpr IntegerPlace kIntegerPlaces[] = {
    {"capacity",
     [](Author& author, const Integer& form) {
       author.change({{qpack::EncoderInstruction::Kind::set_capacity, with_value(form, 31)}});
       fill(author.open_table(), 1).refer(0);
     }},
    {"inserted-static-name",
     [](Author& author, const Integer& form) {
       use(author, streams::insertion_with_static_name(0, {"200"}), form, 72);
     }},
    {"inserted-dynamic-name",
     [](Author& author, const Integer& form) {
       use(author, streams::insertion_with_name_of(0, {"v"}), form, 63);
     }},
    {"duplicate",
     [](Author& author, const Integer& form) { use(author, streams::duplicate(0), form, 31); }},
    {"insert-count",
     [](Author& author, const Integer& form) {
       fill(author, 254).refer(253).section().prefix =
           write(qpack::SectionPrefix{with_value(form, 255)});
     }},
    {"delta-base",
     [](Author& author, const Integer& form) {
       author.line(plain_line()).section().prefix =
           write(qpack::SectionPrefix{{}, false, with_value(form, 127)});
     }},
    {"static",
     [](Author& author, const Integer& form) {
       author.line({{qpack::FieldLine::Kind::indexed_static, with_value(form, 83)}});
     }},
    {"static-name",
     [](Author& author, const Integer& form) {
       author.line({{qpack::FieldLine::Kind::static_name, with_value(form, 83), {}, {"v"}}});
     }},
    {"relative", use_reference<0>},
    {"post-base", use_reference<1>},
    {"relative-name", use_reference<2>},
    {"post-base-name", use_reference<3>},
};

void sweep_integer_forms(const Sweep& sweep, const IntegerPlace& place) {
  const auto add = [&](const std::string& name, std::string reason, Intent intent,
                       const Integer& form) {
    add_with_table(
        sweep, {fmt::format("integer/{}/{}", place.name, name), "4.1.1", std::move(reason), intent},
        kUsualSettings, [&](Author& author) { place.write(author, form); });
  };
  for (const std::uint32_t padding : {1, 3, 4, 8, 9, 10, 40}) {
    add(fmt::format("padded-by-{}", padding), "A padded integer is read rightly or not at all",
        Intent::doubtful, {.padding = padding});
  }
  // The bit of each is lost in a word of 32 or 64 bits, or in a shift that wraps around.
  for (const unsigned bit : {32, 35, 62, 63, 64, 70, 128}) {
    add(fmt::format("with-bit-{}", bit), "An integer does not wrap around to a small one",
        Intent::any, {.verbatim = std::string(bit / 7, '\x80') + static_cast<char>(1 << bit % 7)});
  }
}

// Every form of line, with integers and strings of several octets.
void add_every_line(Author& author) {
  fill(author, 80).line(streams::static_line(83)).refer(0).refer(79);
  author.line(streams::line_with_static_name(83, {"clear", true}))
      .line(streams::line_with_name_of(1, {"v"}))
      .line(streams::line_with_name_of(78, {"value", true}))
      .line(literal_line({"a-long-name"}, {""}))
      .line(literal_line({"another-long-name", true}, {"v"}));
  author.section().base = 64;
}

void sweep_truncation(const Sweep& sweep, const std::string& name, StreamSettings settings,
                      const std::function<void(Author&)>& write, bool blocked) {
  Author rehearsal(sweep.format(), settings);
  write(rehearsal);
  const std::string wire = write_section(rehearsal.section(), settings, sweep.format()).value();
  for (std::size_t kept = 0; kept < wire.size(); ++kept) {
    add_story(sweep,
              {fmt::format("truncated/{}/at-{}", name, kept), "4.5",
               "A section may end only between two lines", Intent::any},
              settings, [&](Author& author) {
                write(author);
                author.section() = {.prefix = wire.substr(0, kept)};
                (blocked ? author.overtake().deliver() : author.send()).line(plain_line());
              });
  }
}

// The encoder stream has no frames, so a section may come while an instruction is half there.
void sweep_cut_instructions(const Sweep& sweep) {
  const std::pair<std::string_view, Change> changes[] = {
      {"capacity", streams::set_capacity(4000)},
      {"static-name", streams::insertion_with_static_name(83, {"clear", true})},
      {"dynamic-name", streams::insertion_with_name_of(0, {"value"})},
      {"literal-name", insertion({sample_text(33)}, {"value"})},
      {"coded-name", insertion({"a-name", true}, {"a^value", true})},
      {"long-value", insertion({"x"}, {sample_text(130)})},
      {"empty-value", insertion({"x"}, {""})},
      {"duplicate", streams::duplicate(0)}};
  for (const auto& each : changes) {
    const Change& change = each.second;
    const std::size_t size = write(change, 70, sweep.format()).value().size();
    for (std::size_t kept = 1; kept < size; ++kept) {
      if (kept > 42 && kept + 2 < size) continue;
      add_with_table(
          sweep,
          {fmt::format("cut/{}/at-{}", each.first, kept), "4.2",
           "An instruction has no effect until it is whole"},
          kUsualSettings, [&](Author& author) {
            fill(author, 70).change(change).deliver(size - kept).refer(69).refer(0).overtake();
            author.refer(author.newest()).overtake().feedback();
            fill(author, 1).refer(author.newest());
          });
    }
  }
}

}  // namespace

void sweep_stream_primitives(const Sweep& sweep) {
  for (const StringPlace& place : kStringPlaces) {
    sweep_lengths(sweep, place);
    sweep_odd_octets(sweep, place);
    sweep_string_flaws(sweep, place);
  }
  for (const IntegerPlace& place : kIntegerPlaces) sweep_integer_forms(sweep, place);
  sweep_truncation(
      sweep, "static", {},
      [](Author& author) {
        author.line(streams::static_line(83))
            .line(streams::line_with_static_name(83, {"clear", true}));
        author.line(literal_line({"a-long-name"}, {"v"}))
            .line(literal_line({"x", true}, {sample_text(128)}));
      },
      false);
  sweep_truncation(
      sweep, "long-prefix", {},
      [](Author& author) { author.line(plain_line()).section().base = 300; }, false);
  for (const bool blocked : {false, true}) {
    sweep_truncation(
        sweep, blocked ? "blocked" : "dynamic", kUsualSettings,
        [](Author& author) { add_every_line(author.open_table()); }, blocked);
  }
  sweep_cut_instructions(sweep);
}

}  // namespace hpackcheck::sweeps

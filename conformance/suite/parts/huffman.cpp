// RFC 7541, section 5.2 and appendix B.
#include "conformance/model/huffman.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "conformance/story/words.hpp"
#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

constexpr std::size_t kEos = 256;

// One of a format's Huffman codes.
class CodeSweep {
 public:
  CodeSweep(const Sweep& sweep, Context context, std::string folder)
      : sweep_(sweep),
        context_(context),
        code_(sweep.format().tables().code(context)),
        folder_(std::move(folder)) {
    for (std::size_t bit = 0; bit < 8; ++bit) leads_[bit] = text_ending_at_bit(code_, bit);
  }

  void sweep_symbols() const {
    for (unsigned symbol = 0; symbol < 256; ++symbol) {
      const std::string text = character(symbol);
      if (text.empty()) continue;
      const bool blank = symbol == ' ' || symbol == '\t';
      add(fmt::format("symbol/{:02x}", symbol),
          fmt::format("Symbol {} decodes at every bit offset{}", symbol,
                      blank ? "" : ", alone and as the last"),
          is_control(symbol) ? Intent::doubtful : Intent::valid, [&](Script& script) {
            for (const std::string& lead : leads_) add_value(script, lead + text + "a");
            add_value(script, "a" + repeated(text, 9) + "a");
            if (!blank) add_at_the_ends(script, text);
          });
      if (!blank) continue;
      add(fmt::format("symbol/{:02x}-at-the-ends", symbol),
          fmt::format("Symbol {} is kept at either end of a value, if that is accepted", symbol),
          Intent::doubtful, [&](Script& script) { add_at_the_ends(script, text); });
    }
  }

  void sweep_sequences() const {
    add("pairs", "Every pair of visible characters decodes", Intent::valid, [&](Script& script) {
      for (char first = '!'; first <= '~'; ++first) {
        std::string text;
        for (char second = '!'; second <= '~'; ++second) text += {first, second};
        add_value(script, text);
        script.send_if_long();
      }
    });
    for (const bool controls : {false, true}) {
      add(controls ? "longest-codes" : "long-codes", "Long codes decode next to each other",
          controls ? Intent::doubtful : Intent::valid, [&](Script& script) {
            for (const std::string& lead : leads_) {
              std::string text = lead;
              for (unsigned symbol = controls ? 0 : 128; symbol < 256; ++symbol) {
                text += character(symbol);
              }
              add_value(script, text + "a");
            }
          });
    }
    add("shortest-codes", "Strings of the shortest code expand as much as any can", Intent::valid,
        [&](Script& script) {
          for (std::size_t size = 1; size <= 5000; size += size < 70 ? 1 : size / 2) {
            add_value(script, std::string(size, 'e'));
            script.add(
                literal(Form::ephemeral, huffman(std::string(size % 200 + 1, 'e')), coded("v")));
            script.send_if_long();
          }
        });
    add("name-then-value", "No bits of one string carry over to the next", Intent::valid,
        [&](Script& script) {
          for (const std::string& name : leads_) {
            for (const std::string& value : leads_) {
              script.add(literal(Form::stored, huffman("x" + name), huffman(value)));
            }
          }
          script.probe_entries();
        });
  }

  // Some patterns are whole symbols, and so no padding at all.
  void sweep_padding() const {
    for (unsigned length = 1; length <= 7; ++length) {
      for (std::uint32_t bits = 0; bits < 1U << length; ++bits) {
        const std::string pattern = fmt::format("{:0{}b}", bits, length);
        add("padding/" + pattern,
            fmt::format("After a symbol, a string ends in the bits {}; padding must be all ones",
                        pattern),
            Intent::any, [&](Script& script) {
              model::BitWriter writer = written(leads_[8 - length]);
              writer.write_bits(bits, length);
              add_bits(script, writer);
            });
      }
    }
    for (unsigned length = 8; length <= 40; ++length) {
      add(fmt::format("padding/{}-ones", length),
          fmt::format("{} bits of padding are more than 7", length), Intent::invalid,
          [&](Script& script) { add_bits(script, with_ones(leads_[(64 - length) % 8], length)); });
    }
    for (unsigned octets = 1; octets <= 5; ++octets) {
      add(fmt::format("padding/only-{}-ones", 8 * octets), "A string of nothing but padding",
          Intent::invalid, [&](Script& script) { add_bits(script, with_ones("", 8 * octets)); });
    }
  }

  // The last code lacks its last bit.
  void sweep_unfinished_codes() const {
    std::array<bool, 33> lengths_seen{};
    for (std::size_t symbol = 0; symbol <= kEos; ++symbol) {
      const model::HuffmanSymbol code = code_[symbol];
      if (code.length < 9 || std::exchange(lengths_seen[code.length], true)) continue;
      add(fmt::format("padding/unfinished-code-of-{}", code.length),
          fmt::format("A string ends one bit short of a code of {} bits", code.length),
          Intent::invalid, [&](Script& script) {
            model::BitWriter writer = written(leads_[(65 - code.length) % 8]);
            writer.write_bits(code.bits >> 1, code.length - 1);
            add_bits(script, writer);
          });
    }
  }

  void sweep_eos() const {
    for (std::size_t bit = 0; bit <= 8; ++bit) {
      const std::string where = bit < 8 ? fmt::format("at-bit-{}", bit) : "first";
      for (const bool last : {false, true}) {
        add(fmt::format("eos/{}-{}", where, last ? "at-the-end" : "then-more"),
            "A string holds the EOS symbol", Intent::invalid, [&](Script& script) {
              add_bits(script, with_eos(bit < 8 ? leads_[bit] : "", last ? "" : "abc"));
            });
      }
    }
  }

  // A decoder may have one path for names and another for values, or for long strings.
  void sweep_places() const {
    for (const Form form : sweep_.literal_forms()) {
      for (const std::string_view place :
           {"name", "value", "long-value", "value-of-indexed-name"}) {
        const std::string lead = place == "long-value" ? repeated(leads_[0], 150) : "";
        const std::pair<std::string_view, model::BitWriter> flaws[] = {
            {"zero-padding", written(lead + leads_[5])},
            {"long-padding", with_ones(lead + leads_[0], 8)},
            {"eos", with_eos(lead + leads_[1], lead)}};
        for (const auto& [flaw, bits] : flaws) {
          const Text text{.huffman = true, .verbatim = bits.octets()};
          add(fmt::format("place/{}-in-{}-{}", flaw, place, name_of(form)),
              fmt::format("A flaw is noticed in each string of {}", describe(form)),
              Intent::invalid, [&](Script& script) {
                if (place == "value-of-indexed-name") {
                  script.add(literal(form, script.fixed(18), text));
                } else {
                  script.add(place == "name" ? literal(form, text, coded("v"))
                                             : literal(form, coded("x"), text));
                }
                script.plain_field();
              });
        }
      }
    }
  }

 private:
  void add(const std::string& name, std::string reason, Intent intent,
           const Sweep::Plot& plot) const {
    sweep_.add({folder_ + name, sweep_.sections().strings, std::move(reason), intent, context_},
               plot);
  }

  // Where text is UTF-8, a character that opens with the octet. Empty if it has no code in text.
  std::string character(unsigned octet) const {
    std::string text(1, static_cast<char>(octet));
    if (!sweep_.has().typed_values) return text;
    const std::size_t more = octet < 0x80 ? 0 : octet < 0xe0 ? 1 : octet < 0xf0 ? 2 : 3;
    text.append(more, octet == 0xed || octet == 0xf4 ? '\x85' : '\xa5');
    return type_for(text) == ValueType::text ? text : "";
  }

  static Text huffman(std::string text) { return coded(std::move(text), Coding::huffman); }

  static void add_value(Script& script, std::string value) {
    script.add(literal(Form::ephemeral, coded("x"), huffman(std::move(value))));
  }

  void add_at_the_ends(Script& script, const std::string& text) const {
    add_value(script, text);
    for (const std::string& lead : leads_) add_value(script, lead + text);
  }

  static void add_bits(Script& script, const model::BitWriter& bits) {
    script.add(literal(Form::ephemeral, coded("x"), {.huffman = true, .verbatim = bits.octets()}));
  }

  model::BitWriter written(std::string_view text) const {
    model::BitWriter writer;
    writer.write_octets(code_, text);
    return writer;
  }

  model::BitWriter with_ones(std::string_view text, unsigned count) const {
    model::BitWriter writer = written(text);
    while (count-- > 0) writer.write_bits(1, 1);
    return writer;
  }

  model::BitWriter with_eos(std::string_view before, std::string_view after) const {
    model::BitWriter writer = written(before);
    writer.write_symbol(code_, kEos);
    writer.write_octets(code_, after);
    writer.write_bits(0xff, writer.spare_bits());
    return writer;
  }

  const Sweep& sweep_;
  Context context_;
  const model::HuffmanTable& code_;
  std::string folder_;
  std::array<std::string, 8> leads_;  // The code of each ends that many bits into an octet.
};

}  // namespace

void sweep_huffman(const Sweep& sweep) {
  const model::Tables& tables = sweep.format().tables();
  if (tables.request_code.empty()) return;
  const bool one_code = tables.request_code == tables.response_code;
  for (const Context context : {Context::request, Context::response}) {
    const CodeSweep code(sweep, context,
                         one_code ? "huffman/" : fmt::format("huffman/{}/", word_for(context)));
    code.sweep_symbols();
    code.sweep_sequences();
    // The formats that leave no choice end a string with EOF, which their vectors cover.
    if (sweep.has().optional_huffman && context == Context::request) {
      code.sweep_padding();
      code.sweep_unfinished_codes();
      code.sweep_eos();
      code.sweep_places();
    }
    if (one_code) return;
  }
}

}  // namespace hpackcheck::sweeps

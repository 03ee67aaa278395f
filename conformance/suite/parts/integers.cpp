// RFC 7541, section 5.1: integers in every use.
#include <fmt/format.h>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

// A place where the wire has an integer.
struct Use {
  std::string name;
  std::string description;
  // Prepares the connection so that `value` would be valid here.
  std::function<void(Script&, std::uint64_t value)> prepare;
  // Adds an instruction that is right for `value`, with `sent` in its place.
  std::function<void(Script&, std::uint64_t value, const Integer& sent)> add;
  std::uint64_t small_value = 0;  // Valid, and within the prefix.
  std::uint64_t all_ones = 0;     // The value that first fills the prefix.
  Context context = Context::request;
};

Use index_use(const Sweep& sweep, Form form) {
  const std::size_t tiny = sweep.has().entry_overhead + 3;
  return {.name = fmt::format("index-{}", name_of(form)),
          .description = fmt::format("The index of {}", describe(form)),
          .prepare =
              [tiny](Script& script, std::uint64_t value) {
                if (value >= 40) script.table_size(16384).fill(value, tiny).send();
              },
          .add =
              [form](Script& script, std::uint64_t, const Integer& sent) {
                // The names at the edge of a 4-bit prefix include :status.
                script.add(form == Form::indexed ? reference(form, sent)
                                                 : literal(form, sent, coded("200")));
                script.plain_field();
              },
          .small_value = 19,
          .context = Context::response};
}

// A name that needs no padding.
std::string name_of_8_bit_codes(const model::HuffmanTable& code, std::size_t size) {
  for (const char octet : std::string_view("&*abcdefghijklmnopqrstuvwxyz0123456789")) {
    if (coded_bits(code, {&octet, 1}) == 8) return std::string(size, octet);
  }
  return text_coded_in(code, size);
}

// A false length makes a name swallow its value. These still read as a valid name, so that no
// library has a reason to answer `refused`.
Instruction name_with_false_length(const model::HuffmanTable& code, Coding coding,
                                   std::uint64_t size, const Integer& sent) {
  const bool raw = coding == Coding::raw;
  Text name = coded(raw ? sample_text(size) : name_of_8_bit_codes(code, size), coding);
  name.length = sent;
  return literal(Form::ephemeral, name, coded(raw ? sample_text('0') : ""));
}

Use length_use(const Sweep& sweep, bool of_name, Coding coding) {
  const model::HuffmanTable& code = sweep.format().tables().code(Context::request);
  const auto add = [&code, of_name, coding](Script& script, std::uint64_t size,
                                            const Integer& sent) {
    if (of_name && sent.value != size) {
      script.add(name_with_false_length(code, coding, size, sent));
      return;
    }
    Text text =
        coded(coding == Coding::raw ? sample_text(size, size) : text_coded_in(code, size), coding);
    if (sent != Integer{size}) text.length = sent;
    script.add(of_name ? literal(Form::ephemeral, text, coded("v"))
                       : literal(Form::ephemeral, coded("x"), text));
  };
  const std::string_view string = of_name ? "name" : "value";
  return {.name = fmt::format("{}-length-{}", string, name_of(coding)),
          .description = fmt::format("The length of a {} {}",
                                     coding == Coding::raw ? "raw" : "Huffman-coded", string),
          .prepare = [](Script&, std::uint64_t) {},
          .add = add,
          .small_value = 3};
}

Use size_use() {
  return {"size-update", "A size update",
          [](Script& script, std::uint64_t value) {
            if (value > 4096) script.setting(static_cast<std::uint32_t>(value));
          },
          [](Script& script, std::uint64_t, const Integer& sent) {
            script.add({.operation = Operation::size_update, .number = sent}).plain_field();
          },
          10};
}

// The first value whose integer takes a second octet, found by writing it.
std::uint64_t first_long_value(const Sweep& sweep, const Use& use) {
  const auto size_with = [&](std::uint64_t value) {
    return sweep.rehearse([&](Script& script) { use.add(script, 3, {value}); }).size();
  };
  std::uint64_t value = 4;
  for (const std::size_t short_size = size_with(value); size_with(value) == short_size;) ++value;
  return value;
}

std::vector<Use> uses(const Sweep& sweep) {
  std::vector<Use> all;
  for (const Form form : sweep.forms()) all.push_back(index_use(sweep, form));
  for (const Coding coding : sweep.codings()) {
    for (const bool of_name : {true, false}) all.push_back(length_use(sweep, of_name, coding));
  }
  if (sweep.has().size_updates) all.push_back(size_use());
  for (Use& use : all) use.all_ones = first_long_value(sweep, use);
  return all;
}

void add_story(const Sweep& sweep, const Use& use, const std::string& name, const std::string& what,
               Intent intent, std::uint64_t value, const Integer& sent) {
  sweep.add({fmt::format("integer/{}/{}", use.name, name), sweep.sections().integers,
             fmt::format("{} {}", use.description, what), intent, use.context},
            [&](Script& script) {
              use.prepare(script, value);
              use.add(script, value, sent);
            });
}

void sweep_boundaries(const Sweep& sweep, const Use& use) {
  for (const std::uint64_t edge : {use.all_ones, use.all_ones + 128}) {
    for (const std::uint64_t value : {edge - 1, edge, edge + 1}) {
      add_story(sweep, use, std::to_string(value),
                fmt::format("is {}, at or beside a change of length", value), Intent::valid, value,
                {value});
    }
  }
}

void sweep_padding(const Sweep& sweep, const Use& use) {
  for (const std::uint32_t padding : {1, 2, 3, 4, 5, 8, 9, 10, 40}) {
    const std::uint64_t value = use.all_ones + 1;
    add_story(
        sweep, use, fmt::format("padded-{}", padding),
        fmt::format("has {} redundant octets; if it is accepted, its value is right", padding),
        Intent::doubtful, value, {value, padding});
  }
}

// The continuation octets of 2^bit + low, where `low` may be negative and `bit` is 8 or more.
std::string continuation_of(unsigned bit, std::int64_t low) {
  std::string octets;
  for (unsigned shift = 0; shift <= bit; shift += 7) {
    if (shift + 7 > bit) low += std::int64_t{1} << (bit - shift);
    octets += static_cast<char>(0x80 | (low & 0x7f));
    low >>= 7;
  }
  while (octets.back() == '\x80') octets.pop_back();
  octets.back() = static_cast<char>(octets.back() & 0x7f);
  return octets;
}

// Too large by 2^bit: a decoder that computes in so many bits sees a value that would be valid.
void sweep_wraps(const Sweep& sweep, const Use& use) {
  const auto all_ones = static_cast<std::int64_t>(use.all_ones);
  for (const unsigned bit : {8, 15, 16, 24, 28, 31, 32, 35, 53, 56, 63, 64, 128}) {
    if (bit == 8 && use.name == "size-update") continue;
    for (const std::uint64_t value : {use.small_value, use.all_ones + 1}) {
      if (bit == 8 && value != use.small_value) continue;
      add_story(sweep, use, fmt::format("wraps-{}-bits-to-{}", bit, value),
                fmt::format("is 2^{} + {}, which must not be read as {}", bit, value, value),
                Intent::invalid, value,
                {.verbatim = continuation_of(bit, static_cast<std::int64_t>(value) - all_ones)});
    }
  }
  for (const unsigned bit : {31, 32, 63, 64}) {
    for (const std::int64_t below : {1, 0}) {
      const std::string number = fmt::format("2^{}{}", bit, below > 0 ? " - 1" : "");
      add_story(sweep, use, fmt::format("{}-bits{}", bit, below > 0 ? "-full" : "-over"),
                fmt::format("is {}, which must not be read as negative or zero", number),
                Intent::invalid, use.name.starts_with("value") ? 0 : use.small_value,
                {.verbatim = continuation_of(bit, -below - all_ones)});
    }
  }
}

// A machine shifts modulo its word size, so a far digit can land on a low bit.
void sweep_shifts(const Sweep& sweep, const Use& use) {
  for (const auto& [zeros, landing] : {std::pair{5, 8}, {10, 64}, {32, 1}, {64, 1}, {37, 8}}) {
    add_story(
        sweep, use, fmt::format("shifts-by-{}", 7 * zeros),
        fmt::format("has a digit worth 2^{}, which must not be read as {}", 7 * zeros, landing),
        Intent::invalid, use.all_ones + landing, {.verbatim = std::string(zeros, '\x80') + '\x01'});
  }
}

void sweep_endless(const Sweep& sweep, const Use& use) {
  add_story(sweep, use, "too-long", "has a thousand octets", Intent::invalid, use.small_value,
            {.verbatim = std::string(999, '\xff') + '\x7f'});
  const Integer five_octets{.verbatim = "\x81\x80\x80\x80\x01"};
  const auto plot = [&](Script& script) { use.add(script, use.small_value, five_octets); };
  const std::size_t start = sweep.rehearse(plot).find(five_octets.verbatim);
  for (std::size_t kept = 0; kept < 5; ++kept) {
    sweep.add({fmt::format("integer/{}/cut-after-{}", use.name, kept), sweep.sections().integers,
               fmt::format("{} is cut short after {} continuation octets", use.description, kept),
               Intent::invalid},
              [&](Script& script) {
                use.prepare(script, use.all_ones + 1);
                plot(script);
                script.send_truncated(start + kept);
              });
  }
}

void sweep_lengths(const Sweep& sweep, const Use& use) {
  sweep.add({fmt::format("integer/{}/1-to-300", use.name), sweep.sections().strings,
             use.description + " takes every value from 1 to 300"},
            [&](Script& script) {
              for (std::uint64_t length = 1; length <= 300; ++length) {
                use.add(script, length, {length});
                script.send_if_long();
              }
            });
  const std::uint64_t edge = use.all_ones + 16384;
  for (const std::uint64_t length : {std::uint64_t{4096}, edge - 1, edge, std::uint64_t{32768},
                                     std::uint64_t{65000}, std::uint64_t{65536 + 3}}) {
    add_story(sweep, use, std::to_string(length), fmt::format("is {}", length),
              length < 65000 ? Intent::valid : Intent::any, length, {length});
  }
}

void sweep_large_sizes(const Sweep& sweep) {
  for (const std::uint32_t size : {16414U, 16415U, 65535U, 65536U, 2097182U, 2097183U, 268435486U,
                                   268435487U, 0x7fffffffU, 0x80000000U, 0xffffffffU}) {
    sweep.add({fmt::format("integer/size-update/{}", size), "5.1",
               fmt::format("A size update to a setting of {} gives a table that large", size),
               size <= 0x7fffffff ? Intent::valid : Intent::doubtful},
              [&](Script& script) { script.table_size(size).fill(3, 2000).probe_entries(); });
    sweep.add({fmt::format("integer/size-update/{}-above-setting", size), "6.3",
               fmt::format("A size update to {} is one above the setting", size), Intent::invalid},
              [&](Script& script) { script.setting(size - 1).size_update(size).plain_field(); });
  }
  sweep.add({"integer/size-update/wraps-under-largest-setting", "5.1",
             "A size update to 2^32 + 100 is above even the largest setting", Intent::invalid},
            [](Script& script) {
              script.setting(0xffffffff).size_update((std::uint64_t{1} << 32) + 100).plain_field();
            });
}

void sweep_large_indices(const Sweep& sweep) {
  sweep.add({"integer/index-of-four-octets", "5.1",
             "Indices of every form are right on both sides of their third continuation octet"},
            [&](Script& script) {
              script.table_size(1 << 20).fill(16500, 35).flush();
              for (const Form form : sweep.forms()) {
                for (const std::uint64_t edge : {15, 63, 127}) {
                  script.add(reference(form, {edge + 16383})).add(reference(form, {edge + 16384}));
                }
              }
            });
}

}  // namespace

void sweep_integers(const Sweep& sweep) {
  if (!sweep.has().prefix_integers) return;
  for (const Use& use : uses(sweep)) {
    sweep_boundaries(sweep, use);
    sweep_padding(sweep, use);
    sweep_wraps(sweep, use);
    sweep_shifts(sweep, use);
    sweep_endless(sweep, use);
    if (use.name.find("length") != std::string::npos) sweep_lengths(sweep, use);
  }
  sweep.add(
      {"integer/endless", sweep.sections().integers,
       "An index of 20,000 octets is rejected, and in good time", Intent::invalid},
      [](Script& script) {
        script.add(reference(Form::indexed, {.verbatim = std::string(20000, '\xff') + '\x7f'}));
      });
  if (!sweep.has().size_updates) return;
  sweep_large_sizes(sweep);
  sweep_large_indices(sweep);
}

}  // namespace hpackcheck::sweeps

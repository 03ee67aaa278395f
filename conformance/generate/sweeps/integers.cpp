// RFC 7541, section 5.1: integers in every role.
#include <fmt/core.h>

#include "conformance/generate/sweeps/samples.hpp"
#include "conformance/generate/sweeps/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

// A place where the wire has an integer.
struct Role {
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

Role index_role(const Sweep& sweep, Form form) {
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

Role length_role(const Sweep& sweep, bool of_name, Coding coding) {
  const model::HuffmanTable& code = code_for(sweep.format(), Context::request);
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

Role size_role() {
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
std::uint64_t first_long_value(const Sweep& sweep, const Role& role) {
  const auto size_with = [&](std::uint64_t value) {
    return sweep.rehearse([&](Script& script) { role.add(script, 3, {value}); }).size();
  };
  std::uint64_t value = 4;
  for (const std::size_t short_size = size_with(value); size_with(value) == short_size;) ++value;
  return value;
}

std::vector<Role> roles(const Sweep& sweep) {
  std::vector<Role> all;
  for (const Form form : sweep.forms()) all.push_back(index_role(sweep, form));
  for (const Coding coding : sweep.codings()) {
    for (const bool of_name : {true, false}) all.push_back(length_role(sweep, of_name, coding));
  }
  if (sweep.has().size_updates) all.push_back(size_role());
  for (Role& role : all) role.all_ones = first_long_value(sweep, role);
  return all;
}

void add_story(const Sweep& sweep, const Role& role, const std::string& name,
               const std::string& what, Intent intent, std::uint64_t value, const Integer& sent) {
  sweep.add({fmt::format("integer/{}/{}", role.name, name), sweep.sections().integers,
             fmt::format("{} {}", role.description, what), intent, role.context},
            [&](Script& script) {
              role.prepare(script, value);
              role.add(script, value, sent);
            });
}

void sweep_boundaries(const Sweep& sweep, const Role& role) {
  for (const std::uint64_t edge : {role.all_ones, role.all_ones + 128}) {
    for (const std::uint64_t value : {edge - 1, edge, edge + 1}) {
      add_story(sweep, role, std::to_string(value),
                fmt::format("is {}, at or beside a change of length", value), Intent::valid, value,
                {value});
    }
  }
}

void sweep_padding(const Sweep& sweep, const Role& role) {
  for (const std::uint32_t padding : {1, 2, 3, 4, 5, 8, 9, 10, 40}) {
    const std::uint64_t value = role.all_ones + 1;
    add_story(
        sweep, role, fmt::format("padded-{}", padding),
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
void sweep_wraps(const Sweep& sweep, const Role& role) {
  const auto all_ones = static_cast<std::int64_t>(role.all_ones);
  for (const unsigned bit : {8, 15, 16, 24, 28, 31, 32, 35, 53, 56, 63, 64, 128}) {
    if (bit == 8 && role.name == "size-update") continue;
    for (const std::uint64_t value : {role.small_value, role.all_ones + 1}) {
      if (bit == 8 && value != role.small_value) continue;
      add_story(sweep, role, fmt::format("wraps-{}-bits-to-{}", bit, value),
                fmt::format("is 2^{} + {}, which must not be read as {}", bit, value, value),
                Intent::invalid, value,
                {.verbatim = continuation_of(bit, static_cast<std::int64_t>(value) - all_ones)});
    }
  }
  for (const unsigned bit : {31, 32, 63, 64}) {
    for (const std::int64_t below : {1, 0}) {
      const std::string number = fmt::format("2^{}{}", bit, below > 0 ? " - 1" : "");
      add_story(sweep, role, fmt::format("{}-bits{}", bit, below > 0 ? "-full" : "-over"),
                fmt::format("is {}, which must not be read as negative or zero", number),
                Intent::invalid, role.name.starts_with("value") ? 0 : role.small_value,
                {.verbatim = continuation_of(bit, -below - all_ones)});
    }
  }
}

// A machine shifts modulo its word size, so a far digit can land on a low bit.
void sweep_shifts(const Sweep& sweep, const Role& role) {
  for (const auto& [zeros, landing] : {std::pair{5, 8}, {10, 64}, {32, 1}, {64, 1}, {37, 8}}) {
    add_story(
        sweep, role, fmt::format("shifts-by-{}", 7 * zeros),
        fmt::format("has a digit worth 2^{}, which must not be read as {}", 7 * zeros, landing),
        Intent::invalid, role.all_ones + landing,
        {.verbatim = std::string(zeros, '\x80') + '\x01'});
  }
}

void sweep_endless(const Sweep& sweep, const Role& role) {
  add_story(sweep, role, "too-long", "has a thousand octets", Intent::invalid, role.small_value,
            {.verbatim = std::string(999, '\xff') + '\x7f'});
  const Integer five_octets{.verbatim = "\x81\x80\x80\x80\x01"};
  const auto plot = [&](Script& script) { role.add(script, role.small_value, five_octets); };
  const std::size_t start = sweep.rehearse(plot).find(five_octets.verbatim);
  for (std::size_t kept = 0; kept < 5; ++kept) {
    sweep.add({fmt::format("integer/{}/cut-after-{}", role.name, kept), sweep.sections().integers,
               fmt::format("{} is cut short after {} continuation octets", role.description, kept),
               Intent::invalid},
              [&](Script& script) {
                role.prepare(script, role.all_ones + 1);
                plot(script);
                script.send_truncated(start + kept);
              });
  }
}

void sweep_lengths(const Sweep& sweep, const Role& role) {
  sweep.add({fmt::format("integer/{}/1-to-300", role.name), sweep.sections().strings,
             role.description + " takes every value from 1 to 300"},
            [&](Script& script) {
              for (std::uint64_t length = 1; length <= 300; ++length) {
                role.add(script, length, {length});
                script.send_if_long();
              }
            });
  const std::uint64_t edge = role.all_ones + 16384;
  for (const std::uint64_t length : {std::uint64_t{4096}, edge - 1, edge, std::uint64_t{32768},
                                     std::uint64_t{65000}, std::uint64_t{65536 + 3}}) {
    add_story(sweep, role, std::to_string(length), fmt::format("is {}", length),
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
  for (const Role& role : roles(sweep)) {
    sweep_boundaries(sweep, role);
    sweep_padding(sweep, role);
    sweep_wraps(sweep, role);
    sweep_shifts(sweep, role);
    sweep_endless(sweep, role);
    if (role.name.find("length") != std::string::npos) sweep_lengths(sweep, role);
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

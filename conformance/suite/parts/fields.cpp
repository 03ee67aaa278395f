// RFC 7541, sections 2.1, 5.2 and 6.2: fields come out as they went in.
#include <fmt/format.h>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

// As a literal, and then from the table.
void send_and_recall(Script& script, const Field& field, Coding coding) {
  script.store(field, coding).send();
  if (script.has_table()) script.add(reference(Form::indexed, script.dynamic(0))).send();
}

void sweep_forms(const Sweep& sweep, Form form) {
  for (const Coding name_coding : sweep.codings()) {
    for (const Coding value_coding : sweep.codings()) {
      sweep.add(
          {fmt::format("literal/{}/{}-name-{}-value", name_of(form), name_of(name_coding),
                       name_of(value_coding)),
           sweep.sections().literals,
           fmt::format("Only a literal with indexing is stored; here is {}", describe(form)),
           Intent::invalid},
          [&](Script& script) {
            script.fill(1, 40).send();
            script.add(literal(form, coded("name", name_coding), coded("value", value_coding)));
            script.add(literal(form, script.fixed(18), coded("value", value_coding)));
            script.add(literal(form, script.dynamic(0), coded("other", value_coding))).probe();
          });
    }
  }
}

void sweep_empty_strings(const Sweep& sweep, Form form, Coding coding) {
  const auto title = [&](std::string_view what, std::string reason, Intent intent) {
    return Title{fmt::format("literal/{}/{}-{}", name_of(form), what, name_of(coding)),
                 sweep.sections().strings, std::move(reason), intent};
  };
  const Text empty = coded("", coding);
  sweep.add(title("empty-value", "A value may be empty, also at the end of a block", Intent::valid),
            [&](Script& script) {
              script.add(literal(form, coded("a", coding), empty)).send();
              script.add(literal(form, script.fixed(18), empty)).send();
              // Neither the value before it nor the entry's own may show through.
              script.store({"b", "earlier"}, coding).send();
              script.add(literal(form, script.dynamic(0), empty)).plain_field();
              script.add(literal(form, script.fixed(15), empty)).probe_entries();
            });
  if (sweep.has().token_names) return;
  sweep.add(title("empty-name", "If an empty name is accepted, it is empty", Intent::doubtful),
            [&](Script& script) {
              script.plain_field().add(literal(form, empty, coded("v")));
              script.add(literal(form, empty, empty)).send();
              if (form == Form::stored) script.add(reference(form, script.dynamic(0)));
              script.probe();
            });
}

void sweep_marks(const Sweep& sweep) {
  for (const Form other : sweep.forms()) {
    sweep.add({fmt::format("literal/never-indexed/beside-{}", name_of(other)), "6.2.3",
               fmt::format("The mark belongs to its own field, and not to {} beside it",
                           describe(other))},
              [&](Script& script) {
                script.store({"name", "v"}).send();
                for (int round = 0; round < 2; ++round) {
                  script.add(reference(other, script.dynamic(0)));
                  script.add(reference(Form::never_indexed, script.dynamic(0)));
                  script.add(reference(other, script.dynamic(0)));
                  script.add(literal(Form::never_indexed, coded("name"), coded("v"))).send();
                }
                script.probe_entries();
              });
  }
}

void sweep_octets(const Sweep& sweep, Coding coding) {
  const auto add = [&](std::string_view what, std::string reason, const Sweep::Plot& plot,
                       Intent intent = Intent::valid) {
    sweep.add({fmt::format("field/{}/{}", name_of(coding), what), sweep.sections().strings,
               std::move(reason), intent},
              plot);
  };
  add("value-octets", "A value keeps every octet that HTTP allows", [&](Script& script) {
    for (unsigned octet = 0; octet < 256; ++octet) {
      if (is_control(octet)) continue;
      script.store({"x", {'a', static_cast<char>(octet), 'z'}}, coding);
      if (octet % 64 == 63) script.probe_entries();
    }
  });
  add("name-octets", "A name keeps every octet that HTTP allows", [&](Script& script) {
    for (const char octet : std::string_view("!#$%&'*+-.^_`|~09az")) {
      script.store({{octet}, "v"}, coding).store({{'a', octet, 'z'}, "v"}, coding);
    }
    script.probe_entries();
  });
  add("awkward-values", "A value is not parsed, tidied or recoded", [&](Script& script) {
    for (const auto value : awkward_values()) script.store({"x", std::string(value)}, coding);
    script.probe_entries();
  });
  add("common-names", "Names outside the static table are like any other", [&](Script& script) {
    for (const std::string_view name : common_names()) {
      send_and_recall(script, {std::string(name), value_for(name)}, coding);
    }
  });
  add("unusual-spellings", "A well-known field keeps its spelling", [&](Script& script) {
    for (const Field& field : unusual_spellings()) send_and_recall(script, field, coding);
  });
  using namespace std::string_literals;
  const std::pair<std::string_view, Field> doubtful[] = {
      {"nul-in-value", {"x", "a\0b"s}},
      {"nul-ends-value", {"x", "a\0"s}},
      {"line-break-in-value", {"x", "a\r\nb"}},
      {"del-in-value", {"x", "a\x7f"}},
      {"blanks-around-value", {"x", " a\t"}},
      {"upper-case-name", {"X-Name", "v"}},
      {"upper-case-static-name", {"Accept", "v"}},
      {"nul-in-name", {"a\0b"s, "v"}},
      {"high-octets-in-name", {"\xc3\x89\xff", "v"}},
      {"colon-as-name", {":", "v"}},
      {"unknown-pseudo-header", {":other", "v"}},
      {"connection", {"connection", "close"}}};
  for (const auto& each : doubtful) {
    if (sweep.has().token_names && each.second.name != "x") continue;
    add(
        each.first, "If a field that HTTP forbids is accepted, it is unchanged",
        [&](Script& script) { send_and_recall(script, each.second, coding); }, Intent::doubtful);
  }
}

// A buffer is likely to have one of these sizes, and to be wrong by one.
void sweep_round_lengths(const Sweep& sweep, Coding coding) {
  for (std::size_t round = 16; round <= 4096; round *= 2) {
    sweep.add({fmt::format("field/{}/lengths-around-{}", name_of(coding), round),
               sweep.sections().strings, "No length of a string is special"},
              [&](Script& script) {
                const std::size_t lengths[] = {round - 1, round, round + 1};
                for (const std::size_t length : lengths)
                  script.store({"x", sample_text(length)}, coding).send();
                // Last, since a long name is more often refused.
                for (const std::size_t length : lengths) {
                  if (!sweep.has().token_names)
                    script.store({sample_text(length), "v"}, coding).send();
                }
                script.probe_entries();
              });
  }
}

void sweep_lists(const Sweep& sweep) {
  for (const std::string name : {"x", "cookie", "set-cookie", "accept"}) {
    sweep.add({"field/repeated/" + name, sweep.sections().block,
               "Fields of one name are not merged, dropped or moved"},
              [&](Script& script) {
                for (const std::string_view value : {"b=2", "a=1", "b=2", "c=3; d=4", "", "a=1"}) {
                  script.store({name, std::string(value)});
                  if (value == "a=1") script.plain_field();
                }
                script.probe_entries();
              });
  }
  for (const std::size_t count : {100, 101, 256, 257, 1025, 1985}) {
    sweep.add(
        {fmt::format("field/many/{}", count), sweep.sections().block,
         fmt::format("A list of {} small fields is under 64 KiB", count)},
        [&](Script& script) {
          for (std::size_t i = 0; i < count; ++i) {
            script.add(literal(Form::ephemeral, coded(short_name(i).substr(0, 1)), coded("")));
          }
        });
  }
  sweep.add(
      {"field/largest-list", sweep.sections().block, "A list of exactly 64 KiB, twice"},
      [](Script& script) {
        for (std::size_t field = 0; field < 32; ++field) {
          script.add(literal(Form::ephemeral, coded("x"), coded(sample_text(4096 - 33, field))));
          if (field % 16 == 15) script.send();
        }
      });
  sweep.add({"field/empty-blocks", sweep.sections().block, "An empty block changes nothing",
             sweep.has().streams ? Intent::doubtful : Intent::valid},
            [](Script& script) { script.send().fill(2, 40).send().send().send().probe_entries(); });
}

void sweep_pseudo_headers(const Sweep& sweep) {
  const std::pair<std::string, std::vector<std::string>> samples[] = {
      {":method",
       {"GET", "POST", "OPTIONS", "CONNECT", "TRACE", "PROPFIND", "get", "GETS", "M-SEARCH"}},
      {":path", {"/", "/index.html", "/index.htm", "/a?b=c&d=%20", "//", "/A/../b"}},
      {":scheme", {"http", "https", "ftp", "web+x"}},
      {":authority", {"example.com", "EXAMPLE.com:8443", "[2001:db8::1]:80", "192.0.2.1"}},
      {":status", {"100", "103", "200", "204", "299", "418", "500", "599"}}};
  for (const auto& sample : samples) {
    const std::string& name = sample.first;
    sweep.add({"field/pseudo-header/" + name.substr(1), sweep.sections().literals,
               "A pseudo-header may be spelt out, with any valid value", Intent::valid,
               context_for(name)},
              [&](Script& script) {
                for (const std::string& value : sample.second) {
                  for (const Coding coding : sweep.codings())
                    send_and_recall(script, {name, value}, coding);
                }
              });
  }
}

}  // namespace

void sweep_fields(const Sweep& sweep) {
  if (!sweep.has().streams) {
    for (const Form form : sweep.literal_forms()) {
      sweep_forms(sweep, form);
      for (const Coding coding : sweep.codings()) sweep_empty_strings(sweep, form, coding);
    }
    if (sweep.has().never_indexed) sweep_marks(sweep);
  }
  for (const Coding coding : sweep.codings()) {
    sweep_octets(sweep, coding);
    sweep_round_lengths(sweep, coding);
  }
  sweep_lists(sweep);
  sweep_pseudo_headers(sweep);
}

}  // namespace hpackcheck::sweeps

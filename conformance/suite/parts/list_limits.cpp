// RFC 9113, section 6.5.2: a list may reach its limit in any form, and after any form.
#include <fmt/format.h>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

enum class Naming { spelt, from_static, from_dynamic };

// One way for a field to travel.
struct Wording {
  Form form;
  Naming naming;
  Coding coding;

  std::string id() const {
    constexpr std::string_view kNamings[] = {"new", "static", "dynamic"};
    return fmt::format("{}-{}-{}", name_of(form), kNamings[static_cast<std::size_t>(naming)],
                       name_of(coding));
  }

  void add_to(Script& script, const std::string& name, const std::string& value) const {
    if (naming == Naming::spelt) {
      script.add(literal(form, coded(name, coding), coded(value, coding)));
      return;
    }
    const Integer index =
        naming == Naming::from_static ? script.fixed(18) : script.dynamic(script.entry_count() - 1);
    script.add(form == Form::indexed ? reference(form, index)
                                     : literal(form, index, coded(value, coding)));
  }
};

std::vector<Wording> wordings(const Sweep& sweep) {
  std::vector<Wording> all;
  for (const Form form : sweep.forms()) {
    for (const Naming naming : {Naming::spelt, Naming::from_static, Naming::from_dynamic}) {
      for (const Coding coding : sweep.codings()) {
        if (form == Form::indexed && (naming == Naming::spelt || coding == Coding::huffman))
          continue;
        all.push_back({form, naming, coding});
      }
    }
  }
  return all;
}

}  // namespace

// The first field's strings are the longer, so that a length which is left over from it shows.
void sweep_list_limits(const Sweep& sweep) {
  const std::string section = "RFC 9113, section 6.5.2";
  for (const Wording& last : wordings(sweep)) {
    for (const std::string value : {"", "eeeeeeee", "<"}) {
      const std::string id = fmt::format("{}-value-of-{}", last.id(), value.size());
      sweep.add({"list-limit/reached/" + id, section,
                 "A list may end exactly at its limit, whatever came before its last field"},
                [&](Script& script) {
                  last.add_to(script.store({"a", ""}).send(), "b", value);
                  script.limit_to_list().send();
                  for (const Wording& first : wordings(sweep)) {
                    first.add_to(script, "long-name", value + value);
                    last.add_to(script, "b", value);
                    script.limit_to_list().send();
                  }
                });
      sweep.add(
          {"list-limit/passed/" + id, section,
           "After a list that is one octet over its limit, the next may reach it", Intent::invalid},
          [&](Script& script) {
            for (const std::uint64_t over : {1, 0}) {
              last.add_to(script.store({"a", "b"}), "b", value);
              script.limit_to_list(over).send();
            }
            script.list_limit(8192).probe();
          });
    }
  }
}

}  // namespace hpackcheck::sweeps

// RFC 9113, section 4.3: a block may be cut anywhere, but must not end inside an element.
#include <fmt/format.h>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

struct Element {
  std::string name;
  Sweep::Plot add;
  bool needs_entries = false;
  bool opens_block = false;
};

// Enough that every kind of index takes two octets.
void prepare(Script& script, const Element& element) {
  if (element.needs_entries) script.fill(100, 36).flush();
}

void add_literals(const Sweep& sweep, Form form, Coding coding, std::vector<Element>& all) {
  const auto name = [&](std::string_view shape) {
    return fmt::format("{}-{}-{}", name_of(form), name_of(coding), shape);
  };
  all.push_back({name("new-name"), [=](Script& script) {
                   script.add(literal(form, coded("name", coding), coded("a<b~c", coding)));
                 }});
  all.push_back({name("indexed-name"),
                 [=](Script& script) {
                   script.add(literal(form, script.dynamic(70), coded("value", coding)));
                 },
                 true});
  all.push_back({name("empty-value"), [=](Script& script) {
                   script.add(literal(form, coded("n", coding), coded("", coding)));
                 }});
  if (form != sweep.literal_forms().front()) return;
  all.push_back({name("long-strings"), [=](Script& script) {
                   const std::size_t size = coding == Coding::raw ? 130 : 180;
                   script.add(literal(form, coded(sample_text(size), coding),
                                      coded(sample_text(size, 1), coding)));
                 }});
}

std::vector<Element> elements(const Sweep& sweep) {
  std::vector<Element> all{
      {"indexed", [](Script& script) { script.add(reference(Form::indexed, script.dynamic(70))); },
       true}};
  for (const Form form : sweep.literal_forms()) {
    for (const Coding coding : sweep.codings()) add_literals(sweep, form, coding, all);
  }
  if (sweep.has().size_updates) {
    all.push_back({"size-update", [](Script& script) { script.size_update(4000); }, false, true});
    all.push_back({"two-size-updates",
                   [](Script& script) { script.size_update(200).size_update(4096); }, false, true});
  }
  return all;
}

void sweep_cuts(const Sweep& sweep, const Element& element) {
  const auto add_block = [&](Script& script) {
    element.add(script);
    script.plain_field();
    if (!element.opens_block) element.add(script);
    return script.unsent_octets().value_or("").size();
  };
  sweep.add({"fragment/cut/" + element.name, sweep.sections().block,
             "A block means the same with a cut at any offset of an element"},
            [&](Script& script) {
              prepare(script, element);
              for (std::size_t cut = 1; cut < add_block(script) / (element.opens_block ? 1 : 2) + 1;
                   ++cut) {
                script.send({cut});
                // A second cut soon after leaves the element unfinished twice.
                const std::size_t size = add_block(script);
                script.send({cut, std::min(cut + 1 + cut % 3, size)});
              }
              script.probe_entries();
            });
}

void sweep_truncations(const Sweep& sweep, const Element& element) {
  const std::size_t size = sweep
                               .rehearse([&](Script& script) {
                                 prepare(script, element);
                                 element.add(script);
                               })
                               .size();
  for (std::size_t kept = 1; kept < size; ++kept) {
    // The inside of a long string is all alike.
    const std::size_t from_middle = std::max(kept, size / 2) - std::min(kept, size / 2);
    if (size > 40 && kept > 5 && kept + 2 < size && from_middle > 6) continue;
    sweep.add(
        {fmt::format("fragment/truncated/{}/after-{}", element.name, kept), sweep.sections().block,
         fmt::format("A block ends after {} of an element's {} octets", kept, size),
         element.name == "two-size-updates" ? Intent::any : Intent::invalid},
        [&](Script& script) {
          prepare(script, element);
          element.add(script);
          script.send_truncated(kept);
        });
  }
  if (element.opens_block) return;
  sweep.add(
      {fmt::format("fragment/truncated/{}/after-a-field", element.name), sweep.sections().block,
       "A block with a whole field then lacks the last octet of an element", Intent::invalid},
      [&](Script& script) {
        prepare(script, element);
        element.add(script.plain_field());
        script.send_truncated(script.unsent_octets().value_or(" ").size() - 1);
      });
}

}  // namespace

void sweep_fragments(const Sweep& sweep) {
  for (const Element& element : elements(sweep)) {
    sweep_cuts(sweep, element);
    sweep_truncations(sweep, element);
  }
  if (!sweep.has().size_updates) return;
  sweep.add({"fragment/size-update-opens-a-fragment", "4.2",
             "The start of a later fragment is not the start of the block", Intent::invalid},
            [](Script& script) {
              const std::size_t cut = script.plain_field().unsent_octets()->size();
              script.size_update(0).plain_field().send({cut});
            });
}

}  // namespace hpackcheck::sweeps

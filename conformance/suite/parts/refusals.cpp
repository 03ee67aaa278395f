// RFC 9113, sections 4.3 and 10.5.1: a decoder that refuses a list still applies its block.
#include <fmt/format.h>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

const std::string kListLimit = "RFC 9113, section 6.5.2";

// What a block goes on to do after the field that has it refused.
struct Sequel {
  std::string_view name;
  void (*add)(Script& script);
};

constexpr Sequel kSequels[] = {
    {"nothing", [](Script&) {}},
    {"new-entries", [](Script& s) { s.fill(2, 40); }},
    {"coded-entry",
     [](Script& s) {
       s.store({"coded", "entry"}, Coding::huffman);
     }},
    {"borrowed-names",
     [](Script& s) {
       s.add(reference(Form::stored, s.fixed(18))).fill(1, 40);
       s.add(reference(Form::stored, s.dynamic(0)));
     }},
    {"evictions", [](Script& s) { s.fill(12, 90); }},
    {"oversize-entry", [](Script& s) { s.fill(1, 1100).fill(1, 40); }},
    {"other-fields",
     [](Script& s) { s.plain_field().add(reference(Form::indexed, s.fixed(15))).fill(1, 40); }},
};

// One entry to a block, so that a refusal hides no other entry.
void probe_singly(Script& script, std::size_t entries) {
  script.flush();
  for (std::size_t age = 0; age < std::min(entries, script.entry_count()); ++age) {
    script.add(reference(Form::indexed, script.dynamic(age))).send();
  }
}

void sweep_list_limit(const Sweep& sweep, Form form, Coding coding) {
  for (const Sequel& sequel : kSequels) {
    sweep.add(
        {fmt::format("refused/over-limit/{}-{}-then-{}", name_of(form), name_of(coding),
                     sequel.name),
         kInStep, "The table stays in step through a list that is over the limit", Intent::invalid},
        [&](Script& script) {
          script.table_size(1000).fill(1, 40).list_limit(200).fill(1, 40);
          script.add(literal(form, coded("long", coding), coded(sample_text(300), coding)));
          sequel.add(script);
          probe_singly(script, 1);
          script.list_limit(16384).probe();
        });
  }
}

void sweep_exact_limits(const Sweep& sweep, Form form, Coding coding) {
  // Its code is longer than it is, and the limit counts decoded octets.
  const Field field{"name", "<<<<<<<<<<<<<<"};
  sweep.add({fmt::format("refused/at-limit/{}-{}", name_of(form), name_of(coding)), kListLimit,
             "A list may reach the limit, which counts each block afresh"},
            [&](Script& script) {
              script.store(field).list_limit(3 * list_size({field}));
              for (int block = 0; block < 4; ++block) {
                for (int count = 0; count < 3; ++count) {
                  script.add(form == Form::indexed ? reference(form, script.dynamic(0))
                                                   : literal(form, coded(field.name, coding),
                                                             coded(field.value, coding)));
                }
                script.send();
              }
            });
}

void sweep_invalid_fields(const Sweep& sweep) {
  const std::pair<std::string_view, Field> fields[] = {
      {"upper-case-name", {"Name", "v"}},         {"line-feed-in-value", {"x", "a\nb"}},
      {"connection", {"connection", "close"}},    {"late-pseudo-header", {":path", "/"}},
      {"unknown-pseudo-header", {":other", "v"}}, {"empty-name", {"", "v"}}};
  for (const auto& each : fields) {
    const Field& invalid = each.second;
    if (sweep.has().token_names && invalid.name != "x") continue;
    for (const Form form : {Form::stored, Form::ephemeral}) {
      sweep.add({fmt::format("refused/invalid-field/{}-{}", each.first, name_of(form)), kInStep,
                 "The table stays in step through a list that is not valid HTTP", Intent::doubtful},
                [&](Script& script) {
                  script.fill(2, 40).add(literal(form, coded(invalid.name), coded(invalid.value)));
                  probe_singly(script.fill(2, 40), 5);
                  script.probe_past();
                });
    }
  }
}

void sweep_expansion(const Sweep& sweep) {
  for (const std::size_t references : {17, 100}) {
    sweep.add({fmt::format("refused/expansion/{}-references", references), kInStep,
               "The table stays in step through a small block that expands past 64 KiB",
               Intent::doubtful},
              [&](Script& script) {
                script.fill(1, 4000).send();
                for (std::size_t i = 0; i < references; ++i) {
                  script.add(reference(Form::indexed, script.dynamic(0)));
                }
                script.fill(1, 40).probe();
              });
  }
}

}  // namespace

void sweep_refusals(const Sweep& sweep) {
  for (const Coding coding : sweep.codings()) {
    for (const Form form : sweep.literal_forms()) sweep_list_limit(sweep, form, coding);
  }
  sweep_invalid_fields(sweep);
  // A reference set makes a list of more than its own block says.
  if (sweep.has().reference_set) return;
  for (const Coding coding : sweep.codings()) {
    for (const Form form : sweep.forms()) sweep_exact_limits(sweep, form, coding);
  }
  sweep_expansion(sweep);
}

}  // namespace hpackcheck::sweeps

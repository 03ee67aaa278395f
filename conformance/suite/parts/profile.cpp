// Bugs hide behind limits, so these stories lie on both sides of each that a subject has. Where it
// has none, they are as large as the largest that it was seen to accept.
#include <fmt/format.h>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

// Short codes keep a string's decoded length at the limit and its coded length well within.
void add_list(Script& script, const HeaderList& fields, Form form, Coding coding) {
  const Field* stored = nullptr;
  for (const Field& field : fields) {
    std::string value = field.value;
    if (!field.name.starts_with(':'))
      value =
          coding == Coding::huffman ? std::string(value.size(), 'e') : sample_text(value.size());
    const bool is_repeat = stored != nullptr && stored->name == field.name &&
                           stored->value.size() == field.value.size();
    if (form == Form::indexed && is_repeat && script.entry_count() > 0) {
      script.add(reference(form, script.dynamic(0)));
    } else {
      script.add(literal(form == Form::indexed ? Form::stored : form, coded(field.name, coding),
                         coded(value, coding)));
      stored = &field;
    }
  }
}

void sweep_decoder_at(const Sweep& sweep, const Choices& choices, Measure measure,
                      std::string_view side, std::uint64_t size) {
  const HeaderList fields = choices.list_of(measure, size);
  for (const Form form : sweep.forms()) {
    for (const Coding coding : sweep.codings()) {
      const bool is_recalled = form == Form::indexed && measure < Measure::fields;
      if (!choices[measure].is_limit && form != Form::stored &&
          !(is_recalled && coding != Coding::huffman))
        continue;
      sweep.add({fmt::format("profile/decoder/{}/{}-{}-{}", name_of(measure), side, name_of(form),
                             name_of(coding)),
                 "7.4",
                 fmt::format("A {} of {} is taken whole or not at all, and the table stays in step",
                             name_of(measure), size),
                 Intent::any},
                [&](Script& script) {
                  // Then a long string is stored, and comes back from the table.
                  if (is_recalled) script.table_size(static_cast<std::uint32_t>(size + 1000));
                  script.fill(2, 40).send();
                  for (int round = 0; round < (choices[measure].is_limit ? 2 : 1); ++round) {
                    add_list(script, fields, form, coding);
                    script.send();
                  }
                  for (std::size_t age = 0; age < std::min<std::size_t>(script.entry_count(), 3);
                       ++age) {
                    script.add(reference(Form::indexed, script.dynamic(age))).send();
                  }
                  script.probe_past();
                });
    }
  }
}

void sweep_encoder_at(const Sweep& sweep, const Choices& choices, Measure measure,
                      std::string_view side, std::uint64_t size) {
  const HeaderList fields = choices.list_of(measure, size);
  sweep.add({fmt::format("profile/encoder/{}/{}", name_of(measure), side), "7.4",
             fmt::format("A {} of {} is written whole or not at all, and the table stays in step",
                         name_of(measure), size),
             Intent::any},
            [&](Script& script) {
              const auto first_regular = fields.begin() + static_cast<std::ptrdiff_t>(
                                                              choices.wanted_pseudo_headers.size());
              script.list(fields).list_to_refuse({first_regular, fields.end()}, false).list(fields);
            });
}

}  // namespace

void sweep_profile(const Sweep& sweep, const Profile& profile) {
  for (const Role role : {Role::decoder, Role::encoder}) {
    const Choices& choices = profile.of(role);
    const auto sweep_at = role == Role::decoder ? sweep_decoder_at : sweep_encoder_at;
    for (const Measure measure : kMeasures) {
      const Bound& bound = choices[measure];
      if (!choices.measured) continue;
      if (bound.is_limit && bound.largest > 0) {
        sweep_at(sweep, choices, measure, "below", bound.largest - 1);
        sweep_at(sweep, choices, measure, "at", bound.largest);
        sweep_at(sweep, choices, measure, "above", std::max(bound.largest + 1, floor_of(measure)));
        sweep_at(sweep, choices, measure, "far-above", bound.largest + bound.largest / 2);
      } else if (role == Role::decoder && measure != Measure::field) {
        sweep_at(sweep, choices, measure, "largest", bound.largest);
      }
    }
  }
}

}  // namespace hpackcheck::sweeps

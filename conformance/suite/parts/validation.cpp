// RFC 9113, sections 8.2 and 8.3: validation refuses only what is invalid, and what it has learnt
// about one field says nothing of another.
#include <fmt/format.h>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

struct Spoilt {
  std::string_view id;
  Field invalid;
  std::string valid_value;  // For the same name. Empty if the name itself is invalid.
};

std::vector<Spoilt> spoilt_fields() {
  return {{"line-feed", {"a", "\n"}, "b"},
          {"nul", {"a", {'b', '\0', 'c'}}, "b"},
          {"blank", {"a", " b"}, "b"},
          {"te", {"te", "gzip"}, "trailers"},
          {"content-length", {"content-length", "x"}, "1"},
          {"path", {":path", ""}, "/a"},
          {"upper-case", {"A", "b"}, ""},
          {"connection", {"connection", "close"}, ""}};
}

void sweep_spoilt(const Sweep& sweep, const Spoilt& spoilt, Coding coding) {
  const auto add = [&](const std::string& what, std::string reason, const Sweep::Plot& plot) {
    sweep.add({fmt::format("leak/{}/{}-{}", spoilt.id, what, name_of(coding)),
               "RFC 9113, section 8.2.1", std::move(reason), Intent::doubtful},
              plot);
  };
  add("place", "Valid entries take the place of an invalid one", [&](Script& script) {
    script.table_size(130).store(spoilt.invalid, coding).send();
    for (int count = 0; count < 70; ++count) {
      script.fill(1, 40).send().add(reference(Form::indexed, script.dynamic(0))).send();
    }
  });
  if (spoilt.valid_value.empty()) return;
  const Text valid = coded(spoilt.valid_value, coding);
  for (const Form form : sweep.literal_forms()) {
    add(fmt::format("name-{}", name_of(form)),
        "A valid field takes its name from an entry with an invalid value", [&](Script& script) {
          script.store(spoilt.invalid, coding)
              .send()
              .add(literal(form, script.dynamic(0), valid))
              .send();
          if (form == Form::stored) script.add(reference(Form::indexed, script.dynamic(0))).send();
          script.add(literal(form, coded(spoilt.invalid.name), valid));
        });
    add(fmt::format("entry-{}", name_of(form)),
        "An entry stays valid when an invalid field has borrowed its name", [&](Script& script) {
          script.store({spoilt.invalid.name, spoilt.valid_value}).send();
          script.add(literal(form, script.dynamic(0), coded(spoilt.invalid.value, coding))).send();
          script.add(reference(Form::indexed, script.dynamic(script.entry_count() - 1)));
        });
  }
}

// Each list is valid by itself, but would not be after the one before it.
void sweep_list_state(const Sweep& sweep) {
  const std::pair<std::string_view, HeaderList> lists[] = {
      {"pseudo-header", {{":path", "/a"}, {"a", "b"}}},
      {"content-length", {{"content-length", "1"}}},
      {"host", {{":authority", "a.example"}, {"host", "a.example"}}}};
  for (const auto& list : lists) {
    sweep.add({fmt::format("leak/between-lists/{}", list.first), "RFC 9113, section 8.3",
               "Each list is validated by itself"},
              [&](Script& script) {
                for (const std::string ending : {"", "", "1"}) {
                  for (const Field& field : list.second)
                    script.store({field.name, field.value + ending});
                  script.send();
                }
                for (std::size_t age = list.second.size(); age-- > 0;)
                  script.add(reference(Form::indexed, script.dynamic(age)));
              });
  }
  sweep.add({"leak/between-lists/misplaced-entry", "RFC 9113, section 8.3",
             "An entry that was once out of place is valid in its place", Intent::doubtful},
            [](Script& script) {
              script.plain_field()
                  .store({":path", "/a"})
                  .send()
                  .add(reference(Form::indexed, script.dynamic(0)));
            });
}

// Validation has edges of its own.
void sweep_valid_lists(const Sweep& sweep) {
  const std::pair<std::string_view, std::vector<HeaderList>> kinds[] = {
      {"content-length",
       {{{"content-length", "0"}},
        {{"content-length", "9"}},
        {{"content-length", "1234567890"}},
        {{"content-length", "2147483648"}}}},
      {"te",
       {{{"te", "trailers"}},
        {{"tea", "gzip"}},
        {{"x-connection", "close"}},
        {{"connections", "1"}},
        {{"upgraded", "1"}},
        {{"x", "keep-alive"}}}},
      {"targets",
       {{{":method", "OPTIONS"}, {":scheme", "https"}, {":path", "*"}, {":authority", "a.example"}},
        {{":method", "CONNECT"}, {":authority", "a.example:443"}},
        {{":authority", "a.example"}, {":path", "/?"}, {":scheme", "http"}, {":method", "PUT"}}}}};
  for (const auto& kind : kinds) {
    sweep.add({fmt::format("field/valid/{}", kind.first), "RFC 9113, section 8.2",
               "What is valid HTTP may not be refused"},
              [&](Script& script) {
                for (const HeaderList& fields : kind.second) {
                  for (const Field& field : fields) script.store(field);
                  script.send();
                }
              });
    sweep.add({fmt::format("encoder/valid/{}", kind.first), "RFC 9113, section 8.2",
               "What is valid HTTP may not be refused"},
              [&](Script& script) {
                for (const HeaderList& fields : kind.second) script.list(fields);
              });
  }
}

}  // namespace

void sweep_validation(const Sweep& sweep) {
  if (!sweep.has().streams) {
    for (const Spoilt& spoilt : spoilt_fields()) {
      for (const Coding coding : sweep.codings()) sweep_spoilt(sweep, spoilt, coding);
    }
    sweep_list_state(sweep);
  }
  sweep_valid_lists(sweep);
}

}  // namespace hpackcheck::sweeps

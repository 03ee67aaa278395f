// RFC 9113, section 8.2.3: a cookie may be split and joined at "; ", and no other field may.
#include <fmt/format.h>

#include <algorithm>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

const std::string kCookieSection = "RFC 9113, section 8.2.3";

void sweep_splitting(const Sweep& sweep) {
  const std::pair<std::string_view, std::string> values[] = {
      {"two", "a=1; b=2"},
      {"three", "a=1; bb=22; ccc=333"},
      {"short", "a; b; c"},
      {"equal", "a=1; a=1; a=1"},
      {"unsorted", "z=1; m=2; a=3"},
      {"no-space", "a=1;b=2; c=3"},
      {"comma", "a=1, b=2; c=3 4"},
      {"no-value", "a=; b=; =c"},
      {"long", "a=" + sample_text(300) + "; b=" + sample_text(19) + "; c=" + sample_text(1500)},
      {"many", repeated("k=v; ", 70) + "z=1"}};
  for (const auto& value : values) {
    for (const std::string name : {"cookie", "set-cookie", "cookies", "accept"}) {
      if (name != "cookie" && value.first != "two" && value.first != "comma") continue;
      sweep.add({fmt::format("encoder/cookie/{}-{}", name, value.first), kCookieSection,
                 "Only a cookie may be split, and its crumbs join to give it again"},
                [&](Script& script) {
                  const Field field{name, value.second};
                  script.list({field})
                      .list({{"a", "b"}, field, {"c", "d"}})
                      .list({field, {name, "y=0; z=9"}});
                });
    }
  }
  sweep.add(
      {"encoder/cookie/sensitive", "7.1.3", "Every crumb of a sensitive cookie is never indexed"},
      [](Script& script) {
        const Field open{"cookie", "a=1; b=" + sample_text(40) + "; c=3"};
        const Field secret{
            .name = open.name, .value = open.value, .never_indexed = true, .mark_stated = true};
        script.list({secret}).list({open}).list({open}).list({secret}).list({open, secret});
      });
}

void sweep_joining(const Sweep& sweep, Form form) {
  const HeaderList& entries = sweep.format().tables().static_entries;
  const auto is_cookie = [](const Field& entry) { return entry.name == "cookie"; };
  const std::size_t position =
      std::find_if(entries.begin(), entries.end(), is_cookie) - entries.begin();
  sweep.add({fmt::format("field/cookie/{}", name_of(form)), kCookieSection,
             "Crumbs keep their order, stay apart in the table, and do not reach the next list"},
            [&](Script& script) {
              for (const std::size_t count : {2, 1, 3, 0, 40}) {
                for (std::size_t at = 0; at < count; ++at) {
                  const Text crumb =
                      coded(fmt::format("{}={}", short_name(count - at), sample_text(at, at)));
                  script.add(at % 2 == 0 ? literal(form, coded("cookie"), crumb)
                                         : literal(form, script.fixed(position), crumb));
                  if (at == 1) script.plain_field();
                }
                script.plain_field().probe_entries();
              }
            });
}

}  // namespace

void sweep_cookies(const Sweep& sweep) {
  sweep_splitting(sweep);
  for (const Form form : sweep.literal_forms()) sweep_joining(sweep, form);
}

}  // namespace hpackcheck::sweeps

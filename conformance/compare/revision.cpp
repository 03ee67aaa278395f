#include "conformance/compare/revision.hpp"

#include <algorithm>

namespace hpackcheck::compare {

Revision::Revision(const model::Format& from, const model::Format& to)
    : old_format(from),
      new_format(to),
      entries(compare_static_tables(from, to)),
      rules(compare_rules(from.properties(), to.properties())),
      properties(compare_properties(from.properties(), to.properties())) {
  for (const Context context : {Context::request, Context::response}) {
    codes[context] = compare_codes(code_of(from, context), code_of(to, context));
  }
}

void Revision::add_story(const std::string& id, const Story& story) {
  const auto place = std::partition_point(stories.begin(), stories.end(),
                                          [&](const Rereading& each) { return each.id < id; });
  stories.insert(place, reread(id, story, old_format, new_format));
  sizes += measure(story, old_format, new_format);
}

std::size_t Revision::count(Rereading::Verdict verdict) const {
  return std::count_if(stories.begin(), stories.end(),
                       [verdict](const Rereading& each) { return each.verdict == verdict; });
}

}  // namespace hpackcheck::compare

#include "conformance/suite/suite.hpp"

#include "conformance/evidence/stories.hpp"
#include "conformance/suite/embedded_vectors.hpp"
#include "conformance/suite/sweep.hpp"

namespace hpackcheck {

void for_each_vector(const model::Format& format, const StoryVisitor& visit) {
  const std::string folder = format.properties().name + "/";
  for (const EmbeddedVector& vector : embedded_vectors()) {
    if (!vector.id.starts_with(folder)) continue;
    visit(std::string(vector.id), read_story(vector.json, vector.id, vocabulary()));
  }
}

void for_each_builtin_story(const model::Format& format, const IdFilter& wants,
                            const StoryVisitor& visit) {
  for_each_vector(format, [&](const std::string& id, Story story) {
    if (wants(id)) visit(id, std::move(story));
  });
  sweeps::for_each_story(format, {wants, [&](const std::string& id, Story story, sweeps::Intent) {
                                    visit(id, std::move(story));
                                  }});
}

void for_each_story_at_limits(const model::Format& format, const Profile& profile,
                              const IdFilter& wants, const StoryVisitor& visit) {
  const sweeps::Visitor visitor{wants, [&](const std::string& id, Story story, sweeps::Intent) {
                                  visit(id, std::move(story));
                                }};
  if (!format.properties().ordered || format.properties().runs) return;
  sweeps::sweep_profile({format, visitor}, profile);
  sweeps::sweep_peer({format, visitor}, profile);
}

}  // namespace hpackcheck

#include "conformance/cli/gathering.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "conformance/cli/output.hpp"
#include "conformance/evidence/reader.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/judge/streams/forecast.hpp"
#include "conformance/story/writer.hpp"

namespace hpackcheck {
namespace {

class Gatherer final : public TalkativeListener {
 public:
  void take(const Flow& flow, Case each, Provenance /*provenance*/) override {
    auto& [story, labeller] = open_.try_emplace(flow.key(), flow.heading, flow).first->second;
    if (labeller.label(each)) story.cases.push_back(std::move(each));
  }

  void finish(const Flow& flow) override {
    if (auto whole = open_.extract(flow.key())) {
      auto& [story, labeller] = whole.mapped();
      labeller.complete(story);
      stories.emplace_back(flow.name(), std::move(story));
    } else if (flow.kind == Flow::Kind::story) {
      stories.emplace_back(flow.name(), flow.heading);
    }
  }

  std::vector<std::pair<std::string, Story>> stories;

 private:
  std::map<std::size_t, std::pair<Story, FlowLabeller>> open_;
};

}  // namespace

void TalkativeListener::take_violation(const Flow& flow, const http2::Violation& violation) {
  has_heard_violation_ = true;
  const std::string place = place_of(flow);
  note(fmt::format("{}{}the rest cannot be read: {}", place, place.empty() ? "" : ": ",
                   violation.cited()));
}

void TalkativeListener::note(const std::string& remark) { complain(remark); }

std::string place_of(const Flow& flow, std::string_view description) {
  std::vector<std::string> parts;
  if (flow.connection > 0) parts.push_back(fmt::format("connection {}", flow.connection));
  if (flow.sender) parts.emplace_back(name_of(*flow.sender));
  if (flow.kind == Flow::Kind::blocks && !description.empty()) parts.emplace_back(description);
  return fmt::format("{}", fmt::join(parts, ", "));
}

FlowLabeller::FlowLabeller(const Flow& flow)
    : kind_(flow.kind),
      has_streams_(has_streams(flow.heading)),
      labeller_(format_named(flow.heading.format), flow.heading.context, Labeller::Detail::fields) {
}

bool FlowLabeller::label(Case& each) {
  if (kind_ != Flow::Kind::blocks || has_streams_) return true;
  if (labeller_.ended()) return false;
  labeller_.label(each);
  return true;
}

bool FlowLabeller::complete(Story& story) const {
  const std::size_t count = story.cases.size();
  if (needs_whole_story()) streams::label(story, format_named(story.format));
  return story.cases.size() == count;
}

StoryFile::StoryFile(std::string path, const Story& heading) : file_(std::move(path)) {
  file_.append(write_story_start(heading));
}

void StoryFile::add(const Case& each) { file_.append(write_next_case(each, cases_++ == 0)); }

void StoryFile::commit() {
  file_.append(kStoryEnd);
  file_.commit();
}

std::vector<std::pair<std::string, Story>> gather_named_stories(const Source& source) {
  Gatherer gatherer;
  read_evidence(source, gatherer);
  return std::move(gatherer.stories);
}

std::vector<Story> gather_stories(const Source& source) {
  std::vector<Story> stories;
  for (auto& [name, story] : gather_named_stories(source)) stories.push_back(std::move(story));
  return stories;
}

}  // namespace hpackcheck

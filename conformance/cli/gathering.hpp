// What the commands that read evidence have in common.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "conformance/evidence/form.hpp"
#include "conformance/evidence/listener.hpp"
#include "conformance/judge/labeller.hpp"
#include "conformance/support/files.hpp"

namespace hpackcheck {

inline constexpr std::string_view kEarlierBlocksMissing =
    "earlier blocks of the connection seem to be missing; ? stands for what they have stored";

// Tells the user of remarks and broken frames, on standard error.
class TalkativeListener : public Listener {
 public:
  void take_violation(const Flow& flow, const http2::Violation& violation) override;
  void note(const std::string& remark) override;

  bool has_heard_violation() const { return has_heard_violation_; }

 private:
  bool has_heard_violation_ = false;
};

// "connection 2, server, stream 3", with as much of that as is known.
std::string place_of(const Flow& flow, std::string_view description = {});

// Gives bare blocks the model's expectations. Other cases have theirs, or need none.
class FlowLabeller {
 public:
  explicit FlowLabeller(const Flow& flow);

  // False, and the case is to be dropped, once an earlier block has ended the story.
  bool label(Case& each);
  // A blocked section is decided by later cases, so recorded streams are labelled only whole.
  bool needs_whole_story() const { return kind_ == Flow::Kind::blocks && has_streams_; }
  // To be called with all the cases that `label` has kept. False if it drops some.
  bool complete(Story& story) const;

 private:
  Flow::Kind kind_;
  bool has_streams_;
  Labeller labeller_;
};

// A story that is written a case at a time.
class StoryFile {
 public:
  StoryFile(std::string path, const Story& heading);

  void add(const Case& each);
  void commit();
  std::size_t cases() const { return cases_; }

 private:
  FileWriter file_;
  std::size_t cases_ = 0;
};

// A whole story for each flow, under the flow's name.
std::vector<std::pair<std::string, Story>> gather_named_stories(const Source& source);
std::vector<Story> gather_stories(const Source& source);

}  // namespace hpackcheck

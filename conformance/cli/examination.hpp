// The run of `check`: stories in, records and findings out.
#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "conformance/cli/progress.hpp"
#include "conformance/diff/findings/leftovers.hpp"
#include "conformance/report/run.hpp"
#include "conformance/subject/team.hpp"
#include "conformance/suite/suite.hpp"

namespace hpackcheck {

class Examination {
 public:
  // Gives the stories with these ids again, as they were added.
  using Recall = std::function<std::vector<NamedStory>(
      const std::vector<std::string>& ids, const model::Format& format, const Profile& profile)>;

  Examination(std::vector<Subject*> subjects, std::size_t jobs, std::uint64_t seed, Recall recall);

  // It is measured when it is first needed.
  const Profile& profile_of(std::size_t subject, const model::Format& format);
  // The story names its format. It goes to every subject, or to `only`.
  void add(const std::string& id, Story story, std::optional<std::size_t> only = {});
  // One part of a story that is too long to hold. The parts share their id, and get one record.
  // `shift` turns the part's numbering of its cases into the whole story's.
  void add_part(const std::string& id, Story part, std::ptrdiff_t shift);
  // Then its stories need not be made, and `pass_over` takes their ids.
  bool is_supported_by_none(const model::Format& format);
  void pass_over(const std::string& id, const model::Format& format);
  // Waits for all stories, and gathers their failures into findings.
  void conclude();
  void add_warnings(const model::Format& format, const IdFilter& wants);

  Run take_run();

 private:
  struct Item {
    NamedStory named;
    bool refit;  // Not if it was made for its subject.
    std::vector<std::pair<std::size_t, const Profile*>> takers{};
    std::optional<std::ptrdiff_t> shift{};  // Of a part.
    std::vector<std::size_t> spared{};      // Subjects that have broken down on every story so far.
  };
  struct Failed {
    std::size_t record;
    std::size_t first_of_batch;
    Story story;
  };

  void enqueue(Item item, std::optional<std::size_t> only);
  void join_parts();
  void submit_batch();
  void finish_stories();
  std::vector<Record> play(const std::vector<Item>& batch, std::size_t worker);
  void note_failure(const Record& record);
  void gather(std::size_t subject, const model::Format& format, const Profile& profile);

  std::vector<Subject*> subjects_;
  std::uint64_t seed_;
  Recall recall_;
  Progress progress_;
  std::map<std::pair<std::size_t, std::string>, Profile> profiles_;
  std::map<std::pair<const Profile*, Role>, std::size_t> tries_of_broken_;
  std::vector<Item> batch_;
  std::uint64_t batch_weight_ = 0;
  std::vector<Failed> failed_;
  std::map<std::size_t, std::ptrdiff_t> shifts_;  // By the record of each part.
  Run run_;
  std::atomic<std::size_t> played_ = 0;
  std::atomic<std::size_t> failures_ = 0;
  std::vector<std::atomic<std::size_t>> breakdowns_;  // Of each subject.
  Team team_;
};

}  // namespace hpackcheck

#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "conformance/benchmarks/workload.hpp"

namespace hpackcheck::benchmarks {

// Stories in a contender's own types, with their octets end to end as in a connection's buffer.
// Timing the stories themselves would mostly time cache misses in the harness.
template <typename Contender>
class PackedStories {
 public:
  explicit PackedStories(const Stories& stories) {
    std::size_t size = 0;
    for (const Story& story : stories) {
      for (const Case& each : story.cases) {
        size += list_size(*each.headers) + each.wire.value_or("").size();
        room_.resize(std::max<std::size_t>(room_.size(), 64 + list_size(*each.headers)));
      }
    }
    octets_.reserve(size);
    for (const Story& story : stories) {
      std::vector<Step>& steps = connections_.emplace_back();
      for (const Case& each : story.cases)
        steps.push_back({each.settings, pack(each.wire.value_or(""))});
    }
    for (std::size_t story = 0; story < stories.size(); ++story) {
      for (std::size_t step = 0; step < connections_[story].size(); ++step) {
        for (const Field& field : *stories[story].cases[step].headers) {
          const std::string_view name = pack(field.name);
          fields_.push_back(Contender::field_of(name, pack(field.value)));
          ++connections_[story][step].field_count;
        }
      }
    }
  }
  PackedStories(const PackedStories&) = delete;

  // Calls take(name, value) for each field.
  template <typename Take>
  void decode(Take take) const {
    for (const std::vector<Step>& steps : connections_) {
      typename Contender::Decoder decoder;
      for (const Step& step : steps) {
        for (const std::uint32_t setting : step.settings) decoder.resize(setting);
        decoder.decode(step.wire, take);
      }
    }
  }

  // Calls take(block) for each list.
  template <typename Take>
  void encode(Take take) {
    std::span<const typename Contender::Field> rest = fields_;
    for (const std::vector<Step>& steps : connections_) {
      typename Contender::Encoder encoder;
      for (const Step& step : steps) {
        for (const std::uint32_t setting : step.settings) encoder.resize(setting);
        take(encoder.encode(rest.first(step.field_count), room_));
        rest = rest.subspan(step.field_count);
      }
    }
  }

 private:
  struct Step {
    std::vector<std::uint32_t> settings;
    std::string_view wire;
    std::size_t field_count = 0;
  };

  std::string_view pack(const std::string& octets) {
    octets_ += octets;
    return std::string_view(octets_).substr(octets_.size() - octets.size());
  }

  std::string octets_;  // It never outgrows what was reserved, so views of it last.
  std::vector<std::vector<Step>> connections_;
  std::vector<typename Contender::Field> fields_;
  std::vector<std::uint8_t> room_;
};

}  // namespace hpackcheck::benchmarks

// The connection that an input stands for: the one that it spells out, or generated traffic.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string_view>

#include "conformance/diff/mutate/budget.hpp"
#include "conformance/diff/mutate/mutator.hpp"
#include "fuzzers/traffic/traffic.hpp"

namespace hpackcheck::fuzz {

class Connection {
 public:
  Connection(const mutation::Recipient& recipient, std::string_view input);

  const model::Format& format() const { return *recipient_.format; }
  // Without cases, if they are generated.
  const Story& story() const { return story_; }
  bool is_generated() const { return recipe_.has_value(); }
  bool is_for_endurance() const { return is_for_endurance_; }
  mutation::Budget budget() const {
    return is_generated() ? mutation::Budget::unlimited() : mutation::Budget();
  }
  // Whether any of its lists may have a sensitive field.
  bool may_have_secrets() const;

  // Both go on until `take` returns false. The second is for a format with streams, and the case of
  // a section lasts as long as this object.
  void for_each_case(const std::function<bool(const Case&)>& take);
  void for_each_step(const std::function<bool(const Occurrence&)>& take);

 private:
  void generate(const traffic::Take& take) const;

  mutation::Recipient recipient_;
  std::optional<traffic::Recipe> recipe_;
  bool is_for_endurance_;
  Story story_;
  std::deque<Case> sections_;
};

// Comparing whole tables after each step would take most of a long connection's time.
class TableSampling {
 public:
  explicit TableSampling(const Connection& connection) : takes_all_(!connection.is_generated()) {}

  bool is_due(std::uint64_t entries) {
    if (!takes_all_ && ++steps_ * 8 < entries) return false;
    steps_ = 0;
    return true;
  }

 private:
  bool takes_all_;
  std::uint64_t steps_ = 0;
};

}  // namespace hpackcheck::fuzz

#include "fuzzers/targets/connection.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "fuzzers/targets/pairing.hpp"
#include "fuzzers/targets/target.hpp"

namespace hpackcheck::fuzz {

Connection::Connection(const mutation::Recipient& recipient, std::string_view input)
    : recipient_(recipient),
      recipe_(traffic::read_recipe(input)),
      is_for_endurance_(input.starts_with(kEnduranceOpening)) {
  if (is_for_endurance_) input.remove_prefix(kEnduranceOpening.size());
  story_ = recipe_ ? traffic::heading_of(*recipe_, recipient) : recipient.read(input);
}

bool Connection::may_have_secrets() const {
  return is_generated() || std::any_of(story_.cases.begin(), story_.cases.end(),
                                       [](auto& each) { return has_secrets(*each.headers); });
}

void Connection::generate(const traffic::Take& take) const {
  mutation::Recipient recipient = recipient_;
  if (!recipient.has_streams()) recipient.format = &Pairing(format(), story_).model;
  traffic::play(*recipe_, recipient, story_, take);
}

void Connection::for_each_case(const std::function<bool(const Case&)>& take) {
  if (is_generated()) return generate(take);
  for (const Case& each : story_.cases) {
    if (!take(each)) return;
  }
}

void Connection::for_each_step(const std::function<bool(const Occurrence&)>& take) {
  if (!is_generated()) return hpackcheck::for_each_step(story_, recipient_.role, take);
  generate([&](Case each) {
    const std::uint64_t number = each.number.value_or(0);
    const bool is_section = recipient_.role == Role::decoder && each.step == Step::block;
    return take({is_section ? sections_.emplace_back(std::move(each)) : each, number});
  });
}

}  // namespace hpackcheck::fuzz

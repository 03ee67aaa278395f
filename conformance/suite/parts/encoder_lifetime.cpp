// Encoders: the table stays the decoder's through refusals, and through very many insertions.
#include <fmt/format.h>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

void sweep_refused_lists(const Sweep& sweep) {
  const std::pair<std::string_view, HeaderList> culprits[] = {
      {"high-octet", {{"x", "caf\xc3\xa9\xff"}}},
      {"line-feed", {{"x", "a\nb"}}},
      {"upper-case-name", {{"X", "v"}}},
      {"empty-name", {{"", "v"}}},
      {"connection", {{"connection", "close"}}},
      {"late-pseudo-header", {{":path", "/"}}},
      {"long-value", {{"x", std::string(17000, 'e')}}},
      {"large-list", HeaderList(300, {"x", std::string(500, 'e')})}};
  for (const auto& culprit : culprits) {
    for (const bool with_setting : {false, true}) {
      sweep.add(
          {fmt::format("encoder/refused/{}{}", culprit.first,
                       with_setting ? "-after-a-setting" : ""),
           "2.2", "An encoder that refuses a list and goes on is as it was before", Intent::any},
          [&](Script& script) { script.list_to_refuse(culprit.second, with_setting); });
    }
  }
}

// Each list recalls what is still there, and what a counter of 8, 16 or 17 bits would take to be.
void sweep_many_insertions(const Sweep& sweep, std::size_t count, std::size_t copies) {
  sweep.add(
      {fmt::format("encoder/churn/{}-new-fields{}", count, copies > 1 ? "-twice-each" : ""),
       sweep.sections().eviction, "Indices are right however many entries a connection has had"},
      [&](Script& script) {
        HeaderList sent;
        while (sent.size() < count) {
          HeaderList fields;
          const auto insert = [&](const Field& field) {
            fields.insert(fields.end(), copies, field);
            sent.push_back(field);
          };
          for (const std::size_t age : {256 + 20, 65536 + 20, 131072 + 20}) {
            if (sent.size() >= age) insert(Field(sent[sent.size() - age]));
          }
          while (fields.size() < 80)
            insert({short_name(sent.size() % 997), fmt::format("{:x}", sent.size())});
          for (const std::size_t age : {1, 38}) fields.push_back(sent[sent.size() - age]);
          script.list(std::move(fields));
        }
      });
}

}  // namespace

void sweep_encoder_lifetime(const Sweep& sweep) {
  sweep_refused_lists(sweep);
  sweep_many_insertions(sweep, 133000, 1);
  sweep_many_insertions(sweep, 67000, 2);
}

}  // namespace hpackcheck::sweeps

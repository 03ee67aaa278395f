#include "conformance/benchmarks/traffic/generator.hpp"

#include <algorithm>
#include <bit>

#include "conformance/support/lines.hpp"
#include "conformance/support/random.hpp"

namespace hpackcheck::benchmarks {
namespace {

constexpr std::uint64_t kStartMillis = 1'765'000'000'000;
constexpr std::uint64_t kTypes = 8;
constexpr std::uint64_t kSpellLength = 4;
constexpr std::uint64_t kArrivalGap = 20;

// Near to Zipf's law, in whole numbers: each magnitude of rank is as likely.
std::uint64_t popular_rank(std::uint64_t count, Random& random) {
  const std::uint64_t magnitude = random.below(std::bit_width(count));
  return random.below(count >> magnitude);
}

class Visitors {
 public:
  Visitors(const TrafficKind& kind, std::uint64_t site) : kind_(kind), site_(site), random_(site) {
    millis_ += random_.below(1'000'000'000);
  }

  Moment next() {
    if (random_.one_in(2)) type_ = random_.below(kTypes);
    // Users come and go, so that the busy ones are not always the same.
    if (kind_.users > 1 && random_.one_in(kArrivalGap)) ++arrivals_;
    if (!random_.one_in(4)) user_ = arrivals_ - popular_rank(kind_.users, random_);
    Visit& visit = visits_[user_];
    if (random_.one_in(kind_.page_length)) ++visit.page;
    if (random_.one_in(kSpellLength)) ++visit.spell;
    const bool burst_ends = random_.one_in(8);
    millis_ += random_.below(burst_ends ? 14 * kind_.pause : kind_.pause / 4);

    const std::uint64_t user = mixed(mixed(site_, "user"), user_);
    const std::uint64_t rank =
        kind_.objects == 0 ? random_.next() : popular_rank(kind_.objects, random_);
    return {{{"site", site_},
             {"user", user},
             {"page", mixed(mixed(user, "page"), visit.page)},
             {"spell", mixed(mixed(user, "spell"), visit.spell)},
             {"type", type_},
             {"object", mixed(site_, rank * kTypes + type_)},
             {"list", random_.next()}},
            millis_};
  }

 private:
  struct Visit {
    std::uint64_t page = 0;
    std::uint64_t spell = 0;
  };

  const TrafficKind& kind_;
  std::uint64_t site_;
  Random random_;
  std::uint64_t millis_ = kStartMillis;
  std::uint64_t type_ = 0;
  std::uint64_t arrivals_ = 0;
  std::uint64_t user_ = 0;
  std::map<std::uint64_t, Visit> visits_;
};

void add_field(std::string_view line, bool has_crumbs, HeaderList& fields) {
  const std::size_t colon = line.find(": ");
  if (colon == std::string_view::npos) return;
  const std::string name(line.substr(0, colon));
  for (std::string_view rest = line.substr(colon + 2); !rest.empty();) {
    const std::string_view value =
        has_crumbs && name == "cookie" ? rest.substr(0, rest.find("; ")) : rest;
    fields.push_back({name, std::string(value)});
    rest.remove_prefix(std::min(value.size() + 2, rest.size()));
  }
}

void add_message(std::string_view text, bool has_crumbs, Story& story) {
  HeaderList* fields = &story.cases.emplace_back().headers.emplace();
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    if (line == "--") fields = &story.cases.emplace_back().headers.emplace();
    add_field(line, has_crumbs, *fields);
  }
}

}  // namespace

std::vector<Story> generate_connections(const TrafficKind& kind) {
  std::vector<Story> stories;
  // Sites are numbered in a row, so that they take each choice in turn.
  std::uint64_t site = mixed(0, kind.name);
  for (const unsigned messages : kind.connections) {
    Visitors visitors(kind, site++);
    Story& story = stories.emplace_back();
    for (unsigned count = 0; count < messages; ++count) {
      add_message(expanded(kind.pattern, traffic_phrases(), visitors.next()), kind.has_crumbs,
                  story);
    }
  }
  return stories;
}

}  // namespace hpackcheck::benchmarks

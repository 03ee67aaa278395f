#include "conformance/diff/streams/shrinker.hpp"

#include <algorithm>
#include <utility>

#include "conformance/diff/streams/edits.hpp"

namespace hpackcheck::streams {
namespace {

// In octets of stories, since a long one is slow to try. A crash also costs a new process.
constexpr std::uint64_t kWork = 12'000'000;
constexpr std::uint64_t kWorkOfAnAttempt = 4'000;
constexpr std::uint64_t kWorkOfACrash = 60'000;

bool is_alike(const Failure& one, const Failure& other) {
  return one.kind == other.kind && one.cause == other.cause;
}

class Shrinker {
 public:
  Shrinker(const Story& story, const Failure& failure, const Examinee& examinee,
           const std::function<bool()>& give_up)
      : examinee_(examinee),
        give_up_(give_up),
        best_{story, failure},
        plot_(plot_of(story, examinee.format)) {}

  std::optional<Reduction> run() && {
    // Taking a story apart and writing it again changes nothing, but shows that it fails anew.
    if (!keeps(plot_)) return std::nullopt;
    for (Plot before; plot_ != before && !is_spent();) {
      before = plot_;
      simplify_settings();
      try_edit(number_streams_plainly);
      remove_runs([this] { return plot_.moves.size(); }, remove_moves);
      remove_runs([this] { return count_changes(plot_); }, remove_changes);
      for (std::size_t at = 0; at < plot_.moves.size(); ++at) simplify_move(at);
      for (std::size_t at = 1; at < plot_.moves.size(); ++at) simplify_order(at);
    }
    try_edit(number_streams_plainly);
    best_.minimal = !is_spent();
    return std::move(best_);
  }

 private:
  bool is_spent() const { return work_ > kWork || give_up_() || examinee_.subject.loss(); }

  bool keeps(Plot candidate) {
    std::optional<Story> story = story_of(candidate, examinee_.format);
    if (!story) return false;
    work_ += kWorkOfAnAttempt + weight_of(*story);
    std::optional<Failure> failure = failure_of(*story, examinee_);
    if (failure && failure->kind == Failure::Kind::crash) work_ += kWorkOfACrash;
    if (!failure || !is_alike(*failure, best_.failure)) return false;
    story->cases.resize(failure->case_index + 1);
    candidate.moves.resize(story->cases.size());
    plot_ = std::move(candidate);
    best_ = {std::move(*story), std::move(*failure)};
    return true;
  }

  template <typename Edit>
  bool try_edit(const Edit& edit) {
    if (is_spent()) return false;
    Plot candidate = plot_;
    edit(candidate);
    return candidate != plot_ && keeps(std::move(candidate));
  }

  // An edit that is kept may end the story before the move.
  template <typename Edit>
  bool try_on_move(std::size_t at, const Edit& edit) {
    if (at >= plot_.moves.size()) return false;
    Move edited = plot_.moves[at];
    edit(edited);
    return edited != plot_.moves[at] && try_edit([&](Plot& plot) { plot.moves[at] = edited; });
  }

  // Long runs first, and from the end.
  template <typename Count, typename Remove>
  void remove_runs(const Count& count, const Remove& remove) {
    for (std::size_t length = (count() + 1) / 2; length > 0;
         length = length == 3 ? 2 : length / 2) {
      for (std::size_t end = count(); end >= length && !is_spent();) {
        const std::size_t first = end - length;
        try_edit([&](Plot& plot) { remove(plot, first, length); });
        end = std::min(first, count());
      }
    }
  }

  void simplify_settings() {
    try_edit([](Plot& plot) { plot.heading.context = Context::request; });
    const StreamSettings now = plot_.heading.stream_settings;
    for (const std::uint64_t blocked : {0, 1, 2}) {
      if (blocked >= now.blocked_streams ||
          try_edit([&](Plot& plot) { plot.heading.stream_settings.blocked_streams = blocked; }))
        break;
    }
    try_edit([](Plot& plot) { set_maximum_capacity(plot, largest_capacity(plot)); });
    // The usual capacity is the plainest. Failing that, a small one needs the fewest entries.
    for (const std::uint64_t capacity : {0, 4096, 40, 100, 256}) {
      const std::uint64_t maximum = plot_.heading.stream_settings.max_table_capacity;
      if (capacity == maximum || (capacity != 4096 && capacity > maximum) ||
          try_edit([&](Plot& plot) { set_maximum_capacity(plot, capacity); }))
        break;
    }
  }

  void simplify_move(std::size_t at) {
    try_on_move(at, [](Move& move) { move.heading.header_list_limit.reset(); });
    try_on_move(at, [](Move& move) { move.heading.cuts.clear(); });
    try_on_move(at, [](Move& move) { move.withheld = 0; });
    try_on_move(at, [](Move& move) { move.tail.clear(); });
    try_on_move(at, [](Move& move) { move.prefix.reset(); });
    try_on_move(at, [](Move& move) { move.count_excess = 0; });
    try_on_move(at, [](Move& move) { move.base.reset(); });
    remove_items(
        at, [](Move & move) -> auto& { return move.lines; });
    remove_items(
        at, [](Move & move) -> auto& { return move.heading.cuts; });
    if (at < plot_.moves.size() && plot_.moves[at].heading.headers) {
      remove_items(
          at, [](Move & move) -> auto& { return *move.heading.headers; });
      simplify_list(at);
    }
    for (std::size_t index = 0; has(at, &Move::lines, index); ++index) simplify_line(at, index);
    for (std::size_t index = 0; has(at, &Move::changes, index); ++index) simplify_change(at, index);
  }

  template <typename Items>
  bool has(std::size_t at, Items Move::*items, std::size_t index) const {
    return at < plot_.moves.size() && index < (plot_.moves[at].*items).size() && !is_spent();
  }

  template <typename Items>
  void remove_items(std::size_t at, const Items& items) {
    remove_runs([&] { return at < plot_.moves.size() ? items(plot_.moves[at]).size() : 0; },
                [&](Plot& plot, std::size_t first, std::size_t length) {
                  erase_run(items(plot.moves[at]), first, length);
                  // An empty list is a case of its own, and no plainer than one field.
                  Move& move = plot.moves[at];
                  if (move.is_section() && move.lines.empty() && move.tail.empty() && !move.prefix)
                    move.lines = {literal_line({"x"}, {"v"})};
                  if (move.heading.headers && move.heading.headers->empty())
                    move.heading.headers = HeaderList{{"x", "v"}};
                });
  }

  template <typename Place>
  void simplify_text(std::size_t at, const Place& text) {
    try_on_move(at, [&](Move& move) { text(move).length.reset(); });
    try_on_move(at, [&](Move& move) {
      if (text(move).verbatim) text(move) = {"v"};
    });
    try_on_move(at, [&](Move& move) { text(move).huffman &= text(move).verbatim.has_value(); });
    if (at >= plot_.moves.size()) return;
    simplify_octets(text(plot_.moves[at]).octets, [&](const std::string& octets) {
      return try_on_move(at, [&](Move& move) { text(move).octets = octets; });
    });
  }

  template <typename Try>
  void simplify_octets(std::string octets, const Try& takes) {
    if (octets == "a" || takes("a")) return;
    if (const std::string plain(octets.size(), 'a'); plain != octets && takes(plain))
      octets = plain;
    for (std::size_t cut = octets.size() / 2; cut > 0 && !is_spent();) {
      if (cut < octets.size() && takes(octets.substr(0, octets.size() - cut))) {
        octets.resize(octets.size() - cut);
      } else if (cut < octets.size() && octets.front() != octets.back() &&
                 takes(octets.substr(cut))) {
        octets.erase(0, cut);
      } else {
        cut /= 2;
      }
    }
  }

  void simplify_line(std::size_t at, std::size_t index) {
    using enum qpack::FieldLine::Kind;
    const auto line = [index](Move& move) -> Line& { return move.lines[index]; };
    const auto kind = [&] { return line(plot_.moves[at]).form.kind; };
    if (kind() != literal_name &&
        !try_on_move(at, [&](Move& move) { line(move) = literal_line({"a"}, {"a"}); }) &&
        !try_edit([&](Plot& plot) { spell_out_line(plot, at, index, examinee_.format); })) {
      try_on_move(at, [&](Move& move) {
        if (line(move).entry) line(move) = entry_line(*line(move).entry);
      });
    }
    try_on_move(at, [&](Move& move) { line(move).form.never_indexed = false; });
    try_on_move(at, [&](Move& move) { line(move).form.index.padding = 0; });
    if (at >= plot_.moves.size() || line(plot_.moves[at]).is_indexed()) return;
    if (kind() == literal_name)
      simplify_text(at, [&](Move& move) -> Text& { return line(move).form.name; });
    simplify_text(at, [&](Move& move) -> Text& { return line(move).form.value; });
  }

  void simplify_change(std::size_t at, std::size_t index) {
    using enum qpack::EncoderInstruction::Kind;
    const auto form = [index](Move & move) -> auto& { return move.changes[index].form; };
    const std::uint64_t maximum = plot_.heading.stream_settings.max_table_capacity;
    try_on_move(at, [&](Move& move) { form(move).number.padding = 0; });
    try_on_move(at, [&](Move& move) {
      if (form(move).kind == set_capacity) form(move).number = {maximum};
    });
    if (at >= plot_.moves.size()) return;
    try_edit([&](Plot& plot) { spell_out_change(plot, at, index, examinee_.format); });
    if (at >= plot_.moves.size()) return;
    const auto kind = form(plot_.moves[at]).kind;
    if (kind == insert_literal_name)
      simplify_text(at, [&](Move& move) -> Text& { return form(move).name; });
    if (kind != set_capacity && kind != duplicate)
      simplify_text(at, [&](Move& move) -> Text& { return form(move).value; });
  }

  // A string changes in every list at once, so that fields which were equal stay so.
  void simplify_list(std::size_t at) {
    for (std::size_t index = 0;
         at < plot_.moves.size() && index < plot_.moves[at].heading.headers->size(); ++index) {
      const Field field = (*plot_.moves[at].heading.headers)[index];
      try_on_move(at, [&](Move& move) { (*move.heading.headers)[index].never_indexed = false; });
      for (std::string Field::*part : {&Field::name, &Field::value}) {
        std::string now = field.*part;
        simplify_octets(now, [&](const std::string& octets) {
          const bool kept =
              try_edit([&](Plot& plot) { replace_in_lists(plot, part, now, octets); });
          if (kept) now = octets;
          return kept;
        });
      }
    }
  }

  // The plainest order has entries come before the sections that need them, and all at once.
  void simplify_order(std::size_t at) {
    if (!plot_.moves[at].is_inserts()) return;
    for (std::size_t to = 0; to < at; ++to) {
      const auto is_inserts = [](const Move& move) { return move.is_inserts(); };
      const auto first = plot_.moves.begin();
      if (std::any_of(first + static_cast<std::ptrdiff_t>(to) + 1,
                      first + static_cast<std::ptrdiff_t>(at), is_inserts))
        continue;
      if (try_edit([&](Plot& plot) { bring_forward(plot, at, to); })) return;
    }
  }

  const Examinee& examinee_;
  const std::function<bool()>& give_up_;
  Reduction best_;
  Plot plot_;
  std::uint64_t work_ = 0;
};

}  // namespace

std::optional<Reduction> shrink(const Story& story, const Failure& failure,
                                const Examinee& examinee, const std::function<bool()>& give_up) {
  return Shrinker(story, failure, examinee, give_up).run();
}

}  // namespace hpackcheck::streams

// The course of a connection. It is a series of phases, each with habits of its own that leave most
// possibilities out, so that the rest come often enough to fill, drain and wrap what they act on.
#pragma once

#include <cstdint>
#include <string>

#include "fuzzers/traffic/traffic.hpp"
#include "fuzzers/traffic/words.hpp"

namespace hpackcheck::traffic {

struct Commission {
  Recipe recipe;
  const model::Format& format;
  const Story& heading;
  const Take& take;
};

void play_blocks(const Commission& commission);    // To a decoder without streams.
void play_sections(const Commission& commission);  // To a decoder with them.
void play_lists(const Commission& commission);     // To any encoder.

std::uint32_t draw_table_size(Random& random);
// It holds some tens of short entries at least, and often 2^16.
std::uint32_t draw_roomy_table_size(Random& random);
// It holds the longest string, or thousands of entries.
std::uint32_t draw_vast_table_size(Random& random);
// It holds some tens of short entries, and one list can fill it.
std::uint32_t draw_brimming_table_size(Random& random);

// What habits alone would seldom bring together.
enum class Theme : std::uint8_t {
  none,
  giants,    // Strings at the limit, in a table that holds them.
  swelling,  // A large table is filled, and shrinks.
  crowd,     // Hundreds of short blocks, on streams that stay open.
  rows,      // Lists of one kind of field or of kinds in turn, as long as a count can be.
  lull,      // The table lies untouched for one turn of a counter.
  brimming,  // Each list uses about all of the table.
};
Theme theme_of(const Recipe& recipe);

class Author {
 public:
  virtual ~Author() = default;

  void run();

 protected:
  enum class Mood : std::uint8_t {
    any,
    busy,     // It stores much, and keeps the table's size.
    crowded,  // Its blocks are short, and its streams stay open.
    regular,  // Its blocks are rows.
    terse,    // Its blocks are tiny.
    quiet,    // They also store nothing.
  };

  explicit Author(const Commission& commission);

  virtual void change_habits(Mood mood) = 0;
  virtual void set_table_size(std::uint32_t size) = 0;
  virtual std::uint64_t table_size() const = 0;
  // One block, or more.
  virtual void step() = 0;
  // Stores about so many entries at the least cost. Each value is a serial number after `padding`.
  virtual void rush(std::uint64_t entries, const std::string& padding) = 0;
  // Sends so many blocks that are alike and leave the table alone.
  virtual void rest(std::uint64_t blocks) = 0;
  virtual bool rests_cheaply() const { return false; }
  // Returns false if this side or format has no cheap way to store 2^32 octets.
  virtual bool flood() { return false; }
  virtual void end() = 0;
  // An integer where arithmetic overflows, or a string where a buffer ends.
  virtual void end_at_an_edge() = 0;

  void send(Case each);
  bool goes_on() const { return goes_on_; }
  // A step that has run so far past the end of its connection's work should end.
  bool is_overdue() const { return work_ > overdue_at_; }
  // The unit of work is about one short field.
  void spend(std::uint64_t work) { work_ += work; }
  void spend_on_octets(std::uint64_t count) {
    work_ += count / (theme_ == Theme::giants ? 128 : 16);
  }

  // Mostly short. Long ones end near a count that may be held in eight bits.
  std::size_t draw_list_length();
  void cut_up(Case& each);

  const model::Format& format_;
  const model::Properties& properties_;
  const Story& heading_;
  Theme theme_;
  Random random_;
  Words words_;

 private:
  void start_phase(Mood mood, std::uint64_t work);
  void vary(std::uint64_t work, Mood mood);
  void swell_and_shrink(std::uint64_t work);
  void crowd();
  void rows();
  void lull(std::uint64_t turn);
  void wrap_entries();
  void wrap_blocks();

  Scale scale_;
  const Take& take_;
  bool goes_on_ = true;
  std::uint64_t work_ = 0;
  std::uint64_t overdue_at_ = 0;

  std::size_t longest_list_ = 0;
  bool makes_rows_ = false;
  Odds long_lists_;
  Odds cuts_;
};

}  // namespace hpackcheck::traffic

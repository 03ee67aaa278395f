// RFC 9204, section 2.1: an encoder is bound by the feedback that it has really been sent.
#include <fmt/format.h>

#include <utility>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/streams/sweep.hpp"
#include "conformance/support/random.hpp"

namespace hpackcheck::sweeps {
namespace {

constexpr std::uint64_t kAllEntries = qpack::kLargestInteger;

// The cases of a story for an encoder.
struct Talk {
  std::vector<Case> cases{};

  Talk& send(std::uint64_t stream, HeaderList list) {
    cases.push_back({.headers = std::move(list), .number = stream});
    return *this;
  }
  Talk& tell(Step step, std::uint64_t number, Expectation expect = Expectation::accept) {
    cases.push_back({.expect = expect, .step = step, .number = number});
    return *this;
  }
  Talk& acknowledge(std::uint64_t stream) { return tell(Step::acknowledgment, stream); }
  Talk& cancel(std::uint64_t stream) { return tell(Step::cancellation, stream); }
  Talk& increment(std::uint64_t most = kAllEntries) { return tell(Step::increment, most); }
};

void add_talk(const Sweep& sweep, Title title, StreamSettings settings,
              const std::function<void(Talk&)>& write) {
  title.id = "encoder/" + title.id;
  sweep.add_story(title, [&] {
    Talk talk;
    write(talk);
    return Story{
        .format = sweep.has().name, .cases = std::move(talk.cases), .stream_settings = settings};
  });
}

// An encoder may store only the names that it knows, or only what it has seen before.
Field field_number(std::uint64_t number, std::uint64_t size) {
  constexpr std::string_view kNames[] = {"user-agent", "x-own", "referer", "server", "x-other"};
  const std::string_view name = kNames[number % std::size(kNames)];
  return {std::string(name), sample_text(size - kFieldOverhead - name.size(), number)};
}

struct Traffic {
  std::string_view name;
  // Fields are sized so that about four fill a small table, and about twenty a large one.
  HeaderList (*list)(std::uint64_t round, std::uint64_t size);
};

constexpr Traffic kTraffics[] = {
    {"drifting",
     [](std::uint64_t round, std::uint64_t size) {
       return HeaderList{field_number(round, size), field_number(round + 1, size),
                         field_number(round + 2, size)};
     }},
    {"one-new-twice", [](std::uint64_t round,
                         std::uint64_t size) { return HeaderList(2, field_number(round, size)); }},
    {"one-old-and-new",
     [](std::uint64_t round, std::uint64_t size) {
       const Field fresh = field_number(round + 1, size + round % 7);
       return HeaderList{field_number(0, size), fresh, fresh, field_number(round / 2, size)};
     }},
    {"old-names",
     [](std::uint64_t round, std::uint64_t size) {
       const Field fresh{"x-" + short_name(round / 2), sample_text(size - 37, round)};
       const Field once{"x-" + short_name(round / 3), sample_text(3, round), round % 2 == 0};
       return HeaderList{once, fresh, fresh};
     }},
    {"more-than-fits",
     [](std::uint64_t round, std::uint64_t size) {
       HeaderList list;
       for (std::uint64_t at = 0; at < 24; ++at)
         list.push_back(field_number(round * 5 + at % 22, size));
       return list;
     }},
};

// What the decoder says after the list on the stream 4 * round.
struct Habit {
  std::string_view name;
  std::string_view reason;
  void (*reply)(Talk& talk, std::uint64_t round);
};

constexpr Habit kHabits[] = {
    {"silent", "no feedback comes", [](Talk&, std::uint64_t) {}},
    {"prompt", "all is acknowledged at once",
     [](Talk& talk, std::uint64_t round) { talk.acknowledge(4 * round).increment(); }},
    {"sections-only", "no increment comes",
     [](Talk& talk, std::uint64_t round) { talk.acknowledge(4 * round); }},
    {"entries-only", "no section is acknowledged",
     [](Talk& talk, std::uint64_t) { talk.increment(); }},
    {"trickle", "entries are acknowledged one at a time",
     [](Talk& talk, std::uint64_t round) {
       if (round % 2 == 1) talk.increment(1);
       if (round >= 6) talk.acknowledge(4 * (round - 6));
     }},
    {"late", "sections are acknowledged late",
     [](Talk& talk, std::uint64_t round) {
       talk.increment();
       if (round >= 3) talk.acknowledge(4 * (round - 3));
     }},
    {"reversed", "sections are acknowledged in reverse",
     [](Talk& talk, std::uint64_t round) {
       for (std::uint64_t back = 0; round % 4 == 3 && back < 4; ++back)
         talk.acknowledge(4 * (round - back));
       if (round % 8 == 7) talk.increment();
     }},
    {"one-lost", "one section is never acknowledged",
     [](Talk& talk, std::uint64_t round) {
       if (round != 5) talk.acknowledge(4 * round);
       talk.increment();
     }},
    {"cancelled", "streams are cancelled, which says nothing of entries",
     [](Talk& talk, std::uint64_t round) { talk.cancel(4 * round); }},
    {"some-cancelled", "some streams are cancelled and others stay open",
     [](Talk& talk, std::uint64_t round) {
       round % 3 == 0    ? talk.cancel(4 * round)
       : round % 12 == 7 ? talk
                         : talk.acknowledge(4 * round);
       talk.cancel(4 * round + 40000).increment();
     }},
    {"falls-silent", "the feedback stops",
     [](Talk& talk, std::uint64_t round) {
       if (round < 12) talk.acknowledge(4 * round).increment();
     }},
};

std::uint64_t field_size_for(std::uint64_t capacity) {
  return capacity < 1000 ? std::max<std::uint64_t>(capacity / 4, 46) : 200;
}

void sweep_habits(const Sweep& sweep, StreamSettings settings) {
  for (const Habit& habit : kHabits) {
    for (const Traffic& traffic : kTraffics) {
      add_talk(sweep,
               {fmt::format("{}/{}-{}-{}", habit.name, traffic.name, settings.max_table_capacity,
                            settings.blocked_streams),
                "2.1.1",
                fmt::format(
                    "Nothing that is needed is evicted, and few enough streams can block, when {}",
                    habit.reason)},
               settings, [&](Talk& talk) {
                 const bool is_heavy = traffic.name == "more-than-fits";
                 for (std::uint64_t round = 0; round < (is_heavy ? 14 : 36); ++round) {
                   talk.send(4 * round,
                             traffic.list(round, field_size_for(settings.max_table_capacity)));
                   habit.reply(talk, round);
                 }
               });
    }
  }
}

// Section 2.2.2.1: an acknowledgment is for the oldest section of its stream that needs entries.
void sweep_shared_streams(const Sweep& sweep, StreamSettings settings) {
  for (const std::string_view reply :
       {"first", "first-and-entries", "both", "cancelled", "static-first"}) {
    for (const bool is_second_older : {false, true}) {
      add_talk(
          sweep,
          {fmt::format("trailers/{}-{}-{}-{}", reply, is_second_older ? "older" : "newer",
                       settings.max_table_capacity, settings.blocked_streams),
           "2.2.2.1", "Each section of a stream holds its own entries"},
          settings, [&](Talk& talk) {
            const auto twice = [&](std::uint64_t number) {
              return HeaderList(2,
                                field_number(number, field_size_for(settings.max_table_capacity)));
            };
            talk.send(400, twice(0)).acknowledge(400).increment();
            if (reply == "static-first") talk.send(0, {{"accept-ranges", "bytes"}});
            talk.send(0, twice(is_second_older ? 1 : 0)).send(0, twice(is_second_older ? 0 : 1));
            reply == "cancelled" ? talk.cancel(0) : talk.acknowledge(0);
            if (reply == "both" || reply == "static-first") talk.acknowledge(0);
            for (std::uint64_t round = 1; round < 28; ++round) {
              talk.send(4 * round, twice(round + 1));
              if (reply != "first" && round > 3) talk.acknowledge(4 * round).increment();
            }
          });
    }
  }
}

// Lists and feedback in no pattern, on a few streams and with a few fields, so that they meet.
void sweep_shuffles(const Sweep& sweep) {
  for (std::uint64_t number = 0; number < 240; ++number) {
    Random random(number);
    const std::uint64_t capacity = random.pick({100, 160, 256, 600, 4096});
    const std::uint64_t blocked = random.pick({0, 1, 1, 2, 2, 3, 100});
    add_talk(sweep,
             {fmt::format("shuffled/{}", number), "2.1", "Feedback of every kind comes in no order",
              Intent::any},
             {capacity, blocked}, [&](Talk& talk) {
               std::array<std::uint64_t, 5> streams{0, 4, 8, 12, 16};
               const std::uint64_t choices = 6 + number % 7;
               for (std::uint64_t round = 0; round < 60; ++round) {
                 std::uint64_t& stream = streams[random.below(streams.size())];
                 const std::uint64_t choice = random.below(choices);
                 const Field field = field_number(round / 5 + random.below(4), 46 + number % 3 * 5);
                 if (choice < 3)
                   talk.send(stream, {field, field, field_number(random.below(round + 1), 50)});
                 if (choice == 3) talk.send(stream, {{field.name, "other", random.one_in(2)}});
                 if (choice == 4) talk.cancel(std::exchange(stream, 20 + 4 * round));
                 if (choice == 6 || choice == 10) talk.increment(random.pick({1U, 1U, 2U, 100U}));
                 if (choice == 5 || (choice > 6 && choice != 10)) talk.acknowledge(stream);
               }
               if (number % 4 == 0) talk.tell(Step::increment, 1, Expectation::reject);
               if (number % 4 == 1)
                 talk.tell(Step::acknowledgment, streams[0], Expectation::reject);
             });
  }
}

// The count wraps by the setting, whatever capacity the encoder has chosen.
void sweep_long_talks(const Sweep& sweep) {
  for (const std::uint64_t capacity :
       {1ULL, 31ULL, 32ULL, 47ULL, 64ULL, 100ULL, 159ULL, 4096ULL, 4127ULL, 8200ULL, 70000ULL,
        1ULL << 30, 1ULL << 32, (1ULL << 32) + 100, (1ULL << 62) - 1}) {
    for (const std::uint64_t blocked : {0, 100}) {
      const std::uint64_t rounds = capacity < 1000                      ? 30
                                   : capacity == 1 << 30 && blocked > 0 ? 560
                                                                        : 90;
      add_talk(sweep,
               {fmt::format("long/{}-{}", capacity, blocked), "4.5.1.1",
                "Hundreds of entries come and go"},
               {capacity, blocked}, [&](Talk& talk) {
                 for (std::uint64_t round = 0; round < rounds; ++round) {
                   HeaderList list;
                   for (std::uint64_t at = 0; at < 16; ++at)
                     list.push_back(field_number(8 * round + at, 46));
                   list.push_back(field_number(round, 46));
                   list.push_back(field_number(4 * round, 46));
                   talk.send(4 * round, std::move(list)).acknowledge(4 * round).increment();
                 }
               });
    }
  }
  // Indices and the Delta Base fill their prefixes.
  for (const std::uint64_t count : {10, 20, 45}) {
    add_talk(sweep,
             {fmt::format("wide/{}-new-names", count), "4.5.1.2",
              "One list adds many entries and refers to them"},
             {16384, 100}, [&](Talk& talk) {
               for (std::uint64_t round = 0; round < 14; ++round) {
                 HeaderList list;
                 for (std::uint64_t at = 0; at < 2 * count; ++at) {
                   const std::uint64_t number =
                       (round < 7 ? round : 13 - round) * count + at % count;
                   const bool differs = at >= count && round % 2 == 1;
                   list.push_back({"x-" + short_name(number), differs ? "other" : "v",
                                   differs && at % 2 == 0});
                 }
                 talk.send(4 * round, std::move(list)).acknowledge(4 * round).increment(count + 20);
               }
             });
  }
}

void sweep_entry_sizes(const Sweep& sweep) {
  for (const std::uint64_t capacity : {100, 256, 4096}) {
    for (const int excess : {-33, -1, 0, 1, 10, 32, 60}) {
      for (const char letter : {'e', '^'}) {
        add_talk(sweep,
                 {fmt::format("entry-size/{}{:+}-{}", capacity, excess,
                              letter == 'e' ? "short-codes" : "long-codes"),
                  "3.2.2", "A field is about as large as the table"},
                 {capacity, 100}, [&](Talk& talk) {
                   for (std::uint64_t round = 0; round < 9; ++round) {
                     Field large{round < 6 ? "server" : "x-name",
                                 std::string(capacity + excess - 38, letter)};
                     const Field field = round % 3 == 0 ? field_number(1, 46) : large;
                     talk.send(4 * round, {field}).acknowledge(4 * round).increment();
                   }
                 });
      }
    }
  }
}

// Sections 4.4.1 to 4.4.3, on streams whose ids take from one octet to ten.
void sweep_valid_feedback(const Sweep& sweep) {
  for (const std::uint64_t stream :
       {60ULL, 64ULL, 124ULL, 128ULL, 192ULL, 256ULL, 65540ULL, (1ULL << 31) + 4, (1ULL << 32) + 4,
        (1ULL << 56) + 4, (1ULL << 62) - 4}) {
    for (const Step step : {Step::acknowledgment, Step::cancellation}) {
      add_talk(sweep,
               {fmt::format("feedback/{}-of-{}",
                            step == Step::cancellation ? "cancellation" : "acknowledgment", stream),
                "4.4", "Feedback releases its own stream and no other"},
               {256, 100}, [&](Talk& talk) {
                 const HeaderList list(2, field_number(0, 64));
                 talk.send(0, list)
                     .acknowledge(0)
                     .increment()
                     .send(4, list)
                     .send(stream, list)
                     .tell(step, stream);
                 for (std::uint64_t round = 2; round < 10; ++round)
                   talk.send(4 * round, HeaderList(2, field_number(round, 64)))
                       .acknowledge(4 * round)
                       .increment();
                 talk.acknowledge(4);
               });
    }
  }
  for (const std::uint64_t count : {62, 63, 64, 191}) {
    add_talk(sweep,
             {fmt::format("feedback/increment-of-{}", count), "4.4.3",
              "An increment takes several octets", Intent::invalid},
             {16384, 100}, [&](Talk& talk) {
               for (std::uint64_t round = 0; round < 30; ++round) {
                 HeaderList list;
                 for (std::uint64_t at = 0; at < 20; ++at)
                   list.push_back(field_number(10 * round + at % 10, 46));
                 talk.send(4 * round, std::move(list));
               }
               talk.increment(count).increment().tell(Step::increment, 1, Expectation::reject);
             });
  }
}

void sweep_invalid_feedback(const Sweep& sweep) {
  const HeaderList list{field_number(0, 50), field_number(0, 50), field_number(1, 50),
                        field_number(1, 50)};
  const std::pair<std::string_view, std::function<void(Talk&)>> pasts[] = {
      {"at-first", [](Talk&) {}},
      {"after-a-static-section",
       [](Talk& talk) {
         talk.send(4, {{"accept-ranges", "bytes"}});
       }},
      {"after-sections", [&](Talk& talk) { talk.send(0, list).send(4, list); }},
      {"after-increments",
       [&](Talk& talk) { talk.send(0, list).increment(1).send(4, list).increment(); }},
      {"after-acknowledgments",
       [&](Talk& talk) {
         talk.send(0, list).increment().send(4, list).send(4, list).acknowledge(4);
       }},
      {"after-an-acknowledgment-alone",
       [&](Talk& talk) { talk.send(0, list).send(4, list).acknowledge(4); }},
      {"after-evictions", [&](Talk& talk) {
         for (std::uint64_t round = 2; round < 22; ++round)
           talk.send(4 * round, HeaderList(2, field_number(round, 60)))
               .acknowledge(4 * round)
               .increment();
         talk.send(4, list);
       }}};
  struct Flaw {
    std::string_view name;
    Step step;
    std::uint64_t number;
  };
  const Flaw flaws[] = {{"acknowledgment-too-many", Step::acknowledgment, 4},
                        {"acknowledgment-of-unknown-stream", Step::acknowledgment, 400},
                        {"acknowledgment-of-far-stream", Step::acknowledgment, (1ULL << 32) + 4},
                        {"increment-of-0", Step::acknowledge, 0},
                        {"increment-too-large", Step::increment, 1},
                        {"increment-far-too-large", Step::increment, 1ULL << 32},
                        {"increment-hugely-too-large", Step::increment, 1ULL << 61}};
  for (const auto& past : pasts) {
    for (const Flaw& flaw : flaws) {
      add_talk(sweep,
               {fmt::format("invalid-feedback/{}/{}", flaw.name, past.first),
                flaw.step == Step::acknowledgment ? "4.4.1" : "4.4.3",
                "Feedback that no decoder could give is a connection error", Intent::invalid},
               {256, 100}, [&](Talk& talk) {
                 past.second(talk);
                 talk.tell(flaw.step, flaw.number, Expectation::reject);
                 if (flaw.step != Step::acknowledge) return;
                 talk.cases.back().wire = std::string(1, '\0');
                 talk.cases.back().number.reset();
               });
    }
  }
}

// Section 7.1.3: the mark holds even where the table has the field, or its name, in any place.
void sweep_sensitive_fields(const Sweep& sweep) {
  for (const std::uint64_t blocked : {0, 100}) {
    for (const Field& field :
         {Field{"x-own", "secret"}, Field{"server", "secret"}, Field{"accept-ranges", "bytes"}}) {
      add_talk(sweep,
               {fmt::format("never-indexed/{}-{}", field.name, blocked), "7.1.3",
                "A sensitive field is a literal with the N bit, and stays out of the table"},
               {4096, blocked}, [&](Talk& talk) {
                 const Field same{field.name, field.value, true};
                 const Field other{field.name, "other-secret", true};
                 std::uint64_t stream = 0;
                 for (const HeaderList& list : std::vector<HeaderList>{{other, other},
                                                                       {other},
                                                                       {field, field, other, same},
                                                                       {field, field, same},
                                                                       {same, other, field}}) {
                   talk.send(stream, list).acknowledge(stream).increment();
                   stream += 4;
                 }
               });
    }
  }
}

}  // namespace

void acknowledge_each_list(Story& story) {
  Talk talk;
  for (std::size_t index = 0; index < story.cases.size(); ++index) {
    talk.cases.push_back(std::move(story.cases[index]));
    talk.cases.back().number = 4 * index;
    talk.acknowledge(4 * index).increment();
  }
  story.cases = std::move(talk.cases);
  story.stream_settings = kUsualSettings;
}

void sweep_stream_encoder(const Sweep& sweep) {
  for (const StreamSettings settings : {StreamSettings{220, 0},
                                        {220, 1},
                                        {256, 2},
                                        {256, 100},
                                        {4096, 0},
                                        {4096, 3},
                                        {4096, 100}}) {
    sweep_habits(sweep, settings);
    sweep_shared_streams(sweep, settings);
  }
  for (const std::uint64_t blocked : {0, 100}) {
    add_talk(sweep,
             {fmt::format("no-table/{}", blocked), "3.2.3",
              "Under a setting of 0 there is no encoder stream"},
             {0, blocked}, [](Talk& talk) {
               for (std::uint64_t round = 0; round < 4; ++round)
                 talk.send(4 * round, kTraffics[0].list(round, 50)).cancel(4 * round);
             });
  }
  sweep_shuffles(sweep);
  sweep_long_talks(sweep);
  sweep_entry_sizes(sweep);
  sweep_valid_feedback(sweep);
  sweep_invalid_feedback(sweep);
  sweep_sensitive_fields(sweep);
}

}  // namespace hpackcheck::sweeps

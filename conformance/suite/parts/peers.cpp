// Stories for a server or a client, whose table and fields show only by their effects.
#include <fmt/format.h>

#include "conformance/story/words.hpp"
#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

class PeerSweep {
 public:
  PeerSweep(const Sweep& sweep, const Profile& profile)
      : sweep_(sweep), choices_(profile.of(Role::decoder)), peer_(*choices_.peer) {}

  void run() const {
    sweep_own_setting();
    sweep_telling_entries();
    sweep_full_lists();
    sweep_refusals();
    sweep_carriages();
    sweep_encoder();
  }

 private:
  // Each story starts under the peer's own setting.
  void add(Title title, const Sweep::Plot& plot) const {
    title.id = "peer/" + title.id;
    title.intent = Intent::any;
    title.context = peer_.context_of(Role::decoder);
    sweep_.add(title, [&](Script& script) { plot(script.setting(peer_.table_size)); });
  }

  std::uint32_t usable_size() const { return std::min(peer_.table_size, http2::kDefaultTableSize); }

  void sweep_own_setting() const {
    const std::uint64_t size = peer_.table_size;
    add({"setting/full-table", "4.2", "The table can be as large as the peer has advertised"},
        [&](Script& script) {
          const std::size_t entry = std::clamp<std::size_t>(size / 64, 40, 2000);
          script.size_update(size)
              .fill(std::min<std::size_t>(size / entry, 600) + 2, entry)
              .probe();
        });
    for (const std::uint64_t excess : {1, 4096, 65536}) {
      add({fmt::format("setting/exceeded-by-{}", excess), "6.3",
           "A size update may not exceed what the peer has advertised"},
          [&](Script& script) { script.size_update(size + excess).plain_field(); });
    }
    add({"setting/no-update", "4.2", "Only a size update changes the table's size"},
        [&](Script& script) { script.fill(45, 100).probe(); });
  }

  // An entry that a message needs, or that makes it malformed, among others that do neither.
  void sweep_telling_entries() const {
    const Field needed = peer_.side == http2::Side::server ? peer_.opening[2] : peer_.opening[0];
    for (const std::size_t before : {0, 3, 17, 60, 150}) {
      for (const std::size_t after : {0, 1, 7, 16, 33, 70}) {
        for (const bool is_needed : {true, false}) {
          if (!is_needed && peer_.side == http2::Side::client) continue;
          add({fmt::format("effect/{}-after-{}-before-{}", is_needed ? "needed" : "invalid", before,
                           after),
               "2.3.3", "An entry keeps its place, which shows by its effect on the message"},
              [&](Script& script) {
                fill_in_blocks(script.size_update(usable_size()), before, 90);
                script.store(is_needed ? needed : Field{"X", "v"}).send();
                fill_in_blocks(script, after, 40);
                for (const std::size_t age : {after, after + 1, after - 1}) {
                  if (age < script.entry_count())
                    script.add(reference(Form::indexed, script.dynamic(age))).send();
                }
              });
        }
      }
    }
  }

  static void fill_in_blocks(Script& script, std::size_t count, std::size_t entry_size) {
    constexpr std::size_t kInBlock = 50;
    for (; count > 0; count -= std::min(count, kInBlock))
      script.fill(std::min(count, kInBlock), entry_size).flush();
  }

  // Nobody can give a peer a list limit, so these are at its own, and end in each form.
  void sweep_full_lists() const {
    const Bound& bound = choices_[Measure::list];
    const Field last{"x", "v"};
    if (!bound.is_limit || bound.largest < floor_of(Measure::list)) return;
    const HeaderList rest = choices_.list_of(Measure::list, bound.largest - list_size({last}));
    for (const Form form : sweep_.forms()) {
      add({fmt::format("full-list/{}", name_of(form)), "7.4",
           "A list may be just as large in any form"},
          [&](Script& script) {
            script.size_update(usable_size()).store(last).send();
            for (const Field& field : rest)
              script.add(literal(Form::ephemeral, coded(field.name), coded(field.value)));
            if (script.entry_count() > 0) script.add(reference(form, script.dynamic(0)));
          });
    }
  }

  // All the reasons for which a server may turn a request down and go on.
  std::vector<std::pair<std::string, HeaderList>> culprits() const {
    std::vector<std::pair<std::string, HeaderList>> all{
        {"upper-case-name", {{"Name", "v"}}},
        {"blank-in-name", {{"a b", "v"}}},
        {"nul-in-value", {{"x", {"a\0b", 3}}}},
        {"line-break-in-value", {{"x", "a\r\nb"}}},
        {"blank-around-value", {{"x", " v"}}},
        {"connection", {{"connection", "close"}}},
        {"te", {{"te", "gzip"}}},
        {"bad-length", {{"content-length", "v"}}},
        {"two-lengths", {{"content-length", "0"}, {"content-length", "1"}}},
        {"two-hosts", {{"host", "a"}, {"host", "b"}}},
        {"repeated-pseudo-header", {peer_.opening[0], peer_.opening[0]}},
        {"unknown-pseudo-header", {{":other", "v"}}},
        {"status", {{":status", "200"}}},
        {"empty-path", {{":path", ""}}},
        {"bad-authority", {{":authority", "a/b"}}}};
    if (const Bound& value = choices_[Measure::value]; value.is_limit)
      all.push_back({"long-path", {{":path", "/" + sample_text(value.largest + 100)}}});
    for (const Measure measure : kMeasures) {
      if (!choices_.limit_on(measure)) continue;
      const HeaderList list = choices_.list_of(measure, choices_[measure].largest * 9 / 8 + 1);
      all.emplace_back(fmt::format("past-{}-limit", name_of(measure)),
                       HeaderList(list.begin() + std::ssize(peer_.opening), list.end()));
    }
    return all;
  }

  // The worst of faults: the table falls out of step, and one request gets another's fields.
  void sweep_refusals() const {
    if (peer_.side == http2::Side::client) return;
    for (const auto& culprit : culprits()) {
      for (const Form form : {Form::stored, Form::ephemeral}) {
        for (const Coding coding : sweep_.codings()) {
          add({fmt::format("refused/{}/{}-{}", culprit.first, name_of(form), name_of(coding)),
               kInStep, "The table stays in step through a request that is turned down"},
              [&](Script& script) {
                script.size_update(usable_size()).fill(3, 40).send();
                for (const Field& field : culprit.second)
                  script.add(literal(form, coded(field.name, coding), coded(field.value, coding)));
                script.store(script.fresh_field(50), coding);
                if (script.entry_count() > 0)
                  script.add(reference(Form::stored, script.dynamic(0)));
                script.send().fill(1, 40).send();
              });
        }
      }
    }
  }

  void sweep_carriages() const {
    if (peer_.side == http2::Side::client) return;
    for (const Carriage carriage :
         {Carriage::trailers, Carriage::trailers_after_reset, Carriage::excess_stream}) {
      for (const std::size_t entries : {1, 45}) {
        add({fmt::format("unused/{}-with-{}-entries", word_for(carriage), entries), kInStep,
             "The table stays in step through a block that the server has no use for"},
            [&](Script& script) {
              script.size_update(usable_size()).fill(2, 40).send();
              script.carriage(carriage).fill(entries, 100).send().probe();
            });
      }
    }
  }

  // An encoder's own few fields fill only a small table, so the sizes go in small steps.
  void sweep_encoder() const {
    const auto add_story = [&](const std::string& name, const std::vector<std::uint32_t>& sizes) {
      sweep_.add({"peer/encoder/" + name, "4.2", "Its own messages follow each table size",
                  Intent::any, peer_.context_of(Role::encoder)},
                 [&](Script& script) {
                   for (const std::uint32_t size : sizes)
                     script.setting(size).list({}).list({}).list({});
                 });
    };
    for (std::uint32_t size = 0; size <= 400; size += 10) {
      add_story(fmt::format("starts-at-{}", size), {size, 4096});
      add_story(fmt::format("falls-to-{}", size), {4096, size, 4096});
    }
  }

  const Sweep& sweep_;
  const Choices& choices_;
  const PeerTraits& peer_;
};

}  // namespace

void sweep_peer(const Sweep& sweep, const Profile& profile) {
  if (profile.of(Role::decoder).peer) PeerSweep(sweep, profile).run();
}

}  // namespace hpackcheck::sweeps

#include "conformance/benchmarks/cliffs.hpp"

#include <fmt/format.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "codec/common/matching.hpp"
#include "conformance/benchmarks/best_times.hpp"
#include "conformance/benchmarks/contenders.hpp"
#include "conformance/story/field.hpp"

namespace hpackcheck::benchmarks {
namespace {

using Lists = std::vector<HeaderList>;

struct Scenario {
  std::string_view name;
  Lists (*lists)(std::size_t scale);
  std::size_t fragment_size = std::string_view::npos;
};

Lists in_lists_of_50(std::size_t count, const std::function<Field(std::size_t)>& field) {
  Lists lists(count / 50);
  for (std::size_t i = 0; i < count; ++i) lists[i / 50].push_back(field(i));
  return lists;
}

Lists long_values(std::size_t scale, char octet) {
  Lists lists;
  for (const char* name : {"a", "b", "c", "d"})
    lists.push_back({{name, std::string(6000 * scale, octet)}});
  return lists;
}

// They share a chain in any hash table of up to 4096 places.
Lists colliding_names(std::size_t scale) {
  std::size_t candidate = 0;
  return in_lists_of_50(500 * scale, [&](std::size_t) {
    std::string name;
    do {
      name = "n" + std::to_string(candidate++);
    } while (codec::hash_of(name) % 4096 != 0);
    return Field{name, "v"};
  });
}

const Scenario kScenarios[] = {
    {"one-octet fragments", [](std::size_t scale) { return long_values(scale, 'e'); }, 1},
    {"longest codes", [](std::size_t scale) { return long_values(scale, '\x16'); }},
    {"tiny entries",
     [](std::size_t scale) {
       return in_lists_of_50(5000 * scale, [](std::size_t i) {
         return Field{fmt::format("{:x}", i), ""};
       });
     }},
    {"one name",
     [](std::size_t scale) {
       return in_lists_of_50(5000 * scale, [](std::size_t i) {
         return Field{"n", fmt::format("v{:x}", i)};
       });
     }},
    {"one field",
     [](std::size_t scale) {
       return Lists(4, HeaderList(600 * scale, Field{"n", "v"}));
     }},
    {"colliding names", colliding_names},
};

// One connection with a table of 1 MiB, in which everything is stored.
class Connection {
 public:
  Connection(const codec::Format& format, const Lists& lists, std::size_t fragment_size)
      : format_(format), fragment_size_(fragment_size) {
    for (const HeaderList& list : lists) {
      auto& fields = lists_.emplace_back();
      for (const Field& field : list) fields.push_back({field.name, field.value});
      octets_ += list_size(list);
    }
    encode([&](std::string_view block) { octets_ += blocks_.emplace_back(block).size(); });
  }

  double octets() const { return static_cast<double>(octets_); }

  void encode(const std::function<void(std::string_view)>& take) const {
    const auto encoder = format_.make_encoder(
        {.policy = {codec::Huffman::always, codec::Indexing::always}, .table_size_limit = kTable});
    encoder->set_table_size_setting(kTable);
    for (const auto& list : lists_) {
      const codec::Encoded encoded = encoder->encode(list);
      require(!encoded.error, "our encoder refuses a list");
      take(encoded.block);
    }
  }

  void decode() const {
    const auto decoder = format_.make_decoder({});
    decoder->set_table_size_setting(kTable);
    for (std::string_view rest : blocks_) {
      do {
        const std::string_view fragment = rest.substr(0, fragment_size_);
        rest.remove_prefix(fragment.size());
        require(!decoder->decode(fragment, rest.empty(), [](const codec::Field&) {}),
                "our decoder rejects a block");
      } while (!rest.empty());
    }
  }

 private:
  static constexpr std::uint32_t kTable = 1 << 20;

  const codec::Format& format_;
  std::size_t fragment_size_;
  std::vector<std::vector<codec::Field>> lists_;
  std::vector<std::string> blocks_;
  std::uint64_t octets_ = 0;
};

}  // namespace

void report_cliffs() {
#ifdef __GLIBC__
  // Otherwise only the large runs give their memory back each time, and pay to fault it in again.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
#endif
  fmt::print("Time for each octet at ten times the input, as a multiple (decode/encode):\n{:<20}",
             "");
  for (const codec::Format* format : codec::formats()) fmt::print(" {:>16}", format->name);
  for (const Scenario& scenario : kScenarios) {
    fmt::print("\n{:<20}", scenario.name);
    const Lists small_lists = scenario.lists(1);
    const Lists large_lists = scenario.lists(10);
    for (const codec::Format* format : codec::formats()) {
      const Connection small(*format, small_lists, scenario.fragment_size);
      const Connection large(*format, large_lists, scenario.fragment_size);
      const auto ignore = [](std::string_view) {};
      const auto times = best_times({{"decode small", [&] { small.decode(); }},
                                     {"decode large", [&] { large.decode(); }},
                                     {"encode small", [&] { small.encode(ignore); }},
                                     {"encode large", [&] { large.encode(ignore); }}},
                                    15);
      const auto growth = [&](const std::string& job) {
        return times.at(job + " large") / large.octets() /
               (times.at(job + " small") / small.octets());
      };
      fmt::print(" {:>16}", fmt::format("{:.1f}/{:.1f}", growth("decode"), growth("encode")));
    }
  }
  fmt::print("\n");
}

}  // namespace hpackcheck::benchmarks

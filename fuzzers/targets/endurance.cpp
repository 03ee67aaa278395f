#include "fuzzers/targets/endurance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <span>

#include "fuzzers/targets/field_log.hpp"
#include "fuzzers/targets/target.hpp"

namespace hpackcheck::fuzz {
namespace {

// Whatever a decoder may keep of the entries and the list of one block is full after so many
// rounds.
constexpr std::uint32_t kRoundsToSettle = 1024;

class LoneDecoder {
 public:
  LoneDecoder(const model::Properties& format, const codec::DecoderOptions& options)
      : decoder_(codec::find_format(format.name)->make_decoder(options)) {}

  // Both return whether the connection goes on.
  bool take(const Case& each, bool ends_block = true) {
    {
      const Metering metering(&heap_);
      for (const std::uint32_t setting : each.settings) decoder_->set_table_size_setting(setting);
    }
    if (each.header_list_limit) {
      decoder_->set_header_list_limit(
          std::min<std::uint64_t>(*each.header_list_limit, kRoundsToSettle));
    }
    const std::string_view wire = *each.wire;
    std::size_t start = 0;
    for (const std::size_t cut : cuts_of(each)) {
      if (!feed(wire.substr(start, cut - start), false)) return false;
      start = cut;
    }
    return feed(wire.substr(start), ends_block);
  }

  bool feed(std::string_view fragment, bool last) {
    constexpr std::uint64_t kLargestTable = 16 * 1024;
    const Metering metering(&heap_);
    const codec::Error error = decoder_->decode(fragment, last, [](const codec::Field&) {});
    return (!error || error.cause == codec::Cause::header_list_too_large) &&
           decoder_->table_size() <= kLargestTable;
  }

  template <typename Round>
  void require_steady_heap(Round round) {
    const auto repeat = [&](std::uint32_t count) {
      while (count > 0 && round()) --count;
      return count == 0;
    };
    // Most heaps stand still almost at once, and are not worth the rest.
    if (!repeat(24)) return;
    const std::int64_t early = heap_.held;
    if (!repeat(104) || heap_.held == early || !repeat(kRoundsToSettle)) return;
    const std::int64_t settled = heap_.held;
    const std::int64_t table = table_as_list();
    if (!repeat(3 * kRoundsToSettle) || table_as_list() > table) return;
    if (heap_.held <= settled + 4 * table + 4096) return;
    throw Finding(fmt::format("the heap grew from {} to {} octets, though the table did not grow",
                              settled, heap_.held));
  }

 private:
  std::int64_t table_as_list() const {
    FieldLog log;
    decoder_->visit_table(log);
    return static_cast<std::int64_t>(log.list_size());
  }

  std::unique_ptr<codec::Decoder> decoder_;
  HeapMeter heap_;
};

// The cases that a decoder takes, as far as they are short.
std::span<const Case> sound_start(const Story& story, LoneDecoder decoder) {
  constexpr std::size_t kLongest = 256;
  std::size_t count = 0;
  std::size_t octets = 0;
  for (const Case& each : story.cases) {
    octets += 16 + each.wire->size() + each.settings.size();
    if (octets > kLongest || !decoder.take(each)) break;
    ++count;
  }
  return {story.cases.data(), count};
}

}  // namespace

void check_endurance(const model::Properties& format, codec::DecoderOptions options,
                     const Story& story) {
  options.limits.header_list = kRoundsToSettle;
  if (options.entry_limit > kRoundsToSettle) options.entry_limit = kRoundsToSettle;
  const std::span<const Case> cases = sound_start(story, {format, options});
  if (cases.empty()) return;
  const auto take_all = [](LoneDecoder& decoder, std::span<const Case> some) {
    return std::all_of(some.begin(), some.end(), [&](auto& each) { return decoder.take(each); });
  };

  LoneDecoder of_all(format, options);
  of_all.require_steady_heap([&] { return take_all(of_all, cases); });

  LoneDecoder of_last(format, options);
  take_all(of_last, cases);
  if (cases.size() > 1) of_last.require_steady_heap([&] { return of_last.take(cases.back()); });

  // The last block never ends. It names its group only once.
  LoneDecoder of_endless(format, options);
  take_all(of_endless, cases.first(cases.size() - 1));
  of_endless.take(cases.back(), false);
  std::string_view rest = *cases.back().wire;
  if (format.groups && !rest.empty()) rest.remove_prefix(1);
  of_endless.require_steady_heap([&] { return of_endless.feed(rest, false); });
}

}  // namespace hpackcheck::fuzz

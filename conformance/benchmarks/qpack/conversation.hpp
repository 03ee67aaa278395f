// One library's encoder talks to the other's decoder, and either side can then be replayed alone.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "conformance/benchmarks/qpack/contenders.hpp"
#include "conformance/story/field.hpp"

namespace hpackcheck::benchmarks::qpack {

using Connections = std::vector<std::vector<HeaderList>>;

struct Conditions {
  static constexpr std::size_t kNever = ~std::size_t{0};

  Settings settings;
  std::size_t feedback_delay = 0;  // In sections sent meanwhile.
};

// Its octets lie end to end, as in a connection's buffer, so that replays do not time cache misses.
template <typename Writer, typename Reader>
class Conversation {
 public:
  // Throws unless the reader gets exactly these lists.
  Conversation(const Connections& connections, Conditions conditions) : conditions_(conditions) {
    pack_fields(connections);
    std::span<const typename Writer::Field> fields = fields_;
    for (const std::vector<HeaderList>& lists : connections) converse(lists, fields);
  }
  Conversation(const Conversation&) = delete;

  // Of the sections and the encoder streams.
  std::size_t octets() const { return wire_.size(); }

  // Both return a digest of all that is produced.
  std::size_t replay_encoder() const {
    std::size_t digest = 0;
    std::span<const typename Writer::Field> fields = fields_;
    std::string_view feedback = feedback_;
    for (const std::vector<Step>& steps : connections_) {
      typename Writer::Encoder encoder(conditions_.settings);
      for (std::size_t at = 0; at < steps.size(); ++at) {
        const Written written = encoder.encode(4 * at, take_front(fields, steps[at].fields));
        digest += digest_of(written.prefix) + digest_of(written.lines) + digest_of(written.inserts);
        if (steps[at].feedback > 0) encoder.read_feedback(take_front(feedback, steps[at].feedback));
      }
    }
    return digest;
  }

  template <typename Contender>
  std::size_t replay_decoder() const {
    std::size_t digest = 0;
    const auto take = [&digest](std::string_view name, std::string_view value) {
      digest += name.size() + digest_of(value);
    };
    std::string_view wire = wire_;
    for (const std::vector<Step>& steps : connections_) {
      typename Contender::Decoder decoder(conditions_.settings);
      for (std::size_t at = 0; at < steps.size(); ++at) {
        if (steps[at].inserts > 0) decoder.read_inserts(take_front(wire, steps[at].inserts));
        require(decoder.decode(4 * at, take_front(wire, steps[at].section), take),
                "a section is blocked behind its entries");
        digest += digest_of(decoder.take_feedback());
      }
    }
    return digest;
  }

 private:
  // How many of each belong to one list.
  struct Step {
    std::size_t fields = 0;
    std::size_t inserts = 0;
    std::size_t section = 0;
    std::size_t feedback = 0;
  };

  template <typename View>
  static View take_front(View& rest, std::size_t count) {
    const View front(rest.data(), count);
    rest = View(rest.data() + count, rest.size() - count);
    return front;
  }

  static std::size_t digest_of(std::string_view octets) {
    return octets.size() + (octets.empty() ? 0 : octets.back());
  }

  void pack_fields(const Connections& connections) {
    for (const std::vector<HeaderList>& lists : connections) {
      for (const HeaderList& list : lists) {
        for (const Field& field : list) text_.append(field.name).append(field.value);
      }
    }
    std::string_view text = text_;
    for (const std::vector<HeaderList>& lists : connections) {
      for (const HeaderList& list : lists) {
        for (const Field& field : list) {
          const std::string_view name = take_front(text, field.name.size());
          fields_.push_back(Writer::field_of(name, take_front(text, field.value.size())));
        }
      }
    }
  }

  void converse(const std::vector<HeaderList>& lists,
                std::span<const typename Writer::Field>& fields) {
    typename Writer::Encoder encoder(conditions_.settings);
    typename Reader::Decoder decoder(conditions_.settings);
    std::vector<Step>& steps = connections_.emplace_back();
    std::deque<std::string> in_transit;
    for (const HeaderList& list : lists) {
      const std::uint64_t stream = 4 * steps.size();
      const Written written = encoder.encode(stream, take_front(fields, list.size()));
      const std::string section = std::string(written.prefix).append(written.lines);
      wire_.append(written.inserts).append(section);
      steps.push_back({list.size(), written.inserts.size(), section.size()});
      deliver(decoder, stream, section, written.inserts, list);

      in_transit.emplace_back(decoder.take_feedback());
      if (in_transit.size() <= conditions_.feedback_delay) continue;
      encoder.read_feedback(in_transit.front());
      feedback_ += in_transit.front();
      steps.back().feedback = in_transit.front().size();
      in_transit.pop_front();
    }
  }

  // The section comes before its entries, so that it is blocked if it can be.
  void deliver(typename Reader::Decoder& decoder, std::uint64_t stream, std::string_view section,
               std::string_view inserts, const HeaderList& expected) const {
    std::size_t count = 0;
    const auto compare = [&](std::string_view name, std::string_view value) {
      require(
          count < expected.size() && name == expected[count].name && value == expected[count].value,
          "a decoder's fields are not those that were encoded");
      ++count;
    };
    const bool decoded = decoder.decode(stream, section, compare);
    require(decoded || conditions_.settings.blocked_streams > 0, "a stream is blocked unlawfully");
    decoder.read_inserts(inserts);
    require(decoded || decoder.resume(stream, compare), "a stream stays blocked");
    require(count == expected.size(), "a decoder leaves out fields");
  }

  Conditions conditions_;
  std::string text_;
  std::vector<typename Writer::Field> fields_;
  std::string wire_;
  std::string feedback_;
  std::vector<std::vector<Step>> connections_;
};

}  // namespace hpackcheck::benchmarks::qpack

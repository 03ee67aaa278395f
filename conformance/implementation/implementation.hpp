// A codec under test: the built-in one, the model, or a child process. The requests and answers
// are those of the adapter protocol (docs/adapters.md).
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/story/story.hpp"

namespace hpackcheck {

enum class Role : std::uint8_t { decoder, encoder };

constexpr std::string_view name_of(Role role) {
  return role == Role::decoder ? "decoder" : "encoder";
}

// The context that a conversation is held with.
struct Opening {
  Role role = Role::decoder;
  std::string_view format{};
  Context context = Context::request;
  // These two bind the built-in codec only.
  EncoderPolicy policy{};
  bool split_nul_values = false;
};

// It points into its story, which must outlive it.
struct Request {
  enum class Kind : std::uint8_t { resize, limit, decode, encode, table, references };

  Kind kind = Kind::table;
  std::uint64_t number = 0;
  std::string_view wire{};
  std::vector<std::size_t> cuts{};  // As Case::cuts.
  const HeaderList* fields = nullptr;

  // Calls `take(fragment, last)` for each fragment of the wire, until it returns false.
  template <typename Take>
  void for_each_fragment(Take take) const {
    std::size_t start = 0;
    for (const std::size_t cut : cuts) {
      if (!take(wire.substr(start, cut - start), false)) return;
      start = cut;
    }
    take(wire.substr(start), true);
  }
};

// Its word in the protocol, which has none for `references`.
constexpr std::string_view name_of(Request::Kind kind) {
  constexpr std::string_view kWords[] = {"resize", "limit", "decode",
                                         "encode", "table", "references"};
  return kWords[static_cast<std::size_t>(kind)];
}

struct Answer {
  enum class Status : std::uint8_t { ok, error, refused, unsupported };

  Status status = Status::ok;
  HeaderList fields{};
  std::string wire{};
  std::string text{};  // Why not, in the implementation's own words.
  // Only our own implementations give these.
  std::string cause{};
  std::optional<std::uint64_t> table_size{};
};

// The implementation stopped answering as the protocol says.
struct Breakdown {
  enum class Kind : std::uint8_t { crash, hang, nonsense };

  Kind kind = Kind::crash;
  std::string description{};  // Safe to print.
  std::string last_output{};  // The end of its standard error, as it came.
};

struct Transcript {
  Answer opened{};
  // One for each request, or fewer after a breakdown, or after the context has died.
  std::vector<Answer> answers{};
  std::optional<Breakdown> breakdown{};
};

struct Traits {
  enum class Origin : std::uint8_t { builtin, model, foreign };

  std::string name{};
  Origin origin = Origin::foreign;
  std::string flag{};          // The arguments that select it, ready for a shell.
  bool never_indexed = false;  // It reports and honours that mark.
  bool whole_blocks = false;   // It joins fragments, so cutting blocks shows nothing.

  // Causes, types and reference sets bind it, and it has no latitude.
  bool is_ours() const { return origin != Origin::foreign; }
};

class Implementation {
 public:
  virtual ~Implementation() = default;

  virtual const Traits& traits() const = 0;
  // Opens a fresh context and puts the requests to it in order.
  virtual Transcript converse(const Opening& opening, const std::vector<Request>& requests) = 0;
  // Why it could not be started again after a breakdown. From then on it supports nothing.
  virtual std::optional<std::string> loss() const { return std::nullopt; }
};

}  // namespace hpackcheck

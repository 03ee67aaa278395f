// A thing under test: our codec, the model, another library, a server or a client. The requests
// and answers are those of the adapter protocol (docs/adapters.md).
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/story/story.hpp"
#include "conformance/subject/peer.hpp"

namespace hpackcheck {

// The context that a conversation is held with.
struct Opening {
  Role role = Role::decoder;
  std::string_view format{};
  Context context = Context::request;
  // These two bind only a subject that follows a policy.
  EncoderPolicy policy{};
  bool split_nul_values = false;
};

// It points into its story, which must outlive it.
struct Request {
  enum class Kind : std::uint8_t {
    resize,
    limit,
    decode,
    encode,
    table,
    references,
    // For a format with streams.
    settings,
    inserts,
    section,
    resume,
    cancel,
    feedback,
    send,
    acknowledge,
  };

  Kind kind = Kind::table;
  std::uint64_t number = 0;  // A size or a stream.
  std::string_view wire{};
  std::vector<std::size_t> cuts{};  // As Case::cuts.
  Carriage carriage = Carriage::message;
  const HeaderList* fields = nullptr;
  std::size_t case_index = 0;  // Of the case that it is for.
  bool weigh = false;          // Notes the memory that the subject holds after it.
  StreamSettings settings{};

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
inline constexpr std::string_view kRequestWords[] = {
    "resize",  "limit",   "decode", "encode", "table",    "references", "settings",
    "inserts", "section", "resume", "cancel", "feedback", "send",       "acknowledge"};
constexpr std::string_view name_of(Request::Kind kind) {
  return kRequestWords[static_cast<std::size_t>(kind)];
}

// What a context of that role is asked, to take it through the story.
std::vector<Request> requests_for(const Story& story, Role role);
// The same blocks and lists for a format with streams: each on its own, and with no table
// unless the requests open with settings.
std::vector<Request> on_streams(std::vector<Request> requests);

struct Answer {
  enum class Status : std::uint8_t { ok, error, refused, unsupported, blocked };

  Status status = Status::ok;
  HeaderList fields{};
  std::string wire{};
  std::string text{};   // Why not, in the subject's own words.
  std::string cause{};  // From docs/codec.md, if it names causes.
  std::optional<std::uint64_t> table_size{};
  std::shared_ptr<Sighting> sighting{};  // Of a peer.
  std::string inserts{};                 // For the encoder stream, beside the wire.
};

// The subject stopped answering as the protocol says.
struct Breakdown {
  enum class Kind : std::uint8_t { crash, hang, nonsense };

  Kind kind = Kind::crash;
  std::string description{};                 // Safe to print.
  std::string last_output{};                 // The end of its standard error, as it came.
  std::vector<http2::LoggedFrame> frames{};  // Of a peer, since its last answer.
};

struct Transcript {
  Answer opened{};
  // One for each request, or fewer after a breakdown, or after the context has died.
  std::vector<Answer> answers{};
  std::optional<Breakdown> breakdown{};
  std::vector<std::uint64_t> memory{};  // In octets, after each request that asks for it.
};

// What a subject states about itself. All that differs between subjects is here.
struct Traits {
  std::string name{};
  std::string flag{};  // The arguments that select it, ready for a shell.

  bool never_indexed = false;  // It reports and honours that mark.
  bool whole_blocks = false;   // It joins fragments, so cutting blocks shows nothing.
  // A library may read a cut element again with each fragment. That is slow, but it is no hang.
  std::size_t most_fragments = 1024;

  bool has_own_process = false;  // Its time and its memory can be measured.

  // Its choices are the model's: it rejects just what the model objects to, acts on a setting at
  // once, and gives just the model's fields, with their types.
  bool predictable = false;
  bool names_causes = false;
  bool shows_references = false;
  bool survives_refusals = false;  // Its encoder goes on after an error.
  // Its encoder takes a policy, under which it must write a story's exact bytes.
  bool follows_policy = false;

  std::optional<PeerTraits> peer{};
};

// The name, with a number after it if it is taken.
std::string distinct_name(const std::string& name, const std::vector<std::string>& taken);

// One encoding or decoding context.
class Endpoint {
 public:
  virtual ~Endpoint() = default;
  virtual Answer answer(const Request& request) = 0;
};

class Subject {
 public:
  virtual ~Subject() = default;

  virtual const Traits& traits() const = 0;
  // Opens a fresh context and puts the requests to it in order.
  virtual Transcript converse(const Opening& opening, const std::vector<Request>& requests) = 0;
  // The same, for requests that depend on earlier answers: `conduct` puts them, if the context
  // opens. The transcript has no answers. After a breakdown each answer is `unsupported`.
  virtual Transcript interview(const Opening& opening,
                               const std::function<void(Endpoint&)>& conduct);
  // A context that is asked one thing at a time. Null if it has none such, or none for that
  // opening.
  virtual std::unique_ptr<Endpoint> open(const Opening& /*opening*/) { return nullptr; }
  // Forgets what earlier conversations have left in it, and holds no process until the next.
  virtual void rest() {}
  // The same subject, for another thread. It must not outlive this one.
  virtual std::unique_ptr<Subject> another() = 0;
  // Why it has been given up, with all its other instances. From then on it supports nothing.
  virtual std::optional<std::string> loss() const { return std::nullopt; }
};

}  // namespace hpackcheck

// The twin rule for a peer (docs/servers.md). A server acts on what fields mean and a proxy changes
// them, so its answer is compared less with the story than with its own answer to the twin.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "conformance/judge/comparison.hpp"
#include "conformance/judge/profile/profile.hpp"

namespace hpackcheck {

struct Objection {
  Mismatch mismatch{};
  std::string note{};
};

class PeerTwins {
 public:
  // Gives the lists of the connection so far, with the one in hand last.
  using History = std::function<std::vector<HeaderList>()>;

  PeerTwins(const Examinee& examinee, Role role, History history = {})
      : examinee_(examinee),
        peer_(*examinee.subject.traits().peer),
        role_(role),
        history_(std::move(history)) {}

  // Why a decoder should not have rejected this valid block, which is within its limits.
  std::optional<std::string> objection_to_rejection(const HeaderList& sent, const Answer& answer,
                                                    bool after_refusal) const;
  // What shows that a peer has taken, or passed on, other fields than these.
  std::optional<Objection> objection_to_service(const HeaderList& sent, const Answer& answer) const;

 private:
  std::optional<Answer> ask_in_turn(const std::vector<HeaderList>& lists) const;
  std::optional<Answer> ask(const HeaderList& fields) const { return ask_in_turn({fields}); }
  bool gives_no_verdict(const Answer& answer) const;
  bool takes(const HeaderList& fields) const;
  bool is_so_for_plain_connection(const Answer& answer) const;
  std::optional<Objection> objection_to_status(const HeaderList& sent, const Answer& answer,
                                               const Answer& twin) const;
  std::optional<Objection> objection_to_values(const HeaderList& sent, const Answer& answer) const;
  std::optional<Mismatch> compare(const HeaderList& expected, const HeaderList& seen) const;
  bool differ(HeaderList left, HeaderList right, const HeaderList& sent) const;
  HeaderList disguised(const HeaderList& fields) const;
  bool is_overlooked(const std::string& name) const;

  Examinee examinee_;
  const PeerTraits& peer_;
  Role role_;
  History history_;
};

}  // namespace hpackcheck

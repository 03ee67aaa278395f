#pragma once

#include <functional>
#include <string>
#include <vector>

#include "conformance/judge/profile/profile.hpp"
#include "conformance/suite/script.hpp"

namespace hpackcheck::sweeps {

// What a story was written to show. The model gives the verdicts; a test holds them to this.
enum class Intent {
  valid,     // Every case is `accept`.
  invalid,   // The last case is `reject`, and the others are `accept`.
  doubtful,  // Some case is `either`.
  any,       // A sweep crosses the boundary, and the model says where.
};

struct Visitor {
  // A story that is not wanted is not built.
  std::function<bool(const std::string& id)> wants;
  std::function<void(const std::string& id, Story story, Intent intent)> take;
};

void for_each_story(const model::Format& format, const Visitor& visitor);

// The rule that a table stays in step through a block that is refused.
inline const std::string kInStep = "RFC 9113, section 4.3";

struct Title {
  std::string id;  // Within the format.
  std::string section;
  std::string reason;
  Intent intent = Intent::valid;
  Context context = Context::request;
};

// Takes the stories of one format.
class Sweep {
 public:
  using Plot = std::function<void(Script&)>;

  Sweep(const model::Format& format, const Visitor& visitor) : format_(format), visitor_(visitor) {}

  // A story is left out if the format has no way to say it, or if it would not be fair.
  void add(const Title& title, const Plot& plot) const;
  // The same for a story that is written in some other way.
  void add_story(const Title& title, const std::function<std::optional<Story>()>& write) const;
  // The octets of the block that the plot leaves unsent.
  std::string rehearse(const Plot& plot) const;

  const model::Format& format() const { return format_; }
  const model::Properties& has() const { return format_.properties(); }
  const model::Sections& sections() const { return has().sections; }

  // The ways in which the format can refer to an entry, and those of them that are literals.
  std::vector<Form> forms() const;
  std::vector<Form> literal_forms() const;
  std::vector<Coding> codings() const;

 private:
  const model::Format& format_;
  const Visitor& visitor_;
};

void sweep_integers(const Sweep& sweep);
void sweep_huffman(const Sweep& sweep);
void sweep_indices(const Sweep& sweep);
void sweep_table(const Sweep& sweep);
void sweep_size_updates(const Sweep& sweep);
void sweep_fields(const Sweep& sweep);
void sweep_fragments(const Sweep& sweep);
void sweep_refusals(const Sweep& sweep);
void sweep_list_limits(const Sweep& sweep);
void sweep_validation(const Sweep& sweep);
void sweep_empty_entries(const Sweep& sweep);
void sweep_cookies(const Sweep& sweep);
void sweep_encoder_lifetime(const Sweep& sweep);
void sweep_profile(const Sweep& sweep, const Profile& profile);
void sweep_peer(const Sweep& sweep, const Profile& profile);
void sweep_encoder_fields(const Sweep& sweep);
void sweep_encoder_table(const Sweep& sweep);

}  // namespace hpackcheck::sweeps

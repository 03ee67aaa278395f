#pragma once

#include <functional>
#include <string>
#include <vector>

#include "conformance/generate/sweeps/script.hpp"
#include "conformance/generate/sweeps/sweeps.hpp"

namespace hpackcheck::sweeps {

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
void sweep_encoder_fields(const Sweep& sweep);
void sweep_encoder_table(const Sweep& sweep);

}  // namespace hpackcheck::sweeps

// Supplies the cases that a block needs before it, where the input lacks them.
#pragma once

#include <map>
#include <vector>

#include "conformance/evidence/form.hpp"
#include "conformance/evidence/listener.hpp"
#include "conformance/model/decoder.hpp"

namespace hpackcheck {

// Stands for an entry that an earlier block has stored, but that the input does not show.
inline const Field kUnknownEntry{"?", "?"};

// Whether any table of the format can be brought about by a few blocks.
bool can_restore(const model::Format& format);
// Cases that bring a context to this state, under a setting.
std::vector<Case> restoring(const model::Format& format, Context context, const model::State& state,
                            std::uint32_t setting);

// Passes flows on with their format and direction filled in, and with the table size of the source.
// If one of the first blocks refers to an entry that is missing, stand-ins are stored before it.
class Restorer final : public Listener {
 public:
  Restorer(const Source& source, Listener& next) : source_(source), next_(next) {}

  void take(const Flow& flow, Case each, Provenance provenance) override;
  void take_frame(const Flow& flow, const http2::Frame& frame) override {
    next_.take_frame(flow, frame);
  }
  void take_violation(const Flow& flow, const http2::Violation& violation) override {
    next_.take_violation(flow, violation);
  }
  void finish(const Flow& flow) override;
  void note(const std::string& remark) override { next_.note(remark); }

 private:
  struct Watched {
    Flow flow;
    const model::Format* format = nullptr;
    std::optional<model::Decoder> decoder{};  // While a missing entry may yet turn up.
    std::uint32_t setting = 0;
    std::size_t blocks = 0;
    bool has_dropped_settings = false;
  };

  Watched& begin(const Flow& flow, const Case& first);
  bool fit_to_streams(Watched& watched, Case& each);
  void allow_for_unknown_setting(Watched& watched, Case& each);
  bool supply_entries(Watched& watched, const Case& each);
  void pass_on(Watched& watched, Case each, Provenance provenance);

  const Source& source_;
  Listener& next_;
  std::map<std::size_t, Watched> flows_;
};

}  // namespace hpackcheck

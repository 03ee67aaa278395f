// Judges what a QPACK encoder has written, in the order in which a decoder gets it.
//
// That need not be the order of writing, so the encoder has the benefit of the doubt: a section
// counts as written only once the entries that it needs have come.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "conformance/evidence/listener.hpp"
#include "conformance/judge/result.hpp"
#include "conformance/model/rfc9204/ledger.hpp"

namespace hpackcheck {

class StreamAudit {
 public:
  StreamAudit(const model::Format& format, const Flow& flow);

  // Takes the last case of the recording so far. Nothing may follow a failure.
  std::optional<Failure> take(const Story& recording);
  std::optional<Failure> finish(const Story& recording);

  // What is no breach, but keeps a decoder from reading the recording.
  const std::optional<Failure>& oddity() const { return oddity_; }

 private:
  std::optional<Failure> take_inserts(const Story& recording);
  std::optional<Failure> send_inserts(std::string_view octets, std::size_t index);
  std::optional<Failure> send_section(const Story& recording, std::size_t index);
  void acknowledge_inserts();

  const model::Format& format_;
  Flow::Feedback feedback_;
  model::rfc9204::Ledger ledger_;
  std::multimap<std::uint64_t, std::size_t> blocked_;  // Cases, by their Required Insert Count.
  std::optional<std::size_t> unfinished_;              // The case that ends inside an instruction.
  std::optional<Failure> oddity_;
};

}  // namespace hpackcheck

// The readers of evidence. Each either refuses its input with a message that is safe to print, or
// hands over flows that make valid stories.
#include <algorithm>
#include <map>

#include "conformance/evidence/frames/reassembly.hpp"
#include "conformance/evidence/frames/tap.hpp"
#include "conformance/evidence/reader.hpp"
#include "conformance/evidence/redaction.hpp"
#include "conformance/evidence/restoration.hpp"
#include "conformance/judge/audit.hpp"
#include "conformance/support/input_error.hpp"
#include "fuzzers/targets/target.hpp"

namespace hpackcheck::fuzz {
namespace {

// Blocks go to the audit, and are redacted, which must change no verdict and no size.
class Witness final : public Listener {
 public:
  void take(const Flow& flow, Case each, Provenance provenance) override {
    require(!flow.heading.format.empty(), "a flow has no format");
    require(std::is_sorted(each.cuts.begin(), each.cuts.end()), "the cuts descend");
    if (flow.kind != Flow::Kind::blocks || each.wire.value_or("").size() > 4096) return;
    audit_.take(flow.name(), flow, each, provenance);
    Twins& twins = twins_.try_emplace(flow.key(), flow.heading.context).first->second;
    if (twins.has_ended) return;
    const model::Outcome before = apply(twins.plain, each);
    twins.redactor.redact(each);
    const model::Outcome after = apply(twins.redacted, each);
    twins.has_ended = before.findings.fault.has_value();
    require(after.findings.fault.has_value() == twins.has_ended, "redaction changes a verdict");
    require(twins.has_ended ||
                (before.list_size == after.list_size &&
                 twins.plain.state().table_size() == twins.redacted.state().table_size()),
            "redaction changes a size");
  }

  void take_frame(const Flow& flow, const http2::Frame& frame) override {
    audit_.take_frame(flow.name(), flow, frame);
  }
  void take_violation(const Flow& flow, const http2::Violation& violation) override {
    require_printable(violation.cited());
    audit_.take_violation(flow.name(), flow, violation);
  }
  void finish(const Flow& flow) override {
    if (flow.kind == Flow::Kind::blocks) audit_.finish(flow.name(), flow);
    for (const hpackcheck::Finding& finding : audit_.findings)
      require_printable(finding.title + finding.failure.actual);
  }
  void note(const std::string& remark) override { require_printable(remark); }

 private:
  struct Twins {
    explicit Twins(Context context)
        : plain(http2_format(), context), redacted(plain), redactor(http2_format(), context) {}

    model::Decoder plain;
    model::Decoder redacted;
    Redactor redactor;
    bool has_ended = false;
  };

  static model::Outcome apply(model::Decoder& decoder, const Case& each) {
    for (const std::uint32_t setting : each.settings) decoder.resize(setting);
    return decoder.decode(each.wire.value_or(""));
  }

  Audit audit_;
  std::map<std::size_t, Twins> twins_;
};

// Sends the octets in segments that overlap and come last first, across a wrap of their numbers.
void check_reassembly(std::string_view octets, std::size_t stride) {
  const std::uint32_t first = UINT32_MAX - 20;
  Reassembly stream;
  stream.start_at(first);
  std::string whole;
  for (std::size_t count = octets.size() / stride + 1; count-- > 0;) {
    const std::size_t at = count * stride;
    whole += stream.add(first + static_cast<std::uint32_t>(at),
                        std::string(octets.substr(at, stride + at % 5)));
  }
  require(whole == octets && !stream.has_gap(), "reassembly changes the octets");
}

}  // namespace

void check_evidence_reader(std::string_view input) {
  for (const bool wants_lists : {false, true}) {
    try {
      Witness witness;
      read_evidence(std::string(input), "input", {.wants_lists = wants_lists}, witness);
    } catch (const InputError& error) {
      require_printable(error.what());
    }
  }
}

// What tshark hands over. An octet gives the end that sends in its top bit, and a segment's size.
void check_capture_reader(std::string_view input) {
  check_reassembly(input, 7 + input.size() % 23);
  Witness witness;
  const Source source;
  Restorer restorer(source, witness);
  std::size_t count = 0;
  Tap tap({"a", "b"}, count, restorer);
  while (!input.empty()) {
    const auto head = static_cast<unsigned char>(input.front());
    const std::string_view segment = input.substr(1, head & 0x7f);
    segment.empty() ? tap.lose(head >> 7, 0) : tap.feed(head >> 7, ExactCopy(segment).view());
    input.remove_prefix(1 + segment.size());
  }
  tap.finish();
}

}  // namespace hpackcheck::fuzz

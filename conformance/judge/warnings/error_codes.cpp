// RFC 9113, section 4.3 has a decoding error end the connection with COMPRESSION_ERROR. Section 5.4
// lets an endpoint use a more general code, and section 5.4.1 lets it leave GOAWAY out.
#include "conformance/judge/warnings/warnings.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::warnings {

void inquire_into_error_codes(const Examinee& examinee, std::vector<Finding>& found) {
  const PeerTraits& peer = *examinee.subject.traits().peer;
  // Index 0, an index past the table, EOS in a string, padding of zeros, a literal with no value,
  // and an integer that is cut short.
  for (const char* flaw : {"80", "be", "00016184ffffffff", "0001618118", "000161", "ff"}) {
    Story story{.context = peer.context_of(Role::decoder),
                .cases = {{.wire = block_outside_table(peer.opening) + from_hex(flaw).value(),
                           .expect = Expectation::reject}}};
    const Transcript transcript =
        converse(examinee, Role::decoder, requests_for(story, Role::decoder));
    if (transcript.answers.empty()) continue;
    const Answer& answer = transcript.answers.front();
    if (answer.status != Answer::Status::error ||
        answer.sighting->code == http2::ErrorCode::compression_error) {
      continue;
    }
    found.push_back(warning(
        examinee, Role::decoder,
        {"error-code", "does not report a decoding error as COMPRESSION_ERROR",
         "RFC 9113, section 4.3", "GOAWAY with COMPRESSION_ERROR", abridged(answer.text, 200),
         answer.sighting->code ? "Name the cause, so that the other side knows where to look."
                               : "Send GOAWAY before closing. If it does, a process has crashed."},
        std::move(story)));
    found.back().failure.frames = answer.sighting->frames;
    return;
  }
}

}  // namespace hpackcheck::warnings

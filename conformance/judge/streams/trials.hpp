// One conversation with a QPACK decoder or encoder, judged by docs/qpack.md.
#pragma once

#include "conformance/judge/cutting.hpp"
#include "conformance/judge/profile/profile.hpp"
#include "conformance/judge/result.hpp"
#include "conformance/judge/streams/forecast.hpp"
#include "conformance/model/rfc9204/ledger.hpp"

namespace hpackcheck::streams {

// With Cutting::whole the decoder is asked for its feedback after every step. Otherwise that is
// left to gather, as it does while flow control holds it back.
Result try_decoder(const Story& story, const Examinee& examinee, const Forecast& forecast,
                   Cutting cutting, std::uint64_t seed);

// The octets that a step of feedback stands for, with that number. They may be none.
std::string feedback_for(const Case& each, std::uint64_t number, const qpack::Ledger& ledger);

// `written` receives the conversation: the three streams as they went.
Result try_encoder(const Story& story, const Examinee& examinee, bool cuts_feedback,
                   Story* written = nullptr);

}  // namespace hpackcheck::streams

#include "conformance/judge/peer/record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "conformance/judge/comparison.hpp"

namespace hpackcheck {
namespace {

// The blocks that its encoder has written, each after the settings that it had acknowledged.
Story written_up_to(std::size_t last, const Transcript& transcript,
                    const std::vector<Request>& requests, const PeerTraits& peer) {
  Story story{.format = http2_format().properties().name,
              .context = peer.context_of(Role::encoder)};
  const bool has_our_settings =
      std::none_of(requests.begin(), requests.end(),
                   [](const Request& each) { return each.kind == Request::Kind::decode; });
  std::vector<std::uint32_t> settings;
  for (std::size_t at = 0; at <= last; ++at) {
    const Request& request = requests[at];
    if (!transcript.answers[at].sighting) continue;
    for (const OwnBlock& block : transcript.answers[at].sighting->blocks) {
      const HeaderList& known = request.fields != nullptr ? *request.fields : block.fields;
      story.cases.push_back({.settings = std::exchange(settings, {}),
                             .wire = block.wire,
                             .headers = peer.is_proxy ? known : HeaderList{}});
    }
    if (request.kind == Request::Kind::resize && has_our_settings)
      settings.push_back(static_cast<std::uint32_t>(request.number));
  }
  return story;
}

}  // namespace

std::optional<Failure> failure_of_own_blocks(const Transcript& transcript,
                                             const std::vector<Request>& requests,
                                             std::size_t answer, const PeerTraits& peer) {
  const Answer& heard = transcript.answers[answer];
  if (!heard.sighting || heard.sighting->blocks.empty()) return std::nullopt;
  const OwnBlock& last = heard.sighting->blocks.back();
  Failure failure{.role = Role::encoder, .case_index = requests[answer].case_index};
  if (last.fault) {
    failure.kind = Failure::Kind::invalid_block;
    failure.cause = last.fault->cause;
    failure.section = last.fault->section;
    failure.expected = "a valid block";
    failure.actual = fmt::format("{} (offset {})", last.fault->explanation, last.fault->offset);
  } else if (peer.side == http2::Side::server && heard.status == Answer::Status::ok &&
             requests[answer].kind != Request::Kind::resize && heard.sighting->status.empty()) {
    failure.kind = Failure::Kind::wrong_fields;
    failure.section = http2_format().properties().sections.block;
    failure.expected = "a response, which has a :status";
    failure.actual = show_list(last.fields);
  } else {
    return std::nullopt;
  }
  failure.evidence = written_up_to(answer, transcript, requests, peer);
  return failure;
}

std::vector<http2::LoggedFrame> frames_up_to(std::size_t case_index, const Transcript& transcript,
                                             const std::vector<Request>& requests) {
  constexpr std::size_t kShownCases = 4;
  std::vector<http2::LoggedFrame> frames;
  const auto add = [&](std::size_t at, const std::vector<http2::LoggedFrame>& more) {
    const std::size_t its_case = requests[std::min(at, requests.size() - 1)].case_index;
    if (its_case <= case_index && its_case + kShownCases > case_index)
      frames.insert(frames.end(), more.begin(), more.end());
  };
  for (std::size_t at = 0; at < transcript.answers.size(); ++at) {
    if (const auto& sighting = transcript.answers[at].sighting) add(at, sighting->frames);
  }
  if (transcript.breakdown) add(transcript.answers.size(), transcript.breakdown->frames);
  return frames;
}

}  // namespace hpackcheck

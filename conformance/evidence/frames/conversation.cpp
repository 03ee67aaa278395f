#include "conformance/evidence/frames/conversation.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "conformance/evidence/stories.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

using http2::Side;
using http2::Type;

Side opposite(Side side) { return side == Side::client ? Side::server : Side::client; }

std::string left_over_in(const http2::FrameReader& reader) {
  const std::string_view rest = reader.unread();
  if (rest.empty())
    return reader.is_inside_block() ? "a block lacks the frame that has END_HEADERS" : "";
  if (rest.size() < http2::kFrameHeaderSize) return "the last frame is cut short inside its header";
  const http2::FrameHeader header = http2::read_header(rest);
  return fmt::format(
      "the last frame is cut short: it is {} with a length of {}, but only {} follow",
      name_of(header.type), header.length,
      counted(rest.size() - http2::kFrameHeaderSize, "octet", "octets"));
}

// A request or a response shows by the first static entry that its block refers to.
std::optional<Side> sender_shown_by(const http2::Frame& frame) {
  if (frame.type == Type::push_promise) return Side::server;
  if (frame.type != Type::headers) return std::nullopt;
  const model::Format& format = http2_format();
  const HeaderList& entries = format.tables().static_entries;
  const std::string_view start = content_of(frame).substr(0, 256);
  for (const auto& parsed : format.parse(start, Context::request, {}, false).instructions) {
    const Instruction& instruction = parsed.instruction;
    const std::uint64_t index = has_index(instruction) ? instruction.number.value : 0;
    const bool is_static = index >= 1 && index <= entries.size();
    const std::string name = instruction.name ? instruction.name->octets
                             : is_static      ? entries[index - 1].name
                                              : "";
    if (const std::optional<Context> context = direction_of({{name, ""}}))
      return context == Context::response ? Side::server : Side::client;
  }
  return std::nullopt;
}

struct Survey {
  std::set<Side> senders;
  std::optional<http2::FrameHeader> first;
  std::string left_over;
};

// As far as the frames keep the rules.
Survey survey(std::string_view frames) {
  constexpr std::size_t kPiece = 1 << 16;
  Survey found;
  http2::FrameReader reader({.frame = std::size_t{1} << 24});
  try {
    for (std::size_t at = 0; at < frames.size(); at += kPiece) {
      reader.feed(frames.substr(at, kPiece));
      while (const std::optional<http2::Frame> frame = reader.next()) {
        if (!found.first) found.first = *frame;
        if (const auto sender = sender_shown_by(*frame)) found.senders.insert(*sender);
      }
    }
    found.left_over = left_over_in(reader);
  } catch (const http2::Violation&) {
    return found;
  }
  return found;
}

}  // namespace

Conversation::Conversation(std::size_t number, const std::string& ends, Listener& listener)
    : listener_(listener) {
  for (const Side side : {Side::client, Side::server}) {
    Flow& flow = of(side).flow = {.connection = number, .sender = side};
    flow.heading.context = side == Side::client ? Context::request : Context::response;
    flow.heading.description = number == 0 ? fmt::format("What the {} sent", name_of(side))
                                           : fmt::format("What the {} sent on connection {}, {}",
                                                         name_of(side), number, ends);
  }
}

void Conversation::feed(Side sender, std::string_view octets, bool from_start) {
  Direction& own = of(sender);
  if (!std::exchange(own.has_begun, true))
    own.flow.from_start = own.flow.knows_settings = from_start;
  if (own.has_stopped) return;
  own.reader.feed(octets);
  try {
    while (const std::optional<http2::Frame> frame = own.reader.next())
      hear(own, of(opposite(sender)), *frame);
  } catch (const http2::Violation& violation) {
    lose(sender);
    // That limit is our own.
    if (violation.section() != "10.5.1") return listener_.take_violation(own.flow, violation);
    listener_.note(fmt::format("the rest is left out of what the {} sent: {}", name_of(sender),
                               violation.what()));
  }
}

// RFC 9113, section 4.3.1: a table size binds an encoder from its acknowledgment on.
void Conversation::hear(Direction& own, Direction& other, const http2::Frame& frame) {
  listener_.take_frame(own.flow, frame);
  if (frame.type == Type::settings && !frame.has(http2::kAck)) {
    // Where the start is missing, no acknowledgment can be matched with its frame.
    if (own.flow.from_start) other.offered.push_back(table_sizes_in(frame));
  } else if (frame.type == Type::settings) {
    own.flow.knows_settings &= !own.offered.empty();
    if (!own.flow.knows_settings) return;
    own.acknowledged.insert(own.acknowledged.end(), own.offered.front().begin(),
                            own.offered.front().end());
    own.offered.pop_front();
  }
  std::optional<http2::Block> block = own.reader.take_block();
  if (!block) return;
  const bool is_promise = block->opening.type == Type::push_promise;
  listener_.take(own.flow,
                 {.description = fmt::format("{}stream {}", is_promise ? "PUSH_PROMISE on " : "",
                                             block->opening.stream),
                  .settings = std::exchange(own.acknowledged, {}),
                  .wire = std::move(block->wire),
                  .cuts = std::move(block->cuts)},
                 Provenance::input);
}

void Conversation::apply_upgrade(std::string_view settings) {
  of(Side::server).acknowledged = http2::table_sizes_in({{}, settings});
}

void Conversation::lose(Side sender) {
  of(sender).has_stopped = true;
  of(sender).flow.is_whole = false;
}

std::string Conversation::unfinished(Side sender) const {
  const Direction& own = directions_[static_cast<std::size_t>(sender)];
  return own.has_stopped ? "" : left_over_in(own.reader);
}

void Conversation::finish() {
  for (Direction& own : directions_) {
    own.flow.is_whole &= left_over_in(own.reader).empty();
    if (own.has_begun) listener_.finish(own.flow);
  }
}

std::optional<Side> sender_of(std::string_view frames) {
  const std::set<Side> senders = survey(frames).senders;
  return senders.size() == 1 ? std::optional(*senders.begin()) : std::nullopt;
}

void PastedFrames::finish() {
  const auto refuse = [this](std::string_view why) {
    return InputError(fmt::format("{}: {}", escaped(name_), why));
  };
  std::string_view frames = octets_;
  const bool has_preface = frames.starts_with(http2::kClientPreface);
  if (has_preface) frames.remove_prefix(http2::kClientPreface.size());
  if (frames.starts_with("PRI * "))
    throw refuse("the preface is cut short or changed, perhaps in its line ends");
  if (!has_preface && frames.size() >= http2::kFrameHeaderSize &&
      http2::read_header(frames).type == Type::continuation)
    throw refuse("it starts with a CONTINUATION frame, so the start of the block is missing");
  const Survey found = survey(frames);
  if (!found.left_over.empty()) throw refuse(found.left_over);
  if (found.senders.size() > 1 && !has_preface)
    throw refuse(
        "it has both requests and responses, and each direction has its own table; give them "
        "apart");

  const Side sender = has_preface || found.senders.empty() ? Side::client : *found.senders.begin();
  const http2::FrameHeader first = found.first.value_or(http2::FrameHeader{});
  Conversation conversation(0, "", listener_);
  const bool from_start = has_preface || (first.type == Type::settings && !first.has(http2::kAck));
  if (found.senders.empty() && !has_preface) {
    conversation.flow(sender).sender.reset();
    conversation.flow(sender).heading.description.clear();
  }
  conversation.feed(sender, {}, from_start);
  // No block comes before the request on stream 1.
  conversation.flow(sender).from_start |= sender == Side::client && first.type == Type::headers &&
                                          first.stream == 1 && !found.senders.empty();
  conversation.feed(sender, frames, from_start);
  conversation.finish();
}

}  // namespace hpackcheck

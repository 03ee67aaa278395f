#include "conformance/evidence/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "conformance/evidence/frames/capture.hpp"
#include "conformance/evidence/frames/conversation.hpp"
#include "conformance/evidence/lists/lists.hpp"
#include "conformance/evidence/paste/paste.hpp"
#include "conformance/evidence/recognition.hpp"
#include "conformance/evidence/restoration.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/evidence/streams/interop.hpp"
#include "conformance/evidence/streams/recording.hpp"
#include "conformance/evidence/streams/steps.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/temporary_file.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

constexpr std::string_view kArgument = "the argument";

// A story or steps from a bug report, whose hex would otherwise be taken for pasted blocks.
std::string unfenced(std::string text) {
  if (!has_fence(text)) return text;
  std::string fenced = without_prose(text);
  const bool is_story = looks_like_json(fenced) && fenced.find("\"cases\"") != std::string::npos;
  return is_story || looks_like_steps(fenced) ? std::move(fenced) : std::move(text);
}

class Reader {
 public:
  Reader(const Source& source, Listener& listener)
      : source_(source), format_(format_named(source.format)), listener_(source, listener) {
    if (!source.inserts.empty() && !format_.properties().streams)
      throw InputError("--inserts needs --format " + format_with_streams().properties().name);
  }

  void add_argument(const std::string& text) {
    if (!source_.qif.empty()) refuse_qif(std::string(kArgument));
    Paste paste = read_paste(text, kArgument, {source_.form, false, true}, format_);
    // Nobody needs to be told that the hex they have just typed is hex.
    add_octets(std::move(paste), std::string(kArgument), true);
  }

  void add_file(const std::string& path) {
    // tshark reads a capture itself, however large it is.
    if (is_regular_file(path) && is_capture(start_of_file(path)))
      return read_as_capture(path, display_name(path));
    std::string octets = read_file(path);
    if (!is_capture(octets)) return add_content(std::move(octets), display_name(path));
    const TemporaryFile copy(std::exchange(octets, {}));
    read_as_capture(copy.path(), display_name(path));
  }

  void add_content(std::string octets, const std::string& name) {
    if (octets.empty())
      throw InputError(escaped(name) + ": it is empty, so there is no block or list in it");
    const bool binary = source_.form == Form::binary ||
                        (!says_how_written(source_.form) && is_binary(octets, name, format_));
    // Records of raw literals are mostly text.
    const bool may_be_interop =
        (binary || starts_as_records(octets)) && (!source_.form || source_.form == Form::binary);
    if (source_.form == Form::interop ||
        (may_be_interop && is_interop(octets, interop_name(name).has_value(), format_))) {
      require_streams(name, "an interop file");
      if (!source_.inserts.empty()) refuse_inserts();
      return read_interop(octets, name, source_, listener_);
    }
    if (!source_.qif.empty()) refuse_qif(name);
    if (binary) return add_octets({{std::move(octets)}, "binary"}, name, false);
    const std::string text = unfenced(decode_text(std::move(octets), name));
    const Form form = source_.form >= Form::har ? *source_.form
                      : source_.form            ? Form::blocks
                                                : form_of_text(text, source_.wants_lists);
    if (form == Form::blocks) {
      return add_octets(read_paste(text, name, {source_.form, source_.block_per_line}, format_),
                        name, false);
    }
    if (form == Form::steps) {
      require_streams(name, "a file of steps");
      return read_steps(text, name, source_, listener_);
    }
    require_only_input(name);
    if (!source_.inserts.empty()) refuse_inserts();
    if (form == Form::story) return read_as_story(text, name);
    const std::string what = read_lists(form, text, name, source_, listener_);
    if (form != Form::lists) say(name, what);
  }

  void finish() {
    if (frames_) frames_->finish();
    if (blocks_) listener_.finish(*blocks_);
    if (!sections_.empty() || (source_.inputs.empty() && !source_.inserts.empty()))
      play_pasted_steps(std::move(sections_), std::nullopt, source_, listener_);
  }

 private:
  static bool says_how_written(std::optional<Form> form) {
    return form && form != Form::blocks && form != Form::frames;
  }

  bool is_capture(std::string_view start) const {
    return source_.form ? source_.form == Form::capture : starts_as_capture(start);
  }

  void say(const std::string& name, const std::string& what) {
    listener_.note(fmt::format("{}: read as {}", escaped(name), what));
  }

  void require_only_input(const std::string& name) const {
    if (source_.inputs.size() > 1)
      throw InputError(escaped(name) + ": only blocks or frames can be given with other input");
  }

  // For `encode`, the format is that of the output.
  void require_streams(const std::string& name, std::string_view what) const {
    require_only_input(name);
    if (source_.format.empty() || source_.wants_lists || format_.properties().streams) return;
    throw InputError(fmt::format("{}: {} is always in the format {}", escaped(name), what,
                                 format_with_streams().properties().name));
  }

  [[noreturn]] static void refuse_inserts() {
    throw InputError("--inserts goes only with pasted sections");
  }

  [[noreturn]] static void refuse_qif(const std::string& name) {
    throw InputError(escaped(name) + ": it is no interop file, so --lists does not apply to it");
  }

  void read_as_capture(const std::string& path, const std::string& name) {
    require_only_input(name);
    if (!source_.qif.empty()) refuse_qif(name);
    if (&format_ != &http2_format())
      throw InputError(escaped(name) + ": a capture of HTTP/2 is always in the default format");
    say(name, read_capture(path, name, source_.keylog, listener_));
  }

  void read_as_story(std::string_view text, const std::string& name) {
    Flow flow{.kind = Flow::Kind::story};
    read_story_in_turn(text, name, vocabulary(), flow.heading, [&](Case each) {
      listener_.take(flow, std::move(each), Provenance::input);
    });
    listener_.finish(flow);
  }

  bool are_frames(const Paste& paste) const {
    if (source_.form == Form::blocks || source_.form == Form::frames)
      return source_.form == Form::frames;
    return frames_ || (!blocks_ && &format_ == &http2_format() && starts_as_frames(paste.pieces));
  }

  void add_octets(Paste paste, const std::string& name, bool is_typed) {
    if (paste.pieces.empty()) throw InputError(escaped(name) + ": there is no block in it");
    const bool has_streams = format_.properties().streams;
    if (has_streams && source_.form != Form::blocks &&
        (source_.form == Form::frames || are_only_frames(paste.pieces, format_))) {
      throw InputError(fmt::format(
          "{}: frames of HTTP/2 cannot carry {}; --from blocks takes the octets for a section",
          escaped(name), format_.properties().name));
    }
    if (!has_streams && source_.blocked_streams)
      throw InputError("--blocked-streams needs --format " +
                       format_with_streams().properties().name);
    if (are_frames(paste)) {
      say(name, "HTTP/2 frames in " + paste.writing);
      if (!frames_) frames_.emplace(name, listener_);
      for (const std::string& piece : paste.pieces) frames_->feed(piece);
      return;
    }
    if (!is_typed || paste.writing != "hex") {
      say(name,
          fmt::format("{} in {}{}", counted(paste.pieces.size(), "block", "blocks"), paste.writing,
                      paste.joins_lines ? "; lines are joined, unless --lines is given" : ""));
    }
    if (has_streams) {
      for (std::string& wire : paste.pieces)
        sections_.push_back({.wire = std::move(wire), .number = 4 * sections_.size()});
      return;
    }
    if (!blocks_) blocks_.emplace(Flow{.from_start = false});
    for (std::string& wire : paste.pieces)
      listener_.take(*blocks_, {.wire = std::move(wire)}, Provenance::input);
  }

  const Source& source_;
  const model::Format& format_;
  Restorer listener_;
  std::optional<Flow> blocks_;
  std::optional<PastedFrames> frames_;
  std::vector<Case> sections_;  // Their settings may depend on all of them.
};

}  // namespace

bool is_paste(const std::string& argument, const Source& source) {
  std::error_code ignored;
  if (argument == "-" || source.wants_lists || std::filesystem::exists(argument, ignored))
    return false;
  if (source.form && source.form <= Form::base64) return true;
  if (source.form >= Form::interop || interop_name(argument)) return false;
  return looks_like_paste(argument, format_named(source.format));
}

void read_evidence(const Source& source, Listener& listener) {
  Reader reader(source, listener);
  if (source.inputs.empty() && source.inserts.empty()) reader.add_file("-");
  for (const std::string& input : source.inputs)
    is_paste(input, source) ? reader.add_argument(input) : reader.add_file(input);
  reader.finish();
}

void read_evidence(std::string octets, const std::string& name, const Source& source,
                   Listener& listener) {
  Reader reader(source, listener);
  reader.add_content(std::move(octets), name);
  reader.finish();
}

}  // namespace hpackcheck

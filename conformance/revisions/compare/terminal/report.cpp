#include <fmt/format.h>

#include <algorithm>

#include "conformance/revisions/compare/terminal.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::compare {
namespace {

std::string show_octets(std::uint64_t octets) { return counted(octets, "octet", "octets"); }

std::string show_growth(const Sizes& sizes) {
  if (sizes.old_octets == sizes.new_octets) return ", the same";
  if (sizes.old_octets == 0) return "";
  const auto old_octets = static_cast<double>(sizes.old_octets);
  const double growth = (static_cast<double>(sizes.new_octets) - old_octets) / old_octets;
  return fmt::format(", {:+.2f}%", 100 * growth);
}

std::string show_conditions(const Revision& revision) {
  const bool both_have_sizes = revision.old_format.properties().default_table_size &&
                               revision.new_format.properties().default_table_size;
  return fmt::format(
      "  With a table of {} throughout{}, and each section acknowledged at once\n"
      "  The encoder stream is counted, and the decoder stream is not\n",
      show_octets(kMeasuredSettings.max_table_capacity),
      both_have_sizes ? "" : " where it has a size");
}

std::string show_sizes(const Revision& revision) {
  for (const model::Format* format : {&revision.old_format, &revision.new_format}) {
    if (has_encoder(*format)) continue;
    return fmt::format("Size: not measured, as {} has no built-in encoder\n",
                       format->properties().name);
  }
  const Sizes& sizes = revision.sizes;
  std::string text = "Size: no header list to measure\n";
  if (sizes.lists > 0) {
    text = fmt::format("Size of {} ({} of names and values) from the built-in encoders\n",
                       counted(sizes.lists, "header list", "header lists"),
                       show_octets(sizes.plain_octets));
    text += side_by_side(revision, 2, show_octets(sizes.old_octets),
                         show_octets(sizes.new_octets) + show_growth(sizes));
    if (revision.has_streams()) text += show_conditions(revision);
  }
  if (sizes.left_out == 0) return text;
  return text + fmt::format("  Left out of both: {} that a format cannot carry\n",
                            counted(sizes.left_out, "list", "lists"));
}

}  // namespace

std::string side_by_side(const Revision& revision, std::size_t indent, std::string_view old_text,
                         std::string_view new_text) {
  const std::size_t width = std::max(revision.old_name().size(), revision.new_name().size()) + 2;
  const auto side = [&](const std::string& name, std::string_view text) {
    std::string lines = fmt::format("{:{}}{:{}}", "", indent, name, width);
    for (const char c : text) {
      lines += c;
      if (c == '\n') lines.append(indent + width, ' ');
    }
    return lines + "\n";
  };
  return side(revision.old_name(), old_text) + side(revision.new_name(), new_text);
}

std::string terminal_report(const Revision& revision, bool verbose) {
  return fmt::format("From {} to {}\n\n{}\n{}\n{}", revision.old_name(), revision.new_name(),
                     show_definitions(revision, verbose), show_stories(revision, verbose),
                     show_sizes(revision));
}

}  // namespace hpackcheck::compare

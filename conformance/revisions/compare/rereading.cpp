#include "conformance/revisions/compare/rereading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "conformance/support/text.hpp"

namespace hpackcheck::compare {
namespace {

using Verdict = Rereading::Verdict;

// Only what both formats promise can differ.
Equality shared_equality(const model::Properties& left, const model::Properties& right) {
  return {.ordered = left.ordered && right.ordered,
          .types = left.typed_values && right.typed_values,
          .by_cookie_crumbs = left.crumbles_cookies != right.crumbles_cookies};
}

HeaderList never_indexed_among(HeaderList fields) {
  std::erase_if(fields, [](const Field& field) { return !field.never_indexed; });
  return fields;
}

// 64-bit FNV-1a. Baselines hold it, so it cannot change.
std::string digest_of(const HeaderList& fields, bool ordered) {
  std::vector<std::string> parts;
  for (const Field& field : fields) {
    parts.push_back(fmt::format("{} {} {:d} {}{}", field.name.size(), field.value.size(),
                                field.never_indexed, field.name, field.value));
  }
  if (!ordered) std::sort(parts.begin(), parts.end());
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const std::string& part : parts) {
    for (const char octet : part) hash = (hash ^ static_cast<unsigned char>(octet)) * 0x100000001b3;
  }
  return fmt::format("{:016x}", hash);
}

std::optional<Rejection> rejection_in(const model::Outcome& outcome, std::size_t case_index) {
  const model::Fault* fault = outcome.findings.rejection();
  if (fault == nullptr) return std::nullopt;
  return Rejection{case_index, *fault, outcome.verdict() == model::Verdict::reject};
}

Reading reading_of_setting(const model::Decoder& decoder, std::uint32_t setting) {
  return {.kind = "setting",
          .meaning = fmt::format("SETTINGS_HEADER_TABLE_SIZE {}", setting),
          .effect = "leaves " + counted(decoder.state().entry_count(), "entry", "entries")};
}

// Both formats' decoders, side by side on one connection.
class Rereader {
 public:
  Rereader(const model::Format& old_format, const model::Format& new_format, Context context,
           Rereading& result)
      : old_(old_format, context), new_(new_format, context), result_(result) {}

  void add_case(const Case& each, std::size_t index) {
    for (const std::uint32_t setting : each.settings) add_setting(setting, index);
    if (!each.wire) return;
    // After a misread it only remains to be seen whether the connection lasts.
    const bool open = !result_.case_index;
    const model::Outcome old_outcome = old_.decode(*each.wire, open);
    const model::Outcome new_outcome = new_.decode(*each.wire, open);
    result_.old_rejection = rejection_in(old_outcome, index);
    result_.new_rejection = rejection_in(new_outcome, index);
    if (!open) return;

    result_.octets += each.wire->size();
    result_.verdict = judge(old_outcome.fields, new_outcome.fields);
    if (result_.verdict != Verdict::same) result_.case_index = index;
    if (result_.case_index || !result_.parting) {
      locate(steps_of(old_, *each.wire, old_outcome), steps_of(new_, *each.wire, new_outcome),
             index);
    }
  }

 private:
  void add_setting(std::uint32_t setting, std::size_t index) {
    old_.resize(setting);
    new_.resize(setting);
    if (result_.parting || result_.case_index) return;
    if (old_.state().entry_count() == new_.state().entry_count()) return;
    result_.parting = Parting{Parting::Aspect::setting, index, 0, reading_of_setting(old_, setting),
                              reading_of_setting(new_, setting)};
  }

  Verdict judge(const HeaderList& old_fields, const HeaderList& new_fields) {
    if (result_.old_rejection) return result_.new_rejection ? Verdict::same : Verdict::accepted;
    if (result_.new_rejection) return Verdict::rejected;
    result_.mismatch = compare_fields(old_fields, new_fields);
    if (!result_.mismatch) return Verdict::same;
    result_.fields_digest = digest_of(new_fields, new_.format().properties().ordered);
    return Verdict::different_fields;
  }

  std::optional<Mismatch> compare_fields(const HeaderList& old_fields,
                                         const HeaderList& new_fields) const {
    const model::Properties& old_format = old_.format().properties();
    const model::Properties& new_format = new_.format().properties();
    const Equality equality = shared_equality(old_format, new_format);
    if (auto mismatch = compare_lists(old_fields, new_fields, equality)) return mismatch;
    if (!old_format.never_indexed || !new_format.never_indexed) return std::nullopt;
    const HeaderList old_marked = never_indexed_among(old_fields);
    const HeaderList new_marked = never_indexed_among(new_fields);
    if (!compare_lists(old_marked, new_marked, equality)) return std::nullopt;
    return Mismatch{"never-indexed: " + show_list(old_marked),
                    "never-indexed: " + show_list(new_marked)};
  }

  void locate(const std::vector<Step>& old_steps, const std::vector<Step>& new_steps,
              std::size_t index) {
    std::optional<Parting>& parting = result_.parting;
    if (!parting) parting = find_parting(old_steps, new_steps, index, Sight::everything);
    if (!parting || !result_.case_index) return;
    std::optional<Parting> symptom = find_parting(old_steps, new_steps, index, Sight::output);
    if (symptom && (parting->aspect == Parting::Aspect::setting || parting->case_index != index ||
                    parting->offset != symptom->offset)) {
      result_.symptom = std::move(symptom);
    }
  }

  model::Decoder old_;
  model::Decoder new_;
  Rereading& result_;
};

}  // namespace

Rereading reread(std::string id, const Story& story, const model::Format& old_format,
                 const model::Format& new_format) {
  Rereading result{.id = std::move(id)};
  Rereader rereader(old_format, new_format, story.context, result);
  for (std::size_t index = 0; index < story.cases.size(); ++index) {
    rereader.add_case(story.cases[index], index);
    if (result.old_rejection || result.new_rejection) break;
  }
  return result;
}

}  // namespace hpackcheck::compare

#include "conformance/revisions/compare/json.hpp"

#include "conformance/support/json/writer.hpp"

namespace hpackcheck::compare {
namespace {

class RevisionWriter {
 public:
  explicit RevisionWriter(bool wording) : wording_(wording) {}

  std::string write(const Revision& revision) {
    json_.object("", [&] {
      json_.number("version", kBaselineVersion);
      json_.text("old", revision.old_name());
      json_.text("new", revision.new_name());
      if (wording_ && !revision.has_streams())
        json_.object("summary", [&] { write_summary(revision); });
      write_all("static_table", revision.entries, &RevisionWriter::write_entry);
      write_all("request_code", revision.codes.at(Context::request), &RevisionWriter::write_code);
      write_all("response_code", revision.codes.at(Context::response), &RevisionWriter::write_code);
      write_all("rules", revision.rules, &RevisionWriter::write_rule);
      write_all("properties", revision.properties, &RevisionWriter::write_property);
      if (revision.has_streams()) {
        json_.verbatim("stories", "null");
      } else {
        write_all("stories", revision.stories, &RevisionWriter::write_story);
      }
      json_.object("sizes", [&] { write_sizes(revision.sizes); });
    });
    return json_.finish();
  }

 private:
  template <typename Item>
  void write_all(std::string_view key, const std::vector<Item>& items,
                 void (RevisionWriter::*write_one)(const Item&)) {
    json_.array(key, [&] {
      for (const Item& item : items) json_.object("", [&] { (this->*write_one)(item); });
    });
  }

  void write_wording(std::string_view key, std::string_view text) {
    if (wording_) json_.text(key, text);
  }

  void write_summary(const Revision& revision) {
    const auto words = words_for(Rereading::Verdict{});
    for (std::size_t i = 0; i < words.size(); ++i) {
      json_.number(words[i], revision.count(static_cast<Rereading::Verdict>(i)));
    }
  }

  void write_entry(const EntryChange& change) {
    json_.text("change", word_for(change.kind));
    if (change.old_index) json_.number("old_index", *change.old_index);
    if (change.new_index) json_.number("new_index", *change.new_index);
    if (change.kind == EntryChange::Kind::moved) return json_.number("count", change.count);
    if (change.old_entry) write_field("old", *change.old_entry);
    if (change.new_entry) write_field("new", *change.new_entry);
  }

  void write_field(const std::string& side, const Field& field) {
    json_.text(side + "_name", field.name);
    json_.text(side + "_value", field.value);
    if (field.type != ValueType::unstated) json_.text(side + "_type", word_for(field.type));
  }

  void write_code(const CodeChange& change) {
    json_.number("symbol", change.symbol);
    json_.text("old", show_bits(change.old_code));
    json_.text("new", show_bits(change.new_code));
  }

  void write_rule(const Disagreement& rule) {
    json_.text("topic", rule.subject);
    write_wording("old", rule.old_text);
    write_wording("new", rule.new_text);
  }

  void write_property(const Disagreement& property) {
    json_.text("name", property.subject);
    json_.text("old", property.old_text);
    json_.text("new", property.new_text);
  }

  void write_story(const Rereading& story) {
    json_.text("id", story.id);
    json_.text("verdict", word_for(story.verdict));
    if (story.case_index) json_.number("case", *story.case_index + 1);
    if (story.mismatch) {
      json_.text("fields_digest", story.fields_digest);
      write_wording("old_fields", story.mismatch->expected);
      write_wording("new_fields", story.mismatch->actual);
    }
    if (story.parting) write_parting("parting", *story.parting);
    if (story.symptom && wording_) write_parting("symptom", *story.symptom);
    if (story.old_rejection) write_rejection("old_rejection", *story.old_rejection);
    if (story.new_rejection) write_rejection("new_rejection", *story.new_rejection);
  }

  void write_parting(std::string_view key, const Parting& parting) {
    json_.object(key, [&] {
      json_.number("case", parting.case_index + 1);
      json_.number("offset", parting.offset);
      json_.text("aspect", word_for(parting.aspect));
      if (!wording_) return;
      write_reading("old", parting.old_reading);
      write_reading("new", parting.new_reading);
    });
  }

  void write_reading(std::string_view key, const Reading& reading) {
    json_.object(key, [&] {
      json_.text("octets", reading.octets);
      json_.text("meaning", reading.meaning);
      json_.text("effect", reading.effect);
    });
  }

  void write_rejection(std::string_view key, const Rejection& rejection) {
    json_.object(key, [&] {
      json_.number("case", rejection.case_index + 1);
      json_.number("offset", rejection.fault.offset);
      json_.text("cause", rejection.fault.cause);
      json_.flag("required", rejection.required);
      write_wording("section", rejection.fault.section);
      write_wording("explanation", rejection.fault.explanation);
    });
  }

  void write_sizes(const Sizes& sizes) {
    json_.number("lists", sizes.lists);
    json_.number("left_out", sizes.left_out);
    json_.number("plain_octets", sizes.plain_octets);
    json_.number("old_octets", sizes.old_octets);
    json_.number("new_octets", sizes.new_octets);
  }

  bool wording_;
  JsonWriter json_;
};

}  // namespace

std::string write_baseline(const Revision& revision) {
  return RevisionWriter(false).write(revision);
}

std::string json_report(const Revision& revision) { return RevisionWriter(true).write(revision); }

}  // namespace hpackcheck::compare

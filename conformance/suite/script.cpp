#include "conformance/suite/script.hpp"

#include <algorithm>
#include <utility>

#include "conformance/suite/samples.hpp"

namespace hpackcheck::sweeps {
namespace {

// Lists stay small unless their size is the point, so that a low list limit fails few stories.
constexpr std::uint64_t kLongList = 6 * 1024;

Storage storage_of(Form form) {
  if (form == Form::ephemeral) return Storage::ephemeral;
  return form == Form::never_indexed ? Storage::never_indexed : Storage::stored;
}

}  // namespace

std::string_view name_of(Form form) {
  constexpr std::string_view kNames[] = {"indexed", "with-indexing", "without-indexing",
                                         "never-indexed"};
  return kNames[static_cast<std::size_t>(form)];
}

std::string_view describe(Form form) {
  constexpr std::string_view kNames[] = {"an indexed field", "a literal with indexing",
                                         "a literal without indexing", "a never-indexed literal"};
  return kNames[static_cast<std::size_t>(form)];
}

std::string_view name_of(Coding coding) { return coding == Coding::raw ? "raw" : "huffman"; }

Text coded(std::string octets, Coding coding) {
  return {std::move(octets), coding == Coding::huffman};
}

Instruction literal(Form form, Text name, Text value) {
  Instruction instruction = literal(form, Integer{}, std::move(value));
  instruction.name = std::move(name);
  return instruction;
}

Instruction literal(Form form, Integer name_index, Text value) {
  return {.operation = Operation::literal,
          .storage = storage_of(form),
          .number = std::move(name_index),
          .values = {std::move(value)}};
}

Instruction reference(Form form, Integer index) {
  if (form != Form::indexed) return literal(form, std::move(index), coded("v"));
  return {.operation = Operation::indexed, .number = std::move(index)};
}

Script::Script(const model::Format& format, Context context, std::string section)
    : format_(format),
      story_{.section = std::move(section), .format = format.properties().name, .context = context},
      labeller_(format, context, Labeller::Detail::fields),
      state_(format.new_state()) {}

template <typename Step>
void Script::drive(Step step) {
  if (state_is_dead_) return;
  model::Outcome outcome;
  model::Recorder recorder(outcome, {.kept_list = 0}, false);
  step(recorder);
  block_list_size_ += outcome.list_size;
  state_is_dead_ = outcome.findings.fault.has_value();
}

Script& Script::setting(std::uint32_t size) {
  flush();
  next_.settings.push_back(size);
  if (!state_is_dead_) state_->resize(size);
  return *this;
}

Script& Script::list_limit(std::uint64_t limit) {
  flush().next_.header_list_limit = limit;
  return *this;
}

Script& Script::limit_to_list(std::uint64_t less) {
  next_.header_list_limit = block_list_size_ - less;
  return *this;
}

Script& Script::table_size(std::uint32_t size) {
  if (!format_.properties().size_updates) return setting(size);
  // A smaller table needs no setting, so an adapter without `resize` can run the story too.
  const auto has_setting = [](const Case& each) { return !each.settings.empty(); };
  flush();
  if (size > format_.properties().default_table_size || has_setting(next_) ||
      std::any_of(story_.cases.begin(), story_.cases.end(), has_setting)) {
    setting(size);
  }
  return size_update(size);
}

void Script::open_block() {
  if (std::exchange(block_is_open_, true)) return;
  drive([&](model::Recorder& recorder) { state_->begin_block(recorder); });
  if (format_.properties().groups) add({.operation = Operation::select_group});
}

Script& Script::add(Instruction instruction) {
  open_block();
  if (format_.properties().streams && stores_a_literal(instruction))
    instruction.storage = Storage::ephemeral;
  if (format_.properties().typed_values && instruction.operation == Operation::literal) {
    instruction.type = type_for(instruction.values.front().octets);
  }
  drive([&](model::Recorder& recorder) { state_->apply(instruction, recorder); });
  block_.push_back(std::move(instruction));
  return *this;
}

Script& Script::size_update(std::uint64_t size) {
  return add({.operation = Operation::size_update, .number = {size}});
}

Script& Script::store(const Field& field, Coding coding) {
  return add(literal(Form::stored, coded(field.name, coding), coded(field.value, coding)));
}

Script& Script::plain_field() { return add(literal(Form::ephemeral, coded("x"), coded("y"))); }

std::optional<std::string> Script::unsent_octets() const {
  return format_.write(block_, story_.context);
}

Script& Script::carriage(Carriage how) {
  next_.carriage = how;
  return *this;
}

Script& Script::send(std::vector<std::size_t> cuts) {
  next_.cuts = std::move(cuts);
  return send_truncated(std::string::npos);
}

Script& Script::send_truncated(std::size_t kept) {
  open_block();
  drive([&](model::Recorder& recorder) { state_->end_block(recorder); });
  next_.wire = unsent_octets();
  unsayable_ |= !next_.wire;
  if (next_.wire && kept < next_.wire->size()) next_.wire->resize(kept);
  block_.clear();
  block_list_size_ = 0;
  block_is_open_ = false;
  close_case();
  return *this;
}

Script& Script::flush() { return block_is_open_ ? send() : *this; }

Script& Script::send_if_long() { return block_list_size_ >= kLongList ? send() : *this; }

void Script::close_case() {
  Case finished = std::exchange(next_, {});
  if (labeller_.ended() || unsayable_) return;
  labeller_.label(finished);
  story_.cases.push_back(std::move(finished));
}

Script& Script::fill(std::size_t count, std::size_t entry_size) {
  while (count-- > 0) store(fresh_field(entry_size)).send_if_long();
  return *this;
}

Script& Script::probe_entries() {
  // The first round toggles references off, and the second on again.
  const int rounds = format_.properties().reference_set ? 2 : 1;
  for (int round = 0; round < rounds; ++round) {
    flush();
    for (std::size_t age = 0; age < entry_count() && !state_is_dead_; ++age) {
      next_.description = "Refers to each entry that the table must hold";
      add(reference(Form::indexed, dynamic(age))).send_if_long();
    }
  }
  return flush();
}

Script& Script::probe_past(Form form) {
  flush();
  if (format_.properties().streams) return *this;
  // Where the static entries come last, the first unused index is past them.
  Integer past = dynamic(entry_count());
  if (state_->entry(past.value) != nullptr) past = fixed(format_.tables().static_entries.size());
  next_.description = "Refers to the first index past the entries that the table must hold";
  next_.section = story_.section;
  return add(reference(form, past)).send();
}

Script& Script::list(HeaderList fields) {
  if (!format_.properties().never_indexed) {
    for (Field& field : fields) field.never_indexed = false;
  }
  if (format_.refusal(fields)) return *this;
  if (model::list_latitude(format_, story_.context, fields)) next_.expect = Expectation::either;
  next_.headers = std::move(fields);
  close_case();
  return *this;
}

Script& Script::list_to_refuse(const HeaderList& culprits, bool with_setting) {
  const Field old = fresh_field(40);
  const Field first = fresh_field(50);
  const Field second = fresh_field(50);
  list({old, old});
  if (with_setting) setting(200);
  HeaderList fields{first, first, second, second};
  fields.insert(fields.end(), culprits.begin(), culprits.end());
  return list(std::move(fields)).list({old}).list({second, first}).list({old, first, second});
}

Field Script::fresh_field(std::size_t entry_size) {
  const std::size_t octets = entry_size - format_.properties().entry_overhead;
  const std::size_t name_size = std::min<std::size_t>(octets, 3);
  ++fresh_fields_;
  return {short_name(fresh_fields_).substr(0, name_size),
          sample_text(octets - name_size, fresh_fields_)};
}

std::optional<Story> Script::finish() {
  flush();
  if (unsayable_ || !labeller_.fair() || story_.cases.empty()) return std::nullopt;
  return std::move(story_);
}

}  // namespace hpackcheck::sweeps

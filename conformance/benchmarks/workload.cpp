#include "conformance/benchmarks/workload.hpp"

#include <algorithm>
#include <filesystem>
#include <map>

#include "conformance/benchmarks/traffic/generator.hpp"
#include "conformance/evidence/lists/lists.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"
#include "hpackcheck/codec.hpp"

namespace hpackcheck::benchmarks {
namespace {

// The RFC 7541 stories that every decoder must take, and that have all their lists.
Stories load(const std::string& input) {
  Stories stories;
  for (const std::string& path : find_json_files({input})) {
    Story story = load_story(path);
    const bool plain = std::all_of(story.cases.begin(), story.cases.end(), [](const Case& each) {
      return each.headers && each.expect == Expectation::accept && !each.header_list_limit;
    });
    if (!plain || story.cases.empty()) continue;
    if (&format_of(story, "") == &format_named("")) stories.push_back(std::move(story));
  }
  return stories;
}

// A folder that a checkout of hpack-test-case has.
Stories load_part(const std::filesystem::path& root, const char* part) {
  std::error_code ignored;
  return std::filesystem::exists(root / part, ignored) ? load(root / part) : Stories();
}

// A story for each direction of each connection.
Stories load_flows(Form form, const std::string& path) {
  struct Collector final : Listener {
    void take(const Flow& flow, Case each, Provenance /*provenance*/) override {
      flows[flow.key()].cases.push_back(std::move(each));
    }
    void take_violation(const Flow& /*flow*/, const http2::Violation& /*violation*/) override {}
    void note(const std::string& /*remark*/) override {}
    std::map<std::size_t, Story> flows;
  } collector;
  read_lists(form, read_text_file(path), path, {}, collector);
  Stories stories;
  for (auto& [key, story] : collector.flows) stories.push_back(std::move(story));
  return stories;
}

bool has_extension(const std::string& path, std::string_view extension) {
  return lowered(path).ends_with(extension);
}

Context direction_of_story(const Story& story) {
  for (const Case& each : story.cases) {
    if (const auto direction = direction_of(*each.headers)) return *direction;
  }
  return story.context;
}

// Requests and responses never share a table. A list that shows no direction follows the last.
Stories untangled(const Story& story) {
  std::map<Context, Story> sides;
  Context direction = direction_of_story(story);
  for (const Case& each : story.cases) {
    direction = direction_of(*each.headers).value_or(direction);
    sides[direction].cases.push_back(each);
  }
  Stories stories;
  for (auto& [side, lists] : sides) stories.push_back(std::move(lists));
  return stories;
}

Stories encoded(Stories stories, codec::Policy policy) {
  for (Story& story : stories) {
    const auto encoder = codec::make_encoder({.policy = policy});
    for (Case& each : story.cases) {
      for (const std::uint32_t setting : each.settings) encoder->set_table_size_setting(setting);
      std::vector<codec::Field> fields;
      for (const Field& field : *each.headers) fields.push_back({field.name, field.value});
      each.wire = encoder->encode(fields).block;
    }
  }
  return stories;
}

Workload completed(Workload workload) {
  if (workload.typical_blocks.empty()) workload.typical_blocks = encoded(workload.lists, {});
  if (workload.huffman_blocks.empty()) {
    workload.huffman_blocks =
        encoded(workload.lists, {codec::Huffman::always, codec::Indexing::never});
  }
  return workload;
}

constexpr Stories Workload::*kParts[] = {&Workload::typical_blocks, &Workload::huffman_blocks,
                                         &Workload::lists};

Workload going(Context direction, Workload work) {
  for (const auto part : kParts) {
    std::erase_if(work.*part,
                  [&](const Story& story) { return direction_of_story(story) != direction; });
  }
  return completed(std::move(work));
}

}  // namespace

Stories load_lists(const std::string& path) {
  if (has_extension(path, ".qif")) return load_flows(Form::qif, path);
  if (has_extension(path, ".har")) return load_flows(Form::har, path);
  Stories lists = load_part(path, "raw-data");
  if (lists.empty()) lists = load(path);
  if (lists.empty()) throw InputError(escaped(path) + ": there is no valid RFC 7541 story there");
  return lists;
}

Traffic load_traffic(const std::string& path) {
  Workload work{load_part(path, "rfc7541/nghttp2"), load_part(path, "rfc7541/go-hpack"),
                load_lists(path)};
  if (has_extension(path, ".qif")) work.lists = untangled(work.lists.front());
  return {escaped(path), completed(std::move(work))};
}

std::vector<Traffic> generate_traffic() {
  std::vector<Traffic> traffic;
  for (const TrafficKind& kind : traffic_kinds()) {
    traffic.push_back({std::string(kind.name), completed({.lists = generate_connections(kind)})});
  }
  return traffic;
}

std::vector<Traffic> by_direction(const Traffic& traffic) {
  Workload requests = going(Context::request, traffic.work);
  Workload responses = going(Context::response, traffic.work);
  if (requests.lists.empty() || responses.lists.empty()) return {traffic};
  return {{traffic.name + " requests", std::move(requests)},
          {traffic.name + " responses", std::move(responses)}};
}

Workload joined(const std::vector<Traffic>& parts) {
  Workload whole;
  for (const Traffic& traffic : parts) {
    for (const auto part : kParts) {
      const Stories& stories = traffic.work.*part;
      (whole.*part).insert((whole.*part).end(), stories.begin(), stories.end());
    }
  }
  return whole;
}

}  // namespace hpackcheck::benchmarks

#include "conformance/benchmarks/workload.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "conformance/evidence/lists/lists.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/suite/samples.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/random.hpp"
#include "hpackcheck/codec.hpp"

namespace hpackcheck::benchmarks {
namespace {

// The RFC 7541 stories that every decoder must take, and that have all their lists.
Stories load(const std::filesystem::path& folder) {
  Stories stories;
  if (!std::filesystem::exists(folder)) return stories;
  for (const std::string& path : find_json_files({folder})) {
    Story story = load_story(path);
    const bool plain = std::all_of(story.cases.begin(), story.cases.end(), [](const Case& each) {
      return each.headers && each.expect == Expectation::accept && !each.header_list_limit;
    });
    if (plain && &format_of(story, "") == &format_named("")) stories.push_back(std::move(story));
  }
  return stories;
}

Story load_qif(const std::string& path) {
  struct Collector final : Listener {
    void take(const Flow& /*flow*/, Case each, Provenance /*provenance*/) override {
      story.cases.push_back(std::move(each));
    }
    void take_violation(const Flow& /*flow*/, const http2::Violation& /*violation*/) override {}
    void note(const std::string& /*remark*/) override {}
    Story story;
  } collector;
  read_lists(Form::qif, read_file(path), path, {}, collector);
  return std::move(collector.story);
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

HeaderList generate_request(Random& random, std::size_t site) {
  const auto text = [&random](std::size_t longest) {
    const std::size_t size = random.between(4, longest);
    return sweeps::sample_text(size, random.next());
  };
  const std::string host = fmt::format("cdn{}.site{}.example", random.below(3), site);
  const std::string folder = text(12);
  HeaderList fields{
      {":method", "GET"},
      {":scheme", "https"},
      {":authority", host},
      {":path", fmt::format("/{}/{}.png", folder, text(60))},
      {"user-agent", "Mozilla/5.0 (X11; Linux x86_64) Example/1.0"},
      {"accept", random.pick({"*/*", "image/png,image/*;q=0.8", "text/css,*/*;q=0.1"})},
      {"accept-encoding", "gzip, deflate"},
      {"referer", fmt::format("https://site{}.example/page{}", site, random.below(4))},
      {"cookie", "session=" + sweeps::sample_text(48, site)}};
  if (random.one_in(3)) fields.push_back({"if-none-match", text(24)});
  return fields;
}

}  // namespace

Stories load_lists(const std::string& path) {
  if (path.ends_with(".qif")) return {load_qif(path)};
  Stories lists = load(std::filesystem::path(path) / "raw-data");
  if (lists.empty()) lists = load(path);
  if (lists.empty()) throw InputError(path + ": there is no valid RFC 7541 story there");
  return lists;
}

Workload load_workload(const std::string& folder) {
  const std::filesystem::path root(folder);
  Workload workload{load(root / "rfc7541/nghttp2"), load(root / "rfc7541/go-hpack"),
                    load_lists(folder)};
  return completed(std::move(workload));
}

Workload generate_workload() {
  Random random(1);
  Stories stories(32);
  for (std::size_t site = 0; site < stories.size(); ++site) {
    for (int count = 0; count < 100; ++count) {
      stories[site].cases.push_back({.headers = generate_request(random, site)});
    }
  }
  return completed({.lists = std::move(stories)});
}

}  // namespace hpackcheck::benchmarks

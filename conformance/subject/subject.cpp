#include "conformance/subject/subject.hpp"

#include <algorithm>

namespace hpackcheck {

std::string distinct_name(const std::string& name, const std::vector<std::string>& taken) {
  std::string distinct = name;
  for (int copy = 2; std::count(taken.begin(), taken.end(), distinct) > 0; ++copy)
    distinct = name + "-" + std::to_string(copy);
  return distinct;
}

std::vector<Request> requests_for(const Story& story, Role role) {
  using enum Request::Kind;
  std::vector<Request> requests;
  requests.reserve(2 * story.cases.size());
  for (std::size_t index = 0; index < story.cases.size(); ++index) {
    const Case& each = story.cases[index];
    const auto add = [&](Request request) {
      request.case_index = index;
      requests.push_back(std::move(request));
    };
    for (const std::uint32_t setting : each.settings) add({resize, setting});
    if (role == Role::encoder) {
      if (each.headers) add({.kind = encode, .fields = &*each.headers});
      continue;
    }
    if (each.header_list_limit) add({limit, *each.header_list_limit});
    if (each.wire)
      add({.kind = decode, .wire = *each.wire, .cuts = each.cuts, .carriage = each.carriage});
  }
  return requests;
}

std::vector<Request> on_streams(std::vector<Request> requests) {
  using enum Request::Kind;
  for (Request& request : requests) {
    if (request.kind != decode && request.kind != encode) continue;
    request.kind = request.kind == decode ? section : send;
    request.number = 4 * request.case_index;
  }
  if (requests.empty() || requests.front().kind != settings)
    requests.insert(requests.begin(), {settings});
  return requests;
}

Transcript Subject::interview(const Opening& opening,
                              const std::function<void(Endpoint&)>& conduct) {
  const std::unique_ptr<Endpoint> endpoint = open(opening);
  if (!endpoint) return {.opened = {.status = Answer::Status::unsupported}};
  conduct(*endpoint);
  return {};
}

}  // namespace hpackcheck

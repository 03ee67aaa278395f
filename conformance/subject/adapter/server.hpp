#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "conformance/subject/in_process.hpp"

namespace hpackcheck {

// The adapter's side of the protocol, for an implementation in this process.
class Server {
 public:
  explicit Server(InProcess& implementation) : implementation_(implementation) {}

  // Takes a line without its line feed, and gives one with it.
  std::string answer(std::string_view line);

  // Answers standard input on standard output until the input ends.
  void serve();

 private:
  Answer open(std::string_view words);
  Answer pass_on(Request::Kind kind, std::string_view words);

  InProcess& implementation_;
  std::unique_ptr<Endpoint> endpoint_;
  bool has_streams_ =
      false;  // The format of the last `new`.  // Null while there is no live context.
};

}  // namespace hpackcheck

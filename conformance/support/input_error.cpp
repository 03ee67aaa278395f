#include "conformance/support/input_error.hpp"

#include <fmt/format.h>

#include "conformance/support/text.hpp"

namespace hpackcheck {

InputError::InputError(std::string_view source, std::size_t line, std::string_view cause)
    : std::runtime_error(fmt::format("{}:{}: {}", escaped(source), line, cause)),
      cause_start_(std::string_view(what()).size() - cause.size()) {}

}  // namespace hpackcheck

#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace hpackcheck {

// The known word that `word` most likely misspells: the same but for case, '-' and '_', and one
// edit (two in a word of six letters or more, none in a word of two).
std::optional<std::string_view> near_miss(std::string_view word,
                                          std::span<const std::string_view> known);

}  // namespace hpackcheck

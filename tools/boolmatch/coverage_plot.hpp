// Draws how much of a circuit its most frequent classes of cuts cover.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "cuts/census.hpp"

namespace boolmatch::cli {

inline constexpr std::size_t max_captions = 10;

/// An SVG document. `captions` describe the first classes, up to `max_captions`.
std::string coverage_plot(const Census& census, std::string_view title, std::string_view subtitle,
                          std::span<const std::string> captions);

/// "12.5%".
std::string percentage(std::size_t part, std::size_t whole);

}  // namespace boolmatch::cli

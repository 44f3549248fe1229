// Reads AIGER 1.9, ASCII or binary.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "aig.hpp"

namespace boolmatch::verifier {

// For the sources, and for the sinks.
constexpr std::size_t max_pins = std::size_t{1} << 22;

// Errors read `name:line: cause`. Each literal of the text in `lists` is replaced by its edge.
Circuit parse_aiger(std::string_view bytes, const std::string& name,
                    std::span<std::vector<Edge>* const> lists = {});
// The file may be compressed.
Circuit read_aiger(const std::string& path);

}  // namespace boolmatch::verifier

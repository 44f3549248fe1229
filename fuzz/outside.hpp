// --matcher, --canonizer and --emit.
#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "command.hpp"

namespace boolmatch::fuzz {

/// `program` is how the fuzzer was called, for the replay command.
cli::ExitCode run_outside(const cli::Arguments& arguments, const std::string& program);

std::optional<std::chrono::duration<double>> timeout_of(const cli::Arguments& arguments);

}  // namespace boolmatch::fuzz

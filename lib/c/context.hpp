// What every call of the C interface shares: its handle, its conversions and the exception fence.
#pragma once

#include <array>
#include <new>
#include <stdexcept>
#include <string>

#include "boolmatch/boolmatch.h"
#include "boolmatch/classifier.hpp"
#include "boolmatch/error.hpp"

struct boolmatch_context {
  explicit boolmatch_context(boolmatch::Equivalence kind) : classifier({.equivalence = kind}) {}

  boolmatch::Equivalence equivalence() const { return classifier.options().equivalence; }
  const boolmatch::Limits& limits() const { return classifier.options().limits; }

  boolmatch::Classifier classifier;
  std::string message;
  /// What the last call handed out.
  std::string text;
};

namespace boolmatch::c {

/// Throws std::invalid_argument unless it holds.
void require(bool holds, const char* call, const char* need);
[[noreturn]] void throw_undecided();
void set_warnings(boolmatch_context* context, const std::vector<std::string>& warnings);

/// `call` is for messages.
TruthTable table_of(const char* call, unsigned inputs, const std::uint64_t* words);
/// Does nothing if `result` is null.
void store(const Transform& transform, boolmatch_transform* result);

/// The status of the exception that is being handled. Its text goes to `message` unless null.
boolmatch_status status_of_exception(std::string* message) noexcept;

template <class Call>
boolmatch_status fenced(const Call& call, std::string* message = nullptr) noexcept {
  try {
    return call();
  } catch (...) {
    return status_of_exception(message);
  }
}

template <class Call>
boolmatch_status fenced(boolmatch_context* context, const Call& call) noexcept {
  if (context == nullptr) return BOOLMATCH_BAD_ARGUMENT;
  context->message.clear();
  return fenced(call, &context->message);
}

}  // namespace boolmatch::c

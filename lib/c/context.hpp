// What every call of the C interface shares: its handle, its conversions and the exception fence.
#pragma once

#include <array>
#include <new>
#include <stdexcept>
#include <string>

#include "boolmatch/boolmatch.h"
#include "boolmatch/error.hpp"
#include "canon/canonizer.hpp"
#include "canon/class_table.hpp"

struct boolmatch_context {
  explicit boolmatch_context(boolmatch::Equivalence kind)
      : equivalence(kind), canonizer(kind, boolmatch::Canonizer::Use::bulk) {}

  boolmatch::Equivalence equivalence;
  boolmatch::Canonizer canonizer;
  boolmatch::Limits limits;
  boolmatch::ClassTable classes;
  std::string message;
};

namespace boolmatch::c {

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

#include "context.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/join.hpp>

static_assert(BOOLMATCH_MAX_INPUTS == boolmatch::max_inputs);

namespace boolmatch::c {

void require(bool holds, const char* call, const char* need) {
  if (!holds) throw std::invalid_argument(fmt::format("{} needs {}", call, need));
}

void throw_undecided() { throw LimitError("the time limit was reached"); }

void set_warnings(boolmatch_context* context, const std::vector<std::string>& warnings) {
  context->message = boost::join(warnings, "\n");
}

TruthTable table_of(const char* call, unsigned inputs, const std::uint64_t* words) {
  require(inputs <= max_inputs, call, "at most 24 inputs");
  require(words != nullptr, call, "a table");
  try {
    return TableArray{inputs, {words, word_count(inputs)}}[0];
  } catch (const std::invalid_argument&) {
    require(false, call, "zeros or copies of the table in the rest of its word");
    throw;
  }
}

void store(const Transform& transform, boolmatch_transform* result) {
  if (result == nullptr) return;
  *result = {};
  result->out_neg = transform.out()[0].negated;
  for (const Wire wire : transform.in()) {
    result->in_neg |= std::uint32_t{wire.negated} << result->inputs;
    result->in[result->inputs++] = static_cast<std::uint8_t>(wire.pin);
  }
}

boolmatch_status status_of_exception(std::string* message) noexcept {
  const auto report = [message](boolmatch_status status, const char* cause) {
    try {
      if (message != nullptr) *message = cause;
      return status;
    } catch (const std::bad_alloc&) {
      return BOOLMATCH_NO_MEMORY;
    }
  };
  try {
    throw;
  } catch (const LimitError& error) {
    return report(BOOLMATCH_UNDECIDED, error.what());
  } catch (const InputError& error) {
    return report(BOOLMATCH_BAD_FILE, error.what());
  } catch (const std::invalid_argument& error) {
    return report(BOOLMATCH_BAD_ARGUMENT, error.what());
  } catch (const std::bad_alloc&) {
    return report(BOOLMATCH_NO_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return report(BOOLMATCH_FAILED, error.what());
  } catch (...) {
    return report(BOOLMATCH_FAILED, "unknown failure");
  }
}

}  // namespace boolmatch::c

using namespace boolmatch;

const char* boolmatch_version() { return BOOLMATCH_VERSION; }

unsigned boolmatch_form_version() { return canonical_form_version; }

boolmatch_status boolmatch_context_new(boolmatch_equivalence equivalence,
                                       boolmatch_context** context) {
  constexpr std::array kinds = {Equivalence::npn, Equivalence::np, Equivalence::p};
  const auto kind = static_cast<std::size_t>(equivalence);
  if (context == nullptr || kind >= kinds.size()) return BOOLMATCH_BAD_ARGUMENT;
  return c::fenced([&] {
    *context = new boolmatch_context(kinds[kind]);
    return BOOLMATCH_OK;
  });
}

void boolmatch_context_free(boolmatch_context* context) { delete context; }

boolmatch_status boolmatch_set_time_limit(boolmatch_context* context, double seconds) {
  return c::fenced(context, [&] {
    c::require(seconds >= 0, "boolmatch_set_time_limit", "a number of seconds, 0 or more");
    context->classifier.set_limits({std::chrono::duration<double>(seconds)});
    return BOOLMATCH_OK;
  });
}

const char* boolmatch_message(const boolmatch_context* context) {
  return context == nullptr ? "the context is NULL" : context->message.c_str();
}

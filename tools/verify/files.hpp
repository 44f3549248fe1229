// Keeps boolmatch-verify from harming a file, or leaving one behind.
#pragma once

#include <stop_token>
#include <string>

#include "boolmatch/verifier.hpp"

namespace boolmatch::verifier {

// A closed stream would pass its number to the next file that is opened, which would then receive
// the report. Afterwards such a stream is open, and fails when it is used.
void hold_standard_streams();

// Throws if a formula or a proof could take the place of this input.
void refuse_to_replace(const std::string& input, const Options& options);

// If formulas are written: on SIGINT, SIGTERM or SIGHUP, stops the check, removes the unfinished
// files, and lets the signal end the program. Create it before any thread.
class DraftGuard {
 public:
  explicit DraftGuard(Options& options);
  DraftGuard(const DraftGuard&) = delete;
  DraftGuard& operator=(const DraftGuard&) = delete;
  ~DraftGuard() { wait_if_dying(); }

  // Does not return once a signal has come, so that the stopped check reports nothing.
  void wait_if_dying() const;

 private:
  std::stop_source stop_;
};

}  // namespace boolmatch::verifier

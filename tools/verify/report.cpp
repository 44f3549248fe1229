// The text and JSON forms of the results.
#include "report.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <nlohmann/json.hpp>
#include <system_error>
#include <utility>

namespace boolmatch::verifier {
namespace {

using std::to_string;

void require_written(bool written) {
  if (!written) throw std::system_error(errno, std::generic_category(), "cannot write the results");
}

std::string name_of(Verdict verdict) {
  if (verdict == Verdict::confirmed) return "confirmed";
  return verdict == Verdict::refuted ? "refuted" : "undecided";
}

std::string name_of(Claim claim) {
  return std::array{"equivalent", "different", "undecided", "partial"}[static_cast<int>(claim)];
}

using Json = nlohmann::ordered_json;

// A label is any bytes. Those that are not UTF-8 become the replacement character.
std::string line_of(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json json_of(const Transform& transform) {
  const auto& [in, in_neg, out, out_neg] = transform;
  return {{"in", in}, {"in_neg", in_neg}, {"out", out}, {"out_neg", out_neg}};
}

Json json_of(const Result& result) {
  Json json = {{"format", 1},
               {"kind", "verification"},
               {"line", result.line},
               {"verdict", name_of(result.verdict)},
               {"reason", result.reason}};
  if (result.transform) json["transform"] = json_of(*result.transform);
  if (const auto& example = result.counterexample) {
    const std::string& bits = result.counterexample_input;
    json["counterexample"] = {{"input", bits.empty() ? Json(example->input) : Json(bits)},
                              {"output", example->output}};
  }
  json["claim"] = name_of(result.claim);
  if (result.unexpected) json["unexpected"] = true;
  if (!result.label.empty()) json["label"] = result.label;
  return json;
}

std::string inputs_at_1(std::uint32_t input) {
  std::string names;
  for (int i = 0; input != 0; ++i, input >>= 1) {
    if ((input & 1) != 0) names.append("x").append(to_string(i)).append(" = ");
  }
  return names.empty() ? "all inputs 0" : names + "1, any others 0";
}

std::string text_of(const Result& result) {
  std::string text = to_string(result.line) + ": ";
  if (result.unexpected) {
    text += "unexpected: the verdict is true, but it is \"" + name_of(result.claim) + '"';
  } else {
    text += name_of(result.verdict) + ": " + result.reason;
  }
  if (result.transform) text += ": " + line_of(json_of(*result.transform));
  if (const auto& example = result.counterexample) {
    const std::string& bits = result.counterexample_input;
    text += ": output " + to_string(example->output) + " differs on input " +
            (bits.empty() ? to_string(example->input) + " (" + inputs_at_1(example->input) + ")"
                          : bits + " (x0 first)");
  }
  if (!result.label.empty()) text += " (label " + line_of(result.label) + ")";
  return text;
}

Json json_of(const Summary& summary) {
  Json json = {{"format", 1},
               {"kind", "summary"},
               {"confirmed", summary.confirmed},
               {"refuted", summary.refuted},
               {"undecided", summary.undecided}};
  if (summary.classes != 0) {
    json["classes"] = summary.classes;
    json["classes_distinct"] = name_of(summary.classes_distinct);
  }
  json.update({{"equivalent", summary.equivalent},
               {"different", summary.different},
               {"partial", summary.partial},
               {"unexpected", summary.unexpected}});
  return json;
}

// Scripts read the last line, so what was confirmed stands on a line before it.
std::string claims_line(const Summary& summary) {
  if (summary.equivalent + summary.different + summary.partial + summary.unexpected == 0) return "";
  std::string text = "true verdicts: " + to_string(summary.equivalent) + " equivalent, " +
                     to_string(summary.different) + " different";
  if (summary.partial != 0) text += ", " + to_string(summary.partial) + " partial";
  if (summary.unexpected != 0) text += "; " + to_string(summary.unexpected) + " unexpected";
  return text + '\n';
}

std::string text_of(const Summary& summary) {
  std::string text = claims_line(summary) + to_string(summary.confirmed) + " confirmed, " +
                     to_string(summary.refuted) + " refuted, " + to_string(summary.undecided) +
                     " undecided";
  if (summary.classes > 1 && summary.classes_distinct == Verdict::confirmed) {
    text += "; no two of the " + to_string(summary.classes) + " classes are equivalent";
  }
  return text;
}

}  // namespace

void flush_output() { require_written(std::fflush(stdout) == 0 && std::ferror(stdout) == 0); }

Report::Report(std::string file, bool json)
    : file_(std::move(file)), json_(json), on_terminal_(isatty(STDERR_FILENO) != 0) {}

Report::~Report() { clear_progress(); }

void Report::result(const Result& result) {
  ++results_;
  if (json_) {
    print(line_of(json_of(result)));
  } else if (result.verdict != Verdict::confirmed || result.unexpected) {
    print(file_ + ":" + text_of(result));
  }
  if (progress_is_due()) show_progress(to_string(results_) + " records checked");
}

void Report::classes_compared(std::size_t done, std::size_t total) {
  if (progress_is_due()) {
    show_progress("comparing classes: " + to_string(done) + " of " + to_string(total));
  }
}

void Report::summary(const Summary& summary) {
  print(json_ ? line_of(json_of(summary)) : text_of(summary));
}

bool Report::progress_is_due() {
  if (!on_terminal_) return false;
  const auto now = std::chrono::steady_clock::now();
  if (now - last_progress_ < std::chrono::milliseconds(200)) return false;
  last_progress_ = now;
  return true;
}

void Report::show_progress(const std::string& text) {
  std::fprintf(stderr, "\r%s\033[K", text.c_str());
  progress_shown_ = true;
}

void Report::clear_progress() {
  if (std::exchange(progress_shown_, false)) std::fputs("\r\033[K", stderr);
}

void Report::print(const std::string& line) {
  if (progress_shown_ && isatty(STDOUT_FILENO) != 0) clear_progress();
  require_written(std::puts(line.c_str()) != EOF);
}

}  // namespace boolmatch::verifier

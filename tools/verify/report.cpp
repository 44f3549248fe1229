// The text and JSON forms of the results.
#include "report.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <cerrno>
#include <cstdio>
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

// The length of the well-formed UTF-8 character that starts the text, or 0.
std::size_t utf8_length(std::string_view text) {
  auto end = text.begin();
  const std::uint32_t code = boost::locale::utf::utf_traits<char>::decode(end, text.end());
  return boost::locale::utf::is_valid_codepoint(code) ? end - text.begin() : 0;
}

// A label is any bytes. Those that are not UTF-8 are taken as Latin-1.
std::string json_of(std::string_view value) {
  std::string text = "\"";
  while (!value.empty()) {
    const auto byte = static_cast<unsigned char>(value.front());
    const std::size_t length = utf8_length(value);
    if (byte < ' ' || byte == 0x7f || length == 0) {
      constexpr std::string_view digits = "0123456789abcdef";
      text.append("\\u00").append({digits[byte / 16], digits[byte % 16]});
    } else {
      text.append(byte == '"' || byte == '\\' ? "\\" : "").append(value.substr(0, length));
    }
    value.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text + '"';
}

std::string json_of(const std::vector<int>& numbers) {
  std::string text = "[";
  for (const int number : numbers)
    text.append(text.size() > 1 ? "," : "").append(to_string(number));
  return text + "]";
}

std::string json_of(const Transform& transform) {
  return R"({"in":)" + json_of(transform.in) + R"(,"in_neg":)" + json_of(transform.in_neg) +
         R"(,"out":)" + json_of(transform.out) + R"(,"out_neg":)" + json_of(transform.out_neg) +
         "}";
}

std::string json_of(const Result& result) {
  std::string text = R"({"format":1,"kind":"verification","line":)" + to_string(result.line) +
                     R"(,"verdict":")" + name_of(result.verdict) + R"(","reason":)" +
                     json_of(result.reason);
  if (result.transform) text += R"(,"transform":)" + json_of(*result.transform);
  if (const auto& example = result.counterexample) {
    const std::string& bits = result.counterexample_input;
    text += R"(,"counterexample":{"input":)" +
            (bits.empty() ? to_string(example->input) : json_of(bits)) + R"(,"output":)" +
            to_string(example->output) + "}";
  }
  text += R"(,"claim":")" + name_of(result.claim) + '"';
  if (result.unexpected) text += R"(,"unexpected":true)";
  if (!result.label.empty()) text += R"(,"label":)" + json_of(result.label);
  return text + "}";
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
  if (result.transform) text += ": " + json_of(*result.transform);
  if (const auto& example = result.counterexample) {
    const std::string& bits = result.counterexample_input;
    text += ": output " + to_string(example->output) + " differs on input " +
            (bits.empty() ? to_string(example->input) + " (" + inputs_at_1(example->input) + ")"
                          : bits + " (x0 first)");
  }
  if (!result.label.empty()) text += " (label " + json_of(result.label) + ")";
  return text;
}

std::string json_of(const Summary& summary) {
  std::string text = R"({"format":1,"kind":"summary","confirmed":)" + to_string(summary.confirmed) +
                     R"(,"refuted":)" + to_string(summary.refuted) + R"(,"undecided":)" +
                     to_string(summary.undecided);
  if (summary.classes != 0) {
    text += R"(,"classes":)" + to_string(summary.classes) + R"(,"classes_distinct":")" +
            name_of(summary.classes_distinct) + '"';
  }
  return text + R"(,"equivalent":)" + to_string(summary.equivalent) + R"(,"different":)" +
         to_string(summary.different) + R"(,"partial":)" + to_string(summary.partial) +
         R"(,"unexpected":)" + to_string(summary.unexpected) + "}";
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
    print(json_of(result));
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

void Report::summary(const Summary& summary) { print(json_ ? json_of(summary) : text_of(summary)); }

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

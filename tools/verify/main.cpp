// boolmatch-verify: the command line of the verifier library.
#include <boost/program_options.hpp>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <fstream>
#include <iostream>
#include <sstream>
#include <system_error>

#include "boolmatch/verifier.hpp"
#include "files.hpp"
#include "report.hpp"

namespace boolmatch::verifier {
namespace {

namespace po = boost::program_options;

enum ExitCode { all_confirmed = 0, some_refuted = 1, failure = 2, some_undecided = 3 };

constexpr int max_threads = 1024;

constexpr const char* usage = R"(Usage: boolmatch-verify [OPTION]... FILE

Confirms or refutes the records that `boolmatch match`, `check`, `classify`,
`cells` and `find` print with --json, and other tools' claims written as
`F G verdict`. FILE holds one a line, and may be compressed by gzip or xz; - is
standard input.
A true "different" is confirmed too: in CI, say what you need with --expect.

)";

constexpr const char* examples = R"(
Examples:
  boolmatch match rtl.aig netlist.aig --json | boolmatch-verify --expect equivalent -
  boolmatch check rtl.v netlist.v --json | boolmatch-verify --expect equivalent -
  boolmatch-verify record.json --circuits rtl.aig netlist.aig
  echo '0xca 0xe8 different' | boolmatch-verify -
  boolmatch match --pairs pairs.txt --json | boolmatch-verify -
  boolmatch classify tables.hex --json | boolmatch-verify --time-limit 30 -
  boolmatch match 0xca 0xe8 --json | boolmatch-verify --pure --proof proofs -

Exit code: 0 all confirmed; 1 a claim refuted, or not the one expected; 2 bad
usage, input or output, or no record; 3 none refuted but some undecided.
)";

// Takes just two words, so that FILE may follow them.
class TwoPaths : public po::typed_value<std::vector<std::string>> {
 public:
  TwoPaths() : typed_value(nullptr) { value_name("F G"); }
  unsigned min_tokens() const override { return 2; }
  unsigned max_tokens() const override { return 2; }
};

po::options_description described_options() {
  po::options_description options("Options", 80);
  auto add = options.add_options();
  add("expect", po::value<std::string>()->value_name("VERDICT"),
      "equivalent, different or partial; a true record with another verdict fails");
  add("circuits", new TwoPaths, "check the claims on these two AIGER files");
  add("equivalence", po::value<std::string>()->value_name("KIND"),
      "npn (default), np or p, for claims that name none");
  add("inputs", po::value<int>()->value_name("N"), "for claims that state no number of inputs");
  add("json", "print a line of JSON for each record, then the counts");
  add("pure", "use no counting facts (meant for up to 6 inputs)");
  add("dimacs", po::value<std::string>()->value_name("DIR"), "write each formula to DIR");
  add("proof", po::value<std::string>()->value_name("DIR"),
      "write DRAT proofs to DIR, with their formulas unless --dimacs is given");
  add("threads", po::value<int>()->value_name("N"), "default: all cores");
  add("time-limit", po::value<double>()->value_name("SECONDS"),
      "for each record or pair of classes; past it the verdict is undecided");
  add("help,h", "print this help");
  add("version", "print the version");
  return options;
}

std::string directory_from(const po::variables_map& given, const std::string& option) {
  if (given.count(option) == 0) return "";
  const auto& directory = given[option].as<std::string>();
  if (directory.empty()) throw po::error("--" + option + " needs a directory");
  return directory;
}

template <class Value>
std::optional<Value> choice_from(const po::variables_map& given, const std::string& option,
                                 const std::vector<std::pair<std::string, Value>>& choices) {
  if (given.count(option) == 0) return std::nullopt;
  std::string words;
  for (const auto& [word, value] : choices) {
    if (word == given[option].as<std::string>()) return value;
    words += (words.empty() ? "" : "|") + word;
  }
  throw po::error("--" + option + " takes " + words);
}

Options options_from(const po::variables_map& given) {
  Options options;
  options.expect = choice_from<Claim>(given, "expect",
                                      {{"equivalent", Claim::equivalent},
                                       {"different", Claim::different},
                                       {"partial", Claim::partial}});
  options.equivalence =
      choice_from<Equivalence>(
          given, "equivalence",
          {{"npn", Equivalence::npn}, {"np", Equivalence::np}, {"p", Equivalence::p}})
          .value_or(Equivalence::npn);
  if (given.count("inputs") != 0) options.inputs = given["inputs"].as<int>();
  if (given.count("circuits") != 0) {
    const auto& paths = given["circuits"].as<std::vector<std::string>>();
    if (paths.size() != 2) throw po::error("--circuits takes two files, once");
    options.circuits = {paths[0], paths[1]};
  }
  options.pure = given.count("pure") != 0;
  options.dimacs_directory = directory_from(given, "dimacs");
  options.proof_directory = directory_from(given, "proof");
  if (given.count("threads") != 0) {
    const int threads = given["threads"].as<int>();
    if (threads < 1 || threads > max_threads) {
      throw po::error("--threads must be from 1 to " + std::to_string(max_threads));
    }
    options.threads = threads;
  }
  if (given.count("time-limit") != 0) {
    const double seconds = given["time-limit"].as<double>();
    if (!std::isfinite(seconds) || seconds <= 0) {
      throw po::error("--time-limit must be a positive number of seconds");
    }
    options.time_limit = std::chrono::duration<double>(seconds);
  }
  return options;
}

ExitCode verify(const std::string& path, Options options, bool json) {
  const bool piped = path == "-";
  refuse_to_replace(piped ? "/dev/stdin" : path, options);
  if (options.circuits) {
    refuse_to_replace(options.circuits->first, options);
    refuse_to_replace(options.circuits->second, options);
  }
  const DraftGuard guard(options);
  std::ifstream file;
  if (!piped) {
    file.open(path, std::ios::binary);
    if (!file) throw std::system_error(errno, std::generic_category(), path + ": cannot open");
  }
  const std::string name = piped ? "<stdin>" : path;
  Report report(name, json);
  const Observer observer{
      [&](const Result& result) {
        guard.wait_if_dying();
        report.result(result);
      },
      [&](std::size_t done, std::size_t total) { report.classes_compared(done, total); }};
  const Summary summary = check_stream(piped ? std::cin : file, name, options, observer);
  report.summary(summary);
  if (summary.refuted != 0 || summary.unexpected != 0) return some_refuted;
  return summary.undecided != 0 ? some_undecided : all_confirmed;
}

ExitCode run(int argc, char** argv) {
  const po::options_description described = described_options();
  po::options_description all;
  all.add(described).add_options()("file", po::value<std::string>());
  po::positional_options_description positional;
  positional.add("file", 1);
  po::variables_map given;
  po::store(po::command_line_parser(argc, argv)
                .options(all)
                .positional(positional)
                .style(po::command_line_style::unix_style ^ po::command_line_style::allow_guessing)
                .run(),
            given);
  if (given.count("help") != 0) {
    std::ostringstream help;
    help << usage << described << examples;
    std::fputs(help.str().c_str(), stdout);
    return all_confirmed;
  }
  if (given.count("version") != 0) {
    std::puts("boolmatch-verify " BOOLMATCH_VERSION);
    return all_confirmed;
  }
  if (given.count("file") == 0) throw po::error("expected a file of records, or -");
  return verify(given["file"].as<std::string>(), options_from(given), given.count("json") != 0);
}

}  // namespace
}  // namespace boolmatch::verifier

int main(int argc, char** argv) {
  // A closed pipe or a limit on file size is then a failed write, with a message and an exit code.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::ios::sync_with_stdio(false);
  try {
    boolmatch::verifier::hold_standard_streams();
    const int code = boolmatch::verifier::run(argc, argv);
    boolmatch::verifier::flush_output();
    return code;
  } catch (const boost::program_options::error& error) {
    std::fprintf(stderr, "boolmatch-verify: %s\nTry `boolmatch-verify --help`.\n", error.what());
  } catch (const std::exception& error) {
    std::fflush(stdout);
    std::fprintf(stderr, "boolmatch-verify: %s\n", error.what());
  }
  return boolmatch::verifier::failure;
}

// Confirms or refutes the records that boolmatch prints, with no code of the matcher.
//
//   const auto result = boolmatch::verifier::check(line);  // one line of `boolmatch --json`
//   if (result.verdict != boolmatch::verifier::Verdict::confirmed) std::cerr << result.reason;
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <span>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#define BOOLMATCH_VERIFIER_API __attribute__((visibility("default")))

namespace boolmatch::verifier {

/// A malformed record, an input without records, or a file that cannot be read or written.
class BOOLMATCH_VERIFIER_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class Equivalence { npn, np, p };

/// How to wire f so that it computes g:
///
///     y[i]   = x[in[i]] XOR in_neg[i]        input i of f
///     g_j(x) = f_out[j](y) XOR out_neg[j]    output j of g
struct Transform {
  std::vector<int> in, in_neg, out, out_neg;

  bool operator==(const Transform&) const = default;
};

/// What a record says about its functions. `undecided` says nothing.
enum class Claim { equivalent, different, undecided };

struct Record {
  int inputs = 0;
  Equivalence equivalence = Equivalence::npn;
  /// One table an output: max(1, 2^inputs / 4) hex digits, the most significant first.
  std::vector<std::string> f, g;
  Claim claim = Claim::equivalent;
  /// The witness of `Claim::equivalent`. Without one, a transform is searched for.
  std::optional<Transform> transform;
  /// Pairs of a pin of f and a pin of g that must be wired together, without negation.
  std::vector<std::pair<int, int>> locked_inputs, locked_outputs;
  /// Makes this a member record: g belongs to this class, whose form is f.
  std::optional<std::uint64_t> class_number;
};

struct Options {
  /// Use no counting facts. Meant for up to 6 inputs.
  bool pure = false;
  /// For each record and each pair of classes.
  std::optional<std::chrono::duration<double>> time_limit;
  /// A stop request leaves whatever is not finished undecided.
  std::stop_token stop;
  /// For `check_all` and `check_stream`; 0 is all cores.
  unsigned threads = 0;
  /// If not empty, the directories that receive the formulas and their DRAT proofs.
  std::string dimacs_directory, proof_directory;
};

enum class Verdict { confirmed, refuted, undecided };

/// An output of g and an input (bit i is x_i) on which the wired f differs from it.
struct Counterexample {
  std::uint32_t input = 0;
  int output = 0;
};

struct Result {
  Verdict verdict = Verdict::undecided;
  /// Why, for people. The wording may change.
  std::string reason;
  /// The record's line in a stream, or its place in a list, counted from 1.
  std::size_t line = 1;
  /// The transform that a search found.
  std::optional<Transform> transform;
  std::optional<Counterexample> counterexample;
};

struct Summary {
  /// Each record counts once. A class that is, or may be, equivalent to an earlier one counts
  /// once more, as refuted or undecided. So all holds if these two are 0.
  std::size_t confirmed = 0, refuted = 0, undecided = 0;
  /// The classes of the member records, and whether no two of them are equivalent.
  std::size_t classes = 0;
  Verdict classes_distinct = Verdict::confirmed;
};

/// Optional callbacks. They run on the calling thread, and may throw to end the check.
struct Observer {
  /// Gets all that the summary counts: the records in order, then the classes that failed.
  std::function<void(const Result&)> on_result;
  /// Gets the progress of each pass over the classes.
  std::function<void(std::size_t done, std::size_t total)> on_classes;
};

/// Checks one record, given as a struct or as a line of JSON. Throws `Error` if it is malformed.
BOOLMATCH_VERIFIER_API Result check(const Record& record, const Options& options = {});
BOOLMATCH_VERIFIER_API Result check(std::string_view json, const Options& options = {});

/// Checks every record, and the member records among them as one classification.
/// Throws `Error` at the first malformed record, or if there is no record.
BOOLMATCH_VERIFIER_API Summary check_all(std::span<const Record> records,
                                         const Options& options = {},
                                         const Observer& observer = {});

/// The same for JSON Lines. Errors read `name:line: cause`.
BOOLMATCH_VERIFIER_API Summary check_stream(std::istream& lines, const std::string& name,
                                            const Options& options = {},
                                            const Observer& observer = {});

}  // namespace boolmatch::verifier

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
///
/// Under `tie`, in[i] may repeat, or be -1 for the constant in_neg[i]. Under `partial`, out[j] may
/// be -1. The pins of a circuit are its inputs and then its latches' states, and its outputs and
/// then their next states.
struct Transform {
  std::vector<int> in, in_neg, out, out_neg;

  bool operator==(const Transform&) const = default;
};

/// What a record says about its functions. `undecided` says nothing, and `partial` speaks only of
/// the outputs that its transform pairs.
enum class Claim { equivalent, different, undecided, partial };

/// Says that under a partial transform, an open output of g differs from an output of f.
struct Leftover {
  int output = 0;
  /// -1 if none is named.
  int nearest = 0;
  bool nearest_negated = false;
  /// Where they differ: character i, '0' or '1', is input i of g. The inputs that only pad g may be
  /// left out, and are then 0. If empty, no input is claimed.
  std::string input{};
};

/// The input of each circuit that clocks its latches, on the falling edge if negated. A transform
/// must drive the one from the other, through an inverter just if the edges differ.
struct Clocks {
  int f = 0;
  bool f_negated = false;
  int g = 0;
  bool g_negated = false;
};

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

  /// Two circuits in AIGER, ASCII or binary, in place of `inputs`, `f` and `g`.
  std::string f_aiger{}, g_aiger{};
  /// Tables with 1 where the value counts, one an output. None means everywhere.
  std::vector<std::string> f_care{}, g_care{};
  /// Inputs of f may be constant or joined, and its outputs unused or used twice.
  bool tie = false;
  /// Outputs of g may be left open, and outputs of f unused.
  bool partial = false;

  /// Further claims about the transform: the number of pins that it negates, the inputs of f whose
  /// values do not matter, where open outputs differ, and that no transform pairs more outputs.
  std::optional<int> inverters{};
  std::vector<int> free_inputs{};
  std::vector<Leftover> leftovers{};
  bool optimal = false;
  /// If not empty: wider tables that depend on just the inputs `support`, and are g on those.
  std::vector<std::string> original{};
  std::vector<int> support{};
  /// An input of g that may help to show two circuits different, written as in `Leftover`.
  std::string hint{};
  /// Is repeated in the result.
  std::string label{};

  /// Only for circuits that both have latches.
  std::optional<Clocks> clocks{};
  /// Sets of inputs of f, and of its outputs, in which any two can trade places.
  std::vector<std::vector<int>> interchangeable_inputs{}, interchangeable_outputs{};
  /// A second transform exists. `another` is one, and claims that by itself.
  bool one_of_many = false;
  std::optional<Transform> another{};
  /// The locks leave one wiring of the inputs, under which f has no output for this one of g.
  /// `hint`, if given, is then an input on which it fails.
  std::optional<int> failing_output{};
  /// No transform makes a numerically smaller table of f.
  bool smallest = false;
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
  /// Marks the confirmed records that make another claim as unexpected.
  std::optional<Claim> expect{};
  /// The paths of two AIGER files. Claims are then checked on these, whatever the records hold.
  std::optional<std::pair<std::string, std::string>> circuits{};
  /// For lines that do not state their own. Without `inputs`, the tables' lengths tell.
  Equivalence equivalence = Equivalence::npn;
  std::optional<int> inputs{};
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
  /// For circuits, the counterexample's whole input, written as in `Leftover`.
  std::string counterexample_input{};
  /// Those of the record.
  Claim claim = Claim::equivalent;
  std::string label{};
  /// Confirmed, but not the claim that `Options::expect` asks for.
  bool unexpected = false;
};

struct Summary {
  /// Each record counts once. A class that is, or may be, equivalent to an earlier one counts
  /// once more, as refuted or undecided. So all holds if these two are 0.
  std::size_t confirmed = 0, refuted = 0, undecided = 0;
  /// The classes of the member records, and whether no two of them are equivalent.
  std::size_t classes = 0;
  Verdict classes_distinct = Verdict::confirmed;
  /// The confirmed records by their claims, members of classes aside.
  std::size_t equivalent = 0, different = 0, partial = 0;
  /// The confirmed records that `Options::expect` objects to.
  std::size_t unexpected = 0;
};

/// Optional callbacks. They run on the calling thread, and may throw to end the check.
struct Observer {
  /// Gets all that the summary counts: the records in order, then the classes that failed.
  std::function<void(const Result&)> on_result;
  /// Gets the progress of each pass over the classes.
  std::function<void(std::size_t done, std::size_t total)> on_classes;
};

/// Checks one record, given as a struct or as a line: JSON, or `F G verdict`. Throws `Error` if it
/// is malformed. Format 3 is read only from lines.
BOOLMATCH_VERIFIER_API Result check(const Record& record, const Options& options = {});
BOOLMATCH_VERIFIER_API Result check(std::string_view json, const Options& options = {});

/// Checks every record, and the member records among them as one classification.
/// Throws `Error` at the first malformed record, or if there is no record.
BOOLMATCH_VERIFIER_API Summary check_all(std::span<const Record> records,
                                         const Options& options = {},
                                         const Observer& observer = {});

/// The same for lines, which may be compressed by gzip or xz. Errors read `name:line: cause`.
BOOLMATCH_VERIFIER_API Summary check_stream(std::istream& lines, const std::string& name,
                                            const Options& options = {},
                                            const Observer& observer = {});

/// Formulas and proofs are written under names that end in this, and renamed when they are whole.
/// A program that dies of a signal can remove the files that it leaves.
BOOLMATCH_VERIFIER_API std::string draft_suffix();

}  // namespace boolmatch::verifier

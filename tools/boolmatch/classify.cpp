// boolmatch classify FILE...
#include <fmt/format.h>

#include "options.hpp"

namespace boolmatch::cli {
namespace {

Classifier classifier_of(const Arguments& arguments) {
  Classifier classifier({.equivalence = equivalence_of(arguments),
                         .form = arguments.has("smallest") ? FormKind::smallest
                                 : arguments.has("count")  ? FormKind::any
                                                           : FormKind::canonical,
                         .shrink = arguments.has("shrink"),
                         .threads = threads_of(arguments)});
  for (const std::string& path : arguments.texts("known")) classifier.load(path);
  classifier.set_limits(limits_of(arguments));
  return classifier;
}

ExitCode run_classify(const Arguments& arguments) {
  arguments.expect_operands(1, SIZE_MAX, "one or more files ('-' is standard input)");
  arguments.expect_at_most_one({"count", "summary"});
  arguments.expect_at_most_one({"each-output", "output"});
  arguments.expect_at_most_one({"count", "json"});
  arguments.expect_once({"output", "top"});
  const bool members = !arguments.has("count") && !arguments.has("summary");
  std::vector<FilePart> files;
  for (const std::string& path : arguments.operands()) files.push_back({path});

  Classifier classifier = classifier_of(arguments);
  const std::size_t known = classifier.classes();
  Progress progress(members);
  Listing listing = listing_of(arguments, progress, "function");
  listing.each_output = arguments.has("each-output");
  listing.mark_new = arguments.has("known");
  if (!members) listing.on_text = nullptr;
  const Tally tally = classify_files(classifier, files, input_options_of(arguments), listing);
  progress.clear();

  std::size_t seen = classifier.classes() - known;
  for (std::size_t index = 0; index < known; ++index) {
    seen += classifier.has_class(index) && classifier.members(index) > 0 ? 1 : 0;
  }
  listing.on_text = print;
  if (arguments.has("count")) print(fmt::format("{}\n", seen));
  if (arguments.has("summary")) list_classes(classifier, listing, known);
  if (listing.mark_new)
    note(fmt::format("{}, {} new", counted(seen, "class"), classifier.classes() - known));
  if (tally.total == 0) warn("the input holds no tables");
  if (tally.undecided == 0) return exit_success;
  note(fmt::format("{} of {} undecided and in no class: a limit was reached", tally.undecided,
                   counted(tally.total, "function")));
  return exit_undecided;
}

}  // namespace

Command classify_command() {
  return {
      "classify",
      "The class, canonical form and transform of every table",
      "Usage: boolmatch classify [OPTIONS] FILE...\n"
      "Each FILE is a list of tables, or a design, which counts as one function. A line of output\n"
      "holds the class, its form f, the wiring of f that gives the table g, and the table's "
      "label.\n",
      "  boolmatch classify tables.hex\n"
      "  boolmatch classify --count cuts.hex.xz\n"
      "  boolmatch classify --shrink --summary luts.csv\n"
      "  boolmatch classify --known earlier.jsonl --each-output design.blif\n"
      "  boolmatch classify --json tables.hex | boolmatch-verify -\n",
      with_input_options({
          {"count", nullptr, "Print only the number of classes"},
          {"summary", nullptr, "Print one row a class"},
          {"shrink", nullptr, "Drop unused inputs first, so that widths can share a class"},
          {"smallest", nullptr,
           "Use the numerically smallest table as the form, as kitty and CIRCT do. Up to 6 inputs"},
          {"each-output", nullptr, "Take each output of a design as a function of its own"},
          {"known", "FILE",
           "Keep the class numbers of an earlier --json run, and mark the new classes. May be "
           "repeated",
           true},
          json_option,
          equivalence_option,
          threads_option,
          time_limit_option,
      }),
      run_classify,
  };
}

}  // namespace boolmatch::cli

// A program as a user of release 1.0 wrote it. It builds and passes against that release, and must
// not change: it names every public call, member and constructor that 1.0 has, positional ones
// included.
#include <boolmatch/boolmatch.hpp>
#include <boolmatch/verifier.hpp>
#include <sstream>

using namespace boolmatch;

namespace {

int failures = 0;

void expect(bool holds, int line) {
  if (!holds) std::cerr << "failed at line " << line << '\n';
  failures += holds ? 0 : 1;
}
#define EXPECT(...) expect(static_cast<bool>(__VA_ARGS__), __LINE__)

// Without a default, so that a new verdict would not compile.
int code_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::equivalent:
      return 0;
    case Verdict::different:
      return 1;
    case Verdict::undecided:
      return 3;
  }
  return 2;
}

const TruthTable mux(3, 0xca);

void values() {
  const TruthTable x = TruthTable::variable(3, 2);
  EXPECT(((x & TruthTable::variable(3, 1)) | (~x & TruthTable::variable(3, 0))) == mux);
  EXPECT(mux.hex() == "ca" && mux.count_ones() == 4 && mux.size() == 8 && mux[1] &&
         mux.words()[0] == 0xca);
  EXPECT(from_bitset(to_bitset(mux)) == mux && mux < mux.padded(4) &&
         word_count(max_inputs) == 1U << 18);
  EXPECT(parse_table("01010011", {3, Radix::binary, true}) == mux);
  EXPECT(Function(mux.padded(5)).shrunk() == mux && Function(mux).support().size() == 3);
  const Transform same = Transform::identity(3);
  const auto [pin, negated] = same.in()[2];
  EXPECT(pin == 2 && !negated && same.then(same.inverse()).apply(mux) == mux &&
         same.allowed_by(Equivalence::p));
  EXPECT(version().starts_with("1.") && canonical_form_version == 1);
}

void matching() {
  MatchStatistics statistics;
  const MatchOptions options{Equivalence::p, Pipeline::paper, 3, {}, {}, true, true, {}};
  const MatchResult result = match(mux, TruthTable(3, 0xe4), options, &statistics);
  std::ostringstream text;
  text << *result.transform;
  EXPECT(code_of(result.verdict) == 0 && text.str() == "y0 <- x1, y1 <- x2, y2 <- x0, g <- f");
  EXPECT(statistics.front().stage == "minterms" && statistics.front().entered == 1);
  const MatchResult other = match(mux, TruthTable(3, 0xe8), {.explain = true});
  const auto& [signature, of_f, of_g] = *other.difference;
  EXPECT(other.stage == "sensitivity" && !signature.empty() && of_f != of_g);
  EXPECT(code_of(match(mux, TruthTable(3, 0xe4), {.locked_inputs = {{2, 2}}}).verdict) == 1);
  EXPECT(code_of(match(mux, mux, {.limits = {std::chrono::seconds(0)}}).verdict) == 3);
  const auto [order, generators, swappable] = *symmetries(TruthTable(3, 0xe8), Equivalence::p);
  EXPECT(order == "6" && !generators.empty() && swappable.size() == 1);
}

void forms() {
  const auto [form, transform] = canonical_form(mux);
  EXPECT(form[0].hex() == "d8" && transform.apply(form) == mux &&
         canonical_form(mux, Equivalence::npn, {}));
  EXPECT(smallest_form(mux).form[0].hex() == "1b" &&
         circt_form(mux).form == smallest_form(mux).form);
  EXPECT(to_kitty(transform).perm.size() == 3 && to_circt(transform).input_permutation.size() == 3);
  Classifier classifier;
  for (std::uint64_t word = 0; word < 256; ++word) classifier.add(TruthTable(3, word));
  const auto [class_index, wiring] = *classifier.add({mux});
  EXPECT(classifier.classes() == 14 && wiring.apply(classifier.form(class_index)) == mux);
}

void signatures() {
  EXPECT(local_sensitivity(mux, 1) == 2 &&
         ordered_sensitivity_vector(mux, Side::one).sensitivity() == 2);
  EXPECT(sensitivity_domain(mux, 2).count() == 4 &&
         sensitivity_graph(mux, 2).edges.size() == domain_signature(mux, 2).edges);
  EXPECT(cofactor_signature(mux) == std::vector<std::uint32_t>{1, 1, 2} &&
         symmetry_signature(mux).size() == 3);
  EXPECT(higher_order_symmetry_signature(mux).size() == 3);
  const auto ones = [](const TruthTable& f) {
    return SignatureValue(1, static_cast<std::int64_t>(f.count_ones()));
  };
  const TheoremReport report = check_signature("ones", ones, Equivalence::np, {2, 4, 1, 1});
  EXPECT(report.holds() && report.powers.front().told_apart == 9 &&
         check_theorems({1, 2, 1, 1}).holds());
}

void readers() {
  std::istringstream pla(".i 2\n.o 1\n.ilb a b\n.ob y\n11 1\n00 -\n");
  const Design design =
      read_design(pla, DesignFormat::pla, "and.pla", {DontCares::zero, "y", false});
  EXPECT(design.name == "and" && design.input_names[1] == "b" &&
         design.function == parse_expression("p & q").function);
  try {
    parse_expression("a &");
    EXPECT(false);
  } catch (const InputError& error) {
    EXPECT(error.file().empty() && !error.cause().empty());
  }
  std::istringstream genlib("GATE nor 3 Y=!(A+B);\nGATE nand 2 Y=!(A*B);\n");
  auto [cells, skipped, warnings] = read_library(genlib, "cells.genlib");
  cells.push_back({"mux", 4, {"a", "b", "s"}, {"y"}, mux});
  const CellIndex built(cells, Equivalence::npn);
  CellIndex index(std::vector<Cell>{});
  index = built;
  const auto [cell, transform] = index.find(design.function).front();
  EXPECT(cell == 1 && transform.apply(index.cells()[cell].function) == design.function &&
         index.classes().size() == 2);
}

void verifying() {
  verifier::Record record;
  record.inputs = 3;
  record.f = {"ca"};
  record.g = {"e8"};
  record.claim = verifier::Claim::different;
  EXPECT(verifier::check(record).verdict == verifier::Verdict::confirmed);
  record.g = {"e4"};
  EXPECT(verifier::check(record).transform);
}

}  // namespace

int main() try {
  for (const auto part : {values, matching, forms, signatures, readers, verifying}) part();
  return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

// The signatures of a function, and its K-sensitivity graphs for Graphviz.
#include "base/core/contract.hpp"
#include "base/kernels/cube_map.hpp"
#include "boolmatch/report.hpp"
#include "boolmatch/signatures.hpp"
#include "records/record.hpp"
#include "tables/signature/sensitivity.hpp"

namespace boolmatch {
namespace {

using records::Record;

/// Wider functions have too many points to list, and larger graphs too many to draw.
constexpr unsigned most_inputs_listed = 8;
constexpr std::size_t most_points_drawn = std::size_t{1} << 16;

constexpr std::array<Side, 3> sides = {Side::both, Side::zero, Side::one};

struct BlockMeasure {
  const char *name, *symbol, *vector, *key, *vector_key;
  OrderedSensitivityVector (*ordered)(const TruthTable&, Side);
};

/// Those that take a table of this width.
std::span<const BlockMeasure> block_measures(const TruthTable& f) {
  static constexpr std::array<BlockMeasure, 2> measures = {{
      {"block sensitivity", "bs", "OBV", "block_sensitivity", "obv",
       ordered_block_sensitivity_vector},
      {"certificate complexity", "C", "OCV", "certificate_complexity", "ocv",
       ordered_certificate_vector},
  }};
  return std::span(measures).first(f.inputs() <= max_block_inputs ? measures.size() : 0);
}

std::vector<unsigned> local_sensitivities(const TruthTable& f) {
  std::vector<unsigned> values(f.size());
  for (std::size_t x = 0; x < f.size(); ++x) values[x] = local_sensitivity(f, x);
  return values;
}

/// Calls `visit(k, signature)` for each domain of the side that is not empty, the largest K first.
template <class Visit>
void for_each_domain(const TruthTable& f, Side side, const OrderedSensitivityVector& vector,
                     const Visit& visit) {
  for (unsigned k = f.inputs() + 1; k-- > 0;) {
    if (vector.count[k] != 0) visit(k, domain_signature(f, k, side));
  }
}

std::vector<std::string> higher_order_classes(const TruthTable& f) {
  std::vector<std::string> classes;
  for (const auto& [size, partners] : higher_order_symmetry_signature(f)) {
    classes.push_back(concat(size, ':', partners));
  }
  return classes;
}

std::string as_text(const TruthTable& f) {
  std::string text;
  const auto row = [&](const std::string& name, const auto&... value) {
    append(text, name, std::string(name.size() < 28 ? 28 - name.size() : 1, ' '), value..., '\n');
  };
  row("inputs", f.inputs());
  row("minterms |f|", f.count_ones());
  if (f.inputs() <= most_inputs_listed) {
    row("local sensitivity s(f,x)", join(local_sensitivities(f), " "), "  (from x = 0 up)");
  }
  const SensitivityVectors vectors(f);
  for (const Side side : sides) {
    row(concat("sensitivity s", superscript(side)), vectors[side].sensitivity());
    row(concat("average sensitivity s", superscript(side)), vectors[side].average_sensitivity());
    row(concat("OSV", superscript(side)), describe(vectors[side]));
    for_each_domain(f, side, vectors[side], [&](unsigned k, const DomainSignature& domain) {
      row(concat("  domain ", k, "-SD", superscript(side)), counted(domain.points, "point"), ", ",
          counted(domain.edges, "edge"), ", average Hamming distance ",
          domain.average_hamming_distance());
    });
  }
  row("cofactor counts", '{', join(cofactor_signature(f), ", "), '}');
  row("symmetry classes", '{', join(symmetry_signature(f), ", "), '}');
  row("higher-order symmetry", '{', join(higher_order_classes(f), ", "), "}  (size:partners)");
  for (const BlockMeasure& measure : block_measures(f)) {
    for (const Side side : sides) {
      const OrderedSensitivityVector vector = measure.ordered(f, side);
      row(concat(measure.name, ' ', measure.symbol, superscript(side)), vector.sensitivity());
      row(concat(measure.vector, superscript(side)), describe(vector));
    }
  }
  return text;
}

std::string as_record(const TruthTable& f, const std::string& output) {
  std::string text;
  Record record(text, "signatures");
  record.raw("inputs", f.inputs()).function("f", f).string("output", output);
  record.raw("minterms", f.count_ones());
  if (f.inputs() <= most_inputs_listed) {
    record.json("local_sensitivity", local_sensitivities(f));
  }
  const SensitivityVectors vectors(f);
  for (const Side side : sides) {
    const OrderedSensitivityVector& vector = vectors[side];
    const auto key = [side](const char* name) { return concat(name, superscript(side)); };
    records::Json domains = records::Json::array();
    for_each_domain(f, side, vector, [&](unsigned k, const DomainSignature& domain) {
      domains.push_back({{"k", k},
                         {"points", domain.points},
                         {"edges", domain.edges},
                         {"hamming_sum", domain.hamming_sum},
                         {"average_hamming_distance", domain.average_hamming_distance()}});
    });
    record.raw(key("sensitivity"), vector.sensitivity());
    record.raw(key("average_sensitivity"), vector.average_sensitivity());
    record.json(key("osv"), std::span(vector.count).first(f.inputs() + 1));
    record.json(key("domains"), domains);
  }
  record.json("cofactors", cofactor_signature(f));
  record.json("symmetry", symmetry_signature(f));
  record.json("higher_order_symmetry", higher_order_symmetry_signature(f));
  for (const BlockMeasure& measure : block_measures(f)) {
    for (const Side side : sides) {
      const OrderedSensitivityVector vector = measure.ordered(f, side);
      record.raw(concat(measure.key, superscript(side)), vector.sensitivity());
      record.json(concat(measure.vector_key, superscript(side)),
                  std::span(vector.count).first(f.inputs() + 1));
    }
  }
  record.end();
  return text;
}

}  // namespace

std::string report_signatures(const Design& design, Style style) {
  const Function& function = design.function;
  require(design.output_names.size() == function.outputs(), "report_signatures",
          "a name for each output");
  std::string text;
  for (unsigned j = 0; j < function.outputs(); ++j) {
    const std::string& name = design.output_names[j];
    if (style == Style::text && function.outputs() > 1)
      append(text, j > 0 ? "\n" : "", "output ", name, '\n');
    text += style == Style::json ? as_record(function[j], name) : as_text(function[j]);
  }
  return text;
}

/// Points are labelled with x0 rightmost, and filled where f is 1.
std::string sensitivity_dot(const TruthTable& f, unsigned k, Side side) {
  require(k <= max_inputs, "sensitivity_dot", "a K of at most 24");
  if (ordered_sensitivity_vector(f, side).count[k] > most_points_drawn) {
    throw InputError(concat("the graph has more than the limit of ", most_points_drawn, " points"));
  }
  const SensitivityGraph graph = sensitivity_graph(f, k, side);
  std::string text = concat("graph \"", k, "-SG", superscript(side), "\" {\n");
  for (std::size_t x = graph.vertices.find_first(); x < f.size(); x = graph.vertices.find_next(x)) {
    append(text, "  ", x, " [label=\"");
    for (unsigned i = f.inputs(); i-- > 0;) text += contains(x, i) ? '1' : '0';
    append(text, f[x] ? "\", style=filled];\n" : "\"];\n");
  }
  for (const auto& [from, to] : graph.edges) append(text, "  ", from, " -- ", to, ";\n");
  return text + "}\n";
}

}  // namespace boolmatch

// The calls on one function or one pair, and the readers of designs and cells.
#include "boolmatch/boolmatch.hpp"
#include "bridge.hpp"
#include "core/text.hpp"

namespace boolmatch::python {
namespace {

using Pins = std::vector<std::pair<unsigned, unsigned>>;

/// Work on a small function is over sooner than a thread could start.
void run_on(const Function& function, Seconds time_limit,
            const std::function<void(const Limits&)>& work) {
  if (function.inputs() <= 8 && function.outputs() == 1) return work(limits_of(time_limit));
  interruptibly(time_limit, work);
}

template <class Call>
auto without_gil(const Call& call) {
  const py::gil_scoped_release released;
  return call();
}

std::vector<Lock> locks_of(const Pins& pins) {
  std::vector<Lock> locks;
  for (const auto& [f_pin, g_pin] : pins) locks.push_back({f_pin, g_pin});
  return locks;
}

py::tuple match_pair(const RawFunction& raw_f, const RawFunction& raw_g,
                     const std::string& equivalence, const std::string& pipeline,
                     const Pins& locked_inputs, const Pins& locked_outputs, bool fewest_inverters,
                     Seconds time_limit) {
  const Function f = function_of(raw_f);
  const Function g = function_of(raw_g);
  MatchOptions options{.equivalence = equivalence_of(equivalence),
                       .pipeline = pipeline_of(pipeline),
                       .locked_inputs = locks_of(locked_inputs),
                       .locked_outputs = locks_of(locked_outputs),
                       .fewest_inverters = fewest_inverters};
  MatchResult result;
  run_on(f.inputs() > g.inputs() ? f : g, time_limit, [&](const Limits& limits) {
    options.limits = limits;
    result = match(f, g, options);
  });
  const char* verdict = result.verdict == Verdict::equivalent  ? "equivalent"
                        : result.verdict == Verdict::different ? "different"
                                                               : "undecided";
  return py::make_tuple(verdict, result.stage,
                        result.transform ? py::cast(raw(*result.transform)) : py::none());
}

py::object form_of(const RawFunction& raw_f, const std::string& equivalence, bool smallest,
                   Seconds time_limit) {
  const Function f = function_of(raw_f);
  const Equivalence kind = equivalence_of(equivalence);
  if (smallest && f.outputs() > 1) throw std::invalid_argument("smallest_form needs one output");
  std::optional<CanonicalForm> found;
  run_on(f, time_limit, [&](const Limits& limits) {
    found = smallest ? smallest_form(f[0], kind) : canonical_form(f, kind, limits);
  });
  if (!found) return py::none();
  return py::make_tuple(raw(found->form), raw(found->transform));
}

py::object symmetries_of(const RawFunction& raw_f, const std::string& equivalence,
                         Seconds time_limit) {
  const Function f = function_of(raw_f);
  const Equivalence kind = equivalence_of(equivalence);
  std::optional<Symmetries> found;
  run_on(f, time_limit, [&](const Limits& limits) { found = symmetries(f, kind, limits); });
  if (!found) return py::none();
  py::list generators;
  for (const Transform& generator : found->generators) generators.append(raw(generator));
  py::list swappable;
  for (const std::vector<Wire>& wires : found->swappable) {
    py::list set;
    for (const Wire wire : wires) set.append(py::make_tuple(wire.pin, wire.negated));
    swappable.append(set);
  }
  return py::make_tuple(found->order, generators, swappable);
}

TruthTable table_of(const RawFunction& raw_f) {
  const Function f = function_of(raw_f);
  if (f.outputs() > 1) throw std::invalid_argument("a signature needs one output");
  return f[0];
}

/// The package checks `side`.
Side side_of(std::optional<bool> side) {
  return !side ? Side::both : *side ? Side::one : Side::zero;
}

void bind_signatures(py::module_& module) {
  using Which = std::optional<bool>;
  module.def(
      "local_sensitivity",
      [](const RawFunction& f, std::size_t point) { return local_sensitivity(table_of(f), point); },
      "f"_a, "point"_a);
  module.def(
      "ordered_sensitivity_vector",
      [](const RawFunction& f, Which side) {
        const auto vector = ordered_sensitivity_vector(table_of(f), side_of(side));
        return py::make_tuple(vector.count, vector.sensitivity(), vector.average_sensitivity());
      },
      "f"_a, "side"_a);
  module.def(
      "sensitivity_domain",
      [](const RawFunction& f, unsigned k, Which side) {
        return raw(from_bitset(sensitivity_domain(table_of(f), k, side_of(side))));
      },
      "f"_a, "k"_a, "side"_a);
  module.def(
      "sensitivity_edges",
      [](const RawFunction& f, unsigned k, Which side) {
        return bytes_of(sensitivity_graph(table_of(f), k, side_of(side)).edges);
      },
      "f"_a, "k"_a, "side"_a);
  module.def(
      "domain_signature",
      [](const RawFunction& f, unsigned k, Which side) {
        const DomainSignature found = domain_signature(table_of(f), k, side_of(side));
        return py::make_tuple(found.points, found.edges, found.hamming_sum,
                              found.average_hamming_distance());
      },
      "f"_a, "k"_a, "side"_a);
  module.def(
      "cofactor_signature", [](const RawFunction& f) { return cofactor_signature(table_of(f)); },
      "f"_a);
  module.def(
      "symmetry_signature", [](const RawFunction& f) { return symmetry_signature(table_of(f)); },
      "f"_a);
  module.def(
      "higher_order_symmetry_signature",
      [](const RawFunction& f) { return higher_order_symmetry_signature(table_of(f)); }, "f"_a);
}

py::tuple fields_of(const Design& design) {
  return py::make_tuple(text(design.name), texts(design.input_names), texts(design.output_names),
                        raw(design.function), texts(design.warnings));
}

py::tuple design_in(const std::string& path, const std::string& dont_cares,
                    const std::optional<std::string>& output, bool lsb_first) {
  const ReadOptions options{dont_cares_of(dont_cares), output, lsb_first};
  return fields_of(without_gil([&] { return read_design(path, options); }));
}

py::tuple library_in(const std::string& path) {
  const CellLibrary library = without_gil([&] { return read_library(path); });
  py::list cells;
  for (const Cell& cell : library.cells) {
    cells.append(py::make_tuple(text(cell.name), cell.area, texts(cell.input_names),
                                texts(cell.output_names), raw(cell.function)));
  }
  py::list skipped;
  for (const SkippedCell& cell : library.skipped) {
    skipped.append(py::make_tuple(text(cell.name), text(cell.reason)));
  }
  return py::make_tuple(cells, skipped, texts(library.warnings));
}

CellIndex index_of(const std::vector<std::pair<RawFunction, double>>& given,
                   const std::string& equivalence) {
  std::vector<Cell> cells;
  cells.reserve(given.size());
  for (const auto& [f, area] : given) cells.push_back({.area = area, .function = function_of(f)});
  const Equivalence kind = equivalence_of(equivalence);
  return without_gil([&] { return CellIndex(std::move(cells), kind); });
}

py::list find_cells(const CellIndex& index, const RawFunction& query) {
  py::list found;
  for (const CellMatch& match : index.find(function_of(query))) {
    found.append(py::make_tuple(match.cell, raw(match.transform)));
  }
  return found;
}

void bind_values(py::module_& module) {
  module.def(
      "parse_table",
      [](const std::string& table, std::optional<unsigned> inputs,
         const std::optional<std::string>& radix,
         bool lsb_first) { return raw(parse_table(table, spelling_of(inputs, radix, lsb_first))); },
      "table"_a, "inputs"_a, "radix"_a, "lsb_first"_a);
  module.def(
      "support", [](const RawFunction& f) { return function_of(f).support(); }, "f"_a);
  module.def(
      "shrunk", [](const RawFunction& f) { return raw(function_of(f).shrunk()); }, "f"_a);
  module.def(
      "padded",
      [](const RawFunction& f, unsigned inputs) { return raw(function_of(f).padded(inputs)); },
      "f"_a, "inputs"_a);
  module.def(
      "apply",
      [](const RawTransform& transform, const RawFunction& f) {
        return raw(transform_of(transform).apply(function_of(f)));
      },
      "transform"_a, "f"_a);
  module.def(
      "inverse",
      [](const RawTransform& transform) { return raw(transform_of(transform).inverse()); },
      "transform"_a);
  module.def(
      "then",
      [](const RawTransform& first, const RawTransform& second) {
        return raw(transform_of(first).then(transform_of(second)));
      },
      "first"_a, "second"_a);
  module.def(
      "wiring", [](const RawTransform& transform) { return concat(transform_of(transform)); },
      "transform"_a);
}

}  // namespace

void bind_functions(py::module_& module) {
  bind_values(module);
  bind_signatures(module);
  module.def("match", match_pair, "f"_a, "g"_a, "equivalence"_a, "pipeline"_a, "locked_inputs"_a,
             "locked_outputs"_a, "fewest_inverters"_a, "time_limit"_a);
  module.def("form", form_of, "f"_a, "equivalence"_a, "smallest"_a, "time_limit"_a);
  module.def("symmetries", symmetries_of, "f"_a, "equivalence"_a, "time_limit"_a);
  module.def("read_design", design_in, "path"_a, "dont_cares"_a, "output"_a, "lsb_first"_a);
  module.def(
      "parse_expression",
      [](const std::string& expression) { return fields_of(parse_expression(expression)); },
      "expression"_a);
  module.def("read_library", library_in, "path"_a);
  py::class_<CellIndex>(module, "CellIndex", py::module_local())
      .def(py::init(&index_of), "cells"_a, "equivalence"_a)
      .def("find", find_cells, "query"_a)
      .def("classes", &CellIndex::classes);
}

}  // namespace boolmatch::python

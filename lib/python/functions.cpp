// The calls on one table or one transform.
#include <sstream>

#include "boolmatch/boolmatch.hpp"
#include "bridge.hpp"

namespace boolmatch::python {
namespace {

/// Work on a small function is over sooner than a thread could start.
void run_on(const Function& function, Seconds time_limit,
            const std::function<void(const Limits&)>& work) {
  if (function.inputs() <= 8 && function.outputs() == 1) return work(limits_of(time_limit));
  interruptibly(time_limit, work);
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
  if (f.outputs() > 1) throw std::invalid_argument("this needs one output");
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
      "wiring",
      [](const RawTransform& transform) {
        return (std::ostringstream() << transform_of(transform)).str();
      },
      "transform"_a);
  module.def(
      "cofactor",
      [](const RawFunction& f, unsigned input, bool value) {
        std::vector<TruthTable> tables;
        const Function function = function_of(f);
        for (const TruthTable& table : function.tables())
          tables.push_back(table.cofactor(input, value));
        return raw(Function(std::move(tables)));
      },
      "f"_a, "input"_a, "value"_a);
  module.def(
      "formula",
      [](const RawFunction& f, const std::vector<std::string>& names) {
        return short_formula(table_of(f), names);
      },
      "f"_a, "names"_a);
  module.def(
      "sensitivity_dot",
      [](const RawFunction& f, unsigned k, std::optional<bool> side) {
        return sensitivity_dot(table_of(f), k, side_of(side));
      },
      "f"_a, "k"_a, "side"_a);
}

}  // namespace

void bind_functions(py::module_& module) {
  bind_values(module);
  bind_signatures(module);
  module.def("form", form_of, "f"_a, "equivalence"_a, "smallest"_a, "time_limit"_a);
  module.def("symmetries", symmetries_of, "f"_a, "equivalence"_a, "time_limit"_a);
}

}  // namespace boolmatch::python

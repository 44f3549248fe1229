// The calls on functions with named pins: reading, comparing, cells, cuts and finding.
#include <sstream>

#include "bridge.hpp"

namespace boolmatch::python {
namespace {

using Pins = std::vector<std::pair<unsigned, unsigned>>;
using Texts = std::vector<std::string>;

template <class Value>
py::object raw_or_none(const std::optional<Value>& value) {
  return value ? py::cast(raw(*value)) : py::none();
}

py::tuple fields_of(const Design& design) {
  py::list ports;
  for (const auto& [name, direction, range, pins] : design.ports) {
    ports.append(py::make_tuple(
        text(name), static_cast<int>(direction),
        range ? py::object(py::make_tuple(range->left, range->right)) : py::none(), texts(pins)));
  }
  return py::make_tuple(text(design.name), texts(design.input_names), texts(design.output_names),
                        raw(design.function), raw_or_none(design.care), texts(design.module_inputs),
                        texts(design.module_outputs), ports);
}

py::tuple with_warnings(const Design& design) {
  return py::make_tuple(fields_of(design), texts(design.warnings));
}

Operand operand_of(const RawDesign& given) {
  const auto& [name, inputs, outputs, function, care, module_inputs, module_outputs, ports] = given;
  Design design{name, inputs, outputs, function_of(function), {}, module_inputs, module_outputs};
  if (care) design.care = function_of(*care);
  for (const auto& [port, direction, range, pins] : ports) {
    design.ports.push_back({port, static_cast<ModulePort::Direction>(direction), {}, pins});
    if (range) design.ports.back().range = {range->first, range->second};
  }
  return design;
}

/// Runs a reader that may take long.
template <class Read>
auto reading(const py::dict& options, const Read& read) {
  InputOptions input = input_options_of(options);
  std::optional<decltype(read(input))> result;
  interruptibly({}, [&](const Limits& limits) {
    input.design.limits.cancel = limits.cancel;
    result = read(input);
  });
  return std::move(*result);
}

void bind_circuit(py::module_& module) {
  // Signals cross as their codes.
  static constexpr auto signal = [](std::uint32_t code) {
    return Signal(code / 2).negated_if(code % 2 == 1);
  };
  py::class_<Circuit>(module, "Circuit", py::module_local())
      .def(py::init())
      .def(
          "add_input",
          [](Circuit& self, std::string name) { return self.add_input(std::move(name)).code(); },
          "name"_a)
      .def(
          "add_output",
          [](Circuit& self, std::uint32_t code, std::string name) {
            self.add_output(signal(code), std::move(name));
          },
          "signal"_a, "name"_a)
      .def(
          "add_latch",
          [](Circuit& self, std::string name, std::optional<bool> initial) {
            using enum Circuit::Initial;
            return self.add_latch(std::move(name), !initial   ? unknown
                                                   : *initial ? one
                                                              : zero)
                .code();
          },
          "name"_a, "initial"_a)
      .def(
          "set_next_state",
          [](Circuit& self, std::uint32_t state, std::uint32_t next) {
            const auto latches = self.latches();
            const auto latch =
                std::ranges::lower_bound(latches, signal(state), {}, &Circuit::Latch::state);
            require(latch != latches.end() && latch->state == signal(state), "set_next_state",
                    "the state of a latch");
            self.set_next_state(latch - latches.begin(), signal(next));
          },
          "state"_a, "next"_a)
      .def(
          "both",
          [](Circuit& self, std::uint32_t a, std::uint32_t b) {
            return self.both(signal(a), signal(b)).code();
          },
          "a"_a, "b"_a)
      .def("sizes",
           [](const Circuit& self) {
             return py::make_tuple(self.inputs().size(), self.outputs().size(),
                                   self.latches().size(), self.gates());
           })
      .def("texts",
           [](const Circuit& self) {
             return py::make_tuple(text(self.name), texts(self.source_names()),
                                   texts(self.sink_names()), texts(self.warnings));
           })
      .def(
          "simulate",
          [](const Circuit& self, const std::string& patterns, std::size_t words) {
            std::vector<std::uint64_t> values(patterns.size() / 8);
            patterns.copy(reinterpret_cast<char*>(values.data()), 8 * values.size());
            return bytes_of(self.simulate(values, words));
          },
          "patterns"_a, "words"_a);
}

void bind_operand(py::module_& module) {
  py::class_<Operand>(module, "Operand", py::module_local())
      .def("fits_tables", &Operand::fits_tables)
      .def("design",
           [](const Operand& self) {
             return with_warnings(*without_gil([&] { return &self.design(); }));
           })
      .def("circuit",
           [](const Operand& self) { return without_gil([&] { return Circuit(self.circuit()); }); })
      .def("texts",
           [](const Operand& self) {
             const PinNames names = pin_names(self);
             return py::make_tuple(texts(names.inputs), texts(names.outputs),
                                   texts(self.warnings()));
           })
      .def(
          "report",
          [](const Operand& self, bool json) { return text(report(self, style_of(json))); },
          "json"_a);
  module.def("operand_of_design", operand_of, "design"_a);
  module.def(
      "operand_of_circuit", [](const Circuit& circuit) { return Operand(circuit); }, "circuit"_a);
  module.def(
      "read_operand",
      [](const std::string& given, const py::dict& options) {
        return reading(options,
                       [&](const InputOptions& input) { return read_operand(given, input); });
      },
      "given"_a, "options"_a);
  module.def(
      "read_circuit",
      [](const std::string& path, const py::dict& options) {
        return reading(options,
                       [&](const InputOptions& input) { return read_circuit(path, input.design); });
      },
      "path"_a, "options"_a);
  module.def(
      "read_design",
      [](const std::string& path, const py::dict& options) {
        return with_warnings(reading(
            options, [&](const InputOptions& input) { return read_design(path, input.design); }));
      },
      "path"_a, "options"_a);
  module.def(
      "parse_expression",
      [](const std::string& expression) { return with_warnings(parse_expression(expression)); },
      "expression"_a);
  module.def(
      "apply_wiring",
      [](const RawWiring& wiring, const Operand& f, std::size_t inputs) {
        return wiring_of(wiring).apply(f.circuit(), inputs);
      },
      "wiring"_a, "f"_a, "inputs"_a);
  module.def(
      "wiring_text",
      [](const RawWiring& wiring) { return (std::ostringstream() << wiring_of(wiring)).str(); },
      "wiring"_a);
}

std::vector<Lock> locks_of(const Pins& pins) {
  std::vector<Lock> locks;
  locks.reserve(pins.size());
  for (const auto& [f_pin, g_pin] : pins) locks.push_back({f_pin, g_pin});
  return locks;
}

Comparison compare_pair(const Operand& f, const Operand& g, const py::dict& given) {
  const auto get = [&](const char* key) { return given[key].cast<std::string>(); };
  const std::array<std::string, 3> engines = {"automatic", "tables", "circuits"};
  const auto* engine = std::ranges::find(engines, get("engine"));
  require(engine != engines.end(), "engine", "to be automatic, tables or circuits");
  CompareOptions options{{.equivalence = equivalence_of(get("equivalence")),
                          .pipeline = pipeline_of(get("pipeline")),
                          .max_iter = given["max_iter"].cast<unsigned>(),
                          .locked_inputs = locks_of(given["locked_inputs"].cast<Pins>()),
                          .locked_outputs = locks_of(given["locked_outputs"].cast<Pins>()),
                          .fewest_inverters = given["fewest_inverters"].cast<bool>(),
                          .explain = true},
                         given["lock"].cast<Texts>(),
                         static_cast<Engine>(engine - engines.begin()),
                         given["partial"].cast<bool>(),
                         given["tie"].cast<bool>()};
  options.seed = given["seed"].cast<std::uint64_t>();
  options.without = given["without"].cast<Texts>();
  options.ignore_initial_values = given["ignore_initial_values"].cast<bool>();
  const py::object progress = given["progress"];
  if (!progress.is_none()) {
    options.on_progress = [&progress](const CircuitProgress& now) {
      const py::gil_scoped_acquire acquired;
      progress(now.stage, now.inputs_placed, now.outputs_proved);
    };
  }
  const auto threads = given["threads"].cast<unsigned>();
  std::optional<Comparison> result;
  const auto work = [&](const Limits& limits) {
    options.match.limits = limits;
    options.match.limits.threads = threads;
    result = compare(f, g, options);
    result->options.on_progress = nullptr;
  };
  // Work on small tables is over sooner than a thread could start.
  const auto small = [](const Operand& side) {
    return side.fits_tables() && side.input_names().size() <= 8 && side.output_names().size() == 1;
  };
  const auto time_limit = given["time_limit"].cast<Seconds>();
  const bool quick = small(f) && small(g) && !options.tie && !options.partial;
  quick ? work(limits_of(time_limit)) : interruptibly(time_limit, work);
  return std::move(*result);
}

py::dict details_of(const Comparison& result) {
  const PinNames f = pin_names(result.f);
  const PinNames g = pin_names(result.g);
  py::dict details("f_in"_a = texts(f.inputs), "f_out"_a = texts(f.outputs),
                   "g_in"_a = texts(g.inputs), "g_out"_a = texts(g.outputs),
                   "candidate"_a = raw_or_none(result.candidate),
                   "one_of_many"_a = result.one_of_many,
                   "interchangeable_inputs"_a = result.interchangeable_inputs,
                   "interchangeable_outputs"_a = result.interchangeable_outputs,
                   "free_inputs"_a = result.free_inputs, "optimal"_a = result.optimal,
                   "fewest_unproved"_a = result.fewest_unproved,
                   "full_match_ruled_out"_a = result.verdict == Verdict::different,
                   "warnings"_a = texts(result.warnings), "text"_a = text(report(result)));
  const NamedWiring named = result.wiring ? named_wiring(*result.wiring, f, g) : NamedWiring();
  details["named_wiring"] = texts(named.inputs) + texts(named.outputs);
  details["reason"] = py::none();
  details["failing_input"] = py::none();
  if (const auto& reason = result.reason) {
    details["reason"] = text(reason->text);
    if (!reason->input.empty()) details["failing_input"] = reason->input;
  }
  py::list leftovers;
  for (const Leftover& left : result.leftovers) {
    leftovers.append(py::make_tuple(left.output,
                                    left.nearest.is_pin() ? py::cast(left.nearest.pin) : py::none(),
                                    left.nearest.negated, left.input, left.rate));
  }
  py::list statistics;
  for (const StageStatistics& stage : result.statistics) {
    statistics.append(py::make_tuple(stage.stage, stage.entered, stage.decided,
                                     std::chrono::duration<double>(stage.time).count(), stage.work,
                                     stage.gains));
  }
  details["leftovers"] = leftovers;
  details["statistics"] = statistics;
  return details;
}

void bind_comparison(py::module_& module) {
  py::class_<Comparison>(module, "Comparison", py::module_local())
      .def("outcome",
           [](const Comparison& self) {
             constexpr std::array verdicts = {"equivalent", "different", "undecided"};
             return py::make_tuple(
                 self.is_partial() ? "partial" : verdicts[static_cast<std::size_t>(self.verdict)],
                 self.stage, raw_or_none(self.wiring));
           })
      .def("warnings", [](const Comparison& self) { return texts(self.warnings); })
      .def("details", details_of)
      .def("record", [](const Comparison& self) { return record(self); })
      .def("verilog", [](const Comparison& self) {
        require(self.wiring.has_value(), "verilog", "a result with a wiring");
        return verilog_wrapper(self.f, self.g, *self.wiring);
      });
  module.def("compare", compare_pair, "f"_a, "g"_a, "options"_a);
}

py::tuple library_in(const Texts& paths, bool all_cells, const Texts& exclude) {
  const CellLibrary library = without_gil([&] {
    return read_usable_cells(paths, {all_cells, exclude});
  });
  py::list cells;
  for (const Cell& cell : library.cells) {
    cells.append(py::make_tuple(text(cell.name), cell.area, texts(cell.input_names),
                                texts(cell.output_names), raw(cell.function),
                                text(cell.restriction), cell.has_area));
  }
  py::list skipped;
  for (const SkippedCell& cell : library.skipped)
    skipped.append(py::make_tuple(text(cell.name), text(cell.reason)));
  return py::make_tuple(cells, skipped, texts(library.warnings));
}

using RawCell = std::tuple<std::string, double, Texts, Texts, RawFunction, std::string, bool>;

CellIndex index_of(const std::vector<RawCell>& given, const std::string& equivalence, bool tie) {
  std::vector<Cell> cells;
  cells.reserve(given.size());
  for (const auto& [name, area, inputs, outputs, f, restriction, has_area] : given) {
    cells.push_back({name, area, inputs, outputs, function_of(f), restriction, has_area});
  }
  const Equivalence kind = equivalence_of(equivalence);
  return without_gil(
      [&] { return CellIndex(std::move(cells), kind, tie ? Ties::allowed : Ties::forbidden); });
}

void bind_cells(py::module_& module) {
  using Self = const CellIndex&;
  module.def("read_library", library_in, "paths"_a, "all_cells"_a, "exclude"_a);
  py::class_<CellIndex>(module, "CellIndex", py::module_local())
      .def(py::init(&index_of), "cells"_a, "equivalence"_a, "tie"_a)
      .def("classes", &CellIndex::classes)
      .def(
          "find",
          [](Self self, const RawFunction& query) {
            py::list found;
            for (const CellMatch& match : self.find(function_of(query)))
              found.append(py::make_tuple(match.cell, raw(match.transform)));
            return found;
          },
          "query"_a)
      .def(
          "lookup",
          [](Self self, const RawFunction& query) {
            const CellHits hits = self.lookup(function_of(query));
            py::list found;
            for (std::size_t hit = 0; hit < hits.size(); ++hit)
              found.append(py::make_tuple(hits.cell(hit), raw(hits.wiring(hit))));
            return found;
          },
          "query"_a)
      .def(
          "rank",
          [](Self self, const Operand& query, Seconds time_limit) {
            CellRanking ranking;
            interruptibly(time_limit, [&](const Limits& limits) {
              ranking = self.rank({query.design().function, query.design().care}, limits);
            });
            if (ranking.undecided) throw LimitError("the time limit was reached");
            py::list found;
            for (const CellChoice& choice : ranking.choices)
              found.append(py::make_tuple(choice.cell, raw(choice.wiring)));
            return py::make_tuple(found, report(self, query.design(), ranking, Style::json));
          },
          "query"_a, "time_limit"_a)
      .def(
          "wirings",
          [](Self self, std::size_t cell, const Operand& query, std::optional<std::size_t> most,
             Seconds time_limit) {
            std::vector<RawWiring> found;
            interruptibly(time_limit, [&](const Limits& limits) {
              const Design& design = query.design();
              for (const Wiring& wiring : self.wirings(cell, {design.function, design.care},
                                                       most.value_or(SIZE_MAX), limits))
                found.push_back(raw(wiring));
            });
            return found;
          },
          "cell"_a, "query"_a, "most"_a, "time_limit"_a);
}

py::tuple census_of(const Operand& operand, unsigned cut_size,
                    std::optional<unsigned> cuts_per_gate, unsigned min_inputs,
                    const std::string& equivalence, unsigned threads, Seconds time_limit,
                    const CellIndex* index, bool keep_cuts) {
  CensusOptions options{cut_size, cuts_per_gate, min_inputs, equivalence_of(equivalence), threads};
  const Circuit& circuit = operand.circuit();
  const NetNames names(circuit);
  std::vector<std::tuple<Node, TruthTable, std::vector<Node>>> kept;
  if (keep_cuts) {
    options.on_cut = [&](Node gate, const TruthTable& table, std::span<const Node> leaves) {
      kept.emplace_back(gate, table, std::vector(leaves.begin(), leaves.end()));
    };
  }
  Census census;
  std::vector<std::optional<std::string>> cells;
  interruptibly(time_limit, [&](const Limits& limits) {
    options.limits = limits;
    census = take_census(circuit, options);
    if (index != nullptr) cells = best_cells(census, *index, SIZE_MAX, limits);
  });
  py::list cuts;
  for (const auto& [gate, table, leaves] : kept) {
    py::list leaf_names;
    for (const Node leaf : leaves) leaf_names.append(text(names(Signal(leaf))));
    cuts.append(py::make_tuple(text(names(Signal(gate))), leaf_names, raw(table)));
  }
  return py::make_tuple(
      report(census, Style::json, SIZE_MAX, cells), coverage_plot(census, circuit.name, cells),
      cuts, py::make_tuple(census.gates, census.capped_gates, census.cuts, census.undecided));
}

py::tuple places_of(const Operand& circuit, const Operand& f, const std::string& equivalence,
                    Seconds time_limit) {
  const Equivalence kind = equivalence_of(equivalence);
  require(!f.design().care, "find", "a complete function");
  Places found;
  interruptibly(time_limit, [&](const Limits& limits) {
    found = find_places(circuit.circuit(), f.design().function, {kind, limits});
  });
  return py::make_tuple(report(circuit.circuit(), f.design(), found, kind, Style::json),
                        found.complete);
}

}  // namespace

void bind_designs(py::module_& module) {
  bind_circuit(module);
  bind_operand(module);
  bind_comparison(module);
  bind_cells(module);
  module.def("cuts", census_of, "circuit"_a, "cut_size"_a, "max_cuts"_a, "min_inputs"_a,
             "equivalence"_a, "threads"_a, "time_limit"_a, "cells"_a, "keep_cuts"_a);
  module.def("find", places_of, "circuit"_a, "f"_a, "equivalence"_a, "time_limit"_a);
}

}  // namespace boolmatch::python

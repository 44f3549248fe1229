// Reads the circuits of format 3 and records of kind `check`, and pairs their ports by name.
#include <numeric>
#include <set>

#include "fields.hpp"

namespace boolmatch::verifier {
namespace {

using Names = std::vector<std::string>;
using Numbers = std::map<std::string, std::size_t>;

constexpr std::size_t most_rounds = 1024;

std::string in_quotes(const std::string& name) { return Json(name).dump(); }

Names read_names(const Json& json) { return read_list(json, read_string); }

std::size_t read_below(const Json& json, std::size_t count) {
  const std::int64_t number = read_integer<std::int64_t>(json);
  if (number < 0 || std::cmp_greater_equal(number, count)) {
    throw Error("the number " + std::to_string(number) + " is out of range");
  }
  return number;
}

Edge read_literal(const Json& json) { return read_below(json, UINT32_MAX); }

// Calls `read` on each entry of the list under `key`, if there is one.
template <class Read>
void for_each_entry(const Fields& fields, const std::string& key, const Read& read) {
  if (!fields.has(key)) return;
  fields.get(key, [&](const Json& list) {
    if (!list.is_array()) throw Error("expected a list");
    for (const Json& entry : list) read(entry);
  });
}

const Json& as_pair(const Json& json) {
  if (!json.is_array() || json.size() != 2) throw Error("expected pairs");
  return json;
}

void expect_entries(const std::string& key, std::size_t given, std::size_t count) {
  if (given != count) throw Error('"' + key + "\": expected a list of " + std::to_string(count));
}

Numbers numbers_of(const Names& names, std::size_t first = 0) {
  Numbers numbers;
  for (const std::string& name : names) {
    if (!numbers.emplace(name, first++).second) throw Error(in_quotes(name) + " is named twice");
  }
  return numbers;
}

std::size_t number_of(const std::string& name, const Numbers& numbers) {
  const auto found = numbers.find(name);
  if (found == numbers.end()) throw Error("there is no such port or pin as " + in_quotes(name));
  return found->second;
}

void read_signals(const Fields& fields, Design& design) {
  Signals& signals = design.signals;
  static const Json none = Json::object();
  const Fields unknown = fields.has("unknown")
                             ? fields.get("unknown", [](const Json& json) { return Fields(json); })
                             : Fields(none);
  struct List {
    const Fields& fields;
    std::string key;
    std::vector<Edge>& edges;
    const std::vector<Edge>& as_long_as;
  };
  const std::array<List, 7> lists = {{{fields, "floating", signals.floating, signals.out},
                                      {fields, "clock", signals.clock, signals.next},
                                      {fields, "force", signals.force, signals.next},
                                      {unknown, "out", signals.unknown_out, signals.out},
                                      {unknown, "next", signals.unknown_next, signals.next},
                                      {unknown, "clock", signals.unknown_clock, signals.next},
                                      {unknown, "force", signals.unknown_force, signals.next}}};
  std::vector<std::vector<Edge>*> literals;
  for (const List& list : lists) {
    const bool clocks = &list.edges == &signals.clock;
    for_each_entry(list.fields, list.key, [&](const Json& entry) {
      if (clocks) design.has_implicit_clock.push_back(entry.is_null());
      list.edges.push_back(clocks && entry.is_null() ? 0 : read_literal(entry));
    });
    literals.push_back(&list.edges);
  }
  Circuit circuit = parse_aiger(fields.get("aiger", read_string), "the circuit", literals);
  const auto first_next = circuit.sinks.end() - std::ssize(circuit.latches);
  signals.out.assign(circuit.sinks.begin(), first_next);
  signals.next.assign(first_next, circuit.sinks.end());
  design.gates = std::move(circuit.gates);
  design.starts = std::move(circuit.latches);
  for (const auto& [owner, key, edges, as_long_as] : lists) {
    if (owner.has(key)) expect_entries(key, edges.size(), as_long_as.size());
    edges.resize(as_long_as.size());
  }
  design.lists_clocks = fields.has("clock");
  design.has_implicit_clock.resize(design.latches(), true);
}

void read_loops_and_boxes(const Fields& fields, Design& design) {
  design.is_loop = design.is_pin = std::vector(design.latches(), false);
  const auto claim_latch = [&](std::size_t latch, Edge force, std::vector<bool>& marks) {
    const std::string name = "latch " + std::to_string(latch);
    if (design.is_loop[latch] || design.is_pin[latch]) throw Error(name + " is listed twice");
    if (design.signals.clock[latch] != 0 || design.signals.force[latch] != force ||
        (design.lists_clocks && design.has_implicit_clock[latch])) {
      throw Error(name + " must have the clock 0 and the force " + std::to_string(force));
    }
    design.has_implicit_clock[latch] = false;
    marks[latch] = true;
  };
  for_each_entry(fields, "loops", [&](const Json& entry) {
    claim_latch(read_below(entry, design.latches()), 1, design.is_loop);
  });
  for_each_entry(fields, "boxes", [&](const Json& entry) {
    const Fields of_box(entry);
    Box box{of_box.get("name", read_string), of_box.get("type", read_string),
            of_box.get("first", read_literal), of_box.get("pins", read_names)};
    if (box.first + box.pins.size() > design.latches()) throw Error("a pin is no latch");
    for (std::size_t latch = box.first; latch < box.first + box.pins.size(); ++latch) {
      claim_latch(latch, 0, design.is_pin);
      if (design.starts[latch] != Start::unknown) throw Error("a pin has an initial value");
    }
    // Without pins, it has no effect and no way to pair.
    if (!box.pins.empty()) design.boxes.push_back(std::move(box));
  });
}

class Ports {
 public:
  explicit Ports(CheckRecord& record)
      : record_(record),
        golden_inputs_(numbers_of(record.golden.input_names)),
        revised_inputs_(numbers_of(record.revised.input_names, record.first_of_revised())),
        golden_outputs_(numbers_of(record.golden.output_names)),
        revised_outputs_(numbers_of(record.revised.output_names)) {
    record.shared.resize(record.first_of_revised() + record.revised.gates.inputs());
    std::iota(record.shared.begin(), record.shared.end(), 0);
    record.held.resize(record.shared.size());
  }

  void lock(const std::string& golden, const std::string& revised) {
    if (!(golden_inputs_.contains(golden) && revised_inputs_.contains(revised)) &&
        !(golden_outputs_.contains(golden) && revised_outputs_.contains(revised))) {
      throw Error(in_quotes(golden) + " and " + in_quotes(revised) +
                  " are neither two inputs nor two outputs");
    }
    const auto [entry, is_new] = locks_.emplace(golden, revised);
    if (is_new ? !locked_.insert(revised).second : entry->second != revised) {
      throw Error("a port is locked to two others");
    }
  }

  void pair() {
    for (const auto& [name, source] : golden_inputs_) {
      if (const auto other = partner(name, revised_inputs_)) record_.shared[*other] = source;
    }
    for (const std::string& name : record_.golden.output_names) {
      const bool inout = golden_inputs_.contains(name) && partner(name, revised_inputs_);
      record_.partners.push_back(
          partner(name, revised_outputs_)
              .value_or(inout ? CheckRecord::undriven : CheckRecord::missing));
    }
  }

  void hold(const std::string& name, bool value) {
    std::optional<bool>& held = record_.held[record_.shared[input(name)]];
    if (held.value_or(value) != value) throw Error(in_quotes(name) + " is held at 0 and at 1");
    held = value;
  }

  void reset(const std::string& name, bool value) {
    const std::size_t source = record_.shared[input(name)];
    if (record_.held[source] || std::ranges::count(record_.resets, std::pair(source, !value)) > 0) {
      throw Error(in_quotes(name) + " is a reset, and is held or has the other value too");
    }
    record_.resets.emplace_back(source, value);
  }

  Values read_step(const Json& json) const {
    const Fields fields(json);
    Values values;
    if (fields.has("clock"))
      values.emplace_back(record_.shared.size(), fields.get("clock", read_flag));
    for_each_entry(fields, "pins", [&](const Json& entry) {
      const Design& revised = record_.revised;
      const std::size_t latch = read_below(as_pair(entry)[0], revised.latches());
      if (!revised.is_pin[latch]) throw Error("latch " + std::to_string(latch) + " is no pin");
      values.emplace_back(record_.first_of_revised() + revised.first_state() + latch,
                          read_flag(entry[1]));
    });
    for (const std::string key : {"inputs", "revised_inputs"}) {
      if (!fields.has(key)) continue;
      fields.get(key, [&](const Json& object) {
        if (!object.is_object()) throw Error("expected an object");
        for (const auto& item : object.items()) {
          const std::string& name = item.key();
          const std::size_t source =
              key == "inputs" ? input(name) : number_of(name, revised_inputs_);
          if (record_.shared[source] != source) {
            throw Error(in_quotes(name) + " is paired, and so goes by GOLDEN's name");
          }
          values.emplace_back(source, read_flag(item.value()));
        }
      });
    }
    return values;
  }

  std::size_t output(const std::string& name) const { return number_of(name, golden_outputs_); }

 private:
  // GOLDEN's, if both have one of that name.
  std::size_t input(const std::string& name) const {
    return number_of(name, golden_inputs_.contains(name) ? golden_inputs_ : revised_inputs_);
  }

  std::optional<std::size_t> partner(const std::string& name, const Numbers& among) const {
    const auto lock = locks_.find(name);
    if (lock == locks_.end() && locked_.contains(name)) return std::nullopt;
    const auto found = among.find(lock == locks_.end() ? name : lock->second);
    return found == among.end() ? std::nullopt : std::optional(found->second);
  }

  CheckRecord& record_;
  const Numbers golden_inputs_, revised_inputs_, golden_outputs_, revised_outputs_;
  std::map<std::string, std::string> locks_;
  std::set<std::string> locked_;  // of REVISED
};

Trace read_trace(const Json& json, const CheckRecord& record, const Ports& ports) {
  const Fields fields(json);
  Trace trace;
  for_each_entry(fields, "steps",
                 [&](const Json& step) { trace.steps.push_back(ports.read_step(step)); });
  fields.get_if_given("rounds", trace.rounds,
                      [](const Json& entry) { return read_below(entry, most_rounds + 1); });
  const Design& revised = record.revised;
  for_each_entry(fields, "power_up", [&](const Json& entry) {
    trace.start.emplace_back(record.first_of_revised() + revised.first_state() + trace.start.size(),
                             read_flag(entry));
  });
  if (fields.has("power_up")) expect_entries("power_up", trace.start.size(), revised.latches());
  for_each_entry(fields, "x", [&](const Json& entry) {
    const std::size_t x = read_below(entry, revised.first_state() - revised.first_x());
    trace.start.emplace_back(record.first_of_revised() + revised.first_x() + x, true);
  });
  if (fields.has("output") == fields.has("box")) throw Error(R"(expected "output" or "box")");
  if (fields.has("output")) {
    trace.output = ports.output(fields.get("output", read_string));
    return trace;
  }
  const std::vector<Box>& boxes = record.golden.boxes;
  const std::string name = fields.get("box", read_string);
  if (std::ranges::count(boxes, name, &Box::name) != 1) {
    throw Error("GOLDEN has no box " + in_quotes(name) + ", or several");
  }
  trace.box = std::ranges::find(boxes, name, &Box::name) - boxes.begin();
  trace.pin = number_of(fields.get("pin", read_string), numbers_of(boxes[trace.box].pins));
  return trace;
}

SignalProof read_signal_proof(const Fields& fields, const CheckRecord& record) {
  Circuit logic = fields.get("logic", [](const Json& json) {
    return parse_aiger(Fields(json).get("aiger", read_string), "the logic");
  });
  if (!logic.latches.empty() || logic.sources() != record.shared.size()) {
    throw Error(R"("logic": expected an input for each source of the two designs, and no latch)");
  }
  const auto read_edge = [&](const Json& json) {
    return logic.sinks[read_below(json, logic.sinks.size())];
  };
  const auto read_equalities = [&](const Fields& owner, const std::string& key) {
    Equalities list;
    for_each_entry(owner, key, [&](const Json& entry) {
      const Edge first = read_edge(as_pair(entry)[0]);
      list.push_back({first, read_edge(entry[1])});
    });
    return list;
  };
  const std::size_t latches = record.golden.latches() + record.revised.latches();
  const auto read_tick = [&](const Json& json) { return read_below(json, latches); };
  SignalProof proof{.invariant = read_equalities(fields, "invariant"),
                    .in_reset = read_equalities(fields, "in_reset")};
  for_each_entry(fields, "power_up",
                 [&](const Json& entry) { proof.power_up.push_back(read_edge(entry)); });
  expect_entries("power_up", proof.power_up.size(), record.golden.latches());
  for_each_entry(fields, "ticks", [&](const Json& entry) {
    proof.ticks.push_back(entry.is_null() ? std::nullopt : std::optional(read_tick(entry)));
  });
  expect_entries("ticks", proof.ticks.size(), latches);
  for_each_entry(fields, "chains", [&](const Json& chain) {
    proof.chains.push_back(read_list(chain, [&](const Json& entry) {
      const Fields of_phase(entry);
      SignalProof::Phase phase{std::nullopt, read_equalities(of_phase, "equal")};
      of_phase.get_if_given("tick", phase.tick, read_tick);
      return phase;
    }));
  });
  proof.logic = std::move(logic.gates);
  return proof;
}

void read_evidence(const Fields& fields, CheckRecord& record) {
  const std::size_t latches = record.revised.latches();
  const auto read_image = [&](const Json& json) { return read_below(json, 2 * (latches + 1)); };
  if (fields.has("logic")) record.signal_proof = read_signal_proof(fields, record);
  const std::string images = record.signal_proof ? "partners" : "power_up";
  for_each_entry(fields, images, [&](const Json& entry) {
    record.power_up.push_back(entry.is_null() ? std::nullopt : std::optional(read_image(entry)));
  });
  expect_entries(images, record.power_up.size(), record.golden.latches());
  for_each_entry(fields, "invariant", [&](const Json& entry) {
    if (record.signal_proof) return;
    const std::size_t latch = read_below(as_pair(entry)[0], latches);
    record.invariant.emplace_back(latch, read_image(entry[1]));
  });
  for_each_entry(fields, "always_x", [&](const Json& entry) {
    record.always_x.push_back(read_below(entry, record.partners.size()));
  });
  for (const char* key : {"failing", "unproved"}) {
    for_each_entry(fields, key, [&](const Json& /*point*/) { record.lists_open_points = true; });
  }
}

}  // namespace

bool has_design_fields(const Json& circuit) {
  const Fields fields(circuit);
  const std::array keys = {"clock",  "force",   "floating", "loops", "boxes",
                           "inputs", "outputs", "latches",  "x",     "unknown"};
  return std::ranges::any_of(keys, [&](const char* key) { return fields.has(key); });
}

Design read_design(const Json& circuit, bool named) {
  const Fields fields(circuit);
  Design design;
  read_signals(fields, design);
  read_loops_and_boxes(fields, design);
  if (!named) {
    if (fields.has("x") || fields.has("unknown")) throw Error("only a check can have an x");
    return design;
  }
  std::size_t x = 0;
  fields.get_if_given("x", x,
                      [&](const Json& json) { return read_below(json, design.first_state() + 1); });
  const auto names = [&](const std::string& key, std::size_t count) {
    Names list = fields.has(key) ? fields.get(key, read_names) : Names{};
    expect_entries(key, list.size(), count);
    return list;
  };
  design.input_names = names("inputs", design.first_state() - x);
  design.output_names = names("outputs", design.signals.out.size());
  design.latch_names = names("latches", design.latches());
  return design;
}

CheckRecord read_check(const Fields& fields, Claim claim) {
  CheckRecord record{fields.get("golden", [](const Json& json) { return read_design(json, true); }),
                     fields.get("revised", [](const Json& json) {
                       if (Fields(json).has("unknown")) throw Error(R"(only GOLDEN has "unknown")");
                       return read_design(json, true);
                     })};
  Ports ports(record);
  for_each_entry(fields, "locks", [&](const Json& entry) {
    const std::string golden = read_string(as_pair(entry)[0]);
    ports.lock(golden, read_string(entry[1]));
  });
  ports.pair();
  for_each_entry(fields, "holds", [&](const Json& entry) {
    const std::string name = read_string(as_pair(entry)[0]);
    ports.hold(name, read_flag(entry[1]));
  });
  for_each_entry(fields, "resets", [&](const Json& entry) {
    const std::string name = read_string(as_pair(entry)[0]);
    ports.reset(name, read_flag(entry[1]));
    record.reset_cycles = fields.get("reset_cycles", read_literal);
    if (record.reset_cycles == 0) throw Error("a reset lasts one cycle at least");
  });
  fields.get_if_given("ignore_initial_values", record.ignores_initial_values, read_flag);
  if (claim == Claim::equivalent) read_evidence(fields, record);
  if (claim == Claim::different) {
    record.trace =
        fields.get("trace", [&](const Json& json) { return read_trace(json, record, ports); });
  }
  return record;
}

}  // namespace boolmatch::verifier

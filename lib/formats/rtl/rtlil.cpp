#include "formats/rtl/rtlil.hpp"

#include <algorithm>

#include "formats/rtl/operators.hpp"
#include "formats/rtl/process.hpp"
#include "formats/text/constants.hpp"

namespace boolmatch::formats::rtl {
namespace {

constexpr std::string_view abstract_prefix = "$abstract\\";

bool is_marked_closed(const Statements& text) {
  return text.is_marked("blackbox") || text.is_marked("black_box") ||
         text.is_marked("syn_black_box");
}

/// Yosys calls a module with parameters `$paramod\NAME\VALUES` or `$paramod$HASH\NAME`.
std::string_view source_name(std::string_view module) {
  if (!module.starts_with("$paramod")) return bare(module);
  module.remove_prefix(module.find('\\') + 1);
  return module.substr(0, module.find('\\'));
}

/// Yosys numbers the ports and parameters that are given by position.
std::size_t position_of(std::string_view name) {
  return name.starts_with('$') ? whole_number(name.substr(1)).value_or(0) : 0;
}

struct RtlilCell {
  std::string_view type;
  std::string_view name;
  std::vector<Netlist::Parameter> parameters{};
  std::map<std::string_view, Bits> pins{};
};

class RtlilModule {
 public:
  RtlilModule(Statements& text, Netlist& module, Origins& origins, Deadline& deadline)
      : text_(text), module_(module), origins_(origins), deadline_(deadline) {}

  /// Returns the values of its parameters.
  std::vector<Netlist::Parameter> read() {
    module_.name = bare(text_.word());
    module_.line = module_.place.line = origins_.number_of(text_.attribute("src"));
    module_.closed = is_marked_closed(text_);
    module_.declares_ports = true;
    text_.wires.clear();
    std::vector<Netlist::Parameter> parameters;
    while (text_.accept("parameter")) parameters.push_back(read_parameter());
    while (accept("wire")) read_wire();
    while (accept("memory")) read_memory();
    while (accept("cell")) read_cell();
    while (accept("process")) read_process(text_, module_, memories_, blocks_);
    while (accept("connect")) {
      const Bits nets = text_.signal();
      // An assignment has no line of its own.
      if (!nets.empty() && nets[0].node() >= Netlist::first_net)
        module_.place.line = lines_.at(nets[0].node());
      assign(nets, text_.signal());
    }
    text_.expect("end");
    finish();
    return parameters;
  }

 private:
  bool accept(std::string_view keyword) {
    if (!text_.accept(keyword)) return false;
    const std::size_t line = origins_.number_of(text_.attribute("src"));
    module_.place.line = line != 0 ? line : module_.line;
    return true;
  }

  void assign(const Bits& nets, const Bits& values) {
    if (nets.size() != values.size()) text_.fail();
    for (std::size_t at = 0; at < nets.size(); ++at) {
      if (nets[at].node() >= Netlist::first_net) module_.assign(nets[at], values[at]);
    }
  }

  /// The words before a wire's or a memory's name, each with its number if it has one.
  std::map<std::string_view, std::int32_t> read_options() {
    std::map<std::string_view, std::int32_t> options = {{"width", 1}};
    while (text_.rest().find(' ') != std::string_view::npos) {
      const std::string_view option = text_.word();
      options[option] = is_one_of(option, "upto signed") ? 1 : text_.integer(text_.word());
    }
    return options;
  }

  void read_wire() {
    auto options = read_options();
    const std::string_view name = text_.word();
    const std::int32_t width = options["width"];
    std::optional<ModulePort::Range> range;
    if (width > 1 || options["offset"] != 0 || text_.is_marked("single_bit_vector")) {
      range = {options["offset"] + width - 1, options["offset"]};
      if (options.contains("upto")) std::swap(range->left, range->right);
    }
    const Node first = module_.size();
    if (width == 0 || !name.starts_with('\\') || name.find("$func$") != name.npos) {
      for (std::int32_t bit = 0; bit < width; ++bit) module_.add_net();
    } else {
      range ? module_.add_bus(bare(name), *range) : module_.add_net(bare(name));
    }
    text_.wires[name] = {first, width};
    lines_.resize(module_.size(), module_.place.line);
    Bits nets;
    for (Node net = first; net < module_.size(); ++net) nets.emplace_back(net);
    if (const std::string_view init = text_.attribute("init"); !init.empty()) {
      const Bits values =
          signals_of(init.starts_with('"') ? bits_of_parameter(init) : bits_of_constant(init));
      if (values.empty()) module_.place.fail("the attribute 'init' is no number: ", quoted(init));
      for (std::size_t at = 0; at < std::min(nets.size(), values.size()); ++at) {
        initial_[nets[at]] = {values[at], module_.place.line};
      }
    }
    using enum Netlist::Direction;
    for (const auto& [word, direction] :
         {std::pair("input", input), {"output", output}, {"inout", inout}}) {
      if (!options.contains(word)) continue;
      ports_[options[word]] = {bare(name), direction, module_.add_run(nets), module_.place.line,
                               range};
    }
  }

  void read_memory() {
    auto options = read_options();
    const std::string_view name = text_.word();
    if (options["offset"] < 0) module_.place.fail("an array with a negative index is not read");
    memories_.try_emplace(name, module_, bare(name), options["width"], options["offset"],
                          options["size"]);
  }

  Netlist::Parameter read_parameter() {
    bool is_signed = false;
    bool is_real = false;
    std::string_view name = text_.word();
    for (; is_one_of(name, "signed real unsized"); name = text_.word()) {
      (name == "real" ? is_real : is_signed) = true;
    }
    const std::string_view value = text_.rest();
    // Yosys makes a string of it, with six decimals.
    if (is_real) {
      const std::size_t last = std::max(value.find_last_not_of("0\""), value.find('.') + 1);
      return {bare(name), {}, value.substr(1, last)};
    }
    if (value.starts_with('"')) return {bare(name), bits_of_parameter(value), value};
    Netlist::Parameter parameter{bare(name), bits_of_constant(value)};
    std::ranges::replace(parameter.bits, 'z', 'x');
    parameter.extends = is_signed && !parameter.bits.ends_with('0');
    return parameter;
  }

  void read_cell() {
    RtlilCell cell{text_.word(), text_.word()};
    while (text_.accept("parameter")) cell.parameters.push_back(read_parameter());
    while (text_.accept("connect")) {
      const std::string_view pin = bare(text_.word());
      cell.pins[pin] = text_.signal();
    }
    text_.expect("end");
    if (cell.type.starts_with('\\') || cell.type.starts_with("$paramod")) return add_instance(cell);
    if (cell.type.starts_with("$mem")) return add_memory_port(cell);
    add_operator(cell);
  }

  const Netlist::Parameter& parameter(const RtlilCell& cell, std::string_view name) const {
    const auto found = std::ranges::find(cell.parameters, name, &Netlist::Parameter::name);
    if (found == cell.parameters.end()) module_.place.fail(cell.type, " lacks ", name);
    return *found;
  }

  std::int32_t number(const RtlilCell& cell, std::string_view name) const {
    const std::string& bits = parameter(cell, name).bits;
    std::uint32_t value = 0;
    for (auto bit = bits.rbegin(); bit != bits.rend(); ++bit) value = 2 * value + (*bit == '1');
    return static_cast<std::int32_t>(value);
  }

  void add_operator(RtlilCell& cell) {
    const std::string_view type = cell.type;
    const Bits& a = cell.pins["A"];
    const Bits& b = cell.pins["B"];
    const Bits& y = cell.pins["Y"];
    const auto word = [&](std::string_view pin) {
      return Word{cell.pins[pin], number(cell, concat(pin, "_SIGNED")) != 0};
    };
    if (is_one_of(type, "$_AND_ $_OR_ $_XOR_ $_XNOR_ $_NOT_")) {
      module_.add_named_gate(lower_case(type.substr(2, type.size() - 3)), y.at(0),
                             b.empty() ? a : Bits{a.at(0), b.at(0)});
    } else if (type == "$mux" || type == "$_MUX_") {
      assign(y, choose_word(module_, cell.pins["S"].at(0), b, a));
    } else if (type == "$_TBUF_") {
      assign(y, choose_word(module_, cell.pins["E"].at(0), a, {Netlist::floating}));
    } else if (is_one_of(type, "$shl $shr $sshl $sshr $shift $shiftx")) {
      assign(y, shifted(module_, type, word("A"), word("B"), y.size()));
    } else if (is_one_of(type, "$eqx $nex") && !has_open_bit(a) && !has_open_bit(b)) {
      const Signal same =
          matches(module_, word("A").extended(b.size()), word("B").extended(a.size()));
      assign(y, Word{{same.negated_if(type == "$nex")}}.extended(y.size()));
    } else {
      // Prints and assertions have no output, and what only they read does no harm.
      const std::string what = type == "$pow" ? "'**' with a base that is no constant power of two"
                               : is_one_of(type, "$eqx $nex") ? "a test for x or z"
                                                              : concat("Yosys's cell ", type);
      for (const Bits& bits : {y, cell.pins["Q"]}) {
        obstacles_.emplace_back(bits, module_.place.error(what, " cannot be modelled"));
      }
    }
  }

  void add_memory_port(RtlilCell& cell) {
    std::string name(parameter(cell, "MEMID").text);
    name = name.substr(2, name.size() - 3);
    const auto found = memories_.find(name);
    if (found != memories_.end() && cell.type == "$meminit_v2") {
      found->second.initial_values.emplace(
          number(cell, "PRIORITY"),
          Memory::Write{
              cell.pins["ADDR"], cell.pins["DATA"], cell.pins["EN"], {}, module_.place.line});
    } else if (found != memories_.end() && cell.type.starts_with("$memrd") &&
               number(cell, "CLK_ENABLE") == 0) {
      assign(cell.pins["DATA"], found->second.read(cell.pins["ADDR"]));
    } else {
      module_.place.fail("this use of the array ", quoted(bare(name)), " is not read");
    }
  }

  void add_instance(RtlilCell& cell) {
    Netlist::Instance instance{.type = source_name(cell.type),
                               .name = bare(cell.name),
                               .line = module_.place.line,
                               .parameters = std::move(cell.parameters)};
    if (!cell.type.starts_with('\\')) instance.variant = cell.type;
    std::ranges::stable_sort(instance.parameters, {},
                             [](const auto& one) { return position_of(one.name); });
    for (Netlist::Parameter& one : instance.parameters) {
      if (position_of(one.name) != 0) one.name = {};
    }
    for (const auto& [pin, bits] : cell.pins) {
      const std::size_t position = position_of(pin);
      const std::size_t at = position != 0 ? position - 1 : instance.connections.size();
      instance.connections.resize(std::max(instance.connections.size(), at + 1));
      instance.connections[at] = {position != 0 ? "" : pin, module_.add_run(bits)};
    }
    module_.instances.push_back(std::move(instance));
  }

  void add_registers() {
    Cones cones(module_, deadline_);
    for (const ClockedBlock& block : blocks_.clocked) block.add_flops(module_, cones);
    for (const auto& [variable, value, line] : blocks_.updates) {
      module_.place.line = line;
      const auto [data, holds] = cones.storage(variable, value);
      if (holds == Signal()) {
        module_.assign(variable, value);
        initial_.erase(variable);
      } else {
        module_.flops.push_back(
            {.output = variable, .next = data, .clock = !holds, .level = true, .line = line});
      }
    }
  }

  // Yosys does not know a library's cells, so it leaves a number such as 1 its 32 bits.
  void fit_numbers(const Cones& cones) {
    for (Netlist::Instance& instance : module_.instances) {
      for (Netlist::Connection& connection : instance.connections) {
        Bits bits(module_[connection.bits].begin(), module_[connection.bits].end());
        for (Signal& bit : bits) bit = module_.is_named(bit.node()) ? bit : cones.source_of(bit);
        if (bits.empty() || std::ranges::any_of(bits, &Signal::node)) continue;
        connection.bits = module_.add_run(bits);
        connection.fill = Signal();
      }
    }
  }

  // Flattening gives a port's net the name outside, so its own name gets a net of its own.
  void keep_names_of_ports() {
    std::vector<bool> is_register(module_.size());
    for (const Netlist::Flop& flop : module_.flops) is_register[flop.output.node()] = true;
    for (Netlist::Port& port : module_.ports) {
      Bits bits(module_[port.bits].begin(), module_[port.bits].end());
      module_.place.line = port.line;
      for (Signal& bit : bits) {
        const bool stores = is_register[bit.node()];
        const Signal copy =
            stores ? module_.add_net() : module_.add_net_like(module_, bit.node(), 0);
        module_.assign(copy, bit);
        if (stores) bit = copy;
      }
      port.bits = module_.add_run(bits);
    }
  }

  void finish() {
    for (const auto& [number, port] : ports_) module_.ports.push_back(port);
    add_registers();
    Cones cones(module_, deadline_);
    fit_numbers(cones);
    for (auto& [name, memory] : memories_) memory.finish(cones, deadline_);
    module_.black_box = module_.gates.empty() && module_.flops.empty() &&
                        module_.instances.empty() &&
                        std::ranges::count(module_.ports, Netlist::Direction::output,
                                           &Netlist::Port::direction) > 0;
    const std::vector<bool> used = remove_unused(module_, deadline_);
    for (const auto& [bits, error] : obstacles_) {
      if (std::ranges::any_of(bits, [&](Signal bit) { return used[bit.node()]; })) {
        module_.refusal = error;
      }
    }
    for (const auto& [net, initial] : initial_) {
      const auto [value, line] = initial;
      if (value.node() != 0 || !used[net.node()]) continue;
      module_.initially_true.push_back({net.negated_if(!value.negated()), line});
    }
    if (!module_.closed && !module_.black_box) keep_names_of_ports();
  }

  Statements& text_;
  Netlist& module_;
  Origins& origins_;
  Deadline& deadline_;
  std::map<std::int32_t, Netlist::Port> ports_;
  std::map<std::string_view, Memory> memories_;
  Blocks blocks_;
  /// Of the wire of each net.
  std::vector<std::size_t> lines_;
  /// For a net, its value and line.
  std::map<Signal, std::pair<Signal, std::size_t>> initial_;
  /// Nets that nothing may read, and why.
  std::vector<std::pair<Bits, InputError>> obstacles_;
};

// A black box is not elaborated, but Yosys has fitted each connection to its port.
void add_box_variant(std::deque<Netlist>& modules, const Netlist& box,
                     Netlist::Instance& instance) {
  Netlist& variant = modules.emplace_back(box.place);
  variant.name = instance.variant = variant.keep(concat("$box", modules.size()));
  variant.line = box.line;
  variant.closed = true;
  for (Netlist::Port port : box.ports) {
    const auto found =
        std::ranges::find(instance.connections, port.name, &Netlist::Connection::port);
    const bool is_open = found == instance.connections.end() || found->bits.count == 0;
    Bits bits(is_open ? port.bits.count : found->bits.count);
    for (Signal& bit : bits) bit = variant.add_net();
    if (bits.size() != port.bits.count) {
      ModulePort::Range range = port.range.value_or(ModulePort::Range());
      (range.left < range.right ? range.right : range.left) +=
          static_cast<std::int32_t>(bits.size() - port.bits.count);
      port.range = range;
    }
    port.bits = variant.add_run(bits);
    variant.ports.push_back(port);
  }
}

}  // namespace

Place place_of_source(std::string_view source) {
  const std::size_t colon = source.rfind(':');
  if (colon == source.npos) return {};
  const std::string_view place = source.substr(colon + 1);
  const std::optional<std::size_t> line = whole_number(place.substr(0, place.find_first_of(".-")));
  return line ? Place{source.substr(0, colon), *line} : Place();
}

std::size_t Origins::number_of(std::string_view sources) {
  while (sources.size() > 1) {
    // It starts with a quote, and a bar parts one source from the next.
    const std::size_t end = std::min(sources.find_first_of("|\"", 1), sources.size());
    const Place place = place_of_source(sources.substr(1, end - 1));
    sources.remove_prefix(end);
    if (place.line == 0 || place.file.ends_with("techmap.v") || place.file.starts_with("<<") ||
        place.file.find("/techmap/") != place.file.npos) {
      continue;
    }
    const auto [found, added] = numbers_.try_emplace({std::string(place.file), place.line});
    if (added) {
      all.push_back({user_path_(place.file), place.line});
      found->second = all.size();
    }
    return found->second;
  }
  return 0;
}

std::string Origins::translated(const std::string& warning, const std::string& file) const {
  const std::size_t end = warning.find(": ", file.size());
  const Place place = place_of_source(std::string_view(warning).substr(0, end));
  if (place.file != file || place.line == 0 || place.line > all.size()) return warning;
  return concat(all[place.line - 1].file, ':', all[place.line - 1].line, warning.substr(end));
}

std::vector<ModuleHeading> headings_of(std::string_view text, const Input& input) {
  std::vector<ModuleHeading> headings;
  for (Statements statements(text, input); !statements.at_end();) {
    if (!statements.accept("module")) {
      statements.skip();
    } else if (const std::string_view name = statements.word(); name.starts_with(abstract_prefix)) {
      headings.push_back(
          {std::string(name.substr(abstract_prefix.size())), is_marked_closed(statements)});
    }
  }
  return headings;
}

std::deque<Netlist> read_rtlil(std::string_view text, Origins& origins, const Input& input) {
  std::deque<Netlist> modules;
  std::map<std::string_view, std::pair<const Netlist*, std::vector<Netlist::Parameter>>> stubs;
  for (Statements statements(text, input); !statements.at_end();) {
    statements.expect("module");
    Netlist& module = modules.emplace_back(Place{input.file});
    auto parameters = RtlilModule(statements, module, origins, input.deadline).read();
    if (module.name.starts_with(abstract_prefix)) {
      modules.pop_back();
    } else if (module.closed || module.black_box) {
      stubs[module.name] = {&module, std::move(parameters)};
    }
  }
  if (modules.empty()) Place{input.file}.fail("Yosys wrote no module");
  for (std::size_t at = 0, count = modules.size(); at < count; ++at) {
    for (Netlist::Instance& instance : modules[at].instances) {
      const auto stub = stubs.find(instance.module());
      if (stub == stubs.end()) continue;
      const auto& [module, parameters] = stub->second;
      // An empty module may stand for a cell, whose parameters Yosys has moved into it.
      if (!module->closed) instance.parameters = parameters;
      if (module->closed && !instance.parameters.empty())
        add_box_variant(modules, *module, instance);
    }
  }
  return modules;
}

}  // namespace boolmatch::formats::rtl

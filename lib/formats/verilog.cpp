// Structural Verilog: modules of declarations, primitives, assignments and instances.
#include <algorithm>

#include "formats/constants.hpp"
#include "formats/hierarchy.hpp"
#include "formats/verilog_expression.hpp"

namespace boolmatch::formats {
namespace {

using Direction = Netlist::Direction;

enum class Item { port, net, gate, assign, always, initial, defparam, specify, switches, other };

std::optional<Item> item_of(std::string_view keyword) {
  static const auto items = [] {
    const std::pair<Item, std::string_view> lists[] = {
        {Item::port, "input output inout"},
        {Item::net, "wire reg logic tri uwire supply0 supply1"},
        {Item::gate, "and nand or nor xor xnor buf not"},
        {Item::assign, "assign"},
        {Item::always, "always always_ff"},
        {Item::initial, "initial"},
        {Item::defparam, "defparam"},
        {Item::specify, "specify"},
        {Item::switches,
         "bufif0 bufif1 notif0 notif1 nmos pmos cmos rnmos rpmos rcmos tran tranif0 tranif1 rtran "
         "rtranif0 rtranif1 pullup pulldown tri0 tri1 trireg triand trior wand wor"},
        {Item::other,
         "always_comb always_latch assert assume begin bit byte case cover enum event for function "
         "generate genvar if import int integer localparam parameter real struct task time "
         "typedef"}};
    std::unordered_map<std::string_view, Item> all;
    for (const auto& [item, words] : lists) {
      for (const std::string_view word : split_words(words)) all.emplace(word, item);
    }
    return all;
  }();
  const auto found = items.find(keyword);
  return found == items.end() ? std::nullopt : std::optional(found->second);
}

class ModuleReader {
 public:
  ModuleReader(VerilogLexer& lexer, Netlist& module)
      : lexer_(lexer), module_(module), scope_(lexer, module) {}

  void read() {
    module_.line = lexer_.place().line;
    module_.name = lexer_.name();
    try {
      read_header();
      while (!lexer_.accept("endmodule")) read_item();
    } catch (const BehaviouralVerilog& refusal) {
      // It does no harm unless it is used, and a library may have a cell of its name.
      module_.refusal = refusal;
      lexer_.skip_past("endmodule");
      return;
    }
    for (const Netlist::Port& port : module_.ports) {
      if (port.bits.count == 0) {
        Place{module_.place.file, port.line}.fail("port ", quoted(port.name),
                                                  " is not declared as an input or an output");
      }
    }
    apply_defparams();
    module_.black_box =
        module_.gates.empty() && module_.flops.empty() && module_.instances.empty() &&
        std::ranges::count(module_.ports, Direction::output, &Netlist::Port::direction) > 0;
  }

 private:
  /// What stands before the names of a declaration.
  struct Type {
    std::optional<Direction> direction{};
    std::string_view kind{};
    bool is_signed = false;
    std::optional<VerilogScope::Range> bounds{};
    std::string_view initial{};
  };
  struct Defparam {
    std::string_view instance;
    Netlist::Parameter parameter;
    std::size_t line;
  };

  std::optional<Item> next_item() const {
    return lexer_.peek().kind == VerilogLexer::Kind::word ? item_of(lexer_.peek().text)
                                                          : std::nullopt;
  }

  void read_header() {
    if (lexer_.at("#")) {
      // Its ports are not reached, and it must not pass for a test bench.
      module_.ports.emplace_back();
      lexer_.refuse("a module with parameters");
    }
    if (lexer_.accept("(") && !lexer_.accept(")")) {
      std::optional<Type> type;
      do {
        module_.place = lexer_.place();
        module_.ports.push_back({.line = module_.place.line});
        if (next_item() == Item::port) type = read_type();
        if (lexer_.at(".") || lexer_.at("{") || next_item()) lexer_.refuse("this kind of port");
        module_.ports.back().name = lexer_.peek().text;
        if (!port_named_.emplace(lexer_.peek().text, module_.ports.size() - 1).second) {
          lexer_.place().fail("port ", quoted(lexer_.peek().text), " is listed twice");
        }
        if (type) {
          read_declared_name(*type);
        } else {
          lexer_.name();
        }
      } while (lexer_.accept(","));
      lexer_.expect(")");
    }
    lexer_.expect(";");
  }

  void read_item() {
    module_.place = lexer_.place();
    if (lexer_.accept(";")) return;
    if (!lexer_.at_name() || lexer_.at("module")) lexer_.fail_expected("'endmodule'");
    const std::optional<Item> item = next_item();
    if (item == Item::other) lexer_.refuse(quoted(lexer_.peek().text));
    if (item == Item::switches) {
      throw BehaviouralVerilog(lexer_.place().error(
          quoted(lexer_.peek().text), " is tri-state or wired logic, which cannot be modelled"));
    }
    if (item == Item::port || item == Item::net) {
      const Type type = read_type();
      return read_list([&] { read_declared_name(type); });
    }
    const std::string_view word = lexer_.take().text;
    if (item == Item::always) return read_always(lexer_, scope_, module_);
    if (item == Item::initial) return read_initial(lexer_, scope_, module_);
    if (item == Item::specify) return lexer_.skip_past("endspecify");
    if (item == Item::defparam) return read_list([&] { read_defparam(); });
    if (item) skip_delay(lexer_);
    if (item == Item::assign) return read_list([&] { read_assigned(scope_.target()); });
    if (item == Item::gate) return read_list([&] { read_gate(word); });
    const std::vector<Netlist::Parameter> parameters = read_parameters();
    read_list([&] { read_instance(word, parameters); });
  }

  template <class Read>
  void read_list(const Read& read_one) {
    read_one();
    while (lexer_.accept(",")) {
      module_.place = lexer_.place();
      read_one();
    }
    lexer_.expect(";");
  }

  Type read_type() {
    Type type{.initial = lexer_.peek().initial};
    if (next_item() == Item::port) {
      const std::string_view word = lexer_.take().text;
      type.direction = word == "input"    ? Direction::input
                       : word == "output" ? Direction::output
                                          : Direction::inout;
    }
    if (next_item() == Item::net) type.kind = lexer_.take().text;
    if (next_item() == Item::other) lexer_.refuse(quoted(lexer_.peek().text));
    type.is_signed = lexer_.accept("signed");
    type.bounds = scope_.range();
    skip_delay(lexer_);
    return type;
  }

  void read_declared_name(const Type& type) {
    if (!lexer_.at_name()) lexer_.fail_expected("a name");
    const std::string_view name = lexer_.peek().text;
    const Bits nets = scope_.declare(name, type.bounds, type.is_signed);
    if (type.direction) {
      const auto found = port_named_.find(name);
      if (found == port_named_.end()) {
        lexer_.place().fail(quoted(name), " is not in the module's list of ports");
      }
      Netlist::Port& port = module_.ports[found->second];
      if (port.bits.count != 0 && port.direction != *type.direction) {
        lexer_.place().fail("port ", quoted(name), " already has a direction at line ", port.line);
      }
      port = {name, *type.direction, module_.add_run(nets), lexer_.place().line,
              type.bounds.has_value()};
    }
    lexer_.take();
    if (!type.initial.empty()) set_initial(module_, nets, signals_of(bits_of_number(type.initial)));
    if (type.kind.starts_with("supply")) {
      for (const Signal net : nets) module_.assign(net, Signal::constant(type.kind == "supply1"));
    }
    if (!lexer_.at("=")) return;
    if (type.kind != "reg" && type.kind != "logic") return read_assigned(nets);
    lexer_.take();
    set_initial(module_, nets, scope_.assigned(nets.size()));
  }

  void read_assigned(const Bits& nets) {
    lexer_.expect("=");
    const Bits values = scope_.assigned(nets.size());
    for (std::size_t at = 0; at < nets.size(); ++at) module_.assign(nets[at], values[at]);
  }

  void read_gate(std::string_view kind) {
    if (lexer_.at_name()) lexer_.take();
    lexer_.expect("(");
    Bits terminals;
    do {
      const VerilogScope::Value value = scope_.expression();
      if (value.bits.size() != 1 && !value.unsized) {
        module_.place.fail("a terminal of ", quoted(kind), " has 1 bit, but is connected to ",
                           value.bits.size());
      }
      terminals.push_back(value.bits.front());
    } while (lexer_.accept(","));
    lexer_.expect(")");
    if (terminals.size() < 2) module_.place.fail(quoted(kind), " needs an output and an input");
    // These two have one input, which comes last, and any number of outputs.
    const auto inputs =
        kind == "buf" || kind == "not" ? terminals.end() - 1 : terminals.begin() + 1;
    for (auto output = terminals.begin(); output != inputs; ++output) {
      if (output->negated() || !module_.is_named(output->node())) {
        module_.place.fail("the output of ", quoted(kind), " is not connected to a net");
      }
      module_.add_named_gate(kind, *output, {inputs, terminals.end()});
    }
  }

  // A value that is more than a number or a string counts as no number.
  std::string read_parameter_value(std::string_view end) {
    std::string bits = lexer_.at(end) ? "" : bits_of_parameter(lexer_.take().text);
    if (!lexer_.at(end) && !lexer_.at(",")) bits.clear();
    return bits;
  }

  std::vector<Netlist::Parameter> read_parameters() {
    std::vector<Netlist::Parameter> parameters;
    if (!lexer_.accept("#")) return parameters;
    if (!lexer_.accept("(")) {
      lexer_.take();
      return parameters;
    }
    while (lexer_.accept(".")) {
      const std::string_view name = lexer_.name();
      lexer_.expect("(");
      if (lexer_.at("(")) lexer_.refuse("a parameter that is no number");
      parameters.push_back({name, read_parameter_value(")")});
      lexer_.skip_to_closing_bracket();
      lexer_.accept(",");
    }
    if (!lexer_.accept(")")) lexer_.refuse("a parameter without its name");
    return parameters;
  }

  void read_defparam() {
    const std::string_view instance = lexer_.name();
    lexer_.expect(".");
    const std::string_view name = lexer_.name();
    if (!lexer_.accept("=")) lexer_.refuse("a defparam for a deeper instance");
    defparams_.push_back({instance, {name, read_parameter_value(";")}, module_.place.line});
  }

  void apply_defparams() {
    if (defparams_.empty()) return;
    std::unordered_map<std::string_view, Netlist::Instance*> instance_named;
    for (Netlist::Instance& instance : module_.instances) instance_named[instance.name] = &instance;
    for (Defparam& defparam : defparams_) {
      const auto found = instance_named.find(defparam.instance);
      if (found == instance_named.end()) {
        Place{module_.place.file, defparam.line}.fail("no instance is named ",
                                                      quoted(defparam.instance));
      }
      found->second->parameters.push_back(std::move(defparam.parameter));
    }
  }

  void read_instance(std::string_view type, const std::vector<Netlist::Parameter>& parameters) {
    Netlist::Instance instance{.type = type, .line = module_.place.line, .parameters = parameters};
    if (lexer_.at_name()) instance.name = lexer_.name();
    lexer_.expect("(");
    const bool by_name = lexer_.at(".");
    for (bool more = !lexer_.at(")"); more; more = lexer_.accept(",")) {
      Netlist::Connection& connection = instance.connections.emplace_back();
      if (by_name) {
        lexer_.expect(".");
        connection.port = lexer_.name();
        if (!lexer_.accept("(")) lexer_.refuse("a port without its net");
      }
      if (!lexer_.at(")") && !lexer_.at(",")) {
        const VerilogScope::Value value = scope_.expression();
        connection.bits = module_.add_run(value.bits);
        connection.unsized = value.unsized;
      }
      if (by_name) lexer_.expect(")");
    }
    lexer_.expect(")");
    module_.instances.push_back(std::move(instance));
  }

  VerilogLexer& lexer_;
  Netlist& module_;
  VerilogScope scope_;
  std::unordered_map<std::string_view, std::size_t> port_named_;
  std::vector<Defparam> defparams_;
};

}  // namespace

ParsedCircuit read_verilog(const Input& input) {
  VerilogLexer lexer(input.text, input.file, input.watch);
  std::deque<Netlist> modules;
  std::size_t nets = 0;
  std::size_t connections = 0;
  while (!lexer.at_end()) {
    if (lexer.accept(";")) continue;
    if (lexer.accept("primitive")) {
      lexer.skip_past("endprimitive");
      continue;
    }
    if (is_one_of(lexer.peek().text, "package interface import typedef parameter localparam")) {
      lexer.refuse(quoted(lexer.peek().text));
    }
    lexer.expect("module");
    ModuleReader(lexer, modules.emplace_back(lexer.place())).read();
    if (lexer.accept(":")) lexer.name();
    nets += modules.back().size();
    connections += modules.back().connections();
    if (nets > max_nets || connections > 2 * max_nets) fail_too_large(lexer.place());
  }
  if (modules.empty()) Place{input.file}.fail("the file holds no module");
  return elaborate(std::move(modules), SeveralTops::refuse, input);
}

}  // namespace boolmatch::formats

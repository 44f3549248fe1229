// Structural Verilog: modules of declarations, primitives, assignments and instances.
#include <algorithm>

#include "formats/hierarchy/hierarchy.hpp"
#include "formats/verilog/ports.hpp"

namespace boolmatch::formats {
namespace {

using Direction = Netlist::Direction;

enum class Item {
  port,
  net,
  gate,
  assign,
  always,
  initial,
  parameter,
  defparam,
  specify,
  switches,
  other
};

std::optional<Item> item_of(std::string_view keyword) {
  static const auto items = [] {
    const std::pair<Item, std::string_view> lists[] = {
        {Item::port, "input output inout"},
        {Item::net, "wire reg logic tri uwire supply0 supply1"},
        {Item::gate, "and nand or nor xor xnor buf not bufif0 bufif1 notif0 notif1"},
        {Item::assign, "assign"},
        {Item::always, "always always_ff"},
        {Item::initial, "initial"},
        {Item::defparam, "defparam"},
        {Item::parameter, "parameter localparam"},
        {Item::specify, "specify specparam"},
        {Item::switches,
         "nmos pmos cmos rnmos rpmos rcmos tran tranif0 tranif1 rtran "
         "rtranif0 rtranif1 pullup pulldown tri0 tri1 trireg triand trior wand wor"},
        {Item::other,
         "always_comb always_latch assert assume begin bit byte case cover enum event for function "
         "generate genvar if import int integer real struct task time typedef"}};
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
  ModuleReader(VerilogLexer& lexer, Netlist& module, Deadline& deadline)
      : lexer_(lexer),
        module_(module),
        deadline_(deadline),
        scope_(lexer, module),
        ports_(lexer, scope_, module) {}

  void read() {
    module_.closed = lexer_.peek().is_black_box;
    module_.is_udp = lexer_.accept("primitive");
    if (!module_.is_udp && !lexer_.accept("macromodule")) lexer_.expect("module");
    const std::string_view end = module_.is_udp ? "endprimitive" : "endmodule";
    module_.line = lexer_.place().line;
    module_.name = lexer_.name();
    module_.declares_ports = true;
    try {
      read_header();
      while (!lexer_.at(end)) read_item(end);
      if (parameters_ && has_logic()) throw UnreadVerilog(*parameters_);
      lexer_.take();
    } catch (const UnreadVerilog& refusal) {
      module_.refusal = refusal;
      lexer_.skip_past(end);
      return;
    }
    ports_.resolve();
    apply_defparams();
    module_.black_box = !has_logic() && std::ranges::count(module_.ports, Direction::output,
                                                           &Netlist::Port::direction) > 0;
  }

 private:
  /// What stands before the names of a declaration.
  struct Type {
    std::optional<Direction> direction{};
    std::string_view kind{};
    bool is_signed = false;
    std::optional<VerilogScope::Range> bounds{};
    std::optional<Netlist::Parameter> initial{};
  };
  struct Defparam {
    std::string_view instance;
    Netlist::Parameter parameter;
    std::size_t line;
  };

  bool has_logic() const {
    return !module_.gates.empty() || !module_.flops.empty() || !module_.instances.empty();
  }

  // What only SystemVerilog reserves, such as `byte`, is a name in older files.
  std::optional<Item> next_item() const {
    if (lexer_.peek().kind != VerilogLexer::Kind::word) return std::nullopt;
    const std::optional<Item> item = item_of(lexer_.peek().text);
    const bool may_be_name = item == Item::other || lexer_.at("logic") || lexer_.at("uwire");
    return may_be_name && is_one_of(lexer_.upcoming().substr(0, 1), ", ; ) = /") ? std::nullopt
                                                                                 : item;
  }

  std::optional<Netlist::Parameter> read_init_attribute() {
    std::optional<Netlist::Parameter> initial;
    while (lexer_.accept(VerilogLexer::init_attribute)) {
      initial = scope_.parameter("INIT");
      initial->is_attribute = true;
    }
    return initial;
  }

  // A stub that stands for a cell may have parameters, so they are refused only beside logic.
  void skip_parameters(bool in_header) {
    if (!parameters_) parameters_ = lexer_.refusal("a module with parameters");
    if (!in_header) return lexer_.skip_past(";");
    lexer_.expect("(");
    lexer_.skip_to_closing_bracket();
  }

  void read_header() {
    if (lexer_.accept("#")) skip_parameters(true);
    if (lexer_.accept("(") && !lexer_.accept(")")) {
      std::optional<Type> type;
      do {
        module_.place = lexer_.place();
        // Even if it is refused from here on, it must not pass for a test bench.
        module_.ports.push_back({.line = module_.place.line});
        std::optional<Netlist::Parameter> initial = read_init_attribute();
        if (initial || next_item() == Item::port) type = read_type(std::move(initial));
        if (next_item()) lexer_.refuse("this kind of port");
        if (type) {
          ports_.list_name();
          read_declared_name(*type);
        } else {
          ports_.read_listed();
        }
      } while (lexer_.accept(","));
      lexer_.expect(")");
    }
    lexer_.expect(";");
  }

  void read_item(std::string_view end) {
    module_.place = lexer_.place();
    if (lexer_.accept(";")) return;
    std::optional<Netlist::Parameter> initial = read_init_attribute();
    if (!lexer_.at_name() || lexer_.at("module")) lexer_.fail_expected(quoted(end));
    const std::optional<Item> item = next_item();
    if (item == Item::other) lexer_.refuse(quoted(lexer_.peek().text));
    if (item == Item::switches) refuse_wired_logic();
    if (item == Item::port || item == Item::net) {
      const Type type = read_type(std::move(initial));
      return read_list([&] { read_declared_name(type); });
    }
    if (item && initial) {
      module_.place.fail("the attribute 'init' means nothing before ", quoted(lexer_.peek().text));
    }
    if (item == Item::parameter) return skip_parameters(false);
    if (module_.is_udp && lexer_.accept("table")) {
      ports_.resolve();
      return read_table(lexer_, module_, deadline_);
    }
    const std::string_view word = lexer_.take().text;
    if (item == Item::specify) return lexer_.skip_past(word == "specify" ? "endspecify" : ";");
    if (parameters_) throw UnreadVerilog(*parameters_);
    if (item == Item::always) return read_always(lexer_, scope_, module_);
    if (item == Item::initial) return read_initial(lexer_, scope_, module_);
    if (item == Item::defparam) return read_list([&] { read_defparam(); });
    skip_strengths();
    if (item) skip_delay(lexer_);
    if (item == Item::assign) return read_list([&] { read_assigned(scope_.target()); });
    if (item == Item::gate) return read_list([&] { read_gate(word); });
    std::vector<Netlist::Parameter> parameters = read_parameters();
    if (initial) parameters.insert(parameters.begin(), std::move(*initial));
    read_list([&] { read_instance(word, parameters); });
  }

  [[noreturn]] void refuse_wired_logic() const {
    throw UnreadVerilog(
        lexer_.place().error(quoted(lexer_.peek().text),
                             " is a switch, a pull or wired logic, which cannot be modelled"));
  }

  // Drivers that conflict give x, so only a strength that lets one give way makes a difference.
  void skip_strengths() {
    if (!lexer_.at("(")) return;
    const std::string_view next = lexer_.upcoming();
    if (!is_one_of(next.substr(0, next.find_first_of(" ,)")),
                   "supply0 supply1 strong0 strong1 pull0 pull1 weak0 weak1 highz0 highz1")) {
      return;
    }
    while (!lexer_.accept(")")) {
      if (lexer_.at_end()) lexer_.fail_expected("')'");
      if (lexer_.peek().text.starts_with("highz")) refuse_wired_logic();
      module_.has_strengths |=
          is_one_of(lexer_.peek().text, "supply0 supply1 pull0 pull1 weak0 weak1");
      lexer_.take();
    }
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

  Type read_type(std::optional<Netlist::Parameter> initial) {
    Type type{.initial = std::move(initial)};
    if (next_item() == Item::port) {
      const std::string_view word = lexer_.take().text;
      type.direction = word == "input"    ? Direction::input
                       : word == "output" ? Direction::output
                                          : Direction::inout;
    }
    if (next_item() == Item::net) type.kind = lexer_.take().text;
    if (next_item() == Item::other) lexer_.refuse(quoted(lexer_.peek().text));
    if (next_item() == Item::switches) refuse_wired_logic();
    skip_strengths();
    if (!lexer_.accept("scalared")) lexer_.accept("vectored");
    type.is_signed = lexer_.accept("signed");
    type.bounds = scope_.range();
    skip_delay(lexer_);
    return type;
  }

  void read_declared_name(const Type& type) {
    if (!lexer_.at_name()) lexer_.fail_expected("a name");
    const std::string_view name = lexer_.peek().text;
    const Bits nets = scope_.declare(name, type.bounds, type.is_signed);
    if (type.direction) ports_.declare(name, *type.direction);
    lexer_.take();
    if (lexer_.at("[")) lexer_.refuse("an array of nets");
    if (type.initial) {
      if (type.initial->bits.empty()) {
        module_.place.fail("the attribute 'init' is no number: ", quoted(type.initial->text));
      }
      set_initial(lexer_, module_, nets, signals_of(type.initial->bits));
    }
    if (type.kind.starts_with("supply")) {
      for (const Signal net : nets) module_.assign(net, Signal::constant(type.kind == "supply1"));
    }
    if (!lexer_.at("=")) return;
    if (type.kind != "reg" && type.kind != "logic") return read_assigned(nets);
    lexer_.take();
    set_initial(lexer_, module_, nets, scope_.assigned(nets.size()));
  }

  void read_assigned(const Bits& nets) {
    lexer_.expect("=");
    const Bits values = scope_.assigned(nets.size());
    for (std::size_t at = 0; at < nets.size(); ++at) module_.assign(nets[at], values[at]);
  }

  void read_gate(std::string_view kind) {
    if (lexer_.at_name()) lexer_.take();
    const std::size_t copies = scope_.range().value_or(VerilogScope::Range()).width();
    lexer_.expect("(");
    std::vector<Bits> terminals;
    do {
      VerilogScope::Value value = scope_.expression();
      if (value.unsized) value.bits.resize(1);
      if (value.bits.size() != 1 && value.bits.size() != copies) {
        module_.place.fail("a terminal of ", quoted(kind), " has ", counted(copies, "bit"),
                           ", but is connected to ", value.bits.size());
      }
      terminals.push_back(std::move(value.bits));
    } while (lexer_.accept(","));
    lexer_.expect(")");
    if (terminals.size() < 2) module_.place.fail(quoted(kind), " needs an output and an input");
    for (std::size_t copy = 0; copy < copies; ++copy) {
      Bits nets;
      for (const Bits& bits : terminals) nets.push_back(bits[copy % bits.size()]);
      add_gate(kind, nets);
    }
  }

  void add_tri_state(std::string_view kind, const Bits& terminals) {
    if (terminals.size() != 3 || terminals[0].negated() || !module_.is_named(terminals[0].node())) {
      module_.place.fail(quoted(kind), " needs a net for its output, an input and an enable");
    }
    const Signal value = module_.add_net();
    module_.assign(value, terminals[1].negated_if(kind.starts_with("not")), false);
    const Signal enable = terminals[2].negated_if(kind.ends_with('0'));
    module_.assign(terminals[0], module_.choose(enable, value, Netlist::floating));
  }

  void add_gate(std::string_view kind, const Bits& terminals) {
    if (kind.find("if") != kind.npos) return add_tri_state(kind, terminals);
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

  std::vector<Netlist::Parameter> read_parameters() {
    if (!lexer_.accept("#")) return {};
    std::vector<Netlist::Parameter> parameters;
    if (!lexer_.accept("(")) return {{.text = lexer_.take().text}};
    while (lexer_.accept(".")) {
      const std::string_view name = lexer_.name();
      lexer_.expect("(");
      if (!lexer_.at(")")) parameters.push_back(scope_.parameter(name));
      lexer_.expect(")");
      lexer_.accept(",");
    }
    if (!lexer_.at(")")) parameters.emplace_back();
    lexer_.skip_to_closing_bracket();
    return parameters;
  }

  void read_defparam() {
    const std::string_view instance = lexer_.name();
    if (lexer_.at("[")) lexer_.refuse("a defparam for one instance of an array");
    lexer_.expect(".");
    const std::string_view name = lexer_.name();
    if (!lexer_.accept("=")) lexer_.refuse("a defparam for a deeper instance");
    defparams_.push_back({instance, scope_.parameter(name), module_.place.line});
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
    instance.range = scope_.range();
    lexer_.expect("(");
    const bool by_name = lexer_.at(".");
    for (bool more = !lexer_.at(")"); more; more = lexer_.accept(",")) {
      Netlist::Connection& connection = instance.connections.emplace_back();
      if (by_name) {
        lexer_.expect(".");
        if (lexer_.at("*")) lexer_.refuse("'.*'");
        connection.port = lexer_.name();
        if (!lexer_.accept("(")) lexer_.refuse("a port without its net");
      }
      if (!lexer_.at(")") && !lexer_.at(",")) {
        const VerilogScope::Value value = scope_.expression();
        connection.bits = module_.add_run(value.bits);
        connection.fill = value.unsized ? std::optional(value.fill) : std::nullopt;
      }
      if (by_name) lexer_.expect(")");
    }
    lexer_.expect(")");
    module_.instances.push_back(std::move(instance));
  }

  VerilogLexer& lexer_;
  Netlist& module_;
  Deadline& deadline_;
  VerilogScope scope_;
  PortList ports_;
  std::vector<Defparam> defparams_;
  /// Set if the module has any.
  std::optional<UnreadVerilog> parameters_;
};

}  // namespace

ParsedCircuit read_verilog(const Input& input) {
  VerilogLexer lexer(input);
  std::deque<Netlist> modules;
  std::size_t nets = 0;
  std::size_t connections = 0;
  while (!lexer.at_end()) {
    if (lexer.accept(";")) continue;
    // Vivado notes there what parameters the module was made with.
    if (lexer.accept(VerilogLexer::init_attribute)) lexer.take();
    if (is_one_of(lexer.peek().text, "package interface import typedef parameter localparam")) {
      lexer.refuse(quoted(lexer.peek().text));
    }
    ModuleReader(lexer, modules.emplace_back(lexer.place()), input.deadline).read();
    if (lexer.accept(":")) lexer.name();
    nets += modules.back().size();
    connections += modules.back().connections();
    if (nets > max_nets || connections > 2 * max_nets) fail_too_large(lexer.place());
  }
  if (modules.empty()) Place{input.file}.fail("the file holds no module");
  return elaborate(std::move(modules), input);
}

}  // namespace boolmatch::formats

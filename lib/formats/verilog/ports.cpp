#include "formats/verilog/ports.hpp"

namespace boolmatch::formats {

void PortList::open_port() {
  if (lexer_.at("{")) {
    throw UnreadVerilog(lexer_.place().error("a port without a name is not read"));
  }
  if (!lexer_.at_name()) lexer_.fail_expected("a name");
  const std::string_view name = module_.ports.back().name = lexer_.peek().text;
  if (!names_.insert(name).second) lexer_.place().fail("port ", quoted(name), " is listed twice");
  parts_.emplace_back();
}

void PortList::list_name() {
  open_port();
  parts_.back().push_back({lexer_.peek().text});
  nets_.try_emplace(lexer_.peek().text);
}

void PortList::read_listed() {
  if (!lexer_.accept(".")) {
    list_name();
    lexer_.take();
    if (!lexer_.at("[")) return;
    throw UnreadVerilog(lexer_.place().error("a port without a name is not read"));
  }
  open_port();
  lexer_.take();
  lexer_.expect("(");
  const bool joined = lexer_.accept("{");
  do {
    const std::string_view net = lexer_.name();
    parts_.back().push_back({net, scope_.part()});
    nets_.try_emplace(net);
  } while (joined && lexer_.accept(","));
  if (joined) lexer_.expect("}");
  lexer_.expect(")");
}

void PortList::declare(std::string_view net, Netlist::Direction direction) {
  const auto found = nets_.find(net);
  if (found == nets_.end()) {
    lexer_.place().fail(quoted(net), " is not in the module's list of ports");
  }
  Declaration& declared = found->second;
  if (declared.line != 0 && declared.direction != direction) {
    lexer_.place().fail("port ", quoted(net), " already has a direction at line ", declared.line);
  }
  declared = {direction, lexer_.place().line};
}

void PortList::resolve() {
  std::vector<bool> entered(module_.size());
  for (std::size_t at = 0; at < parts_.size(); ++at)
    resolve(module_.ports[at], parts_[at], entered);
  parts_.clear();
}

void PortList::resolve(Netlist::Port& port, const std::vector<Part>& parts,
                       std::vector<bool>& entered) {
  const Place place{module_.place.file, port.line};
  const Declaration& first = nets_.at(parts.front().net);
  Bits bits;
  for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
    const Declaration& declared = nets_.at(part->net);
    if (declared.line == 0) {
      place.fail("port ", quoted(part->net), " is not declared as an input or an output");
    }
    if (first.line != 0 && declared.direction != first.direction) {
      place.fail("port ", quoted(port.name), " has nets of two directions");
    }
    for (const Signal bit : scope_.select(part->net, part->range, place).bits) {
      if (declared.direction != Netlist::Direction::output && entered[bit.node()]) {
        place.fail("two ports are joined by the net ", quoted(module_.name_of(bit.node())),
                   ", which cannot be modelled");
      }
      entered[bit.node()] = true;
      bits.push_back(bit);
    }
  }
  port.direction = first.direction;
  port.line = first.line;
  port.bits = module_.add_run(bits);
  if (parts.size() == 1 && !parts.front().range) {
    port.range = scope_.bounds_of(parts.front().net);
  } else if (bits.size() > 1) {
    port.range = {static_cast<std::int32_t>(bits.size() - 1), 0};
  }
}

}  // namespace boolmatch::formats

// Flops as Yosys and ABC write them: `always` on clock edges, with `if` and `<=` inside.
#include <algorithm>
#include <map>

#include "formats/verilog/expression.hpp"

namespace boolmatch::formats {
namespace {

/// What one branch assigns, on top of what was assigned before it.
struct Updates {
  const Updates* before = nullptr;
  std::map<Signal, Signal> values{};

  /// A net that is not assigned keeps its value.
  Signal value_of(Signal net) const {
    for (const Updates* layer = this; layer != nullptr; layer = layer->before) {
      if (const auto found = layer->values.find(net); found != layer->values.end()) {
        return found->second;
      }
    }
    return net;
  }
};

class BlockReader {
 public:
  BlockReader(VerilogLexer& lexer, VerilogScope& scope, Netlist& netlist, bool is_initial)
      : lexer_(lexer), scope_(scope), netlist_(netlist), is_initial_(is_initial) {}

  void read_always() {
    const std::size_t line = lexer_.place().line;
    read_edges();
    Updates updates;
    read_resets(updates, 0);
    for (const auto& [net, next] : updates.values) {
      Netlist::Flop flop{.output = net, .next = next, .clock = edges_.front(), .line = line};
      for (auto reset = resets_.rbegin(); reset != resets_.rend(); ++reset) {
        const Signal active = reset->first;
        const auto found = reset->second.find(net);
        if (found == reset->second.end()) {
          flop.force = netlist_.both(!active, flop.force);
          continue;
        }
        flop.forced = flop.force == Signal() ? found->second
                                             : netlist_.choose(active, found->second, flop.forced);
        flop.force = netlist_.either(active, flop.force);
      }
      netlist_.flops.push_back(flop);
    }
  }

  void read_statement(Updates& updates, unsigned depth) {
    if (depth > max_nesting)
      lexer_.place().fail("nesting is deeper than the limit of ", max_nesting);
    if (lexer_.accept("begin")) {
      if (lexer_.accept(":")) lexer_.name();
      while (!lexer_.accept("end")) read_statement(updates, depth + 1);
    } else if (lexer_.accept("if")) {
      const Signal condition = read_condition();
      Updates then{&updates};
      Updates otherwise{&updates};
      read_statement(then, depth + 1);
      if (lexer_.accept("else")) read_statement(otherwise, depth + 1);
      merge(updates, condition, then, otherwise);
    } else if (!lexer_.accept(";")) {
      read_assignment(updates);
    }
  }

 private:
  void read_edges() {
    if (!lexer_.accept("@") || !lexer_.accept("(")) lexer_.refuse("'always' without a clock edge");
    do {
      const bool falling = lexer_.accept("negedge");
      if (!falling && !lexer_.accept("posedge")) lexer_.refuse("'always' without a clock edge");
      const Bits bits = scope_.expression().bits;
      if (bits.size() != 1) lexer_.refuse("the edge of a bus");
      edges_.push_back(bits.front().negated_if(falling));
    } while (lexer_.accept("or") || lexer_.accept(","));
    lexer_.expect(")");
  }

  Signal read_condition() {
    lexer_.expect("(");
    const Signal condition = scope_.condition();
    lexer_.expect(")");
    return condition;
  }

  // Each edge but the clock's is tested by an `if` of a chain, whose last `else` is clocked.
  void read_resets(Updates& updates, unsigned depth) {
    constexpr std::string_view odd_block = "an 'always' whose further edges are no plain resets";
    if (edges_.size() == 1 || depth > max_nesting) return read_statement(updates, depth);
    if (lexer_.accept("begin")) {
      if (lexer_.accept(":")) lexer_.name();
      read_resets(updates, depth + 1);
      if (!lexer_.accept("end")) lexer_.refuse(odd_block);
      return;
    }
    if (!lexer_.accept("if")) lexer_.refuse(odd_block);
    const Signal active = read_condition();
    const auto edge = std::ranges::find(edges_, active);
    if (edge == edges_.end()) lexer_.refuse(odd_block);
    edges_.erase(edge);
    Updates then{&updates};
    Updates otherwise{&updates};
    read_statement(then, depth + 1);
    resets_.emplace_back(active, then.values);
    if (lexer_.accept("else")) read_resets(otherwise, depth + 1);
    if (edges_.size() != 1) lexer_.refuse(odd_block);
    merge(updates, active, then, otherwise);
  }

  void merge(Updates& updates, Signal condition, const Updates& then, const Updates& otherwise) {
    std::map<Signal, Signal> merged = then.values;
    merged.insert(otherwise.values.begin(), otherwise.values.end());
    for (const auto& [net, value] : merged) {
      const Signal chosen = netlist_.choose(condition, then.value_of(net), otherwise.value_of(net));
      updates.values[net] = chosen;
    }
  }

  void read_assignment(Updates& updates) {
    const VerilogLexer::Token& first = lexer_.peek();
    if (first.kind == VerilogLexer::Kind::word && !lexer_.upcoming().starts_with('<') &&
        (first.text.starts_with('$') ||
         is_one_of(first.text, "case casex casez for while repeat forever unique priority"))) {
      lexer_.refuse(quoted(first.text));
    }
    const Bits nets = scope_.target();
    if (!lexer_.accept("<=") && !(is_initial_ && lexer_.accept("="))) {
      lexer_.refuse("a statement other than 'if' and '<='");
    }
    skip_delay(lexer_);
    const Bits values = scope_.assigned(nets.size());
    lexer_.expect(";");
    for (std::size_t at = 0; at < nets.size(); ++at) updates.values[nets[at]] = values[at];
  }

  VerilogLexer& lexer_;
  VerilogScope& scope_;
  Netlist& netlist_;
  bool is_initial_;
  /// Each is 1 after its edge.
  Bits edges_;
  /// From the strongest: when each is active, and what it assigns.
  std::vector<std::pair<Signal, std::map<Signal, Signal>>> resets_;
};

}  // namespace

void read_always(VerilogLexer& lexer, VerilogScope& scope, Netlist& netlist) {
  BlockReader(lexer, scope, netlist, false).read_always();
}

void read_initial(VerilogLexer& lexer, VerilogScope& scope, Netlist& netlist) {
  Updates updates;
  BlockReader(lexer, scope, netlist, true).read_statement(updates, 0);
  for (const auto& [net, value] : updates.values) set_initial(lexer, netlist, {net}, {value});
}

void set_initial(const VerilogLexer& lexer, Netlist& netlist, const Bits& nets,
                 const Bits& values) {
  for (std::size_t at = 0; at < std::min(nets.size(), values.size()); ++at) {
    if (values[at].node() >= Netlist::first_net) {
      lexer.refuse("an initial value that is no constant");
    }
    if (values[at].node() != 0) continue;
    netlist.initially_true.push_back(
        {nets[at].negated_if(!values[at].negated()), netlist.place.line});
  }
}

void skip_delay(VerilogLexer& lexer) {
  if (!lexer.accept("#")) return;
  if (lexer.accept("(")) {
    lexer.skip_to_closing_bracket();
  } else {
    lexer.take();
  }
}

}  // namespace boolmatch::formats

#include "formats/verilog/expression.hpp"

#include <algorithm>
#include <array>

#include "formats/text/constants.hpp"

namespace boolmatch::formats {
namespace {

/// From loose to tight.
constexpr std::array<std::string_view, 6> binary_operators = {"||",      "&&", "|",
                                                              "^ ~^ ^~", "&",  "== !="};

Bits nets_from(Signal first, std::size_t offset, std::size_t count) {
  Bits bits(count);
  for (std::size_t at = 0; at < count; ++at) {
    bits[at] = Signal(static_cast<Node>(first.node() + offset + at));
  }
  return bits;
}

}  // namespace

Bits signals_of(std::string_view bits) {
  Bits signals(bits.size());
  std::ranges::transform(bits, signals.begin(), [](char c) {
    return c == 'x'   ? Netlist::undefined
           : c == 'z' ? Netlist::floating
                      : Signal::constant(c == '1');
  });
  return signals;
}

// A short text can name a wide bus many times, so the bits that are handled are bounded too.
void VerilogScope::spend(std::size_t bits) {
  if (bits > max_bus_bits) {
    lexer_.place().fail("a bus of ", bits, " bits is wider than the limit of ", max_bus_bits);
  }
  spent_ += bits;
  if (spent_ > 8 * max_nets) fail_too_large(lexer_.place());
}

std::int32_t VerilogScope::index() {
  const bool negative = lexer_.accept("-");
  if (lexer_.at_name() || lexer_.at("(")) lexer_.refuse("an index that is no number");
  if (lexer_.peek().kind != VerilogLexer::Kind::number) lexer_.fail_expected("a number");
  const std::string bits = bits_of_number(lexer_.peek().text);
  if (bits.empty() || bits.find_first_not_of("01") != bits.npos ||
      bits.find('1', 30) != bits.npos) {
    lexer_.fail_expected("an index below 2^30");
  }
  lexer_.take();
  std::int32_t value = 0;
  for (std::size_t at = 0; at < std::min<std::size_t>(bits.size(), 30); ++at) {
    value |= (bits[at] - '0') << at;
  }
  return negative ? -value : value;
}

std::optional<VerilogScope::Range> VerilogScope::range() {
  if (!lexer_.accept("[")) return std::nullopt;
  Range bounds{.left = index()};
  lexer_.expect(":");
  bounds.right = index();
  spend(bounds.width());
  lexer_.expect("]");
  return bounds;
}

Bits VerilogScope::declare(std::string_view name, std::optional<Range> bounds, bool is_signed) {
  const auto [found, added] = declared_.try_emplace(name);
  Declaration& declaration = found->second;
  if (added) {
    declaration.bounds = bounds;
    declaration.first = bounds ? netlist_.add_bus(name, *bounds) : netlist_.add_net(name);
  } else if (declaration.bounds != bounds) {
    const InputError error =
        lexer_.place().error(quoted(name), " was declared or used before with another width");
    // RTL may use a bus above its declaration.
    if (!declaration.bounds) throw VerilogSyntaxError(error);
    throw InputError(error);
  }
  declaration.is_signed |= is_signed;
  spend(bounds ? bounds->width() : 1);
  return nets_from(declaration.first, 0, bounds ? bounds->width() : 1);
}

Bits VerilogScope::resized(const Value& value, std::size_t width) const {
  if (value.is_signed && width > value.bits.size()) lexer_.refuse("a signed value that is widened");
  Bits bits = value.bits;
  bits.resize(width, value.fill);
  return bits;
}

Signal VerilogScope::any_of(Bits bits) {
  for (Signal& bit : bits) bit = !bit;
  return !netlist_.all_of(std::move(bits));
}

Signal VerilogScope::condition() { return any_of(expression().bits); }

VerilogScope::Value VerilogScope::expression() {
  if (depth_++ > max_nesting) {
    lexer_.place().fail("nesting is deeper than the limit of ", max_nesting);
  }
  Value result = binary(0);
  if (lexer_.accept("?")) {
    const Signal chosen = any_of(std::move(result.bits));
    const Value then = expression();
    lexer_.expect(":");
    const Value otherwise = expression();
    const std::size_t width = std::max(then.bits.size(), otherwise.bits.size());
    const Bits others = resized(otherwise, width);
    result = {resized(then, width), netlist_.choose(chosen, then.fill, otherwise.fill),
              then.is_signed || otherwise.is_signed};
    for (std::size_t at = 0; at < width; ++at) {
      result.bits[at] = netlist_.choose(chosen, result.bits[at], others[at]);
    }
  }
  --depth_;
  return result;
}

// Reads operands that are joined by operators of this level or a tighter one.
VerilogScope::Value VerilogScope::binary(unsigned level) {
  Value result = unary();
  while (lexer_.peek().kind == VerilogLexer::Kind::symbol && !lexer_.at(",") && !lexer_.at(")")) {
    const std::string_view operation = lexer_.peek().text;
    unsigned own = level;
    while (own < binary_operators.size() && !is_one_of(operation, binary_operators[own])) ++own;
    if (own == binary_operators.size()) break;
    lexer_.take();
    result = combine(operation, result, binary(own + 1));
  }
  return result;
}

VerilogScope::Value VerilogScope::combine(std::string_view operation, const Value& left,
                                          const Value& right) {
  if (operation == "&&" || operation == "||") {
    const Signal a = any_of(left.bits);
    const Signal b = any_of(right.bits);
    return {{operation == "&&" ? netlist_.both(a, b) : netlist_.either(a, b)}};
  }
  const auto apply = [&](Signal a, Signal b) {
    if (operation == "&") return netlist_.both(a, b);
    if (operation == "|") return netlist_.either(a, b);
    return netlist_.differ(a, b).negated_if(operation.find('~') != std::string_view::npos);
  };
  const std::size_t width = std::max(left.bits.size(), right.bits.size());
  spend(width);
  Bits bits = resized(left, width);
  std::ranges::transform(bits, resized(right, width), bits.begin(), apply);
  if (operation.ends_with('=')) return {{any_of(std::move(bits)).negated_if(operation == "==")}};
  return {std::move(bits), apply(left.fill, right.fill), left.is_signed || right.is_signed};
}

VerilogScope::Value VerilogScope::unary() {
  if (lexer_.at_name()) return net();
  if (lexer_.peek().kind == VerilogLexer::Kind::number) return number();
  if (lexer_.at("{")) return concatenation();
  if (lexer_.accept("(")) {
    Value inner = expression();
    lexer_.expect(")");
    return inner;
  }
  const std::string_view operation = lexer_.peek().text;
  if (!is_one_of(operation, "~ ! & | ^ ~& ~| ~^ ^~ -")) lexer_.fail_expected("a net or a number");
  if (depth_++ > max_nesting) {
    lexer_.place().fail("nesting is deeper than the limit of ", max_nesting);
  }
  lexer_.take();
  Value value = unary();
  --depth_;
  if (operation == "-") return minus(std::move(value));
  if (operation == "~") {
    for (Signal& bit : value.bits) bit = !bit;
    return {std::move(value.bits), !value.fill, value.is_signed};
  }
  Signal reduced;
  if (operation.ends_with('&')) {
    reduced = netlist_.all_of(std::move(value.bits));
  } else if (operation.find('^') == std::string_view::npos) {
    reduced = any_of(std::move(value.bits));
  } else {
    for (const Signal bit : value.bits) reduced = netlist_.differ(reduced, bit);
  }
  return {{reduced.negated_if(operation.size() == 2 || operation == "!")}};
}

// Yosys writes a signed constant so.
VerilogScope::Value VerilogScope::minus(Value value) const {
  const auto is_open = [](Signal bit) { return bit.node() != 0; };
  if (!value.is_number || std::ranges::any_of(value.bits, is_open)) lexer_.refuse("'-'");
  bool borrow = false;
  for (Signal& bit : value.bits)
    bit = bit.negated_if(std::exchange(borrow, borrow || bit.negated()));
  return {std::move(value.bits), Signal::constant(borrow), value.is_signed, false, value.unsized};
}

VerilogScope::Value VerilogScope::number() {
  const std::string_view text = lexer_.peek().text;
  const bool fills = is_one_of(text, "'0 '1 'x 'X 'z 'Z");
  const std::string bits = fills ? lower_case(text.substr(1)) : bits_of_number(text);
  if (bits.empty()) {
    throw UnreadVerilog(lexer_.place().error("the number ", quoted(text), " is not read"));
  }
  spend(bits.size());
  lexer_.take();
  const std::size_t tick = text.find('\'');
  const bool is_signed = tick == text.npos || text.find_first_of("sS") != text.npos;
  Value value{.bits = signals_of(bits),
              .is_signed = is_signed && bits.back() != '0',
              .is_number = true,
              .unsized = tick == 0 || tick == text.npos};
  if (fills || (value.unsized && value.bits.back().node() != 0)) value.fill = value.bits.back();
  return value;
}

std::optional<VerilogScope::Range> VerilogScope::part() {
  if (!lexer_.accept("[")) return std::nullopt;
  Range bounds{.left = index()};
  bounds.right = lexer_.accept(":") ? index() : bounds.left;
  lexer_.expect("]");
  return bounds;
}

VerilogScope::Value VerilogScope::net() {
  const Place place = lexer_.place();
  const std::string_view name = lexer_.name();
  if (lexer_.at("(")) lexer_.refuse("the call of " + quoted(name));
  if (lexer_.at(".")) lexer_.refuse("a name with a path");
  return select(name, part(), place);
}

VerilogScope::Value VerilogScope::select(std::string_view name, std::optional<Range> part,
                                         const Place& place) {
  const auto found = declared_.find(name);
  if (found == declared_.end() && !part) return {declare(name, {}, false)};
  if (found == declared_.end()) {
    throw VerilogSyntaxError(place.error("the bus ", quoted(name), " is not declared"));
  }
  const auto [first, bounds, is_signed] = found->second;
  if (!part) {
    spend(bounds ? bounds->width() : 1);
    return {nets_from(first, 0, bounds ? bounds->width() : 1), {}, is_signed};
  }
  if (!bounds) place.fail(quoted(name), " is no bus");
  const auto offset_of = [&, whole = *bounds](std::int32_t at) {
    if (at < std::min(whole.left, whole.right) || at > std::max(whole.left, whole.right)) {
      place.fail(quoted(name), " has no bit ", at, ": its range is [", whole.left, ':', whole.right,
                 ']');
    }
    return Range{at, whole.right}.width() - 1;
  };
  if (offset_of(part->left) < offset_of(part->right)) {
    place.fail("the part of ", quoted(name), " runs against its range");
  }
  spend(part->width());
  return {nets_from(first, offset_of(part->right), part->width())};
}

Netlist::Parameter VerilogScope::parameter(std::string_view name) {
  const VerilogLexer::Token& token = lexer_.peek();
  const bool is_real = token.kind == VerilogLexer::Kind::number && real_number(token.text) &&
                       !whole_number(token.text);
  if (is_real || token.kind == VerilogLexer::Kind::string) {
    const std::string_view text = lexer_.take().text;
    return {name, bits_of_parameter(text), text};
  }
  const Value value = expression();
  Netlist::Parameter parameter{.name = name, .extends = value.is_signed || value.fill != Signal()};
  for (const Signal bit : value.bits) {
    if (bit.node() >= Netlist::first_net) lexer_.refuse(quoted(name) + " with no constant value");
    parameter.bits += bit.node() != 0 ? 'x' : bit.negated() ? '1' : '0';
  }
  return parameter;
}

VerilogScope::Value VerilogScope::concatenation() {
  lexer_.expect("{");
  // It is gathered from the highest bit down.
  Bits bits;
  do {
    Value part = expression();
    std::size_t copies = 1;
    if (lexer_.at("{")) {
      if (!part.is_number || std::ranges::any_of(part.bits, &Signal::node)) {
        lexer_.refuse("a count that is no number");
      }
      copies = 0;
      for (auto bit = part.bits.rbegin(); bit != part.bits.rend(); ++bit) {
        copies = std::min(2 * copies + (bit->negated() ? 1 : 0), max_bus_bits + 1);
      }
      part = expression();
    }
    if (bits.size() + copies * part.bits.size() > max_bus_bits) {
      lexer_.place().fail("the concatenation is wider than the limit of ", max_bus_bits, " bits");
    }
    spend(copies * part.bits.size());
    while (copies-- > 0) bits.insert(bits.end(), part.bits.rbegin(), part.bits.rend());
  } while (lexer_.accept(","));
  lexer_.expect("}");
  std::ranges::reverse(bits);
  return {std::move(bits)};
}

Bits VerilogScope::target() {
  const Place place = lexer_.place();
  if (!lexer_.at_name() && !lexer_.at("{")) lexer_.fail_expected("a net");
  Bits bits = unary().bits;
  for (const Signal bit : bits) {
    if (bit.negated() || !netlist_.is_named(bit.node())) place.fail("only nets can be assigned to");
  }
  return bits;
}

Bits VerilogScope::assigned(std::size_t width) {
  const Value value = expression();
  if (!value.is_number || !lexer_.accept(">>")) return resized(value, width);
  // Yosys writes a LUT as its table, shifted by its inputs.
  const Bits inputs = unary().bits;
  std::string points;
  for (const Signal bit : value.bits) points += bit.node() != 0 ? 'x' : bit.negated() ? '1' : '0';
  if (width != 1 || inputs.size() > max_lut_inputs || value.fill != Signal() ||
      std::ranges::count(value.bits, Netlist::floating) > 0) {
    lexer_.refuse("'>>'");
  }
  points.resize(std::size_t{1} << inputs.size(), '0');
  spend(points.size());
  const Signal output = netlist_.add_net();
  netlist_.add_gate(output, Netlist::Operation::table, inputs, &netlist_.keep(std::move(points)));
  return {output};
}

}  // namespace boolmatch::formats

#include "circuits/check/cuts.hpp"

#include "circuits/check/pairing.hpp"

namespace boolmatch::checking {
namespace {

/// Copies a circuit's logic, with the state of each joined latch replaced by its next state.
class Joiner {
 public:
  Joiner(const Circuit& from, std::span<const std::uint8_t> joined)
      : from_(from), copies_(from.size()), through_(from.size()), entered_(from.size()) {
    copies_[0] = Signal();
    for (const Circuit::Pin& pin : from.inputs())
      copies_[pin.signal.node()] = circuit.add_input(pin.name);
    for (std::size_t l = 0; l < joined.size(); ++l) {
      const Circuit::Latch& latch = from.latches()[l];
      through_[latch.state.node()] = latch.next;
      if (joined[l] == 0)
        copies_[latch.state.node()] = circuit.add_latch(latch.name, latch.initial);
    }
  }

  /// False if a loop is left.
  bool copy_gates() {
    for (Node root = 0; root < from_.size(); ++root) {
      for (std::vector<Node> path(copies_[root] ? 0 : 1, root); !path.empty();) {
        const Node node = path.back();
        entered_[node] = true;
        const auto [left, right] =
            from_.is_gate(node) ? from_.gate(node) : Circuit::Gate{through_[node], !Signal()};
        const Node waiting = copies_[left.node()] ? right.node() : left.node();
        if (copies_[waiting]) {
          copies_[node] = circuit.both((*this)(left), (*this)(right));
          path.pop_back();
        } else if (entered_[waiting]) {
          return false;
        } else {
          path.push_back(waiting);
        }
      }
    }
    return true;
  }

  Signal operator()(Signal old) const {
    return copies_[old.node()].value().negated_if(old.negated());
  }

  Circuit circuit;

 private:
  const Circuit& from_;
  std::vector<std::optional<Signal>> copies_;
  std::vector<Signal> through_;
  std::vector<bool> entered_;
};

std::optional<Chip> without_cuts(const Chip& old, std::span<const std::uint8_t> joined) {
  Joiner copy(old.circuit, joined);
  if (!copy.copy_gates()) return std::nullopt;
  Chip chip = old;
  Circuit& circuit = copy.circuit;
  chip.unknown_latches.clear();
  std::vector<std::size_t> places;
  for (std::size_t l = 0; l < joined.size(); ++l) {
    const std::size_t place = places.emplace_back(chip.unknown_latches.size());
    if (joined[l] != 0) continue;
    const Circuit::Latch& latch = old.circuit.latches()[l];
    const auto [next, clock, force] = old.unknown_latches[l];
    chip.unknown_latches.push_back({copy(next), copy(clock), copy(force)});
    circuit.set_next_state(place, copy(latch.next));
    if (latch.kind == Kind::box_pin) continue;
    circuit.set_control(place, {latch.clock ? std::optional(copy(*latch.clock)) : std::nullopt,
                                copy(latch.force), latch.kind});
  }
  for (Circuit::Box box : old.circuit.boxes()) {
    box.first = places[box.first];
    circuit.add_box(std::move(box));
  }
  for (const Circuit::Pin& pin : old.circuit.outputs())
    circuit.add_output(copy(pin.signal), pin.name, copy(pin.floating));
  if (old.circuit.clock) circuit.clock = copy(*old.circuit.clock);
  for (Signal& unknown : chip.unknown_outputs) unknown = copy(unknown);
  for (Chip::Net& net : chip.nets) net.signal = copy(net.signal);
  for (Chip::Handle& handle : chip.handles) handle.signal = copy(handle.signal);
  circuit.name = old.circuit.name;
  chip.circuit = std::move(circuit);
  return chip;
}

}  // namespace

void keep_paired_cuts(CheckEvidence& question) {
  for (const Chip& chip : question.chips) {
    if (std::ranges::count(chip.circuit.latches(), Kind::loop, &Circuit::Latch::kind) == 0) return;
  }
  const Product product(question);
  const Relation named = pair_by_names(product);
  std::vector<std::uint8_t> joined;
  joined.reserve(product.registers.size());
  // What reads a cut takes it to be known, so one that may be x stays.
  for (const Register& one : product.registers) {
    joined.push_back(one.kind == Kind::loop && one.live && one.unknown.next == Signal() ? 1 : 0);
  }
  std::vector<bool> taken(joined.size());
  for (std::size_t at = 0; at < product.end(golden); ++at) {
    const std::optional<std::size_t> other =
        product.register_at(named[at].value_or(Signal()).node());
    if (!other || taken[*other]) continue;
    taken[*other] = true;
    joined[at] = joined[*other] = 0;
  }
  auto ours = without_cuts(product.chip(golden), std::span(joined).first(product.end(golden)));
  auto theirs =
      without_cuts(product.chip(revised), std::span(joined).subspan(product.first(revised)));
  if (ours && theirs) question.chips = {std::move(*ours), std::move(*theirs)};
}

}  // namespace boolmatch::checking

#include "circuits/check/trial.hpp"

#include <bit>

namespace boolmatch::checking {

using Role = Point::Role;

Trial::Trial(const Product& of, Relation tried, Budget& budget,
             const std::vector<std::size_t>* only)
    : product(of),
      relation(std::move(tried)),
      graph(with_inputs(of.graph.inputs().size())),
      drivers(graph.sources()),
      registers(of.registers),
      budget_(budget) {
  std::vector<std::size_t> mapped;
  for (std::size_t at = 0; at < relation.size(); ++at) {
    if (const std::optional<Signal> image = relation[at]) {
      drivers[registers[at].state.node() - 1] = *image;
      mapped.push_back(at);
    }
  }
  if (only != nullptr) mapped = *only;
  if (only == nullptr) outputs = of.outputs;
  copy_logic(mapped);
  for (std::size_t j = 0; j < outputs.size(); ++j) {
    const auto& [ours, unknown, theirs, partner] = outputs[j];
    if (!theirs) continue;
    const Signal own = graph.choose(ours.floating, product.z, ours.value);
    add({Role::output, j, own, graph.choose(theirs->floating, product.z, theirs->value), !unknown});
  }
  for (const std::size_t at : mapped) {
    const Signal image = relation[at].value();
    add_step(at, image);
    if (only == nullptr && !product.starts_as(at, image))
      add({Role::initial, at, Signal(), !Signal()});
  }
}

void Trial::copy_logic(const std::vector<std::size_t>& mapped) {
  std::vector<bool> needed(registers.size());
  for (const std::size_t at : mapped) {
    needed[at] = true;
    if (const auto other = product.register_at(relation[at].value().node())) needed[*other] = true;
  }
  std::vector<Signal*> signals;
  for (std::size_t at = 0; at < needed.size(); ++at) {
    if (needed[at]) std::ranges::copy(registers[at].signals(), std::back_inserter(signals));
  }
  for (auto& [ours, unknown, theirs, partner] : outputs) {
    signals.insert(signals.end(), {&ours.value, &ours.floating, &unknown});
    if (theirs) signals.insert(signals.end(), {&theirs->value, &theirs->floating});
  }
  redirect(signals, [&](auto roots) { return graph.add_instance(product.graph, drivers, roots); });
  budget_.spend(2'000 + 5 * Work{product.graph.size()} + 50 * Work{graph.size()});
}

// A register takes its next state while it is forced, or at its edge. If a port is its clock, that
// is still 0 then. An edge that flops cause comes in a round in which they have changed already.
void Trial::add_step(std::size_t at, Signal image) {
  const Register own = registers[at];
  const auto takes = [&](const Register& one) {
    return one.kind == Kind::box_pin || one.has_implicit_clock || own.has_implicit_clock ? !Signal()
           : one.has_edge()
               ? product.is_port(one.clock.node()) ? graph.either(one.force, !one.clock) : !Signal()
               : one.force;
  };
  const std::optional<std::size_t> partner = product.register_at(image.node());
  if (!partner) {
    const Signal may_take =
        graph.either(takes(own), graph.either(own.unknown.clock, own.unknown.force));
    return add({Role::data, at, own.next, image, graph.both(may_take, !own.unknown.next)});
  }
  const Register other = registers[*partner];
  if (own.has_edge() || other.has_edge())
    add({Role::clock, at, own.clock, other.clock, !own.unknown.clock});
  if (own.kind == Kind::storage && std::max(own.force, other.force) != Signal()) {
    add({Role::force, at, own.force, other.force, !own.unknown.force});
  }
  // The output of a box has no data.
  if (own.kind == Kind::box_pin && product.registers[at].live && own.next == other.next) return;
  // Where the forces differ, that point says so.
  const Signal same_force = graph.either(!graph.differ(own.force, other.force), own.unknown.force);
  add({Role::data, at, own.next, other.next.negated_if(image.negated()),
       graph.all_of({takes(other), !own.unknown.next, same_force})});
}

void Trial::add(Point point) {
  if (point.own == point.image || point.care == Signal()) point.status = Status::proved;
  points.push_back(point);
}

void Trial::simulate(const Patterns& patterns) {
  for (std::size_t row = 0; row < patterns.rows.size() && count(Status::open) > 0; ++row) {
    const Row nodes = simulated(graph, patterns.rows[row], budget_);
    for (Point& point : points) {
      const Word wrong = point.wrong(nodes);
      if (point.status != Status::open || wrong == 0) continue;
      point.status = Status::refuted;
      point.counterexample = {row, static_cast<unsigned>(std::countr_zero(wrong))};
    }
  }
}

void Trial::prove(Work work, Patterns& patterns) {
  if (count(Status::open) == 0) return;
  if (!prover_) {
    prove::Miter miter{.circuit = graph, .learned = patterns.rows};
    for (std::size_t at = 0; at < points.size(); ++at) {
      const Point& point = points[at];
      if (point.status != Status::open) continue;
      const Signal own = miter.circuit.both(point.own, point.care);
      miter.claims.push_back({own, miter.circuit.both(point.image, point.care)});
      claimed_.push_back(at);
    }
    prover_ = std::make_unique<prove::Prover>(std::move(miter), budget_);
  }
  try {
    prover_->run(work);
  } catch (const LimitReached&) {
    collect(patterns);
    throw;
  }
  collect(patterns);
}

void Trial::collect(Patterns& patterns) {
  for (std::size_t at = 0; at < claimed_.size(); ++at) {
    const prove::Claim& claim = prover_->claims()[at];
    Point& point = points[claimed_[at]];
    if (point.status != Status::open) continue;
    point.status = claim.status;
    if (claim.status == Status::refuted) point.counterexample = patterns.add(claim.counterexample);
  }
}

}  // namespace boolmatch::checking

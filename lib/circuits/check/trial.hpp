// A relation between the registers, put to the test: the points that must agree under it, and how
// far each is decided. If all agree, the relation is an invariant and the outputs are equal.
#pragma once

#include <memory>

#include "circuits/check/patterns.hpp"
#include "circuits/check/product.hpp"
#include "circuits/prove/prover.hpp"

namespace boolmatch::checking {

using Status = prove::Claim::Status;

struct Point {
  enum class Role { output, data, clock, force, initial };

  Role role = Role::output;
  /// An output of GOLDEN, or a register that has an image.
  std::size_t index = 0;
  /// They must be equal where `care` is 1.
  Signal own{};
  Signal image{};
  Signal care = !Signal();
  Status status = Status::open;
  Pattern counterexample{};

  /// The patterns in which it fails, given the values of all nodes.
  Word wrong(const Row& nodes) const {
    return value_of(nodes, care) & (value_of(nodes, own) ^ value_of(nodes, image));
  }
};

class Trial {
 public:
  /// With `only`, it has just the points of the steps of those registers.
  Trial(const Product& of, Relation tried, Budget& budget,
        const std::vector<std::size_t>* only = nullptr);

  void simulate(const Patterns& patterns);
  /// Goes on where the last call stopped. If it throws `LimitReached`, the verdicts so far stand.
  void prove(Work work, Patterns& patterns);
  std::size_t count(Status status) const {
    return static_cast<std::size_t>(std::ranges::count(points, status, &Point::status));
  }

  const Product& product;
  Relation relation;
  /// The product's, with each register replaced by its image. It has the same inputs.
  Circuit graph;
  std::vector<Signal> drivers;
  /// As in the product, over this graph. Only those that a point needs are valid.
  std::vector<Register> registers;
  std::vector<OutputPair> outputs;
  std::vector<Point> points;

 private:
  void copy_logic(const std::vector<std::size_t>& mapped);
  void add_step(std::size_t at, Signal image);
  void add(Point point);
  void collect(Patterns& patterns);

  Budget& budget_;
  std::unique_ptr<prove::Prover> prover_;
  /// The point of each of its claims.
  std::vector<std::size_t> claimed_;
};

}  // namespace boolmatch::checking

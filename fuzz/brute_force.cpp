#include "brute_force.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace boolmatch::fuzz {
namespace {

class WiringSearch {
 public:
  WiringSearch(const Function& f, const Function& g, Equivalence equivalence)
      : f_(f), g_(g), equivalence_(equivalence), in_(f.inputs()) {}

  std::vector<Transform> run() && {
    std::vector<std::uint16_t> pins(in_.size());
    std::iota(pins.begin(), pins.end(), 0);
    const std::size_t phases = equivalence_ == Equivalence::p ? 1 : f_[0].size();
    do {
      for (unsigned x = 0; x < f_[0].size(); ++x) {
        permuted_[x] = 0;
        for (unsigned i = 0; i < pins.size(); ++i) permuted_[x] |= (x >> pins[i] & 1) << i;
      }
      for (negated_ = 0; negated_ < phases; ++negated_) {
        for (unsigned i = 0; i < pins.size(); ++i) in_[i] = {pins[i], (negated_ >> i & 1) != 0};
        wire_next_output();
      }
    } while (std::next_permutation(pins.begin(), pins.end()));
    return std::move(found_);
  }

 private:
  bool computes(Wire wire, const TruthTable& wanted) const {
    for (unsigned x = 0; x < wanted.size(); ++x) {
      if ((f_[wire.pin][permuted_[x] ^ negated_] != wire.negated) != wanted[x]) return false;
    }
    return true;
  }

  void wire_next_output() {
    if (out_.size() == g_.outputs()) {
      found_.emplace_back(in_, out_);
      return;
    }
    const TruthTable& wanted = g_[out_.size()];
    for (unsigned pin = 0; pin < f_.outputs(); ++pin) {
      if (std::ranges::count(out_, pin, &Wire::pin) > 0) continue;
      const bool negated = equivalence_ == Equivalence::npn && f_[pin][negated_] != wanted[0];
      const Wire wire{static_cast<std::uint16_t>(pin), negated};
      if (!computes(wire, wanted)) continue;
      out_.push_back(wire);
      wire_next_output();
      out_.pop_back();
    }
  }

  const Function& f_;
  const Function& g_;
  Equivalence equivalence_;
  std::array<unsigned, 64> permuted_{};
  unsigned negated_ = 0;
  std::vector<Wire> in_;
  std::vector<Wire> out_;
  std::vector<Transform> found_;
};

}  // namespace

std::vector<Transform> all_wirings(const Function& f, const Function& g, Equivalence equivalence) {
  return WiringSearch(f, g, equivalence).run();
}

}  // namespace boolmatch::fuzz

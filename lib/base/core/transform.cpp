#include "boolmatch/transform.hpp"

#include <algorithm>
#include <bitset>
#include <ostream>

#include "base/core/access.hpp"
#include "base/core/contract.hpp"
#include "base/core/text.hpp"
#include "base/kernels/kernels.hpp"

namespace boolmatch {
namespace {

template <std::size_t Most>
bool is_permutation(std::span<const Wire> wires) {
  if (wires.size() > Most) return false;
  std::bitset<Most> seen;
  for (const Wire wire : wires) {
    if (wire.pin >= wires.size() || seen[wire.pin]) return false;
    seen[wire.pin] = true;
  }
  return true;
}

void invert(std::span<const Wire> wires, std::span<Wire> inverse) {
  for (std::size_t i = 0; i < wires.size(); ++i) {
    inverse[wires[i].pin] = {static_cast<std::uint16_t>(i), wires[i].negated};
  }
}

/// Follows each of `wires` on through `onward`.
void chain(std::span<Wire> wires, std::span<const Wire> onward) {
  for (Wire& wire : wires) wire = {onward[wire.pin].pin, wire.negated != onward[wire.pin].negated};
}

unsigned count_negated(std::span<const Wire> wires) {
  return static_cast<unsigned>(std::ranges::count_if(wires, &Wire::negated));
}

}  // namespace

CubeMap cube_map_of(const Transform& transform) {
  CubeMap map;
  const std::span<const Wire> in = transform.in();
  for (unsigned i = 0; i < in.size(); ++i) {
    map.source[in[i].pin] = static_cast<std::uint8_t>(i);
    map.origin |= InputSet{in[i].negated} << i;
  }
  return map;
}

TruthTable pulled_back(const TruthTable& f, const CubeMap& map, bool negate) {
  TruthTable result(f.inputs());
  kernels().pull_back(f.words().data(), f.inputs(), map, negate, writable_words(result).data());
  return result;
}

Transform::Transform(std::span<const Wire> in, std::span<const Wire> out)
    : inputs_(static_cast<unsigned>(in.size())) {
  require(is_permutation<max_inputs>(in), "Transform", "a permutation of at most 24 inputs");
  require(!out.empty() && is_permutation<max_outputs>(out), "Transform",
          "a permutation of 1 to 4096 outputs");
  std::ranges::copy(in, in_.begin());
  if (out.size() == 1) {
    only_out_ = out.front();
  } else {
    several_out_.assign(out.begin(), out.end());
  }
}

Transform Transform::identity(unsigned inputs, unsigned outputs) {
  require(inputs <= max_inputs && outputs >= 1 && outputs <= max_outputs, "Transform::identity",
          "at most 24 inputs and 1 to 4096 outputs");
  Transform transform;
  transform.inputs_ = inputs;
  for (unsigned i = 0; i < inputs; ++i) transform.in_[i].pin = static_cast<std::uint16_t>(i);
  for (unsigned j = 0; outputs > 1 && j < outputs; ++j) {
    transform.several_out_.push_back({static_cast<std::uint16_t>(j), false});
  }
  return transform;
}

unsigned Transform::inverters() const { return count_negated(in()) + count_negated(out()); }

bool Transform::allowed_by(Equivalence equivalence) const {
  if (equivalence == Equivalence::npn) return true;
  return count_negated(out()) == 0 && (equivalence == Equivalence::np || count_negated(in()) == 0);
}

TruthTable Transform::apply(const TruthTable& f) const {
  require(f.inputs() == inputs_ && several_out_.empty(), "Transform::apply",
          "a function with as many pins as the transform");
  return pulled_back(f, cube_map_of(*this), only_out_.negated);
}

Function Transform::apply(const Function& f) const {
  if (f.outputs() == 1) return apply(f[0]);
  require(f.inputs() == inputs_ && f.outputs() == out().size(), "Transform::apply",
          "a function with as many pins as the transform");
  const CubeMap map = cube_map_of(*this);
  std::vector<TruthTable> tables;
  tables.reserve(f.outputs());
  for (const Wire wire : out()) tables.push_back(pulled_back(f[wire.pin], map, wire.negated));
  return Function(std::move(tables));
}

Transform Transform::inverse() const {
  Transform back = *this;
  invert(in(), back.in_);
  invert(several_out_, back.several_out_);
  return back;
}

Transform Transform::then(const Transform& next) const {
  require(inputs_ == next.inputs_ && out().size() == next.out().size(), "Transform::then",
          "transforms with the same numbers of pins");
  Transform both = next;
  both.in_ = in_;
  chain(std::span(both.in_).first(inputs_), next.in());
  chain(several_out_.empty() ? std::span(&both.only_out_, 1) : std::span(both.several_out_), out());
  return both;
}

void append(std::string& text, const Transform& transform) {
  const auto arrow = [](Wire wire) { return std::string_view(" <- !", wire.negated ? 5 : 4); };
  const std::span<const Wire> in = transform.in();
  const std::span<const Wire> out = transform.out();
  // Bulk commands spend much of their time here, so the inputs are gathered without checks.
  std::array<char, max_inputs * sizeof "y23 <- !x23, "> buffer;
  char* end = buffer.data();
  for (unsigned i = 0; i < in.size(); ++i) {
    *end++ = 'y';
    end = write_pin(end, i);
    end = std::copy_n(" <- !", 5, end) - (in[i].negated ? 0 : 1);
    *end++ = 'x';
    end = std::copy_n(", ", 2, write_pin(end, in[i].pin));
  }
  text.append(buffer.data(), end - buffer.data());
  if (out.size() == 1) return append(text, 'g', arrow(out[0]), 'f');
  for (std::size_t j = 0; j < out.size(); ++j) {
    append(text, j == 0 ? "g" : ", g", j, arrow(out[j]), 'f', out[j].pin);
  }
}

std::ostream& operator<<(std::ostream& stream, const Transform& transform) {
  return stream << concat(transform);
}

}  // namespace boolmatch

#include "formats/rtl/memory.hpp"

#include <algorithm>
#include <bit>

#include "formats/rtl/operators.hpp"

namespace boolmatch::formats::rtl {
namespace {

/// Yosys's arrays end below 2^31.
constexpr std::size_t address_bits = 31;

}  // namespace

Memory::Memory(Netlist& netlist, std::string_view name, std::size_t width, std::size_t first,
               std::size_t size)
    : netlist_(netlist), name_(name), width_(width), first_(first) {
  for (std::size_t word = first; word < first + size; ++word) {
    const std::string_view label = netlist.keep(concat(name, '[', word, ']'));
    const Signal lowest = width == 1
                              ? netlist.add_net(label)
                              : netlist.add_bus(label, {static_cast<std::int32_t>(width - 1), 0});
    words_.emplace_back();
    for (Node bit = 0; bit < width; ++bit) words_.back().emplace_back(lowest.node() + bit);
  }
}

// The address is `base` but for its lowest `open_bits`.
Bits Memory::read(const Bits& address, std::size_t open_bits, std::size_t base) const {
  if (open_bits > address_bits) {
    const Bits high(address.begin() + address_bits, address.end());
    return choose_word(netlist_, matches(netlist_, high, Bits(high.size())),
                       read(address, address_bits, 0), Bits(width_, Netlist::undefined));
  }
  const std::size_t span = std::size_t{1} << open_bits;
  if (base >= first_ + words_.size() || base + span <= first_) {
    return signals_of(std::string(width_, 'x'));
  }
  if (open_bits == 0) return words_[base - first_];
  const Signal upper = address[open_bits - 1];
  if (upper.node() == 0)
    return read(address, open_bits - 1, base + (upper.negated() ? span / 2 : 0));
  Bits high = read(address, open_bits - 1, base + span / 2);
  return choose_word(netlist_, upper, std::move(high), read(address, open_bits - 1, base));
}

Bits Memory::initial_bits(Cones& cones) const {
  Bits bits(words_.size() * width_, Netlist::undefined);
  for (const auto& [priority, write] : initial_values) {
    const auto constant = [&, line = write.line](Signal net, bool may_be_open) {
      const Signal value = cones.constant(net);
      if (value.node() >= (may_be_open ? Netlist::first_net : 1)) {
        Place{netlist_.place.file, line}.fail("an initial value of ", quoted(name_),
                                              " is no constant");
      }
      return value;
    };
    std::size_t word = 0;
    for (std::size_t at = 0; at < write.address.size(); ++at) {
      if (constant(write.address[at], false).negated()) {
        word |= std::size_t{1} << std::min(at, address_bits);
      }
    }
    for (std::size_t at = 0; at < write.data.size(); ++at) {
      const std::size_t place = word * width_ + at;
      if (place < first_ * width_ || place >= first_ * width_ + bits.size()) continue;
      if (!constant(write.enables.at(at % width_), false).negated()) continue;
      bits[place - first_ * width_] = constant(write.data[at], true);
    }
  }
  return bits;
}

Bits Memory::written(std::size_t word) const {
  Bits next = words_[word];
  const std::size_t number = first_ + word;
  for (const Write& write : writes) {
    if (static_cast<std::size_t>(std::bit_width(number)) > write.address.size()) continue;
    Bits own(write.address.size());
    for (std::size_t at = 0; at < std::min(own.size(), address_bits); ++at) {
      own[at] = Signal::constant(((number >> at) & 1) != 0);
    }
    const Signal selected = matches(netlist_, write.address, own);
    for (std::size_t at = 0; at < width_; ++at) {
      next[at] = netlist_.choose(netlist_.both(selected, write.enables.at(at)), write.data.at(at),
                                 next[at]);
    }
  }
  return next;
}

void Memory::finish(Cones& cones, Deadline& deadline) {
  const Bits initial = initial_bits(cones);
  for (const Write& write : writes) {
    netlist_.place.line = write.line;
    if (cones.source_of(write.clock) != cones.source_of(writes.front().clock)) {
      netlist_.place.fail("the array ", quoted(name_),
                          " is written on two clocks, which cannot be modelled");
    }
  }
  for (std::size_t word = 0; word < words_.size(); ++word) {
    deadline.check();
    const Bits next = written(word);
    for (std::size_t at = 0; at < width_; ++at) {
      const Signal net = words_[word][at];
      const Signal value = initial[word * width_ + at];
      if (next[at] == net) {
        netlist_.assign(net, value);
        continue;
      }
      netlist_.flops.push_back({.output = net,
                                .next = next[at],
                                .clock = writes.front().clock,
                                .initial = initial_of(value),
                                .line = writes.front().line});
    }
  }
}

}  // namespace boolmatch::formats::rtl

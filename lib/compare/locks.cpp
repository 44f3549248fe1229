// A lock is tried as one name, then as `A=B`; each of those as a pin, then as a bus, then as a
// pattern. It means ports wherever it can, and else flops.
#include "compare/locks.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "base/core/patterns.hpp"
#include "base/core/text.hpp"
#include "boolmatch/compare.hpp"
#include "compare/pin_names.hpp"

namespace boolmatch {
namespace comparing {
namespace {

template <class... Parts>
[[noreturn]] void refuse(const std::string& lock, const Parts&... cause) {
  throw InputError(message_of(OptionName{"lock"}, ' ', lock, cause...));
}

using Numbers = std::vector<unsigned>;

/// The inputs of one side, its outputs, or its flops.
class Pins {
 public:
  explicit Pins(const PinGroup& given) : group(given) {
    for (unsigned pin = 0; pin < group.names.size(); ++pin) {
      const auto [entry, added] = pins_.emplace(group.names[pin], pin);
      if (!added) entry->second = ambiguous;
      if (const auto bit = bus_bit(group.names[pin])) buses_[bit->bus].emplace(bit->index, pin);
    }
  }

  std::optional<unsigned> pin(std::string_view name, const std::string& lock) const {
    const auto found = pins_.find(name);
    if (found == pins_.end()) return std::nullopt;
    if (found->second == ambiguous) refuse(lock, " is ambiguous: several pins have that name");
    return found->second;
  }

  /// The pin of that name, or else the bits of the bus from its lowest index up.
  Numbers named(std::string_view name, const std::string& lock) const {
    if (const auto one = pin(name, lock)) return {*one};
    Numbers bits;
    if (const auto bus = buses_.find(name); bus != buses_.end()) {
      for (const auto& [index, bit] : bus->second) bits.push_back(bit);
    }
    return bits;
  }

  Numbers fitting(std::string_view pattern) const {
    Numbers pins;
    for (unsigned pin = 0; pin < group.names.size(); ++pin) {
      if (match_pattern(pattern, group.names[pin])) pins.push_back(pin);
    }
    return pins;
  }

  const PinGroup& group;

 private:
  static constexpr unsigned ambiguous = ~0U;
  std::unordered_map<std::string_view, unsigned> pins_;
  std::unordered_map<std::string_view, std::multimap<std::int32_t, unsigned>> buses_;
};

/// Locks one kind of pin. Each `by_` tells whether the lock names such pins.
class Locker {
 public:
  /// Where the narrower side `is_padded`, a number may stand for a pad.
  Locker(const PinGroup& of_f, const PinGroup& of_g, std::vector<Lock>& locks, bool is_padded)
      : f(of_f), g(of_g), locks_(locks), is_padded_(is_padded) {
    for (const Lock& lock : locks) {
      g_of_f_[lock.f_pin] = lock.g_pin;
      f_of_g_[lock.g_pin] = lock.f_pin;
    }
  }

  bool by_name(const std::string& lock) {
    const Numbers ours = f.named(lock, lock);
    const Numbers theirs = g.named(lock, lock);
    return pair_up(ours, theirs, lock) || by_numbers(ours, theirs, lock);
  }

  bool by_names(std::string_view f_name, std::string_view g_name, const std::string& lock) {
    return pair_up(f.named(f_name, lock), g.named(g_name, lock), lock);
  }

  /// Each `*` of g's pattern stands for the text of f's. `alone` gets the pins without a partner.
  bool by_patterns(std::string_view f_pattern, std::string_view g_pattern, const std::string& lock,
                   std::vector<std::string>& alone) {
    const Numbers ours = f.fitting(f_pattern);
    std::vector<std::string> unpaired;
    for (const unsigned pin : ours) {
      const std::string& name = f.group.names[pin];
      const auto stars = match_pattern(f_pattern, name).value();
      std::string partner;
      auto star = stars.begin();
      for (const char c : g_pattern) c == '*' ? append(partner, *star++) : append(partner, c);
      if (const auto found = g.pin(partner, lock)) {
        add(pin, *found, lock);
      } else {
        unpaired.push_back(name);
      }
    }
    const bool paired = unpaired.size() < ours.size();
    if (!paired && f_pattern == g_pattern && by_numbers(ours, g.fitting(g_pattern), lock)) {
      return true;
    }
    alone.insert(alone.end(), unpaired.begin(), unpaired.end());
    if (f_pattern != g_pattern || lock == "*" || !g.group.are_named) return paired;
    for (const unsigned pin : g.fitting(g_pattern)) {
      if (!f.pin(g.group.names[pin], lock)) alone.push_back(g.group.names[pin]);
    }
    return paired;
  }

  const Pins f;
  const Pins g;

 private:
  /// On a side that has no names, the pins of the same numbers stand in.
  bool by_numbers(const Numbers& ours, const Numbers& theirs, const std::string& lock) {
    if (f.group.are_named && g.group.are_named) return false;
    Numbers pins = f.group.are_named || (!g.group.are_named && theirs.empty()) ? ours : theirs;
    const std::size_t shared = std::min(f.group.names.size(), g.group.names.size());
    const auto is_missing = [&](unsigned pin) { return !is_padded_ && pin >= shared; };
    if (lock == "*") std::erase_if(pins, is_missing);
    if (std::ranges::any_of(pins, is_missing)) {
      refuse(lock, " names a pin whose number the other side does not have");
    }
    return pair_up(pins, pins, lock);
  }

  bool pair_up(const Numbers& ours, const Numbers& theirs, const std::string& lock) {
    if (ours.empty() || theirs.empty()) return false;
    if (ours.size() != theirs.size()) {
      refuse(lock, " names ", counted(ours.size(), "pin"), " of F, but ", theirs.size(), " of G");
    }
    for (std::size_t at = 0; at < ours.size(); ++at) add(ours[at], theirs[at], lock);
    return true;
  }

  void add(unsigned ours, unsigned theirs, const std::string& lock) {
    const Lock pins{f.group.first + ours, g.group.first + theirs};
    const auto [partner, added] = g_of_f_.emplace(pins.f_pin, pins.g_pin);
    if (partner->second != pins.g_pin ||
        f_of_g_.emplace(pins.g_pin, pins.f_pin).first->second != pins.f_pin) {
      refuse(lock, " wants a pin that another lock holds");
    }
    if (added) locks_.push_back(pins);
  }

  std::vector<Lock>& locks_;
  bool is_padded_;
  std::unordered_map<unsigned, unsigned> g_of_f_;
  std::unordered_map<unsigned, unsigned> f_of_g_;
};

class NamedLocks {
 public:
  NamedLocks(const PinGroups& f, const PinGroups& g, MatchOptions& options,
             std::vector<std::string>& warnings)
      : inputs_(f.inputs, g.inputs, options.locked_inputs,
                f.flops.names.empty() && g.flops.names.empty()),
        outputs_(f.outputs, g.outputs, options.locked_outputs, false),
        flops_(f.flops, g.flops, options.locked_inputs, false),
        warnings_(warnings) {}

  void add(const std::string& lock) {
    if (by_name(lock)) return;
    const std::size_t equals = lock.find('=');
    const std::string_view ours = std::string_view(lock).substr(0, equals);
    const std::string_view theirs =
        equals == lock.npos ? ours : std::string_view(lock).substr(equals + 1);
    if (by_names(ours, theirs, lock) || by_patterns(ours, theirs, lock)) return;
    const bool in_f = is_port(&Locker::f, ours, lock);
    const bool in_g = is_port(&Locker::g, theirs, lock);
    refuse(lock,
           in_f && in_g     ? ": that is an input on one side and an output on the other"
           : in_f || in_g   ? concat(": ", in_f ? 'G' : 'F', " has no such port")
           : ours == theirs ? ": F and G share no such pin"
                            : ": F and G have no such pair of pins",
           "; the ports of F are ", ports_of(&Locker::f), ", and those of G are ",
           ports_of(&Locker::g));
  }

 private:
  using Side = const Pins Locker::*;

  bool is_port(Side side, std::string_view name, const std::string& lock) const {
    return !(inputs_.*side).named(name, lock).empty() ||
           !(outputs_.*side).named(name, lock).empty();
  }

  std::string ports_of(Side side) const {
    return concat(brief_list_of((inputs_.*side).group.names), " -> ",
                  brief_list_of((outputs_.*side).group.names));
  }

  // In BLIF, one name may be an input and an output.
  bool by_name(const std::string& lock) {
    if (!is_port(&Locker::f, lock, lock) && !is_port(&Locker::g, lock, lock)) {
      return flops_.by_name(lock);
    }
    const bool some_input = inputs_.by_name(lock);
    return outputs_.by_name(lock) || some_input;
  }

  bool by_names(std::string_view ours, std::string_view theirs, const std::string& lock) {
    if (!is_port(&Locker::f, ours, lock) && !is_port(&Locker::g, theirs, lock)) {
      return flops_.by_names(ours, theirs, lock);
    }
    return inputs_.by_names(ours, theirs, lock) || outputs_.by_names(ours, theirs, lock);
  }

  bool by_patterns(std::string_view ours, std::string_view theirs, const std::string& lock) {
    const auto stars = std::ranges::count(ours, '*');
    if (stars != std::ranges::count(theirs, '*')) refuse(lock, " needs as many '*' on each side");
    if (stars == 0) return false;
    std::vector<std::string> alone;
    const bool some_input = inputs_.by_patterns(ours, theirs, lock, alone);
    if (lock == "*" && !some_input && !alone.empty() && !inputs_.g.group.names.empty()) {
      refuse(lock, ": F and G name their inputs, and share no name");
    }
    bool paired = outputs_.by_patterns(ours, theirs, lock, alone) || some_input;
    if (!paired && alone.empty()) paired = flops_.by_patterns(ours, theirs, lock, alone);
    if (!paired || alone.empty()) return paired;
    if (lock != "*") refuse(lock, ": there is no partner for ", brief_list_of(alone));
    warnings_.push_back(concat("the lock * leaves out what G lacks: ", brief_list_of(alone)));
    return true;
  }

  Locker inputs_;
  Locker outputs_;
  Locker flops_;
  std::vector<std::string>& warnings_;
};

}  // namespace

void add_locks(const std::vector<std::string>& locks, const PinGroups& f, const PinGroups& g,
               MatchOptions& options, std::vector<std::string>& warnings) {
  if (locks.empty()) return;
  NamedLocks named(f, g, options, warnings);
  for (const std::string& lock : locks) named.add(lock);
}

}  // namespace comparing

void lock_table_pins(const std::vector<std::string>& locks, MatchOptions& options) {
  comparing::PinGroups pins{.outputs = {{"f"}}};
  for (unsigned i = 0; i < max_inputs; ++i) pins.inputs.names.push_back(concat('x', i));
  std::vector<std::string> warnings;
  for (const std::string& lock : locks) {
    if (lock.find('*') != lock.npos)
      comparing::refuse(lock, ": a list may mix widths, so name its pins one by one");
  }
  comparing::add_locks(locks, pins, pins, options, warnings);
}

}  // namespace boolmatch

// A lock is tried as one name, then as `A=B`; each of those as a pin, then as a bus, then as a
// pattern.
#include "report/locks.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "core/patterns.hpp"
#include "report/buses.hpp"
#include "report/parts.hpp"

namespace boolmatch {
namespace reports {
namespace {

template <class... Parts>
[[noreturn]] void refuse(const std::string& lock, const Parts&... cause) {
  throw InputError(concat("option \"lock\" ", lock, cause...));
}

class Pins {
 public:
  explicit Pins(const std::vector<std::string>& all) : names(all) {
    for (unsigned pin = 0; pin < names.size(); ++pin) {
      const auto [entry, added] = pins_.emplace(names[pin], pin);
      if (!added) entry->second = ambiguous;
      if (const auto bit = bus_bit(names[pin])) buses_[bit->bus].emplace(bit->index, pin);
    }
  }

  std::optional<unsigned> pin(std::string_view name, const std::string& lock) const {
    const auto found = pins_.find(name);
    if (found == pins_.end()) return std::nullopt;
    if (found->second == ambiguous) refuse(lock, " is ambiguous: several pins have that name");
    return found->second;
  }

  /// The pin of that name, or else the bits of the bus from its lowest index up.
  std::vector<unsigned> group(std::string_view name, const std::string& lock) const {
    if (const auto one = pin(name, lock)) return {*one};
    std::vector<unsigned> bits;
    if (const auto bus = buses_.find(name); bus != buses_.end()) {
      for (const auto& [index, bit] : bus->second) bits.push_back(bit);
    }
    return bits;
  }

  const std::vector<std::string>& names;

 private:
  static constexpr unsigned ambiguous = ~0U;
  std::unordered_map<std::string_view, unsigned> pins_;
  std::unordered_map<std::string_view, std::multimap<std::size_t, unsigned>> buses_;
};

/// The inputs of both sides, or their outputs.
class Locker {
 public:
  Locker(const std::vector<std::string>& f, const std::vector<std::string>& g,
         std::vector<Lock>& locks, std::vector<std::string>& warnings)
      : f_(f), g_(g), locks_(locks), warnings_(warnings) {
    for (const Lock& lock : locks) {
      g_of_f_[lock.f_pin] = lock.g_pin;
      f_of_g_[lock.g_pin] = lock.f_pin;
    }
  }

  // Each tells whether the lock names pins here.

  /// A name that only one side has holds the pins of the same numbers on the other.
  bool by_name(const std::string& lock) {
    const std::vector<unsigned> ours = f_.group(lock, lock);
    const std::vector<unsigned> theirs = g_.group(lock, lock);
    return pair_up(ours.empty() ? theirs : ours, theirs.empty() ? ours : theirs, lock);
  }

  bool by_names(std::string_view f_name, std::string_view g_name, const std::string& lock) {
    return pair_up(f_.group(f_name, lock), g_.group(g_name, lock), lock);
  }

  /// Each `*` of g's pattern stands for the text of f's.
  bool by_patterns(std::string_view f_pattern, std::string_view g_pattern,
                   const std::string& lock) {
    std::vector<unsigned> alone;
    std::vector<std::string> alone_names;
    bool paired = false;
    for (unsigned pin = 0; pin < f_.names.size(); ++pin) {
      const auto stars = match_pattern(f_pattern, f_.names[pin]);
      if (!stars) continue;
      std::string partner;
      auto star = stars->begin();
      for (const char c : g_pattern) c == '*' ? append(partner, *star++) : append(partner, c);
      if (const auto found = g_.pin(f_pattern == g_pattern ? f_.names[pin] : partner, lock)) {
        add({pin, *found}, lock);
        paired = true;
      } else {
        alone.push_back(pin);
        alone_names.push_back(f_.names[pin]);
      }
    }
    if (!paired && f_pattern == g_pattern) {
      for (unsigned pin = 0; alone_names.empty() && pin < g_.names.size(); ++pin) {
        if (match_pattern(g_pattern, g_.names[pin])) alone.push_back(pin);
      }
      return pair_up(alone, alone, lock);
    }
    if (paired && !alone.empty()) {
      warnings_.push_back(
          concat("option \"lock\" ", lock, " leaves out what G lacks: ", list_of(alone_names)));
    }
    return paired;
  }

 private:
  bool pair_up(const std::vector<unsigned>& ours, const std::vector<unsigned>& theirs,
               const std::string& lock) {
    if (ours.empty() || theirs.empty()) return false;
    if (ours.size() != theirs.size()) {
      refuse(lock, " names ", counted(ours.size(), "pin"), " of F, but ", theirs.size(), " of G");
    }
    for (std::size_t at = 0; at < ours.size(); ++at) add({ours[at], theirs[at]}, lock);
    return true;
  }

  void add(Lock pins, const std::string& lock) {
    const auto [partner, added] = g_of_f_.emplace(pins.f_pin, pins.g_pin);
    if (partner->second != pins.g_pin ||
        f_of_g_.emplace(pins.g_pin, pins.f_pin).first->second != pins.f_pin) {
      refuse(lock, " wants a pin that another lock holds");
    }
    if (added) locks_.push_back(pins);
  }

  Pins f_;
  Pins g_;
  std::vector<Lock>& locks_;
  std::vector<std::string>& warnings_;
  std::unordered_map<unsigned, unsigned> g_of_f_;
  std::unordered_map<unsigned, unsigned> f_of_g_;
};

}  // namespace

void add_locks(const std::vector<std::string>& locks, const PinNames& f, const PinNames& g,
               MatchOptions& options, std::vector<std::string>& warnings) {
  if (locks.empty()) return;
  Locker inputs(f.inputs, g.inputs, options.locked_inputs, warnings);
  Locker outputs(f.outputs, g.outputs, options.locked_outputs, warnings);
  for (const std::string& lock : locks) {
    if (inputs.by_name(lock) || outputs.by_name(lock)) continue;
    const std::size_t equals = lock.find('=');
    const std::string_view ours = std::string_view(lock).substr(0, equals);
    const std::string_view theirs =
        equals == lock.npos ? ours : std::string_view(lock).substr(equals + 1);
    if (inputs.by_names(ours, theirs, lock) || outputs.by_names(ours, theirs, lock)) continue;
    const auto stars = std::ranges::count(ours, '*');
    if (stars != std::ranges::count(theirs, '*')) refuse(lock, " needs as many '*' on each side");
    const bool some_input = stars > 0 && inputs.by_patterns(ours, theirs, lock);
    if ((stars > 0 && outputs.by_patterns(ours, theirs, lock)) || some_input) continue;
    constexpr std::size_t most_shown = 300;
    const auto shown = [](const std::vector<std::string>& names) {
      const std::string list = list_of(names);
      return list.size() > most_shown ? list.substr(0, most_shown) + "..." : list;
    };
    refuse(lock,
           equals == lock.npos ? ": neither function has such a pin"
                               : ": F and G have no such pair of inputs or of outputs",
           "; the inputs of F are ", shown(f.inputs), ", and those of G are ", shown(g.inputs));
  }
}

}  // namespace reports

void lock_table_pins(const std::vector<std::string>& locks, MatchOptions& options) {
  PinNames names{{}, {"f"}};
  for (unsigned i = 0; i < max_inputs; ++i) names.inputs.push_back(concat('x', i));
  std::vector<std::string> warnings;
  for (const std::string& lock : locks) {
    if (lock.find('*') != lock.npos)
      reports::refuse(lock, ": a list may mix widths, so name its pins one by one");
  }
  reports::add_locks(locks, names, names, options, warnings);
}

}  // namespace boolmatch

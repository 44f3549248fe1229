// Finds what each instance of a hierarchy is, and which nets meet at its ports. Each module is
// bound once, so its flattened size is known before anything is copied.
#pragma once

#include <deque>
#include <unordered_map>
#include <vector>

#include "formats/cell_text.hpp"
#include "formats/netlist.hpp"
#include "formats/readers.hpp"

namespace boolmatch::formats {

struct BoundModule {
  struct Instance {
    const BoundModule* type = nullptr;
    std::string_view name{};
    std::size_t line = 0;
    /// Its part of `joints`, which ends where the next instance's starts.
    std::size_t first_joint = 0;
    /// The value of the cell's parameter.
    const std::string* constant = nullptr;
  };
  /// A bit of a port, and the net outside.
  struct Joint {
    Signal inner{};
    Signal outer{};
    bool is_output = false;
  };

  Netlist* netlist = nullptr;
  /// Null for a module of the file.
  const CellText* cell = nullptr;
  std::unordered_map<std::string_view, std::size_t> port_named{};
  std::vector<Instance> instances{};
  std::vector<Joint> joints{};
  /// When it is flattened, at most.
  std::size_t nets = 0;
  std::size_t connections = 0;
  /// The levels of modules below it.
  unsigned height = 0;
  bool entered = false;
  bool finished = false;
};

class Binder {
 public:
  /// `modules` must outlive the binder, and lose their instances to it.
  Binder(std::deque<Netlist>& modules, const Input& input);

  const BoundModule& bind(Netlist& top);
  std::vector<std::string> take_warnings() { return std::move(warnings_); }

 private:
  void bind(BoundModule& module, unsigned depth);
  BoundModule* type_of(const Netlist::Instance& instance, const Place& place);
  BoundModule* cell_named(const std::string& name);
  void load_libraries();
  const std::string* constant_of(const Netlist::Instance& instance, const CellText& cell,
                                 Netlist& parent);

  const Input& input_;
  std::unordered_map<std::string_view, BoundModule> modules_;
  std::unordered_map<std::string, BoundModule> cells_;
  std::optional<std::unordered_map<std::string, CellText>> library_;
  std::deque<CellText> primitives_;
  std::deque<Netlist> cell_models_;
  std::vector<std::string> warnings_;
  bool warned_of_x_ = false;
};

}  // namespace boolmatch::formats

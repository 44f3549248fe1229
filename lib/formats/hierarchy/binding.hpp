// Finds what each instance of a hierarchy is, and which nets meet at its ports. Each module is
// bound once, so its flattened size is known before anything is copied.
#pragma once

#include <deque>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "formats/hierarchy/parameters.hpp"
#include "formats/libraries/cell_text.hpp"
#include "formats/readers.hpp"

namespace boolmatch::formats {

/// Read when the first is needed. Two threads may share them.
struct CellTexts {
  std::mutex mutex;
  std::optional<std::unordered_map<std::string, CellText>> by_name;
};

struct BoundModule {
  struct Instance {
    const BoundModule* type = nullptr;
    std::string_view name{};
    std::size_t line = 0;
    /// Its part of `joints`, which ends where the next instance's starts.
    std::size_t first_joint = 0;
    /// Of a LUT.
    const std::string* table = nullptr;
  };
  /// A bit of a port, and the net outside.
  struct Joint {
    Signal inner{};
    Signal outer{};
    bool is_output = false;
  };

  void add_contacts(const Netlist::Instance& instance, const Netlist::Connection& connection,
                    Contact::Kind kind);

  Netlist* netlist = nullptr;
  /// Null for a module of the file.
  const CellText* cell = nullptr;
  std::unordered_map<std::string_view, std::size_t> port_named{};
  std::vector<Instance> instances{};
  std::vector<Joint> joints{};
  /// The first of each kind on each net.
  std::vector<Contact> contacts{};
  std::unordered_set<std::uint64_t> contacts_seen{};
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
  /// Throws the InputError for a contact that is not harmless.
  [[noreturn]] void refuse(const Contact& contact) const;

 private:
  void bind(BoundModule& module, unsigned depth);
  void add_instance(BoundModule& module, Netlist::Instance& instance, const BoundModule& type,
                    const std::string* table);
  /// Null if the type is unknown.
  BoundModule* type_of(const Netlist::Instance& instance, Netlist& parent,
                       const std::string*& table);
  BoundModule* black_box(const Netlist::Instance& instance, const BoundModule& open);
  BoundModule* library_cell(std::string_view name);
  BoundModule* primitive(const Netlist::Instance& instance, Parameters& parameters);
  BoundModule bound_cell(const CellText& cell);

  const Input& input_;
  std::unordered_map<std::string_view, BoundModule> modules_;
  CellTexts library_;
  std::unordered_map<std::string_view, BoundModule> library_cells_;
  /// By their variant, and for all but LUTs their parameters. One without a cell is unknown.
  std::unordered_map<std::string, BoundModule> primitives_;
  /// By their type and parameters.
  std::unordered_map<std::string, BoundModule> boxes_;
  std::deque<CellText> primitive_texts_;
  std::deque<Netlist> cell_models_;
};

}  // namespace boolmatch::formats

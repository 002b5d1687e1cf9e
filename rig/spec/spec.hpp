#pragma once

#include <memory>
#include <string>

#include "model/device/device.hpp"
#include "reports/record/record.hpp"
#include "rig/input/node.hpp"
#include "rig/spec/circuit.hpp"

namespace lcdrig {

// A chip's spec file. Each accessor reads the part that it gives, and throws InputError for mistakes there.
class Spec {
 public:
  explicit Spec(const std::string& path);

  const reports::Source& source() const { return source_; }
  const std::string& chip() const { return source_.name; }
  std::string datasheet() const { return root_.at("datasheet").text(); }
  // Whether a suite for this chip or logic may run on it.
  bool fits_suites_of(std::string_view name) const;
  Names buses() const;
  // Of every bus.
  Names symbols() const;
  Names pin_names() const;

  // What the spec must have: all that its logic needs to start, or also what only some steps need.
  enum class Demand { to_start, every_step };
  Device device(std::string_view bus, Demand demand = Demand::to_start) const;
  std::vector<spec::Strap> circuit(std::string_view bus) const { return spec::read_circuit(root_, bus, buses()); }
  std::string straps(std::string_view bus) const;
  Names assumptions(std::string_view bus) const;

  // Lists of steps.
  input::Node power_up() const { return root_.at("power").at("up"); }
  input::Node power_down() const { return root_.at("power").at("down"); }

 private:
  Spec(const std::string& path, const input::File& file);
  input::Node bus_node(std::string_view bus) const;

  input::Node root_;
  reports::Source source_;
};

// A shipped chip by name, or the user's own file.
Spec load_spec(const std::string& name);

}  // namespace lcdrig

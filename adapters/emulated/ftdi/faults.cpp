#include "adapters/emulated/ftdi/faults.hpp"

#include <array>
#include <limits>

#include "common/errors.hpp"
#include "common/numbers.hpp"

namespace lcdrig::emulated {
namespace {

using Mishap = AdapterFaults::Mishap;

struct AdapterFaultKind {
  std::string_view name;
  bool AdapterFaults::*flag = nullptr;  // or else
  Mishap::Kind mishap{};
};

constexpr std::array<AdapterFaultKind, 9> kAdapterFaultKinds{{
    {"adapter-unplug", nullptr, Mishap::Kind::unplug},
    {"adapter-stall", nullptr, Mishap::Kind::stall},
    {"adapter-stuck", nullptr, Mishap::Kind::jam},
    {"adapter-short-reads", &AdapterFaults::short_reads},
    {"adapter-half-command", &AdapterFaults::half_command},
    {"adapter-no-serial", &AdapterFaults::no_serial},
    {"adapter-twin", &AdapterFaults::twin},
    {"adapter-no-permission", &AdapterFaults::no_permission},
    {"adapter-claimed", &AdapterFaults::claimed},
}};

Time read_duration(const Fault& fault) {
  const Time time = parse_time(fault.text("for"));
  if (time > 1h) throw InputError{"'for' is longer than an hour", "Give a shorter time"};
  return time;
}

Mishap read_mishap(const Fault& fault, Mishap::Kind kind) {
  fault.allow(kind == Mishap::Kind::jam ? Names{"transfer"} : Names{"transfer", "for"});
  Mishap mishap{kind, 1, {}};
  if (fault.has("transfer")) mishap.transfer = fault.integer("transfer", 1, std::numeric_limits<int>::max());
  if (fault.has("for") || kind == Mishap::Kind::stall) mishap.lasts = read_duration(fault);
  return mishap;
}

void add_adapter_fault(const Fault& fault, AdapterFaults& faults) {
  const AdapterFaultKind& kind = kAdapterFaultKinds.at(choose_name(adapter_fault_kinds(), fault.kind, "adapter fault"));
  if (kind.flag == nullptr) {
    faults.mishaps.push_back(read_mishap(fault, kind.mishap));
  } else if (fault.arguments.empty()) {
    faults.*kind.flag = true;
  } else {
    throw InputError{"This fault takes no arguments", "Write just " + fault.kind};
  }
}

}  // namespace

const Names& adapter_fault_kinds() {
  static const Names kinds = names_of(kAdapterFaultKinds);
  return kinds;
}

AdapterFaults read_adapter_faults(const std::vector<Fault>& faults) {
  AdapterFaults result;
  Mistakes mistakes;
  for (const Fault& fault : faults) {
    try {
      add_adapter_fault(fault, result);
    } catch (const InputError& error) {
      mistakes.add(error.located(Location{"--fault " + to_text(fault)}));
    }
  }
  mistakes.throw_if_any();
  return result;
}

}  // namespace lcdrig::emulated

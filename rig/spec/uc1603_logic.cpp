#include "rig/spec/uc1603_logic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>

namespace lcdrig::spec {
namespace {

constexpr const char* kUc1603Section = R"(
addressing:
  column: {{register: CA, wraps: WA, carries: 1}}
  page: {{register: PA, wraps: WA, carries: 1, down: PID}}
  mirrored: MX
  page_first: ORDER
scan:
  line: (SL + (if MY then {last} - COM else COM)) mod {lines}
  driven: COM <= CEN and (not PARTIAL or COM >= DST and COM <= DEN)
  lit: DE and (APO or DOT != (PXV != 0))
  supplied: PUMP
charge:
  builds: DE and PUMP
  time: tDRAIN
  detail: 'VDD went off while VLCD was charged: a reset must drain it first'
pads: [COM{last_odd}..1 by 2, SEG1..{segments}, COM{first_even}..{lines} by 2]
roles:
  along_page: {{ORDER: 0}}
  display_on: {{DE: 1}}
  display_off: {{DE: 0}}
  all_dots: {{APO: 1, PXV: 0, PARTIAL: 0, CEN: {last_scanned}}}
)";

constexpr const char* kUc1603StatusTest = R"(  status_test:
    command: set_mapping
    alternating: {MX: 1, MY: 0}
    opposite: {MX: 0, MY: 1}
    paired: {MX: 1, MY: 1}
    mask: 0xF0
)";

}  // namespace

void add_uc1603_needs(Protocol protocol, Needs& needs) {
  needs.always.registers = {"CA",   "PA", "MX",  "MY",  "WA",      "ORDER", "PID", "DE",
                            "PUMP", "SL", "APO", "PXV", "PARTIAL", "CEN",   "DST", "DEN"};
  needs.always.limits = {"tDRAIN"};
  if (protocol == Protocol::serial) needs.for_some_steps.commands = {"set_mapping", "nop", "system_reset"};
}

input::Node uc1603_section(const Device& device) {
  const CommandSet& set = device.commands;
  const int lines = device.height;
  std::string text =
      fmt::format(fmt::runtime(kUc1603Section), fmt::arg("lines", lines), fmt::arg("last", lines - 1),
                  fmt::arg("last_scanned", std::min(lines - 1, set.registers[set.register_index("CEN")].most)),
                  fmt::arg("last_odd", lines - 1 + lines % 2), fmt::arg("first_even", std::min(2, lines)),
                  fmt::arg("segments", device.width));
  const auto has = [&](std::string_view command) { return find_name(names_of(set.commands), command) >= 0; };
  if (set.status && has("set_mapping")) text += kUc1603StatusTest + std::string{has("nop") ? "    nop: nop\n" : ""};
  return input::parse_yaml(text, "the uc1603 logic");
}

}  // namespace lcdrig::spec

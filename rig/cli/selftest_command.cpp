#include <fmt/core.h>

#include "adapters/mpsse/usb_port.hpp"
#include "common/interrupt.hpp"
#include "rig/cli/bench_options.hpp"
#include "rig/cli/check_list.hpp"
#include "rig/cli/outputs.hpp"
#include "rig/doctor/selftest.hpp"
#include "rig/runner/figures_file.hpp"

namespace lcdrig::cli {
namespace {

ftdi::Wanted read_wanted(const Arguments& arguments) {
  const auto type = [](const std::string& text) {
    return mpsse::kChips.at(choose_name(names_of(mpsse::kChips), text, "adapter type")).type;
  };
  read_option(arguments, "--port", mpsse::parse_usb_port);
  return {read_option(arguments, "--type", type), arguments.get("--serial"), arguments.get("--port")};
}

std::string selftest_json(const doctor::Selftest& result) {
  const ftdi::AdapterInfo& adapter = result.adapter;
  reports::JsonWriter json;
  json.field("format", 1).field("version", LCDRIG_VERSION).field("emulated", adapter.emulated);
  json.object("adapter", [&] {
    json.field("type", mpsse::chip(adapter.type).name);
    json.text_or_null("serial", adapter.serial).text_or_null("port", adapter.port);
  });
  json.object_or_null("figures", result.figures, [&](const mpsse::Figures& figures) { write_figures(json, figures); });
  json.field("stream_margin", result.stream_margin ? std::optional{to_seconds(*result.stream_margin)} : std::nullopt);
  json.objects("checks", result.checks, [&](const doctor::Check& check) {
    json.field("name", check.name).field("verdict", check.verdict).field("detail", check.detail);
  });
  return json.finish();
}

int run_selftest(const Arguments& arguments) {
  const BenchChoice choice = read_bench_choice(arguments, Backend::ftdi);
  const ftdi::Wanted wanted = read_wanted(arguments);
  Outputs outputs{arguments, {"--json"}};
  catch_interrupts();
  const doctor::Selftest result = doctor::selftest(wanted, choice, arguments.has("--jumper"));

  outputs.write("--json", [&] { return selftest_json(result); });
  const ftdi::AdapterInfo& adapter = result.adapter;
  const std::string name = adapter.port.empty() ? upper(mpsse::chip(adapter.type).name) : to_text(adapter);
  outputs.summary([&](bool colour) {
    return fmt::format("lcdrig {}, {}\n{}, channel A\n\n{}", LCDRIG_VERSION, ftdi::library_versions(), name,
                       check_list_text(result.checks, adapter.emulated, colour));
  });
  return check_list_exit_code(result.checks);
}

}  // namespace

Subcommand selftest_command() {
  return {"selftest",
          "Measure a bare adapter, with no fixture and no wires",
          Options{{"--type", "ft232h|ft2232h|ft4232h", "The adapter's chip, where there are several"},
                  {"--serial", "SERIAL", "Its serial number"},
                  {"--port", "PORT", "Its USB port, as `lcdrig adapters` shows it"},
                  {"--jumper", "", "AD0 is joined to AD2: check the sampling edges too", Arity::flag},
                  {"--json", "FILE", "Write the result, which --figures can load; - is standard output"},
                  backend_option(Backend::ftdi),
                  {"--fault", "SPEC", "Plant a fault in the emulated adapter (repeats)", Arity::any}} +
              figure_options(),
          {"lcdrig selftest --json my-adapter.json", "lcdrig selftest --adapter emulated --type ft2232h --jumper"},
          run_selftest};
}

}  // namespace lcdrig::cli

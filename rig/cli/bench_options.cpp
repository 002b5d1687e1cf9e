#include "rig/cli/bench_options.hpp"

#include <limits>

#include "common/numbers.hpp"

namespace lcdrig::cli {

Options program_options() {
  return {{"SUITE", "", "A suite file, or a shipped one such as uc1603/production", Arity::required},
          {"--fixture", "FIXTURE", "A fixture file or a shipped one, in place of the suite's"},
          vdd_option(),
          {"--slow", "FACTOR", "Stretch every bus time, as for flying leads; in place of the fixture's"}};
}

Option vdd_option() { return {"--vdd", "VOLTS", "The logic supply, in place of the fixture's"}; }

std::optional<Volts> read_vdd(const Arguments& arguments) {
  return read_option(arguments, "--vdd", [](const std::string& text) {
    // The flag's name says volts, so a bare number is not ambiguous.
    const Typed typed = parse_any_quantity(text);
    return Volts{typed.unit == Unit::none ? typed.value : parse_quantity(text, Unit::volt)};
  });
}

ProgramChoice read_program_choice(const Arguments& arguments) {
  return {arguments.get("SUITE"), arguments.find("--fixture"), read_vdd(arguments),
          read_option(arguments, "--slow", kSlow.parse)};
}

Options figure_options() {
  return {{"--figures", "FILE", "Give the emulated adapter the figures that `lcdrig selftest --json` measured"},
          {"--gpio-time", "TIME", "The time of each command of the emulated adapter, in place of its gaps"},
          {"--fifo", "packets|bytes", "How the emulated adapter's FIFO takes USB packets (packets)"}};
}

Options emulation_options() {
  return Options{{"--fault", "SPEC", "Plant a fault, such as pin-stuck:pin=D3,value=0 (repeats)", Arity::any},
                 {"--part", "SYMBOL=VALUE", "Set a true value of the emulated part, such as tPWW80=75ns (repeats)",
                  Arity::any},
                 {"--seed", "N", "Draw a different good part"},
                 {"--up-to", "PERCENT",
                  "The share of each limit that the part needs; with --seed, the most that is drawn"}} +
         figure_options();
}

EmulationFlags read_emulation_flags(const Arguments& arguments) {
  const auto seed = [](const std::string& text) {
    return static_cast<std::uint64_t>(parse_integer(text, 0, std::numeric_limits<std::int64_t>::max()));
  };
  const auto gpio_time = [](const std::string& text) {
    const Time time = parse_time(text);
    if (time < 1ns || time > 1ms)
      throw InputError{to_text(time) + " is not between 1 ns and 1 ms", "Real adapters take 50 to 650 ns"};
    return time;
  };
  const auto share = [](const std::string& text) {
    const double percent = parse_quantity(text, Unit::percent);
    if (percent < 1 || percent > 100)
      throw InputError{"This is not between 1 % and 100 %", "For a part beyond a limit, use --part"};
    return percent / 100;
  };
  const auto fifo = [](const std::string& text) { return mpsse::kFifoDesigns.choose(text); };
  return {arguments.all("--fault"),
          arguments.all("--part"),
          read_option(arguments, "--seed", seed),
          read_option(arguments, "--gpio-time", gpio_time),
          read_option(arguments, "--fifo", fifo),
          arguments.find("--figures"),
          read_option(arguments, "--up-to", share)};
}

Option backend_option(Backend usual) {
  if (usual != Backend::automatic) return {"--adapter", "ftdi|emulated", "ftdi is the default"};
  return {"--adapter", "auto|ftdi|emulated", "auto (the default) falls back to the emulator"};
}

Options bench_options(Backend usual) {
  return Options{backend_option(usual),
                 {"--instrument", "NAME=ADDRESS", "The address of one of the fixture's instruments (repeats)",
                  Arity::any}} +
         emulation_options();
}

BenchChoice read_bench_choice(const Arguments& arguments, Backend usual) {
  const EmulationFlags flags = read_emulation_flags(arguments);
  const auto backend = [&](const std::string& text) {
    constexpr std::array kBackends{Backend::ftdi, Backend::emulated, Backend::automatic};
    return kBackends.at(choose_name(
        usual == Backend::automatic ? Names{"ftdi", "emulated", "auto"} : Names{"ftdi", "emulated"}, text, "adapter"));
  };
  const Backend chosen = read_option(arguments, "--adapter", backend).value_or(flags.any() ? Backend::emulated : usual);
  if (chosen == Backend::ftdi && flags.any()) {
    throw InputError{
        "--fault, --part, --seed, --up-to, --figures, --fifo and --gpio-time need the emulator, and the adapter is "
        "ftdi",
        "Use --adapter emulated, or give them to `lcdrig emulate`"};
  }
  return {chosen, flags, arguments.all("--instrument")};
}

}  // namespace lcdrig::cli

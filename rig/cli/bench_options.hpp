#pragma once

#include "rig/cli/subcommand.hpp"
#include "rig/runner/tester.hpp"

// The options that choose a suite and a bench.
namespace lcdrig::cli {

// SUITE, --fixture, --vdd and --slow.
Options program_options();
ProgramChoice read_program_choice(const Arguments& arguments);
Option vdd_option();
std::optional<Volts> read_vdd(const Arguments& arguments);

// --gpio-time, --fifo and --figures.
Options figure_options();
// Those, with --fault, --part, --seed and --up-to.
Options emulation_options();
EmulationFlags read_emulation_flags(const Arguments& arguments);

Option backend_option(Backend usual);
// The emulation options, with --adapter and --instrument. Without --adapter, an emulation flag means the emulator.
Options bench_options(Backend usual);
BenchChoice read_bench_choice(const Arguments& arguments, Backend usual);

}  // namespace lcdrig::cli

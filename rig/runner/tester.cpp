#include "rig/runner/tester.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "adapters/ftdi/usb_link.hpp"
#include "common/log.hpp"
#include "rig/instruments/glass_camera.hpp"
#include "rig/instruments/served_twins.hpp"
#include "rig/runner/datasheet_rows.hpp"
#include "rig/runner/emulated_rig.hpp"

namespace lcdrig {
namespace {

using reports::Record;
using reports::Verdict;

Record blank_record(const Program& program, const Plan& plan) {
  const Fixture& fixture = program.fixture;
  Record record;
  record.version = LCDRIG_VERSION;
  record.chip = fixture.device.chip;
  record.bus = fixture.device.bus;
  record.vdd = fixture.environment().vdd().value;
  record.suite = program.suite.source;
  record.fixture = fixture.source;
  record.spec = fixture.spec.source();
  record.adapter = {"emulated", std::string{mpsse::chip(fixture.board.adapter).name}};
  record.emulated = true;
  record.selection = program.suite.selection;
  if (program.suite.has_rows) record.datasheet = datasheet_rows(program, plan);
  record.assumptions = fixture.spec.assumptions(fixture.device.bus);
  if (const double slow = fixture.device.settings.find(kSlow).value_or(1); slow > 1) {
    record.assumptions.push_back(fmt::format(
        "The bus is slowed {} times. That the part works at full speed is assumed, unless a time was searched.", slow));
  }
  for (const std::string& symbol : plan.reach.measured) {
    const std::string& why = fixture.device.limit(symbol, {record.vdd}).assumed;
    if (!why.empty()) record.assumptions.push_back(fmt::format("{}: {}.", symbol, why));
  }
  for (std::size_t i = 0; i < plan.skipped.size(); ++i) {
    reports::Test& test = record.tests.emplace_back();
    test.name = program.suite.tests[i].name;
    test.number = program.suite.tests[i].number;
    test.detail = plan.skipped[i];
  }
  return record;
}

void describe_adapter(const ftdi::AdapterInfo& adapter, Record& record) {
  record.adapter = {"ftdi", record.adapter.type, adapter.serial, adapter.port};
  record.emulated = adapter.emulated;
}

Verdict verdict_of_part(const Record& record) {
  Verdict verdict = record.verdict;
  for (const reports::Test& test : record.tests) verdict = worse(verdict, test.verdict);
  return verdict;
}

void note_person(Record& record) {
  Names tests;
  for (const reports::Test& test : record.tests) {
    const auto by_person = [](const reports::Measurement& each) { return each.conditions.ends_with(kJudgedByPerson); };
    if (std::ranges::any_of(test.measurements, by_person)) tests.push_back(test.name);
  }
  if (!tests.empty())
    record.assumptions.push_back("A person judged the glass, and no camera, in: " + join(tests) + ".");
}

void conclude(const Suite& suite, Record& record) {
  note_person(record);
  const Verdict of_the_part = verdict_of_part(record);
  record.verdict = of_the_part;
  for (const reports::Finding& finding : record.findings) record.verdict = worse(record.verdict, finding.verdict);
  if (record.verdict < Verdict::pass) {
    record.verdict = Verdict::inconclusive;
    record.detail = "Nothing was judged.";
  }
  if (record.verdict != of_the_part || record.verdict > Verdict::fail) {
    record.bin.reset();
  } else if (record.verdict == Verdict::pass) {
    record.bin = suite.pass_bin;
  } else if (record.verdict == Verdict::fail) {
    record.bin = record.bin.value_or(suite.fail_bin);
  } else {
    record.bin = suite.inconclusive_bin;
  }
}

std::optional<ftdi::AdapterInfo> choose_adapter(const Fixture& fixture, const BenchChoice& choice) {
  if (choice.backend == Backend::ftdi) return ftdi::require_adapter(wanted_adapter(fixture));
  if (choice.backend == Backend::emulated || choice.emulation.any()) return std::nullopt;
  std::optional<ftdi::AdapterInfo> found = ftdi::find_adapter(wanted_adapter(fixture));
  if (found) return found;

  const std::string missing =
      fmt::format("The fixture's {} is not plugged in", upper(mpsse::chip(fixture.board.adapter).name));
  if (!choice.instrument_addresses.empty()) {
    choose_instruments(fixture, choice, true);  // A mistake in the flag is reported first.
    throw RigError{missing + ", and --instrument names real equipment, so nothing was contacted",
                   "Plug the adapter in, or give --adapter emulated to use the instrument with an emulated part"};
  }
  log::warning(missing + ": using the emulator");
  return std::nullopt;
}

}  // namespace

InstrumentSetups choose_instruments(const Fixture& fixture, const BenchChoice& choice, bool real) {
  if (choice.instruments) return *choice.instruments;
  InstrumentSetups setups = fixture.instruments;
  real ? apply_served_twins(setups, adapter_word(fixture)) : replace_with_twins(setups);
  for (const std::string& address : choice.instrument_addresses) apply_address(setups, address);
  return setups;
}

Tester::Tester(std::shared_ptr<const Program> program, const BenchChoice& choice) : program_{std::move(program)} {
  const Fixture& fixture = program_->fixture;
  const auto prepare = [&](bool real) {
    instruments_ = choose_instruments(fixture, choice, real);
    const bool has_person = choice.person == PersonAt::any_bench || (real && choice.person == PersonAt::real_bench);
    plan_ = rehearse(
        *program_, {instruments_, real ? InstrumentCapabilities::Bench::real : InstrumentCapabilities::Bench::emulated},
        has_person);
  };
  // Where the back end is settled, bad input is reported ahead of a missing adapter.
  if (choice.backend == Backend::ftdi) prepare(true);
  const std::optional<ftdi::AdapterInfo> adapter = choose_adapter(fixture, choice);
  if (choice.backend != Backend::ftdi) prepare(adapter.has_value());
  blank_ = blank_record(*program_, plan_);
  if (adapter) describe_adapter(*adapter, blank_);
  load_calibration();
  if (adapter) return;

  const Emulation& emulation = emulation_.emplace(read_emulation(choice.emulation, fixture.device));
  if (!choice.emulation.faults.empty()) {
    // The owners of the faults check their arguments as they are made.
    const EmulatedRig rig{fixture, emulation};
    const Instruments twins{instruments_, rig.twins};
  }
}

void Tester::load_calibration() {
  calibration_ = std::make_shared<timing::CalibrationSource>(program_->fixture, blank_.adapter, blank_.emulated);
}

Record Tester::test_part(const PartOptions& options, OutputFile* trace) {
  if (!emulation_) return test_real(options, trace);
  Record record = test_emulated(*emulation_, options, trace);
  if (emulation_->traits.seed) ++*emulation_->traits.seed;
  return record;
}

Record Tester::with_record(const PartOptions& options, const std::function<void(Record&)>& test) const {
  Record record = blank_;
  record.verdict = Verdict::skipped;
  record.serial = options.serial;
  record.started = unix_now();
  try {
    test(record);
  } catch (...) {
    note_trouble(record);
  }
  conclude(program_->suite, record);
  return record;
}

PortDrives Tester::run_on(const Connection& connection, Instruments& instruments, PartOptions options,
                          Record& record) const {
  options.calibration = calibration_.get();
  const Time started = connection.now();
  const PortDrives drives = run_part(*program_, plan_, instruments, connection.links(), options, record);
  for (const InstrumentIdentity& each : instruments.identities())
    record.instruments.push_back(each.name + ": " + each.identity);
  record.emulated = record.emulated || instruments.any_emulated();
  record.bench_time = to_seconds(connection.now() - started);
  if (instruments.has_camera() && verdict_of_part(record) > Verdict::pass) {
    record.photographs =
        options.archive.keep(instruments.camera().album().photographs(), record.serial, record.started);
  }
  return drives;
}

Trace Tester::make_trace(OutputFile& file, std::string_view comment) const {
  const Device& device = program_->fixture.device;
  return {file,
          device,
          {plan_.reach.exempt.begin(), plan_.reach.exempt.end()},
          fmt::format("lcdrig: {} on bus {}. {}", device.chip, device.bus, comment)};
}

Record Tester::test_emulated(const Emulation& emulation, const PartOptions& options, OutputFile* trace_file) const {
  return with_record(options, [&](Record& record) {
    record.emulation = emulation.arguments;
    if (emulation.traits.seed) record.emulation.push_back(fmt::format("--seed {}", *emulation.traits.seed));
    std::optional<Trace> trace;
    if (trace_file != nullptr) trace.emplace(make_trace(*trace_file, "EMULATED: no hardware was involved."));
    EmulatedRig rig{program_->fixture, emulation, trace ? &*trace : nullptr};
    const Connection connection{program_->fixture, [&](int channel) { return rig.adapter.open(channel); }};
    Instruments instruments{instruments_, rig.twins};
    run_on(connection, instruments, options, record);
    record.findings = rig.findings();
    if (trace) trace->finish(rig.bench.clock().now);
  });
}

Connection& Tester::connection() {
  if (connection_) return *connection_;
  const ftdi::AdapterInfo adapter = ftdi::require_adapter(wanted_adapter(program_->fixture));
  describe_adapter(adapter, blank_);
  load_calibration();
  return connection_.emplace(program_->fixture, [&](int channel) { return ftdi::open_link(adapter, channel); });
}

Record Tester::test_real(const PartOptions& options, OutputFile* trace_file) {
  const Fixture& fixture = program_->fixture;
  return with_record(options, [&](Record& record) {
    if (connection_ && !connection_->alive()) drop_connection();
    connection();
    record.adapter = blank_.adapter;
    record.emulated = blank_.emulated;
    Instruments instruments{instruments_};
    if (trace_file == nullptr) {
      connection_->left_at(run_on(*connection_, instruments, options, record));
    } else {
      // An adapter cannot watch its own pins, so its commands are played to an emulated one with an empty socket.
      Trace trace = make_trace(
          *trace_file,
          "MODELLED from the commands that were sent: the times are nominal, and the part's outputs are missing.");
      Emulation empty_socket;
      empty_socket.part_faults.push_back({emulated::FaultKind::absent});
      empty_socket.referee = false;
      EmulatedRig shadow{fixture, empty_socket, &trace};
      shadow.bench.set_supply(fixture.device.vocabulary.rails.front(), fixture.environment().vdd());
      const Links real = connection_->links();
      run_on({fixture, [&](int channel) { return shadow_link(*real[channel], shadow.adapter.open(channel)); }},
             instruments, options, record);
      trace.finish(shadow.bench.clock().now);
    }
    // A test that was cut off may have left replies or a stream behind.
    if (record.verdict >= Verdict::error) drop_connection();
  });
}

}  // namespace lcdrig

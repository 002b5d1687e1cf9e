#pragma once

#include "common/files.hpp"
#include "rig/runner/connection.hpp"
#include "rig/runner/emulation.hpp"
#include "rig/runner/part_run.hpp"
#include "rig/runner/trace.hpp"

namespace lcdrig {

enum class Backend { automatic, ftdi, emulated };

// Where the PartOptions will have someone to ask. Nobody can see an emulated glass, so that takes a request.
enum class PersonAt { no_bench, real_bench, any_bench };

struct BenchChoice {
  Backend backend = Backend::automatic;
  EmulationFlags emulation;
  Names instrument_addresses;  // NAME=ADDRESS
  PersonAt person = PersonAt::no_bench;
  std::optional<InstrumentSetups> instruments;  // chosen already, as for sites that share some
};

// The fixture's instruments as a real or an emulated bench has them. Throws InputError.
InstrumentSetups choose_instruments(const Fixture& fixture, const BenchChoice& choice, bool real);

// A program on one bench, for part after part.
class Tester {
 public:
  // Chooses the back end and rehearses the program; no pin moves. Throws InputError, or RigError if the adapter that
  // must be used is missing, ambiguous or cannot be opened.
  Tester(std::shared_ptr<const Program> program, const BenchChoice& choice);

  const Program& program() const { return *program_; }
  const Plan& plan() const { return plan_; }
  // The record of a part that was never tested.
  const reports::Record& blank() const { return blank_; }

  // Throws nothing: trouble is in the record. An adapter that was lost is looked for afresh. Each emulated part is a
  // new one, and takes the next seed. `trace` gets a VCD.
  reports::Record test_part(const PartOptions& options, OutputFile* trace = nullptr);

  // Of a real adapter, which is looked for afresh if it was lost. Throws RigError.
  Connection& connection();
  void drop_connection() { connection_.reset(); }

  // Tests one part on an emulated bench. Any number of threads may call it.
  reports::Record test_emulated(const Emulation& emulation, const PartOptions& options,
                                OutputFile* trace = nullptr) const;

 private:
  reports::Record test_real(const PartOptions& options, OutputFile* trace);
  reports::Record with_record(const PartOptions& options, const std::function<void(reports::Record&)>& test) const;
  PortDrives run_on(const Connection& connection, Instruments& instruments, PartOptions options,
                    reports::Record& record) const;
  // Throws InputError for a file that is damaged.
  void load_calibration();
  Trace make_trace(OutputFile& file, std::string_view comment) const;

  std::shared_ptr<const Program> program_;
  std::optional<Emulation> emulation_;
  InstrumentSetups instruments_;
  Plan plan_;
  reports::Record blank_;
  std::optional<Connection> connection_;
  std::shared_ptr<timing::CalibrationSource> calibration_;
};

}  // namespace lcdrig

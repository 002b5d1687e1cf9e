#pragma once

#include <functional>

#include "rig/runner/connection.hpp"
#include "rig/runner/photograph_archive.hpp"
#include "rig/runner/plan.hpp"

namespace lcdrig {

enum class StopAt { the_end, failure };

struct PartOptions {
  std::string serial;
  StopAt stop_at = StopAt::the_end;
  bool keep_pictures = false;  // also of the readbacks that pass
  bool verdict_only = false;   // a test that has failed may leave out some of its measurements
  timing::CalibrationSource* calibration = nullptr;
  PhotographArchive archive;
  AskPerson ask_person;
  std::optional<AdapterPin> held_low;  // a spare pin that must stay low throughout: the handler's busy
  using Progress = std::function<void(const std::string& test, std::size_t done, std::size_t total)>;
  Progress progress;         // before each test, with how many are done
  Progress progress_within;  // likewise before each pass of a repeat and each point of a sweep
};

// Powers one part up, tests it, and powers it down whatever happens. It throws nothing: the record gets the tests, the
// USB counts, the bin of the first test that fails, and the verdict and detail of an error or a signal.
// Returns how it left the pins.
PortDrives run_part(const Program& program, const Plan& plan, Instruments& instruments, Links links,
                    const PartOptions& options, reports::Record& record);

// Notes the exception that is being handled, unless the record already has something as grave.
void note_trouble(reports::Record& record);

}  // namespace lcdrig

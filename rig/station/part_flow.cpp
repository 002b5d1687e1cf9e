#include "rig/station/part_flow.hpp"

#include <fmt/core.h>

#include <chrono>
#include <utility>

#include "common/interrupt.hpp"

namespace lcdrig::station {
namespace {

using reports::PartRefused;
using reports::Record;

template <class Duration>
double in_seconds(Duration duration) {
  return std::chrono::duration<double>{duration}.count();
}

Record run_site(Site& site, const Record& blank, const OnProgress& progress) {
  const auto start = std::chrono::steady_clock::now();
  Record record;
  try {
    record = site.test(blank.serial, progress);
  } catch (const Aborted& stop) {
    record = as_error(blank, stop.what());
    record.verdict = reports::Verdict::aborted;
  } catch (const std::exception& error) {
    record = as_error(blank, error.what());
  }
  // A rig error may have kept the power-down from reaching the socket, and a stop may have come before all of it.
  if (blank.socket_may_be_live && record.verdict >= reports::Verdict::error) record.socket_may_be_live = true;
  record.serial = blank.serial;
  record.started = blank.started;
  record.emulated = record.emulated || blank.emulated;
  record.production = blank.production;
  record.production->duration = in_seconds(std::chrono::steady_clock::now() - start);
  return record;
}

}  // namespace

void PartFlow::number(Job& job) {
  const std::optional<Numbering>& numbering = settings_.serials.numbering;
  if (!numbering || job.serial != kNextNumber) return;
  try {
    while (job.serial == kNextNumber || job.serial == settings_.guards.golden) {
      job.serial = recorder_.new_serial(numbering->pattern(), job.shift.lot,
                                        [&](std::int64_t count) { return numbering->spell(count); });
    }
  } catch (const std::exception& error) {
    lost_result_ = true;
    throw PartRefused{error.what()};
  }
  if (!serial_fault(job.serial, settings_.serials).empty())
    throw PartRefused{"The numbers that the suite allows have run out. Give --number another pattern."};
}

Record PartFlow::test(Site& site, const Job& job, const OnProgress& progress) {
  Record record = blank_for(site, job);
  if (!job.golden) ask_leave(record, progress);
  std::string loss = "Not tested. ";
  try {
    recorder_.begin(record, settings_.most_retests);
    loss = "The result is lost, so test the part again. ";
    record = run_site(site, record, progress);
    if (!job.golden) withhold_unearned_pass(site, record);
    recorder_.finish(record);
    return record;
  } catch (const PartRefused&) {
    throw;
  } catch (const std::exception& error) {
    lost_result_ = true;
    return as_error(std::move(record), loss + error.what());
  }
}

// A site with fewer instruments, or a shorter suite, must not clear a failure that it cannot see.
void PartFlow::withhold_unearned_pass(const Site& site, Record& record) const {
  if (record.verdict != reports::Verdict::pass) return;
  const Names open = recorder_.open_failures(record);
  if (open.empty()) return;
  record.verdict = reports::Verdict::inconclusive;
  record.bin = site.inconclusive_bin();
  record.detail = "This retest left out what the part did not pass before: " + join(open, "; ");
}

Record PartFlow::blank_for(const Site& site, const Job& job) const {
  Record record = site.blank();
  record.serial = job.serial;
  record.started = unix_now();
  record.socket_may_be_live = job.socket_was_live;
  record.production = reports::Production{.lot = job.shift.lot,
                                          .station = settings_.station,
                                          .operator_name = job.shift.operator_name,
                                          .site = job.site,
                                          .golden = job.golden,
                                          .stage = settings_.stage};
  return record;
}

void PartFlow::ask_leave(const Record& blank, const OnProgress& progress) const {
  const auto refuse_for = [](const std::string& reason) {
    if (!reason.empty()) throw PartRefused{reason};
  };
  if (settings_.after) refuse_for(settings_.after->objection(blank));
  if (!settings_.before) return;
  refuse_for(settings_.before->objection(blank));
  progress("asking whether it may be tested", 0, 0);
  try {
    refuse_for(settings_.before->run(blank));
  } catch (const Aborted& stop) {
    throw PartRefused{stop.what()};
  }
  progress("", 0, 0);
}

}  // namespace lcdrig::station

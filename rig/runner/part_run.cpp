#include "rig/runner/part_run.hpp"

#include <algorithm>
#include <utility>

#include "common/interrupt.hpp"
#include "common/log.hpp"
#include "rig/instruments/kinds/chamber.hpp"
#include "rig/steps/live_session.hpp"

namespace lcdrig {
namespace {

using reports::Verdict;

class PartRun {
 public:
  PartRun(const Program& program, Instruments& instruments, Links links, reports::Record& record)
      : program_{program},
        instruments_{instruments},
        links_{links},
        record_{record},
        session_{program.fixture, program.logic, instruments, links} {
    // In-process, a wait is all that moves the bench on, so the driver must make it: the part may need a clock.
    if (instruments.on_bench_time()) instruments.set_wait([this](Time time) { session_.wait(time); });
  }

  PortDrives run(const Plan& plan, const PartOptions& options) {
    if (options.held_low) session_.wire().queue_at(*options.held_low).keep_low(options.held_low->bit);
    session_.keep_pictures = options.keep_pictures;
    session_.verdict_only = options.verdict_only;
    session_.ask_person = options.ask_person;
    session_.timing().calibrate_from(options.calibration);
    try {
      instruments_.connect();
      if (passes_before_power(plan)) {
        power_up();
        run_tests(plan, options);
      }
    } catch (...) {
      note_trouble(record_);
    }
    // An operator who stops a part will open the chamber next, so only a signal cuts the way down short.
    const StopScope to_the_end{nullptr};
    power_down();
    if (interrupt_signal() == 0 && instruments_.has_chamber()) {
      guarded([&] { instruments_.get<Chamber>().return_to_ambient(); });
    }
    if (!instruments_.make_safe()) {
      record_.verdict = worse(record_.verdict, Verdict::error);
      record_.socket_may_be_live |= session_.has_been_powered();
    }
    instruments_.log_waits();
    if (const std::optional<Finding>& sent = session_.driver().forbidden_sent())
      record_.findings.push_back({sent->rule, Verdict::fail, sent->count, to_seconds(sent->first_at), sent->detail});
    record_.bin = bin_of_first_failure();
    for (reports::Test& test : extras_)
      record_.tests.insert(test.name == "setup" ? record_.tests.begin() : record_.tests.end(), std::move(test));
    const mpsse::Traffic traffic = session_.wire().traffic();
    record_.usb = {traffic.round_trips, traffic.bytes_out, traffic.bytes_in};
    return {session_.wire().drive(0), session_.wire().drive(1)};
  }

 private:
  Time now() const { return (links_[0] != nullptr ? links_[0] : links_[1])->now(); }

  // By position, as names need not be unique.
  std::optional<reports::Bin> bin_of_first_failure() const {
    const auto is_failed_setup = [](const reports::Test& test) {
      return test.name == "setup" && test.verdict == Verdict::fail;
    };
    if (std::ranges::any_of(extras_, is_failed_setup)) return std::nullopt;
    const auto failed = std::ranges::find(record_.tests, Verdict::fail, &reports::Test::verdict);
    if (failed == record_.tests.end()) return std::nullopt;
    return program_.suite.tests[failed - record_.tests.begin()].bin;
  }

  // A part without contact is not powered.
  bool passes_before_power(const Plan& plan) {
    const std::vector<TestCase>& tests = program_.suite.tests;
    for (std::size_t i = 0; i < tests.size() && tests[i].is_before_power(); ++i) {
      if (!plan.skipped[i].empty()) continue;
      reports::Test& result = record_.tests[i];
      result.ran = true;
      attempt(tests[i].steps, result);
      for (int retry = 0; retry < tests[i].retries && result.verdict > Verdict::pass; ++retry) {
        result.earlier_attempts.push_back(result);
        attempt(tests[i].steps, result);
      }
      if (result.verdict > Verdict::pass) return false;
    }
    return true;
  }

  void power_up() {
    session_.interruptible = true;
    session_.run(program_.power_up);
    ready_ = true;
    run_extra("setup", program_.suite.setup);
  }

  void run_tests(const Plan& plan, const PartOptions& options) {
    const std::vector<TestCase>& tests = program_.suite.tests;
    const auto stops = [&](const reports::Attempt& done) {
      return options.stop_at == StopAt::failure && done.verdict == Verdict::fail;
    };
    if (std::ranges::any_of(extras_, stops)) return;
    for (std::size_t i = 0; i < tests.size(); ++i) {
      if (!plan.skipped[i].empty() || tests[i].is_before_power()) continue;
      if (options.progress) options.progress(tests[i].name, i, tests.size());
      if (options.progress_within) {
        session_.on_progress = [&options, &name = tests[i].name](std::size_t done, std::size_t total) {
          options.progress_within(name, done, total);
        };
      }
      reports::Test& result = record_.tests[i];
      result.ran = true;
      attempt(tests[i].steps, result);
      for (int retry = 0; retry < tests[i].retries && result.verdict > Verdict::pass; ++retry) {
        power_down();
        if (record_.verdict >= Verdict::error) return;
        power_up();
        result.earlier_attempts.push_back(result);
        attempt(tests[i].steps, result);
      }
      if (stops(result)) return;
    }
  }

  void attempt(const Steps& steps, reports::Attempt& result) {
    const Time started = now();
    const auto conclude = [&] {
      result = std::exchange(session_.results(), {});
      for (const reports::Measurement& each : result.measurements) result.verdict = worse(result.verdict, each.verdict);
      result.bench_time = to_seconds(now() - started);
    };
    try {
      session_.run(steps);
      session_.driver().flush();
    } catch (...) {
      note_trouble(record_);
      conclude();
      result.verdict = record_.verdict;
      result.detail = record_.detail;
      throw;
    }
    conclude();
    if (result.verdict == Verdict::skipped) result.detail = "It ran, but judged nothing";
  }

  // Setup and teardown are listed among the tests only if they judge something.
  void run_extra(const std::string& name, const Steps& steps) {
    if (steps.empty()) return;
    reports::Test test;
    test.name = name;
    test.ran = true;
    const auto keep = [&] {
      if (!test.measurements.empty()) extras_.push_back(std::move(test));
    };
    try {
      attempt(steps, test);
    } catch (...) {
      keep();
      throw;
    }
    keep();
  }

  // Each step is tried whatever became of the one before, so that the supplies go off even with the adapter gone.
  void power_down() {
    const StopScope to_the_end{nullptr};
    session_.interruptible = false;
    session_.swept.clear();
    const bool intact = !session_.wire().broken();
    if (!intact) reconnect();
    if (session_.has_been_powered()) {
      guarded([&] {
        session_.wire().mark(0);
        if (std::exchange(ready_, false) && intact) {
          session_.driver().flush();
          session_.results() = {};
          run_extra("teardown", program_.suite.teardown);
        }
      });
      guarded([&] { session_.driver().wind_down(); });
      for (const Step& step : program_.power_down) guarded([&] { session_.run(step); });
    }
    guarded([&] { session_.wire().flush(); });
    session_.results() = {};
  }

  void guarded(const std::function<void()>& action) {
    try {
      action();
    } catch (...) {
      note_trouble(record_);
      if (session_.wire().broken()) reconnect();
    }
  }

  // One try. After that the wire drops what it is given.
  void reconnect() {
    Links usable = std::exchange(reconnected_, true) ? Links{} : links_;
    try {
      for (mpsse::Link* link : usable) {
        if (link != nullptr) link->recover();
      }
    } catch (const RigError&) {
      usable = {};
    }
    if (usable == Links{}) {
      log::warning("The adapter is out of reach, so the part could not be powered down through it");
      record_.socket_may_be_live = true;
    }
    session_.wire().restart(usable);
  }

  const Program& program_;
  Instruments& instruments_;
  const Links links_;
  reports::Record& record_;
  LiveSession session_;
  std::vector<reports::Test> extras_;
  bool ready_ = false;  // the power-up sequence has run to its end
  bool reconnected_ = false;
};

}  // namespace

void note_trouble(reports::Record& record) {
  const auto note = [&](Verdict verdict, const char* detail) {
    if (record.verdict >= verdict) return;
    record.verdict = verdict;
    record.detail = detail;
  };
  try {
    throw;
  } catch (const Aborted& signal) {
    note(Verdict::aborted, signal.what());
  } catch (const RigError& error) {
    note(Verdict::error, error.what());
  } catch (const std::exception& error) {
    if (record.verdict < Verdict::error) record.unforeseen_error = true;
    note(Verdict::error, error.what());
  }
}

PortDrives run_part(const Program& program, const Plan& plan, Instruments& instruments, Links links,
                    const PartOptions& options, reports::Record& record) {
  return PartRun{program, instruments, links, record}.run(plan, options);
}

}  // namespace lcdrig

#include "adapters/emulated/libusb_stand_in/absence.hpp"

#include <sys/resource.h>

#include <optional>
#include <utility>

#include "adapters/emulated/libusb_stand_in/clock_watch.hpp"

namespace lcdrig::emulated::usb {
namespace {

constexpr std::chrono::milliseconds kLeastAbsence{50};

struct Moment {
  std::chrono::nanoseconds real{};
  std::chrono::nanoseconds worked{};
  long waits = 0;  // the times that the thread has given up its processor by choice
};
thread_local std::optional<Moment> last_write;

Moment this_moment() {
  rusage usage{};
  ::getrusage(RUSAGE_THREAD, &usage);
  return {read_clock(CLOCK_MONOTONIC), read_clock(CLOCK_THREAD_CPUTIME_ID), usage.ru_nvcsw};
}

}  // namespace

void note_write() { last_write = this_moment(); }

std::chrono::nanoseconds take_absence() {
  const std::optional<Moment> then = std::exchange(last_write, std::nullopt);
  if (!then) return {};
  const Moment now = this_moment();
  // The real time of a thread that never waited would include its time in the queue for a processor.
  const std::chrono::nanoseconds absence = now.waits == then->waits ? now.worked - then->worked : now.real - then->real;
  return absence < kLeastAbsence ? std::chrono::nanoseconds{} : absence;
}

}  // namespace lcdrig::emulated::usb

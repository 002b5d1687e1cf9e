// The driver's waits and readings while its bus is kept busy.

#include <algorithm>
#include <future>

#include "common/interrupt.hpp"
#include "rig/bus/driver.hpp"

namespace lcdrig {
namespace {

// The longest stall of the host that leaves no gap in the load.
constexpr Time kLoadBurst = 100ms;

}  // namespace

void Driver::under_load(const BusLoad& load, const std::function<void()>& action) {
  load_ = &load;
  try {
    action();
  } catch (...) {
    load_ = nullptr;
    throw;
  }
  load_ = nullptr;
}

void Driver::wait_under_load(Time time, bool interruptible) {
  if (time > kLoadBurst) wire_.wait(time - kLoadBurst, interruptible);
  load_->begin();
  load_->burst(std::min(time, kLoadBurst));
  flush();
}

// Each burst ends with a reply, and one more always waits behind the one that is running.
void Driver::run_beside_load(const std::function<void()>& action) {
  load_->begin();
  flush();
  mpsse::Queue& queue = wire_.queue_of(load_->clock);
  const auto send_burst = [&] {
    load_->burst(kLoadBurst);
    queue.sample(mpsse::Half::low);
    queue.send();
  };
  send_burst();
  send_burst();
  std::future<void> reading = in_thread_of_its_own(action);
  Bytes replies;
  for (; reading.wait_for(0s) != std::future_status::ready; send_burst()) queue.receive(1, replies);
  queue.flush(replies);
  reading.get();
}

}  // namespace lcdrig

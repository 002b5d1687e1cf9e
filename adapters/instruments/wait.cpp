#include "adapters/instruments/wait.hpp"

#include <thread>

#include "common/interrupt.hpp"

namespace lcdrig::instruments {

void sleep_for(Time time) {
  constexpr Time kSlice = 100ms;
  for (; time > 1s; time -= kSlice) {
    throw_if_interrupted();
    std::this_thread::sleep_for(kSlice);
  }
  std::this_thread::sleep_for(time);
}

}  // namespace lcdrig::instruments

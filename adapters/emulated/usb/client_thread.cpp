#include "adapters/emulated/usb/client_thread.hpp"

#include <fmt/core.h>

#include <fstream>

namespace lcdrig::emulated::usb {
namespace {

// A thread that spins until another one has its reply must not hold the bench for ever.
constexpr auto kLongestWork = 2s;

bool is_runnable(int thread) {
  std::string line;
  std::getline(std::ifstream{fmt::format("/proc/{0}/task/{0}/stat", thread)}, line);
  const std::size_t name_end = line.rfind(") ");
  return name_end != std::string::npos && (line[name_end + 2] == 'R' || line[name_end + 2] == 'D');
}

}  // namespace

bool ClientThread::is_working() {
  if (state != State::away || !is_runnable(request.thread)) {
    working_since.reset();
    return false;
  }
  const auto now = std::chrono::steady_clock::now();
  working_since = working_since.value_or(now);
  return now - *working_since < kLongestWork;
}

}  // namespace lcdrig::emulated::usb

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "adapters/mpsse/opcodes.hpp"
#include "common/files.hpp"
#include "common/limits.hpp"
#include "rig/doctor/checks.hpp"

namespace lcdrig::doctor {
namespace {

using reports::Verdict;

// The time from sending these commands to the reply that follows them.
Time time_of(mpsse::Link& link, int gpio_commands) {
  mpsse::Queue queue{&link};
  Bytes replies;
  const Time start = link.now();
  for (int i = 0; i < gpio_commands; ++i) queue.set(mpsse::Half::low, {});
  queue.flush(replies);
  return link.now() - start;
}

bool mentions_ftdi(const std::filesystem::path& rule) {
  try {
    const std::string text = read_file(rule, limits::kMiB);
    return text.find("0403") != std::string::npos && text.find("6014") != std::string::npos &&
           (text.find("MODE") != std::string::npos || text.find("uaccess") != std::string::npos);
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

Check check_udev_rule() {
  for (const char* folder : {"/etc/udev/rules.d", "/usr/local/lib/udev/rules.d", "/usr/lib/udev/rules.d"}) {
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator{folder, ignored}) {
      if (mentions_ftdi(entry.path())) return {"udev rule", Verdict::pass, entry.path()};
    }
  }
  return {"udev rule", Verdict::warning,
          "None gives access to FTDI adapters. Unless you are root, install 60-lcdrig.rules and replug"};
}

Check check_loopback(mpsse::Link& link) {
  namespace op = mpsse::op;
  // More than any of the chips' FIFOs holds, so that reading while writing is tried too.
  constexpr std::size_t kCount = 8192;
  Bytes commands{op::kSetLow,
                 0,
                 0,
                 op::kLoopbackOn,
                 op::kDivisor,
                 4,
                 0,
                 op::kWrite | op::kRead | op::kOutOnFalling,
                 (kCount - 1) & 0xFF,
                 (kCount - 1) >> 8U};
  Bytes sent(kCount);
  for (std::size_t i = 0; i < kCount; ++i) sent[i] = static_cast<std::uint8_t>(i * 37 + i / 256);
  commands.insert(commands.end(), sent.begin(), sent.end());
  commands.insert(commands.end(), {op::kLoopbackOff, op::kSendImmediate});
  Bytes received(kCount);
  link.send(commands, 20ms);
  link.receive(received);
  if (received == sent) return {"loopback", Verdict::pass, fmt::format("{} bytes at 6 MHz", kCount)};
  return {"loopback", Verdict::error,
          "The shift engine's internal loopback corrupts data. Try another cable, port and adapter"};
}

Check check_round_trip(mpsse::Link& link) {
  std::vector<Time> times(101);
  for (Time& time : times) time = time_of(link, 1);
  std::ranges::sort(times);
  const Time median = times[times.size() / 2];
  const std::string figures =
      fmt::format("median {}, longest {}, of {}", to_text(median), to_text(times.back()), times.size());
  if (median <= 2ms) return {"round trip", Verdict::pass, figures};
  return {"round trip", Verdict::warning,
          figures + ". That is slow: use a high-speed port, without a hub or a virtual machine"};
}

Check check_gpio_time(mpsse::Link& link) {
  constexpr int kCommands = 100'000;
  const Time each =
      std::min({time_of(link, kCommands), time_of(link, kCommands), time_of(link, kCommands)}) / kCommands;
  const std::string bound =
      fmt::format("at most {} (USB may add to it; a lower bound takes an oscilloscope)", to_text(each));
  if (each < mpsse::kFastestGpio) {
    return {"GPIO command", Verdict::error,
            fmt::format("{}. The buses count on {} or more: please report this", bound, to_text(mpsse::kFastestGpio))};
  }
  return {"GPIO command", each > mpsse::kSlowestGpio ? Verdict::warning : Verdict::pass, bound};
}

}  // namespace lcdrig::doctor

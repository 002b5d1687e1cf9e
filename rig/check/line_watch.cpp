#include "rig/check/line_watch.hpp"

#include <fmt/core.h>

#include "adapters/emulated/usb_server/virtual_usb.hpp"

namespace lcdrig {
namespace {

reports::CheckResult judge_command(BenchWatch& watch, int code) {
  const bool was_stopped = code == emulated::kStoppedAtLimit;
  reports::CheckResult result = watch.judge(was_stopped);
  // A program that gave up has not shown all that it does.
  if (code > 0 && result.verdict == reports::Verdict::pass) {
    result.verdict = reports::Verdict::inconclusive;
    result.detail = fmt::format("The command ended with exit code {}", code);
  }
  return result;
}

}  // namespace

std::deque<BenchWatch> watch_line(EmulatedLine& line, const Wishes& wishes) {
  std::deque<BenchWatch> watches;
  for (std::size_t site = 0; site < line.size(); ++site)
    watches.emplace_back(line.fixture(site), line.rig(site), site == 0 ? wishes : Wishes{.allowed = wishes.allowed});
  return watches;
}

reports::CheckResult judge_line(std::deque<BenchWatch>& watches, int code) {
  reports::CheckResult result = judge_command(watches.front(), code);
  for (std::size_t site = 1; site < watches.size(); ++site) {
    reports::CheckResult other = judge_command(watches[site], code);
    const std::string label = fmt::format("Fixture {}: ", site + 1);
    for (reports::Finding& finding : other.findings) {
      finding.detail.insert(0, label);
      result.findings.push_back(std::move(finding));
    }
    for (reports::Finding& finding : other.allowed) {
      finding.detail.insert(0, label);
      if (finding.count > 0) result.allowed.push_back(std::move(finding));
    }
    if (other.verdict > result.verdict) result.detail = other.detail.empty() ? "" : label + other.detail;
    result.verdict = worse(result.verdict, other.verdict);
    result.cycles += other.cycles;
  }
  return result;
}

}  // namespace lcdrig

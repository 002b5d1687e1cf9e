#include "adapters/capture/time_grid.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

namespace lcdrig::capture {
namespace {

constexpr std::size_t kFewestGridTimes = 8;
constexpr std::int64_t kCoarsestDigit = 1000;  // picoseconds
// A grid of fewer last digits than this would fit rounded times by chance.
constexpr double kLeastDigitsInPeriod = 4;
constexpr int kMostSamplesInShortestStep = 1000;

// In picoseconds.
std::int64_t last_digit_of(std::span<const Time> times) {
  std::int64_t digit = kCoarsestDigit;
  for (const Time time : times) {
    while (time.count() % digit != 0) digit /= 10;
  }
  return digit;
}

// The periods that are left of a guess, as lengths of time are found to be whole numbers of samples.
class PeriodFit {
 public:
  PeriodFit(Interval guess, double error) : period_{guess}, error_{error} {}

  // Returns false if the length is so great that the number of its samples is not known.
  bool add(Time length) {
    const auto span = static_cast<double>(length.count());
    const double samples = std::max(1.0, std::round(span / std::midpoint(period_.low, period_.high)));
    if (samples * (period_.high - period_.low) > period_.low / 2) return false;
    period_ = {std::max(period_.low, (span - error_) / samples), std::min(period_.high, (span + error_) / samples)};
    return true;
  }
  bool holds() const { return period_.low <= period_.high; }
  Interval period() const { return period_; }

 private:
  Interval period_;
  double error_;
};

// The short steps come first, since each makes the period known well enough to count the samples of longer ones.
bool fits_grid(std::span<const Time> times, std::span<const Time> sorted_steps, PeriodFit& fit) {
  std::size_t counted = 0;
  while (counted < sorted_steps.size() && fit.holds() && fit.add(sorted_steps[counted])) ++counted;
  if (counted < sorted_steps.size() / 2) return false;
  Time anchor = times.front();
  for (const Time time : times.subspan(1)) {
    if (fit.holds() && !fit.add(time - anchor)) anchor = time;
  }
  return fit.holds();
}

// The rate with the fewest digits.
Hertz roundest_rate(Interval period) {
  const double least = 1e12 / period.high;
  const double most = 1e12 / period.low;
  for (int exponent = 12; exponent >= 0; --exponent) {
    const double step = std::pow(10.0, exponent);
    const double rate = std::ceil(least / step) * step;
    if (rate <= most) return {rate};
  }
  return {least};
}

}  // namespace

std::optional<Hertz> rate_of_grid(std::span<const Time> times) {
  if (times.size() < kFewestGridTimes) return std::nullopt;
  std::int64_t exact = 0;
  std::vector<Time> steps;
  for (std::size_t i = 1; i < times.size(); ++i) {
    steps.push_back(times[i] - times[i - 1]);
    exact = std::gcd(exact, steps.back().count());
  }
  std::ranges::sort(steps);
  const std::int64_t digit = last_digit_of(times);
  if (exact > digit) return Hertz{1e12 / static_cast<double>(exact)};

  const auto error = static_cast<double>(digit);
  for (int samples = 1; samples <= kMostSamplesInShortestStep; ++samples) {
    const double period = static_cast<double>(steps.front().count()) / samples;
    if (period < kLeastDigitsInPeriod * error) break;
    PeriodFit fit{{period - error / samples, period + error / samples}, error};
    if (fits_grid(times, steps, fit)) return roundest_rate(fit.period());
  }
  return std::nullopt;
}

}  // namespace lcdrig::capture

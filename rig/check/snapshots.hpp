#pragma once

#include "adapters/capture/change.hpp"
#include "adapters/emulated/parts/part.hpp"
#include "reports/record/check_result.hpp"

namespace lcdrig {

// Keeps the changes around the first occurrence of each finding, as an oscilloscope does around its trigger.
class Snapshots {
 public:
  Snapshots(const emulated::Part& part, const Findings& findings) : part_{part}, findings_{findings} {}

  // Call it once the part has had the change.
  void add(const capture::Change& change) {
    recent_[count_++ % recent_.size()] = change;
    if (count_ <= wanted_until_ || taken_.size() != findings_.list().size()) update();
  }

  std::vector<reports::Waveform> finish(Levels pins, Time origin);

 private:
  struct Snapshot {
    std::optional<Time> measured_from;
    std::vector<capture::Change> changes;  // empty if the finding came to light too long after its cause
    std::uint64_t next = 0;                // counting all changes so far
    std::uint64_t end = 0;
  };

  void update();
  Snapshot begin_snapshot(const Finding& finding) const;
  const capture::Change& recent(std::uint64_t index) const { return recent_[index % recent_.size()]; }

  const emulated::Part& part_;
  const Findings& findings_;
  std::array<capture::Change, 2048> recent_;
  std::uint64_t count_ = 0;
  std::uint64_t wanted_until_ = 0;
  std::vector<Snapshot> taken_;  // one for each finding
};

}  // namespace lcdrig

#include "rig/analysis/grade.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <future>

#include "common/interrupt.hpp"
#include "reports/record_formats/wording.hpp"
#include "rig/analysis/fault_list.hpp"

namespace lcdrig {
namespace {

// A part that is waiting for its test: a good one with a seed, or the middle of its kind with a fault.
struct Candidate {
  enum class Group { faulty, marginal, good };
  Group group = Group::faulty;
  std::optional<emulated::Fault> fault;
  std::uint64_t seed = 0;
};

std::vector<Candidate> candidates_for(const Program& program, const GradeChoice& choice) {
  using enum Candidate::Group;
  std::vector<Candidate> candidates;
  const auto add = [&](Candidate::Group group, std::vector<emulated::Fault> faults) {
    for (emulated::Fault& fault : faults) {
      if (choice.classes.contains(class_of(fault, program.fixture.device)))
        candidates.push_back({group, std::move(fault)});
    }
  };
  add(faulty, fault_list(program.fixture));
  add(marginal, marginal_faults(program));
  for (std::uint64_t seed = 1; seed <= choice.good_parts; ++seed) candidates.push_back({.group = good, .seed = seed});
  return candidates;
}

GradedPart test_candidate(const Candidate& candidate, const Tester& tester, double up_to) {
  // The board's seed is left alone, since all parts share the tester's calibration of that board.
  Emulation emulation{.referee = false};
  GradedPart part;
  if (candidate.fault) {
    emulation.add(*candidate.fault, tester.program().fixture.device);
    part.name = to_text(*candidate.fault);
  } else {
    emulation.traits.seed = candidate.seed;
    emulation.traits.up_to = up_to;
    part.name = fmt::format("--seed {} --up-to {:g}%", candidate.seed, 100 * up_to);
  }
  const reports::Record record = tester.test_emulated(emulation, {.stop_at = StopAt::failure, .verdict_only = true});
  throw_if_interrupted();
  part.ending = ending_of(record);
  if (part.ending != Ending::failed || !candidate.fault) part.reason = reports::reason(record);
  return part;
}

void add_to_grade(const Candidate& candidate, const GradedPart& part, const Device& device, Grade& result) {
  if (candidate.group == Candidate::Group::good) return result.good.parts.push_back(part);
  if (candidate.group == Candidate::Group::marginal) return result.marginal.parts.push_back(part);

  const emulated::Fault& fault = candidate.fault.value();
  auto kind = std::ranges::find_if(result.kinds, [&](const auto& each) { return each.first == fault.kind; });
  if (kind == result.kinds.end()) kind = result.kinds.insert(kind, {fault.kind, {}});
  for (Tally* tally : {&result.all, &result.classes[class_of(fault, device)], &kind->second})
    tally->parts.push_back(part);
}

}  // namespace

Ending ending_of(const reports::Record& record) {
  if (record.verdict == reports::Verdict::pass) return Ending::passed;
  if (record.verdict == reports::Verdict::fail) return Ending::failed;
  if (record.verdict < reports::Verdict::error) return Ending::inconclusive;
  return record.unforeseen_error ? Ending::exception : Ending::rig_error;
}

std::size_t Tally::count(Ending ending) const { return std::ranges::count(parts, ending, &GradedPart::ending); }

std::optional<FaultClass> Grade::worst() const {
  const auto share_caught = [](const auto& entry) {
    return static_cast<double>(entry.second.count(Ending::failed)) / static_cast<double>(entry.second.parts.size());
  };
  if (classes.empty()) return std::nullopt;
  return std::ranges::min_element(classes, {}, share_caught)->first;
}

Grade grade(const Tester& tester, const GradeChoice& choice,
            const std::function<void(std::size_t, std::size_t)>& progress) {
  const std::vector<Candidate> candidates = candidates_for(tester.program(), choice);
  std::vector<GradedPart> parts(candidates.size());
  std::atomic<std::size_t> next{0};
  std::atomic<std::size_t> done{0};
  const auto work = [&] {
    for (std::size_t i = next++; i < candidates.size(); i = next++) {
      parts[i] = test_candidate(candidates[i], tester, choice.up_to);
      progress(++done, candidates.size());
    }
  };
  std::vector<std::future<void>> workers(choice.threads);
  for (std::future<void>& worker : workers) worker = std::async(std::launch::async, work);
  for (std::future<void>& worker : workers) worker.get();

  Grade result;
  for (std::size_t i = 0; i < parts.size(); ++i)
    add_to_grade(candidates[i], parts[i], tester.program().fixture.device, result);
  return result;
}

}  // namespace lcdrig

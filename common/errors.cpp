#include "common/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace lcdrig {
namespace {

constexpr std::size_t kMostProblems = 100;

std::string sentences(const std::string& cause, const std::string& remedy) {
  if (remedy.empty()) return cause + ".";
  return fmt::format("{}. {}{}", cause, remedy, remedy.ends_with('?') ? "" : ".");
}

std::string problem_lines(const std::vector<Problem>& problems) {
  std::string text;
  for (const Problem& problem : problems) {
    if (!text.empty()) text += '\n';
    if (!problem.where.file.empty()) {
      text += problem.where.file;
      if (problem.where.line > 0) text += fmt::format(":{}", problem.where.line);
      if (problem.where.column > 0) text += fmt::format(":{}", problem.where.column);
      text += ": ";
    }
    text += sentences(problem.cause, problem.remedy);
  }
  return text;
}

}  // namespace

InputError::InputError(std::vector<Problem> problems)
    : std::runtime_error{problem_lines(problems)}, problems_{std::move(problems)} {}

InputError::InputError(Location where, std::string cause, std::string remedy)
    : InputError{std::vector<Problem>{Problem{std::move(where), std::move(cause), std::move(remedy)}}} {}

InputError::InputError(std::string cause, std::string remedy)
    : InputError{Location{}, std::move(cause), std::move(remedy)} {}

InputError InputError::located(const Location& where) const {
  std::vector<Problem> problems = problems_;
  for (Problem& problem : problems) {
    if (problem.where.file.empty()) problem.where = where;
  }
  return InputError{std::move(problems)};
}

RigError::RigError(const std::string& cause, const std::string& remedy)
    : std::runtime_error{sentences(cause, remedy)} {}

void Mistakes::add(const InputError& error) {
  for (const Problem& problem : error.problems()) {
    if (problems_.size() > kMostProblems || std::ranges::find(problems_, problem) != problems_.end()) continue;
    problems_.push_back(
        problems_.size() < kMostProblems
            ? problem
            : Problem{problem.where, "There are more mistakes from here on", "Correct the above first"});
  }
}

void Mistakes::throw_if_any() const {
  if (!problems_.empty()) throw InputError{problems_};
}

}  // namespace lcdrig

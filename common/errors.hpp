#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace lcdrig {

// A place in a user's file. Lines and columns count from 1; 0 is unknown.
struct Location {
  std::string file;
  int line = 0;
  int column = 0;
  bool operator==(const Location&) const = default;
};

// Cause and remedy are sentences without the final full stop.
struct Problem {
  Location where;
  std::string cause;
  std::string remedy;
  bool operator==(const Problem&) const = default;
};

// The user's files or arguments are wrong: exit 2. what() has one "file:line:column: cause. Remedy." a line.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::vector<Problem> problems);
  InputError(Location where, std::string cause, std::string remedy);
  InputError(std::string cause, std::string remedy);

  const std::vector<Problem>& problems() const { return problems_; }
  // The same error, with `where` given to each problem that has no place yet.
  InputError located(const Location& where) const;

 private:
  std::vector<Problem> problems_;
};

// Runs `action`, and gives `where` to the problems of its InputError that have no place yet.
template <class Action>
auto at_location(const Location& where, Action&& action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw error.located(where);
  }
}

// The rig failed, which says nothing about the part: exit 3.
class RigError : public std::runtime_error {
 public:
  RigError(const std::string& cause, const std::string& remedy);
};

// Collects the errors of independent pieces of input, so that the user sees them all at once.
class Mistakes {
 public:
  // Runs `action`, and returns false if it threw an InputError.
  template <class Action>
  bool attempt(Action&& action) {
    try {
      action();
      return true;
    } catch (const InputError& error) {
      add(error);
      return false;
    }
  }
  void add(const InputError& error);
  bool empty() const { return problems_.empty(); }
  void throw_if_any() const;

 private:
  std::vector<Problem> problems_;
};

}  // namespace lcdrig

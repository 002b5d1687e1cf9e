#include "rig/runner/selection.hpp"

#include <algorithm>
#include <set>

#include "common/errors.hpp"

namespace lcdrig {
namespace {

// As the suite spells them.
std::set<std::string> chosen_tests(const std::string& flag, const Names& typed, Suite& suite) {
  const Names names = names_of(suite.tests);
  std::set<std::string> chosen;
  for (const std::string& text : typed) {
    at_location({flag}, [&] {
      const std::string& name = names[choose_name(names, text, "test")];
      if (chosen.insert(name).second) suite.selection.push_back(join({flag, name}, " "));
    });
  }
  return chosen;
}

}  // namespace

void select_tests(Suite& suite, const Names& only, const Names& skip) {
  if (only.empty() && skip.empty()) return;
  const std::set<std::string> wanted = chosen_tests("--only", only, suite);
  const std::set<std::string> unwanted = chosen_tests("--skip", skip, suite);
  for (TestCase& test : suite.tests) {
    if (unwanted.contains(test.name)) {
      test.left_out = "Left out by --skip";
    } else if (!wanted.empty() && !wanted.contains(test.name)) {
      test.left_out = "Left out by --only";
    }
  }
  if (std::ranges::none_of(suite.tests, [](const TestCase& test) { return test.left_out.empty(); }))
    throw InputError{{"--skip"}, "No test is left to run", "Skip fewer tests"};
}

}  // namespace lcdrig

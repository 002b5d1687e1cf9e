#include <sched.h>

#include "common/interrupt.hpp"
#include "common/numbers.hpp"
#include "common/terminal.hpp"
#include "reports/record_formats/terminal.hpp"
#include "rig/analysis/grade_formats.hpp"
#include "rig/cli/bench_options.hpp"
#include "rig/cli/outputs.hpp"

namespace lcdrig::cli {
namespace {

constexpr int kMostJobs = 1024;
constexpr int kUsualGoodParts = 100;
constexpr int kMostGoodParts = 1'000'000;
constexpr double kUsualUpTo = 0.85;

unsigned usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

std::set<FaultClass> read_classes(const Arguments& arguments) {
  std::set<FaultClass> classes;
  at_location({"--class"}, [&] {
    for (const std::string& names : arguments.has("--class") ? arguments.all("--class") : kFaultClasses.names) {
      for (const std::string& name : split(names, ',')) classes.insert(kFaultClasses.choose(trim(name)));
    }
  });
  return classes;
}

GradeChoice read_grade_choice(const Arguments& arguments) {
  const auto number = [&](const std::string& option, int least, int most) {
    return read_option(arguments, option, [&](const std::string& text) {
      return static_cast<unsigned>(parse_integer(text, least, most));
    });
  };
  return {.classes = read_classes(arguments),
          .good_parts = number("--good-parts", 0, kMostGoodParts).value_or(kUsualGoodParts),
          .up_to = read_emulation_flags(arguments).up_to.value_or(kUsualUpTo),
          .threads = number("--jobs", 1, kMostJobs).value_or(usable_cores())};
}

int grade_suite(const Arguments& arguments) {
  const GradeChoice choice = read_grade_choice(arguments);
  Tester tester{load_program(read_program_choice(arguments)), {Backend::emulated}};
  Outputs outputs{arguments, {"--json"}};
  catch_interrupts();
  if (const reports::Record good = tester.test_part({}); good.verdict != reports::Verdict::pass) {
    outputs.summary([&](bool colour) {
      return reports::to_terminal(good, colour) + "Not graded: the suite must first pass a good part\n";
    });
    return reports::exit_code(good.verdict, interrupt_signal());
  }
  Progress progress;
  const Grade result =
      grade(tester, choice, [&](std::size_t done, std::size_t total) { progress.show("grading", done, total); });
  progress.clear();
  outputs.write("--json", [&] { return grade_json(result, choice); });
  outputs.summary([&](bool) { return grade_text(result, choice); });
  return 0;
}

}  // namespace

Subcommand grade_command() {
  return {"grade",
          "Show which faults a suite catches, on the emulator",
          program_options() +
              Options{{"--class", "CLASS", "Grade only RAM, pins, glass, commands, DC or timing (repeats)", Arity::any},
                      {"--good-parts", "N", "How many good parts near their limits to test (100)"},
                      {"--up-to", "PERCENT", "The largest share of a limit that a good part draws (85%)"},
                      {"--jobs", "N", "Threads to use (one for each core)"},
                      {"--json", "FILE", "Write the result; - is standard output"}},
          {"lcdrig grade uc1603/production", "lcdrig grade uc1603/production --class DC --class timing"},
          grade_suite};
}

}  // namespace lcdrig::cli

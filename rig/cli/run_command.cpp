#include <algorithm>

#include <fmt/core.h>
#include <unistd.h>

#include "common/interrupt.hpp"
#include "common/log.hpp"
#include "common/terminal.hpp"
#include "reports/record_formats/html.hpp"
#include "reports/record_formats/json.hpp"
#include "reports/record_formats/junit.hpp"
#include "reports/record_formats/terminal.hpp"
#include "rig/cli/bench_options.hpp"
#include "rig/cli/outputs.hpp"
#include "rig/cli/person.hpp"
#include "rig/cli/photograph_options.hpp"
#include "rig/runner/require_all.hpp"

namespace lcdrig::cli {
namespace {

constexpr const char* kRunPhotographs = "lcdrig-photographs";

reports::Record test_one_part(Tester& tester, const Arguments& arguments, Outputs& outputs) {
  Progress progress;
  const auto show = [&](const std::string& test, std::size_t done, std::size_t total) {
    progress.show(test, done, total);
  };
  const auto announce = [&](const std::string& test, std::size_t done, std::size_t total) {
    log::debug(fmt::format("Test {} of {}: {}", done + 1, total, printable(test)));
    show(test, done, total);
  };
  const auto ask = [&](const Picture& expected) {
    progress.clear();
    return ask_at_terminal(expected);
  };
  const PartOptions options{.serial = arguments.get("--serial"),
                            .stop_at = arguments.has("--stop-at-failure") ? StopAt::failure : StopAt::the_end,
                            .keep_pictures = arguments.has("--html"),
                            .archive = read_photograph_archive(arguments, kRunPhotographs),
                            .ask_person = ask,
                            .progress = announce,
                            .progress_within = show};
  catch_interrupts();
  return tester.test_part(options, outputs.find("--trace"));
}

// A test that --only or --skip leaves out is not required.
void require_chosen_tests(const Tester& tester) {
  reports::Record chosen = tester.blank();
  chosen.tests.clear();
  const std::vector<TestCase>& tests = tester.program().suite.tests;
  for (std::size_t i = 0; i < tests.size(); ++i) {
    if (tests[i].left_out.empty()) chosen.tests.push_back(tester.blank().tests[i]);
  }
  require_all_tests(chosen);
}

int run_suite(const Arguments& arguments) {
  BenchChoice choice = read_bench_choice(arguments, Backend::automatic);
  if (isatty(STDIN_FILENO) != 0 && isatty(STDERR_FILENO) != 0) choice.person = PersonAt::real_bench;
  if (arguments.has("--ask")) choice.person = PersonAt::any_bench;
  ProgramChoice program = read_program_choice(arguments);
  program.only = arguments.all("--only");
  program.skip = arguments.all("--skip");
  Tester tester{load_program(program), choice};
  if (arguments.has("--require-all")) require_chosen_tests(tester);
  Outputs outputs{arguments, {"--json", "--junit", "--html", "--trace"}};
  reports::Record record = test_one_part(tester, arguments, outputs);

  // A result that cannot be saved is an error, which every other one must show.
  const auto saving = [&](const std::function<void()>& save) {
    try {
      save();
    } catch (const RigError& error) {
      if (record.verdict >= reports::Verdict::error) log::error(error.what());
      note_trouble(record);
      record.bin.reset();
      outputs.revise();
    }
  };
  using Format = std::pair<std::string, std::string (*)(const reports::Record&)>;
  std::vector<Format> formats{
      {"--html", reports::to_html}, {"--junit", reports::to_junit}, {"--json", reports::to_json}};
  // What went to standard output cannot be revised.
  std::stable_partition(formats.begin(), formats.end(),
                        [&](const Format& format) { return !outputs.is_standard_output(format.first); });
  for (const Format& format : formats)
    saving([&] { outputs.write(format.first, [&record, make = format.second] { return make(record); }); });
  saving([&] { outputs.summary([&](bool colour) { return reports::to_terminal(record, colour); }); });
  if (record.verdict == reports::Verdict::error) log::error(record.detail);
  return reports::exit_code(record.verdict, interrupt_signal());
}

}  // namespace

Subcommand run_command() {
  return {"run",
          "Test one part",
          program_options() +
              Options{{"--serial", "TEXT", "The part's serial number, for the record"},
                      {"--stop-at-failure", "", "Leave out the tests after the first that fails", Arity::flag},
                      {"--require-all", "", "Refuse to start if any test would be skipped", Arity::flag},
                      {"--ask", "", "Without a camera, take a person's answers from standard input, terminal or not",
                       Arity::flag},
                      {"--only", "TEST", "Run this test and no others (repeats)", Arity::any},
                      {"--skip", "TEST", "Leave this test out (repeats)", Arity::any},
                      {"--json", "FILE", "Write the record; - is standard output"},
                      {"--junit", "FILE", "Write JUnit XML"},
                      {"--html", "FILE", "Write a page with pictures and plots"},
                      {"--trace", "FILE", "Write the pins as VCD"}} +
              photograph_options(kRunPhotographs) + bench_options(Backend::automatic),
          {"lcdrig run uc1603/production", "lcdrig run uc1603/production --fixture uc1603-i2c --json result.json",
           "lcdrig run uc1603/production --part tPWW80=75ns --html report.html"},
          run_suite};
}

}  // namespace lcdrig::cli

#include <fmt/core.h>

#include "common/interrupt.hpp"
#include "common/log.hpp"
#include "common/terminal.hpp"
#include "reports/writers/html.hpp"
#include "reports/writers/json.hpp"
#include "reports/writers/junit.hpp"
#include "reports/writers/terminal.hpp"
#include "rig/cli/bench_options.hpp"

namespace lcdrig::cli {
namespace {

reports::Record test_one_part(Tester& tester, const Arguments& arguments, Outputs& outputs) {
  Progress progress;
  const auto show = [&](const std::string& test, std::size_t done, std::size_t total) {
    progress.show(test, done, total);
  };
  const auto announce = [&](const std::string& test, std::size_t done, std::size_t total) {
    log::debug(fmt::format("Test {} of {}: {}", done + 1, total, printable(test)));
    show(test, done, total);
  };
  const PartOptions options{.serial = arguments.get("--serial"),
                            .stop_at = arguments.has("--stop-at-failure") ? StopAt::failure : StopAt::the_end,
                            .keep_pictures = arguments.has("--html"),
                            .progress = announce,
                            .progress_within = show};
  catch_interrupts();
  return tester.test_part(options, outputs.find("--trace"));
}

int run_suite(const Arguments& arguments) {
  const BenchChoice choice = read_bench_choice(arguments, Backend::automatic);
  Tester tester{load_program(read_program_choice(arguments)), choice};
  Outputs outputs{arguments, {"--json", "--junit", "--html", "--trace"}};
  reports::Record record = test_one_part(tester, arguments, outputs);

  // A result that cannot be saved is an error, which the outputs after it show. Scripts read the JSON, so it is last.
  const auto save = [&](const std::string& option, std::string (*make)(const reports::Record&)) {
    try {
      outputs.write(option, [&] { return make(record); });
    } catch (const RigError&) {
      note_trouble(record);
      record.bin.reset();
    }
  };
  save("--html", reports::to_html);
  save("--junit", reports::to_junit);
  save("--json", reports::to_json);
  if (record.verdict == reports::Verdict::error) log::error(record.detail);
  outputs.summary([&](bool colour) { return reports::to_terminal(record, colour); });
  return reports::exit_code(record.verdict, interrupt_signal());
}

}  // namespace

Command run_command() {
  return {"run",
          "Test one part",
          program_options() +
              Options{{"--serial", "TEXT", "The part's serial number, for the record"},
                      {"--stop-at-failure", "", "Leave out the tests after the first that fails", Arity::flag},
                      {"--json", "FILE", "Write the record; - is standard output"},
                      {"--junit", "FILE", "Write JUnit XML"},
                      {"--html", "FILE", "Write a page with pictures and plots"},
                      {"--trace", "FILE", "Write the pins as VCD"}} +
              bench_options(Backend::automatic),
          {"lcdrig run uc1603/production", "lcdrig run uc1603/production --fixture uc1603-i2c --json result.json",
           "lcdrig run uc1603/production --part tPWW80=75ns --html report.html"},
          run_suite};
}

}  // namespace lcdrig::cli

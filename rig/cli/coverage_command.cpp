#include <fmt/core.h>

#include <algorithm>

#include "reports/record_formats/json_writer.hpp"
#include "reports/record_formats/terminal.hpp"
#include "rig/analysis/coverage.hpp"
#include "rig/cli/bench_options.hpp"
#include "rig/cli/outputs.hpp"

namespace lcdrig::cli {
namespace {

const char* cover_name(Cover cover) {
  return cover == Cover::measured ? "measured" : cover == Cover::respected ? "respected" : "not covered";
}

std::string coverage_text(const std::vector<LimitCover>& covers) {
  std::vector<Names> table;
  table.reserve(covers.size());
  for (const LimitCover& each : covers) table.push_back({each.limit->symbol, cover_name(each.cover), each.advice});
  const auto count = [&](Cover cover) { return std::ranges::count(covers, cover, &LimitCover::cover); };
  return fmt::format(
      "{}\n\n{} limits: {} measured, {} merely respected, {} not covered, with every instrument that the fixture "
      "lists\n",
      join(reports::align_columns(table), "\n"), covers.size(), count(Cover::measured), count(Cover::respected),
      count(Cover::uncovered));
}

int print_coverage(const Arguments& arguments) {
  const std::shared_ptr<const Program> program = load_program(read_program_choice(arguments));
  const std::vector<LimitCover> covers = assess_coverage(*program);
  Outputs outputs{arguments, {"--json"}};
  outputs.write("--json", [&] {
    reports::JsonWriter json;
    json.field("format", 1).field("chip", program->fixture.device.chip).field("bus", program->fixture.device.bus);
    json.objects("limits", covers, [&](const LimitCover& each) {
      json.field("symbol", each.limit->symbol)
          .field("coverage", cover_name(each.cover))
          .field("measurable", each.measurable)
          .text_or_null("advice", each.advice);
    });
    return json.finish();
  });
  outputs.summary([&](bool) { return coverage_text(covers); });
  return 0;
}

}  // namespace

Subcommand coverage_command() {
  return {"coverage",
          "Show which of the datasheet's limits a suite verifies",
          program_options() + Options{{"--json", "FILE", "Write the result; - is standard output"}},
          {"lcdrig coverage uc1603/production --fixture uc1603-6800"},
          print_coverage};
}

}  // namespace lcdrig::cli

#pragma once

#include "reports/record/check_result.hpp"
#include "rig/cli/bench_options.hpp"
#include "rig/cli/outputs.hpp"

// The outputs of both commands that judge a host: --panel, --ram, --junit and --json.
namespace lcdrig::cli {

Options host_output_options();
// Those, and `more` of the command's own.
Names host_output_names(Names more);
Outputs open_host_outputs(const Arguments& arguments, const Names& more);
void write_host_outputs(Outputs& outputs, reports::CheckResult& result, const std::string& json);

}  // namespace lcdrig::cli

#pragma once

#include "reports/record/check_result.hpp"
#include "rig/check/wishes.hpp"
#include "rig/cli/bench_options.hpp"

// --expect, --frames and --allow, of both commands that judge a host.
namespace lcdrig::cli {

Options wish_options();
// Loads the expected pictures, and checks the folder for the frames. Throws InputError.
Wishes read_wishes(const Arguments& arguments);
// Names the result's frames, and writes them in place of those of an earlier run. Throws RigError.
void write_frames(const Arguments& arguments, reports::CheckResult& result);

}  // namespace lcdrig::cli

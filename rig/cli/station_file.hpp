#pragma once

#include <map>
#include <optional>
#include <string>

#include "common/errors.hpp"
#include "rig/cli/subcommand.hpp"
#include "rig/station/line_command.hpp"

namespace lcdrig::cli {

// The options of `lcdrig station`: those of the command line, and the others from the station file, if there is one.
class StationFile {
 public:
  // Reads the file that --file names. Throws InputError.
  explicit StationFile(Arguments command_line);

  const Arguments& arguments() const { return arguments_; }
  // Gives a problem with an option the place of its key in the file.
  InputError locate(const InputError& error) const;

  std::optional<station::LineCommand> before, after;

 private:
  Arguments arguments_;
  std::map<std::string, Location> places_;  // by option
};

}  // namespace lcdrig::cli

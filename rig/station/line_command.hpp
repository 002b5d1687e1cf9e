#pragma once

#include <string>

#include "common/text.hpp"
#include "common/units.hpp"
#include "reports/record/record.hpp"

namespace lcdrig::station {

// A program of the user's that runs before or after each part, without a shell.
class LineCommand {
 public:
  enum class When { before, after };

  // Throws InputError for a placeholder that it cannot fill.
  LineCommand(When when, Names arguments, Time deadline);

  // Why this part's names must not be given to it; empty if they may.
  std::string objection(const reports::Record& record) const;
  // Returns what went wrong, as a sentence, or nothing. A signal or a stop ends the command before a part, by Aborted.
  std::string run(const reports::Record& record, std::string_view input = {}) const;

 private:
  Names arguments_for(const reports::Record& record) const;

  When when_;
  Names arguments_;
  Time deadline_;
};

}  // namespace lcdrig::station

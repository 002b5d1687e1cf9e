#include "rig/station/line_command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "adapters/instruments/placeholder.hpp"
#include "common/command.hpp"
#include "common/errors.hpp"

namespace lcdrig::station {
namespace {

void require_known_placeholders(const std::string& argument, LineCommand::When when) {
  Names known{"{serial}", "{lot}", "{operator}", "{station}", "{site}", "{stage}"};
  if (when == LineCommand::When::after) known.insert(known.end(), {"{id}", "{verdict}", "{hard_bin}", "{soft_bin}"});
  for (auto slot = instruments::find_slot(argument); slot; slot = instruments::find_slot(argument, slot->at + 1))
    choose_name(known, slot->name, "placeholder");
}

// A shell's script is the argument after an option that ends in c, such as -c or -ec.
void refuse_placeholders_in_script(const Names& arguments) {
  const Names shells{"sh", "bash", "dash", "zsh", "ksh"};
  const std::string& program = arguments.front();
  if (find_name(shells, program.substr(program.rfind('/') + 1)) < 0) return;
  for (std::size_t i = 2; i < arguments.size(); ++i) {
    if (!arguments[i - 1].starts_with('-') || !arguments[i - 1].ends_with('c')) continue;
    if (!instruments::find_slot(arguments[i])) return;
    throw InputError{"The shell would run the text of a label or a lot's name",
                     R"(Give that as a further argument, as in [sh, -c, 'echo "$1"', sh, '{serial}'])"};
  }
}

}  // namespace

LineCommand::LineCommand(When when, Names arguments, Time deadline)
    : when_{when}, arguments_{std::move(arguments)}, deadline_{deadline} {
  if (arguments_.empty() || arguments_.front().empty() || instruments::find_slot(arguments_.front()))
    throw InputError{"The command does not start with a program's name", "Write it like [route-check, '{serial}']"};
  refuse_placeholders_in_script(arguments_);
  for (const std::string& argument : arguments_) require_known_placeholders(argument, when);
}

std::string LineCommand::objection(const reports::Record& record) const {
  const Names filled = arguments_for(record);
  for (std::size_t i = 0; i < filled.size(); ++i) {
    if (!filled[i].starts_with('-') || arguments_[i].starts_with('-')) continue;
    return fmt::format("The command '{}' would take '{}' for an option.", filled.front(), filled[i]);
  }
  return {};
}

std::string LineCommand::run(const reports::Record& record, std::string_view input) const {
  const CommandOutcome outcome = run_command({.arguments = arguments_for(record),
                                              .deadline = deadline_,
                                              .input = input,
                                              .interruptible = when_ == When::before});
  if (outcome.failure.empty()) return {};
  const std::string name = arguments_.front().substr(arguments_.front().rfind('/') + 1);
  if (!outcome.started) return fmt::format("The command '{}' cannot be run: {}.", name, outcome.failure);
  if (outcome.last_words.empty()) return fmt::format("The command '{}' {}.", name, outcome.failure);
  return fmt::format("{} (The command '{}' {}.)", outcome.last_words, name, outcome.failure);
}

Names LineCommand::arguments_for(const reports::Record& record) const {
  const reports::Production& line = *record.production;
  // A script that looks for "pass" must not print a label for a part that does not exist.
  const std::string verdict = fmt::format("{}{}", record.emulated ? "emulated-" : "", name(record.verdict));
  return instruments::fill(arguments_, {{"{serial}", record.serial},
                                        {"{lot}", line.lot},
                                        {"{operator}", line.operator_name},
                                        {"{station}", line.station},
                                        {"{site}", std::to_string(line.site)},
                                        {"{stage}", line.stage},
                                        {"{id}", line.id},
                                        {"{verdict}", verdict},
                                        {"{hard_bin}", record.bin ? std::to_string(record.bin->hard) : ""},
                                        {"{soft_bin}", record.bin ? std::to_string(record.bin->soft) : ""}});
}

}  // namespace lcdrig::station

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstdio>
#include <iostream>
#include <sstream>

#include "common/errors.hpp"
#include "common/interrupt.hpp"
#include "common/log.hpp"
#include "reports/record/verdict.hpp"
#include "rig/cli/secrets.hpp"
#include "rig/cli/subcommand.hpp"

namespace lcdrig::cli {
namespace {

constexpr int kBadInput = 2;

bool takes_the_rest(const Option& option) {
  return option.arity == Arity::at_least_one && !option.name.starts_with('-');
}

void add_option(CLI::App& app, const Option& option, Names& values) {
  if (option.arity == Arity::flag) {
    app.add_flag_callback(
        option.name, [&values] { values.emplace_back(); }, option.help);
    return;
  }
  const auto store = [&values](const Names& given) {
    values = given;
    return true;
  };
  CLI::Option* added = app.add_option(option.name, CLI::callback_t{store}, option.help)->type_name(option.value);
  added->required(option.arity == Arity::required || option.arity == Arity::at_least_one);
  if (option.arity == Arity::any || option.arity == Arity::at_least_one) {
    added->take_all();
    if (takes_the_rest(option)) added->expected(1, -1)->allow_extra_args();
  }
}

// CLI11 does not tell the nearest name.
void refuse_unknown_options(const CLI::App& command) {
  Names known;
  for (const CLI::Option* option : command.get_options()) {
    if (option->nonpositional()) known.push_back(option->get_name());
  }
  for (const std::string& word : command.remaining()) {
    if (word.starts_with("--") && word != "--") choose_name(known, word.substr(0, word.find('=')), "option");
  }
}

int dispatch(int argc, char** argv) {
  CLI::App app{"Tests LCD driver chips through an FTDI MPSSE adapter, or its emulation.", "lcdrig"};
  app.set_version_flag("--version", "lcdrig " LCDRIG_VERSION);
  app.footer(
      "Example: lcdrig run uc1603/production\n"
      "Exit codes: 0 pass, 1 fail, 2 bad input, 3 rig error, 4 inconclusive or nothing judged, 128 + signal");
  const std::vector<Subcommand> known = subcommands();
  std::vector<Arguments> arguments(known.size());
  for (std::size_t i = 0; i < known.size(); ++i) {
    CLI::App& sub = *app.add_subcommand(known[i].name, known[i].summary);
    for (const Option& option : known[i].options) add_option(sub, option, arguments[i].slot(option.name));
    sub.add_flag_callback(
        "-q,--quiet", [] { log::set_level(log::Level::quiet); }, "Log warnings and errors only");
    sub.add_flag_callback(
        "-v,--verbose", [] { log::set_level(log::Level::verbose); }, "Log details");
    sub.footer("Examples:\n  " + join(known[i].examples, "\n  "));
  }
  if (argc < 2) {
    std::fputs(app.help().c_str(), stderr);
    return kBadInput;
  }
  try {
    if (argv[1][0] == '-') {
      app.parse(2, argv);
      throw CLI::RequiredError{"A command"};
    }
    const std::size_t chosen = choose_name(names_of(known), argv[1], "command");
    const Subcommand& command = known[chosen];
    Names words(argv + 1, argv + argc);
    words.front() = command.name;
    const auto many = std::ranges::find_if(command.options, takes_the_rest);
    Names rest;
    if (const auto dashes = std::ranges::find(words, "--"); dashes != words.end() && many != command.options.end()) {
      // CLI11 would split a word such as "[a,b]", so the words after "--" bypass it.
      rest.assign(dashes + 1, words.end());
      words.erase(dashes, words.end());
      app.get_subcommand(command.name)->get_option(many->name)->required(rest.empty());
    }
    std::ranges::reverse(words);
    app.parse(words);
    for (const std::string& word : rest) arguments[chosen].slot(many->name).push_back(word);
    return command.run(arguments[chosen]);
  } catch (const CLI::ParseError& error) {
    for (const CLI::App* command : app.get_subcommands()) refuse_unknown_options(*command);
    std::ostringstream complaint;
    const int code = app.exit(error, std::cout, complaint);
    std::cerr << without_passwords(complaint.str(), Names(argv, argv + argc));
    return code == 0 ? 0 : kBadInput;
  }
}

}  // namespace
}  // namespace lcdrig::cli

int main(int argc, char** argv) {
  using namespace lcdrig;
  const auto text_of = [&](const std::exception& error) {
    return cli::without_passwords(error.what(), Names(argv, argv + argc));
  };
  try {
    return cli::dispatch(argc, argv);
  } catch (const InputError& error) {
    for (const std::string& line : split(text_of(error), '\n')) log::error(line);
    return cli::kBadInput;
  } catch (const Aborted& error) {
    log::error(error.what());
    return reports::exit_code(reports::Verdict::aborted, interrupt_signal());
  } catch (const std::exception& error) {
    log::error(text_of(error));
    return reports::exit_code(reports::Verdict::error);
  }
}

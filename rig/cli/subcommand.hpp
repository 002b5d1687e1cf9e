#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/errors.hpp"
#include "common/text.hpp"

// Commands describe their arguments as data, so that CLI11, which is slow to compile, stays in main.cpp.
namespace lcdrig::cli {

enum class Arity { flag, optional, required, any, at_least_one };

struct Option {
  std::string name;   // "--json", or "SUITE" for a positional argument
  std::string value;  // the value's name in the help: "FILE"
  std::string help;
  Arity arity = Arity::optional;
};

using Options = std::vector<Option>;

inline Options operator+(Options first, const Options& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

// What the user gave, by the names of the options.
class Arguments {
 public:
  Names& slot(const std::string& name) { return values_[name]; }

  Names all(const std::string& name) const {
    const auto found = values_.find(name);
    return found == values_.end() ? Names{} : found->second;
  }
  std::optional<std::string> find(const std::string& name) const {
    const Names values = all(name);
    return values.empty() ? std::nullopt : std::optional{values.back()};
  }
  bool has(const std::string& name) const { return !all(name).empty(); }
  std::string get(const std::string& name, const std::string& fallback = {}) const {
    return find(name).value_or(fallback);
  }

 private:
  std::map<std::string, Names> values_;
};

// Gives the option's name to the InputErrors of `parse`.
template <class Parse>
auto read_option(const Arguments& arguments, const std::string& name, Parse&& parse)
    -> std::optional<decltype(parse(name))> {
  const std::optional<std::string> text = arguments.find(name);
  if (!text) return std::nullopt;
  return at_location({name}, [&] { return parse(*text); });
}

struct Subcommand {
  std::string name;
  std::string summary;
  Options options;
  Names examples;
  // Returns the exit code. main() turns InputError, RigError and Aborted into theirs.
  std::function<int(const Arguments&)> run;
};

// Every command, in the order of the help.
std::vector<Subcommand> subcommands();

}  // namespace lcdrig::cli

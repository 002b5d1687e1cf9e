#pragma once

#include <functional>
#include <map>
#include <string>

#include "common/files.hpp"
#include "rig/cli/subcommand.hpp"

namespace lcdrig::cli {

// Throws InputError if the file that `option` names is `input`, which `what` describes.
void refuse_to_overwrite(const Arguments& arguments, const std::string& option, const std::string& input,
                         const std::string& what);

// The files that a command's options name, opened before the work starts, and its summary for a person.
class Outputs {
 public:
  Outputs(const Arguments& arguments, const Names& options);

  // Null if the option was not given.
  OutputFile* find(const std::string& option);
  void write(const std::string& option, const std::function<std::string()>& make);
  // After a failure has changed the verdict: makes the files that were written again, so that none shows a pass.
  void revise() const;
  bool is_standard_output(const std::string& option) const;
  // To standard output, or to standard error where a result goes there. `make` is told whether to use colour.
  void summary(const std::function<std::string(bool colour)>& make) const;

 private:
  std::map<std::string, OutputFile> files_;
  std::map<std::string, std::function<std::string()>> written_;  // by path
  bool standard_output_taken_ = false;
};

}  // namespace lcdrig::cli

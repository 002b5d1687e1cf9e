#pragma once

#include "adapters/emulated/part_kit/part.hpp"
#include "common/files.hpp"
#include "reports/record/check_result.hpp"

namespace lcdrig {

// What a part understood, with runs of data joined. It keeps the beginning, and streams the whole to `file`, if any.
class Listing {
 public:
  // `origin` is added to each time.
  Listing(OutputFile* file, Time origin) : file_{file}, origin_{origin} {}

  // A note breaks a run of data, and is the text of what follows.
  void add(const emulated::Activity& activity, const std::string& note);
  // Commits the file.
  void finish(reports::CheckResult& result);

 private:
  reports::ListingEntry begin_entry(const emulated::Activity& activity, const std::string& note) const;
  void end_line();

  OutputFile* file_;
  Time origin_;
  std::vector<reports::ListingEntry> kept_;
  std::uint64_t size_ = 0;
  std::optional<emulated::Activity::Kind> run_;
  std::optional<reports::ListingEntry> line_;
};

}  // namespace lcdrig

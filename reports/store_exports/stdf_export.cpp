#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "common/errors.hpp"
#include "common/log.hpp"
#include "common/terminal.hpp"
#include "reports/record/omissions.hpp"
#include "reports/record_formats/wording.hpp"
#include "reports/store_exports/exports.hpp"
#include "reports/store_exports/stdf_counts.hpp"
#include "reports/store_exports/stdf_records.hpp"
#include "reports/store_exports/stdf_test_numbers.hpp"

namespace lcdrig::reports {
namespace {

// A reader takes the MIR to hold for every part, so it names only what they all share.
stdf::LotLabels labels_of(const Record& first, const std::vector<Setup>& setups) {
  const auto shared = [&](const std::string& value, std::string Setup::*field) {
    const auto differs = [&](const Setup& setup) { return setup.*field != setups.front().*field; };
    return std::ranges::any_of(setups, differs) ? std::string{"MIXED"} : value;
  };
  std::int64_t incomplete = 0;
  for (const Setup& setup : setups) incomplete += setup.records_with_skips;
  return {.chip = shared(first.chip, &Setup::chip),
          .stage = shared(stage_of(first), &Setup::stage),
          .suite = shared(first.suite.name, &Setup::revision),
          .suite_hash = shared(first.suite.sha256, &Setup::revision),
          .spec = shared(first.spec.name, &Setup::chip),
          .spec_hash = shared(first.spec.sha256, &Setup::revision),
          .remark = incomplete == 0 ? "" : "Tests were skipped in " + counted(incomplete, "part record")};
}

class StdfLot {
 public:
  StdfLot(OutputFile& file, std::set<int> sites, std::vector<Setup> setups)
      : file_{file}, sites_{std::move(sites)}, setups_{std::move(setups)} {}

  void add(const Record& record) {
    if (has_verdict_.empty()) open(record);
    finished_ = std::max(finished_, record.started + record.production->duration);
    const auto [part, is_new] = has_verdict_.try_emplace({record.chip, stage_of(record), record.serial}, false);
    // Readers keep the last PRR of a serial number, whatever its flags say.
    if (part->second && !tells_of_the_part(record)) return note_lost_retest(record);
    part->second = tells_of_the_part(record);
    if (setups_.size() > 1) note_setup(record);
    note_operator(record.production->operator_name);
    add_part(record, !is_new);
  }

  void close() {
    std::vector<const stdf::TestSummary*> by_name;
    by_name.reserve(tests_.size());
    for (const auto& [number, test] : tests_) by_name.push_back(&test);
    std::ranges::stable_sort(by_name, {}, [](const stdf::TestSummary* test) { return test->id.name; });
    for (const stdf::TestSummary* test : by_name) file_.write(stdf::tsr(*test));
    file_.write(counts_.records() + stdf::mrr(finished_));
  }

 private:
  void open(const Record& first) {
    file_.write(stdf::far() + stdf::mir(first, labels_of(first, setups_)) + stdf::sdr(sites_));
    operator_ = first.production->operator_name;
    if (first.emulated) file_.write(stdf::dtr("EMULATED: no real part was tested"));
  }

  void note_lost_retest(const Record& record) {
    file_.write(stdf::dtr(fmt::format("{}: a retest gave no verdict: {}", record.serial, reason(record))));
  }

  void note_setup(const Record& record) {
    const std::string text = fmt::format("From here: chip {}, suite hash {}, spec hash {}, stage {}", record.chip,
                                         record.suite.sha256, record.spec.sha256, stage_of(record));
    if (text != setup_note_) file_.write(stdf::dtr(text));
    setup_note_ = text;
  }

  // The MIR has room only for the first.
  void note_operator(const std::string& name) {
    if (name != operator_) file_.write(stdf::dtr("From here: operator " + (name.empty() ? "not named" : name)));
    operator_ = name;
  }

  void add_part(const Record& record, bool retest) {
    site_ = record.production->site;
    tests_run_ = 0;
    numbers_.next_part();
    file_.write(stdf::pir(site_));
    for (const Test& test : record.tests) add_test(test, record.serial);
    for (const Finding& finding : record.findings)
      add_functional("finding: " + finding.rule, finding.verdict, describe(finding));
    file_.write(stdf::prr(record, stdf::bin_of(record), tests_run_, retest));
    counts_.add(record, retest);
  }

  void add_test(const Test& test, const std::string& serial) {
    for (const Attempt& attempt : test.earlier_attempts) {
      file_.write(
          stdf::dtr(fmt::format("{}: {}: an earlier attempt gave {}", serial, test.name, name(attempt.verdict))));
    }
    std::optional<std::uint32_t> chosen = test.number;
    for (const Measurement& value : test.measurements) {
      const std::string title = test.name + ": " + label(value);
      if (is_readback(value)) {
        add_functional(title, value.verdict, value.detail, chosen);
      } else {
        add_parametric(title, value, chosen);
      }
      if (chosen) ++*chosen;
    }
    if (std::ranges::count(test.measurements, test.verdict, &Measurement::verdict) == 0) {
      add_functional(test.name, test.verdict, test.detail);
    }
  }

  void add_functional(const std::string& title, Verdict verdict, std::string_view detail,
                      std::optional<std::uint32_t> chosen = {}) {
    stdf::TestSummary& test = summary_of(numbers_.identify(title, "", chosen));
    file_.write(stdf::ftr(test.id, site_, verdict, detail));
    if (verdict != Verdict::skipped) count_run(test, verdict);
  }

  void add_parametric(const std::string& title, const Measurement& value, std::optional<std::uint32_t> chosen) {
    const std::string scale = fmt::format("{}\n{}", unit_symbol(value.unit), limit_text(value));
    stdf::TestSummary& test = summary_of(numbers_.identify(title, scale, chosen));
    test.parametric = true;
    file_.write(stdf::ptr(test.id, site_, value));
    count_run(test, value.verdict);
    if (const std::optional<double> result = stdf::result_of(value)) {
      test.least = std::min(test.least, *result);
      test.most = std::max(test.most, *result);
      test.sum += *result;
      test.sum_of_squares += *result * *result;
    }
  }

  void count_run(stdf::TestSummary& test, Verdict verdict) {
    ++tests_run_;
    ++test.runs;
    test.failures += verdict == Verdict::fail ? 1 : 0;
  }

  stdf::TestSummary& summary_of(const stdf::TestId& id) {
    stdf::TestSummary& test = tests_[id.number];
    if (test.id.name.empty()) test.id = id;
    return test;
  }

  OutputFile& file_;
  std::set<int> sites_;
  std::vector<Setup> setups_;
  std::string setup_note_;
  std::string operator_;
  std::map<std::tuple<std::string, std::string, std::string>, bool> has_verdict_;  // by chip, stage and serial number
  stdf::TestNumbers numbers_;
  std::map<std::uint32_t, stdf::TestSummary> tests_;
  stdf::Counts counts_;
  double finished_ = 0;
  int site_ = 1;
  std::size_t tests_run_ = 0;
};

void warn_of_mixture(const std::vector<Setup>& setups) {
  log::warning("The lot was not all tested alike, so the file's header says MIXED. For a file each, add:");
  for (const Setup& setup : setups) {
    log::warning(printable(fmt::format("  --chip '{}' --stage '{}' --revision {} ({})", setup.chip, setup.stage,
                                       setup.revision, counted(setup.records, "record"))));
  }
}

}  // namespace

void export_stdf(Store& store, const LotFilter& lot, OutputFile& file) {
  std::vector<Setup> setups = store.setups(lot);
  if (setups.empty())
    throw InputError{"There are no tested parts, and an STDF file needs a lot", "Test some parts first"};
  if (setups.front().lot != setups.back().lot) {
    throw InputError{"The store holds several lots, and an STDF file holds one",
                     "Choose with --lot among " + printable(join(store.lots()))};
  }
  // Real parts come first.
  const bool emulated = setups.front().emulated;
  if (std::erase_if(setups, [&](const Setup& setup) { return setup.emulated != emulated; }) > 0)
    log::notice("The lot has real parts, so its emulated ones are left out.");
  if (setups.size() > 1) warn_of_mixture(setups);

  StdfLot writer{file, store.sites(setups.front().lot, emulated), setups};
  store.each_record(lot, [&](const Record& record) {
    if (record.emulated == emulated && !record.production.value().golden) writer.add(record);
  });
  writer.close();
}

}  // namespace lcdrig::reports

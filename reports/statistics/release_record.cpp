#include "reports/statistics/release_record.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <vector>

#include "reports/record/omissions.hpp"
#include "reports/record_formats/html_page.hpp"
#include "reports/record_formats/wording.hpp"

namespace lcdrig::reports {
namespace {

using TableRows = std::vector<std::vector<Html>>;

std::string listed(const std::set<std::string>& names) { return join(Names(names.begin(), names.end())); }

std::string bin_label(const std::optional<Bin>& bin) {
  if (!bin) return "none";
  return fmt::format("{}/{}{}{}", bin->hard, bin->soft, bin->name.empty() ? "" : " ", bin->name);
}

Html titled_table(std::string_view title, const Names& headings, const TableRows& rows) {
  return html("<h3>{}</h3>{}", title, rows.empty() ? html("<p>None.</p>") : table(headings, rows));
}

TableRows commonest_first(const std::map<std::string, std::int64_t>& counts) {
  std::vector<std::pair<std::string, std::int64_t>> sorted(counts.begin(), counts.end());
  std::ranges::stable_sort(sorted, std::greater{}, &std::pair<std::string, std::int64_t>::second);
  TableRows rows;
  rows.reserve(sorted.size());
  for (const auto& [what, count] : sorted) rows.push_back({text_cell(what), html("{}", count)});
  return rows;
}

}  // namespace

void ReleaseRecord::add(const Record& record) {
  const Production& line = record.production.value();
  begun_ = std::min(begun_, record.started);
  ended_ = std::max(ended_, record.started + line.duration);
  stations_.insert(line.station);
  operators_.insert(line.operator_name.empty() ? "(not given)" : line.operator_name);
  fixtures_.insert(record.fixture.name);
  versions_.insert("lcdrig " + record.version);
  const std::string hashes = record.suite.sha256 + record.spec.sha256;
  ++revisions_.try_emplace(hashes, Revision{record.suite, record.spec}).first->second.records;

  for (const Test& test : record.tests) {
    if (!test.earlier_attempts.empty()) retries_[test.name] += std::ssize(test.earlier_attempts);
  }
  if (record.verdict >= Verdict::error) {
    ++rig_errors_[record.detail.empty() ? reason(record) : record.detail];
  } else {
    ++timed_;
    shortest_ = std::min(shortest_, line.duration);
    longest_ = std::max(longest_, line.duration);
    total_time_ += line.duration;
  }
  add_fate(record);
}

void ReleaseRecord::add_fate(const Record& record) {
  Fate& fate = fates_[{record.production->lot, record.serial}];
  const bool judged = tells_of_the_part(record);
  if (fate.judged && !judged) return;
  const bool failed_before_error = judged && record.verdict >= Verdict::error;
  fate = {.verdict = failed_before_error ? Verdict::fail : record.verdict,
          .judged = judged,
          .bin = record.bin,
          .reason = reason(record)};
}

Html ReleaseRecord::facts_html() const {
  const auto seconds = [](double value) { return to_text(value, Unit::second); };
  std::string times;
  if (timed_ > 0) {
    times = fmt::format("mean {}, shortest {}, longest {}", seconds(total_time_ / static_cast<double>(timed_)),
                        seconds(shortest_), seconds(longest_));
  }
  return facts({{"From", utc_text(begun_)},
                {"To", utc_text(ended_)},
                {"Stations", listed(stations_)},
                {"Operators", listed(operators_)},
                {"Fixtures", listed(fixtures_)},
                {"Program", listed(versions_)},
                {"Test time", times}});
}

Html ReleaseRecord::revisions_html() const {
  const auto source_cell = [](const Source& source) {
    return html("{}<br><small>{}</small>", source.name, source.sha256);
  };
  TableRows rows;
  rows.reserve(revisions_.size());
  for (const auto& [hashes, revision] : revisions_)
    rows.push_back({source_cell(revision.suite), source_cell(revision.spec), html("{}", revision.records)});
  return titled_table(rows.size() > 1 ? "Suite and spec: they changed during the testing" : "Suite and spec",
                      {"Suite, and its SHA-256", "Spec, and its SHA-256", "Records"}, rows);
}

Html ReleaseRecord::bins_html() const {
  std::map<std::tuple<int, int, std::string, Verdict>, std::int64_t> counts;
  const Bin after_all_bins{1 << 20, 0};
  for (const auto& [part, fate] : fates_) {
    const Bin bin = fate.bin.value_or(after_all_bins);
    ++counts[{bin.hard, bin.soft, bin_label(fate.bin), fate.verdict}];
  }
  TableRows rows;
  rows.reserve(counts.size());
  for (const auto& [key, count] : counts)
    rows.push_back(
        {text_cell(std::get<std::string>(key)), text_cell(headline(std::get<Verdict>(key))), html("{}", count)});
  return titled_table("Bins, by each part's final result", {"Hard/soft bin", "Verdict", "Parts"}, rows);
}

Html ReleaseRecord::rejects_html() const {
  TableRows rows;
  for (const auto& [part, fate] : fates_) {
    if (fate.verdict == Verdict::pass) continue;
    rows.push_back({text_cell(part.first), text_cell(part.second), badge(fate.verdict, headline(fate.verdict)),
                    text_cell(bin_label(fate.bin)), text_cell(fate.reason)});
  }
  return titled_table("Parts that have not passed", {"Lot", "Serial number", "Verdict", "Bin", "Why"}, rows);
}

Html ReleaseRecord::sections_for(const std::string& subject) const {
  if (fates_.empty()) return {};
  return section(subject + ": release record",
                 facts_html() + revisions_html() + bins_html() + rejects_html() +
                     titled_table("Retries", {"Test", "Further attempts"}, commonest_first(retries_)) +
                     titled_table("Rig errors and aborts", {"Cause", "Records"}, commonest_first(rig_errors_)));
}

}  // namespace lcdrig::reports

#include "reports/statistics/lot_report.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "reports/record_formats/html_page.hpp"
#include "reports/record_formats/wording.hpp"
#include "reports/statistics/charts.hpp"
#include "reports/statistics/golden_checks.hpp"
#include "reports/statistics/lot_datasheet.hpp"
#include "reports/statistics/population.hpp"
#include "reports/statistics/release_record.hpp"
#include "reports/statistics/skipped_tests.hpp"

namespace lcdrig::reports {
namespace {

using Row = std::vector<Html>;

// All that is known of one chip at one stage.
struct StageFigures {
  std::vector<SiteYield> yields;
  Population population;
  LotDatasheets datasheets;
  SkippedTests skipped;
  ReleaseRecord release;
};

constexpr const char* kReportStyle = R"(<style>
.totals { display: flex; flex-wrap: wrap; gap: 8px 48px; margin-bottom: 12px }
.totals b { display: block; font-size: 28px }
.series table { table-layout: fixed; min-width: 1080px }
.series th:nth-child(2) { width: 64px }
.series th:nth-child(5) { width: 170px }
.series th:nth-child(n + 6) { width: 296px }
h1 + p { margin-bottom: 14px }
</style>
)";

constexpr std::string_view kMethod =
    "A part is a serial number in a lot, at the site of its first test. Each chip and test stage is counted by itself. "
    "A part that needed a retry, or failed before a rig error, is no first pass. Otherwise rig errors, aborts and "
    "golden-unit checks count in no yield. Failures and statistics come from the first attempts of each part's first "
    "test, with each value at the middle of its "
    "interval. Cp and Cpk use the sample standard deviation. Control limits lie three sigmas from the mean, with sigma "
    "taken from the moving range, and at least half a step where the values lie on a coarse grid.";

Row yield_row(const std::string& lot, const std::string& site, const Yield& yield) {
  return {html("<b>{}</b>", lot),
          text_cell(site),
          html("{}", yield.parts),
          html("{} <span class=note>({})</span>", share_text(yield.first_passes, yield.parts), yield.first_passes),
          html("{} <span class=note>({})</span>", share_text(yield.final_passes, yield.parts), yield.final_passes),
          html("{}", yield.retested),
          html("{}", yield.unjudged_tests),
          html("{}", yield.failed_before_error),
          html("{}", yield.retried),
          html("{}", yield.passes_with_skips)};
}

Html yield_section(const std::string& subject, const std::vector<SiteYield>& yields) {
  std::map<std::string, std::map<int, Yield>> lots;
  Yield total;
  for (const SiteYield& entry : yields) {
    lots[entry.lot][entry.site] = entry.yield;
    total += entry.yield;
  }
  std::vector<Row> rows;
  for (const auto& [lot, sites] : lots) {
    Yield sum;
    for (const auto& [site, yield] : sites) sum += yield;
    rows.push_back(yield_row(lot, sites.size() == 1 ? std::to_string(sites.begin()->first) : "all", sum));
    for (const auto& [site, yield] : sites) {
      if (sites.size() > 1) rows.push_back(yield_row("", std::to_string(site), yield));
    }
  }
  return section(
      subject + ": yield",
      html("<div class=totals><p><b>{}</b>parts</p><p><b>{}</b>first-pass yield</p><p><b>{}</b>final yield</p></div>",
           total.parts, share_text(total.first_passes, total.parts), share_text(total.final_passes, total.parts)) +
          table({"Lot", "Site", "Parts", "First pass", "Final", "Retested", "Rig errors and aborts",
                 "Failed before an error", "Passed on a retry", "Passed with skips"},
                rows));
}

template <class Key>
Html breakdown(const std::map<Key, std::int64_t>& counts, std::string_view link) {
  Names entries;
  for (const auto& [key, count] : counts) entries.push_back(fmt::format("{} {} {}", count, link, key));
  return text_cell(join(entries));
}

Html pareto_section(const std::string& chip, const std::vector<FailureCause>& causes) {
  std::int64_t total = 0, so_far = 0;
  for (const FailureCause& cause : causes) total += cause.parts;
  std::vector<Row> rows;
  for (const FailureCause& cause : causes) {
    so_far += cause.parts;
    rows.push_back({text_cell(cause.name), html("{}", cause.parts),
                    html("<svg width='260' height='14'><rect class='fail solid' width='{}' height='14'/></svg>",
                         std::max<std::int64_t>(1, 260 * cause.parts / causes.front().parts)),
                    text_cell(share_text(so_far, total)), breakdown(cause.by_site, "at site"),
                    breakdown(cause.by_lot, "in")});
  }
  return section(chip + ": Pareto of failures",
                 causes.empty() ? html("<p>Every part passed its first test.</p>")
                                : table({"First to fail", "Parts", "", "Cumulative", "By site", "By lot"}, rows));
}

Row series_row(const std::string& group, const std::vector<Interval>& values, const Measurement& limits,
               const Scale& scale) {
  const Capability figures = assess(values, limits.min, limits.max, limits.unit);
  const auto quantity = [&](double value, std::size_t needed) {
    return text_cell(figures.middles.size() < needed ? "" : to_text(value, limits.unit));
  };
  Html indices = html("<small>{}</small>", figures.why_no_cpk);
  if (figures.cpk) {
    indices = html("Cpk <b>{:.2f}</b><br>", *figures.cpk) +
              (figures.cp ? html("Cp {:.2f}", *figures.cp) : html("<small>One limit gives no Cp</small>"));
  }
  return {text_cell(group),
          html("{}", values.size()),
          quantity(figures.mean, 1),
          quantity(figures.sigma, 2),
          indices,
          histogram(figures, limits, scale),
          control_chart(figures, limits.unit)};
}

// A dead part may read far off. It goes into the bar at the edge, so that the others keep their shape.
Scale histogram_scale(const Series& series) {
  const std::optional<double> min = series.first.min, max = series.first.max;
  const double reach = min && max ? (*max - *min) / 2 : HUGE_VAL;
  Scale scale;
  scale.include(min);
  scale.include(max);
  for (const Sample& sample : series.samples) {
    scale.include(std::clamp((sample.value.low + sample.value.high) / 2, min.value_or(0) - std::abs(reach),
                             max.value_or(0) + std::abs(reach)));
  }
  return scale;
}

Html series_html(const Series& series, const Names& lots) {
  const Scale scale = histogram_scale(series);
  std::vector<Interval> all, passed;
  std::map<int, std::vector<Interval>> by_site;
  std::map<std::uint32_t, std::vector<Interval>> by_lot;
  for (const Sample& sample : series.samples) {
    for (auto* group : {&all, &by_site[sample.site], &by_lot[sample.lot]}) group->push_back(sample.value);
    if (sample.part_passed) passed.push_back(sample.value);
  }
  std::vector<Row> rows{series_row("All", all, series.first, scale)};
  if (!passed.empty() && passed.size() < all.size())
    rows.push_back(series_row("Good parts", passed, series.first, scale));
  for (const auto& [site, values] : by_site) {
    if (by_site.size() > 1) rows.push_back(series_row(fmt::format("Site {}", site), values, series.first, scale));
  }
  for (const auto& [lot, values] : by_lot) {
    if (by_lot.size() > 1) rows.push_back(series_row("Lot " + lots[lot], values, series.first, scale));
  }
  std::string remarks = limit_text(series.first);
  if (series.most_readings > 1)
    remarks += fmt::format("; each part's worst of up to {} readings", series.most_readings);
  return html("<div class=series><h3>{} <small>{}</small></h3>{}</div>\n", series.title, remarks,
              table({"", "Values", "Mean", "Sigma", "Capability", "Histogram", "Control chart"}, rows));
}

// Those without a Cpk follow in the order of testing.
std::vector<const Series*> worst_cpk_first(const Population& population) {
  std::multimap<double, const Series*> by_cpk;
  for (const Series& series : population.series()) {
    std::vector<Interval> values;
    values.reserve(series.samples.size());
    for (const Sample& sample : series.samples) values.push_back(sample.value);
    const Measurement& limits = series.first;
    by_cpk.emplace(assess(values, limits.min, limits.max, limits.unit).cpk.value_or(HUGE_VAL), &series);
  }
  std::vector<const Series*> order;
  order.reserve(by_cpk.size());
  for (const auto& [cpk, series] : by_cpk) order.push_back(series);
  return order;
}

Html population_html(const std::string& chip, const Population& population) {
  Html measurements;
  for (const Series* series : worst_cpk_first(population)) measurements += series_html(*series, population.lots());
  return pareto_section(chip, population.pareto()) +
         (population.series().empty() ? Html{} : section(chip + ": measurements", measurements));
}

Html stage_html(const std::string& chip, const std::string& stage, const StageFigures& figures) {
  const std::string subject = stage.empty() ? chip : chip + ", " + stage;
  return yield_section(subject, figures.yields) + figures.skipped.section_for(subject) +
         figures.release.sections_for(subject) + figures.datasheets.sections() +
         population_html(subject, figures.population);
}

}  // namespace

std::string lot_report(Store& store, const LotFilter& lot) {
  // By whether they are emulated, and then by chip and stage.
  std::map<bool, std::map<std::pair<std::string, std::string>, StageFigures>> halves;
  for (const SiteYield& entry : store.yields(lot))
    halves[entry.emulated][{entry.chip, entry.stage}].yields.push_back(entry);
  GoldenChecks checks;
  store.each_test(lot, [&](const Record& record, bool first) {
    checks.add(record);
    if (record.production.value().golden) return;
    StageFigures& figures = halves[record.emulated][{record.chip, stage_of(record)}];
    figures.skipped.add(record);
    figures.release.add(record);
    if (!first) return;
    figures.population.add(record);
    figures.datasheets.add(record);
  });

  const std::string title = lot ? "Lot " + *lot : "All lots";
  Html body = html("<h1>{}</h1><p class=note>{}</p>\n", title, kMethod);
  body += checks.section_html();
  if (halves.empty()) body += section("Yield", html("<p>No part has been tested.</p>"));
  for (const auto& [emulated, stages] : halves) {
    if (emulated) body += emulated_banner();
    for (const auto& [key, figures] : stages)
      body += stage_html(emulated ? key.first + " (EMULATED)" : key.first, key.second, figures);
  }
  return html_page(title, body, Html{kReportStyle});
}

}  // namespace lcdrig::reports

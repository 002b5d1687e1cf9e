#include "reports/statistics/gauge_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "common/errors.hpp"
#include "reports/record_formats/html_page.hpp"
#include "reports/record_formats/wording.hpp"
#include "reports/statistics/gauge_anova.hpp"
#include "reports/statistics/population.hpp"

namespace lcdrig::reports {
namespace {

constexpr std::string_view kGaugeMethod =
    "A crossed two-way analysis of variance, with each value at the middle of its interval. An appraiser is a site or "
    "an operator. Repeatability is the spread of one appraiser's readings of one part, and reproducibility is what a "
    "change of appraiser adds. An interaction with p above 0.25 counts as repeatability. The share of the tolerance is "
    "six sigmas over the distance between the limits.";

// The tests of one chip at one stage.
struct GaugeTests {
  struct Origin {
    std::pair<std::string, std::string> part;  // lot and serial number
    std::string appraiser;
  };
  Population population;
  std::vector<Origin> origins;  // of each record in the population
};

struct GaugeStudy {
  GaugeReadings readings;
  Names appraisers;
  std::size_t unused = 0;  // values that had to go, to give every part and appraiser as many trials
};

// Takes the parts that every appraiser tested at least twice, and the first trials of each.
GaugeStudy balance(const Series& series, const std::vector<GaugeTests::Origin>& origins) {
  std::map<std::pair<std::string, std::string>, std::map<std::string, std::vector<double>>> by_part;
  for (const Sample& sample : series.samples) {
    const GaugeTests::Origin& origin = origins[sample.record];
    const double middle = (sample.value.low + sample.value.high) / 2;
    if (std::isfinite(middle)) by_part[origin.part][origin.appraiser].push_back(middle);
  }
  std::set<std::string> appraisers;
  for (auto& [part, cells] : by_part) {
    std::erase_if(cells, [](const auto& cell) { return cell.second.size() < 2; });
    for (const auto& [appraiser, values] : cells) appraisers.insert(appraiser);
  }

  GaugeStudy study{.appraisers = Names(appraisers.begin(), appraisers.end()), .unused = series.samples.size()};
  std::size_t trials = series.samples.size();
  for (const auto& [part, cells] : by_part) {
    if (cells.size() < appraisers.size()) continue;
    auto& row = study.readings.emplace_back();
    for (const auto& [appraiser, values] : cells) trials = std::min(trials, row.emplace_back(values).size());
  }
  for (auto& row : study.readings) {
    for (std::vector<double>& values : row) values.resize(trials);
    study.unused -= row.size() * trials;
  }
  return study;
}

bool is_large_enough(const GaugeStudy& study) { return study.readings.size() >= 2 && study.appraisers.size() >= 2; }

bool repeats_differ(const GaugeReadings& readings) {
  for (const auto& row : readings) {
    for (const std::vector<double>& values : row) {
      if (std::ranges::adjacent_find(values, std::not_equal_to{}) != values.end()) return true;
    }
  }
  return false;
}

Html variances_html(const GaugeVariances& variances, const Measurement& limits) {
  const auto row = [&](std::string_view source, double variance) -> std::vector<Html> {
    const double sigma = std::sqrt(variance);
    const bool has_tolerance = limits.min && limits.max && *limits.max > *limits.min;
    return {text_cell(source), text_cell(to_text(sigma, limits.unit)),
            html("{:.2f} %", 100 * variance / variances.total()),
            html("{:.2f} %", 100 * sigma / std::sqrt(variances.total())),
            has_tolerance ? html("{:.2f} %", 100 * 6 * sigma / (*limits.max - *limits.min)) : Html{}};
  };
  return table({"Source", "Sigma", "Of the variance", "Of the total sigma", "Of the tolerance"},
               {row("Gauge R&R", variances.gauge()), row("Repeatability", variances.repeatability),
                row("Reproducibility", variances.reproducibility()), row("Part to part", variances.part),
                row("Total", variances.total())});
}

Html anova_html(const GaugeAnova& anova) {
  const auto row = [](std::string_view name, const VariationSource& source) -> std::vector<Html> {
    return {text_cell(name), html("{:g}", source.freedom), html("{:.6g}", source.squares),
            html("{:.6g}", source.mean_square())};
  };
  return table({"Source", "Degrees of freedom", "Sum of squares", "Mean square"},
               {row("Parts", anova.parts), row("Appraisers", anova.appraisers), row("Interaction", anova.interaction),
                row("Repeats", anova.repeats)});
}

Html study_html(const GaugeStudy& study, const Measurement& limits) {
  if (!is_large_enough(study)) return html("<p>No study: too few of its repeated values have both bounds.</p>");
  const Html extent =
      html("<p>{} and {} by each of: {}. Left out: {}.</p>", counted(study.readings.size(), "part"),
           counted(study.readings[0][0].size(), "trial"), join(study.appraisers, "; "), counted(study.unused, "value"));
  if (!repeats_differ(study.readings))
    return extent + html("<p>No study: no repeat differs, so the rig's resolution hides its spread.</p>");
  const GaugeAnova anova = analyse_gauge(study.readings);
  return extent + variances_html(anova.variances, limits) +
         html("<p>Distinct categories: <b>{:.0f}</b>. The interaction has p = {:.3f}{}.</p>",
              distinct_categories(anova.variances), anova.interaction_p,
              anova.pooled ? ", and counts as repeatability" : "") +
         anova_html(anova);
}

}  // namespace

std::string gauge_report(Store& store, const LotFilter& lot, Appraiser appraiser) {
  std::map<std::tuple<bool, std::string, std::string>, GaugeTests> groups;
  store.each_record(lot, [&](const Record& record) {
    if (record.production.value().golden) return;
    if (record.verdict >= Verdict::error) return;
    const Production& line = record.production.value();
    GaugeTests& tests = groups[{record.emulated, record.chip, stage_of(record)}];
    const std::string person = line.operator_name.empty() ? "(not given)" : line.operator_name;
    tests.population.add(record);
    tests.origins.push_back(
        {{line.lot, record.serial},
         appraiser == Appraiser::site ? fmt::format("{} site {}", line.station, line.site) : person});
  });

  const std::string_view noun = appraiser == Appraiser::site ? "site" : "operator";
  Html sections;
  for (const auto& [key, tests] : groups) {
    Html studies;
    bool any = false;
    for (const Series& series : tests.population.series()) {
      const GaugeStudy study = balance(series, tests.origins);
      any = any || is_large_enough(study);
      studies += html("<h3>{} <small>{}</small></h3>{}\n", series.title, limit_text(series.first),
                      study_html(study, series.first));
    }
    if (!any) continue;
    const auto& [emulated, chip, stage] = key;
    if (emulated) sections += emulated_banner();
    sections += section(fmt::format("{}{}, {}", chip, emulated ? " (EMULATED)" : "", stage), studies);
  }
  if (sections.markup.empty()) {
    throw InputError{fmt::format("The records allow no gauge study by {}", noun),
                     fmt::format("Have each of two or more {}s test the same two or more parts at least twice, in one "
                                 "lot and stage, with a suite that measures a value",
                                 noun)};
  }
  const std::string title = fmt::format("Gauge R&R by {}{}", noun, lot ? ", lot " + *lot : "");
  return html_page(title, html("<h1>{}</h1><p class=note>{}</p>\n", title, kGaugeMethod) + sections);
}

}  // namespace lcdrig::reports

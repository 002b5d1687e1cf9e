#include "reports/record_formats/check.hpp"
#include "reports/record_formats/drawings.hpp"
#include "reports/record_formats/html_page.hpp"
#include "reports/record_formats/wording.hpp"

namespace lcdrig::reports {
namespace {

constexpr const char* kCheckStyle = R"(<style>
pre { margin: 0; max-height: 480px; overflow: auto; font-size: 12.5px }
.waveform { display: block; width: calc(100% - 18px); min-width: 900px }
.waveform .name, .waveform .word { fill: var(--ink) }
.waveform .marker { stroke: var(--tone); stroke-width: 1.5 }
</style>)";

Html waveforms_section(const std::vector<Waveform>& waveforms) {
  if (waveforms.empty()) return {};
  Html figures;
  for (const Waveform& waveform : waveforms) {
    const Finding& finding = waveform.finding;
    figures += html("<details open><summary>{} <b>{}</b> <small>{}</small></summary>{}</details>\n",
                    badge(finding.verdict, headline(finding.verdict)), finding.rule, finding.detail,
                    waveform_figure(waveform));
  }
  return section("The pins where each finding first occurs",
                 figures + html("<p class=note>A pause between dashed lines is cut short; the rest is to scale.</p>"));
}

Html rules_section(const std::vector<RuleResult>& rules) {
  std::vector<std::vector<Html>> rows;
  for (const RuleResult& rule : rules) {
    std::vector<Html>& row = rows.emplace_back();
    for (const std::string& cell : rule_cells(rule)) row.push_back(text_cell(cell));
    row.front() += html("<small>{}</small>", rule.title);
    row.push_back(badge(rule.verdict, rule.count == 0 ? "NOT MEASURED" : headline(rule.verdict)) +
                  html("<small>{}</small>", rule.detail));
  }
  return section("Timing", table({"Rule", "Worst", "Limits", "Margin", "Times", "Verdict"}, rows));
}

Html listing_section(const CheckResult& result) {
  if (result.listing.empty()) return {};
  std::string text;
  for (const ListingEntry& entry : result.listing) text += listing_line(entry) + '\n';
  const std::uint64_t left_out = result.listing_size - result.listing.size();
  return section("What the part was told",
                 html("<pre>{}</pre>", text) +
                     (left_out == 0 ? Html{} : html("<p class=note>And {} more: see --listing.</p>", left_out)));
}

Html list_section(std::string_view title, const Names& lines) {
  return lines.empty() ? Html{} : section(title, bullet_list(lines));
}

}  // namespace

std::string check_html(const CheckResult& result) {
  Html body = result.emulated ? emulated_banner() : Html{};
  body += verdict_banner(result.verdict, result.source, {check_tally(result), result.detail});
  body += findings_section(result.findings);
  for (const Remarks& remarks : check_remarks(result)) body += list_section(remarks.title, remarks.lines);
  body += waveforms_section(result.waveforms);
  body +=
      section("At the end of the capture", html("<div class=figures>{}{}</div>", picture_figure(result.panel, "Panel"),
                                                picture_figure(result.ram, "Display RAM")));
  body += rules_section(result.rules) + listing_section(result);
  body += list_section("Notices", result.notices);
  body += list_section("Assumptions that this result rests on", result.assumptions);
  body += section(
      "Setup",
      facts({{"Checked", utc_text(result.started)},
             {"Length", to_text(result.duration, Unit::second)},
             {"Sample rate", result.sample_rate ? to_text(*result.sample_rate, Unit::hertz) : "none: times are exact"},
             {"Spec", fmt::format("{}\nSHA-256 {}", result.spec.path, result.spec.sha256)},
             {"Program", "lcdrig " LCDRIG_VERSION}}));
  return html_page(headline(result.verdict) + (result.emulated ? " (EMULATED): " : ": ") + result.source, body,
                   Html{kCheckStyle});
}

}  // namespace lcdrig::reports

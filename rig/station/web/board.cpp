#include "rig/station/web/board.hpp"

#include <algorithm>

#include "reports/writers/drawings.hpp"
#include "reports/writers/html_page.hpp"
#include "reports/writers/wording.hpp"

namespace lcdrig::station {
namespace {

using reports::Html;
using reports::html;

constexpr const char* kBoardHead = R"(<style>
body { max-width: none; font-size: 18px }
.emulated { padding: 12px; font-size: 26px }
form { display: flex; gap: 16px; align-items: center; margin: 12px 0; font-size: 24px }
input { flex: 1; min-width: 0; padding: 8px 14px; border: 3px solid var(--data); border-radius: 8px; font: 32px monospace }
#unfocused { display: none }
.unfocused #unfocused { display: block }
.sites { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(440px, 100%), 1fr)); gap: 14px; margin: 14px 0 }
.site { min-height: 250px; padding: 14px 20px; border-radius: 10px; background: var(--tone); color: #fff; text-align: center }
.site.skipped { background: var(--paper); color: var(--ink); outline: 2px solid var(--line) }
.site > b { display: block; font-size: 88px; line-height: 1.25 }
.site.inconclusive > b, .site.warning > b, .site.aborted > b { font-size: 46px; line-height: 2.3 }
.site .serial { font: 30px monospace }
.site .figures { flex-wrap: nowrap; justify-content: center; padding: 10px; border-radius: 6px; background: #fff; font-size: 14px }
.site .figures svg { max-height: 220px }
progress { width: 80%; height: 28px }
.alert { margin: 8px 0; padding: 8px 14px; border: 3px solid #8f5c00; border-radius: 6px; background: #fff0c9;
  color: var(--ink); font-weight: 700 }
</style>
<script src=page.js defer></script>
)";

Html alert(const std::string& text) { return text.empty() ? Html{} : html("<p class=alert role=alert>{}</p>", text); }

Html failing_picture(const reports::Record& record) {
  const reports::Test* test = reports::deciding_test(record);
  if (test == nullptr) return {};
  const auto shown = std::ranges::find_if(test->measurements, [&](const reports::Measurement& value) {
    return value.verdict == test->verdict && value.pictures;
  });
  return shown == test->measurements.end() ? Html{} : reports::comparison_figures(*shown->pictures);
}

Html result_html(const reports::Record& record) {
  Names remarks;
  if (record.production->golden) remarks.emplace_back("golden unit");
  if (!record.production->retest_of.empty()) remarks.emplace_back("retest");
  if (record.bin) remarks.push_back(fmt::format("bin {}/{}", record.bin->hard, record.bin->soft));
  return html("<b>{} {}</b><p class=serial>{}</p><p>{}</p><p>{}</p>{}", reports::verdict_sign(record.verdict),
              reports::headline(record.verdict), record.serial, join(remarks), reports::reason(record),
              failing_picture(record));
}

Html site_html(const SiteView& site, std::size_t number) {
  reports::Verdict tone = reports::Verdict::skipped;
  Html content = html("<b>READY</b>");
  if (!site.testing.empty()) {
    content = html("<b>TESTING</b><p class=serial>{}</p><progress value='{}' max='{}'></progress><p>{}</p>",
                   site.testing, site.done, std::max<std::size_t>(site.total, 1), site.test);
  } else if (site.result) {
    tone = site.result->verdict;
    content = result_html(*site.result);
  } else if (!site.refusal.empty() || !site.demand.empty()) {
    tone = reports::Verdict::warning;
    content = html("<b>! {}</b>", site.refusal.empty() ? "NOT READY" : "NOT TESTED");
  }
  return html("<div class='site {}'><p>Site {}: {}{}</p>{}{}{}</div>\n", name(tone), number, site.fixture,
              site.emulated ? " (EMULATED)" : "", content, alert(site.refusal),
              site.refusal.ends_with(site.demand) ? Html{} : alert(site.demand));
}

}  // namespace

std::string page_frame(const Settings& settings, const View& view) {
  const std::string title = "Lot " + settings.lot;
  Names names{"station " + settings.station};
  if (!settings.operator_name.empty()) names.push_back("operator " + settings.operator_name);
  return reports::html_page(
      title,
      html("<h1>{} <small>{}</small></h1>\n<form><label for=serial>Serial number</label>"
           "<input id=serial placeholder='{}' maxlength=1024 autofocus autocomplete=off spellcheck=false></form>\n"
           "<p id=unfocused class=alert>Click here: the scanner is typing into another window.</p>\n"
           "<main id=board aria-live=polite></main>\n",
           title, join(names), view.sites.size() > 1 ? "SITE:SERIAL" : ""),
      Html{kBoardHead});
}

Html board(const View& view, const Names& footer) {
  Html text = std::ranges::any_of(view.sites, &SiteView::emulated) ? reports::emulated_banner() : Html{};
  Html sites;
  for (std::size_t i = 0; i < view.sites.size(); ++i) sites += site_html(view.sites[i], i + 1);
  text += alert(view.refusal) + html("<div class=sites>{}</div>", sites);
  for (const std::string& line : footer) text += html("<p><b>{}</b></p>", line);
  return text;
}

std::string page_script() {
  return R"js("use strict";
const POLL_MS = 200, PATIENCE_MS = 2000;
const board = document.getElementById("board"), serial = document.getElementById("serial");
let shown = "";
let scans = 0, scansUnderway = 0;  // A reply that was asked for before the last scan arrived is out of date.

function show(markup) {
  if (markup !== shown) board.innerHTML = shown = markup;
}

function showNotice(tone, word, advice) {
  show(`<div class=sites><div class="site ${tone}"><b>${word}</b><p>${advice}</p></div></div>`);
}

async function request(path, options) {
  const reply = await fetch(path, {cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MS), ...options});
  if (!reply.ok) throw new Error(reply.statusText);
  return reply.text();
}

async function refresh() {
  const scansBefore = scansUnderway > 0 ? -1 : scans;
  try {
    const markup = await request("board");
    if (scansBefore !== scans || document.hidden) return;
    // The station never saw that scan, so it still shows the part before. The mark outlives a reload.
    if (sessionStorage.unconfirmed) showNotice("warning", "! NOT TESTED", "The last scan was lost. Scan it again.");
    else show(markup);
  } catch {
    showNotice("warning", "! NO CONNECTION", "The station does not answer. No verdict can be shown.");
  }
}

async function submit(event) {
  event.preventDefault();
  const line = serial.value.trim();
  serial.value = "";
  if (!line) return;
  const scan = ++scans;
  ++scansUnderway;
  sessionStorage.unconfirmed = "yes";
  show("");
  const markup = await request("scan", {method: "POST", body: line}).catch(() => "");
  --scansUnderway;
  if (!markup || scan !== scans) return;
  delete sessionStorage.unconfirmed;
  show(markup);
}

async function poll() {
  if (document.activeElement !== serial) serial.focus({preventScroll: true});
  document.body.classList.toggle("unfocused", !document.hasFocus());
  await refresh();
  setTimeout(poll, POLL_MS);
}

serial.form.addEventListener("submit", submit);
serial.addEventListener("blur", () => setTimeout(() => serial.focus({preventScroll: true})));
// Some scanners end a code with Tab.
serial.addEventListener("keydown", event => event.key === "Tab" && submit(event));
// A hidden page is not kept up to date, so it must not come back with a verdict on it.
document.addEventListener("visibilitychange", () => show(""));
poll();
)js";
}

}  // namespace lcdrig::station

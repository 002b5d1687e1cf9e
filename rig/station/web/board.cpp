#include "rig/station/web/board.hpp"

#include <algorithm>

#include "embedded/page_css.hpp"
#include "embedded/page_html.hpp"
#include "embedded/page_js.hpp"
#include "reports/record_formats/html_page.hpp"
#include "reports/record_formats/wording.hpp"
#include "rig/station/web/site_card.hpp"

namespace lcdrig::station {
namespace {

using reports::Html;
using reports::html;

Html fact(std::string_view term, std::string_view value) {
  return html("<p><small>{}</small><b>{}</b></p>", term, value.empty() ? "–" : value);
}

Html heading(const Settings& settings, const View& view) {
  const bool emulated = std::ranges::any_of(view.sites, &SiteView::emulated);
  const Html stage = settings.stage == view.suite ? Html{} : fact("Stage", settings.stage);
  return html(
      "<header id=heading data-lot='{}' data-operator='{}'>{}{}<button type=button data-shift>Change</button>"
      "<div class=setup>{}{}{}{}</div>{}</header>",
      view.shift.lot, view.shift.operator_name, fact("Lot", view.shift.lot), fact("Operator", view.shift.operator_name),
      fact("Suite", view.suite), fact("Revision", view.revision), stage, fact("Station", settings.station),
      emulated ? reports::emulated_banner() : Html{});
}

Html station_notes(const View& view, const Names& troubles) {
  Html notes = alert(view.shift.lot.empty() ? "Press Change, and enter the lot." : "") + alert(view.refusal);
  for (const std::string& warning : view.live_elsewhere) notes += hazard(warning);
  for (const std::string& trouble : troubles) notes += alert(trouble);
  return html("<div id=notes data-answers='{}' data-sound='{}'>{}</div>", view.refusals,
              view.refusal.empty() ? "" : "refused", notes);
}

Html counts(const reports::Yield& yield) {
  const std::string first_pass = yield.parts == 0 ? "" : reports::share_text(yield.first_passes, yield.parts);
  return html("<div id=counts>{}{}{}{}</div>", fact("Parts", std::to_string(yield.parts)),
              fact("Passed", std::to_string(yield.final_passes)),
              fact("Not passed", std::to_string(yield.parts - yield.final_passes)),
              fact("First-pass yield", first_pass));
}

// In small letters, so that none is taken for the verdict of a part that is in a socket now.
Html last_parts(const std::vector<reports::Record>& latest, bool with_site) {
  Html items;
  for (const reports::Record& record : latest) {
    Names words{std::string{name(record.verdict)}};
    if (record.bin) words.push_back(fmt::format("bin {}", record.bin->hard));
    if (with_site) words.push_back(fmt::format("site {}", record.production->site));
    if (record.production->golden) words.emplace_back("golden");
    items += html("<li class={} title='{}'><b>{} {}</b><span>{}</span></li>", name(record.verdict),
                  reports::reason(record), reports::verdict_sign(record.verdict), record.serial, join(words));
  }
  return html("<ol id=latest aria-label='The last parts'>{}</ol>", items);
}

}  // namespace

std::string page_frame(const Settings& settings, const View& view) {
  const Html head = html("<style>\n{}</style>\n<script src=page.js defer></script>\n", Html{embedded::page_css});
  const char* placeholder = view.sites.size() > 1 ? "the socket, then the part; or SITE:SERIAL" : "serial number";
  return reports::html_page("Station " + settings.station, html(embedded::page_html, placeholder), head);
}

Html board(const Settings& settings, const View& view, const LotSummary& lot, const Names& troubles) {
  Html sites;
  for (std::size_t i = 0; i < view.sites.size(); ++i) sites += site_card(settings, view, i);
  return heading(settings, view) + station_notes(view, troubles) + html("<div class=sites>{}</div>", sites) +
         html("<footer>{}{}<p id=yields>{}</p></footer>", counts(lot.yield),
              last_parts(lot.latest, view.sites.size() > 1), join(lot.yield_lines, ". "));
}

std::string page_script() { return embedded::page_js; }

}  // namespace lcdrig::station

#include "rig/station/web/site_card.hpp"

#include <algorithm>

#include "reports/record/omissions.hpp"
#include "reports/record_formats/drawings.hpp"
#include "reports/record_formats/html_page.hpp"
#include "reports/record_formats/wording.hpp"

namespace lcdrig::station {

using reports::Html;
using reports::html;

namespace {

// What a card shows, and the class that gives its colour.
struct Face {
  std::string_view tone;
  Html content;
};

Html failing_picture(const reports::Record& record) {
  const reports::Test* test = reports::deciding_test(record);
  if (test == nullptr) return {};
  const auto shown = std::ranges::find_if(test->measurements, [&](const reports::Measurement& value) {
    return value.verdict == test->verdict && value.pictures;
  });
  return shown == test->measurements.end() ? Html{} : reports::comparison_figures(*shown->pictures);
}

Html bin_plate(const reports::Record& record) {
  if (!record.bin) return {};
  return html("<p class=bin><b>BIN {}</b><span>{}</span></p>", record.bin->hard, reports::bin_name(record));
}

Face result_face(const reports::Record& record, const std::string& lot) {
  Names remarks;
  if (record.bin) remarks.push_back(fmt::format("bin {}/{}", record.bin->hard, record.bin->soft));
  if (record.production->golden) remarks.emplace_back("golden unit");
  if (!record.production->retest_of.empty()) remarks.emplace_back("retest");
  if (reports::passed_on_retry(record)) remarks.emplace_back("passed on a retry");
  if (record.production->lot != lot) remarks.push_back("lot " + record.production->lot);
  return {name(record.verdict),
          html("<b>{} {}</b>{}<p class=serial>{}</p><p>{}</p><p class=reason>{}</p>{}",
               reports::verdict_sign(record.verdict), reports::headline(record.verdict), bin_plate(record),
               record.serial, join(remarks), reports::reason(record), failing_picture(record))};
}

Html stop_button(std::size_t number, const std::string& serial, std::string_view word) {
  return html("<button type=button data-stop='{}:{}'>{}</button>", number, serial, word);
}

Face testing_face(const SiteView& site, std::size_t number) {
  return {"busy",
          html("<b>{}</b><p class=serial>{}</p><progress value='{}' max='{}'></progress><p>{}</p>{}",
               site.stopping ? "STOPPING" : "TESTING", site.testing, site.done, std::max<std::size_t>(site.total, 1),
               site.test, site.stopping ? Html{} : stop_button(number, site.testing, "Stop"))};
}

Face face_of(const SiteView& site, std::size_t number, const std::string& lot) {
  if (!site.testing.empty()) return testing_face(site, number);
  if (site.chosen) return {"chosen", html("<b>SCAN THE PART</b>")};
  if (site.result) return result_face(*site.result, lot);
  if (!site.waiting.empty()) {
    return {"chosen", html("<b>PRESS START</b><p class=serial>{}</p>{}", site.waiting,
                           stop_button(number, site.waiting, "Cancel"))};
  }
  if (!site.refusal.empty()) return {"warning", html("<b>! NOT TESTED</b>")};
  const bool is_held_up = !site.demand.empty() || !site.pin_trouble.empty() || site.may_be_live || lot.empty();
  if (is_held_up) return {"warning", html("<b>! NOT READY</b>")};
  return {"idle", html("<b>READY</b>")};
}

Html socket_warning(const SiteView& site) {
  if (site.always_live) return hazard("The socket is always live. Switch the fixture off to change parts.");
  return hazard(site.may_be_live ? kLiveSocketWarning : "");
}

// For parts that have no label, where no pin starts them.
Html start_button(const Settings& settings, const View& view, std::size_t index) {
  const SiteView& site = view.sites[index];
  const bool needs_its_pin = site.has_start_pin && !site.may_be_live;
  if (!settings.serials.numbering || needs_its_pin || !site.testing.empty()) return {};
  const std::string prefix = view.sites.size() > 1 ? fmt::format("{}:", index + 1) : "";
  return html("<button type=button data-scan='{}{}'>Start</button>", prefix, kNextNumber);
}

}  // namespace

Html alert(const std::string& text) { return text.empty() ? Html{} : html("<p class=alert role=alert>{}</p>", text); }

Html hazard(const std::string& text) {
  return text.empty() ? Html{} : html("<p class='alert hazard' role=alert>{}</p>", text);
}

Html site_card(const Settings& settings, const View& view, std::size_t index) {
  const SiteView& site = view.sites[index];
  const Face face = face_of(site, index + 1, view.shift.lot);
  const Html notes = alert(site.refusal) + alert(site.refusal.ends_with(site.demand) ? "" : site.demand) +
                     alert(site.pin_trouble) + alert(site.skips);
  const std::string_view sound = site.result ? name(site.result->verdict) : "refused";
  return html(
      "<div class='site {}' data-answers='{}' data-sound='{}'><header><b>Site {}</b><span>{}{}</span>{}</header>{}"
      "<div class=face>{}</div><div class=notes>{}</div></div>",
      face.tone, site.answers, site.result || !site.refusal.empty() ? sound : "", index + 1,
      site.emulated ? "(EMULATED) " : "", site.fixture, start_button(settings, view, index), socket_warning(site),
      face.content, notes);
}

}  // namespace lcdrig::station

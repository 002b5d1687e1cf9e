#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <csignal>
#include <thread>

#include "common/interrupt.hpp"
#include "common/log.hpp"
#include "common/terminal.hpp"
#include "rig/cli/bench_options.hpp"
#include "rig/cli/photograph_options.hpp"
#include "rig/cli/station_setup.hpp"
#include "rig/station/result_line.hpp"
#include "rig/station/web/operator_page.hpp"

namespace lcdrig::cli {
namespace {

using station::Station;

void warn_of_shortcomings(const station::View& view) {
  for (std::size_t i = 0; i < view.sites.size(); ++i) {
    const station::SiteView& site = view.sites[i];
    if (site.always_live) {
      log::warning(fmt::format(
          "Site {}: the fixture cannot switch the supply, so the socket is live while parts are changed.", i + 1));
    }
    if (!site.skips.empty()) {
      log::warning(printable(fmt::format(
          "Site {}: {} A pass says nothing about them. --require-all refuses this, and says why.", i + 1, site.skips)));
    }
  }
}

// A service or a script's background job has /dev/null as its input, and then only the page or a pin starts parts.
bool input_is_null() {
  struct stat input {};
  struct stat null {};
  return ::fstat(STDIN_FILENO, &input) == 0 && ::stat("/dev/null", &null) == 0 && S_ISCHR(input.st_mode) &&
         input.st_rdev == null.st_rdev;
}

void take_scans(Station& line, const reports::BackgroundSync* sync, std::optional<int> web_port) {
  std::optional<station::OperatorPage> page;
  std::unique_ptr<station::HttpServer> server;
  if (web_port) {
    page.emplace(line, sync);
    server = station::serve_on_loopback(*web_port,
                                        [&](const station::HttpRequest& request) { return page->answer(request); });
    log::notice(fmt::format("The operator's page is at http://127.0.0.1:{}/", server->port()));
  }
  const station::View view = line.view();
  if (view.shift.lot.empty()) {
    log::notice("Enter the lot on the page.");
  } else {
    log::notice(
        fmt::format("Lot {}: ready for {}.", view.shift.lot, view.sites.size() > 1 ? "SITE:SERIAL" : "serial numbers"));
  }
  if (!view.sites.front().demand.empty()) log::warning(view.sites.front().demand);
  const auto when_busy = ::isatty(STDIN_FILENO) == 1 ? Station::WhenBusy::refuse : Station::WhenBusy::queue;
  station::read_scans(
      STDIN_FILENO, [&](std::string_view scan) { line.scan(scan, when_busy); }, [&] { return !line.halted(); });
  const bool has_other_input = server || (line.settings().serials.numbering &&
                                          std::ranges::any_of(view.sites, &station::SiteView::has_start_pin));
  while (has_other_input && input_is_null() && !line.halted()) std::this_thread::sleep_for(100ms);
  line.finish();
}

// So that a later start without --lot takes it up.
void keep_shift(Station& line) {
  try {
    line.change_shift(line.view().shift);
  } catch (const RigError& error) {
    log::warning(error.what());
  }
}

int run_station(const Arguments& arguments) {
  const StationSetup setup = read_station_setup(arguments);
  const station::Settings& settings = setup.settings;
  if (settings.shift.lot.empty() && !setup.web_port)
    throw InputError{"--lot is required", "Give it, or give --web and enter the lot on the page"};
  auto sites = station::bench_sites(setup.programs, setup.sites);

  catch_interrupts();
  Station line{settings, std::move(sites), [&](const reports::Record& record) {
                 write_file("-", station::result_line(record, setup.programs.size() > 1, use_colour(STDOUT_FILENO)));
               }};
  // Opened now, as the file may be moved while the station runs.
  reports::Store store{settings.store};
  warn_of_shortcomings(line.view());
  std::optional<reports::BackgroundSync> sync;
  if (setup.sync_uri) sync.emplace(settings.store, *setup.sync_uri);
  if (setup.web_port && (arguments.has("--lot") || arguments.has("--operator"))) keep_shift(line);
  take_scans(line, sync ? &*sync : nullptr, setup.web_port);

  for (const std::string& summary : station::yield_lines(store, line.view().shift.lot)) log::notice(summary);
  throw_if_interrupted();
  return reports::exit_code(line.health());
}

}  // namespace

Subcommand station_command() {
  Options options = program_options();
  *std::ranges::find(options, "--fixture", &Option::name) = {
      "--fixture", "FIXTURE", "In place of the suite's; each further one is another site", Arity::any};
  std::ranges::find(options, "SUITE", &Option::name)->arity = Arity::optional;
  return {
      "station",
      "Test part after part, and keep every result",
      options +
          Options{{"--file", "FILE",
                   "A station file, for the options that are not given here and for commands around each part"},
                  {"--store", "FILE", "The SQLite file for the results; made if it is missing"},
                  {"--lot", "LOT", "The lot that the parts belong to; with --web, the default is the station's last"},
                  {"--stage", "NAME", "The test stage, which has yields of its own; the default is the suite's name"},
                  {"--require-all", "", "Refuse to start if any test would be skipped", Arity::flag},
                  {"--max-retests", "N", "Refuse a part that has had N retests at this stage"},
                  {"--operator", "NAME", "For the records"},
                  {"--station", "NAME", "For the records; the default is the host name"},
                  {"--web", "PORT", "Serve the operator's page on 127.0.0.1; 0 takes a free port"},
                  {"--sync", "URI", "Copy the records to PostgreSQL in the background"},
                  {"--stop-at-failure", "", "Leave out a part's tests after the first that fails", Arity::flag},
                  {"--golden", "SERIAL", "A known good part that must pass before any other"},
                  {"--golden-every", "N", "Ask for the golden unit again after N parts"},
                  {"--stop-after", "N", "Stop a site after N failures in a row"},
                  {"--gs1", "", "Take the serial number out of a GS1 code", Arity::flag},
                  {"--prefix", "TEXT", "Take the serial number out of the field of a code that starts with this"},
                  {"--number", "PATTERN", "Number the parts that have no label, as in SN#####"},
                  {"--trust-addresses", "", "Allow instruments at different addresses to give one serial number",
                   Arity::flag}} +
          photograph_options("STORE.photographs") + bench_options(Backend::ftdi),
      {"lcdrig station uc1603/production --store line.db --lot L42 --require-all --web 8080",
       "lcdrig station --file line1.yaml --require-all",
       "seq -f SN%04g 50 | lcdrig station uc1603/production --store try.db --lot trial --adapter emulated"},
      run_station};
}

}  // namespace lcdrig::cli

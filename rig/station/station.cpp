#include "rig/station/station.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "common/interrupt.hpp"
#include "common/log.hpp"
#include "common/terminal.hpp"
#include "reports/record/omissions.hpp"

namespace lcdrig::station {
namespace {

using reports::Record;
using reports::Verdict;

// Beyond this the reading of input waits, so that memory stays flat.
constexpr std::size_t kMostQueuedScans = 1000;
constexpr std::chrono::milliseconds kIdlePeriod{200};
// A socket's label that was scanned and then forgotten must not take some later part.
constexpr std::chrono::seconds kChoiceLasts{30};

std::string skips_of(const Record& blank) {
  Names names;
  for (const reports::Test* test : reports::skipped_tests(blank)) names.push_back(test->name);
  return names.empty() ? "" : fmt::format("{}: {}.", reports::skip_note(blank), join(names, "; "));
}

// The operator has moved on to another part, so the verdict of the last one must go.
void forget_last_part(SiteView& view) {
  view.result.reset();
  view.refusal.clear();
}

// Busy keeps a handler away from a socket that may be live.
HandlerSignal signal_for(const SiteView& view) {
  if (view.may_be_live) return HandlerSignal::busy;
  if (view.result && view.result->verdict == Verdict::pass) return HandlerSignal::pass;
  if (view.result && view.result->verdict == Verdict::fail) return HandlerSignal::fail;
  return HandlerSignal::idle;
}

}  // namespace

Station::Lane::Lane(std::unique_ptr<Site> made, int from_one, const GuardRules& rules)
    : site{std::move(made)}, number{from_one}, guard{rules}, handshake{site->handler_pins()} {
  const Record blank = site->blank();
  view = {.emulated = blank.emulated,
          .fixture = blank.fixture.name,
          .skips = skips_of(blank),
          .has_start_pin = handshake.has_start(),
          .always_live = !site->can_switch_supply()};
}

Station::Station(Settings settings, std::vector<std::unique_ptr<Site>> sites, Announce announce)
    : settings_{std::move(settings)},
      recorder_{settings_.store, settings_.after.has_value()},
      announce_{std::move(announce)} {
  const Record blank = sites.front()->blank();
  view_ = {.chip = blank.chip,
           .suite = blank.suite.name,
           .revision = blank.suite.sha256.substr(0, 8) + '-' + blank.spec.sha256.substr(0, 8)};
  take_up_shift();
  const std::vector<Record> cut_off = recorder_.recover();
  for (const Record& record : cut_off) announce_(record);
  for (std::unique_ptr<Site>& site : sites)
    lanes_.emplace_back(std::move(site), static_cast<int>(lanes_.size()) + 1, settings_.guards);
  recall_live_sockets(cut_off);
  if (settings_.after) courier_.emplace(recorder_, settings_.station, *settings_.after);
  if (!settings_.after && recorder_.outbox(settings_.station).size > 0)
    log::warning("Records wait for the command after a part, and this start has none. They stay in the store.");
  for (Lane& lane : lanes_) lane.thread = std::thread{[this, &lane] { serve(lane); }};
}

void Station::take_up_shift() {
  view_.shift = settings_.shift;
  // The store keeps the shift and the outbox under the station's name.
  const bool needs_its_name = view_.shift.lot.empty() || settings_.after;
  if (!recorder_.claim_name(settings_.station) && needs_its_name) {
    throw InputError{Location{settings_.store},
                     fmt::format("Another station with the name {} is using this store", settings_.station),
                     "End that one, or give each its own name with --station"};
  }
  if (!view_.shift.lot.empty()) return;
  view_.shift = recorder_.kept_shift(settings_.station).value_or(reports::Shift{});
  if (!settings_.shift.operator_name.empty()) view_.shift.operator_name = settings_.shift.operator_name;
}

// From the store, so that the warning outlasts any number of restarts.
void Station::recall_live_sockets(const std::vector<Record>& cut_off) {
  Names shown;
  for (Lane& lane : lanes_) {
    std::optional<Record> last = recorder_.last_at(settings_.station, lane.number, lane.view.emulated);
    if (!last || !last->socket_may_be_live) continue;
    shown.push_back(last->production->id);
    lane.view.may_be_live = true;
    lane.view.result = std::make_shared<const Record>(std::move(*last));
    log::warning(fmt::format("Site {}: {}", lane.number, kLiveSocketWarning));
  }
  for (const Record& record : cut_off) {
    const reports::Production& line = *record.production;
    if (std::ranges::count(shown, line.id) > 0) continue;
    view_.live_elsewhere.push_back(printable(fmt::format("{} was cut off at site {} of the station {}. {}",
                                                         record.serial, line.site, line.station, kLiveSocketWarning)));
    log::warning(view_.live_elsewhere.back());
  }
}

void Station::scan(std::string_view line, WhenBusy when_busy) {
  Lock lock{mutex_};
  const Scan scan = parse_scan(line, lanes_.size(), settings_.serials, chosen_site());
  choice_.reset();
  view_.refusal.clear();
  if (scan.is_socket_label) return choose(*scan.site);
  Lane* const lane = scan.site ? &lanes_[*scan.site] : nullptr;
  const bool is_a_person = when_busy == WhenBusy::refuse;
  // A person who scans again before the start has taken another part.
  if (lane != nullptr && is_a_person && lane->view.has_start_pin) lane->queue.clear();
  if (lane == nullptr || !scan.fault.empty()) return refuse(lane, scan.serial, scan.fault);
  if (view_.shift.lot.empty()) return refuse(lane, scan.serial, "Enter the lot first.");
  if (is_a_person && (!lane->view.testing.empty() || !lane->queue.empty()))
    return refuse(lane, scan.serial, "The site is still testing. Scan again after its verdict.");

  changed_.wait(lock, [&] { return lane->queue.size() < kMostQueuedScans; });
  if (finishing_) return refuse(lane, scan.serial, "The station is closing.");
  forget_last_part(lane->view);
  // A handler gives no start while busy is on, so a person must be able to do without it.
  lane->queue.push_back({scan.serial, view_.shift, is_a_person && lane->view.may_be_live});
  changed_.notify_all();
}

std::optional<std::size_t> Station::chosen_site() const {
  if (!choice_ || std::chrono::steady_clock::now() > choice_->until) return std::nullopt;
  return choice_->site;
}

void Station::choose(std::size_t site) {
  choice_ = Choice{site, std::chrono::steady_clock::now() + kChoiceLasts};
  forget_last_part(lanes_[site].view);
}

// A scan that names no site says nothing about any socket, so their verdicts stay.
void Station::refuse(Lane* lane, const std::string& serial, const std::string& why) {
  const std::string part = serial == kNextNumber ? "The part" : fmt::format("'{}'", serial);
  const std::string message = printable(fmt::format("{} was not tested. {}", part, why));
  if (lane == nullptr) {
    view_.refusal = message;
    ++view_.refusals;
  } else {
    forget_last_part(lane->view);
    lane->view.refusal = message;
    ++lane->view.answers;
  }
  log::error(lane == nullptr || lanes_.size() == 1 ? message : fmt::format("Site {}: {}", lane->number, message));
}

void Station::stop(std::size_t site, const std::string& serial) {
  const Lock lock{mutex_};
  Lane& lane = lanes_.at(site);
  if (lane.view.testing == serial) {
    lane.stop_asked = true;
  } else if (!lane.queue.empty() && lane.queue.front().serial == serial) {
    lane.queue.pop_front();
    refuse(&lane, serial, Aborted{}.what());
    changed_.notify_all();
  }
}

void Station::change_shift(const reports::Shift& shift) {
  const std::lock_guard one_at_a_time{shift_mutex_};
  recorder_.keep_shift(settings_.station, shift);
  const Lock lock{mutex_};
  if (shift.lot != view_.shift.lot) {
    for (Lane& lane : lanes_) lane.guard.ask_for_check();
  }
  view_.shift = shift;
}

void Station::serve(Lane& lane) {
  Lock lock{mutex_};
  while (std::optional<Job> job = await_job(lane, lock)) {
    if (!halted()) take_part(lane, std::move(*job), lock);
  }
  // A lamp must not say "pass" of whatever is put in the socket next.
  const HandlerSignal last = lane.view.may_be_live ? HandlerSignal::busy : HandlerSignal::idle;
  lock.unlock();
  lane.handshake.show(last);
}

// None when the station has finished.
std::optional<Job> Station::await_job(Lane& lane, Lock& lock) {
  const auto may_start = [&] {
    return !lane.handshake.has_start() || lane.handshake.is_started() || lane.queue.front().starts_at_once || halted();
  };
  for (auto settled = std::chrono::steady_clock::now(); lane.queue.empty() || !may_start();) {
    if (lane.queue.empty() && finishing_) return std::nullopt;
    if (lane.handshake.has_pins()) {
      heed_start_pin(lane, lock);
    } else {
      changed_.wait_for(lock, kIdlePeriod);
    }
    if (std::chrono::steady_clock::now() < settled + kIdlePeriod) continue;
    lock.unlock();
    recorder_.settle();
    settled = std::chrono::steady_clock::now();
    lock.lock();
  }
  Job job = std::move(lane.queue.front());
  lane.queue.pop_front();
  changed_.notify_all();
  return job;
}

void Station::heed_start_pin(Lane& lane, Lock& lock) {
  const HandlerSignal signal = signal_for(lane.view);
  const bool was_started = lane.handshake.is_started();
  lock.unlock();
  lane.handshake.poll(signal);
  lock.lock();
  lane.view.pin_trouble = lane.handshake.trouble();
  if (!lane.handshake.is_started() || !lane.queue.empty() || finishing_) return;

  // While the pin stays active, the start waits for what it lacks.
  if (settings_.serials.numbering && !view_.shift.lot.empty()) {
    lane.queue.push_back({kNextNumber, view_.shift});
  } else if (!was_started) {
    forget_last_part(lane.view);
    lane.view.refusal = view_.shift.lot.empty() ? "Enter the lot first." : "Scan the part's label first.";
  }
}

void Station::take_part(Lane& lane, Job job, Lock& lock) {
  job.site = lane.number;
  job.golden = lane.guard.is_golden(job.serial);
  job.socket_was_live = lane.view.may_be_live;
  std::string refusal = job.golden ? "" : lane.guard.demand();
  forget_last_part(lane.view);
  lane.view.test.clear();
  lane.view.done = lane.view.total = 0;
  lane.view.testing = job.serial;
  lane.stop_asked = false;
  lock.unlock();

  lane.handshake.begin_part();
  std::shared_ptr<const Record> record;
  try {
    if (refusal.empty()) record = std::make_shared<const Record>(test_part(lane, job));
  } catch (const reports::PartRefused& refused) {
    refusal = refused.what();
  }

  lock.lock();
  lane.view.testing.clear();
  if (record) {
    lane.guard.note(job.serial, record->verdict);
    lane.view.result = record;
    lane.view.emulated = record->emulated;
    lane.view.may_be_live = record->socket_may_be_live;
    ++lane.view.answers;
    view_.live_elsewhere.clear();
    ++view_.results;
  } else {
    refuse(&lane, job.serial, refusal);
  }
  const HandlerSignal signal = signal_for(lane.view);
  const std::string demand = record ? lane.guard.demand() : "";
  lock.unlock();

  if (record) announce(*record);
  lane.handshake.end_part(signal);
  if (!demand.empty()) log::warning(printable(fmt::format("Site {}: {}", lane.number, demand)));
  lock.lock();
}

Record Station::test_part(Lane& lane, Job& job) {
  flow_.number(job);
  const OnProgress progress = [&](std::string_view test, std::size_t done, std::size_t total) {
    const Lock lock{mutex_};
    lane.view.testing = job.serial;
    lane.view.test = test;
    lane.view.done = done;
    lane.view.total = total;
  };
  progress("", 0, 0);
  const StopScope stoppable{&lane.stop_asked};
  return flow_.test(*lane.site, job, progress);
}

void Station::announce(const Record& record) {
  if (courier_) courier_->note_new_record();
  const std::lock_guard lock{announce_mutex_};
  try {
    announce_(record);
  } catch (const std::exception& error) {
    if (!mute_.exchange(true)) log::error(error.what());
  }
}

void Station::finish() {
  {
    const Lock lock{mutex_};
    finishing_ = true;
  }
  changed_.notify_all();
  for (Lane& lane : lanes_) {
    if (lane.thread.joinable()) lane.thread.join();
  }
  if (courier_) courier_->finish();
}

View Station::view() const {
  const Lock lock{mutex_};
  View view = view_;
  if (courier_) view.outbox_trouble = courier_->trouble();
  for (const Lane& lane : lanes_) {
    SiteView& site = view.sites.emplace_back(lane.view);
    site.demand = lane.guard.demand();
    site.stopping = !site.testing.empty() && lane.stop_asked;
    if (site.has_start_pin && !lane.queue.empty()) site.waiting = lane.queue.front().serial;
  }
  if (const std::optional<std::size_t> site = chosen_site()) view.sites[*site].chosen = true;
  return view;
}

bool Station::halted() const { return mute_ || interrupt_signal() != 0; }

Verdict Station::health() const {
  if (mute_ || flow_.has_lost_a_result() || (courier_ && !courier_->trouble().empty())) return Verdict::error;
  const Lock lock{mutex_};
  const bool has_stopped_site = std::ranges::any_of(lanes_, [](const Lane& lane) { return lane.guard.stopped(); });
  return has_stopped_site ? Verdict::fail : Verdict::pass;
}

}  // namespace lcdrig::station

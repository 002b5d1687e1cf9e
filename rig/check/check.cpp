#include "rig/check/check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "adapters/capture/read_ahead.hpp"
#include "common/interrupt.hpp"
#include "rig/check/address_trail.hpp"
#include "rig/check/diagnosis.hpp"
#include "rig/check/glass_watch.hpp"
#include "rig/check/i2c_addresses.hpp"
#include "rig/check/judgement.hpp"
#include "rig/check/listing.hpp"
#include "rig/check/log_rules.hpp"
#include "rig/check/read_audit.hpp"
#include "rig/check/replay.hpp"
#include "rig/check/snapshots.hpp"
#include "rig/check/splicer.hpp"
#include "rig/runner/emulated_rig.hpp"
#include "rig/spec/conditions.hpp"
#include "rig/spec/glass_key.hpp"

namespace lcdrig {
namespace {

using capture::Change;

// A trace of lcdrig's own says in its header how it was made.
bool is_trace(const capture::Header& header, std::string_view made) {
  return header.comments.starts_with("lcdrig:") && header.comments.find(made) != std::string::npos;
}

Device choose_device(const Spec& spec, const capture::Header& header, const CheckOptions& options) {
  const Names buses = spec.buses();
  if (header.log_bus) {
    const Location where{options.capture};
    if (options.bus && !same_name(*options.bus, *header.log_bus))
      throw InputError{where, fmt::format("The log is of bus {}, not {}", *header.log_bus, *options.bus),
                       "Leave out --bus"};
    if (find_name(buses, *header.log_bus) >= 0) return spec.device(*header.log_bus);
    throw InputError{where, fmt::format("The {} has no bus '{}'", spec.chip(), *header.log_bus),
                     suggest(*header.log_bus, buses)};
  }
  if (!options.bus && buses.size() > 1)
    throw InputError{"The " + spec.chip() + " has several buses", "Give --bus with one of: " + join(buses)};
  return spec.device(options.bus.value_or(buses.front()));
}

Hookup hook_up_capture(const Spec& spec, const Device& device, const capture::Header& header,
                       const CheckOptions& options) {
  return at_location({options.capture},
                     [&] { return hook_up(device, spec.pin_names(), header.channels, options.channels); });
}

// A chip that is usually on a module has this rule. For any other, the board may well supply the glass.
bool may_lack_pump(const Device& device, const Wishes& wishes) {
  const std::string rule = "pump-off";
  const bool has_rule = std::ranges::count(device.constraints, rule, &Constraint::rule) > 0 ||
                        std::ranges::count(device.preconditions, rule, &Constraint::rule) > 0;
  return !has_rule || find_name(wishes.allowed, rule) >= 0;
}

// The waveforms of the findings that still stand, as they stand.
std::vector<reports::Waveform> standing_waveforms(std::vector<reports::Waveform> waveforms,
                                                  const std::vector<reports::Finding>& findings) {
  std::vector<reports::Waveform> standing;
  for (reports::Waveform& waveform : waveforms) {
    const auto finding = std::ranges::find(findings, waveform.finding.detail, &reports::Finding::detail);
    if (finding == findings.end()) continue;
    waveform.finding = *finding;
    standing.push_back(std::move(waveform));
  }
  return standing;
}

class CaptureCheck {
 public:
  CaptureCheck(const Spec& spec, const Device& device, capture::Reader& reader, const CheckOptions& options)
      : spec_{spec},
        device_{device},
        reader_{reader},
        header_{reader.header()},
        options_{options},
        rate_{options.sample_rate ? options.sample_rate : header_.sample_rate},
        sample_period_{rate_ ? static_cast<Time::rep>(std::ceil(1e12 / rate_->value)) : 0},
        has_outputs_{!options.inputs_only && !header_.log_bus && !is_trace(header_, "MODELLED")},
        hookup_{hook_up_capture(spec, device, header_, options)},
        listing_{options.listing, header_.origin},
        replay_{{.device = device,
                 .findings = &findings_,
                 .listing = [this](const emulated::Activity& activity) { follow(activity); },
                 .judge_outputs = has_outputs_,
                 .sample_period = sample_period_,
                 .glass_has_own_supply = may_lack_pump(device, options.wishes)},
                hookup_,
                options.vdd},
        snapshots_{part(), findings_},
        splicer_{device, hookup_, options.vdd, replay_.watch(),
                 [this](std::span<const Change> changes) { play(changes); }},
        trail_{part()},
        audit_{part()},
        glass_{[this](Time at) { return part().glass(at); }, options.wishes} {
    part().watch_glass([this](const emulated::Alteration& next) {
      glass_.follow(next);
      if (next.word) audit_.wrote(*next.word);
    });
  }

  reports::CheckResult run() {
    const Time end = capture::read_ahead(reader_, hookup_.feeds, [this](std::span<const Change> changes) {
      throw_if_interrupted();
      splicer_.add(changes);
    });
    const Names splices = splicer_.finish(header_.origin);
    part().finish(end);
    reports::CheckResult result = judge();
    describe_capture(end, result);
    result.notices.insert(result.notices.end(), splices.begin(), splices.end());
    listing_.finish(result);
    result.waveforms = standing_waveforms(snapshots_.finish(hookup_.captured, header_.origin), result.findings);
    result.panel = part().glass(end);
    result.ram = part().ram();
    explain_bus(part(), habits(), header_.origin, result);
    glass_.finish(header_.origin, part().glass_hints(), result);
    return result;
  }

 private:
  emulated::Part& part() const { return replay_.part(); }
  const BusHabits& habits() const { return replay_.watch().habits(); }

  // Every change passes through here, so the usual path is compiled into one loop.
  [[gnu::flatten]] void play(std::span<const Change> changes) {
    snapshots_.follow(changes, [this](const Change& change) { replay_.play(change); });
  }

  void follow(const emulated::Activity& activity) {
    listing_.add(activity, trail_.follow(activity));
    if (std::exchange(lapses_, replay_.lapses()) != replay_.lapses()) audit_.forget();
    audit_.follow(activity, has_outputs_ && replay_.shows_answer());
  }

  reports::CheckResult judge() {
    std::vector<reports::Finding> findings = to_report(findings_);
    if (has_outputs_ && device_.protocol == Protocol::i2c) {
      if (const auto missing = missing_acknowledges(device_, part().levels(), habits())) findings.push_back(*missing);
    }
    if (const auto wrong = header_.log_bus ? judge_spi_mode_of_log(habits()) : std::nullopt) findings.push_back(*wrong);
    const std::string doubt = doubt_bytes(device_, habits(), sample_period_, findings);
    if (!hookup_.rivals.empty())
      findings.insert(findings.begin(),
                      {"ambiguous-channel", reports::Verdict::warning, 1, 0, join(hookup_.rivals, ". ")});
    for (reports::Finding& finding : findings) finding.first_at += to_seconds(header_.origin);
    reports::CheckResult result =
        judge_host(spec_, part(), options_.vdd, std::move(findings), options_.wishes.allowed, sample_period_);
    if (doubt.empty()) return result;
    result.detail = doubt;
    result.verdict = worse(result.verdict, reports::Verdict::inconclusive);
    return result;
  }

  void describe_capture(Time end, reports::CheckResult& result) const {
    result.emulated = is_trace(header_, "EMULATED");
    result.from_log = header_.log_bus.has_value();
    result.source = options_.capture == "-" ? "standard input" : options_.capture;
    result.duration = to_seconds(end);
    if (rate_) result.sample_rate = rate_->value;
    Names& notices = result.notices;
    notices = reader_.notices();
    if (device_.glass.is_described() && !options_.glass)
      notices.push_back("The glass is taken to be the common module's: --glass " + spec::describe_glass(device_.glass));
    if (result.from_log) return;
    notices.push_back("Pins and their channels: " + hookup_.channels);
    notices.insert(notices.end(), hookup_.notices.begin(), hookup_.notices.end());
    if (!has_outputs_) notices.emplace_back("The part's outputs are not in the capture, and are not judged");
    if (header_.rate_is_guessed && !options_.sample_rate) {
      notices.push_back(
          fmt::format("The file gives no sample rate. Its times lie on a grid of {}, so {} is taken; "
                      "give the true rate with --sample-rate",
                      to_text(sample_period_), to_text(*rate_)));
    }
    if (is_barely_sampled(habits(), sample_period_))
      notices.emplace_back("The clock is at times high or low for a single sample, so a pulse could be lost");
  }

  const Spec& spec_;
  const Device& device_;
  capture::Reader& reader_;
  const capture::Header& header_;
  const CheckOptions& options_;
  const std::optional<Hertz> rate_;
  const Time sample_period_;
  const bool has_outputs_;
  const Hookup hookup_;
  Findings findings_;
  Listing listing_;
  Replay replay_;
  Snapshots snapshots_;
  Splicer splicer_;
  AddressTrail trail_;
  ReadAudit audit_;
  GlassWatch glass_;
  std::uint64_t lapses_ = 0;  // that the audit knows of
};

}  // namespace

reports::CheckResult check_capture(const Spec& spec, const CheckOptions& options) {
  const std::unique_ptr<capture::Reader> reader = capture::open_capture(options.capture);
  Device device = choose_device(spec, reader->header(), options);
  require_operating_supply(device, options.vdd);
  at_location({"--glass"}, [&] {
    if (options.glass) spec::parse_glass(*options.glass, device);
  });
  std::vector<reports::RuleResult> hidden;
  if (reader->header().log_bus) {
    if (options.sample_rate) throw InputError{{"--sample-rate"}, "A log has no samples", "Leave it out"};
    hidden = keep_rules_of_log(device, options.vdd);
  }
  reader->fit(device);
  reports::CheckResult result = CaptureCheck{spec, device, *reader, options}.run();
  result.rules.insert(result.rules.end(), hidden.begin(), hidden.end());
  return result;
}

}  // namespace lcdrig

#include "common/interrupt.hpp"
#include "common/log.hpp"
#include "common/numbers.hpp"
#include "reports/record_formats/check.hpp"
#include "rig/check/check.hpp"
#include "rig/cli/host_outputs.hpp"
#include "rig/cli/wish_options.hpp"

namespace lcdrig::cli {
namespace {

Hertz parse_sample_rate(const std::string& text) {
  const Typed typed = parse_any_quantity(text);
  const Hertz rate{typed.unit == Unit::none ? typed.value : parse_quantity(text, Unit::hertz)};
  if (rate < Hertz{1} || rate > Hertz{1e12})
    throw InputError{to_text(rate) + " is not between 1 Hz and 1000 GHz", "Write one like 24MHz"};
  return rate;
}

int check(const Arguments& arguments) {
  const Spec spec = load_spec(arguments.get("--chip"));
  CheckOptions options{arguments.get("CAPTURE"),
                       read_vdd(arguments).value(),
                       {arguments.all("--map"), arguments.all("--tie"), arguments.get("--scope")},
                       read_option(arguments, "--sample-rate", parse_sample_rate),
                       arguments.has("--inputs-only")};
  options.bus = arguments.find("--bus");
  options.glass = arguments.find("--glass");
  options.wishes = read_wishes(arguments);
  const Names more_outputs{"--html", "--listing"};
  for (const std::string& option : host_output_names(more_outputs))
    refuse_to_overwrite(arguments, option, options.capture, "the capture");
  catch_interrupts();
  Outputs outputs = open_host_outputs(arguments, more_outputs);
  options.listing = outputs.find("--listing");
  reports::CheckResult result = check_capture(spec, options);

  for (const std::string& notice : result.notices) log::notice(notice);
  write_frames(arguments, result);
  outputs.write("--html", [&] { return reports::check_html(result); });
  write_host_outputs(outputs, result, reports::check_json(result));
  outputs.summary([&](bool colour) { return reports::check_text(result, colour); });
  return reports::exit_code(result.verdict);
}

}  // namespace

Subcommand check_command() {
  return {
      "check",
      "Judge a logic capture or a driver's log against the datasheet",
      Options{
          {"CAPTURE", "", "A VCD, sigrok .sr or CSV file, or a log; - is standard input", Arity::required},
          {"--chip", "CHIP", "A shipped chip, or a spec file", Arity::required},
          {"--bus", "BUS", "The bus, where the chip has several; a log names its own"},
          {"--vdd", "VOLTS", "The logic supply, which selects the limits", Arity::required},
          {"--glass", "LINES", "The lines that reach the glass, and its turn: seg=2..129,com=0..63,turn=180, or all"},
          {"--map", "PIN=CHANNEL", "The channel of a pin, or a range as in D0..D7=D8..D15 (repeats)", Arity::any},
          {"--tie", "PIN=0|1", "The fixed level of a pin (repeats)", Arity::any},
          {"--scope", "SCOPE", "Match pins in this scope of a VCD file only"},
          {"--sample-rate", "RATE", "The analyser's rate, such as 24MHz, where the file does not hold it"},
          {"--inputs-only", "", "Do not judge the part's outputs: the capture lacks them", Arity::flag},
          {"--listing", "FILE", "Write every command and byte; - is standard output"},
          {"--html", "FILE", "Write a page with the waveform around each finding"}} +
          host_output_options() + wish_options(),
      {"lcdrig check boot.vcd --chip uc1603 --bus s8 --vdd 3.3V --panel boot.png --html boot.html",
       "lcdrig check driver.log --chip uc1603 --vdd 3.3V --expect logo.png --frames shown",
       "lcdrig check la.sr --chip uc1603 --bus s8 --vdd 3.3V --map SCK=D0 --map SDA=D1 --map CD=D2 --tie CS0=0"},
      check};
}

}  // namespace lcdrig::cli

#include "rig/station/scan.hpp"

#include <string>

#include "common/errors.hpp"
#include "tests/rig/station/fake_line.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::station {
namespace {

// GS1's own example of a trade item's number.
const std::string kItem = "0109506000134352", kGs = "\x1D";

}  // namespace

TEST_CASE("The serial number is taken out of each form of a GS1 code") {
  const LabelCode gs1{.gs1 = true};
  CHECK(gs1.serial_in(kItem + "21SN42") == "SN42");
  CHECK(gs1.serial_in("]d2" + kItem + "17261231" + "10LOT21" + kGs + "21SN42") == "SN42");
  CHECK(gs1.serial_in("]C1" + kGs + kItem + "21SN42" + kGs + "10L7") == "SN42");
  CHECK(gs1.serial_in(kItem + "11212121" + "3103000189" + "2121") == "21");
  CHECK(gs1.serial_in("(01)09506000134352(10)L7(21)SN42") == "SN42");
  CHECK(gs1.serial_in("(01) 09506000134352 (21) A(B) (240) X") == "A(B)");
  CHECK(gs1.serial_in("(21)SN42") == "SN42");
  CHECK(gs1.serial_in("https://id.example/p/01/09506000134352/10/21/21/SN%2F42?17=261231") == "SN/42");
}

TEST_CASE("A GS1 code that is damaged, or has no single serial number, is refused") {
  const LabelCode gs1{.gs1 = true};
  CHECK_THROWS_WITH(gs1.serial_in("0109506000134353" + std::string{"21SN42"}), Says("check digit"));
  CHECK_THROWS_WITH(gs1.serial_in("01095060001343"), Says("(01) is not whole"));
  CHECK_THROWS_WITH(gs1.serial_in(kItem), Says("no single serial number"));
  CHECK_THROWS_WITH(gs1.serial_in(kItem + "21A" + kGs + "21B"), Says("no single serial number"));
  CHECK_THROWS_WITH(gs1.serial_in("210042"), Says("no single serial number"));
  INFO("The scanner drops the separator");
  CHECK_THROWS_WITH(gs1.serial_in(kItem + "10L7" + "21SN42"), Says("no single serial number"));
  CHECK_THROWS_WITH(gs1.serial_in(kItem + "21SN0000000042" + "10LOT0000007"), Says("separator GS"));
  for (const char* junk : {"SN42", "(", "(21", "(21)", "()", "]d2", "http:", "https://x/01"})
    CHECK_THROWS_AS(gs1.serial_in(junk), InputError);
}

TEST_CASE("A prefixed code gives the field that has the prefix") {
  const LabelCode code{.prefix = "S"};
  CHECK(code.serial_in("SN42") == "N42");
  CHECK(code.serial_in("]C0S0042") == "0042");
  CHECK(code.serial_in("[)>\x1E" + ("06" + kGs) + "1PUC1603" + kGs + "S0042" + kGs + "1TL7\x1E\x04") == "0042");
  CHECK_THROWS_WITH(code.serial_in("1PUC1603"), Says("starts with S"));
  CHECK_THROWS_WITH(code.serial_in("S1" + kGs + "S2"), Says("no single field"));
}

TEST_CASE("The suite's pattern applies to the serial number in a code, and the golden unit may be typed") {
  const SerialRule rule{
      "SN.*", [](const std::string& serial) { return !serial.starts_with('X'); }, {.gs1 = true}, {}, "G"};
  const Scan scan = parse_scan("2:]d2" + kItem + "21SN42", 2, rule);
  CHECK(scan.site == 1);
  CHECK(scan.serial == "SN42");
  CHECK(scan.fault.empty());
  CHECK_THAT(parse_scan(kItem + "21X", 1, rule).fault, Says("match SN.*"));
  CHECK(parse_scan("G", 1, rule).fault.empty());
}

TEST_CASE("A socket's label chooses the site for the next scan alone") {
  test::FakeLine line{3};
  line.scan({"SITE2", "A", "B", "3:", "site1", "C", "SITE3", "no serial", "D", "SITE3", "SITE4", "SITE3", "9:E"});
  line.await_results(2);
  CHECK_THAT(line.output(), Says("A PASS 2\n") && Says("C PASS 1\n"));
  CHECK(line.stored().size() == 2);
}

TEST_CASE("With one site, SITE1 is a serial number like any other") {
  test::FakeLine line;
  line.scan({"SITE1"});
  CHECK(line.output() == "SITE1 PASS\n");
}

TEST_CASE("A bad scan takes no verdict from a site that it does not name") {
  test::FakeLine line{3};
  line.scan({"1:A", "2:B", "3:C"});
  line.await_results(3);
  line.scan({"7:D", "E", "2:no serial"});
  const View view = line.station->view();
  CHECK(view.sites[0].result->serial == "A");
  CHECK_FALSE(view.sites[1].result);
  CHECK(view.sites[2].result->serial == "C");
}

TEST_CASE("Parts without a label get numbers that no restart, scan or golden unit makes twice") {
  test::FakeLine line;
  line.adjust = [](Settings& settings) { settings.serials.numbering = Numbering{"N##x"}; };
  line.start(1, {.golden = "N04x"});
  line.scan({"N04x", "#", "N02x", "#"});
  line.start(1, {.golden = "N04x"});
  line.scan({"N04x", "#"});
  line.station->finish();
  CHECK(line.stored() == Names{"N04x L1", "N01x L1", "N02x L1", "N03x L1", "N04x L1", "N05x L1"});
  CHECK(Numbering{"##"}.spell(123) == "123");
  CHECK_THROWS_WITH(Numbering{"#-#"}, Says("one run of #"));
  CHECK_THROWS_WITH(Numbering{"SN"}, Says("one run of #"));
}

}  // namespace lcdrig::station

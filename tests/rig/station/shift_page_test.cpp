// What an operator does on the page during a shift, in Chromium.
#include <fmt/core.h>

#include "rig/station/web/operator_page.hpp"
#include "tests/rig/station/browser.hpp"
#include "tests/rig/station/fake_line.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::station {
namespace {

struct OpenPage {
  explicit OpenPage(test::FakeLine& line, const std::string& first_words = "READY") : page{*line.station, nullptr} {
    browser.open(fmt::format("http://127.0.0.1:{}/", server->port()));
    browser.await(first_words);
  }

  std::string text_of(const std::string& selector) {
    return browser.value_of(fmt::format(R"(document.querySelector('{}').innerText.replace(/\s+/g, ' '))", selector));
  }

  OperatorPage page;
  std::unique_ptr<HttpServer> server =
      serve_on_loopback(0, [this](const HttpRequest& request) { return page.answer(request); });
  test::Browser browser;
};

}  // namespace

TEST_CASE("In a browser, the lot and the operator are changed, and the counts follow the lot") {
  test::FakeLine line;
  line.adjust = [](Settings& settings) { settings.shift = {}; };
  line.start(1, {}, {.suite = {"final <test>", "", "0123456789"}, .spec = {"", "", "abcdef0123"}});
  OpenPage tab{line, "enter the lot"};
  CHECK_THAT(tab.text_of("#heading"), Says("final <test>") && Says("01234567-abcdef01"));
  const auto change_to = [&](const std::string& lot, const std::string& name) {
    tab.browser.click("[data-shift]");
    tab.browser.await("focus:lot");
    tab.browser.scan(lot);
    tab.browser.await("focus:operator");
    tab.browser.scan(name);
  };

  change_to("L'1 <b>", "Fr\u00FCh");
  tab.browser.await("focus:serial");
  tab.browser.scan("A");
  tab.browser.await("1 part,");
  tab.browser.scan("bad1");
  tab.browser.await("2 parts");
  CHECK_THAT(tab.text_of("#heading"), Says("Lot L'1 <b> Operator Fr"));
  CHECK(tab.text_of("#counts") == "Parts 2 Passed 1 Not passed 1 First-pass yield 50 %");
  CHECK_THAT(tab.text_of("#latest li"), Says("bad1 fail, bin 2"));
  CHECK_THAT(tab.text_of("#latest li + li"), Says("A pass"));
  CHECK(tab.text_of(".bin") == "BIN 2 every cell");

  change_to(" ", "nights");
  tab.browser.await("The name is empty");
  tab.browser.click("#cancel");
  tab.browser.await("focus:serial");
  change_to("L2", "nights");
  tab.browser.await("lot L'1 <b>");
  CHECK_THAT(tab.text_of("footer"), Says("Parts 0") && !Says("bad1"));
  tab.browser.await("focus:serial");
  tab.browser.scan("A");
  tab.browser.await("1 part,");
  CHECK(line.stored() == Names{"A L'1 <b> Fr\u00FCh", "bad1 L'1 <b> Fr\u00FCh", "A L2 nights"});
}

TEST_CASE("In a browser, sockets are scanned, a part is started and stopped, and a bad scan wipes nothing") {
  test::FakeLine line;
  line.adjust = [](Settings& settings) {
    settings.serials.code.gs1 = true;
    settings.serials.numbering = Numbering{"slow#"};
  };
  line.start(2);
  OpenPage tab{line};
  tab.browser.scan("SITE1");
  tab.browser.await("SCAN THE PART");
  tab.browser.call("Input.insertText", R"({"text": "010950600013435210L7"})");
  tab.browser.call("Input.dispatchKeyEvent", R"({"type": "keyDown", "key": "]", "modifiers": 2})");
  tab.browser.scan("21SN42");
  tab.browser.await("PASS");
  tab.browser.scan("stray");
  CHECK_THAT(tab.browser.await("'stray' was not tested"), Says("PASS") && Says("SN42"));

  tab.browser.click(".site + .site [data-scan]");
  tab.browser.await("every cell");
  tab.browser.click("[data-stop]");
  CHECK_THAT(tab.browser.await("ABORTED"), Says("slow1") && Says("Stopped by the operator") && Says("PASS"));
  tab.browser.await("focus:serial");
}

TEST_CASE("In a browser, each kind of answer has its own sound, which can be switched off") {
  test::FakeLine line;
  line.scan({"before"});
  OpenPage tab{line, "PASS"};
  tab.browser.evaluate(
      "heard = []; const start = OscillatorNode.prototype.start;"
      "OscillatorNode.prototype.start = function (time) { heard.push(this.frequency.value); start.call(this, time); }");
  tab.browser.click("#serial");
  tab.browser.await("Sound is on");
  const auto notes_for = [&](const std::string& serial, const std::string& words) {
    tab.browser.scan(serial);
    tab.browser.await(words);
    return tab.browser.value_of("heard.splice(0)");
  };
  CHECK(notes_for("A", "2 parts") == "1320");
  CHECK(notes_for("B", "3 parts") == "1320");
  CHECK(notes_for("bad", "4 parts") == "330,220");
  CHECK(notes_for("no serial", "NOT TESTED") == "660,660,660");
  tab.browser.click("#sound");
  tab.browser.await("Sound is off");
  CHECK(notes_for("C", "5 parts").empty());
}

TEST_CASE("In a browser, four sites with failures fit 1366 x 768") {
  test::FakeLine line;
  line.start(4, {.stop_after = 1}, test::sample_record());
  line.scan({"1:bad-0000001", "2:bad-0000002", "3:bad-0000003", "4:bad-0000004"});
  line.await_results(4);
  line.scan({"stray"});
  OpenPage tab{line, "FAIL"};
  // The whole screen, and what a browser's bars leave of it.
  for (const int height : {768, 640}) {
    CAPTURE(height);
    tab.browser.resize(1366, height);
    CHECK(tab.browser.value_of("[innerWidth, innerHeight]") == fmt::format("1366,{}", height));
    CHECK(tab.browser.value_of("[...document.querySelectorAll('html, .sites, .site')].filter(box => "
                               "box.scrollHeight > box.clientHeight || box.scrollWidth > box.clientWidth).length") ==
          "0");
    CHECK(std::stoi(tab.browser.value_of("document.querySelector('.bin b').offsetHeight")) >= 50);
    if (height == 768)
      CHECK(std::stoi(tab.browser.value_of("document.querySelector('figure:last-child .dots').clientHeight")) >= 40);
  }
}

}  // namespace lcdrig::station

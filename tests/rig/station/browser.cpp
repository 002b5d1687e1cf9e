#include "tests/rig/station/browser.hpp"

#include <fmt/core.h>

#include <stdexcept>
#include <thread>

#include "common/units.hpp"
#include "reports/record_formats/json_writer.hpp"

namespace lcdrig::test {
namespace {

// The pipe is descriptors 3 and 4. The sandbox cannot start as root, and the only page is our own.
constexpr const char* kChromium =
    "HOME=$0 TMPDIR=$0 exec chromium --headless --no-sandbox --disable-gpu --disable-dev-shm-usage --no-first-run "
    "--disable-background-networking --disable-component-update --no-proxy-server "
    "--host-resolver-rules='MAP * ~NOTFOUND, EXCLUDE 127.0.0.1' --user-data-dir=$0 --remote-debugging-pipe 3<&0 4>&1 "
    "1>&2";

std::string member(const std::string& json, const std::string& key) {
  const std::size_t start = json.find('"' + key + "\":\"") + key.size() + 4;
  return json.substr(start, json.find('"', start) - start);
}

std::string object_with(std::string_view key, std::string_view text) {
  return reports::JsonWriter{0}.field(key, text).finish();
}

}  // namespace

Browser::Browser() : process_{{"sh", "-c", kChromium, profile_.path()}} {
  const std::string target = member(call("Target.createTarget", R"({"url": "about:blank"})"), "targetId");
  session_ = member(call("Target.attachToTarget", fmt::format(R"({{"targetId": "{}", "flatten": true}})", target)),
                    "sessionId");
  call("Emulation.setFocusEmulationEnabled", R"({"enabled": true})");
  resize(1366, 768);
}

// Chromium ends when its pipe closes.
Browser::~Browser() { process_.finish(); }

std::string Browser::call(const std::string& method, const std::string& parameters) {
  const std::string start = fmt::format(R"({{"id":{},)", ++calls_);
  process_.type(fmt::format(R"({}"method":"{}","params":{}{}}})", start, method, parameters,
                            session_.empty() ? "" : R"(,"sessionId":")" + session_ + '"') +
                '\0');
  process_.await(start);
  while (true) {
    const std::string replies = process_.out();
    const std::size_t from = replies.find(start), to = replies.find('\0', from);
    if (to != std::string::npos) return replies.substr(from, to - from);
  }
}

void Browser::open(const std::string& url) { call("Page.navigate", object_with("url", url)); }

void Browser::resize(int width, int height) {
  call("Emulation.setDeviceMetricsOverride",
       fmt::format(R"({{"width": {}, "height": {}, "deviceScaleFactor": 1, "mobile": false}})", width, height));
}

void Browser::scan(const std::string& text) {
  call("Input.insertText", object_with("text", text));
  call("Input.dispatchKeyEvent", R"({"type": "keyDown", "key": "Enter", "windowsVirtualKeyCode": 13, "text": "\r"})");
}

void Browser::click(const std::string& selector) {
  const Names middle = split(value_of(fmt::format("(box => [box.x + box.width / 2, box.y + box.height / 2])"
                                                  "(document.querySelector('{}').getBoundingClientRect())",
                                                  selector)),
                             ',');
  for (const char* type : {"mousePressed", "mouseReleased"}) {
    call("Input.dispatchMouseEvent",
         fmt::format(R"({{"type": "{}", "x": {}, "y": {}, "button": "left", "clickCount": 1}})", type, middle.at(0),
                     middle.at(1)));
  }
}

std::string Browser::value_of(const std::string& expression) {
  const std::string reply = evaluate("String(" + expression + ")");
  if (reply.find("exceptionDetails") != std::string::npos) throw std::runtime_error{reply};
  return member(reply, "value");
}

std::string Browser::evaluate(const std::string& expression) {
  return call("Runtime.evaluate", object_with("expression", expression));
}

std::string Browser::await(const std::string& text) {
  const auto deadline = std::chrono::steady_clock::now() + 1min;
  while (true) {
    std::string page = evaluate("document.body.innerText + ' focus:' + document.activeElement.id");
    if (page.find(text) != std::string::npos) return page;
    if (std::chrono::steady_clock::now() > deadline)
      throw std::runtime_error{fmt::format("The page never showed '{}': {}", text, page)};
    std::this_thread::sleep_for(50ms);
  }
}

}  // namespace lcdrig::test

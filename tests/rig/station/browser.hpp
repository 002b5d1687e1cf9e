#pragma once

#include <string>

#include "tests/support/sandbox.hpp"

namespace lcdrig::test {

// One tab of headless Chromium, driven through its DevTools pipe. It can resolve no host name.
class Browser {
 public:
  Browser();
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;
  ~Browser();

  // Sends a DevTools command, and returns its reply as JSON.
  std::string call(const std::string& method, const std::string& parameters = "{}");
  void open(const std::string& url);
  // It starts at 1366 x 768.
  void resize(int width, int height);
  // As a scanner does: into whatever has the focus, and then Enter.
  void scan(const std::string& text);
  // With the mouse, at the middle of the first element that the CSS selector finds.
  void click(const std::string& selector);
  // The reply that holds the expression's value.
  std::string evaluate(const std::string& expression);
  // That of a JavaScript expression, as text without quotes in it.
  std::string value_of(const std::string& expression);
  // Returns the page's text once it holds `text`, and throws if that takes a minute.
  std::string await(const std::string& text);

 private:
  Sandbox profile_;
  Process process_;
  std::string session_;
  int calls_ = 0;
};

}  // namespace lcdrig::test

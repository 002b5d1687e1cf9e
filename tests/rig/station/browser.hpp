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
  // As a scanner does: into whatever has the focus, and then Enter.
  void scan(const std::string& text);
  // The reply that holds the expression's value.
  std::string evaluate(const std::string& expression);
  // Returns the page's text once it holds `text`, and throws if that takes a minute.
  std::string await(const std::string& text);

 private:
  Sandbox profile_;
  Process process_;
  std::string session_;
  int calls_ = 0;
};

}  // namespace lcdrig::test

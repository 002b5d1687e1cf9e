#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <utility>

#include "reports/record/record.hpp"
#include "rig/station/handler_pins.hpp"

namespace lcdrig::station {

// Told the test that starts, and how many of all are done.
using OnProgress = std::function<void(std::string_view test, std::size_t done, std::size_t total)>;

// For trouble that comes to light outside the test, and voids it.
inline reports::Record as_error(reports::Record record, std::string detail) {
  record.verdict = reports::Verdict::error;
  record.detail = std::move(detail);
  record.bin.reset();
  return record;
}

// One socket with its adapter.
class Site {
 public:
  virtual ~Site() = default;

  // The record of a part that was never tested: the setup, and tests that did not run.
  virtual reports::Record blank() const = 0;

  virtual reports::Bin inconclusive_bin() const = 0;

  // False if the socket is live between parts too.
  virtual bool can_switch_supply() const { return true; }

  // Null if it has none.
  virtual HandlerPins* handler_pins() { return nullptr; }

  // Leaves the socket dead. Trouble with the rig is in the record.
  virtual reports::Record test(const std::string& serial, const OnProgress& progress) = 0;
};

}  // namespace lcdrig::station

#include <memory>
#include <utility>

#include "rig/chips/logics.hpp"
#include "rig/chips/page_ram/driver.hpp"
#include "rig/chips/page_ram/steps.hpp"
#include "rig/spec/glass_key.hpp"

namespace lcdrig {
namespace {

std::unique_ptr<Driver> make_page_driver(DriverSetup setup) {
  return std::make_unique<page_ram::PageDriver>(std::move(setup));
}

void read_fixture_glass(const input::Node& root, Fixture& fixture) {
  if (const auto glass = root.find("glass")) spec::read_glass(*glass, fixture.device);
}

}  // namespace

Logic page_ram_logic() {
  return {.make_driver = make_page_driver,
          .steps = page_ram::own_steps,
          .fixture = {.keys = {"glass"}, .configure = read_fixture_glass}};
}

}  // namespace lcdrig

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/logics/page_ram/description.hpp"
#include "rig/bus/ram_driver.hpp"

namespace lcdrig::page_ram {

// All that it knows of a chip comes from the spec's `page_ram` section.
class PageDriver final : public RamDriver, public GlassPainter {
 public:
  explicit PageDriver(DriverSetup setup);

  void wake() override;
  void reset() override;
  void write(std::span<const std::uint8_t> bytes) override;
  void write_ram(const Picture& picture) override;
  std::string describe_cell(int x, int y) const override;
  void with_plain_frames(const std::function<void(const Show&)>& calibrate) override;
  void while_exercising(Pace pace, const Miss& miss, const std::function<void()>& action) override;

  void display_on() override;
  void draw(const Picture& upright) override;
  Picture shown() const override;

 private:
  Layout layout() const override;
  void seek(int row, int column) override;
  void seek_after(int accesses, int row, int column) override;
  RegisterValues along_rows() const override { return roles_.along_page; }
  std::optional<Flags> flags() const override;
  void drain() override;
  void status_trial(TimeProbe probe) override;

  std::vector<const Command*> find_address_commands() const;
  // The values of all the registers with this address.
  std::vector<int> values_at(int row, int column) const;
  void send_address(std::span<const Command* const> commands, const std::vector<int>& values);
  const RegisterValues& role(const std::optional<RegisterValues>& values, std::string_view name) const;
  // The values of all the registers with the display on.
  std::vector<int> lit_values() const;
  void send_defaults();
  // Between the order of the column addresses and that of the RAM's columns, either way.
  Picture through_mirror(const Picture& picture) const;

  const Description& description_ = device_.settings[kDescription];
  const Roles& roles_ = description_.roles;
  const std::vector<const Command*> address_commands_ = find_address_commands();
  std::optional<Picture> contents_;  // of the RAM, while it holds a whole picture that the driver wrote
};

}  // namespace lcdrig::page_ram

#include "adapters/emulated/part_kit/ram.hpp"

#include <algorithm>

namespace lcdrig::emulated {

Ram::Ram(int width, int height, int x_address_bits, int y_address_bits)
    : cells_{width, height}, x_lines_{x_address_bits}, y_lines_{y_address_bits} {}

Ram::Cell Ram::cell_of(const Fault& fault, const std::string& prefix, const std::string& value_key) const {
  return {fault.integer(prefix + "x", 0, cells_.width() - 1), fault.integer(prefix + "y", 0, cells_.height() - 1),
          fault.integer(value_key, 0, 1) == 1};
}

bool Ram::plant(const Fault& fault) {
  if (fault.kind == FaultKind::ram_stuck) {
    fault.allow({"x", "y", "value"});
    stuck_.push_back(cell_of(fault, "", "value"));
    hold_stuck_cells();
  } else if (fault.kind == FaultKind::ram_address) {
    fault.allow({"axis", "bit", "value"});
    Lines& lines = fault.choice("axis", {"x", "y"}) == 0 ? x_lines_ : y_lines_;
    (fault.integer("value", 0, 1) == 1 ? lines.stuck_high : lines.stuck_low) |=
        1 << fault.integer("bit", 0, lines.bits - 1);
  } else if (fault.kind == FaultKind::ram_coupling) {
    fault.allow({"from_x", "from_y", "to", "x", "y", "value"});
    couplings_.push_back({cell_of(fault, "from_", "to"), cell_of(fault, "", "value")});
  } else {
    return false;
  }
  return true;
}

std::vector<Fault> Ram::fault_list() const {
  using std::to_string;
  std::vector<Fault> faults;
  const int width = cells_.width();
  const int height = cells_.height();
  for (const char* value : {"0", "1"}) {
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x)
        faults.push_back({FaultKind::ram_stuck, {{"x", to_string(x)}, {"y", to_string(y)}, {"value", value}}});
    }
    for (int bit = 0; bit < x_lines_.bits + y_lines_.bits; ++bit) {
      const bool on_x = bit < x_lines_.bits;
      faults.push_back(
          {FaultKind::ram_address,
           {{"axis", on_x ? "x" : "y"}, {"bit", to_string(on_x ? bit : bit - x_lines_.bits)}, {"value", value}}});
    }
    // Every pair would be millions. The aggressors run along a diagonal, which meets each row and each column.
    for (int i = 0; i < std::max(width, height); ++i) {
      const int x = i % width;
      const int y = i % height;
      for (const Cell victim : {Cell{x - 1, y}, Cell{x + 1, y}, Cell{x, y - 1}, Cell{x, y + 1}}) {
        if (!exists(victim.x, victim.y)) continue;
        for (const char* to : {"0", "1"}) {
          faults.push_back({FaultKind::ram_coupling,
                            {{"from_x", to_string(x)},
                             {"from_y", to_string(y)},
                             {"to", to},
                             {"x", to_string(victim.x)},
                             {"y", to_string(victim.y)},
                             {"value", value}}});
        }
      }
    }
  }
  return faults;
}

void Ram::roll_back() {
  if (const auto old = overwritten_) write(old->first, old->second);
}

void Ram::write(WordPlace place, unsigned word) {
  if (watcher_) watcher_(place);
  last_read_.reset();
  const auto at_value = [&](const Cell& cell) { return cells_.at(cell.x, cell.y) == cell.value; };
  std::vector<const Coupling*> primed;
  for (const Coupling& coupling : couplings_) {
    if (!at_value(coupling.aggressor)) primed.push_back(&coupling);
  }
  unsigned old = 0;
  for_each_cell(place, cells_, [&](int bit, int x, int y) {
    old |= (cells_.at(x, y) ? 1U : 0U) << bit;
    cells_.set(x, y, ((word >> bit) & 1U) != 0);
  });
  overwritten_ = {place, old};
  for (const Coupling* coupling : primed) {
    if (at_value(coupling->aggressor)) cells_.set(coupling->victim.x, coupling->victim.y, coupling->victim.value);
  }
  hold_stuck_cells();
}

unsigned Ram::read(WordPlace place) const {
  last_read_ = place;
  unsigned word = 0;
  for_each_cell(place, cells_, [&](int bit, int x, int y) { word |= (cells_.at(x, y) ? 1U : 0U) << bit; });
  return word;
}

void Ram::clear() {
  cells_ = Picture{cells_.width(), cells_.height()};
  hold_stuck_cells();
}

void Ram::hold_stuck_cells() {
  for (const Cell& cell : stuck_) cells_.set(cell.x, cell.y, cell.value);
}

}  // namespace lcdrig::emulated

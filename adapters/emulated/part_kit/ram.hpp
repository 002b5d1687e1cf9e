#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "adapters/emulated/fault.hpp"
#include "common/picture.hpp"

namespace lcdrig::emulated {

// Where the bits of one word lie: bit i is at (x + i * step_x, y + i * step_y). Bits beyond the edge do not exist.
struct WordPlace {
  int x = 0, y = 0;
  int step_x = 0, step_y = 0;
  int bits = 8;
};

// Calls `action(bit, x, y)` for each bit of the word that lies within `cells`.
template <class Action>
void for_each_cell(WordPlace word, const Picture& cells, const Action& action) {
  const auto width = static_cast<unsigned>(cells.width()), height = static_cast<unsigned>(cells.height());
  for (int bit = 0, x = word.x, y = word.y; bit < word.bits; ++bit, x += word.step_x, y += word.step_y) {
    if (static_cast<unsigned>(x) < width && static_cast<unsigned>(y) < height) action(bit, x, y);
  }
}

// A display RAM with one cell a dot, and its faults: stuck cells, stuck address lines and coupled cells.
class Ram {
 public:
  enum class Axis { x, y };

  // The addresses count words, so they have fewer bits than x and y.
  Ram(int width, int height, int x_address_bits, int y_address_bits);

  static FaultKinds fault_kinds() { return {FaultKind::ram_stuck, FaultKind::ram_address, FaultKind::ram_coupling}; }
  bool plant(const Fault& fault);
  std::vector<Fault> fault_list() const;

  // The address that reaches the array.
  int decode(Axis axis, int address) const {
    const Lines& lines = axis == Axis::x ? x_lines_ : y_lines_;
    return (address & ~lines.stuck_low) | lines.stuck_high;
  }
  void write(WordPlace place, unsigned word);
  unsigned read(WordPlace place) const;
  void clear();
  // roll_back() takes back the one write since checkpoint(), if there was one.
  void checkpoint() {
    overwritten_.reset();
    last_read_.reset();
  }
  void roll_back();
  const Picture& cells() const { return cells_; }

  // `watcher` is called before each write.
  void watch(std::function<void(WordPlace)> watcher) { watcher_ = std::move(watcher); }
  // The place of the latest read() since checkpoint(), once.
  std::optional<WordPlace> take_last_read() { return std::exchange(last_read_, std::nullopt); }

 private:
  struct Lines {
    int bits = 0;
    int stuck_low = 0;
    int stuck_high = 0;
  };
  struct Cell {
    int x = 0, y = 0;
    bool value = false;
  };
  // When the aggressor changes to its value, the victim takes its own.
  struct Coupling {
    Cell aggressor, victim;
  };

  bool exists(int x, int y) const { return x >= 0 && y >= 0 && x < cells_.width() && y < cells_.height(); }
  Cell cell_of(const Fault& fault, const std::string& prefix, const std::string& value_key) const;
  void hold_stuck_cells();

  Picture cells_;
  std::optional<std::pair<WordPlace, unsigned>> overwritten_;
  mutable std::optional<WordPlace> last_read_;
  std::function<void(WordPlace)> watcher_;
  Lines x_lines_, y_lines_;
  std::vector<Cell> stuck_;
  std::vector<Coupling> couplings_;
};

}  // namespace lcdrig::emulated

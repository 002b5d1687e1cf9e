#pragma once

#include <cstdint>

#include "tests/rig/live_bench.hpp"

namespace lcdrig::test {

// A page-RAM chip that gets raw bytes, with the address commands that the whole family shares.
struct PageBench : LiveBench {
  using LiveBench::LiveBench;

  void command(const Bytes& bytes) {
    session().driver().command(bytes);
    session().driver().flush();
  }
  void data(const Bytes& bytes) {
    session().driver().as<DataWriter>().write(bytes);
    session().driver().flush();
  }
  void seek(int page, int column) {
    command({static_cast<std::uint8_t>(0xB0 | page), static_cast<std::uint8_t>(0x10 | column >> 4),
             static_cast<std::uint8_t>(column & 15)});
  }
  // The last page may have fewer than 8 lines.
  int cell(int page, int column) const {
    const Picture cells = ram();
    int byte = 0;
    for (int bit = 0; bit < 8 && page * 8 + bit < cells.height(); ++bit)
      byte |= (cells.at(column, page * 8 + bit) ? 1 : 0) << bit;
    return byte;
  }
  int status() { return read(Target::control, 1).front(); }
};

}  // namespace lcdrig::test

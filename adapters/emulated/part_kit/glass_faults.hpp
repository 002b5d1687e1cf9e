#pragma once

#include <utility>
#include <vector>

#include "adapters/emulated/fault.hpp"
#include "common/picture.hpp"
#include "model/device/device.hpp"

namespace lcdrig::emulated {

// Open and shorted SEG and COM lines, and low contrast. An open line's dots are light; two shorted lines of a kind each
// show the dots of both. A SEG line that is shorted to a COM line leaves too little voltage on either, so both are
// light.
class GlassFaults {
 public:
  explicit GlassFaults(const Device& device) : device_{device} {}

  static FaultKinds kinds();
  bool plant(const Fault& fault);
  // Those of the lines on the glass: shorts join lines that run side by side, or that cross.
  std::vector<Fault> list() const;
  Picture apply(Picture picture) const;
  // Of the contrast of a good glass.
  double contrast_share() const { return contrast_share_; }

 private:
  struct Short {
    GlassLine line;
    GlassLine other;
  };
  int first() const { return device_.glass.first_number; }
  int last(GlassLine::Kind kind) const {
    return first() - 1 + (kind == GlassLine::Kind::common ? device_.height : device_.width);
  }
  // Those that reach the glass, in their order on it.
  std::vector<GlassLine> connected(GlassLine::Kind kind) const;
  Short read_short(const Fault& fault, GlassLine::Kind kind) const;

  const Device& device_;
  std::vector<GlassLine> light_;
  std::vector<Short> shorts_;
  double contrast_share_ = 1;
};

// A chip's SEG and COM pads, in their order along its edge.
class OutputPads {
 public:
  explicit OutputPads(std::vector<GlassLine> pads = {}) : pads_{std::move(pads)} {}
  // From `first` towards `last`, in steps of `step`, which is negative for a falling run.
  OutputPads& add(GlassLine::Kind kind, int first, int last, int step = 1);
  // Adds the shorts between neighbouring pads that `faults` lacks, where both reach the glass.
  void add_shorts_to(std::vector<Fault>& faults, const Glass& glass = {}) const;

 private:
  std::vector<GlassLine> pads_;
};

}  // namespace lcdrig::emulated

#include "adapters/emulated/part_kit/glass_faults.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "common/errors.hpp"

namespace lcdrig::emulated {
namespace {

bool is_common(GlassLine line) { return line.kind == GlassLine::Kind::common; }

Fault open_line(GlassLine line) {
  return {is_common(line) ? FaultKind::com_open : FaultKind::seg_open, {{"n", std::to_string(line.number)}}};
}

Fault short_between(GlassLine a, GlassLine b) {
  if (std::pair{b.kind, b.number} < std::pair{a.kind, a.number}) std::swap(a, b);
  if (a.kind != b.kind)
    return {FaultKind::seg_com_short, {{"seg", std::to_string(a.number)}, {"com", std::to_string(b.number)}}};

  Fault fault{is_common(a) ? FaultKind::com_short : FaultKind::seg_short, {{"n", std::to_string(a.number)}}};
  if (b.number != a.number + 1) fault.arguments["to"] = std::to_string(b.number);
  return fault;
}

int length_of(GlassLine line, const Picture& picture) { return is_common(line) ? picture.width() : picture.height(); }

// `first` is the number of the picture's first column and row.
bool dot_on(GlassLine line, int first, int along, const Picture& picture) {
  return is_common(line) ? picture.at(along, line.number - first) : picture.at(line.number - first, along);
}

void set_dot_on(GlassLine line, int first, int along, bool dark, Picture& picture) {
  if (is_common(line)) {
    picture.set(along, line.number - first, dark);
  } else {
    picture.set(line.number - first, along, dark);
  }
}

bool reaches(const Glass& glass, GlassLine line) {
  const std::vector<int>& positions = is_common(line) ? glass.commons : glass.segments;
  return !glass.is_described() || std::ranges::count(positions, line.number - glass.first_number) != 0;
}

}  // namespace

FaultKinds GlassFaults::kinds() {
  return {FaultKind::seg_open,  FaultKind::com_open,      FaultKind::seg_short,
          FaultKind::com_short, FaultKind::seg_com_short, FaultKind::low_contrast};
}

GlassFaults::Short GlassFaults::read_short(const Fault& fault, GlassLine::Kind kind) const {
  fault.allow({"n", "to"});
  const int number = fault.integer("n", first(), fault.has("to") ? last(kind) : last(kind) - 1);
  const int other = fault.has("to") ? fault.integer("to", first(), last(kind)) : number + 1;
  if (other == number) throw InputError{"--fault " + to_text(fault) + " names one line twice", "Name two lines"};
  return {{kind, number}, {kind, other}};
}

bool GlassFaults::plant(const Fault& fault) {
  using enum GlassLine::Kind;
  const bool of_commons = fault.kind == FaultKind::com_open || fault.kind == FaultKind::com_short;
  const GlassLine::Kind kind = of_commons ? common : segment;
  if (fault.kind == FaultKind::seg_open || fault.kind == FaultKind::com_open) {
    fault.allow({"n"});
    light_.push_back({kind, fault.integer("n", first(), last(kind))});
  } else if ((fault.kind == FaultKind::seg_short || fault.kind == FaultKind::com_short) && last(kind) > first()) {
    shorts_.push_back(read_short(fault, kind));
  } else if (fault.kind == FaultKind::seg_com_short) {
    fault.allow({"seg", "com"});
    light_.push_back({segment, fault.integer("seg", first(), last(segment))});
    light_.push_back({common, fault.integer("com", first(), last(common))});
  } else if (fault.kind == FaultKind::low_contrast) {
    fault.allow({"percent"});
    contrast_share_ = fault.integer("percent", 1, 100) / 100.0;
  } else {
    return false;
  }
  return true;
}

std::vector<GlassLine> GlassFaults::connected(GlassLine::Kind kind) const {
  const Glass& glass = device_.glass;
  std::vector<GlassLine> lines;
  for (const int position : kind == GlassLine::Kind::common ? glass.commons : glass.segments)
    lines.push_back({kind, first() + position});
  for (int n = first(); !glass.is_described() && n <= last(kind); ++n) lines.push_back({kind, n});
  return lines;
}

std::vector<Fault> GlassFaults::list() const {
  const std::vector<GlassLine> segments = connected(GlassLine::Kind::segment);
  const std::vector<GlassLine> commons = connected(GlassLine::Kind::common);
  std::vector<Fault> faults;
  for (const std::vector<GlassLine>* lines : {&segments, &commons}) {
    for (const GlassLine line : *lines) faults.push_back(open_line(line));
  }
  for (const std::vector<GlassLine>* lines : {&segments, &commons}) {
    for (std::size_t i = 1; i < lines->size(); ++i) faults.push_back(short_between((*lines)[i - 1], (*lines)[i]));
  }
  // Every crossing would swamp the other faults. These lie on a diagonal, which meets each line.
  for (std::size_t i = 0; i < std::max(segments.size(), commons.size()); ++i)
    faults.push_back(short_between(segments[i % segments.size()], commons[i % commons.size()]));
  return faults;
}

Picture GlassFaults::apply(Picture picture) const {
  for (const Short& joined : shorts_) {
    for (int along = 0; along < length_of(joined.line, picture); ++along) {
      const bool dark = dot_on(joined.line, first(), along, picture) || dot_on(joined.other, first(), along, picture);
      set_dot_on(joined.line, first(), along, dark, picture);
      set_dot_on(joined.other, first(), along, dark, picture);
    }
  }
  for (const GlassLine line : light_) {
    for (int along = 0; along < length_of(line, picture); ++along) set_dot_on(line, first(), along, false, picture);
  }
  return picture;
}

OutputPads& OutputPads::add(GlassLine::Kind kind, int first, int last, int step) {
  for (int n = first; step > 0 ? n <= last : n >= last; n += step) pads_.push_back({kind, n});
  return *this;
}

void OutputPads::add_shorts_to(std::vector<Fault>& faults, const Glass& glass) const {
  for (std::size_t i = 1; i < pads_.size(); ++i) {
    if (!reaches(glass, pads_[i - 1]) || !reaches(glass, pads_[i])) continue;
    const Fault joined = short_between(pads_[i - 1], pads_[i]);
    const auto is_same = [&](const Fault& each) {
      return each.kind == joined.kind && each.arguments == joined.arguments;
    };
    if (std::ranges::none_of(faults, is_same)) faults.push_back(joined);
  }
}

}  // namespace lcdrig::emulated

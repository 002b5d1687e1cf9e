// The datasheet's tables.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "common/numbers.hpp"
#include "rig/spec/conditions.hpp"
#include "rig/spec/sections.hpp"

namespace lcdrig::spec {
namespace {

using input::Node;

constexpr std::array<std::string_view, 3> kFigureKeys{"min", "typ", "max"};
constexpr double kLongestSeconds = 86'400;
constexpr Volts kUsualSupply{3.3};

struct Bands {
  Names names;
  std::vector<Band> bands;
};

Bands read_bands(const Node& root) {
  Bands read;
  const std::optional<Node> map = root.find("bands");
  for (const auto& [key, node] : map ? map->entries() : std::vector<input::Entry>{}) {
    node.allow_keys({"from", "to", "below"});
    const bool includes_to = !node.find("below");
    read.names.push_back(key.text());
    read.bands.push_back({{node.at("from").quantity(Unit::volt)},
                          {node.at(includes_to ? "to" : "below").quantity(Unit::volt)},
                          includes_to});
  }
  return read;
}

// A figure that starts with a digit and has no operator is a plain quantity, whose unit can be checked.
bool is_plain(std::string_view figure) {
  const std::string text = with_plain_signs(figure);
  const std::size_t first = text.find_first_not_of("+-");
  return first != std::string::npos &&
         (std::isdigit(static_cast<unsigned char>(text[first])) != 0 || text[first] == '.') &&
         text.find_first_of("*/([") == std::string::npos && text.find(" + ") == std::string::npos &&
         text.find(" - ") == std::string::npos;
}

Unit unit_of(const Node& row, LimitKind kind) {
  if (const auto unit = row.find("unit"))
    return unit->located([&] { return parse_any_quantity("1 " + unit->text()); }).unit;
  if (kind == LimitKind::timing) return Unit::second;
  for (const std::string_view key : kFigureKeys) {
    std::optional<Node> figure = row.find(key);
    if (figure && figure->is_map() && !figure->entries().empty()) figure = figure->entries().front().value;
    if (!figure || !is_plain(figure->text())) continue;
    const Unit unit = figure->located([&] { return parse_any_quantity(figure->text()); }).unit;
    if (unit == Unit::none) figure->fail(fmt::format("'{}' has no unit", figure->text()), "Add one, as in 50 uA");
    return unit;
  }
  row.fail("The row's unit cannot be told from its figures", "Add a key such as unit: V");
}

class TableReader {
 public:
  TableReader(const Node& root, const NamedEvents& events, Device& device)
      : bands_{read_bands(root)}, any_pins_{pins_of_any_bus(root)}, events_{events}, device_{device} {}

  // The rows from here on are those of other modes.
  void leave_own_mode() { own_symbols_ = device_.symbols(); }

  void read_row(const Node& table, const Node& row) {
    row.allow_keys({"symbol",     "name",    "bus",   "band",      "unit",   "min",     "typ",     "max",    "source",
                    "assumed",    "note",    "role",  "output",    "from",   "to",      "window",  "node",   "present",
                    "conditions", "guarded", "scope", "equipment", "method", "or_half", "limited", "traffic"});
    const Limit common = read_common(table, row);
    for (const std::optional<std::size_t> band : bands_of(table, row)) {
      Limit limit = common;
      if (band) limit.band = bands_.bands[*band];
      limit.min = figure(row, "min", band, limit.unit);
      limit.typ = figure(row, "typ", band, limit.unit);
      limit.max = figure(row, "max", band, limit.unit);
      check_figures(row, limit);
      device_.limits.push_back(std::move(limit));
    }
    if (row.find("from") || row.find("to")) add_rule(row, common);
  }

 private:
  Limit read_common(const Node& table, const Node& row) const {
    const auto text = [&](std::string_view key) { return row.find(key) ? row.at(key).text() : std::string{}; };
    const auto flag = [&](std::string_view key) { return row.find(key) && row.at(key).boolean(); };
    Limit limit{row.at("symbol").text(), row.at("name").text()};
    limit.kind = static_cast<LimitKind>(table.at("kind").choice({"timing", "dc", "operating", "rating"}, "kind"));
    limit.unit = unit_of(row, limit.kind);
    limit.source = (row.find("source") ? row : table).at("source").text();
    limit.assumed = text("assumed");
    limit.note = text("note");
    limit.node = text("node");
    limit.equipment = text("equipment");
    limit.output = flag("output");
    limit.guarded = flag("guarded");
    if (const auto role = row.find("role")) limit.role = static_cast<Role>(role->choice(role_names(), "role"));
    if (const auto scope = row.find("scope")) limit.scope = read_scope_method(*scope, limit.kind);
    if (const auto present = row.find("present")) limit.present = read_formula(*present, device_.vocabulary);
    if (const auto conditions = (row.find("conditions") ? row : table).find("conditions"))
      limit.conditions = read_conditions(*conditions, device_);
    limit.or_half = flag("or_half");
    if (const auto limited = row.find("limited")) limit.limited = read_formula(*limited, device_.vocabulary);
    if (const auto method = row.find("method")) limit.method = read_method(*method, limit, any_pins_, device_);
    if (const auto traffic = row.find("traffic")) limit.traffic = read_traffic(*traffic, any_pins_, device_);
    if (own_symbols_) {
      limit.other_mode = true;
      limit.role = Role::none;
      if (find_name(*own_symbols_, limit.symbol) >= 0) limit.symbol += "." + table.at("mode").text();
    }
    return limit;
  }

  // A row is for the bands by which its figures are given, else for its own or its table's, else for any supply.
  std::vector<std::optional<std::size_t>> bands_of(const Node& table, const Node& row) const {
    std::vector<std::optional<std::size_t>> bands;
    const auto add = [&](const Node& name) {
      const std::size_t band = name.choice(bands_.names, "band");
      if (std::ranges::find(bands, band) == bands.end()) bands.emplace_back(band);
    };
    for (const std::string_view key : kFigureKeys) {
      const std::optional<Node> figures = row.find(key);
      if (!figures || !figures->is_map()) continue;
      for (const input::Entry& entry : figures->entries()) add(entry.key);
    }
    const std::optional<Node> named = (row.find("band") ? row : table).find("band");
    if (bands.empty() && named) std::ranges::for_each(named->one_or_many(), add);
    if (bands.empty()) bands.emplace_back();
    return bands;
  }

  std::optional<Formula> figure(const Node& row, std::string_view key, std::optional<std::size_t> band,
                                Unit unit) const {
    std::optional<Node> node = row.find(key);
    if (node && node->is_map()) node = band ? node->find(bands_.names[*band]) : std::nullopt;
    if (!node) return std::nullopt;
    Formula formula = is_plain(node->text()) ? Formula{node->quantity(unit)} : read_formula(*node, device_.vocabulary);
    if (unit != Unit::second) return formula;
    const double seconds = formula.evaluate({std::vector<Volts>(device_.vocabulary.rails.size(), kUsualSupply)});
    if (std::isnan(seconds) || std::abs(seconds) > kLongestSeconds)
      node->fail("The time is longer than a day, or divides by 0", "Check its unit and its formula");
    return formula;
  }

  static void check_figures(const Node& row, const Limit& limit) {
    if (!limit.min && !limit.typ && !limit.max) row.fail("The row has no figure", "Give min, typ or max");
    if (limit.guarded && (!limit.typ || !limit.max)) row.fail("A guarded row needs typ and max", "Give both");
    const auto constant = [](const std::optional<Formula>& figure) { return figure && figure->text().empty(); };
    if (constant(limit.min) && constant(limit.max) && limit.min->evaluate({}) > limit.max->evaluate({})) {
      row.fail("min is above max", "Check the figures and their units");
    }
  }

  void add_rule(const Node& row, const Limit& limit) {
    if (std::ranges::find(device_.rules, limit.symbol, &TimingRule::symbol) != device_.rules.end()) return;
    if (device_.rules.size() == kMostRules) row.fail("The bus has too many timing rules", "Keep to 64");
    TimingRule rule{limit.symbol, read_event(row.at("from"), device_, events_),
                    read_event(row.at("to"), device_, events_)};
    if (const auto window = row.find("window"))
      rule.window = signal_bit(static_cast<int>(window->choice(device_.signals, "signal")));
    rule.output = limit.output;
    device_.rules.push_back(std::move(rule));
  }

  const Bands bands_;
  const Names any_pins_;
  const NamedEvents& events_;
  Device& device_;
  std::optional<Names> own_symbols_;
};

}  // namespace

void read_limits(const Node& root, const Names& buses, const NamedEvents& events, Device& device) {
  TableReader reader{root, events, device};
  Mistakes mistakes;
  const auto read_table = [&](const Node& table) {
    for (const Node& row : table.at("rows").list()) {
      mistakes.attempt([&] {
        if (applies_to(row, device.bus, buses)) reader.read_row(table, row);
      });
    }
  };
  std::vector<Node> other_modes;
  for (const Node& table : root.at("limits").list()) {
    mistakes.attempt([&] {
      table.allow_keys({"source", "kind", "bus", "mode", "band", "conditions", "rows"});
      if (applies_to(table, device.bus, buses)) return read_table(table);
      if (table.find("mode")) other_modes.push_back(table);
    });
  }
  reader.leave_own_mode();
  for (const Node& table : other_modes) mistakes.attempt([&] { read_table(table); });
  mistakes.throw_if_any();
}

}  // namespace lcdrig::spec

#include <fmt/core.h>

#include <algorithm>

#include "common/log.hpp"
#include "common/terminal.hpp"
#include "reports/record_formats/json_writer.hpp"
#include "reports/record_formats/terminal.hpp"
#include "rig/cli/bench_options.hpp"
#include "rig/cli/outputs.hpp"
#include "rig/spec/conditions.hpp"

namespace lcdrig::cli {
namespace {

struct SpecRow {
  Limit limit;
  Names buses;
  std::string conditions;
  std::array<std::optional<double>, 3>
      figures;  // none where there is none, or it depends on a supply that is not given
};

std::array<const std::optional<Formula>*, 3> formulas_of(const Limit& limit) {
  return {&limit.min, &limit.typ, &limit.max};
}

void warn_of_unspecified(const Device& device, Volts vdd) {
  Names symbols = device.symbols();
  std::erase_if(symbols, [&](const std::string& symbol) { return device.find_limit(symbol, vdd) != nullptr; });
  if (!symbols.empty())
    log::warning(fmt::format("The datasheet gives no figure at {} for {}", to_text(vdd), join(symbols)));
}

void add_rows(const Device& device, std::optional<Volts> vdd, std::vector<SpecRow>& rows) {
  if (vdd) require_operating_supply(device, *vdd);
  const Environment environment{std::vector<Volts>(device.vocabulary.rails.size(), vdd.value_or(Volts{}))};
  if (vdd) warn_of_unspecified(device, *vdd);
  for (const Limit& limit : device.limits) {
    if (limit.other_mode || (vdd && &limit != device.find_limit(limit.symbol, *vdd))) continue;
    const auto same = std::ranges::find_if(rows, [&](const SpecRow& row) {
      return row.limit.symbol == limit.symbol && row.limit.source == limit.source &&
             row.limit.band.from == limit.band.from;
    });
    if (same != rows.end()) {
      same->buses.push_back(device.bus);
      continue;
    }
    SpecRow& row = rows.emplace_back(SpecRow{limit, {device.bus}, describe(limit.conditions)});
    std::ranges::transform(formulas_of(limit), row.figures.begin(), [&](const std::optional<Formula>* figure) {
      const bool known = *figure && (vdd || !(*figure)->uses_rails());
      return known ? std::optional{(*figure)->evaluate(environment, device.commands.initial_values())} : std::nullopt;
    });
  }
}

std::string band_text(const Band& band) {
  if (!std::isfinite(band.from.value)) return {};
  return fmt::format("VDD {} to {}{}", to_text(band.from), band.includes_to ? "" : "below ", to_text(band.to));
}

Names table_row(const SpecRow& row) {
  Names cells{"  " + row.limit.symbol};
  for (std::size_t i = 0; i < row.figures.size(); ++i) {
    const std::optional<Formula>& formula = *formulas_of(row.limit).at(i);
    cells.push_back(row.figures.at(i) ? to_text(*row.figures.at(i), row.limit.unit) : formula ? formula->text() : "-");
  }
  Names notes{row.limit.name, band_text(row.limit.band), row.conditions, row.limit.note,
              row.limit.assumed.empty() ? "" : "ASSUMED: " + row.limit.assumed};
  std::erase(notes, "");
  cells.push_back(join(notes, "; "));
  return cells;
}

std::string spec_text(const Spec& spec, const std::vector<SpecRow>& rows, const Names& assumptions) {
  std::vector<Names> table{{"  symbol", "min", "typ", "max"}};
  for (const SpecRow& row : rows) table.push_back(table_row(row));
  const Names lines = reports::align_columns(table);
  std::string text = printable(spec.datasheet()) + "\n\n" + lines.front() + "\n";
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (i == 0 || rows[i].limit.source != rows[i - 1].limit.source) text += printable(rows[i].limit.source) + "\n";
    text += lines[i + 1] + "\n";
  }
  if (!assumptions.empty()) text += "\nAssumed\n";
  for (const std::string& assumption : assumptions) text += "  " + printable(assumption) + "\n";
  return text;
}

std::string spec_json(const Spec& spec, const std::vector<SpecRow>& rows, const Names& assumptions) {
  reports::JsonWriter json;
  json.field("format", 1).field("chip", spec.chip()).field("datasheet", spec.datasheet());
  json.objects("limits", rows, [&](const SpecRow& row) {
    const Limit& limit = row.limit;
    json.field("symbol", limit.symbol)
        .field("min", row.figures[0])
        .field("typ", row.figures[1])
        .field("max", row.figures[2]);
    json.field("unit", unit_symbol(limit.unit)).field("source", limit.source).field("assumed", !limit.assumed.empty());
    json.field("name", limit.name)
        .values("buses", row.buses)
        .field("vdd_from", limit.band.from.value)
        .field("vdd_to", limit.band.to.value);
    json.text_or_null("conditions", row.conditions).text_or_null("note", limit.note);
  });
  return json.values("assumptions", assumptions).finish();
}

int print_spec(const Arguments& arguments) {
  const Spec spec = load_spec(arguments.get("CHIP"));
  const std::optional<Volts> vdd = read_vdd(arguments);
  std::vector<SpecRow> rows;
  Names assumptions;
  for (const std::string& bus : arguments.has("--bus") ? arguments.all("--bus") : spec.buses()) {
    add_rows(spec.device(bus), vdd, rows);
    for (std::string& text : spec.assumptions(bus)) {
      if (find_name(assumptions, text) < 0) assumptions.push_back(std::move(text));
    }
  }
  Outputs outputs{arguments, {"--json"}};
  outputs.write("--json", [&] { return spec_json(spec, rows, assumptions); });
  if (arguments.get("--json") != "-") outputs.summary([&](bool) { return spec_text(spec, rows, assumptions); });
  return 0;
}

}  // namespace

Subcommand spec_command() {
  return {"spec",
          "Print the limits that apply to a chip",
          {{"CHIP", "", "A shipped chip, or a spec file", Arity::required},
           {"--bus", "BUS", "Only the limits of this bus"},
           {"--vdd", "VOLTS", "Only the limits at this logic supply"},
           {"--json", "FILE", "Write them as JSON; - is standard output"}},
          {"lcdrig spec uc1603 --bus 8080 --vdd 3.3V"},
          print_spec};
}

}  // namespace lcdrig::cli

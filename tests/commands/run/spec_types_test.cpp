// A spec's words are checked where they are loaded.
#include "common/files.hpp"
#include "tests/support/results.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

using SpecEdits = std::vector<std::pair<std::string, std::string>>;

class EditedSpec {
 public:
  EditedSpec(const std::string& chip, const SpecEdits& edits, const std::string& root = "") {
    std::string text = read_file(source_path(root + "fixtures/specs/" + chip + ".yaml"), 1'000'000);
    for (const auto& [old, fresh] : edits) {
      REQUIRE(text.find(old) != std::string::npos);
      text.replace(text.find(old), old.size(), fresh);
    }
    path_ = sandbox_.write("chip.yaml", text);
  }

  Outcome validate() const { return run_lcdrig({"validate", path_}); }
  // A shipped UC1603 fixture with this spec.
  std::string fixture(const std::string& name) const {
    std::string text = read_file(source_path("fixtures/" + name + ".yaml"), 1'000'000);
    text.replace(text.find("chip: uc1603"), std::string_view{"chip: uc1603"}.size(), "chip: chip.yaml");
    return sandbox_.write("board.yaml", text);
  }

 private:
  Sandbox sandbox_;
  std::string path_;
};

}  // namespace

TEST_CASE("A misspelt word or an impossible value in a spec is refused at its line") {
  const auto [chip, old, fresh, message] = GENERATE(table<std::string, std::string, std::string, std::string>({
      {"uc1603", "function: address,", "function: adress,", "Did you mean 'address'?"},
      {"uc1603", "function: address,", "function: command_or_data,", "one pin with the function 'address', and bus s8"},
      {"uc1603", "protocol: serial", "protocol: seriall", "Did you mean 'serial'?"},
      {"uc1603", "protocol: serial", "protocol: quad-spi", "parallel, serial, i2c"},
      {"uc1603", "write_timing:", "write_timng:", "Did you mean 'write_timing'?"},
      {"uc1603", "write_timing: read", "write_timing: raed", "Did you mean 'read'?"},
      {"uc1603", "address: 0x38", "address: 0xE0", "makes it 0x70"},
      {"uc1603", "logic: page_ram", "logic: pageram", "Did you mean 'page_ram'?"},
      {"uc1603", "register: CA", "register: CAA", "Did you mean 'CA'?"},
      {"uc1603", "lit: DE and", "lit: COM and", "`lit` cannot depend on COM"},
      {"uc1603", "wraps: WA", "wraps: VDD > 2", "cannot depend on a supply"},
      {"uc1603", "time: tDRAIN", "time: VLCD", "VLCD is not a time"},
      {"uc1603", "SEG1..98", "SEG0..98", "has no SEG line '0'"},
      {"ssd1306", "00100001 - CS - CE", "00100001 CS - CE", "has 23 bits"},
      {"ssd1306", "before: [data,", "before: [dta,", "Unknown command 'dta'"},
      {"nt7704", "protocol: module", "protocol: modul", "Did you mean 'module'?"},
      {"nt7704", "level_tolerance: 0.5 V", "level_tolerance: 0.5 A", "0.5 A"},
      {"t6b20", "first_dot: SEG1", "first_dot: SEG2", "first_dot"},
  }));
  INFO(fresh);
  const Outcome outcome = EditedSpec{chip, {{old, fresh}}}.validate();
  CHECK(outcome.code == 2);
  CHECK_THAT(outcome.err, Says("chip.yaml:") && Says(message));
}

TEST_CASE("Figures may be pasted from a datasheet, and their units are still checked") {
  const SpecEdits pasted{{"max: -0.8 mA", "max: \u22120.8 mA"}, {"0.75 * VDD", "0.75 \u00D7 VDD"}};
  CHECK(EditedSpec{"t6k17", pasted}.validate().code == 0);
  const Outcome wrong = EditedSpec{"t6k17", {{"min: -1 uA, max: 1 uA", "unit: A, min: \u20131 uV"}}}.validate();
  CHECK(wrong.code == 2);
  CHECK_THAT(wrong.err, Says("1 uV"));
}

TEST_CASE("A pin function or setting of the user's own still loads, with a warning") {
  const EditedSpec spec{"uc1603",
                        {{"      CD: &cd", "      BL: {function: backlight, optional: true}\n      CD: &cd"},
                         {"registers:\n", "settings: {supplier: ours}\nregisters:\n"}}};
  const Ran ran = run_emulated({"uc1603/production", "--fixture", spec.fixture("uc1603-8080")});
  CHECK(ran.code == 0);
  CHECK_THAT(ran.err,
             Says("'backlight', so the pin stays at its idle level") && Says("'supplier', so it has no effect"));
}

TEST_CASE("validate lists all that a logic lacks at once, and nothing runs without it") {
  const EditedSpec spec{"uc1603",
                        {{"PARTIAL: {bits", "PART: {bits"},
                         {"1000010 PARTIAL", "1000010 PART"},
                         {"and PARTIAL", "and PART"},
                         {"symbol: tDRAIN", "symbol: tOFF"},
                         {"wait: tDRAIN", "wait: tOFF"},
                         {"  nop:", "  idle:"}},
                        "tests/release/cfa9b6a/"};
  const Outcome outcome = spec.validate();
  CHECK(outcome.code == 2);
  CHECK_THAT(outcome.err, Says("register 'PARTIAL'") && Says("limit 'tDRAIN'") && Says("command 'nop'"));
  CHECK(run_emulated({"uc1603/production", "--fixture", spec.fixture("uc1603-8080")}).code == 2);
}

TEST_CASE("The fixed bits of a command's second byte are checked") {
  const EditedSpec spec{"uc1603", {{"11110001 - CEN", "11110001 0 CEN"}}};
  CHECK(run_steps(spec.fixture("uc1603-8080"), "{command: [0xF1, 0x20]}").rules().empty());
  const Ran ran = run_steps(spec.fixture("uc1603-8080"), "{command: [0xF1, 0xA0]}");
  CHECK(ran.rules() == Names{"unknown-command"});
  CHECK_THAT(ran.out, Says("0xF1A0"));
}

}  // namespace lcdrig::test

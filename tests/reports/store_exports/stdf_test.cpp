#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <ctime>

#include "reports/store_exports/stdf_records.hpp"
#include "tests/reports/stdf_file.hpp"
#include "tests/reports/store_exports/exported.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::reports {
namespace {

using test::hex;
using test::StdfFile;
using Fields = std::vector<unsigned>;

}  // namespace

// These bytes were built from the specification's tables, and read back with pystdf and Semi-ATE's STDF.
TEST_CASE("STDF records match known bytes") {
  CHECK(hex(stdf::far()) == "02 00 00 0a 02 04");
  CHECK(hex(stdf::pir(1)) == "02 00 05 0a 01 01");
  const Measurement cycle{
      .verdict = Verdict::pass, .unit = Unit::second, .low = 1.2e-7, .high = 1.2e-7, .min = 1.1e-7, .spec_min = 1e-7};
  CHECK(hex(stdf::ptr({100, "tCYC"}, 1, cycle)) ==
        "2b 00 0f 0a 64 00 00 00 01 01 00 c0 59 d9 00 34 04 74 43 59 43 00 8a 09 09 00 24 39 ec 33 00 00 00 00 01 73 "
        "00 00 00 95 bf d6 33 00 00 00 00");
  Record failed = test::part("SN1", Verdict::fail);
  failed.production->duration = 0.012;
  CHECK(hex(stdf::prr(failed, {2, 20}, 2)) ==
        "17 00 05 14 01 01 08 02 00 02 00 14 00 00 80 00 80 0c 00 00 00 03 53 4e 31 00 00");
}

TEST_CASE("STDF times are on the local clock") {
  ::setenv("TZ", "EAST-2", 1);
  ::tzset();
  CHECK(hex(stdf::mrr(1700000002 - 7200)) == "07 00 01 14 02 f1 53 65 20 00 00");
}

TEST_CASE("An STDF file has its records in order, and summaries that add up") {
  test::FilledStore store;
  Record failed = test::sample_record();
  failed.emulated = false;
  failed.suite = failed.spec = {};
  store.add(failed);
  store.add(test::part("SN1", Verdict::pass));
  store.add(test::part("SN2", Verdict::error));
  store.add(test::part("SN3", Verdict::inconclusive));
  const StdfFile file{test::exported(store, export_stdf)};

  CHECK(file.order ==
        "FAR MIR SDR PIR PTR DTR FTR PTR FTR FTR FTR PRR DTR PIR FTR PRR PIR FTR PRR PIR FTR PRR "
        "TSR TSR TSR TSR TSR TSR TSR HBR HBR HBR HBR HBR HBR SBR SBR SBR SBR SBR SBR PCR PCR PCR MRR");
  CHECK(file.field("MIR", 9, 1) == Fields{'P'});
  CHECK(hex(file.bodies.at("SDR")[0]) == "01 01 02 01 02");
  CHECK(file.field("PIR", 1, 1) == Fields{2, 1, 1, 1});
  CHECK(file.field("PRR", 1, 1) == file.field("PIR", 1, 1));
  CHECK(file.field("PRR", 2, 1) == Fields{0x08, 0x01, 0x1C, 0x18});
  CHECK(file.field("PTR", 6, 1) == Fields{0x00, 0xC4});
  CHECK(file.field("FTR", 6, 1) == Fields{0x80, 0x50, 0x50, 0x40, 0x00, 0xE0, 0xC4});
  CHECK(file.field("FTR", 7, 1) == Fields(7, 0xFF));
  CHECK(file.bodies.at("FTR")[0].substr(43, 16) ==
        "\x0f"
        "every cell: RAM");
  CHECK(file.bins("HBR") == Names{"1/1 1 1 P pass", "1/1 32767 2 F no bin", "1/2 2 1 F every cell", "255/0 1 1 P pass",
                                  "255/0 2 1 F every cell", "255/0 32767 2 F no bin"});
  CHECK(file.field("SBR", 2, 2) == Fields{1, 32767, 20, 1, 20, 32767});
  CHECK(hex(file.bodies.at("PCR")[0]) == "01 01 03 00 00 00 01 00 00 00 01 00 00 00 01 00 00 00 ff ff ff ff");
  CHECK(hex(file.bodies.at("PCR")[1]) == "01 02 01 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 ff ff ff ff");
  CHECK(hex(file.bodies.at("PCR")[2]) == "ff 00 04 00 00 00 01 00 00 00 01 00 00 00 01 00 00 00 ff ff ff ff");
}

TEST_CASE("STDF marks an emulated lot, and keeps emulated parts and golden units out of a real one") {
  test::FilledStore store;
  store.add(test::sample_record());
  const StdfFile emulated{test::exported(store, export_stdf)};
  CHECK(emulated.field("MIR", 9, 1) == Fields{'D'});
  CHECK_THAT(emulated.bodies.at("DTR")[0], Says("EMULATED"));

  Record golden = test::part("GOLD", Verdict::pass);
  golden.production->golden = true;
  store.add(golden);
  store.add(test::part("SN2", Verdict::fail));
  CHECK(StdfFile{test::exported(store, export_stdf)}.field("PRR", 2, 1) == Fields{0x08});
}

TEST_CASE("A test keeps its STDF number from lot to lot, and a file holds one lot") {
  test::FilledStore store;
  store.add(test::part("A", Verdict::pass));
  Record other = test::part("B", Verdict::pass);
  other.production->lot = "L2";
  other.tests.insert(other.tests.begin(), test::judged_test("new", test::readback(Verdict::pass)));
  store.add(other);
  CHECK(StdfFile{test::exported(store, export_stdf, "L1")}.field("FTR", 0, 4).at(0) ==
        StdfFile{test::exported(store, export_stdf, "L2")}.field("FTR", 0, 4).at(1));
  CHECK_THROWS_WITH(test::exported(store, export_stdf), Says("--lot among L1, L2"));
}

TEST_CASE("STDF text is ASCII of at most 255 bytes") {
  CHECK(stdf::dtr("5 \u00B5s").substr(4) ==
        "\x09"
        "5 %C2%B5s");
  CHECK(hex(stdf::dtr(std::string(300, 'x')).substr(0, 5)) == "00 01 32 1e ff");
}

TEST_CASE("A result that repeats within a part gets a number of its own, and the first keeps the released one") {
  test::FilledStore store;
  for (const char* serial : {"A", "B"}) {
    Record record = test::part(serial, Verdict::fail);
    record.tests[0].measurements.push_back(test::readback(Verdict::pass));
    store.add(record);
  }
  const StdfFile file{test::exported(store, export_stdf)};
  // FNV-1a of "ram: RAM" without its lowest bit, worked out in Python.
  CHECK(file.test_numbers[0][0] == 542678631);
  CHECK(file.test_numbers[0][1] != file.test_numbers[0][0]);
  CHECK(file.test_numbers[1] == file.test_numbers[0]);
  CHECK(file.field("TSR", 11, 4) == Fields{2, 0});
}

TEST_CASE("Chosen test numbers that run into each other stay unique") {
  test::FilledStore store;
  Record record = test::part("A", Verdict::pass);
  record.tests.push_back(record.tests[0]);
  record.tests[0].measurements.push_back(test::readback(Verdict::pass));
  record.tests[0].number = 10;
  record.tests[1].number = 11;
  store.add(record);
  const Fields numbers = StdfFile{test::exported(store, export_stdf)}.test_numbers.at(0);
  CHECK(numbers[0] == 10);
  CHECK(numbers[1] == 11);
  CHECK(numbers[2] > 11);
}

TEST_CASE("In STDF a rig error on a rescan supersedes no verdict") {
  test::FilledStore store;
  for (const Verdict verdict : {Verdict::error, Verdict::pass, Verdict::error, Verdict::aborted})
    store.add(test::part("A", verdict));
  const StdfFile file{test::exported(store, export_stdf)};
  CHECK(file.field("PRR", 2, 1) == Fields{0x1C, 0x01});
  CHECK(file.bodies.at("DTR").size() == 2);
  CHECK_THAT(file.bodies.at("DTR")[0], Says("A: a retest gave no verdict"));
}

TEST_CASE("An STDF file marks each change of operator") {
  test::FilledStore store;
  for (const char* name : {"days", "days", "nights", "nights"}) {
    Record record = test::part("A", Verdict::pass);
    record.production->operator_name = name;
    store.add(record);
  }
  const StdfFile file{test::exported(store, export_stdf)};
  CHECK(file.mir("OPER_NAM") == "days");
  REQUIRE(file.bodies.at("DTR").size() == 1);
  CHECK_THAT(file.bodies.at("DTR")[0], Says("From here: operator nights"));
}

TEST_CASE("An STDF header names only what all the file's parts share") {
  test::FilledStore store;
  Record first = test::sample_record();
  store.add(first);
  Record second = first;
  const auto header = [&](const Selection& selection) {
    Store reader{store.path, selection};
    OutputFile output{store.sandbox.path("lot.std")};
    export_stdf(reader, {}, output);
    output.commit();
    const StdfFile file{store.sandbox.read("lot.std")};
    return join({file.mir("PART_TYP"), file.mir("JOB_REV"), file.mir("SPEC_VER"), file.mir("TEST_COD"),
                 std::to_string(file.bodies.at("PRR").size())});
  };
  CHECK(header({}) == "uc1603, aa, cc, production, 1");
  SECTION("another chip") {
    second.chip = "t6k17";
    store.add(second);
    CHECK(header({}) == "MIXED, aa, cc, production, 2");
    CHECK(header({.chip = "t6k17"}) == "t6k17, aa, cc, production, 1");
    CHECK(StdfFile{test::exported(store, export_stdf)}.field("PRR", 2, 1) == Fields{0x08, 0x08});
  }
  SECTION("other limits in the suite") {
    second.suite.sha256 = "ab";
    store.add(second);
    CHECK(header({}) == "uc1603, MIXED, MIXED, production, 2");
    CHECK(header({.revision = "ab-cc"}) == "uc1603, ab, cc, production, 1");
    CHECK_THAT(join(StdfFile{test::exported(store, export_stdf)}.bodies.at("DTR")),
               Says("suite hash aa") && Says("suite hash ab"));
  }
  SECTION("other limits in the spec") {
    second.spec.sha256 = "cd";
    store.add(second);
    CHECK(header({}) == "uc1603, MIXED, MIXED, production, 2");
    CHECK(header({.revision = "aa-cd"}) == "uc1603, aa, cd, production, 1");
  }
}

}  // namespace lcdrig::reports

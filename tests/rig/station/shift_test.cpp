#include <filesystem>

#include "tests/rig/station/fake_line.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::station {

TEST_CASE("A part keeps the lot and the operator of its scan") {
  test::FakeLine line;
  line.scan({"slow", "A"});
  line.station->change_shift({"L2", "days"});
  line.scan({"A"});
  line.gate.set_value();
  CHECK(line.output() == "slow PASS\nA PASS\nA PASS\n");
  CHECK(line.stored() == Names{"slow L1", "A L1", "A L2 days"});
}

TEST_CASE("A station without a lot takes none of the parts, and after a restart takes up its last lot") {
  test::FakeLine line;
  line.adjust = [](Settings& settings) { settings.shift = {}; };
  line.start(1);
  line.scan({"A"});
  CHECK_THAT(line.station->view().sites[0].refusal, Says("Enter the lot"));
  line.station->change_shift({"L2", "days"});
  line.start(1);
  line.scan({"B"});
  line.station->finish();
  CHECK(line.stored() == Names{"B L2 days"});
}

TEST_CASE("A new lot needs the golden unit again, and a new operator does not") {
  test::FakeLine line{1, {.golden = "G"}};
  line.scan({"G"});
  line.await_results(1);
  line.station->change_shift({"L1", "days"});
  CHECK(line.station->view().sites[0].demand.empty());
  line.station->change_shift({"L2", "days"});
  line.scan({"A", "G", "B"});
  line.station->finish();
  CHECK(line.stored() == Names{"G L1", "G L2 days", "B L2 days"});
}

TEST_CASE("The lot stays as it was if the store cannot keep the new one") {
  test::FakeLine line;
  std::filesystem::rename(line.store, line.store + ".old");
  CHECK_THROWS_WITH(line.station->change_shift({"L2", ""}), Says("was moved"));
  CHECK(line.station->view().shift.lot == "L1");
}

TEST_CASE("A stop ends the part that it names, and no other") {
  test::FakeLine line{2};
  line.scan({"1:slow1", "2:slow2", "1:slow3"});
  line.await([](const View& view) { return !view.sites[0].test.empty() && !view.sites[1].test.empty(); });
  line.station->stop(1, "slow1");
  line.station->stop(0, "slow1");
  line.await([](const View& view) { return view.sites[0].testing == "slow3"; });
  line.station->stop(0, "slow1");
  CHECK_FALSE(line.station->view().sites[0].stopping);
  line.gate.set_value();
  CHECK_THAT(line.output(),
             Says("slow1 ABORTED 1 - Stopped by the operator.\n") && Says("slow2 PASS 2") && Says("slow3 PASS 1"));
  CHECK(line.stored().size() == 3);
}

}  // namespace lcdrig::station

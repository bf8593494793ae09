#include "input/table_input.h"
#include "parameters/station_list.h"
#include "support/refusal.h"

#include <random>

namespace
{
using namespace bora;
using namespace bora::internal;

TEST(Terrain, IsReadAsPeopleAndProgramsSaveIt)
{
  for (const char *table : {
           "0 10\n1500 250.5\n4000 30\n",
           "# x h\n0,\t10 # the coast\n1500\t\t250.5\n  4000 ,30",
           "\xEF\xBB\xBFsep=;\r\n0;10\r\n1500;250,5\r\n;\r\n4000;30\r\n",
           "\"0\",\"10\"\n\"1500\",\"250,5\"\n\"4000\",\"30\"\n",
           "Survey,2024\n\nx,height,\n0,10,\n1500,250.5,\n4000,30,\n",
           ",x,h\n0,0,10\n1,1500,250.5\n2,4000,30\n",
           ",0,1\n0,0,10\n1,1500,250.5\n2,4000,30\n",
           "\"x\" \"h\"\n\"1\" 0 10\n\"2\" 1500 250.5\n\"3\" 4000 30\n",
           "place\tElevation [m]\tDistance (km)\nSan Remo\t10\t0\n\t250,5\t1,5\nC\t30\t4\n",
           "x,height\nkm,m\n4,30\n1.5,250.5\n0,10\n",
           "x (km) height (m)\n0 10\n1.5 250.5\n4 30\n",
           "\"x\n(km)\",H\xF6he\n0,10\n1.5,250.5\n4,30\n",
       }) {
    const CubicSpline ground = read_table(table, "t.csv");
    EXPECT_EQ((std::array{ground(0), ground(1500), ground(4000)}), (std::array{10., 250.5, 30.})) << table;
  }
}

TEST(Terrain, DoubtIsRefusedWithItsLine)
{
  for (const auto &[table, cause] : {std::pair{"0,0\n#N/A,5\n9,0", "line 2: '#N/A'"},
                                     {"#REF!,5\n1,0\n9,0", "line 1: '#REF!'"},
                                     {"x,h\nO,5\n1,0\n9,0", "line 2: 'O'"},
                                     {"x,h\n0,\n1,0\n9,0", "line 2: A number is missing"},
                                     {"0,0\n1,nan\n9,0", "line 2: 'nan'"},
                                     {"0;0\n1,500;7\n9000;0", "line 2: '1,500' may have"},
                                     {"0;0\n1.500;7,5\n9000;0", "line 2: '1.500' may have"},
                                     {"0,0\n1,5,2,5\n9,0", "line 2: This row has 4"},
                                     {"5,0,1\n6,5,2\n9,0,3", "3 columns"},
                                     {"x (miles),h\n0,0\n1,1", "m, km or ft"},
                                     {"0,0\n1,9.9e36", "line 2: A length"}})
    expect_refusal([table = table] { read_table(table, "t.csv"); }, {"t.csv", cause});
  expect_refusal([] { read_table(std::string(1'000'001, '\n'), "t.csv"); }, {"1000000 lines"});
}

TEST(Terrain, StaysBetweenNeighbouringRows)
{
  std::mt19937 random(2);
  std::vector<std::pair<double, double>> rows;
  std::string table;
  for (double x = 0; rows.size() < 100; x += 1 + random() % 30 * (random() % 30)) {
    rows.emplace_back(x, random() % 4 * 300);
    table += text(x, ' ', rows.back().second, '\n');
  }
  const CubicSpline ground = read_table(table, "t.csv");
  for (std::size_t i = 0; i + 1 < rows.size(); ++i)
    for (double share = 0; share < 1; share += 0.05) {
      const double height = ground(rows[i].first + share * (rows[i + 1].first - rows[i].first));
      ASSERT_GE(height, std::min(rows[i].second, rows[i + 1].second) - 1e-9);
      ASSERT_LE(height, std::max(rows[i].second, rows[i + 1].second) + 1e-9);
    }
}

Settings stations(const std::string &list)
{
  Settings settings;
  for (const Assignment &station : read_station_list(list, {"s.csv", 0, "/"}))
    settings.emplace_back(station.path, station.value);
  return settings;
}

TEST(StationList, IsReadByItsHeadings)
{
  for (const char *list :
       {"Buoy #3,-10.125,45\nSão Paulo,-46.6,-23.6\n", "-10.125,45,Buoy #3\n-46.6,-23.6,São Paulo\n",
        "\"Buoy #3\" -10.125 45\n\"São Paulo\" -46.6 -23.6\n",
        ",Station,Latitude,Longitude,elevation\n0,Buoy #3,45,-10.125,\n1,São Paulo,-23.6,-46.6,760",
        "id;lat (°N);lon (°E);name\n7;45;-10,125;Buoy #3\n9;-23,6;-46,6;São Paulo\n"})
    EXPECT_EQ(stations(list), (Settings{{"Buoy #3", "-10.125, 45"}, {"São Paulo", "-46.6, -23.6"}})) << list;
  EXPECT_EQ(stations("name,z,x_km\n007,50,1.5"), (Settings{{"007", "1500, 50"}}));
  EXPECT_EQ(stations("A,1,2\n\"B\nC\",3,4"), (Settings{{"A", "1, 2"}, {"B C", "3, 4"}}));
  expect_refusal([] { stations("A,1,2\nTotal,1,2"); }, {"line 2", "sums"});
  expect_refusal([] { stations("name,a,b\nA,1,2"); }, {"lon and lat"});
  expect_refusal([] { stations("lon,lat\n1,2"); }, {"no names"});
  expect_refusal([] { stations("name,lon,lat\nA,1,2\nB,10W,2"); }, {"s.csv, line 3", "'10W'"});
}
} // namespace
